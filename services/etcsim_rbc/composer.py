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
from etcsim.railway.plan import Plan
from etcsim.railway.trackside import BaliseGroup
from etcsim.wire.v1.interlocking_rbc_pb2 import SpeedRestriction
from etcsim_rbc.way import End, Way

_FIRST_RBC_RESTRICTION: Final = 127
"""Values of NID_TSR below this belong to balises (SUBSET-026 7.5.1.99)."""
_RESTRICTIONS_IN_MESSAGE: Final = 5
"""With their revocations, what SUBSET-040 4.3.2.1.1 and a message of 500 bytes have room for."""
_REVOCATIONS_IN_MESSAGE: Final = 5
_ON_SIGHT_ACKNOWLEDGEMENT_M: Final = 300.0
_MOST_LINKS: Final = 25
_HALF_A_PROFILE_BITS: Final = 450


class Composer:
    """Describes the plan's track, and the temporary speed restrictions that are on it now."""

    def __init__(self, plan: Plan, describer: Describer) -> None:
        self._signals = plan.signals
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
        self, way: Way, group: BaliseGroup, group_m: float, to_m: float
    ) -> list[TrackPacket]:
        """The track from a balise group to a place, and the restrictions on it."""
        path = way.between(group_m, to_m)
        packets = self._describer.describe(group, path)
        if self._restrictions:
            return self._restricted(packets, path, validity_along(group, path))
        return packets

    def _restricted(
        self, packets: list[TrackPacket], path: Path, validity: Validity
    ) -> list[TrackPacket]:
        on_path = [
            (span, restriction)
            for restriction in self._restrictions.values()
            if (span := Describer.span_of(restriction, path)) is not None
        ]
        in_force = sorted((each for each in on_path if not each[1].revoked), key=itemgetter(0))
        if unlisted := [restriction for _, restriction in in_force[_RESTRICTIONS_IN_MESSAGE:]]:
            speeds = self._describer.speeds(path, validity, restrictions=unlisted)
            replaced = tuple(type(packet) for packet in speeds)
            packets = [packet for packet in packets if not isinstance(packet, replaced)] + speeds
        for (from_m, to_m), each in in_force[:_RESTRICTIONS_IN_MESSAGE]:
            identity = _FIRST_RBC_RESTRICTION + each.id
            packets.append(
                TemporarySpeedRestriction(identity, from_m, to_m, each.speed_ms, validity=validity)
            )
        revoked = [each.id for _, each in on_path if each.revoked][-_REVOCATIONS_IN_MESSAGE:]
        return packets + [
            RestrictionRevocation(first + identity, validity=validity)
            for identity in revoked
            for first in (0, _FIRST_RBC_RESTRICTION)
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
        if to_m > max(group_m, seen_free_m) and from_m < end.at_m - 0.01
    )
    return [ModeProfile(areas, validity=validity)] if areas else []


def on_sight_spans(way: Way) -> list[tuple[float, float]]:
    """The way's stretches that are not proved clear, with those that touch joined."""
    spans: list[tuple[float, float]] = []
    for from_m, to_m in sorted(way.on_sight):
        if spans and from_m < spans[-1][1] + 0.01:
            earlier_m, later_m = spans.pop()
            from_m, to_m = earlier_m, max(to_m, later_m)
        spans.append((from_m, to_m))
    return spans
