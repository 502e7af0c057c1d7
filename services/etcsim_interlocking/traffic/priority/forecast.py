"""When a train would be where, if no other train hindered it.

Train detection says only when a train enters a section. Between two such sightings it is taken to
run as fast as it can, but not beyond the section that it was last seen in.
"""

import math
from itertools import pairwise
from typing import Final, NamedTuple

from etcsim.railway.geometry import Path
from etcsim.railway.moves.itinerary import Itineraries
from etcsim.railway.plan import Call
from etcsim.railway.signalling.footprint import Footprints
from etcsim.scenario.model.timetable import PREPARATION_S
from etcsim.wire.v1.trackside_pb2 import TrainProgress
from etcsim_interlocking.traffic.journey import Journey, Stage, ToldProgress
from etcsim_interlocking.traffic.lookahead import Lookahead
from etcsim_interlocking.traffic.priority.running import Run, Runs
from etcsim_interlocking.traffic.priority.way import Use, Way

HORIZON_S: Final = 1200.0
"""A way reaches at least as far as its train could run in this time."""
_WAY_IN_HAND: Final = 1.5
"""It is laid this much further, so that it is seldom laid anew."""
_START_S: Final = PREPARATION_S / 2
"""About the least that it takes to enter and do Start of Mission."""
_LEAVING_S: Final = 5.0


class Surroundings(NamedTuple):
    """What all forecasts are made from."""

    footprints: Footprints
    itineraries: Itineraries
    lookahead: Lookahead
    runs: Runs


class _Hop:
    """The run up to a call."""

    def __init__(self, to_m: float, start_s: float, spare_s: float | None) -> None:
        self.to_m = to_m
        self.start_s = start_s
        """What makes a time of the `Run` a time of day."""
        self.spare_s = spare_s
        """How early the train will be for its next booked time, if it has one."""


class Forecast:
    """One train's. Times are seconds of the run, and hold for the last `update`."""

    def __init__(self, journey: Journey, surroundings: Surroundings, now_ms: int) -> None:
        self.journey = journey
        self._surroundings = surroundings
        self._top_ms = surroundings.lookahead.top_speed_ms(journey.train.stock)
        self._seen_m, self._seen_s = 0.0, now_ms / 1000
        self._progress = ToldProgress(TrainProgress())
        self._run: Run | None = None
        self._start = (0.0, 0.0)
        """The place and the speed from which the run is worked out."""
        self._calls: list[tuple[float, Call]] = []
        self._leaves_m = math.inf
        """A last stop that it passes: it is gone once its rear has."""
        self._hops: list[_Hop] = []
        """Empty until a time is asked for."""
        self._now_s = self._length_m = 0.0
        self.way = self._begin(self._mission())

    @property
    def is_on_way(self) -> bool:
        """Whether the journey's routes and distances are those of this way."""
        return self.way.mission == self.journey.mission and bool(self.journey.legs)

    @property
    def locked(self) -> int:
        """How many of the way's routes the train has been given."""
        return self.way.number_of(self.journey.legs[-1]) + 1 if self.is_on_way else 0

    @property
    def rear_m(self) -> float:
        """All of the train is beyond this place of the way."""
        return self.journey.rear_m if self.is_on_way else 0.0

    def use_of(self, section: str) -> Use | None:
        """The train's next, or present."""
        return self.way.use_of(section, self.rear_m)

    def follow(self, now_ms: int) -> None:
        """Take in what has happened to the train."""
        journey, now_s = self.journey, now_ms / 1000
        if self._mission() != self.way.mission or journey.train is not self.way.train:
            self.way = self._begin(self._mission())
        progress, before = journey.progress, self._progress
        self._progress = progress
        has_changed = progress.state != before.state or progress.stop != before.stop
        if not self.is_on_way or journey.foremost is None:
            self._seen_s = now_s
            return
        if progress.is_held and not before.is_held:
            run = self._made()
            reckoned_m = run.place_m(run.time_s(self._seen_m) + now_s - self._seen_s)
            self._seen_m = max(min(reckoned_m, self._furthest_m()), self._seen_m)
            self._lay(0.0)
        elif has_changed and progress.is_dwelling:
            stops_m = [at_m for at_m, call in self._calls if call.index == progress.stop]
            self._seen_m = stops_m[0] if stops_m else self._seen_m
        if journey.foremost.from_m > self._seen_m:
            self._seen_m, self._seen_s = journey.foremost.from_m, now_s
        elif has_changed and not before.is_running:
            self._seen_s = now_s
        if not self.way.goes_on_from(journey.legs[-1], self._top_ms * HORIZON_S):
            self._lay(self._made().speed_ms(self._seen_m))

    def update(self, now_ms: int) -> None:
        """Have the times worked out from now, if any is asked for before the train moves on."""
        self._now_s, self._length_m = now_ms / 1000, self.journey.train.stock.length_m
        self._hops.clear()

    def front_s(self, at_m: float) -> float:
        """When its front comes to a place."""
        return self._hop(at_m).start_s + self._made().time_s(at_m)

    def cleared_s(self, at_m: float) -> float:
        """When its rear has passed a place, or its mission has ended short of that."""
        return self.front_s(min(at_m, self._leaves_m) + self._length_m)

    def needed_s(self, at_m: float) -> float:
        """When it would have to brake, or wait, if it might not pass a place."""
        return self.front_s(self._made().first_needing_m(at_m))

    def spare_s(self, at_m: float) -> float | None:
        """What it can lose at a place and still be on time. Negative if it is late."""
        return self._hop(at_m).spare_s

    def _hop(self, at_m: float) -> _Hop:
        if not self._hops:
            self._work_out_hops()
        return next((hop for hop in self._hops if hop.to_m >= at_m), self._hops[-1])

    def _work_out_hops(self) -> None:
        run, journey, now_s, hops = self._made(), self.journey, self._now_s, self._hops
        start_s = self._sets_off_s(now_s) - run.time_s(self._seen_m)
        if self.is_on_way and journey.foremost:
            start_s = max(start_s, now_s - run.time_s(self._furthest_m()))
        for at_m, call in self._calls_ahead():
            arrival_s = start_s + run.time_s(at_m)
            dwell_s = self._dwell_s(call)
            booked_s = call.arrive_ms / 1000 or (call.depart_ms and call.depart_ms / 1000 - dwell_s)
            hops.append(_Hop(at_m, start_s, booked_s - arrival_s if booked_s else None))
            start_s += max(dwell_s, call.depart_ms / 1000 - arrival_s)
        hops.append(_Hop(math.inf, start_s, None))
        for n in range(len(hops) - 2, -1, -1):
            if hops[n].spare_s is None:
                hops[n].spare_s = hops[n + 1].spare_s

    def _mission(self) -> int:
        """Once a train stands where it is to change ends, the next is what matters."""
        journey, missions = self.journey, self.journey.train.missions
        has_ended = journey.progress.is_dwelling and (
            journey.progress.stop == missions[journey.mission].calls[-1].index
        )
        return min(journey.mission + has_ended, len(missions) - 1)

    def _begin(self, mission: int) -> Way:
        self._seen_m = self.journey.train.missions[mission].body.length_m
        return self._laid(mission, 0.0 if mission else self.journey.train.entry_speed_ms)

    def _lay(self, speed_ms: float) -> None:
        self.way = self._laid(self.way.mission, speed_ms)

    def _laid(self, mission: int, speed_ms: float) -> Way:
        journey, around = self.journey, self._surroundings
        legs = journey.legs if mission == journey.mission else []
        reach_m = _WAY_IN_HAND * self._top_ms * HORIZON_S
        way = Way(journey.train, mission, legs, reach_m, around.itineraries, around.footprints)
        self._run, self._start, self._calls = None, (self._seen_m, speed_ms), []
        planned = journey.train.missions[mission]
        made = way.routes[0].step.calls_made if way.routes[0].start_m else 0
        for route in way.routes[bool(way.routes[0].start_m) :]:
            step, start_m = route.step, route.start_m
            met = planned.calls_on(step.route.path, made, 0.0 if start_m else planned.body.length_m)
            self._calls += [(start_m + m, planned.calls[n]) for n, (m, _) in enumerate(met, made)]
            made = step.calls_made
        stops_m = (at_m for (at_m, _), (_, after) in pairwise(self._calls) if after.is_run_out)
        self._leaves_m = next(stops_m, math.inf)
        return way

    def _made(self) -> Run:
        """The run is worked out only once another train is compared with this one."""
        if self._run is None:
            stock, around = self.journey.train.stock, self._surroundings
            stops_m = [at_m for at_m, call in self._calls if not call.passes]
            routes = self.way.routes
            path = Path([each for route in routes for each in route.step.route.path.stretches])
            self._run = around.runs.of(stock, path, routes[0].start_m, self._start, stops_m)
        return self._run

    def _calls_ahead(self) -> list[tuple[float, Call]]:
        progress = self.journey.progress
        first = progress.stop + progress.is_dwelling
        return [(at_m, call) for at_m, call in self._calls if call.index >= first]

    def _furthest_m(self) -> float:
        """The front has not come beyond this."""
        foremost = self.journey.foremost
        stop_m = next((at_m for at_m, call in self._calls_ahead() if not call.passes), math.inf)
        return min(foremost.to_m if foremost else self._seen_m, stop_m)

    def _sets_off_s(self, now_s: float) -> float:
        """When it was last seen running, or the soonest that it can go on."""
        journey, progress = self.journey, self.journey.progress
        booked_s = journey.train.missions[self.way.mission].origin.depart_ms / 1000
        if progress.is_dwelling:
            return max(now_s, progress.until_ms / 1000)
        if journey.stage is not Stage.UNDER_WAY:
            return max(max(now_s, journey.train.depart_ms / 1000) + _START_S, booked_s)
        return max(now_s if journey.is_held else self._seen_s, booked_s)

    def _dwell_s(self, call: Call) -> float:
        if call.index == self.journey.train.missions[-1].calls[-1].index:
            return _LEAVING_S
        return 0.0 if call.passes else (call.dwell_ms - call.extension_ms) / 1000
