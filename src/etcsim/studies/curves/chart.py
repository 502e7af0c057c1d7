"""The lines of the speed-distance chart."""

from dataclasses import dataclass
from math import ceil, isfinite

from etcsim.braking.margins import ebi_margin_ms, sbi_margin_ms, warning_margin_ms
from etcsim.studies.curves.figures import Calculation, Figures
from etcsim.units import KMH

X_TITLE = "Distance in rear of the target (m)"
Y_TITLE = "Speed (km/h)"

# Figure, name, colour, and the margin of the limit's ceiling above the permitted speed.
_LIMITS = (
    ("ebi_m", "EBI", "#bf0002", ebi_margin_ms),
    ("sbi_m", "SBI", "#e0529c", sbi_margin_ms),
    ("warning_m", "Warning", "#ea9100", warning_margin_ms),
    ("permitted_m", "Permitted", "#333333", lambda _: 0.0),
)
_MARKS = (("pre_indication_m", "Pre-indication"), ("perturbation_m", "Perturbation"))
_CURVES = (("ebd_m", "EBD", "#1f4e9e"), ("sbd_m", "SBD", "#2e8b57"), ("gui_m", "GUI", "#7b52ab"))


@dataclass(frozen=True)
class Line:
    """Points are (metres in rear of the target, km/h)."""

    name: str
    colour: str
    points: list[tuple[float, float]]
    dashed: bool = False


def chart_lines(calculation: Calculation, points: Figures) -> list[Line]:
    """Each limit runs from its ceiling down to the speed at which it ceases to be supervised."""
    target, ceiling = calculation.case.target, calculation.ceiling_kmh
    release = points.get("release_speed_kmh", 0.0)
    mark, mark_m = next((name, points[key]) for key, name in _MARKS if key in points)
    top = ceiling + ebi_margin_ms(ceiling * KMH) / KMH
    lines = [
        Line(name, colour, curve, dashed=True)
        for key, name, colour in _CURVES
        if (curve := _curve(calculation, key, top, target.speed_kmh))
    ]
    far_m = max(mark_m, *(line.points[0][0] for line in lines)) * 1.08
    near_m = min(0.0, *(line.points[-1][0] for line in lines)) - 0.03 * far_m
    for key, name, colour, margin_ms in _LIMITS:
        high = ceiling + margin_ms(ceiling * KMH) / KMH
        low = 0.0 if key == "permitted_m" else release
        after: list[tuple[float, float]] = []
        if target.speed_kmh:
            low = target.speed_kmh + margin_ms(target.speed_kmh * KMH) / KMH
            after = [(near_m, low)]
        lines.append(
            Line(name, colour, [(far_m, high), *_curve(calculation, key, high, low), *after])
        )
    indication = _curve(calculation, "indication_m", ceiling, max(release, target.speed_kmh))
    lines.append(Line("Indication", "#c9b400", indication))
    lines.append(Line(mark, "#999999", [(mark_m, 0.0), (mark_m, ceiling)], dashed=True))
    if release:
        start_m = points["start_rsm_m"]
        lines.append(
            Line("Release speed", "#00a0b0", [(start_m, 0.0), (start_m, release), (0.0, release)])
        )
    return lines


def _curve(
    calculation: Calculation, key: str, high: float, low: float
) -> list[tuple[float, float]]:
    speeds = [high, *(kmh for kmh in range(ceil(high) - 1, 0, -1) if kmh > low), low]
    rows = [calculation.limits_at(kmh) for kmh in speeds]
    return [(row[key], row["speed_kmh"]) for row in rows if key in row and isfinite(row[key])]
