"""A study's results as a table of text, and as a page that needs no other file."""

from collections.abc import Sequence
from typing import Final

from jinja2 import Environment, PackageLoader, StrictUndefined

from etcsim.studies.variants.figures import PUNCTUAL_S, Results
from etcsim.studies.variants.intervals import Estimate
from etcsim.views.report.page import WEB

_FIGURES: Final = {
    "lateness_s": "lateness (s)",
    "punctual_percent": "punctual (%)",
    "knock_on_s": "knock-on (s)",
    "energy_kwh": "energy (kWh)",
}


def table(results: Results) -> str:
    """A row for each variant, and then one for each difference."""
    rows = [["variant", "runs", "failed", *_FIGURES.values()]]
    for variant in results.variants:
        figures = [_interval(getattr(variant, key)) for key in _FIGURES]
        rows.append([variant.name, str(variant.runs), str(variant.failed), *figures])
    for each in results.differences:
        figures = [_interval(getattr(each, key), "+") for key in _FIGURES]
        rows.append([f"{each.name} less {each.against}", str(each.pairs), "", *figures])
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    lines = ["  ".join([name.ljust(first), *map(str.rjust, rest, widths)]) for name, *rest in rows]
    return "\n".join(lines)


def report(results: Results) -> str:
    """The text of report.html."""
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    environment.filters.update(interval=_interval, number=_number)
    return environment.get_template("study.html.j2").render(
        results=results,
        figures=_FIGURES,
        scale=_scale,
        punctual_s=PUNCTUAL_S,
        style=(WEB / "style.css").read_text(encoding="utf-8"),
    )


def _number(value: float | None, sign: str = "") -> str:
    return "-" if value is None else f"{value:{sign}z,.1f}"


def _interval(estimate: Estimate, sign: str = "") -> str:
    text = _number(estimate.mean, sign)
    if estimate.low is None:
        return text
    return f"{text} ({_number(estimate.low, sign)} to {_number(estimate.high, sign)})"


def _scale(estimates: Sequence[Estimate]) -> tuple[float, float]:
    """The start and the length of an axis that holds all the intervals, and zero."""
    values = [0.0, *(v for it in estimates for v in (it.mean, it.low, it.high) if v is not None)]
    return min(values), max(values) - min(values) or 1.0
