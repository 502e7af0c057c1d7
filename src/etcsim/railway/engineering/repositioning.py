"""Signals whose authority does not say which route is set (SUBSET-026 3.8.5.3.5).

Such an authority is as long as the shortest route. A group at the beginning of each line that the
routes end on then gives the true distance to the signal there.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Final

from etcsim.railway.engineering import rules
from etcsim.railway.engineering.features import authority_balises
from etcsim.railway.engineering.signalling import Signalling
from etcsim.railway.engineering.site import Site
from etcsim.railway.engineering.trackbed import Trackbed, span_m
from etcsim.railway.features import Features
from etcsim.railway.plan import Plan
from etcsim.railway.signalling.ends import repositioning_m
from etcsim.railway.trackside import Purpose, Signal
from etcsim.scenario import Problem
from etcsim.scenario.model.plan import Route
from etcsim.scenario.problems import KeyPath

_BEYOND_JUNCTION_M: Final = 35.0
_ROOM_TO_READ_M: Final = 60.0
"""From a group to the end of the shortest route, for a train to come that far."""


def lay_repositioning(
    site: Site, signalling: Signalling, bed: Trackbed, routes: Sequence[Route]
) -> None:
    """Before any other group that gives an authority on its line."""
    placed = {s.id: (way, s) for way in site.ways for s in signalling.signals[way]}
    asking = {name for name, (_, signal) in placed.items() if signal.entry.repositioning}
    for name in dict.fromkeys(route.exit for route in routes if route.entry in asking):
        if name is None or name not in placed:
            continue
        way, signal = placed[name]
        before = bed.within(way, way.begin_m, signal.s_m)
        if signal is not signalling.signals[way][0] or not site.has_leu(way, signal.s_m):
            continue
        if any(slot.has(Purpose.REPOSITIONING, way) for slot in before):
            continue
        first_m = [slot.extent(way)[0] for slot in before if slot.gives_authority_to(way)]
        features = Features(site.scenario.tracks)
        balises = authority_balises(site, signalling, features, way, way.begin_m)
        window = (way.begin_m, min([signal.s_m, *first_m]) - span_m(balises) - rules.ANTENNA_M)
        wanted_m = way.begin_m + _BEYOND_JUNCTION_M
        if slot := bed.fit(f"{name}:repositioning", way, balises, wanted_m, window):
            slot.add(Purpose.REPOSITIONING, way)


def unworkable_repositioning(plan: Plan, keys: Mapping[str, KeyPath]) -> Iterator[Problem]:
    """The signals that ask for repositioning, and cannot have it."""
    for signal in plan.signals.values():
        if signal.repositioning and (why := _objection(plan, signal)):
            message = f'signal "{signal.id}" cannot have repositioning: {why}'
            yield Problem((*keys[signal.id], "repositioning"), message)


def _objection(plan: Plan, signal: Signal) -> str | None:
    routes = plan.routes_from[signal.id]
    for route in routes:
        if signal.group is None:
            return "it is not in Level 1"
        group_m = repositioning_m(plan, route)
        if group_m is None:
            return (
                f'route "{route.id}" must lead over a junction to a Level 1 signal, with room for '
                'a group with the duty "repositioning" between them'
            )
        shortest = min(routes, key=lambda each: each.path.length_m)
        if group_m > shortest.path.length_m - _ROOM_TO_READ_M:
            return (
                f'on route "{route.id}" a train is told only after {group_m:.0f} m, but route '
                f'"{shortest.id}" ends after {shortest.path.length_m:.0f} m'
            )
    return None
