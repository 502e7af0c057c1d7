"""Packets from train to track (SUBSET-026 7.4.3)."""

from dataclasses import dataclass
from enum import IntEnum

from etcsim.language.packets.base import TrainPacket
from etcsim.language.packets.categories import (
    AxleLoad,
    LoadingGauge,
    TractionSystem,
    TrainCategory,
)
from etcsim.language.states import Direction, GroupId, Level, Mode, Version


class Integrity(IntEnum):
    """SUBSET-026 7.5.1.112"""

    UNKNOWN = 0
    CONFIRMED_BY_DEVICE = 1
    CONFIRMED_BY_DRIVER = 2
    LOST = 3


@dataclass(frozen=True, slots=True)
class PositionReport(TrainPacket):
    """Packet 0 or, when it is based on two groups, packet 1 (SUBSET-026 3.6.5.1.2).

    The estimated front end is `distance_m` (never negative) from the LRBG, on the side `side`.
    The min safe front end is `over_reading_m` behind it in the train's orientation, and the max
    safe front end `under_reading_m` ahead. With integrity confirmed, the min safe rear end is
    `safe_length_m` behind it. An unknown group is None, and an unknown distance infinite.
    """

    mode: Mode
    level: Level
    lrbg: GroupId | None = None
    distance_m: float = float("inf")
    orientation: Direction = Direction.UNKNOWN
    side: Direction = Direction.UNKNOWN
    over_reading_m: float = float("inf")
    under_reading_m: float = float("inf")
    speed_ms: float = 0.0
    movement: Direction = Direction.UNKNOWN
    integrity: Integrity = Integrity.UNKNOWN
    safe_length_m: float | None = None
    national_system: int | None = None
    two_groups: bool = False
    """Directions are then nominal when they run from `previous_lrbg` to `lrbg` (3.4.2.3.3)."""
    previous_lrbg: GroupId | None = None


@dataclass(frozen=True, slots=True)
class SupportedVersions(TrainPacket):
    """Packet 2, from system version 2.1: the versions that the unit can operate, at least one."""

    versions: tuple[Version, ...]


@dataclass(frozen=True, slots=True)
class TelephoneNumbers(TrainPacket):
    """Packet 3"""

    radio_numbers: tuple[str, ...]


class OnboardError(IntEnum):
    """SUBSET-026 7.5.1.64"""

    LINKING = 0
    LINKED_GROUP_MESSAGE = 1
    UNLINKED_GROUP_MESSAGE = 2
    RADIO_MESSAGE = 3
    RADIO_SEQUENCE = 4
    RADIO_CONNECTION = 5
    SAFETY_CRITICAL_FAILURE = 6
    DOUBLE_LINKING = 7
    DOUBLE_REPOSITIONING = 8


@dataclass(frozen=True, slots=True)
class ErrorReport(TrainPacket):
    """Packet 4"""

    error: OnboardError


@dataclass(frozen=True, slots=True)
class RunningNumber(TrainPacket):
    """Packet 5: up to eight digits."""

    running_number: str


@dataclass(frozen=True, slots=True)
class BorderGroup(TrainPacket):
    """Packet 9: the group at the Level 2 or 3 border, up to which the track is free."""

    group: GroupId


@dataclass(frozen=True, slots=True)
class TrainData(TrainPacket):
    """Packet 11. The running number travels in it only to a version 1 RBC."""

    length_m: float
    max_speed_ms: float
    cant_deficiency_mm: int = 130
    categories: TrainCategory = TrainCategory.PASSENGER
    loading_gauge: LoadingGauge = LoadingGauge.G1
    axle_load: AxleLoad = AxleLoad.A
    airtight: bool = False
    axles: int | None = None
    traction_systems: tuple[TractionSystem, ...] = ()
    national_systems: tuple[int, ...] = ()
    running_number: str = ""


@dataclass(frozen=True, slots=True)
class DataForTrack(TrainPacket):
    """Packet 44: data for an application outside ETCS, as a string of 0 and 1."""

    application: int
    bits: str = ""
