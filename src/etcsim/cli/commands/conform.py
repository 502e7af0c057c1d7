"""`etcsim conform`: runs test cases on an on-board unit."""

from pathlib import Path
from typing import Annotated

import typer

from etcsim.cli.baseline import BaselineOption


def conform(
    paths: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[PATH]...",
            help="Case files, folders of them, or names of shipped cases. Default: all shipped.",
            show_default=False,
        ),
    ] = None,
    junit: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write one JUnit test per combination.")
    ] = None,
    device: Annotated[
        str | None,
        typer.Option(metavar="HOST:PORT", help="Test the unit that serves DeviceService there."),
    ] = None,
    serve: Annotated[
        str | None,
        typer.Option(metavar="HOST:PORT", help="Run no case, but serve etcsim's own unit there."),
    ] = None,
    realtime: Annotated[
        bool,
        typer.Option("--realtime", help="Keep to the wall clock, for a device with its own clock."),
    ] = False,
    baseline: BaselineOption = None,
) -> None:
    """Run SUBSET-076 test cases on an on-board unit.

    \b
    Example:
      etcsim conform
      etcsim conform 3130237.4 my-cases/ --junit verdicts.xml
      etcsim conform --device localhost:50076
    """
    from etcsim.baselines import BASELINES
    from etcsim.cli import conforming
    from etcsim.errors import InputError

    if realtime and device is None:
        raise InputError("--realtime is for a unit with its own clock; name it with --device")
    chosen = BASELINES[baseline or "3.4.0"]
    if serve is None:
        raise typer.Exit(
            conforming.run_cases(paths or [], junit, device, chosen, realtime=realtime)
        )
    if paths or junit or device:
        raise InputError("--serve runs no case, so it takes no PATH, --junit or --device")
    conforming.serve_own_unit(serve, chosen)


def register(app: typer.Typer) -> None:
    app.command()(conform)
