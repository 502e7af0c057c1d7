"""What speed and distance monitoring knows of the track (SUBSET-026 3.13.2.3).

Locations are in one coordinate that rises in the train's direction; its origin is free.
"""

from dataclasses import dataclass
from enum import Enum

from etcsim.braking.train import SpecialBrake
from etcsim.language.packets import ReleaseSpeed as ReleaseSpeed


class RestrictionKind(Enum):
    """The categories of SUBSET-026 3.11.2.2, each with its name in messages."""

    STATIC = "line speed"
    AXLE_LOAD = "axle load speed"
    TEMPORARY = "temporary speed restriction"
    TRAIN = "maximum train speed"
    SIGNALLING = "signalled speed"
    MODE = "mode speed"
    NATIONAL_SYSTEM = "national system's speed"
    LEVEL_CROSSING = "level crossing speed"
    OVERRIDE = "override speed"
    BRAKING_DISTANCE = "speed for the permitted braking distance"


@dataclass(frozen=True)
class Restriction:
    """A speed limit, whose ends may be infinite. `length_delay` holds it until the rear is out."""

    start_m: float
    end_m: float
    speed_ms: float
    kind: RestrictionKind = RestrictionKind.STATIC
    length_delay: bool = False


@dataclass(frozen=True)
class BrakingDistanceLimit:
    """A stretch on which the train must be able to stop within a distance (3.11.11)."""

    start_m: float
    end_m: float
    distance_m: float
    gradient_permille: float
    by_service_brake: bool


@dataclass(frozen=True)
class BrakeInhibition:
    """A track condition that takes a special brake away from `start_m` on (3.13.5.1).

    It has no end: it counts up to the foot of every curve for as long as it is stored.
    """

    start_m: float
    brake: SpecialBrake
    emergency: bool = True
    service: bool = True


@dataclass(frozen=True)
class Authority:
    """An end of authority with its supervised location or, with a target speed, a limit of one.

    `supervised_m` is infinite if there is no SvL. `level_one` puts the trip location an antenna's
    offset further on (3.13.9.4.8.2).
    """

    end_m: float
    supervised_m: float
    target_speed_ms: float = 0.0
    release_speed: float | ReleaseSpeed | None = None
    level_one: bool = False


class TrackData:
    """Everything from the trackside and the driver that a monitor holds."""

    def __init__(self) -> None:
        self.restrictions: list[Restriction] = []
        self.braking_distance_limits: list[BrakingDistanceLimit] = []
        self.gradients: list[tuple[float, float]] = []
        self.gradients_end_m = 0.0
        self.default_gradient_permille: float | None = None
        self.reduced_adhesion: list[tuple[float, float]] = []
        self.slippery_by_driver = False
        self.inhibitions: list[BrakeInhibition] = []
        self.authority: Authority | None = None
        self.staff_responsible_end_m: float | None = None
        self.reference_m: float | None = None
        self.reference_accuracy_m = 0.0
