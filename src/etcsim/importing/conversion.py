"""From a line, trains or both to a scenario that runs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from etcsim.errors import InputError
from etcsim.importing.corridor import find_station, keep_corridor
from etcsim.importing.draft import Draft, DraftSignal, DraftStop
from etcsim.importing.formats import read_draft
from etcsim.importing.journeys import through_journeys
from etcsim.importing.junctions import shape_junctions
from etcsim.importing.names import Names
from etcsim.importing.osm.network import Wanted
from etcsim.importing.plain_line import LONGEST_BLOCK_M, add_plain_line
from etcsim.importing.routes import route_table
from etcsim.importing.speeds import settle_speeds
from etcsim.importing.tidying import tidy
from etcsim.importing.timetable import SAMPLE_STOCK, TRAINS, Journey, sample_trains
from etcsim.importing.writing import layout_data, scenario_data, scenario_text
from etcsim.railway.engineering import engineer
from etcsim.scenario.loading import checked_scenario
from etcsim.scenario.model.scenario import Scenario
from etcsim.scenario.model.values import Direction
from etcsim.scenario.problems import ScenarioError
from etcsim.scenario.reading.text import Warn


@dataclass(frozen=True)
class Imported:
    """A scenario's YAML, and what was assumed or left out to make it."""

    text: str
    notes: list[str]
    braking_ms2: dict[str, float]
    """The rate at which the source's drivers brake, by rolling stock."""


def import_scenario(
    path: Path,
    *,
    stock: Sequence[Path] = (),
    level: int = 2,
    between: tuple[str, str] | None = None,
    trams: bool = False,
    yards: bool = False,
    warn: Warn,
) -> Imported:
    """`path` holds a line or trains, and `stock` further trains. What is missing is made up."""
    wanted = Wanted(trams, yards)
    draft = read_draft(path, warn, wanted)
    own = list(draft.rolling_stock)
    for other in stock:
        _add_stock(draft, read_draft(other, warn, wanted), other)
    _choose_running(draft, own)
    if not draft.tracks:
        _add_sample_line(draft)
    if between:
        first, last = (find_station(draft, station, str(path)) for station in between)
        between = first, last
        keep_corridor(draft, first, last, str(path))
    shape_junctions(draft)
    settle_speeds(draft)
    tidy(draft)
    routes: list[dict[str, Any]] = []
    if draft.is_plain_line:
        journeys = [_along_the_line(draft, between)]
    else:
        _add_block_signals(draft)
        provisional = _provisional(draft, level, path)
        journeys = through_journeys(draft, provisional, between)
        routes = route_table(draft, provisional, journeys) if draft.routes else []
    if not journeys:
        raise InputError(f"{path}: no track that is long enough for a train is open to it")
    if draft.unfitted_level:
        outside = f"Level {draft.unfitted_level.upper()} elsewhere"
        draft.assume(f"Level {level} in the file's ETCS areas, and {outside}")
    else:
        draft.assume(f"Level {level} throughout")
    trains, duration_s = sample_trains(draft, journeys)
    origin = " and ".join(each.name for each in (path, *stock))
    data = scenario_data(draft, level, trains, routes)
    if routes and (why := _refusal(data)):
        without = scenario_data(draft, level, trains, [])
        if not _refusal(without):
            draft.leave_out(f"the whole route table, since {why}")
            data = without
    text = scenario_text(draft, origin, data, duration_s)
    return Imported(text, draft.notes(), draft.braking_ms2)


def _refusal(data: dict[str, Any]) -> str | None:
    """The first thing that engineering finds wrong with a scenario."""
    try:
        engineer(checked_scenario(data, "the scenario"))
    except InputError as error:
        return error.problems[0].message if isinstance(error, ScenarioError) else str(error)
    return None


def _add_stock(draft: Draft, trains: Draft, path: Path) -> None:
    if not trains.rolling_stock:
        raise InputError(f"{path}: --stock takes rolling stock, but this file holds a line")
    for name, entry in trains.rolling_stock.items():
        unique = Names(draft.rolling_stock).unique(name)
        draft.rolling_stock[unique] = entry
        if name in trains.braking_ms2:
            draft.braking_ms2[unique] = trains.braking_ms2[name]
    for kind, names in trains.remarks.items():
        draft.remarks.setdefault(kind, []).extend(names)


def _choose_running(draft: Draft, own: list[str]) -> None:
    """A line's file may hold a whole fleet, and trains that are too long for it."""
    fleet = draft.rolling_stock
    draft.running = [name for name in fleet if not draft.tracks or name not in own]
    if own and not draft.running:
        room_m = max(track.length_m for track in draft.tracks) / 2
        fitting = (name for name in own if fleet[name]["length_m"] <= room_m)
        draft.running = sorted(fitting, key=lambda name: fleet[name]["length_m"])[:TRAINS]
    if not draft.running:
        draft.running = [Names(fleet).unique("emu")]
        fleet[draft.running[0]] = SAMPLE_STOCK
        draft.assume(f"a {SAMPLE_STOCK['length_m']} m multiple unit as rolling stock")
    if idle := [name for name in own if name not in draft.running]:
        draft.assume("no sample train uses the rolling stock", *idle)


def _add_sample_line(draft: Draft) -> None:
    draft.assume("a level line of 20 km for 160 km/h, as the file holds only rolling stock")
    stops = [DraftStop("A", 0), DraftStop("B", 10_000), DraftStop("C", 20_000)]
    add_plain_line(draft, [(0, 160)], [(0, 0)], stops, end_m=20_000)


def _along_the_line(draft: Draft, between: tuple[str, str] | None) -> Journey:
    """Of stops at one place, such as two platforms, it calls at one."""
    stops = draft.tracks[0].stops
    if between:
        first, last = sorted([stop.station for stop in stops].index(name) for name in between)
        stops = stops[first : last + 1]
    by_place = {round(stop.at_m): stop.id for stop in stops}
    return Journey(list(by_place.values()), draft.tracks)


def _add_block_signals(draft: Draft) -> None:
    """Divides the long tracks of a network that has no signal at all."""
    if any(track.signals for track in draft.tracks):
        return
    ways: dict[str, Direction] = {"": "up", "d": "down"}
    for track in draft.tracks:
        blocks = math.ceil(track.length_m / LONGEST_BLOCK_M)
        track.signals = [
            DraftSignal(f"{track.id}-{n}{suffix}", round(n * track.length_m / blocks), direction)
            for n in range(1, blocks)
            for suffix, direction in ways.items()
        ]
    count = sum(len(track.signals) for track in draft.tracks)
    blocks_note = f"{count} for blocks of up to {LONGEST_BLOCK_M} m, and " if count else ""
    draft.assume(f"as the file has no signals, {blocks_note}those that engineering puts at points")


def _provisional(draft: Draft, level: int, path: Path) -> Scenario:
    """Journeys are found on a scenario's track graph, so one without them stands in."""
    data = layout_data(draft, level)
    data["tracks"] = [dict(track, stops=[], coordinates=[]) for track in data["tracks"]]
    data["tracks"][0]["stops"] = [{"id": name, "at_m": 0} for name in "AB"]
    data["rolling_stock"] = {"emu": SAMPLE_STOCK}
    data["trains"] = [{"id": "T", "stock": "emu", "stops": ["A", "B"]}]
    return checked_scenario(data, str(path))
