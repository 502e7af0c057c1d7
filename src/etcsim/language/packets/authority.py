"""Packets that say how far a train may go, and in which mode (SUBSET-026 3.8, 3.9, 3.12.4)."""

from dataclasses import dataclass, field
from enum import Enum

from etcsim.language.packets.base import TrackPacket
from etcsim.language.states import GroupId, Mode


class ReleaseSpeed(Enum):
    """The release speeds that the trackside does not give as a figure (3.13.9.4.3)."""

    ON_BOARD = "on_board"
    NATIONAL = "national"


@dataclass(frozen=True, slots=True)
class SectionTimer:
    """Runs until the train reaches `stop_m` (3.8.4.2). A time-out of None is infinite."""

    timeout_ms: int | None
    stop_m: float


@dataclass(frozen=True, slots=True)
class Section:
    """A part of an authority. It begins where the one before it ends."""

    end_m: float
    timer: SectionTimer | None = None


@dataclass(frozen=True, slots=True)
class EndTimer:
    """The end section's timer, which starts when the train reaches `start_m` (3.8.4.1)."""

    timeout_ms: int | None
    start_m: float


@dataclass(frozen=True, slots=True)
class DangerPoint:
    """SUBSET-026 3.8.1.1 c. The release speed is in m/s where it is a figure."""

    at_m: float
    release_speed: float | ReleaseSpeed = ReleaseSpeed.ON_BOARD


@dataclass(frozen=True, slots=True)
class Overlap:
    """SUBSET-026 3.8.1.1 d. Its timer starts when the train reaches `timer_start_m` (3.8.4.4)."""

    end_m: float
    timer_start_m: float
    timeout_ms: int | None = None
    release_speed: float | ReleaseSpeed = ReleaseSpeed.ON_BOARD


@dataclass(frozen=True, slots=True)
class Authority(TrackPacket):
    """What packets 12 and 15 share. The last of `sections` is the end section.

    With a target speed above zero, the end is a limit of authority.
    """

    sections: tuple[Section, ...]
    danger_point: DangerPoint | None = None
    overlap: Overlap | None = None
    end_timer: EndTimer | None = None
    target_speed_ms: float = 0.0
    target_timeout_ms: int | None = None

    @property
    def end_m(self) -> float:
        """The end, or limit, of authority."""
        return self.sections[-1].end_m


@dataclass(frozen=True, slots=True)
class LevelOneAuthority(Authority):
    """Packet 12. A signal speed of zero is a trip order."""

    signal_speed_ms: float = field(kw_only=True)


@dataclass(frozen=True, slots=True)
class RadioAuthority(Authority):
    """Packet 15: the movement authority of Levels 2 and 3."""


@dataclass(frozen=True, slots=True)
class Repositioning(TrackPacket):
    """Packet 16: where the current section ends (3.8.5.2)."""

    section_end_m: float


@dataclass(frozen=True, slots=True)
class ModeArea:
    """A stretch in OS, LS or SH. `end_m` may be infinite; a speed of None is the national one.

    The driver is asked to acknowledge from `acknowledgement_m` in rear of the start. With
    `start_is_supervised`, the start is the supervised location as well as the end of authority.
    """

    start_m: float
    end_m: float
    mode: Mode
    speed_ms: float | None = None
    acknowledgement_m: float = 0.0
    start_is_supervised: bool = False


@dataclass(frozen=True, slots=True)
class ModeProfile(TrackPacket):
    """Packet 80"""

    areas: tuple[ModeArea, ...]


@dataclass(frozen=True, slots=True)
class ShuntingGroups(TrackPacket):
    """Packet 49: the balise groups that a train may pass in SH."""

    groups: tuple[GroupId, ...]


@dataclass(frozen=True, slots=True)
class StaffResponsibleGroups(TrackPacket):
    """Packet 63: the balise groups that a train may pass in SR."""

    groups: tuple[GroupId, ...]


@dataclass(frozen=True, slots=True)
class LoopDistance:
    """How far a train may run in SR from a balise group. The distance may be infinite."""

    group: GroupId
    distance_m: float


@dataclass(frozen=True, slots=True)
class StaffResponsibleFromLoop(TrackPacket):
    """Packet 13"""

    main_signal_group: GroupId
    distances: tuple[LoopDistance, ...]


@dataclass(frozen=True, slots=True)
class DangerForShunting(TrackPacket):
    """Packet 132"""

    stop: bool = True


@dataclass(frozen=True, slots=True)
class StopShuntingOnDeskOpening(TrackPacket):
    """Packet 135"""


@dataclass(frozen=True, slots=True)
class StopIfInStaffResponsible(TrackPacket):
    """Packet 137"""

    stop: bool = True


@dataclass(frozen=True, slots=True)
class InfillReference(TrackPacket):
    """Packet 136: the packets after it are infill, and measure from `group` (8.4.1.3.1)."""

    group: GroupId


@dataclass(frozen=True, slots=True)
class ReversingArea(TrackPacket):
    """Packet 138"""

    start_m: float
    end_m: float


@dataclass(frozen=True, slots=True)
class ReversingSupervision(TrackPacket):
    """Packet 139. The distance runs back from the end of the area, and may be infinite."""

    distance_m: float
    speed_ms: float


@dataclass(frozen=True, slots=True)
class LowestSpeedDisplay(TrackPacket):
    """Packet 180: show the lowest supervised speed in the authority after a delay; None hides."""

    delay_ms: int | None


@dataclass(frozen=True, slots=True)
class LimitedSupervisionMarker(TrackPacket):
    """Packet 181"""
