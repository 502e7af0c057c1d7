"""What the driver does and sees (SUBSET-026 4.7)."""

import math
from dataclasses import dataclass
from enum import Enum
from typing import TYPE_CHECKING

from etcsim.braking.supervision import Supervision
from etcsim.language.states import Level, Mode, RbcId
from etcsim.ports.data import TrainData

if TYPE_CHECKING:
    from etcsim.juridical.symbols import Symbol


class Button(Enum):
    """The driver's actions that carry no data."""

    START = "start"
    ACKNOWLEDGE = "acknowledge"
    """Answers `Display.acknowledgement`."""
    OVERRIDE = "override"
    SHUNTING = "shunting"
    EXIT_SHUNTING = "exit_shunting"
    CONTINUE_SHUNTING = "continue_shunting"
    NON_LEADING = "non_leading"
    TRACK_AHEAD_FREE = "track_ahead_free"
    CONFIRM_INTEGRITY = "confirm_integrity"
    SLIPPERY_RAIL = "slippery_rail"
    NON_SLIPPERY_RAIL = "non_slippery_rail"
    SHOW_SPEEDS = "show_speeds"
    HIDE_SPEEDS = "hide_speeds"
    ISOLATE = "isolate"


@dataclass(frozen=True)
class EnterDriverId:
    driver_id: str


@dataclass(frozen=True)
class EnterLevel:
    level: Level
    national_system: int = 0
    """NID_NTC, with Level NTC."""


@dataclass(frozen=True)
class EnterRbc:
    rbc: RbcId | None
    """None: contact the last RBC."""


@dataclass(frozen=True)
class EnterTrainData:
    train: TrainData


@dataclass(frozen=True)
class EnterRunningNumber:
    number: int
    """Up to eight decimal digits."""


@dataclass(frozen=True)
class EnterStaffResponsibleLimits:
    speed_ms: float
    distance_m: float = math.inf


@dataclass(frozen=True)
class EnterBaliseCover:
    """Set a virtual balise cover or, with no days, remove it (SUBSET-026 3.15.9.2)."""

    country: int
    marker: int
    days: int


DriverAction = (
    Button
    | EnterDriverId
    | EnterLevel
    | EnterRbc
    | EnterTrainData
    | EnterRunningNumber
    | EnterStaffResponsibleLimits
    | EnterBaliseCover
)


class Prompt(Enum):
    """What a procedure waits for."""

    NONE = "none"
    DRIVER_ID = "driver_id"
    LEVEL = "level"
    RBC = "rbc"
    TRAIN_DATA = "train_data"
    RUNNING_NUMBER = "running_number"
    START = "start"
    WAITING = "waiting"
    """For the RBC."""


class Acknowledgement(Enum):
    """What the driver is asked to acknowledge."""

    TRIP = "trip"
    STAFF_RESPONSIBLE = "staff_responsible"
    ON_SIGHT = "on_sight"
    LIMITED_SUPERVISION = "limited_supervision"
    SHUNTING = "shunting"
    UNFITTED = "unfitted"
    NATIONAL_SYSTEM = "national_system"
    REVERSING = "reversing"
    LEVEL = "level"
    BRAKE_RELEASE = "brake_release"
    TEXT = "text"


class RadioStatus(Enum):
    """SUBSET-026 3.5.7.1"""

    NONE = "none"
    UP = "up"
    LOST = "lost"


class TextKind(Enum):
    SYSTEM_STATUS = "system_status"
    PLAIN = "plain"
    FIXED = "fixed"


@dataclass(frozen=True)
class Text:
    text: str
    kind: TextKind = TextKind.SYSTEM_STATUS
    important: bool = True


@dataclass(frozen=True)
class Planning:
    """The way ahead (SUBSET-026 3.15.10), in the coordinate of `Display.front_m`."""

    speeds: tuple[tuple[float, float], ...] = ()
    """The most restrictive speed profile, as (from_m, speed_ms)."""
    gradients: tuple[tuple[float, float], ...] = ()
    """As (from_m, permille)."""
    end_m: float = math.inf
    """The end or limit of authority, or that of the distance to run in SR or, behind, in RV."""
    end_speed_ms: float = 0.0


class Display:
    """The driver's display. A unit has one, and overwrites it."""

    def __init__(self) -> None:
        self.revision = 0
        """Rises when anything changes but the speed, the positions and `supervision`."""
        self.mode = Mode.NP
        self.level: Level | None = None
        self.announced_level: Level | None = None
        self.prompt = Prompt.NONE
        self.acknowledgement: Acknowledgement | None = None
        self.texts: tuple[Text, ...] = ()
        self.symbols: frozenset[Symbol] | None = None
        """Those of SUBSET-027 4.2.4.21. None: this unit does not say which it shows."""

        self.speed_ms = 0.0
        self.supervision = Supervision()
        """Speeds, target and status. Look it up afresh in each cycle: it may be replaced."""
        self.supervised = False
        """Whether the mode has speed monitoring, so that `supervision` means something."""
        self.speeds_shown = False
        """Whether a real display would show those speeds: in SR, OS and SH only on request."""
        self.front_m = 0.0
        """The estimated front end. It rises forwards, and may jump at a balise group."""
        self.planning = Planning()

        self.radio = RadioStatus.NONE
        self.override = False
        self.slippery_rail = False
        self.reversing_permitted = False
        self.track_ahead_free_request = False
        self.level_crossing_not_protected = False
        self.track_conditions: tuple[str, ...] = ()
        """Such as "lower pantograph announcement" or "radio hole" (SUBSET-026 5.18)."""
        self.kilometre_post_m: float | None = None
        """The geographical position (SUBSET-026 3.6.6)."""
        self.lowest_speed_ms: float | None = None
        """In Limited Supervision, the lowest supervised speed within the authority."""
