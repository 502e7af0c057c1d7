"""Draws stairways as SVG: distance to the right, and time downwards."""

import math
from collections.abc import Callable, Iterator, Sequence
from html import escape
from itertools import groupby
from typing import Final

from etcsim.studies.capacity.analysis import Capacity, Mark
from etcsim.studies.capacity.stretch import Pattern, TrainPath

_COLOURS: Final = (
    *("#1b63b7", "#d9730d", "#17733f", "#8e44ad", "#00838f", "#8d6e00", "#c2185b", "#546e7a"),
)
_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM = 1300, 70, 20, 44, 16
_LEAST_HEIGHT, _MOST_HEIGHT, _HEIGHT_OF_A_PATH = 520, 6000, 48
_TICKS_S: Final = (10, 30, 60, 120, 300, 600, 1200, 1800, 3600, 7200, 21_600, 86_400)
_TICKS_M: Final = (100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000)
_MARGIN_M: Final = 300.0
"""Shown beyond each end of the stretch, for the platform and the overlap."""


class _Axes:
    """From metres along the stretch, and seconds, to pixels."""

    def __init__(self, length_m: float, paths: Sequence[TrainPath]) -> None:
        self.from_m, self.to_m = -_MARGIN_M, length_m + _MARGIN_M
        spans_s = {pattern: self._span_s(pattern) for pattern in {p.pattern for p in paths}}
        self.from_s = min(spans_s[path.pattern][0] + path.offset_s for path in paths) - 20
        self.to_s = max(spans_s[path.pattern][1] + path.offset_s for path in paths) + 20
        self.height = min(max(_HEIGHT_OF_A_PATH * len(paths), _LEAST_HEIGHT), _MOST_HEIGHT)
        self.per_m = (_WIDTH - _LEFT - _RIGHT) / (self.to_m - self.from_m)
        self.per_s = self.height / (self.to_s - self.from_s)

    @staticmethod
    def _span_s(pattern: Pattern) -> tuple[float, float]:
        times = [step.times for step in pattern.steps if step.direction is None]
        times = times or [step.times for step in pattern.steps]
        return min(each.setting_s for each in times), max(each.free_s for each in times)

    def x(self, at_m: float) -> float:
        return round(_LEFT + (min(max(at_m, self.from_m), self.to_m) - self.from_m) * self.per_m, 1)

    def y(self, t_s: float) -> float:
        return round(_TOP + (t_s - self.from_s) * self.per_s, 1)


def draw(
    capacity: Capacity,
    paths: Sequence[TrainPath],
    marks: Sequence[Mark],
    clock: Callable[[float], str],
    closing: TrainPath | None = None,
) -> str:
    """With a ring at each mark. A closing train is drawn paler, and turn-rounds are then cut."""
    paths = [*paths, *filter(None, [closing])]
    axes = _Axes(capacity.stretch.line.length_m, paths)
    numbers = {alike[0].pattern: n for n, alike in enumerate(capacity.like_paths())}
    height = axes.height + _TOP + _BOTTOM
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {height}" role="img"'
        ' font-family="sans-serif" font-size="11"><title>Blocking-time stairways</title>'
        '<rect width="100%" height="100%" fill="#fff"/>',
        *_grid(capacity, axes, clock),
    ]
    prefix = "c" if closing else "t"
    for pattern, number in numbers.items():
        shapes = "".join(_stairway(pattern, axes, is_cut=closing is not None))
        parts.append(f'<defs><g id="{prefix}{number}">{shapes}</g></defs>')
    labels = []
    for path in paths:
        number, name = numbers[path.pattern], escape(path.name)
        colour = _COLOURS[number % len(_COLOURS)]
        parts.append(
            f'<use href="#{prefix}{number}" y="{path.offset_s * axes.per_s:.1f}" fill="{colour}"'
            f' stroke="{colour}" opacity="{0.45 if path is closing else 1}">'
            f"<title>{name}</title></use>"
        )
        x = axes.x(path.pattern.chainage_m(path.pattern.begin_m))
        labels.append(
            f'<text x="{x}" y="{axes.y(path.enters_s) - 3}" fill="{colour}" font-weight="bold"'
            f' text-anchor="{"end" if x > _WIDTH * 0.9 else "start"}" stroke="#fff"'
            f' stroke-width="3" paint-order="stroke">{name}</text>'
        )
    for path, step, t_s in marks:
        x = axes.x(path.pattern.chainage_m((step.from_m + step.to_m) / 2))
        parts.append(
            f'<circle cx="{x}" cy="{axes.y(t_s + path.offset_s)}" r="5" fill="none"'
            f' stroke="#bf0002" stroke-width="2"><title>{escape(step.section)}</title></circle>'
        )
    return "\n".join([*parts, *labels, "</svg>\n"])


def _grid(capacity: Capacity, axes: _Axes, clock: Callable[[float], str]) -> Iterator[str]:
    bottom, right = _TOP + axes.height, _WIDTH - _RIGHT
    every_s = next((s for s in _TICKS_S if s * axes.per_s >= 36), _TICKS_S[-1])
    for t_s in range(math.ceil(axes.from_s / every_s) * every_s, int(axes.to_s), every_s):
        y = axes.y(t_s)
        yield f'<path d="M{_LEFT},{y}H{right}" stroke="#e6e9ee"/>'
        yield f'<text x="{_LEFT - 6}" y="{y + 4}" text-anchor="end">{clock(t_s)}</text>'
    every_m = next((m for m in _TICKS_M if m * axes.per_m >= 70), _TICKS_M[-1])
    for tick_m in range(0, int(axes.to_m), every_m):
        place = f'x="{axes.x(tick_m)}" y="{_TOP - 6}" text-anchor="middle"'
        yield f'<text {place} fill="#5b6470">{tick_m / 1000:g} km</text>'
    free_x = 0.0
    for at_m, stop, _ in capacity.plan.stop_marks.on_path(capacity.stretch.line):
        x = axes.x(at_m)
        yield f'<path d="M{x},{_TOP}V{bottom}" stroke="#b6bec9" stroke-dasharray="3 3"/>'
        if x - 3.5 * len(stop) >= free_x:
            free_x = x + 3.5 * len(stop) + 6
            place = f'x="{x}" y="{_TOP - 24}" text-anchor="middle"'
            yield f'<text {place} font-size="12" font-weight="bold">{escape(stop)}</text>'


def _stairway(pattern: Pattern, axes: _Axes, *, is_cut: bool) -> Iterator[str]:
    """A box for each section or sub-section, a band in moving block, and the line of the front."""
    cut_s = pattern.stairway.layover_s * is_cut

    def point(along_m: float, t_s: float) -> str:
        return f"{axes.x(pattern.chainage_m(along_m))},{axes.y(t_s)}"

    steps = [step for step in pattern.steps if step.direction is None]
    for is_band, group in groupby(steps, lambda step: step.blocks == "place"):
        run = list(group)
        stride = max(round(2 / (axes.per_m * (run[-1].to_m - run[0].from_m + 1) / len(run))), 1)
        for shape in [[*run[::stride], run[-1]]] if is_band else [[step] for step in run]:
            top = [point(m, s.times.setting_s) for s in shape for m in {s.from_m: 0, s.to_m: 0}]
            ends_s = [(s, s.times.free_s - cut_s * s.is_held) for s in reversed(shape)]
            foot = [point(m, t_s) for s, t_s in ends_s for m in {s.to_m: 0, s.from_m: 0}]
            yield f'<polygon points="{" ".join(top + foot)}" fill-opacity=".22" stroke-width=".4"/>'
    way = pattern.stairway.way
    from_m, to_m = pattern.begin_m - 1, pattern.end_m + 1
    stride = max(round(1.5 / axes.per_s), 1)
    last_s = max(step.times.free_s - cut_s * step.is_held for step in pattern.steps)
    on = [(m, t) for m, t in zip(way.front_m, way.t_s, strict=True) if from_m <= m <= to_m]
    line = [point(at_m, t_s) for at_m, t_s in on[::stride] + on[-1:] if t_s <= last_s]
    yield f'<polyline points="{" ".join(line)}" fill="none" stroke-width="1.4"/>'
