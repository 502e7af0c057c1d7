"""Each train's samples, thinned where there are too many to show."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from math import ceil
from typing import Any, Final

from etcsim.recording.columns import columns_by_train
from etcsim.recording.reader import Recording

POINTS: Final = 120_000
"""As many samples as a report holds, apart from changes of mode, level and brake command."""

_KEPT_PER_STRIDE: Final = 5
_INCIDENTS: Final = 200
_AROUND_S: Final = range(-60, 31)
_STATE: Final = "mode || ' ' || level || ' ' || brake"
_COLUMNS: Final = {
    "run_m": "run_mm",
    **{name: name for name in ("speed", "permitted", "warning", "intervention", "mrsp")},
    "authority_m": "authority_mm",
    "state": _STATE,
}
"""The page scales the numbers, which are whole ones as they are stored."""

_OF_A_TRAIN: Final = "train = ? AND t_ms IN (SELECT value FROM json_each(?))"

_SHIFT: Final = 1 << 36
_EXTREMES: Final = f"""
    SELECT train,
        min(mode) != max(mode) OR min(level) != max(level) OR min(brake) != max(brake),
        min(t_ms), max(t_ms), max(speed * {_SHIFT} + t_ms), -min(speed * {_SHIFT} - t_ms),
        -min(permitted * {_SHIFT} - t_ms), -min(mrsp * {_SHIFT} - t_ms)
    FROM sample_rows WHERE t_ms BETWEEN ? AND ? AND {{}} GROUP BY train
"""
"""Each extreme carries, in its low bits, the last time at which it was reached."""


def series(
    recording: Recording,
    trains: Collection[str] = (),
    points: int = POINTS,
    incidents: Sequence[tuple[str, float]] = (),
) -> tuple[dict[str, dict[str, Any]], str | None]:
    """Columns by train, of `trains` or of all; and a note, if anything was left out.

    `incidents` are the trains and times around which nothing is, the gravest first.
    """
    chosen = f"train IN ({','.join('?' * len(trains))})" if trains else "true"
    [(total,)] = recording.query(f"SELECT count(*) FROM sample_rows WHERE {chosen}", *trains)
    if total <= points:
        return _columns(recording, chosen, *trains), None
    stride_s = ceil(total * _KEPT_PER_STRIDE / points)
    kept_ms: dict[str, set[int]] = defaultdict(set)
    for from_s in range(0, ceil(recording.simulated_s), stride_s):
        stride = from_s * 1000, (from_s + stride_s) * 1000
        for train, changes, *times in recording.rows(_EXTREMES.format(chosen), *stride, *trains):
            kept_ms[train].update([time % _SHIFT for time in times if time is not None])
            if changes:
                kept_ms[train].update(_changes_ms(recording, train, *times[:2]))
    for train, t_s in incidents[:_INCIDENTS]:
        if train in kept_ms:
            kept_ms[train].update([(int(t_s) + offset_s) * 1000 for offset_s in _AROUND_S])
    columns: dict[str, dict[str, Any]] = {}
    for train, times_ms in kept_ms.items():
        columns |= _columns(recording, _OF_A_TRAIN, train, json.dumps(list(times_ms)))
    return columns, (
        f"The plots show {sum(len(it['t_s']) for it in columns.values()):,} of {total:,} samples."
        f" Of every {stride_s} s of a train they keep the highest and lowest speed, the lowest"
        " permitted speed and MRSP, and each change of mode, level and brake command."
        + (f" Around the {_INCIDENTS} gravest incidents they keep all." if incidents else "")
    )


def _changes_ms(recording: Recording, train: str, from_ms: int, to_ms: int) -> Iterator[int]:
    """The times on both sides of each change of mode, level or brake command."""
    seconds = json.dumps(list(range(from_ms, to_ms + 1, 1000)))
    query = f"SELECT t_ms, {_STATE} FROM sample_rows WHERE {_OF_A_TRAIN} ORDER BY t_ms"
    for (before_ms, before), (after_ms, after) in pairwise(recording.rows(query, train, seconds)):
        if before != after:
            yield from (before_ms, after_ms)


def _columns(recording: Recording, where: str, *parameters: object) -> dict[str, dict[str, Any]]:
    """The train that has the first sample comes first."""
    found = columns_by_train(recording, list(_COLUMNS.values()), where, *parameters)
    return {
        train: {"t_s": [t_ms // 1000 for t_ms in times_ms], **dict(zip(_COLUMNS, own, strict=True))}
        for train, (times_ms, *own) in found.items()
    }
