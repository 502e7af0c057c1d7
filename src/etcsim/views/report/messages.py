"""The messages that a report carries: whole conversations, for as many trains as fit."""

import json
from collections.abc import Sequence
from itertools import accumulate
from typing import Final

from etcsim.recording.reader import Recording
from etcsim.views.report.railway import Json

MESSAGES: Final = 50_000
"""As many as a report holds."""

_COUNTS: Final = """
    SELECT sender, count(*) FROM message_rows WHERE channel = 'radio' GROUP BY 1
    UNION ALL SELECT receiver, count(*) FROM message_rows WHERE channel != 'rbc' GROUP BY 1
"""
_MESSAGES: Final = """
    WITH chosen AS (SELECT value FROM json_each(?))
    SELECT t_ms, channel, sender, receiver, bits, hex(data) FROM message_rows
    WHERE channel = 'rbc' OR receiver IN chosen OR (channel = 'radio' AND sender IN chosen)
    ORDER BY id LIMIT ?
"""


def conversations(
    recording: Recording, trains: Sequence[str], most: int = MESSAGES
) -> tuple[Json, str | None]:
    """Those of `trains`, from the first on, and between RBCs; and a note, if not all fit."""
    counts = dict.fromkeys(trains, 0)
    for name, count in recording.rows(_COUNTS):
        if name in counts:
            counts[name] += count
    [(between_rbcs,)] = recording.query("SELECT count(*) FROM message_rows WHERE channel = 'rbc'")
    fit = sum(total <= most - between_rbcs for total in accumulate(counts.values()))
    chosen = trains[: max(fit, 1)]
    messages = recording.query(_MESSAGES, json.dumps(chosen), most)
    found = {"messages": messages, "left_out": trains[len(chosen) :]}
    total = sum(counts.values()) + between_rbcs
    if total <= most:
        return found, None
    held = f"The sequence chart holds {len(messages):,} of {total:,} messages"
    if not fit:
        return found, f"{held}: the first ones of {chosen[0]}, and between RBCs."
    return found, f"{held}: all those of the {fit:,} most eventful trains, and between RBCs."
