"""Rows as lines of text, CSV or JSON. Whatever a trace says stays text in each."""

import csv
import io
import json
from collections.abc import Iterable, Iterator
from typing import Any, Final

from etcsim.views.export.names import as_cell
from etcsim.views.export.wording import fields_of
from etcsim.views.trace.rows import Row

COLUMNS: Final = (
    *("t_s", "time", "place", "channel", "sender", "receiver", "message", "summary", "note"),
    *("hex", "fields", "problems"),
)


def printable(text: str) -> str:
    """With an escape for each character that a terminal would act on, or not show."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def as_text(rows: Iterable[Row]) -> Iterator[str]:
    """When, who, what, and the main variables."""
    for row in rows:
        found = row.found
        when = found.time or (found.place if found.t_s is None else f"{found.t_s:.3f} s")
        who = " -> ".join(filter(None, (found.sender, found.receiver)))
        # A telegram's title only repeats its packets.
        what = "Telegram" if found.channel == "balise" and row.is_readable else row.title
        problems = [f"PROBLEM at {problem}" for problem in row.problems]
        parts = (who and f"{who:24}", what, row.summary, found.note, *problems)
        yield printable(f"{when:>12}  {found.channel:9}  " + "  ".join(filter(None, parts)))


def as_csv(rows: Iterable[Row]) -> Iterator[str]:
    """With the header. A time is left as it is: no reader takes one that is not of digits."""
    yield ",".join(COLUMNS)
    for row in rows:
        cells = _cells(row) | {
            "hex": f"0x{row.found.data.hex().upper()}" if row.found.data else "",
            "fields": fields_of(row.entries),
            "problems": "; ".join(map(str, row.problems)),
        }
        line = io.StringIO()
        csv.writer(line, lineterminator="").writerow(
            cell if name in ("t_s", "time") else as_cell(printable(cell))
            for name, cell in cells.items()
        )
        yield line.getvalue()


def as_json_lines(rows: Iterable[Row]) -> Iterator[str]:
    """`fields` and `problems` are as in `etcsim decode --json`."""
    for row in rows:
        problems = [
            {"bit": each.bit, "variable": each.variable, "cause": each.cause}
            for each in row.problems
        ]
        fields = [(entry.name, entry.raw) for entry in row.entries]
        bits = {"hex": row.found.data.hex().upper(), "fields": fields, "problems": problems}
        yield json.dumps(_cells(row) | bits)


def _cells(row: Row) -> dict[str, Any]:
    found = row.found
    where = found.t_s, found.time, found.place, found.channel, found.sender, found.receiver
    return dict(zip(COLUMNS, (*where, row.title, row.summary, found.note), strict=False))
