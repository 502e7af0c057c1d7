"""`etcsim run`."""

from pathlib import Path
from typing import Annotated

import typer


def run(
    scenario: Path,
    out: Annotated[Path | None, typer.Option(metavar="DIR")] = None,
    seed: int | None = None,
    level: Annotated[int | None, typer.Option(min=1, max=3)] = None,
    settings: Annotated[list[str] | None, typer.Option("--set")] = None,
    workers: Annotated[int, typer.Option(min=1)] = 1,
    inline: Annotated[bool, typer.Option("--inline")] = False,
    as_json: Annotated[bool, typer.Option("--json")] = False,
) -> None:
    """Run a scenario, and record it."""
    from etcsim.cli.results import show_summary
    from etcsim.federation.folders import named_folder, new_folder
    from etcsim.federation.inline import InlineRun
    from etcsim.federation.roster import Roster
    from etcsim.recording import read_summary
    from etcsim.scenario.loading import load_plan

    plan = load_plan(scenario, level=level, seed=seed, settings=settings or ())
    folder = named_folder(out) if out else new_folder(Path("runs"), scenario.stem)
    InlineRun(Roster(plan, workers), folder).run()
    summary = read_summary(folder)
    show_summary(summary, folder, as_json=as_json)
    raise typer.Exit(0 if summary.passed else 1)


def register(app: typer.Typer) -> None:
    app.command()(run)
