"""The route table: from each signal to each signal that can come next."""

import heapq
from collections.abc import Iterator
from itertools import count

from etcsim.railway.engineering import rules
from etcsim.railway.engineering.lines import Way
from etcsim.railway.engineering.signalling import PlacedSignal, Signalling
from etcsim.railway.engineering.site import Site
from etcsim.railway.geometry import Lie, Path
from etcsim.scenario.model.plan import Route


def find_routes(site: Site, signalling: Signalling) -> tuple[Route, ...]:
    """The straightest route to each next signal, by each choice of stops. Straighter first."""
    return tuple(
        Route(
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
