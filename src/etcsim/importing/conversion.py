"""From a line, trains or both to a scenario that runs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from etcsim.errors import InputError
from etcsim.importing.draft import Draft, DraftSignal, DraftStop, Names, changes
from etcsim.importing.formats import read_draft
from etcsim.importing.journeys import through_journeys
from etcsim.importing.plain_line import LONGEST_BLOCK_M, add_plain_line
from etcsim.importing.timetable import SAMPLE_STOCK, Journey, sample_trains
from etcsim.importing.writing import layout_data, scenario_text
from etcsim.railway.engineering.layout import build_network
from etcsim.scenario.loading import checked_scenario
from etcsim.scenario.model.values import Direction
from etcsim.scenario.reading.text import Warn


@dataclass(frozen=True)
class Imported:
    """A scenario's YAML, and what was assumed or left out to make it."""

    text: str
    notes: list[str]
    braking_ms2: dict[str, float]
    """The rate at which the source's drivers brake, by rolling stock."""


def import_scenario(
    path: Path, *, stock: Sequence[Path] = (), level: int = 2, warn: Warn
) -> Imported:
    """`path` holds a line or trains, and `stock` further trains. What is missing is made up."""
    draft = read_draft(path, warn)
    for other in stock:
        _add_stock(draft, read_draft(other, warn), other)
    if not draft.rolling_stock:
        draft.rolling_stock = {"emu": SAMPLE_STOCK}
        draft.assume(f"a {SAMPLE_STOCK['length_m']} m multiple unit as rolling stock")
    if not draft.tracks:
        _add_sample_line(draft)
    _limit_speeds(draft)
    if draft.is_plain_line:
        journeys = [_along_the_line(draft)]
    else:
        _add_block_signals(draft)
        journeys = _network_journeys(draft, level, path)
    draft.assume(f"Level {level} throughout")
    trains, duration_s = sample_trains(draft, journeys)
    draft.notes = sorted(dict.fromkeys(draft.notes), key=lambda note: note.startswith("left out"))
    origin = " and ".join(each.name for each in (path, *stock))
    text = scenario_text(draft, origin, level, trains, duration_s)
    return Imported(text, draft.notes, draft.braking_ms2)


def _add_stock(draft: Draft, trains: Draft, path: Path) -> None:
    if not trains.rolling_stock:
        raise InputError(f"{path}: --stock takes rolling stock, but this file holds a line")
    for name, entry in trains.rolling_stock.items():
        unique = Names(draft.rolling_stock).unique(name)
        draft.rolling_stock[unique] = entry
        draft.braking_ms2[unique] = trains.braking_ms2[name]
    draft.notes += trains.notes


def _add_sample_line(draft: Draft) -> None:
    draft.assume("a level line of 20 km for 160 km/h, as the file holds only rolling stock")
    stops = [DraftStop("A", 0), DraftStop("B", 10_000), DraftStop("C", 20_000)]
    add_plain_line(draft, [(0, 160)], [(0, 0)], stops, end_m=20_000)


def _along_the_line(draft: Draft) -> Journey:
    """Of stops at one place, such as two platforms, it calls at one."""
    by_place = {round(stop.at_m): stop.id for stop in draft.tracks[0].stops}
    return Journey(list(by_place.values()), draft.tracks)


def _limit_speeds(draft: Draft) -> None:
    """ETCS transmits speeds from 5 to 600 km/h."""
    for track in draft.tracks:
        speeds = [(at_m, min(max(kmh, 5), 600)) for at_m, kmh in track.speeds]
        if speeds != track.speeds:
            draft.assume("a speed under 5 km/h is 5 km/h, and one over 600 km/h is 600 km/h")
            track.speeds = changes(speeds, track.length_m)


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


def _network_journeys(draft: Draft, level: int, path: Path) -> list[Journey]:
    """The track graph is built from a scenario, so a provisional one stands in."""
    data = layout_data(draft, level)
    data["tracks"] = [dict(track, stops=[]) for track in data["tracks"]]
    data["tracks"][0]["stops"] = [{"id": name, "at_m": 0} for name in "AB"]
    data["rolling_stock"] = {"emu": SAMPLE_STOCK}
    data["trains"] = [{"id": "T", "stock": "emu", "stops": ["A", "B"]}]
    return through_journeys(draft, build_network(checked_scenario(data, str(path))))
