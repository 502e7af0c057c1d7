"""The route table: from each signal to each signal that can come next."""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from typing import Any

from etcsim.railway.engineering import rules
from etcsim.railway.engineering.lines import Way
from etcsim.railway.engineering.signalling import PlacedSignal, Signalling
from etcsim.railway.engineering.site import Site
from etcsim.railway.geometry import Lie, Path
from etcsim.scenario.model.plan import Route


def find_routes(site: Site, signalling: Signalling) -> tuple[Route, ...]:
    """The straightest route to each next signal, by each choice of stops. Straighter first."""
    return tuple(
        Route.model_construct(
            entry=signal.id,
            exit=last.id if last else None,
            points={name: lie.value for name, lie in site.network.lies(path)},
        )
        for way in site.ways
        if way in site.routed
        for signal in signalling.signals[way]
        if way.node_ahead or signal.s_m < way.end_m
        for path, last in _explore(site, signalling, way, signal.s_m)
        if last is not signal  # On a circuit too short for two signals, no train can go round.
    )


def completed_routes(
    site: Site, signalling: Signalling, given: tuple[Route, ...]
) -> tuple[Route, ...]:
    """The file's routes, and the engineered ones from the signals at which none of those begins.

    A route ends at a signal that has been added on it. One whose exit has been left out gives way
    to the engineered routes that follow it.
    """
    standing = {s.id: (way, s) for way in site.ways for s in signalling.signals[way]}
    gone = {s.id for track in site.scenario.tracks for s in track.signals} - standing.keys()
    engineered: dict[str, list[Route]] = defaultdict(list)
    for route in find_routes(site, signalling):
        engineered[route.entry].append(route)
    table: dict[str, list[Route]] = defaultdict(list)
    for row in (row for row in given if row.entry not in gone):
        if row.entry in standing and (cut := _cut(site, signalling, row, *standing[row.entry])):
            instead = [cut]
        elif row.exit in gone:
            instead = [r for r in engineered[row.entry] if row.points.items() <= r.points.items()]
        else:
            table[row.entry].append(row)
            continue
        for route in instead:
            if all(route.points != other.points for other in table[row.entry]):
                table[row.entry].append(route)
    rows = [*table.values(), *(each for entry, each in engineered.items() if entry not in table)]
    return tuple(route for routes in rows for route in routes)


def _cut(
    site: Site, signalling: Signalling, row: Route, way: Way, entry: PlacedSignal
) -> Route | None:
    """The row as far as the next signal, if that is an added one."""
    from_m = entry.s_m + rules.SAME_PLACE_M
    points: dict[str, Any] = {}
    for _ in site.ways:
        if signal := signalling.next_signal(way, from_m):
            is_cut = signal.entry.added and signal.id != row.exit
            return (
                Route(id=row.id, entry=row.entry, exit=signal.id, points=points) if is_cut else None
            )
        lies = (None, row.points.get(way.node_ahead.id if way.node_ahead else ""))
        onward = [each for each in site.lines.after(way) if each[0].lie in lies]
        if not onward:
            break
        passage, way = onward[0]
        points |= {passage.node.id: row.points[passage.node.id]} if passage.lie else {}
        from_m = way.begin_m
    return None


def route_name(entry: str, last: PlacedSignal | None, path: Path) -> str:
    """ENTRY>EXIT, with a track's end for a missing signal."""
    end = f"{path.end.track}.{'end' if path.end.up else 'start'}"
    return f"{entry}>{last.id if last else end}"


def _explore(
    site: Site, signalling: Signalling, way: Way, from_m: float
) -> Iterator[tuple[Path, PlacedSignal | None]]:
    order = count()
    queue: list[tuple[int, float, int, Path, Way, tuple[Way, ...]]] = []
    queue.append((0, 0.0, next(order), way.between(from_m, from_m), way, ()))
    seen: set[tuple[Way, frozenset[Way]]] = set()
    while queue:
        turns, _, _, path, way, passed = heapq.heappop(queue)
        if passed:
            stops = frozenset(other for other in passed[1:] if site.halts[other])
            if (way, stops) in seen:
                continue
            seen.add((way, stops))
            from_m = way.begin_m
        signal = signalling.next_signal(way, from_m + rules.SAME_PLACE_M)
        part = way.between(from_m, signal.s_m if signal else way.end_m)
        path = path + part if passed else part
        if signal or way.node_ahead is None:
            yield path, signal
        # A route may not pass a junction twice, as round a balloon loop with no signal.
        elif all(other.node_ahead is not way.node_ahead for other in passed):
            for passage, onward in site.lines.after(way):
                if onward in site.routed:
                    turned = turns + (passage.lie is Lie.REVERSE)
                    entry = (turned, path.length_m, next(order), path, onward, (*passed, way))
                    heapq.heappush(queue, entry)
