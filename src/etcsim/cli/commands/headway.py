"""`etcsim headway`: the least headway at each level, and its bottleneck."""

import json
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from etcsim.cli import run_options as shared

if TYPE_CHECKING:
    from etcsim.headway import Headway


def headway(
    scenario: shared.Scenario,
    leader: Annotated[
        str | None, typer.Option(metavar="TRAIN", help="The train in front; by default the first.")
    ] = None,
    follower: Annotated[
        str | None,
        typer.Option(metavar="TRAIN", help="The train behind; by default one like the leader."),
    ] = None,
    level: Annotated[
        int | None, typer.Option(min=1, max=3, metavar="1|2|3", help="Measure at this level only.")
    ] = None,
    settings: shared.Settings = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, not a table.")] = False,
) -> None:
    """Measure the least headway at each level.

    It is the least time between two departures at which the second train is unhindered.

    \b
    Example:
      etcsim headway config/line.yaml --leader IC2
    """
    from functools import partial

    from etcsim.errors import InputError
    from etcsim.federation.workers import in_processes
    from etcsim.headway import measure_headway
    from etcsim.railway.loading import load_plan

    levels = [level] if level else [1, 2, 3]
    warnings: list[str] = []
    lines = [
        load_plan(scenario, level=each, settings=settings or (), warn=warnings.append).scenario
        for each in levels
    ]
    for warning in dict.fromkeys(warnings):
        typer.echo(warning, err=True)
    measure = partial(measure_headway, leader=leader, follower=follower)
    try:
        results = dict(zip(levels, in_processes(measure, lines, len(lines)), strict=True))
    except InputError as error:
        raise InputError(f"{scenario}: {error}") from None
    if as_json:
        rows = [{"level": each, **asdict(result)} for each, result in results.items()]
        print(json.dumps({"name": lines[0].name, "levels": rows}, indent=2))
    else:
        print(_table(results))


def _table(results: "dict[int, Headway]") -> str:
    first = next(iter(results.values()))
    follower = "a train like it" if first.follower == first.leader else first.follower
    lines = [
        f"{first.leader}, followed by {follower}",
        "level  headway  trains/h  running time  bottleneck",
    ]
    for level, result in results.items():
        at = result.bottleneck
        lines.append(
            f"{level:>5}  {result.headway_s:>5} s  {result.trains_per_hour:>8.1f}  "
            f"{result.running_s:>10.0f} s  {at.track} {at.position_m:,.0f} m: {at.cause}"
        )
    return "\n".join(lines)


def register(app: typer.Typer) -> None:
    app.command()(headway)
