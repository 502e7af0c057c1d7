"""`etcsim generate`: a scenario with as many trains as are asked for."""

from pathlib import Path
from typing import Annotated

import typer


def generate(
    level: Annotated[int, typer.Option(min=1, max=3, help="The ETCS level.")] = 3,
    trains: Annotated[int, typer.Option(min=1, help="How many trains run at once.")] = 100,
    duration: Annotated[
        int, typer.Option(min=1, metavar="SECONDS", help="How long the run lasts.")
    ] = 600,
    out: Annotated[
        Path | None, typer.Option(metavar="SCENARIO", help="Write here, not to standard output.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace it if it exists.")] = False,
) -> None:
    """Write a long line full of trains.

    The line is straight, for 160 km/h, with a signal every 1.5 km and an RBC every 150 km. The
    trains stand 3 km apart, set off together, and are all still running at the end. Above some
    6,600 trains, which fill the longest track, there are several such lines.

    \b
    Example:
      etcsim generate --level 3 --trains 1000 --out many.yaml
    """
    from etcsim.scenario.generating import line_of_trains
    from etcsim.scenario.saving import save

    text = line_of_trains(level, trains, duration)
    if out is None:
        print(text, end="")
    else:
        save(text, out, replace=force)


def register(app: typer.Typer) -> None:
    app.command()(generate)
