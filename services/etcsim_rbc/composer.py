"""Puts an authority and the track along it into packets."""

import math
from dataclasses import replace
from operator import attrgetter, itemgetter
from typing import Final

from etcsim.language.codec import packet_bits
from etcsim.language.packets import (
    DangerPoint,
    LevelCrossing,
    Linking,
    ModeArea,
    ModeProfile,
    Overlap,
    RadioAuthority,
    RestrictionRevocation,
    Section,
    TemporarySpeedRestriction,
    TrackPacket,
)
from etcsim.language.states import Mode, Validity
from etcsim.railway.description import Describer, Restriction, validity_along
from etcsim.railway.description.describer import RADIO_DESCRIPTION_BITS
from etcsim.railway.description.features import (
    CROSSING_IDENTITIES,
    MODE_AREAS,
    CrossingLimit,
    FeatureDescriber,
)
from etcsim.railway.geometry import SAME_PLACE_M, Path
from etcsim.railway.signalling.ends import beyond_signal
from etcsim.railway.signalling.limited_supervision import limited_areas
from etcsim.railway.signalling.timers import section_timer_bits
from etcsim.railway.trackside import BaliseGroup, Trackside
from etcsim.scenario.model.features import kind_of
from etcsim.wire.v1.interlocking_rbc_pb2 import LevelCrossingState, SpeedRestriction
from etcsim_rbc.level_one import signalled_speeds
from etcsim_rbc.location import Location
from etcsim_rbc.train import SupervisedTrain
from etcsim_rbc.way import End, Way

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
_FEATURE_BITS: Final = 1200
"""What features may take from the room of a description. The profiles then get coarser."""
_STAYS_ON_SIGHT_M: Final = 300.0
_MOST_LINKS: Final = 25
_HALF_A_PROFILE_BITS: Final = 450


class Composer:
    """Describes the line, and the temporary speed restrictions that are on it now."""

    def __init__(self, trackside: Trackside, describer: Describer) -> None:
        self._signals = trackside.signals
        self._timer_bits = section_timer_bits(trackside)
        self._has_signalled_speeds = trackside.engineering.signalled_speeds or any(
            signal.speeds_ms for signal in trackside.signals.values()
        )
        self._describer = describer
        self._features = FeatureDescriber(trackside, CROSSING_IDENTITIES)
        self.has_features = bool(self._features.features)
        self._restrictions: dict[int, SpeedRestriction] = {}
        """In the order of their last change."""

    def restrict(self, restriction: SpeedRestriction) -> None:
        """Impose a restriction, or revoke one."""
        self._restrictions.pop(restriction.id, None)
        self._restrictions[restriction.id] = restriction

    def report_crossing(self, state: LevelCrossingState) -> list[CrossingLimit]:
        """A level crossing has failed, or is protected again. Returns where it lies."""
        return self._features.report(state.crossing, protected=state.protected)

    def authority(self, end: End, group_m: float, validity: Validity) -> RadioAuthority:
        """Packet 15, from a balise group. The line's end has no danger point beyond it."""
        at_m, danger_m = end.at_m - group_m, end.danger_m - group_m
        danger = DangerPoint(danger_m) if end.danger_m > end.at_m else None
        overlap: Overlap | None = None
        if end.signal is not None:
            if end.limit_ms:  # What would be left to the train, should that speed time out
                danger_m = at_m + self._signals[end.signal].overlap.length_m
            danger, overlap = beyond_signal(self._signals[end.signal], at_m, danger_m)
        return RadioAuthority(
            (Section(at_m),), danger, overlap, target_speed_ms=end.limit_ms, validity=validity
        )

    def describe(
        self,
        way: Way,
        group: BaliseGroup,
        group_m: float,
        to_m: float,
        room: int | None = None,
        front_m: float = 0.0,
    ) -> list[TrackPacket]:
        """The track from a balise group to a place, its features, and the restrictions on it.

        `room` limits the number of packets 65 and 66. Restrictions that get no packet of their own
        are worked into the speed profile. The train has passed `front_m`.
        """
        path = way.between(group_m, to_m)
        packets = self._describer.describe(group, path)
        signalled = signalled_speeds(way) if self._has_signalled_speeds else []
        if not (self._restrictions or self.has_features or signalled):
            return packets
        validity = validity_along(group, path)
        most = _RESTRICTIONS_IN_MESSAGE if room is None else min(room, _RESTRICTIONS_IN_MESSAGE)
        listed, unlisted = self._in_force(path, validity, most)
        told = self._features.tell(path, validity, _fit_a_message, front_m - group_m)
        folded: list[Restriction] = [*unlisted, *told.unlisted, *signalled]
        if folded:
            speeds = self._describer.speeds(path, validity, restrictions=folded)
            replaced = tuple(type(packet) for packet in speeds)
            packets = [packet for packet in packets if not isinstance(packet, replaced)] + speeds
        bits = RADIO_DESCRIPTION_BITS - _bits(told.packets) - self._timer_bits
        if bits < RADIO_DESCRIPTION_BITS and _bits(packets) > bits:
            packets = self._describer.describe(group, path, bits, folded)
        return packets + told.packets + (listed + self._revocations(path, validity))[:room]

    def stale_m(
        self, way: Way, location: Location, to_m: float, description: list[TrackPacket]
    ) -> float:
        """Where a train that has just been sent a description needs the next, for what it omits.

        Linking is renewed half way. At a group beyond it, the train's confidence interval would
        jump to Q_NVLOCACC (SUBSET-026 3.6.4.2.3), which brakes it if a target is near.
        """
        group_m, stale_m = location.group_m, math.inf
        front_m = location.min_front_m - group_m
        for links in [packet.links for packet in description if isinstance(packet, Linking)]:
            half_m = links[len(links) // 2].at_m
            rest = way.between(min(group_m + links[-1].at_m + 1, to_m), to_m)
            left_out = way.trackside.group_marks.on_path(rest)
            if front_m < half_m and any(group.linked for _, group, _ in left_out):
                stale_m = half_m
        if self.has_features:
            path = way.between(group_m, to_m)
            told = self._features.tell(path, location.validity, _fit_a_message, front_m)
            stale_m = min(stale_m, told.stale_m)
            limited = limited_areas(way.trackside, self._features.features, path)
            ends_m = [area.end_m for area in limited if area.end_m > front_m]
            stale_m = min(stale_m, ends_m[0]) if len(ends_m) > MODE_AREAS else stale_m
        return group_m + stale_m

    def beyond_radio_holes(self, way: Way, front_m: float, reach_m: float) -> float:
        """The authority that a train needs: `reach_m` on from the last hole within that reach."""
        needed_m = front_m + reach_m
        if "radio_hole" in self._features.features.kinds:
            for it in self._features.features.on_path(way.between(front_m, way.end.at_m), front_m):
                if kind_of(it.feature) == "radio_hole" and it.from_m < needed_m:
                    needed_m = max(needed_m, it.to_m + reach_m)
        return needed_m

    def mode_profile(
        self,
        way: Way,
        group_m: float,
        end: End,
        validity: Validity,
        train: SupervisedTrain | None = None,
    ) -> list[TrackPacket]:
        """Packet 80, if part of an authority is to be run on sight or in Limited Supervision."""
        if not (way.on_sight or "limited_supervision" in self._features.features.kinds):
            return []
        areas = _on_sight(way, group_m, end, 0.0 if train is None else train.visit.seen_free_m)
        if areas and train and train.location and train.mode in (Mode.SR, Mode.OS):
            # It is on sight already, and would be braked for an area that begins just ahead.
            is_near = group_m + areas[0].start_m < train.location.front_m + _STAYS_ON_SIGHT_M
            areas[0] = replace(areas[0], start_m=0.0) if is_near else areas[0]
        passed_m = front_m = -math.inf
        if train and train.location:
            passed_m = train.location.min_front_m - group_m
            if train.mode not in (Mode.FS, Mode.OS, Mode.LS):
                front_m = train.location.max_front_m - group_m
        path = way.between(group_m, end.at_m)
        limited = limited_areas(way.trackside, self._features.features, path, front_m)
        limited = [area for area in limited if area.end_m > passed_m]
        # Areas may not overlap (SUBSET-040 4.2.4.6.1), and On Sight comes first.
        free = [part for area in limited for part in _outside(area, areas)]
        areas = sorted(areas + free[: max(MODE_AREAS - len(areas), 0)], key=attrgetter("start_m"))
        return [ModeProfile(tuple(areas), validity=validity)] if areas else []

    def restrictions(self, way: Way, location: Location, to_m: float) -> list[TrackPacket]:
        """The nearest restrictions and failed crossings, for a train that gets no authority."""
        path = way.between(location.group_m, to_m)
        validity, front_m = validity_along(location.group, path), location.min_front_m
        told = self._features.tell(path, validity, _fit_a_message, front_m - location.group_m)
        failed = [it for it in told.packets if isinstance(it, LevelCrossing) and it.unprotected]
        return [*self._in_force(path, validity, MOST_RESTRICTIONS)[0], *failed]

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


def _bits(packets: list[TrackPacket]) -> int:
    return sum([packet_bits(packet) for packet in packets])


def _fit_a_message(packets: list[TrackPacket]) -> bool:
    return _bits(packets) <= _FEATURE_BITS


def _outside(area: ModeArea, others: list[ModeArea]) -> list[ModeArea]:
    """The parts of an area that none of the others covers. Those are in order."""
    starts_m = [area.start_m, *[max(other.end_m, area.start_m) for other in others]]
    ends_m = [*[min(other.start_m, area.end_m) for other in others], area.end_m]
    return [
        replace(area, start_m=start_m, end_m=end_m)
        for start_m, end_m in zip(starts_m, ends_m, strict=True)
        if end_m > start_m + SAME_PLACE_M
    ]


def _on_sight(way: Way, group_m: float, end: End, seen_free_m: float) -> list[ModeArea]:
    return [
        ModeArea(
            max(from_m - group_m, 0.0),
            min(to_m, end.at_m) - group_m,
            Mode.OS,
            acknowledgement_m=_ON_SIGHT_ACKNOWLEDGEMENT_M,
        )
        for from_m, to_m in on_sight_spans(way)
        if to_m > max(group_m, seen_free_m) and from_m < end.at_m - SAME_PLACE_M
    ]


def on_sight_spans(way: Way) -> list[tuple[float, float]]:
    """The way's stretches that are not proved clear, with those that touch joined."""
    spans: list[tuple[float, float]] = []
    for from_m, to_m in sorted(way.on_sight):
        if spans and from_m < spans[-1][1] + SAME_PLACE_M:
            earlier_m, later_m = spans.pop()
            from_m, to_m = earlier_m, max(to_m, later_m)
        spans.append((from_m, to_m))
    return spans
