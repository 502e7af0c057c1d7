"""`etcsim export`: a recorded run as CSV and juridical files, or as a capture."""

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
    pcap: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Write a capture for Wireshark; the rest only with --out."
        ),
    ] = None,
) -> None:
    """Write a run's CSV tables and juridical files.

    These are samples.csv, calls.csv, losses.csv, blocking.csv, messages.csv with every variable
    decoded, and TRAIN.jru with each train's SUBSET-027 records.

    \b
    Examples:
      etcsim export runs/line --train RE1
      etcsim export runs/line --pcap line.pcap
    """
    from etcsim.recording.reader import ONLY_A_SUMMARY, Recording
    from etcsim.views.export import files

    with Recording(run) as recording:
        if pcap:
            print(files.export_capture(recording, pcap, train or ()))
        if out or not pcap:
            folder = out or recording.path.with_name("export")
            for path in files.export(recording, folder, train or ()):
                print(path)
        if recording.is_summary:
            typer.echo(f"warning: only calls and losses are written: {ONLY_A_SUMMARY}", err=True)
        if not recording.complete:
            ends = f"it ends at {recording.simulated_s:,.1f} s"
            typer.echo(f"warning: the recording is incomplete: {ends}", err=True)


def register(app: typer.Typer) -> None:
    app.command()(export)
