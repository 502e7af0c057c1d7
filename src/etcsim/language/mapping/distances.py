"""Distances in the unit of Q_SCALE, and the choice of that unit (SUBSET-026 3.6.3.2).

Locations are rounded as they stand and only then made incremental, so errors never add up.
"""

from collections.abc import Mapping
from typing import Any, Final

from etcsim.language.errors import EncodeError
from etcsim.language.mapping.fields import Field, Frame, Rounding, Single, down, nearest, up
from etcsim.language.raw.bits import Row
from etcsim.language.raw.variable import SCALES_DM, Variable

_ALL_ONES: Final = 32767
_UNITS_DM: Final = list(SCALES_DM)
_COARSEST_DM: Final = SCALES_DM[-1]


def fitted(variable: Variable, units: int, frame: Frame, highest: int = _ALL_ONES) -> int:
    """A number of units that the variable can hold. If it cannot, the frame is too fine."""
    if 0 <= units <= highest:
        return units
    if units > 0 and frame.unit_dm != _COARSEST_DM:
        frame.too_fine = True
        return highest
    what = f"{variable.name} cannot be {frame.metres(units):g} m"
    if units < 0:
        raise EncodeError(f"{what}: locations must be in order, and none behind the reference")
    raise EncodeError(f"{what}; it holds up to {frame.metres(highest):g} m")


def write_scaled(field: Field, value: Any, row: Row, country: int) -> None:
    """Write a value in the finest unit in which all its distances fit."""
    for scale, unit_dm in enumerate(_UNITS_DM):
        row["Q_SCALE"] = scale
        frame = Frame(unit_dm, country)
        try:
            field.write(value, row, frame)
        except EncodeError:
            if not frame.too_fine:
                raise
        if not frame.too_fine:
            return


def frame_of(row: Row, country: int) -> Frame:
    """The frame in which to read a row."""
    return Frame(_UNITS_DM[row.get("Q_SCALE", 0)], country)


class Distance(Single):
    """A distance that stands by itself. `all_ones` holds what the special value stands for."""

    def __init__(
        self, variable: Variable, rounding: Rounding = down, all_ones: tuple[Any, ...] = ()
    ) -> None:
        super().__init__(variable)
        self.rounding = rounding
        self.all_ones = all_ones
        self.highest = _ALL_ONES - len(all_ones)

    def read(self, row: Row, frame: Frame) -> Any:
        raw: int = row[self.name]
        return self.all_ones[0] if raw > self.highest else frame.metres(self._origin(frame) + raw)

    def write(self, value: Any, row: Row, frame: Frame) -> None:
        if value in self.all_ones:
            row[self.name] = _ALL_ONES
        else:
            units = frame.units(self.variable, value, self.rounding) - self._origin(frame)
            row[self.name] = fitted(self.variable, units, frame, self.highest)

    def _origin(self, frame: Frame) -> int:
        return 0


class Beyond(Distance):
    """A location that is sent as its distance beyond the latest `Onward` one."""

    def _origin(self, frame: Frame) -> int:
        return frame.cursor


class Onward(Single):
    """A location that is sent as an increment, and from which the next one counts."""

    def __init__(self, variable: Variable, rounding: Rounding = down) -> None:
        super().__init__(variable)
        self.rounding = rounding

    def read(self, row: Row, frame: Frame) -> float:
        frame.cursor += row[self.name]
        return frame.metres(frame.cursor)

    def write(self, value: Any, row: Row, frame: Frame) -> None:
        units = frame.units(self.variable, value, self.rounding)
        row[self.name] = fitted(self.variable, units - frame.cursor, frame)
        frame.cursor = units


class Before(Single):
    """A location that is sent as its distance in rear of the latest `Onward` one."""

    def read(self, row: Row, frame: Frame) -> float:
        return frame.metres(frame.cursor - row[self.name])

    def write(self, value: Any, row: Row, frame: Frame) -> None:
        units = frame.cursor - frame.units(self.variable, value, down)
        row[self.name] = fitted(self.variable, units, frame)


class Shift(Single):
    """A distance with a sign. Version 1 has none, and then it is zero (6.6.3.3.2 [1])."""

    def read(self, row: Row, frame: Frame) -> float:
        raw: int = row.get(self.name, 0)
        return frame.metres(raw - (raw >> 15 << 16))

    def write(self, value: Any, row: Row, frame: Frame) -> None:
        units = frame.units(self.variable, value, nearest)
        fitted(self.variable, abs(units), frame, _ALL_ONES + (units < 0))
        row[self.name] = units & 0xFFFF


def area(start: Variable, length: Variable) -> Mapping[str, Field]:
    """The ends of a stretch, rounded outwards."""
    return {"start_m": Onward(start), "end_m": Beyond(length, up)}
