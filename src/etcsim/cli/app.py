"""Gathers the commands, and turns failures into one message and an exit code."""

import gc
import importlib
import io
import pkgutil
import sys
from typing import Annotated

import typer

from etcsim.cli import commands
from etcsim.errors import EtcsimError

OBJECTS_BETWEEN_COLLECTIONS = 50_000
"""At the usual 700, much of a run goes on looking for garbage."""


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version
        from importlib.util import find_spec

        build = "compiled" if find_spec("etcsim__mypyc") else "pure Python, which is slower"
        print(f"etcsim {version('etcsim')} ({build})")
        raise typer.Exit


def _etcsim(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Simulate trains under ERTMS/ETCS Levels 1, 2 and 3.

    \b
    Example:
      etcsim init line.yaml
      etcsim run line.yaml --level 3
    """


def build_app(wanted: str = "") -> typer.Typer:
    """The command line: of `commands` only the `wanted` one, or all if there is none so named."""
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    app.callback()(_etcsim)
    modules = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    for module in [wanted] if wanted in modules else modules:
        importlib.import_module(f"{commands.__name__}.{module}").register(app)
    return app


def main() -> None:
    """The entry point of `etcsim`."""
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # Names may lie outside the locale.
    name = "".join(sys.argv[1:2])
    group = typer.main.get_group(build_app(name))
    try:
        # The group's own options would import pydantic, which doubles the time of --help.
        if name in group.commands:
            group.commands[name].main(sys.argv[2:], prog_name=f"etcsim {name}")
        group.main(prog_name="etcsim")
    except EtcsimError as error:
        print(error, file=sys.stderr)
        sys.exit(error.exit_code)
    finally:
        gc.freeze()  # Python then leaves without first collecting all that a run has built.
