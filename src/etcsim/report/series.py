"""Each train's samples, thinned where there are too many to show."""

from collections import defaultdict
from collections.abc import Collection
from math import ceil
from typing import Any, Final

from etcsim.recording.reader import Recording

POINTS: Final = 160_000
"""As many samples as a report holds."""

_KEPT_PER_STRIDE: Final = 5
_COLUMNS: Final = (
    *("t_s", "run_m", "speed", "permitted", "warning", "intervention", "mrsp", "authority_m"),
    *("mode", "level", "brake"),
)
_QUERY: Final = """
    SELECT t_ms / 1000, (run_mm + 50) / 100 / 10.0, speed / 100.0, permitted / 100.0,
        warning / 100.0, intervention / 100.0, mrsp / 100.0, (authority_mm + 500) / 1000,
        mode, level, brake, train
    FROM sample_rows
"""
_SPEED, _PERMITTED, _MRSP, _STATE = 2, 3, 6, slice(8, 11)

_Row = tuple[Any, ...]


class _Thinner:
    """Of each stride of samples: the last, the extremes, and both sides of a change of state."""

    def __init__(self) -> None:
        self.kept: list[_Row] = []
        self.stride: list[_Row] = []

    def close_stride(self) -> None:
        rows, self.stride = self.stride, []
        speeds = [row[_SPEED] for row in rows]
        keep = {len(rows) - 1, speeds.index(min(speeds)), speeds.index(max(speeds))}
        for column in (_PERMITTED, _MRSP):
            limits = [1e9 if row[column] is None else row[column] for row in rows]
            if (lowest := min(limits)) < limits[-1]:
                keep.add(limits.index(lowest))
        state = self.kept[-1][_STATE] if self.kept else None
        for index, row in enumerate(rows):
            if row[_STATE] != state:
                state = row[_STATE]
                keep |= {max(index - 1, 0), index}
        self.kept += [rows[index] for index in sorted(keep)]


def series(
    recording: Recording, trains: Collection[str] = (), points: int = POINTS
) -> tuple[dict[str, dict[str, Any]], str | None]:
    """Columns by train, of `trains` or of all; and a note, if anything was left out."""
    where = f"WHERE train IN ({','.join('?' * len(trains))})" if trains else ""
    [(total,)] = recording.query(f"SELECT count(*) FROM sample_rows {where}", *trains)
    stride = ceil(total * _KEPT_PER_STRIDE / points) if total > points else None
    thinners: dict[str, _Thinner] = defaultdict(_Thinner)
    for row in recording.rows(f"{_QUERY} {where} ORDER BY t_ms", *trains):
        thinner = thinners[row[-1]]
        (thinner.stride if stride else thinner.kept).append(row)
        if len(thinner.stride) == stride:
            thinner.close_stride()
    for thinner in thinners.values():
        if thinner.stride:
            thinner.close_stride()
    columns = {
        train: dict(zip(_COLUMNS, zip(*thinner.kept, strict=True), strict=False))
        for train, thinner in thinners.items()
    }
    if stride is None:
        return columns, None
    return columns, (
        f"The plots show {sum(len(it.kept) for it in thinners.values()):,} of {total:,} samples."
        f" Of every {stride} s of a train they keep the highest and lowest speed, the lowest"
        " permitted speed and MRSP, and each change of mode, level and brake command."
    )
