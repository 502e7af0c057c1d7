"""`etcsim study`: variants of a scenario times seeds, compared."""

import json
import os
import signal
import sys
from collections.abc import Generator
from contextlib import closing
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from etcsim.errors import InputError

if TYPE_CHECKING:
    from etcsim.studies.variants.running import Run, Runs


def study(
    file: Annotated[Path, typer.Argument(metavar="STUDY", help="A YAML or JSON study.")],
    jobs: Annotated[
        int | None, typer.Option(min=1, max=256, help="Processes; by default, one for each core.")
    ] = None,
    scheduler: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="Run on a Dask cluster, such as tcp://HOST:8786."),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Where the results go; by default runs/STUDY-results."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, not a table.")] = False,
) -> None:
    """Compare variants' lateness and energy over many seeds.

    The same command goes on with a study that was interrupted. It exits with 1 if a run failed.

    \b
    Example:
      etcsim study docs/examples/study.yaml --jobs 2
    """
    from etcsim.recording.summary import write_whole
    from etcsim.scenario.loading import to_standard_error
    from etcsim.studies.variants.definition import load_study
    from etcsim.studies.variants.figures import results_of
    from etcsim.studies.variants.presentation import report, table
    from etcsim.studies.variants.running import Runs

    if jobs and scheduler is not None:
        raise InputError("--jobs counts processes on this machine; leave it out with --scheduler")
    definition = load_study(file, to_standard_error)
    out = out or Path("runs") / f"{file.stem}-results"
    runs = Runs(definition, _folder_of_outcomes(out))
    if runs.outcomes:
        to_standard_error(f"{len(runs.outcomes):,} of {runs.count:,} runs are already in {out}")
    if scheduler is None:
        _finish(runs, runs.finish(jobs or os.cpu_count() or 1))
    else:
        _finish(runs, runs.finish_on_cluster(scheduler, to_standard_error))

    results = results_of(definition, runs.outcomes)
    text = json.dumps(asdict(results), indent=2)
    write_whole(out / "results.json", text + "\n")
    write_whole(out / "report.html", report(results))
    failed = [(it.name, run) for it in results.variants for run in it.seeds if run.failure]
    for name, run in failed:
        to_standard_error(f"FAILED: {name}, seed {run.seed}: {run.failure}\n  {run.command}")
    if not as_json:
        heading = f"{results.name}: means over the seeds, with 95 % intervals"
        text = f"{heading}\n\n{table(results)}\n\nResults  {out / 'report.html'}"
    print(text)
    raise typer.Exit(1 if failed else 0)


def _folder_of_outcomes(out: Path) -> Path:
    """Its presence marks `out` as a study's, whose report may be written again."""
    folder = out / "outcomes"
    taken = [
        name for name in ("report.html", "results.json", "run.sqlite") if (out / name).exists()
    ]
    if taken and not folder.is_dir():
        raise InputError(f"{out}: holds a {taken[0]} that is not a study's; choose another --out")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{out}: cannot write results here: {error.strerror}") from None
    return folder


def _finish(runs: "Runs", finished: "Generator[Run, None, None]") -> None:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    def stop(number: int, _frame: object) -> None:
        raise SystemExit(128 + number)

    columns = BarColumn(), MofNCompleteColumn(), "runs", TimeRemainingColumn()
    console, is_seen = Console(stderr=True), sys.stderr.isatty()
    handlers = {number: signal.signal(number, stop) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        with (
            Progress(*columns, console=console, transient=True, disable=not is_seen) as bar,
            closing(finished),
        ):
            task = bar.add_task("", total=runs.count, completed=len(runs.outcomes))
            for _ in finished:
                bar.advance(task)
    except SystemExit:
        done = f"{len(runs.outcomes):,} of {runs.count:,} runs"
        print(f"interrupted after {done}; the same command goes on from there", file=sys.stderr)
        raise
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


def register(app: typer.Typer) -> None:
    app.command()(study)
