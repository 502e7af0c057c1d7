"""Reads samples a column at a time, which is several times quicker than a row at a time."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from pydantic_core import from_json

from etcsim.recording.reader import Recording


def columns_by_train(
    recording: Recording, columns: Sequence[str], where: str, *parameters: object
) -> dict[str, list[list[Any]]]:
    """By train, its times in ms and then its values. The train with the first sample comes first.

    `columns` and `where` are SQL on the table `sample_rows`. The rows are read in the order in
    which they are stored, since having SQLite sort them by train would double the time.
    """
    wanted = ("train", "t_ms", *columns)
    named = ", ".join(f"{column} AS c{number}" for number, column in enumerate(wanted))
    lists = ", ".join(f"json_group_array(c{number})" for number in range(len(wanted)))
    [texts] = recording.query(
        f"SELECT {lists} FROM (SELECT {named} FROM sample_rows WHERE {where} ORDER BY t_ms, train)",
        *parameters,
    )
    trains, *values = map(from_json, texts)
    found: defaultdict[str, list[list[Any]]] = defaultdict(lambda: [[] for _ in values])
    for train, rows in _rows_of_trains(trains, values[0]):
        for own, column in zip(found[train], values, strict=True):
            own.extend(column[rows])
    return dict(found)


def _rows_of_trains(trains: list[str], times_ms: list[int]) -> Iterator[tuple[str, slice]]:
    """For as long as the same n trains are sampled, each has every nth row."""
    first = 0
    while first < len(trains):
        end = bisect_right(times_ms, times_ms[first], first)
        present = trains[first:end]
        while trains[end : end + len(present)] == present:
            end += len(present)
        for row, train in enumerate(present, first):
            yield train, slice(row, end, len(present))
        first = end
