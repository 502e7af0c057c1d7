"""The options that `run`, `start` and `serve` share."""

import math
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any, Final

import typer
from typer.core import TyperCommand

from etcsim.errors import InputError

DEFAULT_UI_PORT: Final = 8076
MOST_WORKERS: Final = 256


class LogLevel(StrEnum):
    """How much is logged."""

    OFF = "off"
    ERROR = "error"
    INFO = "info"
    DEBUG = "debug"


class Extent(StrEnum):
    """How much is recorded."""

    FULL = "full"
    SUMMARY = "summary"


def is_brief(record: Extent, *, is_watched: bool) -> bool:
    """Whether only a summary is wanted. Raises InputError if the live view is wanted too."""
    if record == Extent.SUMMARY and is_watched:
        raise InputError(
            "the live view shows samples, which --record summary does not store; leave out "
            "--record, or --ui, --drive and --signaller"
        )
    return record == Extent.SUMMARY


def _positive(value: float | None) -> float | None:
    if value is not None and not (math.isfinite(value) and value > 0):
        raise typer.BadParameter("must be a number above 0")
    return value


def _long_enough(seconds: float) -> float:
    if not (math.isfinite(seconds) and seconds >= 2):
        raise typer.BadParameter("must be at least 2 seconds")
    return seconds


def _option(*names: str, **settings: Any) -> Any:
    settings.setdefault("show_default", False)
    return typer.Option(*names, **settings)


Scenario = Annotated[Path, typer.Argument(metavar="SCENARIO", help="A YAML or JSON scenario.")]
Seed = Annotated[int | None, _option(metavar="N", help="Replace the scenario's seed.")]
Level = Annotated[
    int | None, _option(min=1, max=3, metavar="1|2|3", help="Re-equip the line at this level.")
]
Settings = Annotated[
    list[str] | None,
    _option("--set", metavar="KEY=VALUE", help="Change a key of the scenario. May be repeated."),
]
Strict = Annotated[
    bool, _option("--strict", help="Fail if a train does not arrive, or misses a stop.")
]
Record = Annotated[
    Extent,
    _option(show_default=True, help="summary stores no samples, messages or juridical data."),
]
Workers = Annotated[
    int, _option(min=1, max=MOST_WORKERS, metavar="N", help="On-board processes; 1 by default.")
]
RbcWorkers = Annotated[
    int, _option(min=1, max=MOST_WORKERS, metavar="N", help="RBC processes; 1 by default.")
]
Unit = Annotated[
    list[str] | None,
    _option(
        "--unit",
        metavar="TRAIN=UNIT",
        help="Fit a train with an on-board unit of your own: grpc://HOST:PORT or FILE.py:Class.",
    ),
]
Realtime = Annotated[
    float | None,
    _option(metavar="FACTOR", callback=_positive, help="Run at this multiple of the wall clock."),
]
Ui = Annotated[
    int | None,
    _option(
        min=1,
        max=65535,
        metavar="[PORT]",
        help=f"Serve the live view, by default at port {DEFAULT_UI_PORT} and in real time.",
    ),
]
Timeout = Annotated[
    float,
    _option(
        metavar="SECONDS",
        callback=_long_enough,
        show_default=True,
        help="Fail when a service hangs or is cut off for this long.",
    ),
]
JoinTimeout = Annotated[
    float,
    _option(
        metavar="SECONDS",
        callback=_long_enough,
        show_default=True,
        help="Fail when Redis or another part of the run has not appeared within this time.",
    ),
]
RunName = Annotated[
    str, _option("--run", metavar="NAME", show_default=True, help="The run's name on its Redis.")
]
AsJson = Annotated[bool, _option("--json", help="Print the summary as JSON.")]
Junit = Annotated[Path | None, _option(metavar="FILE", help="Write the verdict as JUnit XML.")]
Timing = Annotated[
    bool, _option("--timing", help="Show how long each service computed and waited.")
]
Logging = Annotated[
    LogLevel, _option(show_default=True, help="Log to standard error, as JSON lines.")
]


class WithOptionalPort(TyperCommand):
    """Lets `--ui` stand without its port, which Typer cannot express."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        completed = [
            f"--ui={DEFAULT_UI_PORT}" if word == "--ui" and not following.isdigit() else word
            for word, following in zip(args, [*args[1:], ""], strict=False)
        ]
        return super().parse_args(ctx, completed)
