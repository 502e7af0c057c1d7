"""`etcsim plan`: a scenario with all that engineering derives written out."""

from pathlib import Path
from typing import Annotated

import typer


def plan(
    scenario: Annotated[Path, typer.Argument(help="A scenario, in YAML or JSON.")],
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write here, not to standard output.")
    ] = None,
    level: Annotated[
        int | None, typer.Option(min=1, max=3, help="Re-equip the whole line at this level.")
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="KEY=VALUE", help="Override a value of the file."),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace it if it exists.")] = False,
) -> None:
    """Write out a line's signals, sections, balises and routes.

    The result is a scenario that runs just as its source does. Edit it to signal the line your own
    way: what it says is used as given, and checked.

    \b
    Example:
      etcsim plan line.yaml --level 1 --out plan.yaml
    """
    from etcsim.railway.engineering.writing_out import plan_text
    from etcsim.railway.loading import load_plan
    from etcsim.scenario.saving import save

    text = plan_text(load_plan(scenario, level=level, settings=settings or ()).scenario)
    if out is None:
        typer.echo(text.encode(), nl=False)  # A scenario is UTF-8, whatever the locale.
    else:
        save(text, out, replace=force)


def register(app: typer.Typer) -> None:
    app.command()(plan)
