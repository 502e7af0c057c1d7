"""The messages and events of a recorded run."""

import heapq
import json
from collections.abc import Generator, Iterator
from contextlib import closing
from pathlib import Path

from etcsim.errors import InputError
from etcsim.recording.reader import ONLY_A_SUMMARY, Recording
from etcsim.views.trace.found import Found, Skipped


def read_run(path: Path) -> Iterator[Found | Skipped]:
    """In the order of time. Of one instant, the messages come first."""
    with Recording(path) as recording:
        skipped = [Skipped("the messages", ONLY_A_SUMMARY)] if recording.is_summary else []
        # Whoever stops reading early, as `head` does, must not leave a query open.
        with closing(_messages(recording)) as messages, closing(_events(recording)) as events:
            yield from heapq.merge(
                _up_to_damage("messages", messages, skipped),
                _up_to_damage("events", events, skipped),
                key=lambda found: found.t_s or 0.0,
            )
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


def _messages(recording: Recording) -> Generator[Found, None, None]:
    if recording.is_summary:
        return  # One that was killed may still hold those of a few trains.
    for number, t_s, channel, sender, receiver, data in recording.rows(
        "SELECT id, t_s, channel, sender, receiver, data FROM messages ORDER BY t_ms, id"
    ):
        yield Found(f"message {number}", channel, data, t_s, sender=sender, receiver=receiver)


def _events(recording: Recording) -> Generator[Found, None, None]:
    for number, t_s, source, kind, detail in recording.rows(
        "SELECT id, t_s, source, kind, detail FROM events ORDER BY t_ms, id"
    ):
        given = {key: value for key, value in json.loads(detail).items() if value not in (None, "")}
        keys = sorted(given, key=lambda key: (key != kind, key != "cause"))
        note = "; ".join(f"{key}: {given[key]}" for key in keys)
        yield Found(f"event {number}", "event", b"", t_s, sender=source, title=kind, note=note)
