"""Lays a timetable's trains on a line whose stations they have been matched to.

Engineering finds each train's way and its platforms, as for any scenario. It is asked here first,
so that a train which cannot make its whole journey is cut, and does not spoil the scenario.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise, zip_longest

from etcsim.errors import InputError
from etcsim.importing.draft import Draft, DraftStop
from etcsim.importing.names import plain
from etcsim.importing.plain_line import add_second_track
from etcsim.importing.timetables.selection import cut_to, require_within_limits, runnable
from etcsim.importing.timetables.services import Call, Service
from etcsim.railway.engineering.directions import Directions
from etcsim.railway.engineering.journeys import Journeys, MissionDraft
from etcsim.railway.engineering.layout import build_network
from etcsim.railway.engineering.lines import Lines
from etcsim.railway.geometry import Path, Position
from etcsim.scenario.model.scenario import Scenario
from etcsim.scenario.model.stock import RollingStock
from etcsim.scenario.model.timetable import Station, Train
from etcsim.scenario.problems import ScenarioError

_Pattern = tuple[str, tuple[tuple[str, str], ...]]
"""A stock, and each station with its platform."""


def fit_plain_line(draft: Draft, between: tuple[str, str] | None) -> None:
    """A profile has one track, signalled going up, and `between` does not cut it."""
    places_m = {stop.station: stop.at_m for stop in draft.tracks[0].stops}
    if between:
        low_m, high_m = sorted(places_m[name] for name in between)
        kept = {name: name for name, at_m in places_m.items() if low_m <= at_m <= high_m}
        draft.services = cut_to(draft.services, kept, places_m.keys() - kept, draft)
    hops = (hop for each in draft.services for hop in pairwise(each.stations))
    if any(places_m[b] < places_m[a] for a, b in hops):
        add_second_track(draft)


def lay(
    draft: Draft, scenario: Scenario, stations: Mapping[str, list[DraftStop]], source: str
) -> list[Path]:
    """Leaves the draft's services ready to be written, and returns the ways that they take."""
    called = {name for each in draft.services for name in each.stations}
    kept = {name: name for name in stations if name in called}
    laying = _Laying(scenario, {name: stations[name] for name in kept}, draft)
    services = cut_to(draft.services, kept, called - kept.keys(), draft)
    require_within_limits(services, source)
    draft.services = laying.laid(services)
    if not draft.services:
        raise InputError(f"{source}: no train can run on this line{laying.first_refusal}")
    return laying.paths


class _Laying:
    """`scenario` has the line, with the stops of `stations`."""

    def __init__(
        self, scenario: Scenario, stations: Mapping[str, list[DraftStop]], draft: Draft
    ) -> None:
        self.paths: list[Path] = []
        """The way of each mission."""
        self.first_refusal = ""
        self._draft = draft
        self._lines = Lines(build_network(scenario))
        self._directions = Directions(scenario.tracks, self._lines)
        self._places = {s.id: Position(t.id, s.at_m) for t in scenario.tracks for s in t.stops}
        self._speeds = {track.id: track.speeds for track in scenario.tracks}
        self.stops = stations
        fleet = {name: RollingStock.model_validate(s) for name, s in draft.rolling_stock.items()}
        entries = [Station(id=n, stops=tuple(s.id for s in own)) for n, own in self.stops.items()]
        self._scenario = scenario.model_copy(
            update={"stations": tuple(entries), "rolling_stock": fleet}
        )

    def laid(self, services: list[Service]) -> list[Service]:
        """With the scenario's stops as platforms. A train is cut where it cannot go on."""
        done: list[Service] = []
        waiting = [replace(s, calls=tuple(map(self._at_platform, s.calls))) for s in services]
        while waiting := runnable(waiting, self._draft):
            alike: dict[_Pattern, list[Service]] = defaultdict(list)
            for each in waiting:
                alike[each.stock, tuple((c.station, c.platform) for c in each.calls)].append(each)
            trains = tuple(map(_train, alike))
            scenario = self._scenario.model_copy(update={"trains": trains})
            journeys, waiting = Journeys(scenario, self._lines, self._directions), []
            for index, own in enumerate(alike.values()):
                try:
                    missions = journeys.missions(index)
                except ScenarioError as error:
                    [(*_, call), why] = error.problems[0].path, error.problems[0].message
                    waiting += (part for s in own for part in self._cut(s, int(call), why))
                else:
                    self.paths += map(self._path, missions)
                    done += (self._facing(service, missions) for service in own)
        return sorted(done, key=lambda each: each.begins_s)

    def _at_platform(self, call: Call) -> Call:
        if not call.platform:
            return call
        wanted = (plain(call.platform), plain(call.station + call.platform))
        for stop in self.stops[call.station]:
            if any(plain(code) in wanted for code in (stop.id, *stop.codes)):
                return replace(call, platform=stop.id)
        if len(self.stops[call.station]) > 1:
            what = "any platform will do in place of those that the line does not have"
            self._draft.assume(what, f"{call.station} {call.platform}")
        return replace(call, platform="")

    def _cut(self, service: Service, call: int, why: str) -> Iterator[Service]:
        """It may get there if it sets out afresh from the station before."""
        calls = service.calls
        if call > 1 and calls[call - 1].times_s:
            what = "trains that cannot run through a station go on from it as another train"
            self._draft.assume(what, f"{service.id} at {calls[call - 1].station}")
            parts = calls[:call], calls[call - 1 :]
        else:
            cause = why.partition('" ')[2]
            self.first_refusal = self.first_refusal or f': "{service.id}" {cause}'
            self._draft.leave_out(f"part of the run of a train that {cause}", service.id)
            parts = calls[:call], calls[max(call, 1) :]
        return (replace(service, calls=part) for part in parts if len(part) > 1)

    def _path(self, mission: MissionDraft) -> Path:
        network = self._lines.network.barring(self._directions.forbidden)
        path = Path.at(mission.body.end)
        for call in mission.calls:
            onward = network.shortest_path(path.end, call.position, self._directions.avoided)
            path += onward or Path.at(path.end)
        return path

    def _facing(self, service: Service, missions: list[MissionDraft]) -> Service:
        """Where a track has a stop for each direction, the train's own is booked."""
        calls = list(service.calls)
        for planned in (missions[0].origin, *(call for m in missions for call in m.calls)):
            call, (track, _, up) = calls[planned.index], planned.position
            own = (
                stop.id
                for stop in self.stops[call.station]
                if self._places[stop.id].track == track
                and stop.direction == ("up" if up else "down")
            )
            calls[planned.index] = replace(call, platform=next(own, call.platform))
        return replace(
            service, calls=tuple(calls), entry_limit_kmh=self._entry_kmh(service, missions[0])
        )

    def _entry_kmh(self, service: Service, mission: MissionDraft) -> float:
        stock = self._scenario.rolling_stock[service.stock]
        return min(
            stock.line_speed_kmh(step, up=up)
            for track, at_m, up in (each.origin.position for each in (mission, *mission.others))
            for step, after in zip_longest(self._speeds[track], self._speeds[track][1:])
            if step.from_m <= at_m and (after is None or at_m <= after.from_m)
        )


def _train(pattern: _Pattern) -> Train:
    stock, calls = pattern
    stops = [{"stop": station, "platform": platform or None} for station, platform in calls]
    return Train.model_validate({"id": "T", "stock": stock, "stops": stops})
