"""Puts an authority and the track along it into packets."""

from operator import itemgetter
from typing import Final

from etcsim.language.codec import packet_bits
from etcsim.language.packets import (
    DangerPoint,
    Linking,
    ModeArea,
    ModeProfile,
    RadioAuthority,
    ReleaseSpeed,
    RestrictionRevocation,
    Section,
    TemporarySpeedRestriction,
    TrackPacket,
)
from etcsim.language.states import Mode, Validity
from etcsim.railway.description import Describer, validity_along
from etcsim.railway.geometry import Path
from etcsim.railway.trackside import BaliseGroup, Trackside
from etcsim.wire.v1.interlocking_rbc_pb2 import SpeedRestriction
from etcsim_rbc.way import SAME_PLACE_M, End, Way

_FIRST_RBC_RESTRICTION: Final = 127
"""Values of NID_TSR below this belong to balises (SUBSET-026 7.5.1.99)."""
MOST_RESTRICTIONS: Final = 10
"""In one message (SUBSET-040 4.3.2.1.1, SUBSET-039 5.6.1.15)."""
_RESTRICTIONS_IN_MESSAGE: Final = 5
"""What a message of 500 bytes has room for, beside revocations and a whole description."""
_REVOCATIONS_IN_MESSAGE: Final = 5
PROFILE_OVERHANG_M: Final = 12.0
"""A description ends less than this beyond the place that it was asked to reach."""
_ON_SIGHT_ACKNOWLEDGEMENT_M: Final = 300.0
_MOST_LINKS: Final = 25
_HALF_A_PROFILE_BITS: Final = 450


class Composer:
    """Describes the line, and the temporary speed restrictions that are on it now."""

    def __init__(self, trackside: Trackside, describer: Describer) -> None:
        self._signals = trackside.signals
        self._describer = describer
        self._restrictions: dict[int, SpeedRestriction] = {}
        """In the order of their last change."""

    def restrict(self, restriction: SpeedRestriction) -> None:
        """Impose a restriction, or revoke one."""
        self._restrictions.pop(restriction.id, None)
        self._restrictions[restriction.id] = restriction

    def authority(self, end: End, group_m: float, validity: Validity) -> RadioAuthority:
        """Packet 15, from a balise group. The line's end has no danger point beyond it."""
        danger = DangerPoint(end.danger_m - group_m) if end.danger_m > end.at_m else None
        if end.signal is not None:
            release = self._signals[end.signal].release
            speed = ReleaseSpeed(release) if isinstance(release, str) else release
            danger = DangerPoint(end.danger_m - group_m, speed)
        return RadioAuthority((Section(end.at_m - group_m),), danger, validity=validity)

    def describe(
        self, way: Way, group: BaliseGroup, group_m: float, to_m: float, room: int | None = None
    ) -> list[TrackPacket]:
        """The track from a balise group to a place, and the restrictions on it.

        `room` limits the number of packets 65 and 66. Restrictions that get no packet of their own
        are worked into the speed profile.
        """
        path = way.between(group_m, to_m)
        packets = self._describer.describe(group, path)
        if not self._restrictions:
            return packets
        validity = validity_along(group, path)
        most = _RESTRICTIONS_IN_MESSAGE if room is None else min(room, _RESTRICTIONS_IN_MESSAGE)
        listed, unlisted = self._in_force(path, validity, most)
        if unlisted:
            speeds = self._describer.speeds(path, validity, restrictions=unlisted)
            replaced = tuple(type(packet) for packet in speeds)
            packets = [packet for packet in packets if not isinstance(packet, replaced)] + speeds
        return packets + (listed + self._revocations(path, validity))[:room]

    def restrictions(
        self, way: Way, group: BaliseGroup, group_m: float, to_m: float
    ) -> list[TrackPacket]:
        """The nearest restrictions alone, for a train that can be sent no authority."""
        path = way.between(group_m, to_m)
        return self._in_force(path, validity_along(group, path), MOST_RESTRICTIONS)[0]

    def _in_force(
        self, path: Path, validity: Validity, most: int
    ) -> tuple[list[TrackPacket], list[SpeedRestriction]]:
        """Packets 65 for the nearest, and the rest of those that lie on a path."""
        on_path = [
            (span, restriction)
            for restriction in self._restrictions.values()
            if not restriction.revoked and (span := Describer.span_of(restriction, path))
        ]
        listed: list[TrackPacket] = []
        unlisted: list[SpeedRestriction] = []
        for (from_m, to_m), each in sorted(on_path, key=itemgetter(0)):
            if len(listed) < most and each.id < _FIRST_RBC_RESTRICTION:
                identity, speed_ms = _FIRST_RBC_RESTRICTION + each.id, each.speed_ms
                listed.append(
                    TemporarySpeedRestriction(identity, from_m, to_m, speed_ms, validity=validity)
                )
            else:
                unlisted.append(each)
        return listed, unlisted

    def _revocations(self, path: Path, validity: Validity) -> list[TrackPacket]:
        """The latest first. A train may have a restriction from an RBC, a balise group, or both."""
        revoked = [
            each.id
            for each in reversed(self._restrictions.values())
            if each.revoked and each.id < _FIRST_RBC_RESTRICTION and Describer.span_of(each, path)
        ]
        return [
            RestrictionRevocation(first + identity, validity=validity)
            for identity in revoked[:_REVOCATIONS_IN_MESSAGE]
            for first in (_FIRST_RBC_RESTRICTION, 0)
        ]


def is_in_full_detail(description: list[TrackPacket]) -> bool:
    """Whether the packets are so far from full that nothing can have been merged or left out."""
    return all(
        len(packet.links) < _MOST_LINKS
        if isinstance(packet, Linking)
        else packet_bits(packet) < _HALF_A_PROFILE_BITS
        for packet in description
    )


def mode_profile(
    way: Way, group_m: float, end: End, validity: Validity, seen_free_m: float = 0.0
) -> list[TrackPacket]:
    """Packet 80, if part of an authority is to be run on sight."""
    areas = tuple(
        ModeArea(
            max(from_m - group_m, 0.0),
            min(to_m, end.at_m) - group_m,
            Mode.OS,
            acknowledgement_m=_ON_SIGHT_ACKNOWLEDGEMENT_M,
        )
        for from_m, to_m in on_sight_spans(way)
        if to_m > max(group_m, seen_free_m) and from_m < end.at_m - SAME_PLACE_M
    )
    return [ModeProfile(areas, validity=validity)] if areas else []


def on_sight_spans(way: Way) -> list[tuple[float, float]]:
    """The way's stretches that are not proved clear, with those that touch joined."""
    spans: list[tuple[float, float]] = []
    for from_m, to_m in sorted(way.on_sight):
        if spans and from_m < spans[-1][1] + SAME_PLACE_M:
            earlier_m, later_m = spans.pop()
            from_m, to_m = earlier_m, max(to_m, later_m)
        spans.append((from_m, to_m))
    return spans
