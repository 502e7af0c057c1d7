"""Packets about the track that set no speed (SUBSET-026 3.12.1, 3.12.2, 3.6.6)."""

from dataclasses import dataclass
from enum import IntEnum

from etcsim.language.packets.base import TrackPacket
from etcsim.language.packets.categories import AxleLoad, LineGauges, TractionSystem
from etcsim.language.states import GroupId


class ConditionKind(IntEnum):
    """SUBSET-026 7.5.1.77"""

    NON_STOPPING = 0
    TUNNEL_STOPPING = 1
    SOUND_HORN = 2
    LOWER_PANTOGRAPH = 3
    RADIO_HOLE = 4
    AIR_TIGHTNESS = 5
    NO_REGENERATIVE_BRAKE = 6
    NO_EDDY_CURRENT_SERVICE_BRAKE = 7
    NO_MAGNETIC_SHOE_BRAKE = 8
    MAIN_SWITCH_OFF = 9
    NO_EDDY_CURRENT_EMERGENCY_BRAKE = 10


@dataclass(frozen=True, slots=True)
class Condition:
    """SUBSET-026 3.12.1.3"""

    start_m: float
    end_m: float
    kind: ConditionKind


@dataclass(frozen=True, slots=True)
class TrackConditions(TrackPacket):
    """Packet 68: either areas, or the location from which there are none."""

    areas: tuple[Condition, ...] = ()
    clear_from_m: float | None = None


@dataclass(frozen=True, slots=True)
class MetalMass:
    """A stretch on which alarms of the balise antenna are ignored."""

    start_m: float
    end_m: float


@dataclass(frozen=True, slots=True)
class BigMetalMasses(TrackPacket):
    """Packet 67"""

    areas: tuple[MetalMass, ...]


class PlatformSide(IntEnum):
    """As seen in the direction of the authority (SUBSET-026 7.5.1.126.2)."""

    LEFT = 0
    RIGHT = 1
    BOTH = 2


@dataclass(frozen=True, slots=True)
class Platform:
    """The height is one of SUBSET-026 7.5.1.75.5, where 300 stands for 300 to 380 mm."""

    start_m: float
    end_m: float
    height_mm: int
    side: PlatformSide


@dataclass(frozen=True, slots=True)
class StationPlatforms(TrackPacket):
    """Packet 69: either areas, or the location from which there are none."""

    areas: tuple[Platform, ...] = ()
    clear_from_m: float | None = None


@dataclass(frozen=True, slots=True)
class TractionChange(TrackPacket):
    """Packet 39"""

    at_m: float
    system: TractionSystem


@dataclass(frozen=True, slots=True)
class CurrentChange(TrackPacket):
    """Packet 40. The allowed current may be infinite."""

    at_m: float
    current_a: float


@dataclass(frozen=True, slots=True)
class Suitability:
    """What the line admits from a location on. Exactly one of the three is given."""

    at_m: float
    gauges: LineGauges | None = None
    axle_load: AxleLoad | None = None
    traction: TractionSystem | None = None


@dataclass(frozen=True, slots=True)
class RouteSuitability(TrackPacket):
    """Packet 70: either changes, or the location from which there are none."""

    changes: tuple[Suitability, ...] = ()
    clear_from_m: float | None = None


@dataclass(frozen=True, slots=True)
class KilometreReference:
    """The line's kilometrage at `offset_m` beyond a group. None ends the calculation."""

    group: GroupId
    offset_m: float
    kilometrage_m: int | None
    rises_in_nominal_direction: bool = True


@dataclass(frozen=True, slots=True)
class GeographicalPosition(TrackPacket):
    """Packet 79"""

    references: tuple[KilometreReference, ...]
