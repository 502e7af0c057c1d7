"""The speeds that a driver knows to keep where a train comes from Level 0 or NTC under ETCS."""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import Final, NamedTuple

from etcsim.language.states import Level
from etcsim.railway.description import Describer
from etcsim.railway.description.profiles import Profiles
from etcsim.railway.engineering.boundaries import links_s
from etcsim.railway.geometry import Path, Position
from etcsim.railway.plan import Plan
from etcsim.railway.signalling.reach import Reach, first_authority
from etcsim.railway.trackside import BaliseGroup, Border, Purpose

WITHOUT_ETCS: Final = (Level.ZERO, Level.NTC)

_BORDER_M: Final = 30.0
"""The level has changed within this distance of a border."""
_GROUP_IS_READ_M: Final = 10.0
"""From a group's first balise to the front of a train that has read the last."""
_HANGING_UP_S: Final = 5.0
_CROSSINGS: Final = 6
_ANSWER_BITS: Final = 4000
"""A report, the parameters and the authority, each perhaps behind another message."""
_WALKING_MS: Final = 0.5


class SpeedLimit(NamedTuple):
    """It holds while the front end is between two offsets: the train's length is counted in."""

    from_m: float
    to_m: float
    speed_ms: float


class BorderSpeeds:
    """ETCS takes over with no curve before it, and trips a train that comes with no authority."""

    def __init__(self, plan: Plan, route_from: Callable[[str], str]) -> None:
        """`route_from` gives the route that a signal shows proceed for, if any."""
        self._route_from = route_from
        self._plan = plan
        self._profiles = Profiles(plan)
        self._calling_s = _HANGING_UP_S + links_s(plan.scenario.latency, plan.scenario.radio)
        latency, radio = plan.scenario.latency, plan.scenario.radio
        crossing_s = (latency.radio_ms + radio.jitter_ms) / 1000
        self._answer_s = _CROSSINGS * crossing_s + _ANSWER_BITS / radio.bit_rate_bps
        self._rooms_m: dict[Position, tuple[float, float]] = {}

    def on(self, path: Path, start_m: float, length_m: float) -> list[SpeedLimit]:
        """For a train of that length, along a path that begins at the offset `start_m`."""
        found: list[SpeedLimit] = []
        is_entering = False
        for offset_m, border, up in self._plan.border_marks.on_path(path):
            before, after, at_m = border.before.level, border.after.level, start_m + offset_m
            if border.position.up != up or after is before:
                continue
            if before in WITHOUT_ETCS:
                is_entering |= offset_m + _BORDER_M > length_m
                under = path.between(max(offset_m - length_m, 0.0), offset_m + 1)
                lowest_ms = min([limit.speed_ms for _, limit in self._profiles.limits(under)])
                found.append(SpeedLimit(at_m, at_m + _BORDER_M, lowest_ms))
                if after not in WITHOUT_ETCS:
                    found += self._described(path.between(offset_m, path.length_m), at_m)
                if border.after.rbc is not None:
                    found += self._while_calling(border, at_m)
            if is_entering and after is Level.ONE:  # An RBC on the way keeps within the same.
                found += self._signalled(path.between(offset_m, path.length_m), at_m)
        return found

    def _described(self, path: Path, start_m: float) -> list[SpeedLimit]:
        """Each decrease that the train will be told of. Some are not the line's own."""
        return [
            SpeedLimit(start_m + offset_m, start_m + offset_m + _BORDER_M, limit.speed_ms)
            for (_, before), (offset_m, limit) in pairwise(self._profiles.limits(path))
            if limit.speed_ms < before.speed_ms
        ]

    def _signalled(self, path: Path, start_m: float) -> list[SpeedLimit]:
        """What the first authority in Level 1 will ask for at signals that show proceed."""
        plan, first = self._plan, first_authority(self._plan, path)
        if first is None:
            return []
        offset_m, way, signal = first
        routes: list[str] = []
        route = self._route_from(signal or "")
        while route and route not in routes:
            routes.append(route)
            route = self._route_from(plan.routes[route].exit or "")
        reach = Reach.over(plan, way, signal, routes, own=False)
        speeds = [
            (span[0], each.speed_ms)
            for each in reach.speeds_ahead()
            if (span := Describer.span_of(each, reach.path))
        ]
        end_m, _, end = reach.least()
        if len(reach.routes) < len(routes) or (reach.end is not None and end is None):
            speeds.append((end_m, max(reach.limit_ms, _WALKING_MS)))
        group_m = start_m + offset_m
        return [SpeedLimit(group_m + at_m, group_m + at_m + 1, ms) for at_m, ms in speeds]

    def _while_calling(self, border: Border, at_m: float) -> list[SpeedLimit]:
        """A call to the RBC needs time, and so does an authority in place of one that is lost."""
        if border.position not in self._rooms_m:
            self._rooms_m[border.position] = self._find_rooms_m(border)
        call_m, order_m = self._rooms_m[border.position]
        return [
            SpeedLimit(at_m - room_m, at_m, max(room_m / time_s, _WALKING_MS))
            for room_m, time_s in (
                (call_m - _GROUP_IS_READ_M, self._calling_s),
                (order_m - _GROUP_IS_READ_M, self._answer_s),
            )
            if room_m < math.inf
        ]

    def _find_rooms_m(self, border: Border) -> tuple[float, float]:
        """How far in rear of a border a train may last call its RBC, and last lose its authority.

        A unit has one session at a time (SUBSET-026 3.5.3.5.2). So an early order is void if the
        train then runs under another RBC, or is told to call one beyond the other leg of points.
        And the group of any earlier border empties its transition buffer (4.8.5.4 a).
        """
        plan, rbc, latest_m, order_m = self._plan, border.after.rbc, math.inf, math.inf
        early_m = self._calling_s * plan.network.speeds_ms.behind(border.position)
        rearwards = [(border.position.reversed(), 0.0, math.inf)]
        seen: set[Position] = set()
        while rearwards:
            start, run_m, call_m = rearwards.pop()
            stretch, up = plan.network.rest_of_track(start), not start.up
            met = [(at_m, area.rbc, True) for at_m, area in plan.area_profile.on_stretch(stretch)]
            for at_m, group in plan.group_marks.on_stretch(stretch):
                met.append((at_m, _rbc_called(group, up), False))
                if _orders_leaving_etcs(group, up):
                    order_m = min(order_m, run_m + at_m)
            for at_m, name, is_area in sorted([it for it in met if it[1]]):
                if name != rbc:
                    latest_m = min(latest_m, call_m)
                call_m = run_m + at_m
                if name != rbc or is_area or call_m > early_m + _GROUP_IS_READ_M:
                    break
            else:
                onward = [each.onto for each in plan.network.exits(start.track, start.up)]
                run_m += stretch.length_m
                rearwards += [(each, run_m, call_m) for each in onward if each not in seen]
                seen.update(onward)
        return latest_m, order_m


def _orders_leaving_etcs(group: BaliseGroup, up: bool) -> bool:
    borders = [it.border for it in group.duties if it.purpose is Purpose.BORDER and it.up == up]
    return any(border is not None and border.after.level in WITHOUT_ETCS for border in borders)


def _rbc_called(group: BaliseGroup, up: bool) -> str | None:
    """That of the nearest border for which a group orders a session."""
    calls = [
        (duty.border_m, duty.border.after.rbc)
        for duty in group.duties
        if duty.up == up and duty.purpose is not Purpose.RESTRICTIONS
        if duty.border is not None and duty.border.before.rbc is None and duty.border.after.rbc
    ]
    return min(calls)[1] if calls else None
