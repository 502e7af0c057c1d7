"""`etcsim replay`: the live view of a recorded run."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer


def replay(
    run: Annotated[
        Path, typer.Argument(help="A run's folder, finished or interrupted, or a juridical file.")
    ],
    port: Annotated[
        int, typer.Option(min=0, max=65535, help="The port on 127.0.0.1. Default: any free one.")
    ] = 0,
) -> None:
    """Replay a run in the browser, with the driver's display, until Ctrl-C.

    \b
    Example:
      etcsim replay runs/line
    """
    from etcsim.errors import InputError
    from etcsim.recording.reader import ONLY_A_SUMMARY, Recording
    from etcsim.views.live.server import LiveView
    from etcsim.views.trace.journey import as_run

    with as_run(run, lambda text: typer.echo(f"warning: {text}", err=True)) as folder:
        with Recording(folder) as recording:
            name = recording.layout.name
            if recording.is_summary:
                raise InputError(f"{run}: {ONLY_A_SUMMARY}; run it again in full to replay it")
        view = LiveView(recording.path, "127.0.0.1", port)
        with suppress(KeyboardInterrupt):
            view.start()
            print(f"{name}: http://127.0.0.1:{view.port}/ (Ctrl-C ends the replay)", flush=True)
            view.wait()
        view.stop()


def register(app: typer.Typer) -> None:
    app.command()(replay)
