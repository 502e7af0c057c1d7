"""`etcsim init` and `etcsim schema`: what it takes to start writing a scenario."""

from pathlib import Path
from typing import Annotated

import typer

_SCHEMA_FILE = "etcsim.schema.json"


def init(
    file: Annotated[Path, typer.Argument(help="The scenario to write.")] = Path("scenario.yaml"),
    force: Annotated[bool, typer.Option("--force", help="Replace it if it exists.")] = False,
) -> None:
    """Write a commented starter scenario.

    A JSON Schema goes beside it, for completion in editors.

    \b
    Example:
      etcsim init line.yaml
    """
    from importlib.resources import files

    from etcsim.scenario.saving import save
    from etcsim.scenario.schema import schema_text

    starter = files("etcsim.scenario").joinpath("starter.yaml").read_text(encoding="utf-8")
    save(f"# yaml-language-server: $schema={_SCHEMA_FILE}\n{starter}", file, replace=force)
    if not (beside := file.with_name(_SCHEMA_FILE)).exists():
        save(schema_text(), beside, replace=False)
    print(f"Wrote {file}. Next: etcsim run {file}")


def schema() -> None:
    """Print the JSON Schema of the scenario format.

    \b
    Example:
      etcsim schema > etcsim.schema.json
    """
    from etcsim.scenario.schema import schema_text

    print(schema_text(), end="")


def register(app: typer.Typer) -> None:
    app.command()(init)
    app.command()(schema)
