"""From a line, trains or both to a scenario that runs."""

import math
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from etcsim.errors import InputError
from etcsim.importing.corridor import find_ends, keep_corridor
from etcsim.importing.draft import Draft, DraftSignal, DraftStop, Station
from etcsim.importing.fleet import add_stock, choose_running
from etcsim.importing.formats import ScenarioGivenError, Wanted, read_draft
from etcsim.importing.journeys import through_journeys
from etcsim.importing.junctions import shape_junctions
from etcsim.importing.names import Names
from etcsim.importing.plain_line import LONGEST_BLOCK_M, add_plain_line
from etcsim.importing.routes import route_table
from etcsim.importing.sample_trains import SAMPLE_STOCK, Journey, sample_trains
from etcsim.importing.speeds import settle_speeds
from etcsim.importing.tidying import name_stations, tidy
from etcsim.importing.timetables.booking import train_entries
from etcsim.importing.timetables.laying import fit_plain_line, lay
from etcsim.importing.timetables.made_up import add_made_up_line
from etcsim.importing.timetables.matching import Matcher
from etcsim.importing.timetables.scenario_line import line_of, with_timetable
from etcsim.importing.timetables.selection import (
    Choice,
    keep_between,
    require_within_limits,
    select,
)
from etcsim.importing.timetables.stock import give_stock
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


class _Job(NamedTuple):
    line: Path
    timetable: Path
    level: int
    between: tuple[str, str] | None
    choice: Choice
    own_stock: list[str]
    """That of the line's file."""


def import_scenario(
    path: Path,
    *,
    stock: Sequence[Path] = (),
    level: int = 2,
    between: tuple[str, str] | None = None,
    trams: bool = False,
    yards: bool = False,
    timetable: Path | None = None,
    choice: Choice | None = None,
    warn: Warn,
) -> Imported:
    """`path` holds a line, trains or a timetable, or several. What is missing is made up."""
    choice = choice or Choice()
    wanted = Wanted(trams, yards, choice.day, timetable=not timetable)
    scenario = None
    try:
        draft = read_draft(path, warn, wanted)
    except ScenarioGivenError as given:
        if not timetable:
            raise
        draft = Draft(path.stem)
        scenario = line_of(given.document, draft)
    job = _Job(path, timetable or path, level, between, choice, list(draft.rolling_stock))
    for other in stock:
        add_stock(draft, read_draft(other, warn, wanted._replace(timetable=False)), other)
    added = [name for name in draft.rolling_stock if name not in job.own_stock]
    draft.running = added or draft.running
    stations = draft.stations
    if timetable:
        if not (scenario or draft.tracks):
            raise InputError(f"{path}: --timetable needs a line, but this file has no tracks")
        booked = read_draft(timetable, warn, wanted._replace(line=False, timetable=True))
        _add_timetable(draft, booked, timetable)
        stations = booked.stations
    is_unasked = draft.tracks and draft.services and not timetable and choice == Choice()
    spare = deepcopy(replace(draft, services=[])) if is_unasked else None
    try:
        data, duration_s = _complete(draft, scenario, stations, job)
    except InputError as error:
        if spare is None:
            raise
        draft = spare
        draft.leave_out(f"the timetable, because of {error}")
        data, duration_s = _complete(draft, None, stations, job)
    origin = " and ".join(each.name for each in (path, *stock, timetable) if each)
    text = scenario_text(draft, origin, data, duration_s)
    return Imported(text, draft.notes(), draft.braking_ms2)


def _complete(
    draft: Draft, scenario: Scenario | None, stations: dict[str, Station], job: _Job
) -> tuple[dict[str, Any], int | None]:
    """The scenario's data, and the time that sample trains need. `stations` are the trains'."""
    source = str(job.timetable)
    # A file's own stations that have no track cannot be misspelt.
    skips = job.choice.skips_unmatched or job.timetable == job.line
    matcher = Matcher(stations, job.choice._replace(skips_unmatched=skips), source)
    if not draft.services:
        if job.choice != Choice():
            raise InputError(
                f"{source}: it has no timetable to choose from; give one with --timetable"
            )
        choose_running(draft, job.own_stock)
        return _on_line(draft, job.level, job.between, matcher, job.line)
    select(draft, job.choice, source)
    give_stock(draft, next(iter(draft.running), None))
    if scenario and job.between:
        raise InputError(f"{job.line}: --between cannot cut a scenario")
    if scenario:
        return with_timetable(draft, scenario, matcher), None
    if draft.tracks:
        return _on_line(draft, job.level, job.between, matcher, job.line)
    return _on_made_up_line(draft, job.level, job.between, source), None


def _on_line(
    draft: Draft, level: int, between: tuple[str, str] | None, matcher: Matcher, path: Path
) -> tuple[dict[str, Any], int | None]:
    """With the timetable if there is one; or else with sample trains, and the time they need."""
    if not draft.tracks:
        _add_sample_line(draft)
    name_stations(draft)
    if draft.services:
        matcher.match(draft, draft.stops_by_station())
    if between:
        between = find_ends(draft, between, str(path))
        keep_corridor(draft, *between, str(path))
    shape_junctions(draft)
    settle_speeds(draft)
    tidy(draft)
    _note_level(draft, level)
    if not draft.is_plain_line:
        _add_block_signals(draft)
    elif draft.services:
        fit_plain_line(draft, between)
    duration_s = None
    if draft.services:
        provisional = _provisional(draft, level, path)
        paths = lay(draft, provisional, draft.stops_by_station(), matcher.source)
        trains = train_entries(draft)
    else:
        if draft.is_plain_line:
            journeys = [_along_the_line(draft, between)]
        else:
            provisional = _provisional(draft, level, path)
            journeys = through_journeys(draft, provisional, between)
        if not journeys:
            raise InputError(f"{path}: no track that is long enough for a train is open to it")
        paths = [journey.path for journey in journeys if journey.path]
        trains, duration_s = sample_trains(draft, journeys)
    routes = route_table(draft, provisional, paths) if draft.routes else []
    data = scenario_data(draft, level, trains, routes)
    if routes and (why := _refusal(data)):
        without = scenario_data(draft, level, trains, [])
        if not _refusal(without):
            draft.leave_out(f"the whole route table, since {why}")
            data = without
    return data, duration_s


def _on_made_up_line(
    draft: Draft, level: int, between: tuple[str, str] | None, source: str
) -> dict[str, Any]:
    if between:
        keep_between(draft, *find_ends(draft, between, source), source)
    require_within_limits(draft.services, source)
    add_made_up_line(draft)
    settle_speeds(draft)
    _note_level(draft, level)
    return scenario_data(draft, level, train_entries(draft), [])


def _note_level(draft: Draft, level: int) -> None:
    if draft.unfitted_level:
        outside = f"Level {draft.unfitted_level.upper()} elsewhere"
        draft.assume(f"Level {level} in the file's ETCS areas, and {outside}")
    else:
        draft.assume(f"Level {level} throughout")


def _add_timetable(draft: Draft, booked: Draft, path: Path) -> None:
    if not booked.services:
        known = "it takes GTFS, railML 2 with a timetable, or a table of trains and their times"
        why = next((note for note in booked.notes() if "the timetable, because" in note), known)
        raise InputError(f"{path}: --timetable finds no trains in this file; {why}")
    draft.services = booked.services
    draft.rolling_stock = booked.rolling_stock | draft.rolling_stock
    draft.credit = ". ".join(filter(None, (draft.credit, booked.credit)))
    draft.take_notes(booked)


def _refusal(data: dict[str, Any]) -> str | None:
    """The first thing that engineering finds wrong with a scenario."""
    try:
        engineer(checked_scenario(data, "the scenario"))
    except InputError as error:
        return error.problems[0].message if isinstance(error, ScenarioError) else str(error)
    return None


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
    data["tracks"] = [dict(track, coordinates=[]) for track in data["tracks"]]
    taken = Names(stop.id for track in draft.tracks for stop in track.stops)
    ends = [taken.unique(name) for name in "AB"]
    data["tracks"][0].setdefault("stops", []).extend({"id": name, "at_m": 0} for name in ends)
    data["rolling_stock"] = {"emu": SAMPLE_STOCK}
    data["trains"] = [{"id": "T", "stock": "emu", "stops": ends}]
    return checked_scenario(data, str(path))
