"""Packets about balise groups and loops themselves (SUBSET-026 3.4, 3.15.9, 3.16.2)."""

from dataclasses import dataclass, field

from etcsim.language.packets.base import TrackPacket
from etcsim.language.states import Direction, GroupId, Reaction, Validity


@dataclass(frozen=True, slots=True)
class Link:
    """A group ahead, and the direction in which the train will pass it."""

    group: GroupId
    at_m: float
    direction: Direction = Direction.NOMINAL
    reaction: Reaction = Reaction.SERVICE_BRAKE
    accuracy_m: float = 1.0


@dataclass(frozen=True, slots=True)
class Linking(TrackPacket):
    """Packet 5"""

    links: tuple[Link, ...]


@dataclass(frozen=True, slots=True)
class CoverMarker(TrackPacket):
    """Packet 0: a virtual balise cover with this marker hides the telegram."""

    marker: int
    validity: Validity = field(default=Validity.BOTH, kw_only=True)


@dataclass(frozen=True, slots=True)
class CoverOrder(TrackPacket):
    """Packet 6: set a virtual balise cover for whole days, or with None remove it."""

    marker: int
    country: int
    duration_ms: int | None


@dataclass(frozen=True, slots=True)
class InhibitConsistencyReaction(TrackPacket):
    """Packet 145: no brake if another telegram of this group is missed."""


@dataclass(frozen=True, slots=True)
class DefaultInformation(TrackPacket):
    """Packet 254: the trackside equipment has failed."""


@dataclass(frozen=True, slots=True)
class LoopMarker(TrackPacket):
    """Packet 134: announces a Euroloop. None is "not known"."""

    loop: int
    start_m: float | None
    length_m: float | None
    same_direction: bool
    spreading_code: int
