"""The messages and events of a recorded run."""

import heapq
import json
from collections.abc import Iterator
from pathlib import Path

from etcsim.errors import InputError
from etcsim.recording import Recording
from etcsim.views.trace.found import Found, Skipped


def read_run(path: Path) -> Iterator[Found | Skipped]:
    """In the order of time. Of one instant, the messages come first."""
    with Recording(path) as recording:
        skipped: list[Skipped] = []
        tables = {"messages": _messages(recording), "events": _events(recording)}
        readable = (_up_to_damage(name, rows, skipped) for name, rows in tables.items())
        yield from heapq.merge(*readable, key=lambda found: found.t_s or 0.0)
        yield from skipped
        if not recording.complete:
            yield Skipped(f"{recording.simulated_s:,.1f} s", "the recording ends before the run")


def _up_to_damage(name: str, rows: Iterator[Found], skipped: list[Skipped]) -> Iterator[Found]:
    place = f"the {name}"
    try:
        for found in rows:
            place = f"the {name} after {found.place}"
            yield found
    except (InputError, ValueError) as error:
        skipped.append(Skipped(place, str(error)))


def _messages(recording: Recording) -> Iterator[Found]:
    for number, t_s, channel, sender, receiver, data in recording.rows(
        "SELECT id, t_s, channel, sender, receiver, data FROM messages ORDER BY t_ms, id"
    ):
        yield Found(f"message {number}", channel, data, t_s, sender=sender, receiver=receiver)


def _events(recording: Recording) -> Iterator[Found]:
    for number, t_s, source, kind, detail in recording.rows(
        "SELECT id, t_s, source, kind, detail FROM events ORDER BY t_ms, id"
    ):
        given = {key: value for key, value in json.loads(detail).items() if value not in (None, "")}
        note = ", ".join(f"{key} {value}" for key, value in given.items())
        yield Found(f"event {number}", "event", b"", t_s, sender=source, title=kind, note=note)
