"""Gathers the commands, and turns failures into one message and an exit code."""

import importlib
import pkgutil
import sys
from typing import Annotated

import typer

from etcsim.cli import commands
from etcsim.errors import EtcsimError


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"etcsim {version('etcsim')}")
        raise typer.Exit


def _etcsim(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Simulate trains under ERTMS/ETCS Levels 1, 2 and 3."""


def build_app() -> typer.Typer:
    """The command line, with every module of `commands` registered."""
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    app.callback()(_etcsim)
    for module in pkgutil.iter_modules(commands.__path__):
        importlib.import_module(f"{commands.__name__}.{module.name}").register(app)
    return app


def main() -> None:
    """The entry point of `etcsim`."""
    try:
        build_app()(prog_name="etcsim")
    except EtcsimError as error:
        print(error, file=sys.stderr)
        sys.exit(error.exit_code)
