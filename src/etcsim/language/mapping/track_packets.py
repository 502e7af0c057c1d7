"""What each packet from track to train means (SUBSET-026 7.4.2)."""

import math
from typing import Any, Final

from etcsim.language import packets as p
from etcsim.language.errors import EncodeError
from etcsim.language.mapping.authority import AUTHORITY
from etcsim.language.mapping.distances import (
    Beyond,
    Distance,
    Onward,
    area,
    frame_of,
    write_scaled,
)
from etcsim.language.mapping.fields import (
    Bitset,
    Digits,
    Field,
    Frame,
    Identity,
    Listed,
    NextGroup,
    Number,
    Quantity,
    SystemVersion,
    duration,
    flag,
    member,
    nearest,
    speed,
    up,
)
from etcsim.language.mapping.national import NATIONAL_VALUES
from etcsim.language.mapping.profiles import Gradients, Slope, Speeds
from etcsim.language.mapping.structure import Each, IfSent, Qualified, Record, Verbatim, Within
from etcsim.language.raw import variables as v
from etcsim.language.raw.bits import Row
from etcsim.language.raw.layout import DATA
from etcsim.language.raw.packets import TO_TRAIN
from etcsim.language.states import Direction, GroupId, Level, Mode, RbcId, Reaction, Validity

NATIONAL_SYSTEM: Final = IfSent(v.NID_NTC, Number(v.NID_NTC))
CURRENT: Final = Quantity(v.M_CURRENT, lambda raw: raw * 10.0, special={1023: math.inf})
TRACTION_SYSTEM: Final = Record(
    p.TractionSystem,
    voltage=member(v.M_VOLTAGE, p.Voltage),
    variant=IfSent(v.NID_CTRACTION, Number(v.NID_CTRACTION), otherwise=0),
)

DAY_MS: Final = 86_400_000
_VALIDITIES: Final = tuple(Validity)
_GROUP: Final = NextGroup()
_RBC: Final = Identity(RbcId, v.NID_RBC)
_RIU: Final = Identity(RbcId, v.NID_RIU)
_RADIO: Final = Digits(v.NID_RADIO)
_LENGTH_DELAY: Final = flag(v.Q_FRONT, true=0)
_CLEAR_FROM: Final = Qualified(v.Q_TRACKINIT, Distance(v.D_TRACKINIT, up))
_INFINITE: Final = (math.inf,)
_NONE: Final = (None,)


class _Link(Record):
    """A scale coarser than 10 cm misplaces a group, so the accuracy widens by as much."""

    def write(self, value: p.Link, row: Row, frame: Frame) -> None:
        super().write(value, row, frame)
        if frame.unit_dm > 1:
            error_m = abs(frame.metres(frame.cursor) - value.at_m)
            row["Q_LOCACC"] = up(value.accuracy_m + error_m)


class _Profile(Record):
    """A packet that either lists elements or resumes the initial state, and never does both."""

    def write(self, value: Any, row: Row, frame: Frame) -> None:
        super().write(value, row, frame)
        if bool(row["areas"]) == bool(row["Q_TRACKINIT"]):
            raise EncodeError("give either the elements of the profile, or clear_from_m")


class _Suitability(Record):
    def write(self, value: p.Suitability, row: Row, frame: Frame) -> None:
        if [value.gauges, value.axle_load, value.traction].count(None) != 2:
            raise EncodeError("Q_SUITABILITY takes exactly one of gauges, axle load and traction")
        super().write(value, row, frame)


class Text(Field):
    """Characters of Latin-1, one row each."""

    def read(self, row: Row, frame: Frame) -> str:
        return bytes(each["X_TEXT"] for each in row["characters"]).decode("latin-1")

    def write(self, value: str, row: Row, frame: Frame) -> None:
        try:
            row["characters"] = [{"X_TEXT": code} for code in value.encode("latin-1")]
        except UnicodeEncodeError as error:
            raise EncodeError(f"X_TEXT cannot be {value[error.start]!r}: not Latin-1") from None


_SHOWN_IN: Final[dict[str, Field]] = {
    "mode": member(v.M_MODETEXTDISPLAY, Mode, none=15),
    "level": member(v.M_LEVELTEXTDISPLAY, Level, none=5),
    "national_system": NATIONAL_SYSTEM,
}
_TEXT_MESSAGE: Final[dict[str, Field]] = {
    "important": flag(v.Q_TEXTCLASS),
    "all_events": flag(v.Q_TEXTDISPLAY),
    "start": Within(
        "start", Record(p.TextStart, at_m=Distance(v.D_TEXTDISPLAY, all_ones=_NONE), **_SHOWN_IN)
    ),
    "end": Within(
        "end",
        Record(
            p.TextEnd,
            length_m=Distance(v.L_TEXTDISPLAY, up, _NONE),
            duration_ms=duration(v.T_TEXTDISPLAY, rounding=up),
            **_SHOWN_IN,
        ),
    ),
    "confirmation": member(v.Q_TEXTCONFIRM, p.Confirmation),
    "stays_after_confirmation": IfSent(v.Q_CONFTEXTDISPLAY, flag(v.Q_CONFTEXTDISPLAY), False),
    "report": Qualified(
        v.Q_TEXTREPORT, Record(p.TextReport, identity=Number(v.NID_TEXTMESSAGE), rbc=_RBC)
    ),
}
_LEVEL: Final[dict[str, Field]] = {
    "level": member(v.M_LEVELTR, Level),
    "national_system": NATIONAL_SYSTEM,
}

# fmt: off
_RECORDS: Final[dict[int, Record]] = {
    0: Record(p.CoverMarker, marker=Number(v.NID_VBCMK)),
    2: Record(p.VersionOrder, version=SystemVersion(v.M_VERSION)),
    3: Record(
        p.NationalValuesOrder,
        values=NATIONAL_VALUES,
        countries=Each("countries", Number(v.NID_C)),
        start_m=Distance(v.D_VALIDNV, all_ones=_NONE),
        has_braking_values=Verbatim("has_braking_values", True),
        has_version_2_values=Verbatim("has_version_2_values", True),
    ),
    5: Record(p.Linking, links=Each("links", _Link(
        p.Link,
        group=_GROUP,
        at_m=Onward(v.D_LINK, nearest),
        direction=member(v.Q_LINKORIENTATION, Direction),
        reaction=member(v.Q_LINKREACTION, Reaction),
        accuracy_m=Quantity(v.Q_LOCACC, float, up),
    ))),
    6: Record(
        p.CoverOrder,
        marker=Number(v.NID_VBCMK),
        country=Number(v.NID_C),
        duration_ms=Qualified(v.Q_VBCO, Quantity(v.T_VBC, lambda days: days * DAY_MS)),
    ),
    12: Record(p.LevelOneAuthority, signal_speed_ms=speed(v.V_MAIN), **AUTHORITY),
    13: Record(
        p.StaffResponsibleFromLoop,
        main_signal_group=_GROUP,
        distances=Each("distances", Record(
            p.LoopDistance, group=_GROUP, distance_m=Distance(v.D_SR, all_ones=_INFINITE)
        )),
    ),
    15: Record(p.RadioAuthority, **AUTHORITY),
    16: Record(p.Repositioning, section_end_m=Distance(v.L_SECTION)),
    21: Gradients(p.GradientProfile),
    27: Speeds(p.SpeedProfile),
    39: Record(p.TractionChange, at_m=Distance(v.D_TRACTION), system=TRACTION_SYSTEM),
    40: Record(
        p.CurrentChange,
        at_m=Distance(v.D_CURRENT),
        current_a=CURRENT,
    ),
    41: Record(
        p.LevelTransition,
        at_m=Distance(v.D_LEVELTR, nearest, _NONE),
        levels=Each("levels", Record(
            p.LevelOption, **_LEVEL, acknowledgement_m=Distance(v.L_ACKLEVELTR, up)
        )),
    ),
    42: Record(
        p.SessionOrder,
        establish=flag(v.Q_RBC), rbc=_RBC, radio_number=_RADIO,
        also_when_sleeping=flag(v.Q_SLEEPSESSION),
    ),
    44: Record(
        p.DataForTrain,
        application=Number(v.NID_XUSER), national_system=NATIONAL_SYSTEM, bits=Verbatim(DATA),
    ),
    45: Record(p.NetworkRegistration, network=Digits(v.NID_MN)),
    46: Record(
        p.ConditionalLevelTransition, levels=Each("levels", Record(p.LevelOption, **_LEVEL))
    ),
    49: Record(p.ShuntingGroups, groups=Each("groups", _GROUP)),
    51: _Profile(p.AxleLoadProfile, clear_from_m=_CLEAR_FROM, areas=Each("areas", Record(
        p.AxleLoadArea,
        **area(v.D_AXLELOAD, v.L_AXLELOAD),
        length_delay=_LENGTH_DELAY,
        speeds=Each("speeds", Record(
            p.AxleLoadSpeed,
            category=member(v.M_AXLELOADCAT, p.AxleLoad), speed_ms=speed(v.V_AXLELOAD),
        )),
    ))),
    52: _Profile(p.PermittedBrakingDistance, clear_from_m=_CLEAR_FROM, areas=Each("areas", Record(
        p.BrakingDistanceArea,
        **area(v.D_PBDSR, v.L_PBDSR),
        distance_m=Distance(v.D_PBD),
        permille=Slope(v.G_PBDSR),
        by_service_brake=flag(v.Q_PBDSR),
    ))),
    57: Record(
        p.AuthorityRequestParameters,
        before_indication_ms=duration(v.T_MAR, rounding=up),
        before_timeout_ms=duration(v.T_TIMEOUTRQST, rounding=up),
        repeat_ms=duration(v.T_CYCRQST, rounding=up),
    ),
    58: Record(
        p.PositionReportParameters,
        every_ms=duration(v.T_CYCLOC, rounding=up),
        every_m=Distance(v.D_CYCLOC, up, _NONE),
        at_groups=member(v.M_LOC, p.ReportAtGroups),
        locations=Each("locations", Record(
            p.ReportLocation, at_m=Onward(v.D_LOC, up), by_front=flag(v.Q_LGTLOC)
        )),
    ),
    63: Record(p.StaffResponsibleGroups, groups=Each("groups", _GROUP)),
    64: Record(p.InhibitBaliseRestrictions),
    65: Record(
        p.TemporarySpeedRestriction,
        identity=Number(v.NID_TSR), **area(v.D_TSR, v.L_TSR), speed_ms=speed(v.V_TSR),
        length_delay=_LENGTH_DELAY,
    ),
    66: Record(p.RestrictionRevocation, identity=Number(v.NID_TSR)),
    67: Record(p.BigMetalMasses, areas=Each("areas", Record(
        p.MetalMass, **area(v.D_TRACKCOND, v.L_TRACKCOND)
    ))),
    68: _Profile(p.TrackConditions, clear_from_m=_CLEAR_FROM, areas=Each("areas", Record(
        p.Condition,
        **area(v.D_TRACKCOND, v.L_TRACKCOND), kind=member(v.M_TRACKCOND, p.ConditionKind),
    ))),
    69: _Profile(p.StationPlatforms, clear_from_m=_CLEAR_FROM, areas=Each("areas", Record(
        p.Platform,
        start_m=Onward(v.D_TRACKCOND, nearest),
        end_m=Beyond(v.L_TRACKCOND, nearest),
        height_mm=Listed(v.M_PLATFORM, v.PLATFORM_HEIGHTS_MM),
        side=member(v.Q_PLATFORM, p.PlatformSide),
    ))),
    70: _Profile(p.RouteSuitability, clear_from_m=_CLEAR_FROM, changes=Each("areas", _Suitability(
        p.Suitability,
        at_m=Onward(v.D_SUITABILITY),
        gauges=Qualified(v.Q_SUITABILITY, Bitset(v.M_LINEGAUGE, p.LineGauges), 0),
        axle_load=Qualified(v.Q_SUITABILITY, member(v.M_AXLELOADCAT, p.AxleLoad), 1),
        traction=Qualified(v.Q_SUITABILITY, TRACTION_SYSTEM, 2),
    ))),
    71: Record(p.Adhesion, **area(v.D_ADHESION, v.L_ADHESION), slippery=flag(v.M_ADHESION, true=0)),
    72: Record(p.PlainText, text=Text(), **_TEXT_MESSAGE),
    76: Record(p.FixedText, phrase=member(v.Q_TEXT, p.FixedPhrase), **_TEXT_MESSAGE),
    79: Record(p.GeographicalPosition, references=Each("references", Record(
        p.KilometreReference,
        group=_GROUP,
        offset_m=Distance(v.D_POSOFF, nearest),
        kilometrage_m=Number(v.M_POSITION, none=0xFFFFFF),
        rises_in_nominal_direction=flag(v.Q_MPOSITION),
    ))),
    80: Record(p.ModeProfile, areas=Each("areas", Record(
        p.ModeArea,
        start_m=Onward(v.D_MAMODE),
        end_m=Beyond(v.L_MAMODE, up, _INFINITE),
        mode=Listed(v.M_MAMODE, (Mode.OS, Mode.SH, Mode.LS)),
        speed_ms=speed(v.V_MAMODE, {127: None}),
        acknowledgement_m=Distance(v.L_ACKMAMODE),
        start_is_supervised=flag(v.Q_MAMODE),
    ))),
    88: Record(
        p.LevelCrossing,
        identity=Number(v.NID_LX),
        **area(v.D_LX, v.L_LX),
        unprotected=Qualified(v.Q_LXSTATUS, Record(
            p.UnprotectedCrossing,
            speed_ms=speed(v.V_LX), stopping_area_m=Qualified(v.Q_STOPLX, Distance(v.L_STOPLX)),
        )),
    ),
    90: Record(p.TrackAheadFreeToBorder, border_group=_GROUP),
    131: Record(
        p.RbcTransition,
        at_m=Distance(v.D_RBCTR, nearest), rbc=_RBC, radio_number=_RADIO,
        also_when_sleeping=flag(v.Q_SLEEPSESSION),
    ),
    132: Record(p.DangerForShunting, stop=flag(v.Q_ASPECT, true=0)),
    133: Record(
        p.RadioInfillArea,
        establish=flag(v.Q_RIU), unit=_RIU, radio_number=_RADIO, at_m=Distance(v.D_INFILL),
        main_signal_group=Within("main_signal", Identity(GroupId, v.NID_BG)),
    ),
    134: Record(
        p.LoopMarker,
        loop=Number(v.NID_LOOP),
        start_m=Distance(v.D_LOOP, all_ones=_NONE),
        length_m=Distance(v.L_LOOP, up, _NONE),
        same_direction=flag(v.Q_LOOPDIR),
        spreading_code=Number(v.Q_SSCODE),
    ),
    135: Record(p.StopShuntingOnDeskOpening),
    136: Record(p.InfillReference, group=_GROUP),
    137: Record(p.StopIfInStaffResponsible, stop=flag(v.Q_SRSTOP, true=0)),
    138: Record(
        p.ReversingArea,
        start_m=Onward(v.D_STARTREVERSE, nearest), end_m=Beyond(v.L_REVERSEAREA, nearest),
    ),
    139: Record(
        p.ReversingSupervision,
        distance_m=Distance(v.D_REVERSE, all_ones=_INFINITE), speed_ms=speed(v.V_REVERSE),
    ),
    140: Record(p.RunningNumberOrder, running_number=Digits(v.NID_OPERATIONAL)),
    141: Record(p.DefaultGradient, permille=Slope(v.G_TSR)),
    143: Record(p.InfillSessionOrder, establish=flag(v.Q_RIU), unit=_RIU, radio_number=_RADIO),
    145: Record(p.InhibitConsistencyReaction),
    180: Record(
        p.LowestSpeedDisplay, delay_ms=Qualified(v.Q_LSSMA, duration(v.T_LSSMA, may_be_none=False))
    ),
    181: Record(p.LimitedSupervisionMarker),
    254: Record(p.DefaultInformation),
}
# fmt: on

_NUMBERS: Final = {record.kind: number for number, record in _RECORDS.items()}


def read_track_packets(rows: list[Row], country: int) -> tuple[p.TrackPacket, ...]:
    """The meaning of those packets that are known (SUBSET-026 3.17.3.11)."""
    return tuple([read_track_packet(row, country) for row in rows if row["NID_PACKET"] in _RECORDS])


def read_track_packet(row: Row, country: int) -> Any:
    """A packet's meaning. `country` is that of the balise group to which it refers."""
    record = _RECORDS[row["NID_PACKET"]]
    attributes = record.attributes(row, frame_of(row, country))
    attributes["validity"] = _VALIDITIES[row["Q_DIR"]] if "Q_DIR" in row else Validity.BOTH
    return record.builder.build(attributes)


def write_track_packet(packet: p.TrackPacket, country: int) -> Row:
    """A packet's row in system version 2."""
    number = _NUMBERS.get(type(packet))
    if number is None:
        raise EncodeError(f"{type(packet).__name__} is not a packet from track to train")
    row: Row = {"NID_PACKET": number, "Q_DIR": int(packet.validity)}
    try:
        write_scaled(_RECORDS[number], packet, row, country)
    except EncodeError as error:
        raise EncodeError(f"{TO_TRAIN.layouts[number].title}: {error}") from None
    return row
