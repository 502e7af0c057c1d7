"""Whether a train is hindered in one second of its run, and by what."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import Final

from etcsim.bisection import count_below
from etcsim.federation.commands import Entry
from etcsim.railway.trackside import Trackside
from etcsim.recording.records import SampleRecord
from etcsim.scenario.model.actions import ImposeTsr
from etcsim.scenario.model.faults import LevelCrossingFailure
from etcsim.scenario.model.values import Extent
from etcsim.units import KMH
from etcsim_recorder.losses import orders
from etcsim_recorder.losses.holds import Holds, Wanted
from etcsim_recorder.losses.orders import Cause, Order
from etcsim_recorder.losses.ways import Detour, Way

_AT_THE_END_M: Final = 60.0
"""An authority that ends this near to a route's end is waiting for the next route."""
_STANDS_SHORT_M: Final = 100.0
_CAUTIOUS_MS2: Final = 0.35
_CAUTIOUS_S: Final = 15.0
"""Without a curve to show it, a driver is taken to brake no sooner than at that rate and with this
delay. Taking it too soon costs nothing, since a train that has not slowed has lost no time."""
_DEGRADED: Final = ("TR", "PT", "SF", "NP", "IS", "OS", "SR", "SB")


class Moment:
    """What matters here of a sample."""

    def __init__(self, t_ms: int, sample: SampleRecord, *, brakes_for_end: bool) -> None:
        self.t_ms = t_ms
        self.run_m, self.speed_ms, self.mode = sample.run_m, sample.speed_ms, sample.mode
        self.authority_m = math.inf if sample.authority_m is None else sample.authority_m
        """The distance to its end, or infinity."""
        self.brakes_for_end = brakes_for_end
        self.is_troubled = bool(sample.brake) or sample.radio == "lost"
        """ETCS commands a brake, or the radio is lost."""


class Symptoms:
    """For one run of a train from a stop to the next."""

    def __init__(
        self,
        trackside: Trackside,
        train: str,
        length_m: float,
        way: Way,
        wanted: list[Wanted],
        holds: Holds,
        commands: list[Order],
        stop_m: float,
        *,
        goes_on: bool,
        started_ms: int,
    ) -> None:
        """Before `started_ms`, Stand By and Staff Responsible are those of Start of Mission."""
        self._trackside = trackside
        self._train, self._length_m = train, length_m
        self._wanted = wanted
        self._ends_m = [each.end_m for each in wanted]
        self._set_ms = [each.set_ms for each in wanted]
        self._holds = holds
        self._orders = commands
        self._stop_m, self._goes_on = stop_m, goes_on
        self._started_ms = started_ms
        self._held_by = Cause("train", "")
        """The last one, which as a rule is also that of the next second."""
        self._detours: list[tuple[float, float, Cause]] = []
        self._restrictions = [
            (order, kmh * KMH, *span_m)
            for order in commands
            for kmh, extent in _limits(trackside, order.entry)
            for span_m in way.spans_m(extent)
        ]

    def explains(self, detours: Sequence[Detour]) -> bool:
        """Take note of those that the train was sent over for a cause, and say if there is any."""
        for from_m, to_m, bypassed in detours:
            index = count_below(self._ends_m, from_m, or_at=True)
            taken = self._wanted[index]
            if taken.end_m == math.inf:
                continue
            others = self._trackside.routes_from.get(taken.routes[0].entry or "", ())
            direct = [r for r in others if any(s.track == bypassed for s in r.path.stretches)]
            wanted = Wanted(direct, taken.set_ms, taken.end_m)
            holder = taken.named or self._holds.holder(self._train, wanted, taken.set_ms)
            cause = orders.holding(self._orders, taken.set_ms, direct)
            if cause := cause or (Cause("train", holder) if holder else None):
                self._detours.append((from_m, to_m + self._length_m, cause))
        return bool(self._detours)

    def cause(self, moment: Moment) -> Cause | None:
        t_ms, mode = moment.t_ms, moment.mode
        if cause := orders.slowing(self._orders, t_ms):
            return cause
        is_starting = t_ms < self._started_ms and mode in ("SB", "SR")
        is_degraded = moment.is_troubled or (mode in _DEGRADED and not is_starting)
        if is_degraded and (cause := orders.degrading(self._orders, t_ms)):
            return cause
        if mode != "SB" and (cause := self._at_end(moment)):
            return cause
        if is_degraded and mode in ("TR", "PT", "SF"):
            return Cause("other", "a trip")
        for from_m, to_m, cause in self._detours:
            if moment.run_m <= to_m and from_m - _slowing_m(moment.speed_ms, 0.0) <= moment.run_m:
                return cause
        return self._restriction(moment)

    def _at_end(self, moment: Moment) -> Cause | None:
        t_ms, run_m = moment.t_ms, moment.run_m
        if moment.mode in ("FS", "LS"):
            end_m = run_m + moment.authority_m
            is_near = moment.brakes_for_end or moment.authority_m < _STANDS_SHORT_M
        else:
            count = bisect_right(self._set_ms, t_ms)
            end_m = self._wanted[count - 1].end_m if count else run_m
            is_near = end_m - run_m < _STANDS_SHORT_M + _slowing_m(moment.speed_ms, 0.0)
        if not is_near:
            return None
        index = count_below(self._ends_m, end_m + _AT_THE_END_M, or_at=True)
        wanted = self._wanted[min(index, len(self._wanted) - 1)]
        if end_m > self._stop_m and not self._is_plain_way_on(wanted):
            return None
        if cause := orders.holding(self._orders, t_ms, wanted.routes):
            return cause
        if holder := self._holds.holder(self._train, wanted, t_ms):
            if holder != self._held_by.name:
                self._held_by = Cause("train", holder)
            return self._held_by
        return orders.silencing(self._orders, t_ms)

    def _is_plain_way_on(self, wanted: Wanted) -> bool:
        """Beyond a stop, a train that is alone is given no more than that."""
        sections = self._trackside.sections
        return all(
            route.moving_block
            or (self._goes_on and not any(sections[name].junction for name in route.sections))
            for route in wanted.routes
        )

    def _restriction(self, moment: Moment) -> Cause | None:
        for order, limit_ms, from_m, to_m in self._restrictions:
            from_m -= _slowing_m(moment.speed_ms, limit_ms)
            is_within = from_m <= moment.run_m <= to_m + self._length_m
            if is_within and order.from_ms <= moment.t_ms < order.to_ms:
                return order.cause
        return None


def _limits(trackside: Trackside, entry: Entry) -> list[tuple[float, Extent]]:
    """What a restriction or a failed level crossing imposes. Trains brake for one as for a stop."""
    if isinstance(entry, ImposeTsr):
        return [(entry.kmh, entry)]
    if not isinstance(entry, LevelCrossingFailure):
        return []
    return [
        (0.0, Extent(track=track.id, from_m=max(it.from_m, 0.0), to_m=it.to_m))
        for track in trackside.tracks
        for it in track.level_crossings
        if it.id == entry.crossing
    ]


def _slowing_m(speed_ms: float, to_ms: float) -> float:
    braking_m = (math.pow(speed_ms, 2) - math.pow(to_ms, 2)) / (2 * _CAUTIOUS_MS2)
    return speed_ms * _CAUTIOUS_S + max(braking_m, 0.0)
