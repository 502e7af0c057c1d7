"""`etcsim report`: the report of a recorded run, or the comparison of two."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer


def report(
    run: Annotated[
        Path, typer.Argument(help="A run's folder, finished or interrupted, or a juridical file.")
    ],
    other: Annotated[Path | None, typer.Argument(help="A second run, to compare with.")] = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Default: report.html in the run's folder, or comparison.html in the second's.",
        ),
    ] = None,
    train: Annotated[
        list[str] | None,
        typer.Option(metavar="ID", help="Only this train, in full detail. May be repeated."),
    ] = None,
) -> None:
    """Write the HTML report of a run, or set two runs side by side.

    \b
    Examples:
      etcsim report runs/line
      etcsim report runs/level2 runs/level3 --out comparison.html
    """
    from etcsim.errors import InputError
    from etcsim.recording.reader import ONLY_A_SUMMARY, Recording
    from etcsim.views.report.reports import REPORT, write_comparison, write_report
    from etcsim.views.trace.journey import as_run

    if out and (out.suffix.lower() not in (".html", ".htm") or out.is_dir()):
        raise InputError(f"--out {out}: give the name of a file that ends in .html")
    if out and not out.parent.is_dir():
        raise InputError(f"--out {out}: there is no folder {out.parent}")
    source = as_run(run, _warn) if other is None else nullcontext(run)
    with source as folder, Recording(folder) as first:
        if other is None:
            beside = first.path.with_name(REPORT) if folder == run else Path(f"{run}.html")
            path = out or beside
            write_report(first, path, train or ())
            if first.is_summary:
                _warn(f"the report has no diagrams: {ONLY_A_SUMMARY}")
            if not first.complete:
                _warn(f"the recording is incomplete: it ends at {first.simulated_s:,.1f} s")
        else:
            with Recording(other) as second:
                path = out or second.path.with_name("comparison.html")
                print(*write_comparison(first, second, path, train or ()), sep="\n")
    print(path)


def _warn(text: str) -> None:
    typer.echo(f"warning: {text}", err=True)


def register(app: typer.Typer) -> None:
    app.command()(report)
