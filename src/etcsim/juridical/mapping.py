"""What each juridical message means (SUBSET-027 4.2.4)."""

from collections.abc import Callable, Iterable
from enum import IntEnum
from typing import Any, Final

from etcsim.baselines import SRS_3_4_0, SRS_3_6_0, Baseline
from etcsim.juridical import events as e
from etcsim.juridical import variables as j
from etcsim.juridical.layouts import KDRY_KEYS
from etcsim.juridical.symbols import Action, Sound, StatusMessage, Symbol
from etcsim.juridical.track_conditions import Conditions
from etcsim.language import packets as p
from etcsim.language.errors import EncodeError
from etcsim.language.mapping.fields import (
    Digits,
    Field,
    Frame,
    Identity,
    Listed,
    Number,
    Quantity,
    Single,
    flag,
    member,
    nearest,
)
from etcsim.language.mapping.structure import (
    Each,
    IfSent,
    Qualified,
    Record,
    Together,
    Verbatim,
    Within,
)
from etcsim.language.mapping.track_packets import DAY_MS, Text
from etcsim.language.mapping.train_packets import TRAIN_DATA
from etcsim.language.raw import variables as v
from etcsim.language.raw.bits import Row
from etcsim.language.raw.layout import DATA
from etcsim.language.raw.variable import Variable
from etcsim.language.states import GroupId, RbcId
from etcsim.units import KMH


class _Figure(Quantity):
    """A value to the nearest step. One out of range is recorded as the nearest that is not."""

    def __init__(
        self, variable: Variable, value_of: Callable[[int], float], none: int | None = None
    ) -> None:
        super().__init__(variable, value_of, nearest, None if none is None else {none: None})
        self.most = value_of(self.highest)

    def code(self, value: Any) -> int:
        return super().code(None if value is None else max(0, min(value, self.most)))


def _speed(variable: Variable, none: int | None = None) -> Field:
    return _Figure(variable, lambda kmh: kmh * KMH, none)


def _hundredths(variable: Variable, step: int) -> Field:
    return _Figure(variable, lambda raw: raw * step / 100)


class _Members(Single):
    """A set, with one bit for each member of an enumeration."""

    def __init__(self, variable: Variable, members: Iterable[IntEnum]) -> None:
        super().__init__(variable)
        self.members = tuple(members)

    def read(self, row: Row, frame: Frame) -> frozenset[IntEnum]:
        return frozenset(each for each in self.members if row[self.name] >> each & 1)

    def write(self, value: Iterable[IntEnum], row: Row, frame: Frame) -> None:
        row[self.name] = sum(1 << each for each in value)


class _Implied(Field):
    """What the number of the message says."""

    def __init__(self, value: object) -> None:
        self.value = value

    def read(self, row: Row, frame: Frame) -> object:
        return self.value

    def write(self, value: object, row: Row, frame: Frame) -> None:
        pass


def _switched(switch: e.Switch, variable: Variable) -> Record:
    return Record(e.Switched, switch=_Implied(switch), on=flag(variable))


def _radio(way: e.Way, peer: Variable) -> Record:
    return Record(
        e.RadioMessage, way=_Implied(way), peer=Identity(RbcId, peer), data=Verbatim(DATA)
    )


_ERROR: Final = member(v.M_ERROR, p.OnboardError)
_PHRASE: Final = member(v.Q_TEXT, p.FixedPhrase)
_RBC: Final = Identity(RbcId, v.NID_RBC)

# fmt: off
_GAMMA: Final = Record(
    e.GammaCapture,
    configuration=Number(j.M_BRAKE_GAMMA_CONF),
    emergency_build_up_s=_hundredths(j.T_BRAKE_EMERGENCY, 5),
    emergency=Each("emergency_steps", Together(
        _speed(j.V_BRAKE_EMERGENCY_COMP),
        _hundredths(j.A_BRAKE_EMERGENCY_COMP, 1),
        Together(*(Within(key, _hundredths(j.M_KDRY_RST, 5)) for key in KDRY_KEYS)),
        _hundredths(j.M_KWET_RST, 5),
    )),
    service_build_up_s=_hundredths(j.T_BRAKE_SERVICE, 5),
    service=Each("service_steps", Together(
        _speed(j.V_BRAKE_SERVICE_COMP), _hundredths(j.A_BRAKE_SERVICE_COMP, 1)
    )),
)

_BUILD_UP: Final = _hundredths(j.T_BRAKE_SERVICE, 5)
_INTERFACES: Final[dict[str, Field]] = {
    "traction_cut_off_command": flag(j.Q_TRACTIONCUTOFFINTERFACE),
    "service_brake_command": flag(j.Q_SERVICEBRAKEINTERFACE),
    "service_brake_feedback": flag(j.Q_SERVICEBRAKEFEEDBACK),
    "special_brakes": Together(
        Number(j.M_REGENERATIVEBRAKE), Number(j.M_EDDYCURRENTBRAKE),
        Number(j.M_MAGNETICSHOEBRAKE), Number(j.M_ELECTROPNEUMATICBRAKE),
    ),
}
_FIGURES: Final[dict[str, Field]] = {
    "status": Number(j.M_SDMSUPSTAT),
    "permitted_speed_ms": _speed(j.V_PERM, none=1023),
    "intervention_speed_ms": _speed(j.V_SBI, none=1023),
    "target_speed_ms": _speed(j.V_TARGET, none=1023),
    "target_distance_m": _Figure(j.D_TARGET, float, none=32767),
    "release_speed_ms": _speed(j.V_RELEASE, none=1023),
}
_RBC_DATA: Final[dict[str, Field]] = {
    "rbc": IfSent(v.NID_RBC, _RBC),
    "radio_number": IfSent(v.NID_RADIO, Digits(v.NID_RADIO), otherwise=""),
}


def _train_data(*build_up: Field, **more: Field) -> Record:
    configuration = Together(Number(j.M_BRAKE_LAMBDA_CONF), *build_up)
    by_lambda = Record(
        e.LambdaCapture,
        percent=_Figure(j.M_BRAKE_PERCENTAGE, float),
        configurations=Each("lambda_configurations", configuration),
    )
    return Record(
        e.TrainDataEntered,
        train=TRAIN_DATA,
        setting=member(j.M_BRAKE_POSITION, e.BrakeSetting),
        lambda_capture=Qualified(j.Q_BRAKE_CAPT_TYPE, by_lambda, present=0),
        gamma_captures=Each("gamma_configurations", _GAMMA),
        rotating_mass_percent=_Figure(j.M_NOM_ROT_MASS, float, none=16),
        traction_cut_off_s=_hundredths(j.T_TRACTION_CUT_OFF, 1),
        **more,
    )


_COMMON: Final[dict[int, Record]] = {
    1: Record(e.General),
    3: _switched(e.Switch.EMERGENCY_BRAKE, j.M_BRAKE_COMMAND_STATE),
    4: _switched(e.Switch.SERVICE_BRAKE, j.M_BRAKE_COMMAND_STATE),
    5: _radio(e.Way.TO_RIU, v.NID_RIU),
    6: Record(e.BaliseTelegram, data=Verbatim(DATA)),
    7: Record(e.LoopMessage, data=Verbatim(DATA)),
    8: _radio(e.Way.FROM_RIU, v.NID_RIU),
    9: _radio(e.Way.FROM_RBC, v.NID_RBC),
    10: _radio(e.Way.TO_RBC, v.NID_RBC),
    11: Record(e.DriverActed, action=member(j.M_DRIVER_ACTION, Action)),
    12: Record(e.BaliseGroupError, group=Identity(GroupId, j.NID_ERRORBG), error=_ERROR),
    13: Record(e.RadioError, rbc=_RBC, error=_ERROR),
    14: Record(
        e.StmInformation,
        stm=Number(j.NID_STMX),
        disconnection=Qualified(j.NID_STMEVENT, Together(
            flag(j.M_DISCSENDER), flag(j.M_DISCTYPE, true=0), Number(j.M_DISCREASON)
        ), 0),
        status_messages=Qualified(j.NID_STMEVENT, Number(j.STM_SYSTEM_STATUS_MESSAGE), 1),
        packet=Qualified(j.NID_STMEVENT, Together(Number(j.NID_STMPACKET), Verbatim(DATA)), 2),
    ),
    15: Record(e.ColdMovement, moved=Listed(j.M_COLD_MVT, (False, True, None))),
    16: Record(e.TextDisplay, text=_PHRASE, shown=_Implied(True)),
    17: Record(e.TextDisplay, text=_PHRASE, shown=_Implied(False)),
    18: Record(e.TextDisplay, text=Text(), shown=_Implied(True)),
    19: Record(e.TextDisplay, text=Text(), shown=_Implied(False)),
    21: Record(e.SymbolsShown, symbols=_Members(j.DMI_SYMB_STATUS, Symbol)),
    22: Record(e.SoundsPlayed, sounds=_Members(j.DMI_SOUND_STATUS, Sound)),
    23: Record(e.StatusMessagesShown, messages=_Members(j.SYSTEM_STATUS_MESSAGE, StatusMessage)),
    25: Record(e.StaffResponsibleLimits, distance_m=_Figure(j.D_SR, float), speed_ms=_speed(j.V_SR)),  # noqa: E501
    26: Record(e.NationalSystemSelected, national_system=Number(v.NID_NTC)),
    27: Record(e.SafetyCriticalFault),
    28: Record(
        e.CoverSet,
        marker=Number(v.NID_VBCMK), country=Number(v.NID_C),
        duration_ms=Quantity(v.T_VBC, lambda days: days * DAY_MS),
    ),
    29: Record(e.CoverRemoved, marker=Number(v.NID_VBCMK), country=Number(v.NID_C)),
    30: _switched(e.Switch.SLEEPING, j.M_SLEEPING),
    31: _switched(e.Switch.PASSIVE_SHUNTING, j.M_PASSIVE_SHUNTING),
    32: _switched(e.Switch.NON_LEADING, j.M_NON_LEADING),
    33: _switched(e.Switch.REGENERATIVE_BRAKE, j.M_RB_STATUS),
    34: _switched(e.Switch.MAGNETIC_SHOE_BRAKE, j.M_MSB_STATUS),
    35: _switched(e.Switch.EDDY_CURRENT_BRAKE, j.M_ECB_STATUS),
    36: _switched(e.Switch.ELECTRO_PNEUMATIC_BRAKE, j.M_EP_STATUS),
    37: _switched(e.Switch.ADDITIONAL_BRAKE, j.M_AB_STATUS),
    38: Record(
        e.CabStatus,
        cab_a=flag(j.M_CAB_A_STATUS), cab_b=Qualified(j.Q_CAB_B, flag(j.M_CAB_B_STATUS)),
    ),
    39: Record(
        e.DirectionController, position=member(j.M_DIRECTION_CONTROLLER, e.ControllerPosition)
    ),
    40: _switched(e.Switch.TRACTION, j.M_TRACTION_STATUS),
    41: Record(e.TrainDataEntryType, entry=member(j.M_TRAIN_DATA_ENTRY, e.DataEntry)),
    42: Record(
        e.NationalSystemIsolation,
        national_system=Number(v.NID_NTC), isolated=flag(j.M_NATIONAL_SYSTEM_ISOLATION, true=0),
    ),
    43: _switched(e.Switch.TRACTION_CUT_OFF, j.M_TCO_COMMAND_STATE),
    44: Record(e.LowestSpeed, speed_ms=_speed(j.V_LSSMA, none=1023)),
    255: Record(e.Proprietary, bits=Verbatim(DATA)),
}
EVENTS_OF: Final = {
    SRS_3_4_0: _COMMON | {
        2: _train_data(_BUILD_UP, **_INTERFACES),
        20: Record(e.SpeedMonitoring, monitoring=Number(j.M_SDMTYPE), **_FIGURES),
        24: Record(
            e.AdditionalData,
            slippery=flag(v.M_ADHESION, true=0),
            network=Digits(v.NID_MN),
            rbc_entry=member(j.Q_RBCENTRY, e.RbcEntry),
            running_number=Digits(j.NID_OPERATIONAL),
            **_RBC_DATA,
        ),
    },
    SRS_3_6_0: _COMMON | {
        2: _train_data(_BUILD_UP, Within("slowing", _BUILD_UP)),
        20: Record(
            e.SpeedMonitoring,
            monitoring=Number(j.M_SDMTYPE_3_3_0), time_to_indication=Number(j.M_TTI), **_FIGURES,
        ),
        24: Record(e.RbcEntered, entry=member(j.Q_RBCENTRY, e.RbcEntry), **_RBC_DATA),
        45: Record(e.TrackConditionsGiven, conditions=Conditions()),
        46: Record(e.SetSpeed, speed_ms=_speed(j.V_SETSPEED, none=1023)),
        47: Record(
            e.BrakeInterfaces,
            adhesion_independent_brake=flag(j.Q_SPECADDBRAKEINDADH), **_INTERFACES,
        ),
        48: Record(e.RadioNetworkEntered, network=Digits(v.NID_MN)),
        49: Record(e.RunningNumberEntered, running_number=Digits(j.NID_OPERATIONAL)),
    },
}
# fmt: on

_NUMBERS: Final = {
    record.kind: number for events in EVENTS_OF.values() for number, record in events.items()
}


def is_recorded(kind: type[e.Event], baseline: Baseline) -> bool:
    """Whether the baseline's issue of SUBSET-027 has a message for this kind of event."""
    return any(record.kind is kind for record in EVENTS_OF[baseline].values())


def message_number(event: e.Event) -> int:
    """The NID_MESSAGE under which an event is recorded."""
    if isinstance(event, e.RadioMessage):
        return int(event.way)
    if isinstance(event, e.Switched):
        return int(event.switch)
    if isinstance(event, e.TextDisplay):
        return (18 if isinstance(event.text, str) else 16) + (not event.shown)
    if type(event) not in _NUMBERS:
        raise EncodeError(f"{type(event).__name__} is not a juridical message")
    return _NUMBERS[type(event)]
