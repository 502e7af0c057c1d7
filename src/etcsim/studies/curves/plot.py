"""Writes the speed-distance chart, as an interactive page or as a picture."""

from html import escape
from math import ceil, floor, log10
from pathlib import Path

from etcsim.errors import InputError
from etcsim.studies.curves.chart import X_TITLE, Y_TITLE, Line

_WIDTH, _HEIGHT = 1000, 560
_LEFT, _RIGHT, _TOP, _BOTTOM = 70, 840, 50, 500


def write_plot(path: Path, title: str, lines: list[Line]) -> None:
    """The name's ending chooses the format."""
    render = {".html": _html, ".htm": _html, ".svg": _svg}.get(path.suffix.lower())
    if render is None:
        raise InputError(f"{path}: a plot is written as HTML or SVG; end its name in .html or .svg")
    try:
        path.write_text(render(title, lines), encoding="utf-8", errors="replace")
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def _html(title: str, lines: list[Line]) -> str:
    """The picture, in which the pointer reads a line's figures and a box hides it. No script."""
    boxes = "".join(
        f'<label><input type="checkbox" id="show-{row}" checked> {escape(line.name)}</label> '
        for row, line in enumerate(lines)
    )
    hidden = ", ".join(
        f"body:has(#show-{row}:not(:checked)) .line-{row}" for row in range(len(lines))
    )
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<title>{escape(title)}</title>
<style>
body {{ font: 14px sans-serif; max-width: 1200px; margin: auto; padding: 12px; }}
label {{ margin-right: 12px; white-space: nowrap; }}
.point:not(:hover) {{ opacity: 0; }}
.point text {{ pointer-events: none; paint-order: stroke; stroke: white; stroke-width: 5px; }}
{hidden} {{ display: none; }}
</style>
</head>
<body>
{_svg(title, lines, has_points=True)}<p>{boxes}</p>
<p>Point at a line to read its speed and distance.</p>
</body>
</html>
"""


def _svg(title: str, lines: list[Line], *, has_points: bool = False) -> str:
    distances_m = [distance_m for line in lines for distance_m, _ in line.points]
    far_m, near_m = max(distances_m), min(distances_m)
    top_kmh = 1.05 * max(kmh for line in lines for _, kmh in line.points)

    def x(distance_m: float) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * (far_m - distance_m) / (far_m - near_m), 1)

    def y(kmh: float) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * kmh / top_kmh, 1)

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}" '
        'font-family="sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="white"/>',
        _text(_LEFT, _TOP - 22, title, "start"),
        _text((_LEFT + _RIGHT) / 2, _BOTTOM + 44, X_TITLE, "middle"),
        f'<g transform="rotate(-90)">{_text(-(_TOP + _BOTTOM) / 2, 24, Y_TITLE, "middle")}</g>',
    ]
    for tick in _ticks(near_m, far_m):
        parts.append(
            _polyline([(x(tick), _TOP), (x(tick), _BOTTOM)], "#e5e5e5" if tick else "#999")
        )
        parts.append(_text(x(tick), _BOTTOM + 18, f"{tick:g}", "middle"))
    for tick in _ticks(0, top_kmh):
        parts.append(
            _polyline([(_LEFT, y(tick)), (_RIGHT, y(tick))], "#e5e5e5" if tick else "#999")
        )
        parts.append(_text(_LEFT - 8, y(tick) + 4, f"{tick:g}", "end"))
    for row, line in enumerate(lines):
        style = 'stroke-width="2"' + (' stroke-dasharray="7 4"' if line.dashed else "")
        way = [(x(d), y(v)) for d, v in line.points]
        parts.append(_polyline(way, line.colour, f'class="line-{row}" {style}'))
        key_y = _TOP + 10 + 22 * row
        parts.append(_polyline([(_RIGHT + 16, key_y), (_RIGHT + 44, key_y)], line.colour, style))
        parts.append(_text(_RIGHT + 50, key_y + 4, line.name, "start"))
    for row, line in enumerate(lines if has_points else ()):
        for d, v in line.points:
            reading = _text(x(d), y(v) - 10, f"{line.name}: {v:.1f} km/h at {d:,.1f} m", "middle")
            dot = f'<circle cx="{x(d)}" cy="{y(v)}" r="4" fill="{line.colour}"/>'
            parts.append(f'<g class="point line-{row}">{dot}{reading}</g>')
    return "\n".join([*parts, "</svg>\n"])


def _ticks(low: float, high: float) -> list[float]:
    power = 10.0 ** floor(log10((high - low) / 10))
    step = next(each * power for each in (1, 2, 5, 10, 20) if (high - low) / (each * power) <= 10)
    return [index * step for index in range(ceil(low / step), floor(high / step) + 1)]


def _polyline(points: list[tuple[float, float]], colour: str, style: str = "") -> str:
    coordinates = " ".join(f"{x},{y}" for x, y in points)
    return f'<polyline points="{coordinates}" fill="none" stroke="{colour}" {style}/>'


def _text(x: float, y: float, text: str, anchor: str) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{escape(text)}</text>'
