"""Writes a draft as a scenario that a person can read and edit."""

import textwrap
from collections.abc import Mapping
from typing import Any, Final

from etcsim.importing.draft import Draft, DraftSignal, DraftStop, DraftTrack
from etcsim.importing.junctions import junction_entries
from etcsim.importing.names import tidy_name
from etcsim.importing.steps import lowest, value_at
from etcsim.scenario.model.scenario import FORMAT
from etcsim.scenario.writing import Row, yaml_text

_WIDTH: Final = 100


def scenario_data(
    draft: Draft, level: int, trains: list[dict[str, Any]], routes: list[dict[str, Any]]
) -> dict[str, Any]:
    """All but the head of the scenario."""
    sections = {
        **layout_data(draft, level),
        "stations": station_entries(draft.stops_by_station()),
        "engineering": {"add_routes": True} if routes else {},
        "routes": [_row(route) for route in routes],
        "rolling_stock": draft.rolling_stock,
        "trains": trains,
    }
    return {key: value for key, value in sections.items() if value}


def scenario_text(draft: Draft, origin: str, data: dict[str, Any], duration_s: int | None) -> str:
    """The YAML, headed by where it came from and what was assumed, mended or left out."""
    credit = f" ({draft.credit})" if draft.credit else ""
    comments = [f"Imported from {origin}{credit}.", *(f"- {note}" for note in draft.notes())]
    head = {
        "format": FORMAT,
        "name": tidy_name(draft.name),
        **({"attribution": " ".join(draft.credit.split())[:1000]} if draft.credit else {}),
        "seed": 1,
        **({"max_duration_s": duration_s} if duration_s else {}),
        "strict": True,
    }
    head |= {key: value for key, value in data.items() if not isinstance(value, dict | list)}
    sections = (yaml_text({key: value}) for key, value in data.items() if key not in head)
    return "\n".join(["".join(map(_comment, comments)) + yaml_text(head), *sections])


def layout_data(draft: Draft, level: int) -> dict[str, Any]:
    """The sections of a scenario that describe the network."""
    junctions = junction_entries(draft)
    return {
        "tracks": [_track(track, level, draft.unfitted_level) for track in draft.tracks],
        "joins": junctions["joins"],
        "points": [_row(points) for points in junctions["points"]],
        "crossings": [_row(crossing) for crossing in junctions["crossings"]],
    }


def station_entries(stations: Mapping[str, list[DraftStop]]) -> list[Row]:
    """A station that is one stop of its own name needs none."""
    stops = {name: [stop.id for stop in own] for name, own in stations.items()}
    return [Row(id=name, stops=own) for name, own in stops.items() if own != [name]]


def _track(track: DraftTrack, level: int, unfitted_level: str | None) -> dict[str, Any]:
    fitted = track.fitted if unfitted_level else [(0, track.length_m)]
    levels = lowest(((from_m, to_m, level) for from_m, to_m in fitted), track.length_m)
    outside = 0 if unfitted_level == "0" else unfitted_level
    entry = {
        "id": track.id,
        "length_m": track.length_m,
        "direction": track.direction,
        "preferred_direction": track.preferred_direction,
        "levels": [{"from_m": at, "level": level if n == level else outside} for at, n in levels],
        "stops": [{"id": s.id, "at_m": s.at_m} for s in sorted(track.stops, key=lambda s: s.at_m)],
        "signals": [_signal(s) for s in sorted(track.signals, key=lambda signal: signal.at_m)],
        "detection_m": sorted({at_m for at_m in track.detection_m if 0 < at_m < track.length_m}),
        "balise_groups": [_row(vars(group)) for group in track.groups],
        "level_crossings": [_row(vars(crossing)) for crossing in track.level_crossings],
        "speeds": _speeds(track),
        "gradients": [{"from_m": from_m, "permille": slope} for from_m, slope in track.gradients],
        "coordinates": [list(place) for place in track.coordinates],
    }
    if track.gradients == [(0, 0)]:
        del entry["gradients"]
    return {key: value for key, value in entry.items() if value not in ([], None)}


def _speeds(track: DraftTrack) -> list[dict[str, float]]:
    steps = []
    for from_m in sorted({from_m for from_m, _ in (*track.speeds, *track.down_speeds)}):
        up, down = value_at(track.speeds, from_m), value_at(track.down_speeds, from_m)
        steps.append({"from_m": from_m, "kmh": up} | ({} if down == up else {"down_kmh": down}))
    return steps


def _signal(signal: DraftSignal) -> Row:
    row = _row(vars(signal))
    if signal.direction == "up":
        del row["direction"]
    return row


def _row(entry: dict[str, Any]) -> Row:
    return Row({key: value for key, value in entry.items() if value is not None})


def _comment(text: str) -> str:
    printable = "".join(c if c.isprintable() else " " for c in text)
    return textwrap.fill(printable, _WIDTH, initial_indent="# ", subsequent_indent="#   ") + "\n"
