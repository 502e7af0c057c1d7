"""What a train records, by its meaning and in SI units (SUBSET-027 4.2.4)."""

from dataclasses import dataclass
from enum import IntEnum

from etcsim.juridical.symbols import Action, Sound, StatusMessage, Symbol
from etcsim.language.packets import (
    FixedPhrase,
    OnboardError,
    PlatformSide,
    TractionSystem,
    TrainData,
)
from etcsim.language.states import GroupId, RbcId


@dataclass(frozen=True, slots=True)
class Event:
    """What a record holds beyond its header."""


@dataclass(frozen=True, slots=True)
class General(Event):
    """Message 1: the header alone, every 5 s and at a change of mode, level or version."""


class BrakeSetting(IntEnum):
    """SUBSET-027 4.2.4.2.36"""

    PASSENGER_P = 0
    FREIGHT_P = 1
    FREIGHT_G = 2


@dataclass(frozen=True, slots=True)
class LambdaCapture:
    """A brake percentage, and pairs of M_BRAKE_LAMBDA_CONF and a service build-up time in s.

    In SUBSET-027 3.3.0 each has a second time, for a target speed above zero.
    """

    percent: float
    configurations: tuple[tuple[int, float] | tuple[int, float, float], ...]


@dataclass(frozen=True, slots=True)
class GammaCapture:
    """The brake model for one M_BRAKE_GAMMA_CONF.

    A service step is (from this speed, deceleration). An emergency step adds the ten Kdry_rst,
    and Kwet_rst.
    """

    configuration: int
    emergency_build_up_s: float
    emergency: tuple[tuple[float, float, tuple[float, ...], float], ...]
    service_build_up_s: float
    service: tuple[tuple[float, float], ...]


@dataclass(frozen=True, slots=True)
class TrainDataEntered(Event):
    """Message 2, with a lambda capture or gamma ones.

    `special_brakes` holds the interface codes of the regenerative, eddy current, magnetic shoe and
    electro-pneumatic brakes (SUBSET-027 4.2.4.2.38 to 41). In 3.3.0, these and the three flags are
    in message 47 instead.
    """

    train: TrainData
    setting: BrakeSetting
    lambda_capture: LambdaCapture | None = None
    gamma_captures: tuple[GammaCapture, ...] = ()
    rotating_mass_percent: float | None = None
    traction_cut_off_s: float = 0.0
    traction_cut_off_command: bool = True
    service_brake_command: bool = True
    service_brake_feedback: bool = False
    special_brakes: tuple[int, int, int, int] = (0, 0, 0, 0)


class Switch(IntEnum):
    """The commands and inputs that are either on or off, each numbered as its message."""

    EMERGENCY_BRAKE = 3
    SERVICE_BRAKE = 4
    SLEEPING = 30
    PASSIVE_SHUNTING = 31
    NON_LEADING = 32
    REGENERATIVE_BRAKE = 33
    MAGNETIC_SHOE_BRAKE = 34
    EDDY_CURRENT_BRAKE = 35
    ELECTRO_PNEUMATIC_BRAKE = 36
    ADDITIONAL_BRAKE = 37
    TRACTION = 40
    TRACTION_CUT_OFF = 43


@dataclass(frozen=True, slots=True)
class Switched(Event):
    """Messages 3, 4, 30 to 37, 40 and 43"""

    switch: Switch
    on: bool


class Way(IntEnum):
    """Where a radio message went, numbered as the message that records it."""

    TO_RIU = 5
    FROM_RIU = 8
    FROM_RBC = 9
    TO_RBC = 10


@dataclass(frozen=True, slots=True)
class RadioMessage(Event):
    """Messages 5, 8, 9 and 10, with the bits as they were, sound or not."""

    way: Way
    peer: RbcId
    data: bytes


@dataclass(frozen=True, slots=True)
class BaliseTelegram(Event):
    """Message 6, with the user bits as they were, sound or not."""

    data: bytes


@dataclass(frozen=True, slots=True)
class LoopMessage(Event):
    """Message 7"""

    data: bytes


@dataclass(frozen=True, slots=True)
class DriverActed(Event):
    """Message 11"""

    action: Action


@dataclass(frozen=True, slots=True)
class BaliseGroupError(Event):
    """Message 12. A group that is not known has the number UNKNOWN_GROUP."""

    group: GroupId
    error: OnboardError


@dataclass(frozen=True, slots=True)
class RadioError(Event):
    """Message 13"""

    rbc: RbcId
    error: OnboardError


@dataclass(frozen=True, slots=True)
class StmInformation(Event):
    """Message 14, with exactly one of its three kinds of content (SUBSET-027 4.2.4.14)."""

    stm: int
    disconnection: tuple[bool, bool, int] | None = None
    """Whether the STM control function asked for it, whether it is final, and the reason."""
    status_messages: int | None = None
    packet: tuple[int, str] | None = None
    """The number of an STM packet, and its content as a string of 0 and 1."""


@dataclass(frozen=True, slots=True)
class ColdMovement(Event):
    """Message 15. None is "no information"."""

    moved: bool | None


@dataclass(frozen=True, slots=True)
class TextDisplay(Event):
    """Messages 16 to 19: a text from the trackside appears or disappears."""

    text: str | FixedPhrase
    shown: bool


@dataclass(frozen=True, slots=True)
class SpeedMonitoring(Event):
    """Message 20. The first two are M_SDMTYPE and M_SDMSUPSTAT. None is "not displayed"."""

    monitoring: int
    status: int
    permitted_speed_ms: float | None = None
    intervention_speed_ms: float | None = None
    target_speed_ms: float | None = None
    target_distance_m: float | None = None
    release_speed_ms: float | None = None
    time_to_indication: int = 0
    """M_TTI, in SUBSET-027 3.3.0: from 1 at 14 s to 10 at the indication."""


@dataclass(frozen=True, slots=True)
class SymbolsShown(Event):
    """Message 21"""

    symbols: frozenset[Symbol]


@dataclass(frozen=True, slots=True)
class SoundsPlayed(Event):
    """Message 22"""

    sounds: frozenset[Sound]


@dataclass(frozen=True, slots=True)
class StatusMessagesShown(Event):
    """Message 23"""

    messages: frozenset[StatusMessage]


class RbcEntry(IntEnum):
    """SUBSET-027 4.2.4.24.8"""

    LAST_KNOWN = 0
    SHORT_NUMBER = 1
    ENTERED = 2


@dataclass(frozen=True, slots=True)
class AdditionalData(Event):
    """Message 24 of SUBSET-027 3.1.0. What the driver has not entered yet is an empty string."""

    slippery: bool = False
    network: str = ""
    rbc_entry: RbcEntry = RbcEntry.LAST_KNOWN
    rbc: RbcId | None = None
    radio_number: str = ""
    running_number: str = ""


@dataclass(frozen=True, slots=True)
class RbcEntered(Event):
    """Message 24 of SUBSET-027 3.3.0"""

    entry: RbcEntry
    rbc: RbcId | None = None
    radio_number: str = ""


@dataclass(frozen=True, slots=True)
class BrakeInterfaces(Event):
    """Message 47. `special_brakes` is as in `TrainDataEntered`."""

    service_brake_command: bool
    service_brake_feedback: bool
    special_brakes: tuple[int, int, int, int]
    adhesion_independent_brake: bool
    traction_cut_off_command: bool


@dataclass(frozen=True, slots=True)
class RadioNetworkEntered(Event):
    """Message 48"""

    network: str


@dataclass(frozen=True, slots=True)
class RunningNumberEntered(Event):
    """Message 49"""

    running_number: str


@dataclass(frozen=True, slots=True)
class StaffResponsibleLimits(Event):
    """Message 25"""

    distance_m: float
    speed_ms: float


@dataclass(frozen=True, slots=True)
class NationalSystemSelected(Event):
    """Message 26"""

    national_system: int


@dataclass(frozen=True, slots=True)
class SafetyCriticalFault(Event):
    """Message 27: in mode SL, NL or PS."""


@dataclass(frozen=True, slots=True)
class CoverSet(Event):
    """Message 28: by the driver, for whole days."""

    marker: int
    country: int
    duration_ms: int


@dataclass(frozen=True, slots=True)
class CoverRemoved(Event):
    """Message 29: by the driver."""

    marker: int
    country: int


@dataclass(frozen=True, slots=True)
class CabStatus(Event):
    """Message 38: which cabs are active. None is "there is no cab B"."""

    cab_a: bool
    cab_b: bool | None = None


class ControllerPosition(IntEnum):
    """SUBSET-027 4.2.4.39.2"""

    NEUTRAL = 0
    BACKWARD = 1
    FORWARD = 2


@dataclass(frozen=True, slots=True)
class DirectionController(Event):
    """Message 39"""

    position: ControllerPosition


class DataEntry(IntEnum):
    """SUBSET-027 4.2.4.41.2"""

    FIXED = 0
    FLEXIBLE = 1
    SWITCHABLE = 2


@dataclass(frozen=True, slots=True)
class TrainDataEntryType(Event):
    """Message 41"""

    entry: DataEntry


@dataclass(frozen=True, slots=True)
class NationalSystemIsolation(Event):
    """Message 42"""

    national_system: int
    isolated: bool


@dataclass(frozen=True, slots=True)
class LowestSpeed(Event):
    """Message 44: the lowest supervised speed within the authority. None is "not displayed"."""

    speed_ms: float | None


class ConditionOutput(IntEnum):
    """M_TRACKCOND_TI (SUBSET-027 3.3.0, 4.2.4.45)"""

    LOWER_PANTOGRAPH = 0
    MAIN_SWITCH_OFF = 1
    AIR_TIGHTNESS = 2
    NO_REGENERATIVE_BRAKE = 3
    NO_MAGNETIC_SHOE_BRAKE = 4
    NO_EDDY_CURRENT_EMERGENCY_BRAKE = 5
    NO_EDDY_CURRENT_SERVICE_BRAKE = 6
    TRACTION_CHANGE = 7
    CURRENT_CHANGE = 8
    PLATFORM = 9


@dataclass(frozen=True, slots=True)
class ConditionAhead:
    """What the vehicle is told of a track condition. A distance is negative once it is passed."""

    kind: ConditionOutput
    start_m: float | None
    """From the max safe front end. None: it is no longer relevant."""
    end_m: float | None = None
    """From the min safe front end for powerless sections and platforms, else from the rear."""
    traction: TractionSystem | None = None
    current_a: float | None = None
    platform: tuple[int, PlatformSide] | None = None
    """Its height in mm, and its side."""


@dataclass(frozen=True, slots=True)
class TrackConditionsGiven(Event):
    """Message 45 of SUBSET-027 3.3.0."""

    conditions: tuple[ConditionAhead, ...]


@dataclass(frozen=True, slots=True)
class SetSpeed(Event):
    """Message 46 of SUBSET-027 3.3.0. None is "not displayed"."""

    speed_ms: float | None


@dataclass(frozen=True, slots=True)
class Proprietary(Event):
    """Message 255, as a string of 0 and 1. It is read with its padding."""

    bits: str
