"""From a line, trains or both to a scenario that runs."""

from dataclasses import dataclass
from pathlib import Path

from etcsim.scenario.importing.formats import read_draft
from etcsim.scenario.importing.timetable import SAMPLE_STOCK, Journey, sample_trains
from etcsim.scenario.importing.writing import scenario_text
from etcsim.scenario.reading.text import Warn


@dataclass(frozen=True)
class Imported:
    """A scenario's YAML, and what was assumed or left out to make it."""

    text: str
    notes: list[str]


def import_scenario(path: Path, *, level: int = 2, warn: Warn) -> Imported:
    draft = read_draft(path, warn)
    draft.rolling_stock = {"emu": SAMPLE_STOCK}
    draft.assume("a 100 m multiple unit as rolling stock")
    draft.assume(f"Level {level} throughout")
    journey = Journey([stop.id for stop in draft.tracks[0].stops], draft.tracks)
    trains, duration_s = sample_trains(draft, [journey])
    return Imported(scenario_text(draft, path.name, level, trains, duration_s), draft.notes)
