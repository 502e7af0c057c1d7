"""Reads samples a column at a time, which is several times quicker than a row at a time."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import Any

from pydantic_core import from_json

from etcsim.recording.reader import Recording


def columns_by_train(
    recording: Recording, columns: Sequence[str], where: str, *parameters: object
) -> Iterator[tuple[str, list[list[Any]]]]:
    """Each train that has such samples, and its values in order of time.

    `columns` and `where` are SQL on the table `sample_rows`.
    """
    named = ", ".join(f"{column} AS c{number}" for number, column in enumerate(columns))
    lists = ", ".join(f"json_group_array(c{number})" for number in range(len(columns)))
    [texts] = recording.query(
        f"SELECT json_group_array(train), {lists}"
        f" FROM (SELECT train, {named} FROM sample_rows WHERE {where} ORDER BY train, t_ms)",
        *parameters,
    )
    trains, *values = map(from_json, texts)
    first = 0
    while first < len(trains):
        end = bisect_right(trains, trains[first], first)
        yield trains[first], [column[first:end] for column in values]
        first = end
