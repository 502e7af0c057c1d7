"""`etcsim trace`: a juridical file, a log, a capture or a run, as a timeline."""

import sys
from collections.abc import Iterable, Iterator
from enum import Enum
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Final

import typer

from etcsim.cli import bits
from etcsim.errors import InputError

if TYPE_CHECKING:
    from etcsim.views.trace.found import Found, Skipped
    from etcsim.views.trace.rows import Decoder, Row

_EARLY_WARNINGS: Final = 5


class Format(Enum):
    """How the rows are written."""

    TEXT = "text"
    CSV = "csv"
    JSONL = "jsonl"


def trace(
    source: Annotated[
        Path,
        typer.Argument(
            metavar="FILE|DIR",
            help="A juridical file, a log with one hex string a line, a capture, or a run's "
            "folder; - reads standard input.",
        ),
    ],
    form: Annotated[
        Format, typer.Option("--format", case_sensitive=False, help="One record a line in each.")
    ] = Format.TEXT,
    version: bits.VersionOption = None,
) -> None:
    """Show a trace as a timeline, CSV or JSON Lines.

    What cannot be read is skipped, and named on standard error.

    \b
    Examples:
      etcsim trace runs/line/export/RE1.jru
      etcsim trace radio.pcapng --format csv > radio.csv
    """
    from etcsim.views.trace import formats, sources
    from etcsim.views.trace.rows import Decoder

    decoder = Decoder(bits.system_version(version, bits.Kind.RADIO, from_train=False))
    name = "standard input" if str(source) == "-" else str(source)
    if is_run := sources.is_run(source):
        from etcsim.views.trace.run import read_run

        rows = _rows(read_run(source), decoder)
    else:
        rows = _rows(sources.read_file(bits.read_file(source)), decoder)
    first = next(rows, None)
    if first is None and not is_run:
        raise InputError(
            f"{name}: no record was found; give a juridical file, a log with one hex string a "
            "line, a capture (pcap or pcapng), or a run's folder"
        )
    write = {
        Format.TEXT: formats.as_text,
        Format.CSV: formats.as_csv,
        Format.JSONL: formats.as_json_lines,
    }[form]
    for line in write(chain([first] if first else [], rows)):
        print(line)


def _rows(records: "Iterable[Found | Skipped]", decoder: "Decoder") -> "Iterator[Row]":
    """Warnings wait for the first row: a file that is no trace at all gets only a few."""
    from etcsim.views.trace.formats import printable
    from etcsim.views.trace.found import Guessed, Skipped

    def warn(warnings: list[str]) -> None:
        for warning in warnings:
            print(f"warning: {printable(warning)}", file=sys.stderr)

    waiting, is_trace = [], False
    for record in records:
        if isinstance(record, Skipped):
            opening = "" if isinstance(record, Guessed) else "skipped "
            waiting.append(f"{opening}{record.place}: {record.cause}")
            continue
        row, is_trace = decoder.row(record), True
        if not row.is_readable:
            waiting.append(f"{record.place}: {row.problems[0]}")
        warn(waiting)
        waiting = []
        yield row
    warn(waiting if is_trace else waiting[:_EARLY_WARNINGS])


def register(app: typer.Typer) -> None:
    app.command()(trace)
