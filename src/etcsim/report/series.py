"""Each train's samples, thinned where there are too many to show."""

from collections import defaultdict
from collections.abc import Collection
from math import ceil, inf
from typing import Any, Final

from etcsim.recording.reader import Recording

POINTS: Final = 120_000
"""As many samples as a report holds, apart from changes of mode, level and brake command."""

_KEPT_PER_STRIDE: Final = 5
_MOST_IN_HAND: Final = 32
"""A longer stride is thinned as it fills, so that memory does not grow with the run."""

_COLUMNS: Final = (
    *("t_s", "run_m", "speed", "permitted", "warning", "intervention", "mrsp", "authority_m"),
    "state",
)
_QUERY: Final = """
    SELECT t_ms / 1000, run_mm, speed, permitted, warning, intervention, mrsp, authority_mm,
        mode || ' ' || level || ' ' || brake, train
    FROM sample_rows
"""
"""The page scales the numbers, which are whole ones as they are stored."""

_SPEED, _PERMITTED, _MRSP, _STATE = 2, 3, 6, 8

_Row = tuple[Any, ...]


def series(
    recording: Recording, trains: Collection[str] = (), points: int = POINTS
) -> tuple[dict[str, dict[str, Any]], str | None]:
    """Columns by train, of `trains` or of all; and a note, if anything was left out."""
    where = f"WHERE train IN ({','.join('?' * len(trains))})" if trains else ""
    [(total,)] = recording.query(f"SELECT count(*) FROM sample_rows {where}", *trains)
    stride_s = ceil(total * _KEPT_PER_STRIDE / points) if total > points else 1
    kept: dict[str, list[_Row]] = defaultdict(list)
    in_hand: dict[str, list[_Row]] = defaultdict(list)
    for row in recording.rows(f"{_QUERY} {where} ORDER BY t_ms", *trains):
        rows = in_hand[row[-1]]
        rows.append(row)
        if row[0] % stride_s == 0:
            before = kept[row[-1]]
            before += rows if stride_s == 1 else _extremes(rows, before)
            rows.clear()
        elif len(rows) > _MOST_IN_HAND and row[0] % _MOST_IN_HAND == 0:
            rows[:] = _extremes(rows, kept[row[-1]])
    for train, rows in in_hand.items():
        if rows:
            kept[train] += _extremes(rows, kept[train])
    columns = {
        train: dict(zip(_COLUMNS, zip(*rows, strict=True), strict=False))
        for train, rows in kept.items()
    }
    if stride_s == 1:
        return columns, None
    return columns, (
        f"The plots show {sum(map(len, kept.values())):,} of {total:,} samples."
        f" Of every {stride_s} s of a train they keep the highest and lowest speed, the lowest"
        " permitted speed and MRSP, and each change of mode, level and brake command."
    )


def _extremes(rows: list[_Row], before: list[_Row]) -> list[_Row]:
    """The last row, the extremes, and both sides of each change of state."""
    columns = list(zip(*rows, strict=True))
    speeds, states = columns[_SPEED], columns[_STATE]
    keep = {len(rows) - 1, speeds.index(min(speeds)), speeds.index(max(speeds))}
    for column in (columns[_PERMITTED], columns[_MRSP]):
        limits = [inf if it is None else it for it in column] if None in column else column
        if (lowest := min(limits)) < limits[-1]:
            keep.add(limits.index(lowest))
    state = before[-1][_STATE] if before else None
    if states.count(state) < len(states):
        for index, now in enumerate(states):
            if now != state:
                state = now
                keep |= {max(index - 1, 0), index}
    return [rows[index] for index in sorted(keep)]
