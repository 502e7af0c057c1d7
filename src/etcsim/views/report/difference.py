"""Finds where two runs first differ."""

import json
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import zip_longest
from typing import Any, Final, NamedTuple

from etcsim.language.errors import DecodeError
from etcsim.language.inspection import Decoding, inspect_message, inspect_telegram
from etcsim.recording.reader import Event, Recording
from etcsim.views.report.incidents import sentence

_APART_M: Final = 10.0
"""Less than this is within what a driver may miss a stop by."""

_Row = tuple[Any, ...]


class _Table(NamedTuple):
    """Rows begin with their time and whose they are."""

    query: str
    describe: Callable[[_Row, _Row], str]


class Difference(NamedTuple):
    t_s: float
    text: str


def differences(a: Recording, b: Recording) -> list[str]:
    """The first record that differs, and the first time that a train is elsewhere, in words."""
    if a.fact("digest") == b.fact("digest"):
        return ["The runs do not differ: their digests are equal."]
    if a.is_summary or b.is_summary:
        first = _first(_TABLES[0], a, b)
        return [
            f"First difference in events, at {first.t_s:,.1f} s: {first.text}."
            if first
            else "The digests differ, but the events are equal.",
            "Samples and messages cannot be compared, since --record summary stores none.",
        ]
    found = [it for table in _TABLES if (it := _first(table, a, b))]
    if not found:
        return ["Samples, messages and events are equal. Aspects, points or juridical data differ."]
    t_s, text = min(found, key=lambda it: it.t_s)
    apart = _first_apart(a, b) or f"No train is ever more than {_APART_M:.0f} m apart in the two."
    return [f"First difference, at {t_s:,.1f} s: {text}.", apart]


def _first(table: _Table, a: Recording, b: Recording) -> Difference | None:
    for row_a, row_b in zip_longest(a.rows(table.query), b.rows(table.query)):
        if row_a == row_b:
            continue
        if row_a and row_b and row_a[:2] == row_b[:2]:
            sides = table.describe(row_a, row_b), table.describe(row_b, row_a)
            both = "in run A, {}; but in run B, {}".format(*sides)
            return Difference(row_a[0], both)
        in_a = row_b is None or (row_a is not None and row_a[:2] < row_b[:2])
        row = row_a if in_a else row_b
        return Difference(row[0], f"only in run {'A' if in_a else 'B'}, {table.describe(row, row)}")
    return None


def _first_apart(a: Recording, b: Recording) -> str | None:
    query = "SELECT t_s, train, run_m, track, position_m FROM samples ORDER BY t_ms, train"
    for (t_s, train, run_m, *here), (_, _, other_m, *there) in _paired(
        a.rows(query), b.rows(query)
    ):
        if abs(run_m - other_m) > _APART_M or (here[0] != there[0] and run_m == other_m):
            return (
                f"The trains first run differently at {t_s:,.0f} s: {train} is at {here[1]:,.0f} m"
                f" on {here[0]} in A, and at {there[1]:,.0f} m on {there[0]} in B."
            )
    return None


def _paired(rows_a: Iterator[_Row], rows_b: Iterator[_Row]) -> Iterator[tuple[_Row, _Row]]:
    other = next(rows_b, None)
    for row in rows_a:
        while other is not None and other[:2] < row[:2]:
            other = next(rows_b, None)
        if other is not None and other[:2] == row[:2]:
            yield row, other


def _event(row: _Row, _: _Row) -> str:
    return f'{row[1]} records "{sentence(Event(row[0], row[1], row[2], json.loads(row[3])))}"'


def _message(row: _Row, other: _Row) -> str:
    _, sender, receiver, channel, data = row
    if channel == "balise":
        text = f"{receiver} reads a telegram of {sender}"
    else:
        text = f"{sender} sends {receiver} message {data[0] if data else 'bits'}"
    if channel != "rbc" and data != other[4] and (channel, data[:1]) == (other[3], other[4][:1]):
        text += _first_field(
            inspect_telegram if channel == "balise" else inspect_message, data, other[4]
        )
    return text


def _first_field(inspect: Callable[[bytes], Decoding], data: bytes, other: bytes) -> str:
    """The first that differs, other than a length."""
    with suppress(DecodeError):
        for mine, theirs in zip(inspect(data).fields, inspect(other).fields, strict=False):
            if mine != theirs and mine[0] not in ("L_MESSAGE", "L_PACKET"):
                return f" with {mine[0]} = {mine[1]}"
    return ""


_SAMPLED: Final = ("track", "position_m", "speed_kmh", "mode", "level", "permitted_kmh")


def _sample(row: _Row, other: _Row) -> str:
    values = zip(_SAMPLED, row[2:], other[2:], strict=True)
    unlike = [f"{name} {value}" for name, value, theirs in values if value != theirs]
    return f"{row[1]} has {', '.join(unlike)}" if unlike else f"{row[1]} is on the network"


_TABLES: Final = (
    _Table("SELECT t_s, source, kind, detail FROM events ORDER BY t_ms, id", _event),
    _Table("SELECT t_s, sender, receiver, channel, data FROM messages ORDER BY id", _message),
    _Table(f"SELECT t_s, train, {', '.join(_SAMPLED)} FROM samples ORDER BY t_ms, train", _sample),
)
