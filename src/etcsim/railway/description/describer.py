"""Speed profile, gradients, linking and temporary restrictions along a path (SUBSET-026 3.7.1).

Every path begins at the location reference of the balise group that the packets refer to, and
should end at the supervised location. Whatever does not fit its room is simplified on the safe
side, with the most detail nearest to the group.
"""

import math
from collections.abc import Iterable
from functools import partial
from typing import Final, Protocol

from etcsim.language.packets import (
    AxleLoadArea,
    AxleLoadProfile,
    Gradient,
    GradientProfile,
    LineSpeed,
    Link,
    Linking,
    SpeedProfile,
    TrackPacket,
)
from etcsim.language.states import Direction, GroupId, Reaction, Validity
from etcsim.railway.description.limits import STEP_BITS, Limit
from etcsim.railway.description.profiles import Profiles
from etcsim.railway.description.steps import alter, simplified
from etcsim.railway.geometry import Path
from etcsim.railway.trackside import BaliseGroup, Purpose, Trackside

# Sizes from SUBSET-026 7.4.2. A head is what comes once: the packet's header and N_ITER.
_HEAD_BITS: Final = 30
_GRADIENT_BITS: Final = 24
_LINK_BITS: Final = 39
_COUNTRY_BITS: Final = 10
_AXLE_LOAD_HEAD_BITS: Final = 41

# SUBSET-040 4.3.2.1.1 d, f, i and o. The end of a profile takes one iteration.
_STEPS: Final = 31
_LINKS: Final = 30

_RADIO_SPEED_BITS: Final = _HEAD_BITS + (_STEPS + 1) * STEP_BITS
_RADIO_GRADIENT_BITS: Final = _HEAD_BITS + (_STEPS + 1) * _GRADIENT_BITS
_RADIO_LINKING_BITS: Final = _HEAD_BITS + _LINKS * _LINK_BITS
RADIO_DESCRIPTION_BITS: Final = _RADIO_SPEED_BITS + _RADIO_GRADIENT_BITS + _RADIO_LINKING_BITS

_NOT_NEEDED_IN_FS: Final = frozenset({Purpose.LOCATION, Purpose.STOP_IF_IN_SR})

_REACTIONS: Final = {
    "trip": Reaction.TRIP,
    "service_brake": Reaction.SERVICE_BRAKE,
    "none": Reaction.NONE,
}


class Restriction(Protocol):
    """A speed limit on part of one track, in both directions."""

    @property
    def track(self) -> str: ...
    @property
    def from_m(self) -> float: ...
    @property
    def to_m(self) -> float: ...
    @property
    def speed_ms(self) -> float: ...


def validity_along(reference: BaliseGroup, path: Path) -> Validity:
    """Q_DIR of packets for a train that passes a group along a path."""
    return Validity.NOMINAL if path.start.up == reference.position.up else Validity.REVERSE


class Describer:
    """Describes the tracks of one plan. Make it once: it indexes the whole network."""

    def __init__(self, plan: Trackside) -> None:
        self._plan = plan
        self._profiles = Profiles(plan)
        self._has_axle_loads = any(s.by_axle_load for t in plan.tracks for s in t.speeds)

    def describe(
        self,
        reference: BaliseGroup,
        path: Path,
        bits: int = RADIO_DESCRIPTION_BITS,
        restrictions: Iterable[Restriction] = (),
    ) -> list[TrackPacket]:
        """Gradients, speeds and linking for a radio authority, within so many bits together."""
        validity, share = validity_along(reference, path), bits / RADIO_DESCRIPTION_BITS
        packets = [
            self.gradients(path, validity, int(share * _RADIO_GRADIENT_BITS)),
            *self.speeds(path, validity, int(share * _RADIO_SPEED_BITS), restrictions),
        ]
        linking = self.linking(path, validity, int(share * _RADIO_LINKING_BITS))
        return [*packets, linking] if linking else packets

    def gradients(
        self, path: Path, validity: Validity, bits: int = _RADIO_GRADIENT_BITS
    ) -> GradientProfile:
        """Packet 21, nowhere more uphill than the track is (SUBSET-026 3.11.12)."""
        end_m = _covered_m(path)
        steps = simplified(
            self._profiles.gradients(path),
            end_m,
            min((bits - _HEAD_BITS) // _GRADIENT_BITS - 1, _STEPS),
            size=lambda _: 1,
            lower=min,
            height=float,
            weight=lambda offset_m: 1 / (offset_m + 3000),
        )
        return GradientProfile(tuple(Gradient(*step) for step in steps), end_m, validity=validity)

    def speeds(
        self,
        path: Path,
        validity: Validity,
        bits: int = _RADIO_SPEED_BITS,
        restrictions: Iterable[Restriction] = (),
    ) -> list[TrackPacket]:
        """Packet 27 and, on a line that has axle load limits, packet 51.

        `restrictions` are worked into the profile, for when they cannot have packets of their own.
        """
        end_m = _covered_m(path)
        steps = self._profiles.limits(path)
        for restriction in restrictions:
            if span := self.span_of(restriction, path):
                alter(steps, *span, partial(Limit.capped, speed_ms=restriction.speed_ms))
        room = min(bits, _RADIO_SPEED_BITS) - _HEAD_BITS - STEP_BITS
        room -= _AXLE_LOAD_HEAD_BITS if self._has_axle_loads else 0
        steps = simplified(
            [step for step in steps if step[0] < end_m],
            end_m,
            room,
            size=Limit.bits,
            lower=Limit.lower,
            height=lambda limit: limit.speed_ms,
            weight=lambda offset_m: (offset_m + 500) ** -3,
        )
        if steps[0][1].bits() > room:
            steps = [(0.0, Limit(steps[0][1].lowest_ms))]
        line = tuple(LineSpeed(at_m, each.speed_ms, True, each.categories) for at_m, each in steps)
        packets: list[TrackPacket] = [SpeedProfile(line, end_m, validity=validity)]
        if self._has_axle_loads:
            ends_m = [at_m for at_m, _ in steps[1:]] + [end_m]
            areas = tuple(
                AxleLoadArea(from_m, to_m, limit.axle_loads)
                for (from_m, limit), to_m in zip(steps, ends_m, strict=True)
                if limit.axle_loads
            )
            packets.append(AxleLoadProfile(areas, None if areas else 0.0, validity=validity))
        return packets

    def linking(
        self, path: Path, validity: Validity, bits: int = _RADIO_LINKING_BITS
    ) -> Linking | None:
        """Packet 5: the groups ahead, as many as fit. None if there is none (SUBSET-026 3.4.4)."""
        links: list[Link] = []
        # SUBSET-040 4.2.4.8.1
        groups = [mark for mark in self._plan.group_marks.on_path(path) if mark[1].linked]
        if bits < _RADIO_LINKING_BITS:
            groups = _worth_linking(groups, bits - _HEAD_BITS)
        bits = min(bits, _RADIO_LINKING_BITS) - _HEAD_BITS
        country = None
        for offset_m, group, up in groups:
            if offset_m > 0.5:
                bits -= _LINK_BITS + (_COUNTRY_BITS if group.nid_c != country else 0)
                if bits < 0:
                    break
                links.append(_link(group, offset_m, up))
            country = group.nid_c
        return Linking(tuple(links), validity=validity) if links else None

    @staticmethod
    def span_of(restriction: Restriction, path: Path) -> tuple[float, float] | None:
        """The offsets between which a restriction lies on a path, if it does."""
        offsets_m = [
            offset_m + stretch.start.ahead_m(at_m)
            for offset_m, stretch in path
            if stretch.track == restriction.track
            and restriction.from_m < stretch.high_m
            and restriction.to_m > stretch.low_m
            for at_m in (
                max(restriction.from_m, stretch.low_m),
                min(restriction.to_m, stretch.high_m),
            )
        ]
        return (min(offsets_m), max(offsets_m)) if offsets_m else None


def _covered_m(path: Path) -> float:
    """A profile ends a little beyond the path, whatever rounding does (SUBSET-026 3.7.2.3)."""
    return math.ceil(path.length_m) + 10.0


def _worth_linking(
    groups: list[tuple[float, BaliseGroup, bool]], bits: int
) -> list[tuple[float, BaliseGroup, bool]]:
    """Thins out the groups until a telegram's linking reaches the next signal, or the line's end.

    A train takes a group beyond its linking to lie within Q_NVLOCACC of where it has measured it
    (SUBSET-026 3.6.4.3). That lowers its release speed, and makes any wheel slip so far a lasting
    error. A group that linking skips is ignored (3.16.2.4.3).
    """
    needed = next(
        (
            index
            for index, (offset_m, group, up) in enumerate(groups)
            if offset_m > 0.5 and Purpose.SIGNAL in _purposes(group, up)
        ),
        len(groups) - 1,
    )
    surplus = needed + 1 - (bits - _COUNTRY_BITS) // _LINK_BITS
    if surplus <= 0:
        return groups
    spare = [
        (offset_m - groups[index - 1][0], index)
        for index, (offset_m, group, up) in enumerate(groups[:needed])
        if index and not group.given and _purposes(group, up) <= _NOT_NEEDED_IN_FS
    ]
    skipped = {index for _, index in sorted(spare)[:surplus]}
    return [mark for index, mark in enumerate(groups) if index not in skipped]


def _purposes(group: BaliseGroup, up: bool) -> set[Purpose]:
    return {duty.purpose for duty in group.duties if duty.up == up}


def _link(group: BaliseGroup, offset_m: float, up: bool) -> Link:
    matters = any(duty.up == up or duty.purpose is Purpose.LOCATION for duty in group.duties)
    return Link(
        GroupId(group.nid_c, group.nid_bg),
        offset_m,
        Direction.NOMINAL if group.position.up == up else Direction.REVERSE,
        _REACTIONS[group.reaction] if matters else Reaction.NONE,
        group.accuracy_m,
    )
