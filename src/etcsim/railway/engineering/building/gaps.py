"""Whether the route table takes every train to its stops, whichever of its routes are set."""

import math
from collections.abc import Iterator, Mapping

from etcsim.railway.plan import DETOUR_M, Mission, Plan
from etcsim.railway.trackside import Route
from etcsim.scenario.problems import KeyPath, Problem


def gaps(plan: Plan, keys: Mapping[str, KeyPath]) -> Iterator[Problem]:
    """One problem for each route after which some train would be stranded."""
    missions = {
        (mission.route, tuple(call.choices for call in mission.calls)): (train.id, mission)
        for train in reversed([*plan.trains.values()])
        for mission in train.every_mission()
    }
    reported = set()
    for train, mission in missions.values():
        if (stranded := _stranded(plan, mission)) and stranded[0].id not in reported:
            route, made = stranded
            reported.add(route.id)
            yield Problem(
                keys.get(route.id, ("routes",)),
                f'the route table has a gap after route "{route.id}": no route leads on from '
                f'signal "{route.exit}" to stop "{mission.calls[made].stop}" of train "{train}"; '
                f"add one{', or delete this route' if route.entry else ''}",
            )


def _stranded(plan: Plan, mission: Mission) -> tuple[Route, int] | None:
    """A route from which the train cannot go on, with the number of calls made by then."""
    route = plan.routes[mission.route]
    pending = [(route, _calls_made(mission, route, 0, mission.body.length_m))]
    seen = set()
    arrives = False
    for route, made in pending:
        if made == len(mission.calls):
            arrives = True
            continue
        options = [
            (each, after, 0.0 if after == len(mission.calls) else mission.run_m(each, after))
            for each in plan.routes_from.get(route.exit or "", ())
            for after in [_calls_made(mission, each, made, 0.0)]
        ]
        best_m = min((run_m for *_, run_m in options), default=math.inf)
        if best_m == math.inf:
            return route, made
        for each, after, run_m in options:
            if run_m <= best_m + DETOUR_M and (each.id, after) not in seen:
                seen.add((each.id, after))
                pending.append((each, after))
    return None if arrives else pending[-1]


def _calls_made(mission: Mission, route: Route, made: int, from_m: float) -> int:
    """How many of the mission's calls are made by the end of a route."""
    return made + len(mission.calls_on(route.path, made, from_m))
