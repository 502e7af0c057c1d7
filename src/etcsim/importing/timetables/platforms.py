"""Gives each station of a made-up network its platforms: a set for each line and direction."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise
from typing import Final

from etcsim.importing.draft import Draft
from etcsim.importing.timetables.overtaking import Overtaking, Times
from etcsim.importing.timetables.services import Call, Service

_MOST_TRACKS: Final = 4


@dataclass(eq=False)
class Platforms:
    """The tracks of a station that trains use from one side to the other."""

    station: str
    is_up: bool | None = None
    tracks: int = 1
    before: list[str] = field(default_factory=list)
    after: list[str] = field(default_factory=list)
    """The stations that its trains come from, and those that they go to."""


class Sides:
    """A train leaves a station on the other side than it came.

    That puts the neighbours of a station on two sides. Lines between which no train runs through
    only touch there, and have platforms of their own.
    """

    def __init__(self, services: list[Service]) -> None:
        self._sides: dict[str, dict[str, tuple[str, bool]]] = defaultdict(dict)
        """By station and neighbour: the line, named by one of its neighbours, and the side."""
        self._platforms: dict[tuple[str, str, bool], Platforms] = {}
        for service in services:
            for a, b in pairwise(service.stations):
                self._sides[a][b], self._sides[b][a] = (b, False), (a, False)
        movements = Counter(
            through
            for s in services
            for through in zip(s.stations, s.stations[1:], s.stations[2:], strict=False)
        )
        for (a, station, b), _ in movements.most_common():
            sides = self._sides[station]
            (line, side), (other_line, other_side) = sides[a], sides[b]
            for name, (own_line, own_side) in sides.items():
                if own_line == other_line != line:
                    sides[name] = line, own_side ^ (side == other_side)

    def parts(self, service: Service, times: Times, draft: Draft) -> Iterator[Service]:
        """Tracks are one-way, so a train that changes ends leaves, and another enters."""
        stations, calls = service.stations, list(service.calls)
        turns = [
            n
            for n in range(1, len(calls) - 1)
            if self._sides[stations[n]][stations[n - 1]]
            == self._sides[stations[n]][stations[n + 1]]
        ]
        for n in turns:
            draft.assume("trains that change ends go on as another train", service.id)
            calls[n] = (
                Call(stations[n], *times[n])
                if not calls[n].times_s
                else replace(calls[n], passes=False)
            )
        for first, last in pairwise([0, *turns, len(calls) - 1]):
            yield replace(service, calls=tuple(calls[first : last + 1]))

    def leaving(self, station: str, towards: str) -> Platforms:
        line, side = self._sides[station][towards]
        return self._platforms.setdefault((station, line, side), Platforms(station))

    def reaching(self, station: str, coming_from: str) -> Platforms:
        line, side = self._sides[station][coming_from]
        return self._platforms.setdefault((station, line, not side), Platforms(station))

    def of(self, service: Service) -> list[Platforms]:
        """One for each call."""
        stations = service.stations
        return [self.leaving(*stations[:2]), *(self.reaching(b, a) for a, b in pairwise(stations))]

    def platforms(
        self, services: list[Service], times: list[Times], overtakings: list[Overtaking]
    ) -> list[Platforms]:
        """Those in use, each with a track for every train that is there at one time."""
        changes: dict[Platforms, list[tuple[float, int]]] = defaultdict(list)
        for service, own in zip(services, times, strict=True):
            used = self.of(service)
            for here, there in pairwise(used):
                if there.station not in here.after:
                    here.after.append(there.station)
                    there.before.append(here.station)
            for each, (arrive_s, depart_s) in zip(used, own, strict=True):
                changes[each] += [(arrive_s, 1), (depart_s + 1, -1)]
        for each, steps in changes.items():
            each.tracks = min(max(accumulate(step for _, step in sorted(steps))), _MOST_TRACKS)
        # A train that begins on a through line needs a track, or one on its way keeps it out.
        beginning = (self.leaving(*service.stations[:2]) for service in services)
        overtaken = (self.of(services[slow])[call] for slow, call, _ in overtakings)
        for each in (*overtaken, *(each for each in beginning if each.before)):
            each.tracks = max(each.tracks, 2)
        for service in sorted(services, key=lambda each: -len(each.calls)):
            self._orient(service)
        return list(changes)

    def _orient(self, service: Service) -> None:
        """The first of the longest trains goes up, and so do those that share its way."""
        used, back = self.of(service), self.of(replace(service, calls=service.calls[::-1]))[::-1]
        is_up = next((each.is_up for each in used if each.is_up is not None), True)
        for each, opposite in zip(used, back, strict=True):
            if each.is_up is None:
                each.is_up, opposite.is_up = is_up, not is_up
