"""Where a train that enters at speed gets ready, and how far one that leaves at speed needs track.

The *lead-in* begins a little in rear of the first stop. The train does Start of Mission there, as
any other does. The *run-out* ends so far beyond the last stop that an authority up to there does
not slow the train before its rear has passed the stop. Where the line ends too soon for either,
a track is joined on to it.
"""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from etcsim.braking.distances import approach_distance_m
from etcsim.errors import InputError
from etcsim.railway.along import Marks
from etcsim.railway.engineering import rules
from etcsim.railway.engineering.directions import Directions
from etcsim.railway.geometry import Path, Position
from etcsim.railway.graph import TrackEnd
from etcsim.railway.network import Network
from etcsim.railway.plan import Call, Platform
from etcsim.scenario import Problem, Scenario, ScenarioError
from etcsim.scenario.braking_data import braking_data
from etcsim.scenario.model import values
from etcsim.scenario.model.equipment import Latency, Radio
from etcsim.scenario.model.layout import Track
from etcsim.scenario.national_values import national_values
from etcsim.units import KMH

_LEAD_IN_M = 100.0
"""From where a train gets ready to its first stop, or to a signal."""
_RUN_OUT_SHARE = 1.1
_RUN_OUT_SPARE_M = 300.0
"""A run-out has that share of the braking distance, and this, for the odometer's error."""
_SURVEYED_M = 5000.0
"""How far the line is searched for a place to get ready at, and for descents in a run-out."""
_ROUND_TRIPS = 7
"""By radio: the connection, the session, the report, train data, Start, and the authority."""
_EURORADIO_ROUND_TRIPS = 2


class Boundaries:
    """Finds lead-ins and run-outs, and notes which ends of the line are too short for them."""

    def __init__(self, scenario: Scenario, network: Network, directions: Directions) -> None:
        self.lacking_m: dict[TrackEnd, float] = {}
        self._scenario = scenario
        self._network = network
        self._directions = directions
        self._tracks = {track.id: track for track in scenario.tracks}
        self._signals = Marks((t.id, s.at_m, s) for t in scenario.tracks for s in t.signals)
        self.start_of_lead_in = cache(self._find_start)
        self._end_of_run_out = cache(self._find_end)

    def check_entry_speed(self, index: int, first: Call) -> None:
        """Raises ScenarioError if the train or the line is too slow for `enters_kmh`."""
        train = self._scenario.trains[index]
        stock = self._scenario.rolling_stock[train.stock]
        track, at_m, up = first.position
        steps = self._tracks[track].speeds
        step = [s for s in steps if s.from_m < at_m or (up and s.from_m == at_m)] or steps
        line_kmh = stock.line_speed_kmh(step[-1], up=up)
        for kmh, what in (
            (stock.max_speed_kmh, f'rolling stock "{train.stock}" runs at most'),
            (line_kmh, f'at stop "{first.stop}" the line allows it'),
        ):
            if (train.enters_kmh or 0) > kmh:
                message = f'train "{train.id}" enters at {train.enters_kmh:g} km/h, but {what}'
                raise ScenarioError(
                    Problem(("trains", index, "enters_kmh"), f"{message} {kmh:g} km/h")
                )

    def run_out(self, last: Call, stock: str) -> Call:
        """The call that the train is routed to beyond its last stop, and never comes to."""
        ends = tuple(Platform(s, self._end_of_run_out(place, stock)) for s, place in last.choices)
        platforms = ends if last.platforms else ()
        call = replace(last, index=last.index + 1, platforms=platforms, arrive_ms=0, passes=False)
        return replace(call.at(ends[0]), is_run_out=True)

    def _find_start(self, stop: Position) -> Position:
        """The nearest place with plain track ahead of it, on which to pass a balise group."""
        way = self._straight_on(stop.reversed(), _SURVEYED_M, backwards=True)
        taken = [
            (offset_m - rules.LEAST_BLOCK_M, offset_m + _LEAD_IN_M)
            for offset_m, signal, up in self._signals.on_path(way)
            if (signal.direction == "up") != up
        ] + [
            (offset_m - rules.FOULING_M, offset_m + _LEAD_IN_M + rules.WAITING_PLACE_M)
            for offset_m, passage in self._network.passages(way)
            if passage.node.is_junction
        ]
        back_m = _LEAD_IN_M
        for from_m, to_m in sorted(taken):
            back_m = max(back_m, to_m) if from_m < back_m else back_m
        self._need(way, back_m + rules.STOP_TOLERANCE_M)
        return way.position_at(back_m).reversed()

    def _find_end(self, stop: Position, name: str) -> Position:
        stock = self._scenario.rolling_stock[name]
        near = self._straight_on(stop, _SURVEYED_M)
        speed_ms = min(stock.max_speed_kmh * KMH, self._top_speed_ms())
        permille = self._network.lowest_permille(near)
        train, national = braking_data(stock), national_values(self._scenario.national_values)
        try:
            braking_m = approach_distance_m(train, national, speed_ms, min(math.floor(permille), 0))
        except InputError:
            braking_m = _SURVEYED_M
        needed_m = stock.length_m + _RUN_OUT_SHARE * braking_m + _RUN_OUT_SPARE_M
        way = self._straight_on(stop, needed_m + rules.STOP_TOLERANCE_M)
        self._need(way, needed_m + rules.STOP_TOLERANCE_M)
        return way.position_at(way.length_m - rules.STOP_TOLERANCE_M)

    def _top_speed_ms(self) -> float:
        return KMH * max(step.top_kmh for track in self._tracks.values() for step in track.speeds)

    def _need(self, way: Path, length_m: float) -> None:
        end = TrackEnd(way.end.track, way.end.up)
        if way.length_m < length_m - rules.SAME_PLACE_M and not self._network.exits(*end):
            self.lacking_m[end] = max(self.lacking_m.get(end, 0.0), length_m - way.length_m)

    def _straight_on(self, start: Position, length_m: float, *, backwards: bool = False) -> Path:
        """Over the straight leg of each junction, unless that is a wrong line and another is not.

        `backwards`, it follows in reverse the way by which a train comes.
        """
        network, directions = self._network, self._directions
        path = Path.at(start)
        while True:
            rest = Path([network.rest_of_track(path.end)])
            path += rest.between(0.0, length_m - path.length_m)
            onward = {
                passage.onto: heading in directions.avoided
                for passage in network.exits(path.end.track, path.end.up)
                for heading in [(passage.onto.track, passage.onto.up != backwards)]
                if heading not in directions.forbidden
            }
            if path.length_m >= length_m - rules.SAME_PLACE_M or not onward:
                return path
            path += Path.at(min(onward, key=onward.__getitem__))


def route_setting_s(scenario: Scenario) -> float:
    """In moving block, the routes ahead are asked for only once the train has reported."""
    throws_s = [each.throw_s or 0.0 for each in scenario.points]
    throws_s += [each.throw_s or 0.0 for each in scenario.crossings]
    latency = scenario.latency
    return max([scenario.engineering.throw_s, *throws_s]) + 4 * latency.rbc_ms / 1000


def links_s(latency: Latency, radio: Radio) -> float:
    """What the links take of the time from a train's call to its first authority."""
    trips = _ROUND_TRIPS + (_EURORADIO_ROUND_TRIPS if radio.euroradio else 0)
    trackside_ms = 2 * latency.detection_ms + 4 * latency.rbc_ms + latency.leu_ms
    radio_ms = 2 * trips * (latency.radio_ms + radio.jitter_ms)
    return radio.connection_s + (radio_ms + trackside_ms) / 1000


def slow_links_s(scenario: Scenario) -> float:
    """How much longer it takes to get ready than with the usual links."""
    return max(links_s(scenario.latency, scenario.radio) - links_s(Latency(), Radio()), 0.0)


def lengthened(scenario: Scenario, lacking_m: Mapping[TrackEnd, float]) -> Scenario:
    """The scenario with a level track joined to each of those ends, as the line is at that end."""
    tracks, joins = {track.id: track for track in scenario.tracks}, list(scenario.joins)
    for (name, up), length_m in lacking_m.items():
        added = f"{name}-{'after' if up else 'before'}"
        while added in tracks:
            added += "+"
        at = -1 if up else 0
        tracks[added] = Track.model_construct(
            id=added,
            length_m=100.0 * math.ceil(length_m / 100 + 1),
            speeds=(tracks[name].speeds[at].model_copy(update={"from_m": 0.0}),),
            levels=(tracks[name].levels[at].model_copy(update={"from_m": 0.0}),),
        )
        first, second = (name, added) if up else (added, name)
        joins.append((values.TrackEnd(first, "end"), values.TrackEnd(second, "start")))
    return scenario.model_copy(update={"tracks": tuple(tracks.values()), "joins": tuple(joins)})
