"""How far a Level 1 authority reaches, and its packet (SUBSET-026 3.8.3).

The LEU sends it. RBCs and drivers keep within it where a train is about to enter Level 1.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Final, NamedTuple

from etcsim.language.packets import DangerPoint, LevelOneAuthority, Linking, Section
from etcsim.language.states import UNKNOWN_GROUP, GroupId
from etcsim.railway.geometry import Path
from etcsim.railway.signalling.ends import beyond_signal, repositioning_m
from etcsim.railway.signalling.timers import TIMED_SECTIONS, section_timer_bits, with_section_timers
from etcsim.railway.trackside import Purpose, Route, Signal, Trackside
from etcsim.units import KMH

_NO_SIGNAL_SPEED_MS: Final = 600 * KMH
"""V_MAIN restricts nothing: the speed over points is in the static speed profile."""
_LEAST_SIGNAL_SPEED_MS: Final = 5 * KMH
"""Less would be sent as 0, which is a trip order."""
_OVERLAP_BITS: Final = 47
"""SUBSET-026 7.4.2.3"""
_ADDITIONS: Final = (Purpose.INFILL, Purpose.REPOSITIONING)
"""They need an authority to add to."""


class SpeedAtSignal(NamedTuple):
    """The track over a signal's balise group, and the speed that the group gives."""

    track: str
    from_m: float
    to_m: float
    speed_ms: float


@dataclass(frozen=True)
class Reach:
    """The way from a balise group to an end, or a limit, of authority."""

    plan: Trackside
    way: Path
    """As far as the first signal."""
    path: Path
    end: Signal | None
    """None at the line's end."""
    is_signals_own: bool
    """Whether it is given by the group of the first signal, or as infill for that group."""
    routes: tuple[Route, ...] = ()
    limit_ms: float = 0.0
    """Above 0, the end is a limit of authority."""

    @staticmethod
    def over(
        plan: Trackside, way: Path, signal: str | None, routes: Sequence[str], *, own: bool
    ) -> "Reach":
        """Along `way` to a signal, and on over its routes as far as they are fixed block."""
        end = None if signal is None else plan.signals[signal]
        path, taken, limit_ms = way, list[Route](), 0.0
        for name in routes[:TIMED_SECTIONS] if plan.engineering.section_timer_s else routes:
            route = plan.routes[name]
            if route.moving_block or end is None or route.entry != end.id:
                break
            if end.limit_ms and end.group and (taken or not own):
                limit_ms = limit_of_authority_ms(plan, route)
                break
            path += route.path
            taken.append(route)
            end = None if route.exit is None else plan.signals[route.exit]
            if end and end.repositioning_group:
                break  # That group describes the track no further.
        return Reach(plan, way, path, end, own, tuple(taken), limit_ms)

    @property
    def supervised(self) -> Path:
        """The path on to the supervised location."""
        return self.path + self.end.overlap if self.end else self.path

    def packet(self, *, stop: bool = False) -> LevelOneAuthority:
        """Packet 12. With `stop`, it trips the train (SUBSET-026 3.11.6.4)."""
        end_m = _tidy(self.path.length_m)
        if stop:
            return LevelOneAuthority((Section(end_m),), signal_speed_ms=0.0)
        speed_ms = _NO_SIGNAL_SPEED_MS
        if self.is_signals_own and self.routes:
            speed_ms = _signalled_ms(self.plan, self.routes[0])
        packet = LevelOneAuthority(
            (Section(end_m),), target_speed_ms=self.limit_ms, signal_speed_ms=speed_ms
        )
        if choices := self._unknown_routes():
            packet = self._shortest(packet, choices)
        elif self.end:
            danger_point, overlap = beyond_signal(self.end, end_m, _tidy(self.supervised.length_m))
            packet = replace(packet, danger_point=danger_point, overlap=overlap)
        signals_m = [_tidy(at_m) for at_m in self._signals_m()]
        return with_section_timers(self.plan, packet, signals_m[:-1])

    def least(self) -> tuple[float, float, str | None]:
        """The end of the authority and what is locked for it; and its signal, if it ends at one."""
        packet = self.packet()
        if self._unknown_routes() and packet.danger_point:
            return packet.end_m, packet.danger_point.at_m, None
        return self.path.length_m, self.supervised.length_m, self.end.id if self.end else None

    def linking(self, linking: Linking) -> Linking:
        """Up to a repositioning group that is to be unknown, as far as the furthest may lie."""
        choices = self._unknown_routes()
        if not (choices and self.end):
            return linking
        group = self.plan.groups[self.end.repositioning_group or ""]
        furthest_m = max(repositioning_m(self.plan, route) or 0.0 for route in choices)
        at_m = self.path.length_m - self.routes[-1].path.length_m + furthest_m
        for index, link in enumerate(linking.links):
            if link.group == (group.nid_c, group.nid_bg):
                unknown = replace(link, group=GroupId(group.nid_c, UNKNOWN_GROUP), at_m=at_m)
                return replace(linking, links=(*linking.links[:index], unknown))
        return linking

    def _unknown_routes(self) -> tuple[Route, ...]:
        """All from the last signal, if the authority is not to say which is set (3.8.5.3.5.3)."""
        entry = self.routes[-1].entry if self.routes else None
        if entry is None or not self.plan.signals[entry].repositioning:
            return ()
        return self.plan.routes_from[entry]

    def _shortest(self, packet: LevelOneAuthority, choices: Sequence[Route]) -> LevelOneAuthority:
        """Repositioning moves the danger point along, so it must suit every signal for good."""
        exits = [self.plan.signals[route.exit or ""] for route in choices]
        beyond_m = min(
            it.overlap_timer.danger_m if it.overlap_timer else it.overlap.length_m for it in exits
        )
        spare_m = self.routes[-1].path.length_m - min(route.path.length_m for route in choices)
        end_m = _tidy(self.path.length_m - spare_m)
        return replace(
            packet, sections=(Section(end_m),), danger_point=DangerPoint(_tidy(end_m + beyond_m))
        )

    def speeds_ahead(self) -> Iterator[SpeedAtSignal]:
        """What the signals ahead show, for the speed profile.

        V_MAIN binds as soon as it is read (3.11.6.2), so a train must have been slowed by then.
        """
        signals = list(zip(self._signals_m(), self.routes, strict=False))
        for at_m, route in signals[1:] if self.is_signals_own else signals:
            speed_ms = _signalled_ms(self.plan, route)
            if speed_ms < _NO_SIGNAL_SPEED_MS:
                from_m = max(at_m - self.plan.signals[route.entry or ""].stand_m, 0.0)
                for stretch in self.path.between(from_m, at_m).stretches:
                    yield SpeedAtSignal(stretch.track, stretch.low_m, stretch.high_m, speed_ms)

    def _signals_m(self) -> Iterator[float]:
        """Where each route begins, and where the last ends."""
        return accumulate((it.path.length_m for it in self.routes), initial=self.way.length_m)


def first_authority(plan: Trackside, path: Path) -> tuple[float, Path, str | None] | None:
    """Where along a path an LEU first gives an authority, the way from there, and its signal.

    None if there is no such group, or if it has packets of the scenario's own.
    """
    for offset_m, group, up in plan.group_marks.on_path(path):
        for duty in group.duties:
            if duty.way is not None and duty.up == up and duty.purpose not in _ADDITIONS:
                return None if group.given else (offset_m, duty.way, duty.signal)
    return None


def timer_bits(plan: Trackside) -> int:
    """The most that timers add to a packet 12 on this line."""
    has_overlaps = any(signal.overlap_timer for signal in plan.signals.values())
    return _OVERLAP_BITS * has_overlaps + section_timer_bits(plan)


def limit_of_authority_ms(plan: Trackside, route: Route) -> float:
    """The speed at which an authority from in rear ends at a route's signal. 0: it does not."""
    signal = plan.signals[route.entry or ""]
    has_limit = signal.limit_ms and signal.area.rbc is None
    return min(signal.limit_ms, _signalled_ms(plan, route)) if has_limit else 0.0


def _signalled_ms(plan: Trackside, route: Route) -> float:
    """V_MAIN for a route: its signal's own speed, or else that of its points."""
    signal = plan.signals[route.entry or ""]
    if signal.group is None:
        return _NO_SIGNAL_SPEED_MS
    for towards, speed_ms in signal.speeds_ms:
        if towards in (None, route.exit):
            return speed_ms
    passages = plan.network.passages(route.path) if plan.engineering.signalled_speeds else ()
    lowest_ms = min([_NO_SIGNAL_SPEED_MS, *(passage.speed_ms for _, passage in passages)])
    return max(lowest_ms, _LEAST_SIGNAL_SPEED_MS)


def _tidy(length_m: float) -> float:
    """Down to the millimetre, but for the dust of adding up floats."""
    return math.floor(length_m * 1000 + 0.01) / 1000
