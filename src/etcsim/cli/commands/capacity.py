"""`etcsim capacity`: headways, conflicts and occupation between two stops."""

import json
import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Final

import typer

from etcsim.cli import run_options as shared
from etcsim.errors import InputError

if TYPE_CHECKING:
    from etcsim.studies.capacity.analysis import Capacity

_FIGURES: Final = "capacity.json"


def capacity(
    scenario: shared.Scenario,
    start: Annotated[
        str, typer.Option("--from", metavar="STOP", help="Where it begins: a stop or a station.")
    ],
    end: Annotated[str, typer.Option("--to", metavar="STOP", help="Where it ends.")],
    level: shared.Level = None,
    settings: shared.Settings = None,
    window: Annotated[
        tuple[str, str] | None,
        typer.Option(metavar="FROM TO", help="Only the trains that enter between these times."),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write a report, pictures and CSV files.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, not a table.")] = False,
) -> None:
    """Find a stretch's headways, conflicts and occupation.

    They follow from each train's blocking times when it runs alone. The occupation is that of the
    compressed timetable, as in UIC 406.

    \b
    Example:
      etcsim capacity config/line.yaml --from West --to East --level 3 --out runs/capacity
    """
    from etcsim.railway.loading import load_plan
    from etcsim.studies.capacity.analysis import Capacity
    from etcsim.studies.capacity.presentation import figures, text

    window_s = _window_s(*window) if window else None
    plan = load_plan(scenario, level=level, settings=settings or ())
    if out:
        _check_folder(out)
    try:
        found = Capacity(plan, start, end, window_s=window_s, jobs=os.cpu_count() or 1)
    except InputError as error:
        raise InputError(f"{scenario}: {error}") from None
    listed = json.dumps(figures(found), indent=2) if as_json or out else ""
    if out:
        _write(found, listed, out)
    results = f"\nResults     {out / 'report.html'}" if out else ""
    print(listed if as_json else text(found) + results)


def _window_s(*words: str) -> tuple[float, float]:
    from pydantic import TypeAdapter, ValidationError

    from etcsim.scenario.model.values import Seconds

    try:
        times = [word if ":" in word else float(word) for word in words]
        from_s, to_s = map(TypeAdapter[float](Seconds).validate_python, times)
    except (ValidationError, ValueError):
        raise InputError(f"--window {' '.join(words)}: give seconds, or HH:MM:SS") from None
    if to_s <= from_s:
        raise InputError(f"--window {' '.join(words)}: it must end after it begins")
    return from_s, to_s


def _check_folder(out: Path) -> None:
    """Only an earlier analysis is written over."""
    if out.exists() and not out.is_dir():
        raise InputError(f"{out}: is a file; give --out a folder")
    if (out / "report.html").exists() and not (out / _FIGURES).exists():
        raise InputError(f"{out}: holds the report.html of something else; choose another --out")


def _write(found: "Capacity", listed: str, out: Path) -> None:
    from etcsim.studies.capacity.presentation import pictures, report, tables
    from etcsim.views.export.files import make_folder, write_table, write_text

    make_folder(out)
    drawn = pictures(found)
    texts = {_FIGURES: listed + "\n", **drawn, "report.html": report(found, drawn)}
    for name, text in texts.items():
        write_text(out / name, text)
    # A spreadsheet needs a byte order mark to know UTF-8.
    encoding = "utf-8" if found.plan.scenario.model_dump_json().isascii() else "utf-8-sig"
    for name, rows in tables(found).items():
        write_table(out / name, rows, encoding)


def register(app: typer.Typer) -> None:
    app.command()(capacity)
