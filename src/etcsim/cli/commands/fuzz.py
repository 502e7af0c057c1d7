"""`etcsim fuzz`: runs random railways, and saves each that fails."""

import json
import math
import os
import sys
from contextlib import closing
from operator import itemgetter
from pathlib import Path
from typing import Annotated

import typer

_PROGRESS_EVERY = 50


def fuzz(
    runs: Annotated[int, typer.Option(min=1, max=1_000_000, help="How many scenarios.")] = 100,
    seed: Annotated[
        int, typer.Option(min=0, max=2**62, help="That of the first; the others count on from it.")
    ] = 0,
    jobs: Annotated[
        int | None, typer.Option(min=1, max=256, help="Processes; by default, one for each core.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Where failing scenarios go; by default runs/fuzz-N."),
    ] = None,
    reduce: Annotated[
        bool, typer.Option("--reduce", help="Cut each failing scenario down before saving it.")
    ] = False,
    core: Annotated[
        list[str] | None,
        typer.Option(metavar="SERVICE=CORE", help="Replace a service's logic, as `run` does."),
    ] = None,
    hang_after: Annotated[
        float,
        typer.Option(
            min=1,
            max=86_400,
            metavar="SECONDS",
            help="A run hangs if one simulated minute takes this much CPU time.",
        ),
    ] = 20,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
) -> None:
    """Search random railways for failures.

    Each seed makes a network, a fleet, a timetable and faults. A scenario that ends in a safety
    violation, a crash, a hang or a deadlock, or in which a train misses a stop or ETCS brakes with
    no fault, is saved.

    \b
    Example:
      etcsim fuzz --runs 1000 --reduce
    """
    from etcsim.cli.running import chosen_cores
    from etcsim.errors import InputError
    from etcsim.federation.folders import new_folder
    from etcsim.studies.fuzzing.sweep import sweep

    cores = chosen_cores(core or ())
    if out and (out.is_file() or any(out.glob("seed-*.yaml"))):
        raise InputError(f"{out}: --out takes a folder with no scenarios of an earlier search")
    if math.isnan(hang_after):
        raise InputError("--hang-after takes a number of seconds")
    jobs = min(jobs or os.cpu_count() or 1, runs)
    failures = []
    trials = sweep(
        range(seed, seed + runs), jobs=jobs, reduce=reduce, cores=cores, hang_s=hang_after
    )
    with closing(trials):
        for done, trial in enumerate(trials, 1):
            if trial.failure:
                out = out or new_folder(Path("runs"), "fuzz")
                file = trial.save(out)
                failures.append({"seed": trial.seed, **trial.failure._asdict(), "file": str(file)})
                line = f"{file}: {trial.failure.kind}: {trial.failure.detail}"
                print(line, file=sys.stderr if as_json else sys.stdout, flush=True)
            if done % _PROGRESS_EVERY == 0 and done < runs:
                print(f"{done:,} of {runs:,} run, {len(failures):,} failed", file=sys.stderr)
    if as_json:
        failures.sort(key=itemgetter("seed"))
        print(json.dumps({"runs": runs, "first_seed": seed, "failures": failures}, indent=2))
    else:
        print(f"Seeds {seed} to {seed + runs - 1}: {len(failures):,} of {runs:,} failed")
    raise typer.Exit(1 if failures else 0)


def register(app: typer.Typer) -> None:
    app.command()(fuzz)
