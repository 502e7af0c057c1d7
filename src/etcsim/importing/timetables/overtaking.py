"""Finds where a timetable has one train pass another, which it seldom says outright.

A train's time at a station for which it has none is shared out by distance. Where two trains leave
a station in one order and reach the next in the other, the slower is taken to wait at its stop
before or after that: whichever needs the smaller change to the times, where a change to the faster
train's counts twice.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import Final, NamedTuple

from etcsim.importing.timetables.links import Links
from etcsim.importing.timetables.services import Service

_UNTIMED_MS: Final = 20.0
"""The speed of a train beyond its last booked time."""


class Overtaking(NamedTuple):
    """The trains go by their index, and so does the call at which the slow one waits."""

    slow: int
    call: int
    fast: int


Times = list[tuple[float, float]]
"""When a train reaches and leaves each station."""


def times_s(service: Service, links: Links) -> Times:
    """Of a service that is in full."""
    run_m = [0.0, *accumulate(links.lengths_m(service))]
    known = {n: (c.times_s[0], c.times_s[-1]) for n, c in enumerate(service.calls) if c.times_s}
    last = max(known)
    for a, b in pairwise(list(known)):
        pace = (known[b][0] - known[a][1]) / (run_m[b] - run_m[a])
        known |= {n: (known[a][1] + pace * (run_m[n] - run_m[a]),) * 2 for n in range(a + 1, b)}
    for n in range(last + 1, len(run_m)):
        known[n] = (known[last][1] + (run_m[n] - run_m[last]) / _UNTIMED_MS,) * 2
    return [known[n] for n in range(len(run_m))]


def overtakings(services: list[Service], times: list[Times]) -> list[Overtaking]:
    """Two trains that change places and change back only seem to, for want of exact times."""
    swaps: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
    for slow, fast, first, last in _swaps(services, times):
        swaps[slow, fast].append((first, last))
    found = []
    for (slow, fast), places in swaps.items():
        if len(places) <= len(swaps.get((fast, slow), ())):
            continue
        first, last = max(places)
        calls, passing = (
            services[slow].calls,
            dict(zip(services[fast].stations, times[fast], strict=True)),
        )
        stops = [n for n, call in enumerate(calls) if not call.passes and call.station in passing]
        waits = [
            *((passing[calls[n].station][1] - times[slow][n][1], n) for n in stops if n <= first),
            *(
                (2 * (times[slow][n][0] - passing[calls[n].station][0]), n)
                for n in stops
                if n >= last
            ),
        ]
        if waits:
            found.append(
                Overtaking(
                    slow, min(waits, key=lambda wait: (wait[0], abs(wait[1] - first)))[1], fast
                )
            )
    return found


def _swaps(services: list[Service], times: list[Times]) -> Iterator[tuple[int, int, int, int]]:
    """The slow and the fast train, and the slow one's calls before and after the place."""
    spans = defaultdict(list)
    for train, (service, own) in enumerate(zip(services, times, strict=True)):
        for n, (a, b) in enumerate(pairwise(service.stations)):
            spans["to", a, b].append((own[n][1], own[n + 1][0], train, n, n + 1))
            if n:
                spans["at", a, b].append((*own[n], train, n, n))
    for passages in map(sorted, spans.values()):
        for index, (begin_s, end_s, slow, first, last) in enumerate(passages):
            for later in range(index + 1, len(passages)):
                other_begin_s, other_end_s, fast, *_ = passages[later]
                if other_begin_s >= end_s:
                    break
                if begin_s < other_begin_s and other_end_s < end_s:
                    yield slow, fast, first, last
