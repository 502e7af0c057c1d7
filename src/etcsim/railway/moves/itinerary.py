"""Which routes lead a train to its stops."""

import math
from collections.abc import Hashable
from typing import NamedTuple

from etcsim.railway.plan import DETOUR_M, Mission, TimetabledTrain
from etcsim.railway.trackside import Route, Trackside


class Step(NamedTuple):
    """One route in a train's journey."""

    route: Route
    mission: int
    calls_made: int
    """How many of the mission's calls lie on this route and those before it."""
    last_call_m: float | None
    """Where along this route the last call lies at which the train stands, if any does."""
    stop: str = ""
    """The stop of that call."""


_Onward = dict[tuple[str, int], list[Step]]
"""The steps from a signal, with so many calls made."""


class Itineraries:
    """Finds the routes by which a train can go on."""

    def __init__(self, trackside: Trackside) -> None:
        self._trackside = trackside
        self._by_pattern: dict[Hashable, _Onward] = {}
        """Trains with the same stops have the same ways to them."""
        self._by_mission: dict[int, tuple[Mission, _Onward]] = {}
        """By its identity, which is its own for as long as it is held here."""

    def start(self, train: TimetabledTrain, mission: int, stop: str = "") -> Step:
        """The first step of a mission. `stop` picks among the platforms that it may begin at."""
        train = train.starting_at(mission, stop)
        route = self._trackside.routes[train.missions[mission].route]
        return _step(train, route, mission, 0, train.missions[mission].body.length_m)

    def onward(self, train: TimetabledTrain, step: Step) -> list[Step]:
        """The next steps within the mission, the best first. None follow its last call.

        The list is shared, and must not be changed.
        """
        signal = step.route.exit
        if ends_mission(train, step) or signal is None:
            return []
        known, key = self._known(train, step.mission), (signal, step.calls_made)
        steps = known.get(key)
        if steps is None:
            steps = known[key] = self._find_onward(train, step, signal)
        return steps

    def _known(self, train: TimetabledTrain, index: int) -> _Onward:
        mission = train.missions[index]
        if id(mission) not in self._by_mission:
            calls = tuple((call.choices, call.platforms, call.passes) for call in mission.calls)
            known = self._by_pattern.setdefault((index, mission.network, calls), {})
            self._by_mission[id(mission)] = (mission, known)
        return self._by_mission[id(mission)][1]

    def _find_onward(self, train: TimetabledTrain, step: Step, signal: str) -> list[Step]:
        steps = [
            _step(train, route, step.mission, step.calls_made, 0.0)
            for route in self._trackside.routes_from[signal]
        ]
        if len(steps) < 2:
            return steps
        mission = train.missions[step.mission]
        runs_m = [self._run_m(each, mission) for each in steps]
        shortest_m = min(runs_m)
        # A route that brings the train no nearer would let it run in a circle.
        steps = [
            each
            for each, run_m in zip(steps, runs_m, strict=True)
            if run_m == shortest_m
            or run_m < shortest_m + min(DETOUR_M, each.route.path.length_m - 1)
        ]
        call = mission.calls[step.calls_made]
        if call.platforms:
            steps.sort(key=lambda each: _preference(each, mission, step.calls_made))
        return steps

    def over(self, train: TimetabledTrain, step: Step, route: Route) -> Step | None:
        """The next step by a given route, however long the way, if it leads to the stops at all."""
        after = _step(train, route, step.mission, step.calls_made, 0.0)
        return after if self._run_m(after, train.missions[step.mission]) < math.inf else None

    def _run_m(self, step: Step, mission: Mission) -> float:
        """From the start of a step to the mission's end."""
        if step.calls_made == len(mission.calls):
            return step.last_call_m or 0.0
        return mission.run_m(step.route, step.calls_made)


def ends_mission(train: TimetabledTrain, step: Step) -> bool:
    """Whether the mission's last stop is on this step."""
    return step.calls_made == len(train.missions[step.mission].calls)


def _step(
    train: TimetabledTrain, route: Route, mission: int, calls_made: int, from_m: float
) -> Step:
    made = train.missions[mission].calls_on(route.path, calls_made, from_m)
    calls = train.missions[mission].calls
    stands = [each for n, each in enumerate(made, calls_made) if not calls[n].passes]
    if not stands:
        return Step(route, mission, calls_made + len(made), None)
    last_call_m, platform = stands[-1]
    return Step(route, mission, calls_made + len(made), last_call_m, platform.stop)


def _preference(step: Step, mission: Mission, made: int) -> int:
    """The rank of the best platform for the next call that a step leads to."""
    platforms, path = mission.calls[made].platforms, step.route.path
    if step.calls_made > made:
        return platforms.index(mission.calls_on(path, made)[0][1])
    runs_m = [mission.network.distance_m(path.end, each.position) for each in platforms]
    return next((n for n, m in enumerate(runs_m) if m < min(runs_m) + DETOUR_M), len(platforms))
