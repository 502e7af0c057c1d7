"""Puts an authority and the track along it into packets."""

import math
from functools import lru_cache
from operator import itemgetter
from typing import Final

from etcsim.language.packets import (
    DangerPoint,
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
from etcsim.railway.plan import BaliseGroup, Plan
from etcsim.wire.v1.interlocking_rbc_pb2 import SpeedRestriction
from etcsim_rbc.way import End, Way

_FIRST_RBC_RESTRICTION: Final = 127
"""Values of NID_TSR below this belong to balises (SUBSET-026 7.5.1.99)."""
_RESTRICTIONS_IN_MESSAGE: Final = 5
"""With their revocations, what SUBSET-040 4.3.2.1.1 and a message of 500 bytes have room for."""
_REVOCATIONS_IN_MESSAGE: Final = 5
_ON_SIGHT_ACKNOWLEDGEMENT_M: Final = 300.0
_DESCRIPTION_STEP_M: Final = 1000
_DESCRIPTIONS_KEPT: Final = 512


class Composer:
    """Describes the plan's track, and the temporary speed restrictions that are on it now."""

    def __init__(self, plan: Plan, describer: Describer) -> None:
        self._signals = plan.signals
        self._describer = describer
        self._describe = lru_cache(_DESCRIPTIONS_KEPT)(
            lambda group, path: describer.describe(plan.groups[group], path)
        )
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

    def compose(
        self, way: Way, group: BaliseGroup, group_m: float, end: End, seen_free_m: float = 0.0
    ) -> tuple[RadioAuthority, list[TrackPacket]]:
        """An authority, and a description that reaches its danger point (SUBSET-026 3.7.2.3)."""
        path = way.between(group_m, _described_m(group_m, end))
        validity = validity_along(group, path)
        packets = list(self._describe(group.id, path))
        if self._restrictions:
            packets = self._restricted(packets, path, validity)
        if way.on_sight and (areas := _on_sight_areas(way, group_m, end, seen_free_m)):
            packets.append(ModeProfile(areas, validity=validity))
        return self.authority(end, group_m, validity), packets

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


def _described_m(group_m: float, end: End) -> float:
    """An end that keeps moving is described a little beyond, so that one description serves many."""
    if end.signal is not None:
        return end.danger_m
    return group_m + _DESCRIPTION_STEP_M * math.ceil((end.danger_m - group_m) / _DESCRIPTION_STEP_M)


def _on_sight_areas(way: Way, group_m: float, end: End, seen_free_m: float) -> tuple[ModeArea, ...]:
    return tuple(
        ModeArea(
            max(from_m - group_m, 0.0),
            min(to_m, end.at_m) - group_m,
            Mode.OS,
            acknowledgement_m=_ON_SIGHT_ACKNOWLEDGEMENT_M,
        )
        for from_m, to_m in on_sight_spans(way)
        if to_m > max(group_m, seen_free_m) and from_m < end.at_m - 0.01
    )


def on_sight_spans(way: Way) -> list[tuple[float, float]]:
    """The way's stretches that are not proved clear, with those that touch joined."""
    spans: list[tuple[float, float]] = []
    for from_m, to_m in sorted(way.on_sight):
        if spans and from_m < spans[-1][1] + 0.01:
            earlier_m, later_m = spans.pop()
            from_m, to_m = earlier_m, max(to_m, later_m)
        spans.append((from_m, to_m))
    return spans
