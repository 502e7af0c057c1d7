"""Works out a network from the trains alone: which stations are neighbours, and how far apart.

Two stations at which a train calls one after the other are linked, unless other trains show that it
runs through further stations on the way. So an express shares the local's track, and lines that
have a stretch in common meet in a junction.
"""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Final, NamedTuple

from etcsim.importing.draft import Station
from etcsim.importing.geography import Course, offset_m
from etcsim.importing.timetables.services import Call, Service

_CRUISING_MS: Final = 22.0
_LOST_AT_STOP_S: Final = 70.0
"""Where only times are known: 80 km/h, and the braking, standing and starting for each stop."""
_UNTIMED_M: Final = 2000.0
_LEAST_TIMED_M: Final = 600.0
_DETOURS: Final = {"measured": 1.1, "straight": 1.3, "timed": 1.3}
"""How much longer than a hop a way through other stations may be, to be taken for the same."""
_SEEN_DETOUR: Final = 3.0
"""The same, for a hop that is not measured, if some train does call between its ends."""
_SLACK_M: Final = 300.0

Pair = tuple[str, str]


class Link(NamedTuple):
    length_m: float
    basis: str
    course: Course | None

    def reversed(self) -> "Link":
        return self._replace(course=self.course and self.course.reversed())


class Links:
    def __init__(self, services: list[Service], stations: Mapping[str, Station]) -> None:
        self._stations = stations
        self.neighbours: dict[str, dict[str, Link]] = defaultdict(dict)
        self._ways: dict[Pair, list[str]] = {}
        hops = self._hops(services)
        skipped = _stations_skipped(services, hops)
        for (a, b), hop in sorted(hops.items(), key=lambda h: (skipped[h[0]], h[1].length_m)):
            is_seen = skipped[a, b] and hop.basis != "measured"
            detour = _SEEN_DETOUR if is_seen else _DETOURS[hop.basis]
            if (way := self.way(a, b, hop.length_m * detour + _SLACK_M)) is None:
                way = [a, b]
                self.neighbours[a][b], self.neighbours[b][a] = hop, hop.reversed()
            self._ways[a, b], self._ways[b, a] = way, way[::-1]

    def way(self, first: str, last: str, most_m: float = math.inf) -> list[str] | None:
        """The stations on the shortest way, both ends included."""
        queue, reached = [(0.0, [first])], set()
        while queue:
            run_m, way = heapq.heappop(queue)
            if way[-1] == last:
                return way
            if way[-1] not in reached:
                reached.add(way[-1])
                for other, link in self.neighbours[way[-1]].items():
                    if run_m + link.length_m <= most_m and other not in reached:
                        heapq.heappush(queue, (run_m + link.length_m, [*way, other]))
        return None

    def in_full(self, service: Service) -> Service:
        """With a call that passes, and has no time, at each station that it runs through."""
        calls = [service.calls[0]]
        for before, call in pairwise(service.calls):
            between = self._ways[before.station, call.station][1:-1]
            calls += [*(Call(station, passes=True) for station in between), call]
        return replace(service, calls=tuple(calls))

    def lengths_m(self, service: Service) -> list[float]:
        """Between the calls of a service that is in full."""
        return [self.neighbours[a][b].length_m for a, b in pairwise(service.stations)]

    def _hops(self, services: list[Service]) -> dict[Pair, Link]:
        measured: dict[Pair, list[tuple[float, Service, Call, Call]]] = defaultdict(list)
        timed: dict[Pair, list[float]] = defaultdict(list)
        for service in services:
            for calls, estimate_m in zip(pairwise(service.calls), _timed_m(service), strict=True):
                a, b = sorted(calls, key=lambda call: call.station)
                timed[a.station, b.station] += [estimate_m] if estimate_m else []
                if a.at_m is not None and b.at_m is not None and a.at_m != b.at_m:
                    measured[a.station, b.station].append((abs(b.at_m - a.at_m), service, a, b))
        return {pair: self._hop(pair, measured[pair], timed[pair]) for pair in timed}

    def _hop(
        self, pair: Pair, measured: list[tuple[float, Service, Call, Call]], timed_m: list[float]
    ) -> Link:
        first, last = (self._stations[name].coordinates for name in pair)
        straight = Course([first, last]) if first and last else None
        straight_m = abs(offset_m(first, last)) if first and last else 0.0
        # A shape that passes a station twice, as a ring does, can put it at the wrong pass.
        measured = [
            each
            for each in measured
            if not each[1].course or 0.8 * straight_m <= each[0] <= 4 * straight_m
        ]
        if measured:
            length_m, service, a, b = sorted(measured, key=lambda m: m[0])[len(measured) // 2]
            course = service.course and service.course.between(a.at_m or 0, b.at_m or 0)
            return Link(length_m, "measured", course or straight)
        if straight_m:
            return Link(straight_m, "straight", straight)
        # The quickest trains show the distance best, but the very quickest may be a misprint.
        return Link(sorted(timed_m or [_UNTIMED_M])[len(timed_m) // 10], "timed", None)


def _timed_m(service: Service) -> Iterator[float | None]:
    """For each hop, an even share of what the train could run from one booked time to the next."""
    calls = service.calls
    timed = [index for index, call in enumerate(calls) if call.times_s]
    for first, last in pairwise(timed):
        stops = sum(not call.passes for call in calls[first + 1 : last + 1])
        running_s = calls[last].times_s[0] - calls[first].times_s[-1] - _LOST_AT_STOP_S * stops
        share_m = max(running_s * _CRUISING_MS / (last - first), _LEAST_TIMED_M)
        yield from [share_m] * (last - first)
    yield from [None] * (len(calls) - 1 - timed[-1])


def _stations_skipped(services: list[Service], hops: dict[Pair, Link]) -> Counter[Pair]:
    """For each hop, the most stations at which another train calls between its two ends."""
    skipped: Counter[Pair] = Counter()
    ends: dict[str, list[str]] = defaultdict(list)
    for a, b in hops:
        ends[a].append(b)
    for stations in {service.stations for service in services}:
        places = {station: index for index, station in enumerate(stations)}
        own = set(map(frozenset, pairwise(stations)))
        for a in places:
            for b in ends[a]:
                if b in places and frozenset((a, b)) not in own:
                    skipped[a, b] = max(skipped[a, b], abs(places[a] - places[b]) - 1)
    return skipped
