"""`etcsim export`: a recorded run as CSV and juridical files."""

from pathlib import Path
from typing import Annotated

import typer


def export(
    run: Annotated[Path, typer.Argument(help="A run's folder, finished or interrupted.")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Default: export/ in the run's folder.")
    ] = None,
    train: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Only this train. May be repeated.")
    ] = None,
) -> None:
    """Write a run's CSV tables and juridical files.

    These are samples.csv, messages.csv with every variable decoded, and TRAIN.jru with each
    train's SUBSET-027 records.

    \b
    Example:
      etcsim export runs/line --train RE1
    """
    from etcsim.recording import Recording
    from etcsim.views.export import files

    with Recording(run) as recording:
        for path in files.export(recording, out or recording.path.with_name("export"), train or ()):
            print(path)
        if not recording.complete:
            ends = f"it ends at {recording.simulated_s:,.1f} s"
            typer.echo(f"warning: the recording is incomplete: {ends}", err=True)


def register(app: typer.Typer) -> None:
    app.command()(export)
