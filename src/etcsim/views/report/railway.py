"""The railway and the trains' ways over it, as the pages' scripts take them."""

import json
from typing import Any

from etcsim.recording.layout import Layout
from etcsim.recording.reader import Recording
from etcsim.views.report.diagram import draw

Json = dict[str, Any]


def railway(layout: Layout) -> Json:
    """The layout, each track with its place in the diagram."""
    data, drawn = layout.model_dump(exclude={"expectations"}), draw(layout)
    for track in data["tracks"]:
        track |= vars(drawn[track["id"]])
    return data


def crossing_failures(recording: Recording) -> list[tuple[str, float, float | None]]:
    """Each level crossing that has failed, from when, and until when if it was mended."""
    spells: dict[str, tuple[str, float, float | None]] = {}
    for event in recording.events("fault"):
        if crossing := event.detail.get("crossing"):
            command = event.detail["command"]
            spells[command] = (
                (crossing, event.t_s, None)
                if event.detail["active"]
                else (crossing, spells[command][1], event.t_s)
            )
    return list(spells.values())


def legs(run_m: float, stretches: str) -> list[tuple[float, str, float, bool]]:
    """A recorded body, rear first: where each stretch begins, as (run, track, position, down)."""
    found = []
    for track, from_m, to_m, down in reversed(json.loads(stretches)):
        run_m -= abs(to_m - from_m)
        found.append((round(run_m, 2), track, round(from_m, 2), down))
    return found[::-1]


def ways(recording: Recording) -> dict[str, list[Json]]:
    """Each train's missions: from what time, and over which legs, the front end ran.

    The first also has each new length that a join or a split gives the train, after its time.
    """
    found: dict[str, list[Json]] = {}
    query = "SELECT train, t_ms, run_m, stretches FROM body_rows WHERE stretches != '[]'"
    for train, t_ms, run_m, stretches in recording.rows(f"{query} ORDER BY rowid"):
        body, missions = legs(run_m, stretches), found.setdefault(train, [])
        front = missions[-1]["legs"][-1] if missions else None
        if front is None or (body[0][1] == front[1] and body[0][3] != front[3]):
            missions.append({"from_s": t_ms / 1000, "legs": body})
        else:
            missions[-1]["legs"] += [
                leg for leg in body[1:] if leg[0] > missions[-1]["legs"][-1][0] + 0.05
            ]
    for event in recording.events("joined", "split"):
        found[event.train][0].setdefault("lengths", []).append(
            (event.t_s, event.detail["length_m"])
        )
    return found
