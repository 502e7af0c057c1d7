"""Gradient and speed profiles, rounded so that the lower value gains (SUBSET-026 3.6.3.2.2)."""

import math
from collections.abc import Sequence
from typing import Any, Final

from etcsim.language import packets as p
from etcsim.language.errors import EncodeError
from etcsim.language.mapping.distances import fitted
from etcsim.language.mapping.fields import Field, Frame, Listed, down, member, speed, up
from etcsim.language.mapping.structure import Each, Record
from etcsim.language.raw import variables as v
from etcsim.language.raw.bits import Row
from etcsim.language.raw.variable import Variable

_END_OF_GRADIENTS: Final = 255
_END_OF_SPEEDS: Final = 127
_CANT: Final = Listed(v.NC_CDDIFF, p.CANT_DEFICIENCIES_MM)
_OTHER: Final = Listed(v.NC_DIFF, list(p.TrainCategory))


class Slope(Field):
    """A gradient in whole per mille, rounded towards downhill."""

    def __init__(self, size: Variable, steepest: int = 255) -> None:
        self.name = size.name
        self.steepest = steepest

    def read(self, row: Row, frame: Frame) -> float:
        return float(row[self.name] if row["Q_GDIR"] else -row[self.name])

    def write(self, value: Any, row: Row, frame: Frame) -> None:
        if not -self.steepest <= value <= self.steepest:
            raise EncodeError(
                f"{self.name} cannot be {value:g} per mille; it holds up to {self.steepest}"
            )
        permille = down(value)
        row["Q_GDIR"] = int(permille >= 0)
        row[self.name] = abs(permille)


class _Category(Field):
    """Which trains a speed is for; Q_DIFF has been dealt with before."""

    def read(self, row: Row, frame: Frame) -> Any:
        return (_OTHER if row["Q_DIFF"] else _CANT).read(row, frame)

    def write(self, value: Any, row: Row, frame: Frame) -> None:
        (_OTHER if row["Q_DIFF"] else _CANT).write(value, row, frame)


_GRADIENT: Final = Slope(v.G_A, steepest=254)
_SPEED: Final = speed(v.V_STATIC)
_CATEGORIES: Final = Each(
    "categories",
    Record(
        p.CategorySpeed,
        kind=member(v.Q_DIFF, p.CategoryKind),
        category=_Category(),
        speed_ms=speed(v.V_DIFF),
    ),
)


class Gradients(Record):
    """Packet 21"""

    def attributes(self, row: Row, frame: Frame) -> dict[str, Any]:
        steps: list[p.Gradient] = []
        units = 0
        for each in row["steps"]:
            units += each["D_GRADIENT"]
            if each["G_A"] == _END_OF_GRADIENTS:
                return {"steps": tuple(steps), "end_m": frame.metres(units)}
            steps.append(p.Gradient(frame.metres(units), _GRADIENT.read(each, frame)))
        return {"steps": tuple(steps), "end_m": math.inf}

    def write(self, value: p.GradientProfile, row: Row, frame: Frame) -> None:
        rows: list[Row] = []
        for step in value.steps:
            rows.append({})
            _GRADIENT.write(step.permille, rows[-1], frame)
        if value.end_m != math.inf:
            rows.append({"Q_GDIR": 1, "G_A": _END_OF_GRADIENTS})
        steps = [(step.start_m, step.permille) for step in value.steps]
        _place(v.D_GRADIENT, steps, value.end_m, rows, frame)
        row["steps"] = rows


class Speeds(Record):
    """Packet 27"""

    def attributes(self, row: Row, frame: Frame) -> dict[str, Any]:
        steps: list[p.LineSpeed] = []
        units = 0
        for each in row["steps"]:
            units += each["D_STATIC"]
            if each["V_STATIC"] == _END_OF_SPEEDS:
                return {"steps": tuple(steps), "end_m": frame.metres(units)}
            steps.append(
                p.LineSpeed(
                    frame.metres(units),
                    _SPEED.read(each, frame),
                    not each["Q_FRONT"],
                    _CATEGORIES.read(each, frame),
                )
            )
        return {"steps": tuple(steps), "end_m": math.inf}

    def write(self, value: p.SpeedProfile, row: Row, frame: Frame) -> None:
        rows: list[Row] = []
        for step in value.steps:
            rows.append({"V_STATIC": _SPEED.code(step.speed_ms), "Q_FRONT": 1 - step.length_delay})
            _CATEGORIES.write(step.categories, rows[-1], frame)
        if value.end_m != math.inf:
            rows.append({"V_STATIC": _END_OF_SPEEDS, "Q_FRONT": 0, "categories": []})
        steps = [(step.start_m, step.speed_ms) for step in value.steps]
        _place(v.D_STATIC, steps, value.end_m, rows, frame)
        row["steps"] = rows


def _place(
    variable: Variable,
    steps: Sequence[tuple[float, float]],
    end_m: float,
    rows: list[Row],
    frame: Frame,
) -> None:
    """Give each row its increment. The end goes up, so that it still covers an authority."""
    if end_m != math.inf:
        steps = [*steps, (end_m, math.inf)]
    places: list[int] = []
    for index, (start_m, value) in enumerate(steps):
        if index and start_m < steps[index - 1][0]:
            raise EncodeError(
                f"{variable.name}: {start_m:g} m comes after {steps[index - 1][0]:g} m in a profile"
            )
        rises = value > steps[index - 1][1] if index else value == math.inf
        place = frame.units(variable, start_m, up if rises else down)
        if index and place < places[-1]:
            place = _settle(place, value, places, steps)
        places.append(place)
    before = 0
    for each, place in zip(rows, places, strict=True):
        each[variable.name] = fitted(variable, place - before, frame)
        before = place


def _settle(
    place: int, value: float, places: list[int], steps: Sequence[tuple[float, float]]
) -> int:
    """Several steps lie within one unit: that unit goes to the lowest of their values."""
    first = len(places)
    while places[first - 1] > place:
        first -= 1
    if value >= steps[first - 1][1]:
        return places[-1]
    places[first:] = [place] * (len(places) - first)
    return place
