"""Which routes lead a train to its stops."""

import math
from typing import Final, NamedTuple

from etcsim.railway.plan import Mission, TimetabledTrain
from etcsim.railway.trackside import Route, Trackside

_DETOUR_M: Final = 2000.0
"""A route that makes the run longer by more than this is not a parallel track."""


class Step(NamedTuple):
    """One route in a train's journey."""

    route: Route
    mission: int
    calls_made: int
    """How many of the mission's calls lie on this route and those before it."""
    last_call_m: float | None
    """Where along this route the last of its calls lies, if it has any."""


class Itineraries:
    """Finds the routes by which a train can go on."""

    def __init__(self, trackside: Trackside) -> None:
        self._trackside = trackside

    def start(self, train: TimetabledTrain, mission: int) -> Step:
        """The first step of a mission."""
        route = self._trackside.routes[train.missions[mission].route]
        return _step(train, route, mission, 0, train.missions[mission].body.length_m)

    def onward(self, train: TimetabledTrain, step: Step) -> list[Step]:
        """The next steps within the mission, the best first. None follow its last call."""
        if ends_mission(train, step) or step.route.exit is None:
            return []
        steps = [
            _step(train, route, step.mission, step.calls_made, 0.0)
            for route in self._trackside.routes_from[step.route.exit]
        ]
        if len(steps) < 2:
            return steps
        mission = train.missions[step.mission]
        runs_m = [self._run_m(each, mission) for each in steps]
        shortest_m = min(runs_m)
        # A route that brings the train no nearer would let it run in a circle.
        return [
            each
            for each, run_m in zip(steps, runs_m, strict=True)
            if run_m == shortest_m
            or run_m < shortest_m + min(_DETOUR_M, each.route.path.length_m - 1)
        ]

    def over(self, train: TimetabledTrain, step: Step, route: Route) -> Step | None:
        """The next step by a given route, however long the way, if it leads to the stops at all."""
        after = _step(train, route, step.mission, step.calls_made, 0.0)
        return after if self._run_m(after, train.missions[step.mission]) < math.inf else None

    def _run_m(self, step: Step, mission: Mission) -> float:
        """From the start of a step to the mission's end."""
        calls = mission.calls
        if step.calls_made == len(calls):
            return step.last_call_m or 0.0
        if step.route.exit is None or mission.is_wrong_line(step.route):
            return math.inf
        run_m, position = step.route.path.length_m, step.route.path.end
        for call in calls[step.calls_made :]:
            run_m += mission.network.distance_m(position, call.position)
            position = call.position
        return run_m


def ends_mission(train: TimetabledTrain, step: Step) -> bool:
    """Whether the mission's last stop is on this step."""
    return step.calls_made == len(train.missions[step.mission].calls)


def _step(
    train: TimetabledTrain, route: Route, mission: int, calls_made: int, from_m: float
) -> Step:
    calls = train.missions[mission].calls
    last_call_m = None
    while calls_made < len(calls):
        track, at_m, up = calls[calls_made].position
        offsets_m = (
            offset_m + abs(at_m - stretch.from_m)
            for offset_m, stretch in route.path
            if (stretch.track, stretch.up) == (track, up)
            and stretch.low_m <= at_m <= stretch.high_m
        )
        found_m = next((offset_m for offset_m in offsets_m if offset_m >= from_m), None)
        if found_m is None:
            break
        from_m = last_call_m = found_m
        calls_made += 1
    return Step(route, mission, calls_made, last_call_m)
