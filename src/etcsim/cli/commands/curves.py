"""`etcsim curves`: braking curves and supervision limits for one train and one target."""

import json
from pathlib import Path
from typing import Annotated

import typer

from etcsim.cli.baseline import BaselineOption


def curves(
    case: Annotated[Path, typer.Argument(help="A train, a track and a target, in JSON or YAML.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, not a table.")] = False,
    plot: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the speed-distance chart (.html or .svg)."),
    ] = None,
    baseline: BaselineOption = None,
) -> None:
    """Calculate braking curves and supervision limits.

    They are those of SUBSET-026 3.13, from the code that the on-board kernel runs.

    \b
    Example:
      etcsim curves case.yaml --plot curves.svg
    """
    from etcsim.baselines import BASELINES
    from etcsim.errors import InputError
    from etcsim.scenario.loading import to_standard_error
    from etcsim.scenario.problems import ScenarioError
    from etcsim.studies.curves.case import read_case
    from etcsim.studies.curves.chart import chart_lines
    from etcsim.studies.curves.figures import Calculation
    from etcsim.studies.curves.plot import write_plot
    from etcsim.studies.curves.table import table

    described, document = read_case(case, to_standard_error)
    try:
        calculation = Calculation(described, BASELINES[baseline or "3.4.0"])
        limits, points = calculation.result()
    except ScenarioError as error:
        problem = error.problems[0]
        raise InputError(f"{document.where(problem.path)}: {problem.message}") from None
    if described.national_values.Q_NVGUIPERM and described.train.normal_service_brake is None:
        to_standard_error(
            f"{document.where(('national_values', 'Q_NVGUIPERM'))}: warning: there is no "
            "guidance curve, because the train has no normal_service_brake"
        )
    if plot is not None:
        title = described.name if isinstance(described.name, str) else case.stem
        write_plot(plot, title, chart_lines(calculation, points))
    if as_json:
        rows = [_rounded(row) for row in limits]
        print(json.dumps({"limits": rows, "points": _rounded(points)}, indent=1, allow_nan=False))
    else:
        print(table(limits, points))


def _rounded(figures: dict[str, float]) -> dict[str, float]:
    """Without the noise of floating point; a speed stays exactly as it was asked for."""
    return {k: v if k == "speed_kmh" else round(v, 4) + 0.0 for k, v in figures.items()}


def register(app: typer.Typer) -> None:
    app.command()(curves)
