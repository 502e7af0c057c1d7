"""Packets that give speeds and gradients (SUBSET-026 3.11).

`length_delay` means that a limit holds until the rear of the train has left it.
Gradients are in per mille, and positive uphill.
"""

from dataclasses import dataclass
from enum import IntEnum
from typing import Final

from etcsim.language.packets.base import TrackPacket
from etcsim.language.packets.categories import AxleLoad


@dataclass(frozen=True, slots=True)
class Gradient:
    """A gradient that holds up to the next."""

    start_m: float
    permille: float


@dataclass(frozen=True, slots=True)
class GradientProfile(TrackPacket):
    """Packet 21. Without an end marker, `end_m` is infinite (3.6.3.2.2)."""

    steps: tuple[Gradient, ...]
    end_m: float


@dataclass(frozen=True, slots=True)
class DefaultGradient(TrackPacket):
    """Packet 141: the gradient for temporary speed restrictions where there is no profile."""

    permille: float


class CategoryKind(IntEnum):
    """SUBSET-026 3.11.3.2.2. A REPLACING speed takes the place of the cant deficiency speed."""

    CANT_DEFICIENCY = 0
    REPLACING = 1
    NOT_REPLACING = 2


@dataclass(frozen=True, slots=True)
class CategorySpeed:
    """A speed for some trains: `category` is a cant deficiency in mm, or one TrainCategory."""

    kind: CategoryKind
    category: int
    speed_ms: float


@dataclass(frozen=True, slots=True)
class LineSpeed:
    """A static speed that holds up to the next."""

    start_m: float
    speed_ms: float
    length_delay: bool = True
    categories: tuple[CategorySpeed, ...] = ()


@dataclass(frozen=True, slots=True)
class SpeedProfile(TrackPacket):
    """Packet 27. Without an end marker, `end_m` is infinite (3.6.3.2.2)."""

    steps: tuple[LineSpeed, ...]
    end_m: float


@dataclass(frozen=True, slots=True)
class AxleLoadSpeed:
    """A speed for trains of this axle load category or a higher one."""

    category: AxleLoad
    speed_ms: float


@dataclass(frozen=True, slots=True)
class AxleLoadArea:
    """SUBSET-026 3.11.4"""

    start_m: float
    end_m: float
    speeds: tuple[AxleLoadSpeed, ...]
    length_delay: bool = True


@dataclass(frozen=True, slots=True)
class AxleLoadProfile(TrackPacket):
    """Packet 51: either areas, or the location from which there are none."""

    areas: tuple[AxleLoadArea, ...] = ()
    clear_from_m: float | None = None


@dataclass(frozen=True, slots=True)
class BrakingDistanceArea:
    """A stretch on which a train must be able to stop within `distance_m` (3.11.11)."""

    start_m: float
    end_m: float
    distance_m: float
    permille: float
    by_service_brake: bool


@dataclass(frozen=True, slots=True)
class PermittedBrakingDistance(TrackPacket):
    """Packet 52: either areas, or the location from which there are none."""

    areas: tuple[BrakingDistanceArea, ...] = ()
    clear_from_m: float | None = None


NOT_REVOCABLE: Final = 255
"""The identity of a temporary speed restriction that cannot be revoked (7.5.1.99)."""


@dataclass(frozen=True, slots=True)
class TemporarySpeedRestriction(TrackPacket):
    """Packet 65. Balises use identities up to 126, and RBCs those from 127 to 254."""

    identity: int
    start_m: float
    end_m: float
    speed_ms: float
    length_delay: bool = True


@dataclass(frozen=True, slots=True)
class RestrictionRevocation(TrackPacket):
    """Packet 66"""

    identity: int


@dataclass(frozen=True, slots=True)
class InhibitBaliseRestrictions(TrackPacket):
    """Packet 64: ignore revocable temporary speed restrictions from balises in Levels 2 and 3."""


@dataclass(frozen=True, slots=True)
class UnprotectedCrossing:
    """How to pass. With a `stopping_area_m`, the train must first stop that near the start."""

    speed_ms: float
    stopping_area_m: float | None = None


@dataclass(frozen=True, slots=True)
class LevelCrossing(TrackPacket):
    """Packet 88"""

    identity: int
    start_m: float
    end_m: float
    unprotected: UnprotectedCrossing | None = None


@dataclass(frozen=True, slots=True)
class Adhesion(TrackPacket):
    """Packet 71"""

    start_m: float
    end_m: float
    slippery: bool = True
