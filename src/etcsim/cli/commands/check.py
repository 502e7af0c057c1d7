"""`etcsim check`: validates and engineers a scenario without running it."""

from pathlib import Path
from typing import Annotated

import typer


def check(
    scenario: Annotated[Path, typer.Argument(help="A scenario, in YAML or JSON.")],
    level: Annotated[
        int | None, typer.Option(min=1, max=3, help="Re-equip the whole line at this level.")
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="KEY=VALUE", help="Override a value of the file."),
    ] = None,
) -> None:
    """Report every mistake in a scenario, without running it.

    It also engineers the line, and warns of what is doubtful.

    \b
    Example:
      etcsim check line.yaml --level 1
    """
    from etcsim.railway.loading import load_plan

    checked = load_plan(scenario, level=level, settings=settings or ()).scenario
    kilometres = sum(track.length_m for track in checked.tracks) / 1000
    signals = sum(len(track.signals) for track in checked.tracks)
    print(
        f"{scenario} is valid: {kilometres:,.1f} km of track, "
        f"{_counted(signals, 'signal')}, {_counted(len(checked.trains), 'train')}"
    )


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def register(app: typer.Typer) -> None:
    app.command()(check)
