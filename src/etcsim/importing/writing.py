"""Writes a draft as a scenario that a person can read and edit."""

import textwrap
from typing import Any, Final

from etcsim.importing.draft import Draft, DraftSignal, DraftTrack, tidy_name
from etcsim.scenario.model.scenario import FORMAT
from etcsim.scenario.model.values import TrackEnd
from etcsim.scenario.writing import Row, yaml_text

_WIDTH: Final = 100


def scenario_text(
    draft: Draft, origin: str, level: int, trains: list[dict[str, Any]], duration_s: int
) -> str:
    """The YAML, headed by where it came from and what was assumed or left out."""
    credit = f" ({draft.credit})" if draft.credit else ""
    comments = [f"Imported from {origin}{credit}.", *(f"- {note}" for note in draft.notes)]
    sections = {
        **layout_data(draft, level),
        "rolling_stock": draft.rolling_stock,
        "trains": [Row(train) for train in trains],
    }
    head = {
        "format": FORMAT,
        "name": tidy_name(draft.name),
        "seed": 1,
        "max_duration_s": duration_s,
        "strict": True,
    }
    return "\n".join(
        [
            "".join(map(_comment, comments)) + yaml_text(head),
            *(yaml_text({key: value}) for key, value in sections.items() if value),
        ]
    )


def layout_data(draft: Draft, level: int) -> dict[str, Any]:
    """The sections of a scenario that describe the network."""
    return {
        "tracks": [_track(track, level) for track in draft.tracks],
        "joins": [[str(end) for end in join] for join in draft.joins],
        "points": [_row(points) for points in draft.points],
        "crossings": [_row(crossing) for crossing in draft.crossings],
    }


def _track(track: DraftTrack, level: int) -> dict[str, Any]:
    entry = {
        "id": track.id,
        "length_m": track.length_m,
        "levels": [{"from_m": 0, "level": level}],
        "stops": [{"id": s.id, "at_m": s.at_m} for s in sorted(track.stops, key=lambda s: s.at_m)],
        "signals": [_signal(s) for s in sorted(track.signals, key=lambda signal: signal.at_m)],
        "detection_m": sorted({at_m for at_m in track.detection_m if 0 < at_m < track.length_m}),
        "speeds": [{"from_m": from_m, "kmh": kmh} for from_m, kmh in track.speeds],
        "gradients": [{"from_m": from_m, "permille": slope} for from_m, slope in track.gradients],
    }
    if track.gradients == [(0, 0)]:
        del entry["gradients"]
    return {key: value for key, value in entry.items() if value != []}


def _signal(signal: DraftSignal) -> Row:
    row = _row(signal)
    if signal.direction == "up":
        del row["direction"]
    return row


def _row(element: Any) -> Row:
    return Row({key: _plain(value) for key, value in vars(element).items() if value is not None})


def _plain(value: object) -> object:
    if isinstance(value, TrackEnd):
        return str(value)
    return [_plain(each) for each in value] if isinstance(value, tuple) else value


def _comment(text: str) -> str:
    printable = "".join(c if c.isprintable() else " " for c in text)
    return textwrap.fill(printable, _WIDTH, initial_indent="# ", subsequent_indent="#   ") + "\n"
