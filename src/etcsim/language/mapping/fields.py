"""The ways in which an attribute of a packet or message corresponds to raw variables."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Final

from etcsim.language.errors import EncodeError
from etcsim.language.raw.bits import Row
from etcsim.language.raw.variable import Variable
from etcsim.language.states import GroupId, RbcId, Version
from etcsim.units import KMH

Rounding = Callable[[float], int]

ANY_COUNTRY: Final = -1
"""Stands in a frame for whichever country the first balise group is in."""

_NOISE: Final = 1e-6
"""The part of a step by which a value may miss it, through floating point, and still be on it."""


def down(steps: float) -> int:
    """To the step below."""
    return math.floor(steps + _NOISE)


def up(steps: float) -> int:
    """To the step above."""
    return math.ceil(steps - _NOISE)


def nearest(steps: float) -> int:
    """To the nearest step."""
    return math.floor(steps + 0.5)


class Frame:
    """What the variables of one packet refer to: a scale, a location and a country."""

    def __init__(self, unit_dm: int, country: int) -> None:
        self.unit_dm = unit_dm
        self.country = country
        self.cursor = 0
        """The latest location, in units, from which the next increment counts."""
        self.too_fine = False
        """Whether a distance was met that needs a coarser unit."""

    def metres(self, units: int) -> float:
        """A distance in the scale of this packet."""
        return units * self.unit_dm / 10

    def units(self, variable: Variable, metres: float, rounding: Rounding) -> int:
        """A distance or location in whole units of this scale, whether or not it fits."""
        if not math.isfinite(metres):
            raise EncodeError(f"{variable.name} cannot be {metres} m")
        return rounding(metres * 10 / self.unit_dm)


class Field:
    """How one attribute is read from a row, and written to it."""

    def read(self, row: Row, frame: Frame) -> Any:
        """The attribute's value."""
        raise NotImplementedError

    def write(self, value: Any, row: Row, frame: Frame) -> None:
        """Put the variables for this value into `row`."""
        raise NotImplementedError


class Single(Field):
    """A field that is one variable."""

    def __init__(self, variable: Variable) -> None:
        self.variable = variable
        self.name = variable.name


class Number(Single):
    """An identity or a count, less `offset`. The raw value `none`, if given, stands for None."""

    def __init__(self, variable: Variable, none: int = -1, offset: int = 0) -> None:
        super().__init__(variable)
        self.none = none
        self.offset = offset

    def read(self, row: Row, frame: Frame) -> int | None:
        raw: int = row[self.name]
        return None if raw == self.none else raw + self.offset

    def write(self, value: int | None, row: Row, frame: Frame) -> None:
        if value == self.none:
            raise EncodeError(f"{self.name} cannot be {value}")
        row[self.name] = self.none if value is None else value - self.offset


class Listed(Single):
    """One of a few values, each with its code."""

    def __init__(self, variable: Variable, values: Mapping[int, Any] | Sequence[Any]) -> None:
        super().__init__(variable)
        self.values = dict(values) if isinstance(values, Mapping) else dict(enumerate(values))
        self.codes = {value: code for code, value in self.values.items()}

    def read(self, row: Row, frame: Frame) -> Any:
        return self.values[row[self.name]]

    def write(self, value: Any, row: Row, frame: Frame) -> None:
        code = self.codes.get(value)
        if code is None:
            allowed = ", ".join(str(getattr(each, "name", each)) for each in self.codes)
            shown = getattr(value, "name", value)
            raise EncodeError(f"{self.name} cannot be {shown}; it can be {allowed}")
        row[self.name] = code


def flag(variable: Variable, true: int = 1) -> Listed:
    """A boolean, which holds when the variable is `true`."""
    return Listed(variable, {true: True, 1 - true: False})


def member(variable: Variable, members: Iterable[Any], none: int | None = None) -> Listed:
    """A member of an enumeration that is numbered as the variable is, or None for `none`."""
    values: dict[int, Any] = {int(each): each for each in members if not variable.is_spare(each)}
    values = {code: each for code, each in values.items() if code < 1 << variable.bits}
    return Listed(variable, values if none is None else values | {none: None})


class Quantity(Single):
    """A physical value, of which `value_of` gives each step. `special` maps codes to the rest."""

    def __init__(
        self,
        variable: Variable,
        value_of: Callable[[int], Any],
        rounding: Rounding = down,
        special: Mapping[int, Any] | None = None,
    ) -> None:
        super().__init__(variable)
        self.value_of = value_of
        self.step = value_of(1)
        self.rounding = rounding
        self.special = dict(special or {})
        self.codes = {value: code for code, value in self.special.items()}
        self.highest = (1 << variable.bits) - 1
        while self.highest in self.special or variable.is_spare(self.highest):
            self.highest -= 1

    def read(self, row: Row, frame: Frame) -> Any:
        raw: int = row[self.name]
        return self.special[raw] if raw > self.highest else self.value_of(raw)

    def write(self, value: Any, row: Row, frame: Frame) -> None:
        row[self.name] = self.code(value)

    def code(self, value: Any) -> int:
        """The raw value."""
        if value in self.codes:
            return self.codes[value]
        if value is None:
            raise EncodeError(f"{self.name} needs a value")
        steps = value / self.step
        if -_NOISE <= steps <= self.highest + 1:
            raw = self.rounding(steps)
            if raw <= self.highest:
                return raw
        shown = self.variable.in_words
        raise EncodeError(
            f"{self.name} cannot be {shown(steps)}; it holds 0 to {shown(self.highest)}"
        )


def speed(
    variable: Variable, special: Mapping[int, Any] | None = None, rounding: Rounding = down
) -> Quantity:
    """A speed in m/s."""
    return Quantity(variable, lambda raw: raw * 5 * KMH, rounding, special)


def duration(variable: Variable, may_be_none: bool = True, rounding: Rounding = down) -> Quantity:
    """Whole seconds, in ms. All ones stand for None where the variable has that special value."""
    special = {(1 << variable.bits) - 1: None} if may_be_none else None
    return Quantity(variable, lambda raw: raw * 1000, rounding, special)


def hundredths(variable: Variable, step: int, rounding: Rounding = down) -> Quantity:
    """A factor or a deceleration, in steps of so many hundredths."""
    return Quantity(variable, lambda raw: raw * step / 100, rounding)


class Bitset(Single):
    """A set of flags that is numbered as the variable is."""

    def __init__(self, variable: Variable, flags: Callable[[int], Any]) -> None:
        super().__init__(variable)
        self.flags = flags

    def read(self, row: Row, frame: Frame) -> Any:
        return self.flags(row[self.name])

    def write(self, value: int, row: Row, frame: Frame) -> None:
        row[self.name] = int(value)


class Digits(Single):
    """A string of digits, left adjusted and filled with F."""

    def read(self, row: Row, frame: Frame) -> str:
        return f"{row[self.name]:0{self.variable.bits // 4}x}".replace("f", "")

    def write(self, value: str, row: Row, frame: Frame) -> None:
        most = self.variable.bits // 4
        if len(value) > most or value.strip("0123456789"):
            raise EncodeError(f"{self.name} cannot be {value!r}; it holds up to {most} digits")
        row[self.name] = int(value.ljust(most, "f"), 16)


class SystemVersion(Single):
    """X.Y in three bits and four."""

    def read(self, row: Row, frame: Frame) -> Version:
        return Version(*divmod(row[self.name], 16))

    def write(self, value: Version, row: Row, frame: Frame) -> None:
        if not (0 <= value.major < 8 and 0 <= value.minor < 16):
            raise EncodeError(f"{self.name} cannot be {value}")
        row[self.name] = value.major * 16 + value.minor


class Identity(Field):
    """NID_C, and a number within that country."""

    def __init__(self, kind: type[GroupId] | type[RbcId], number: Variable) -> None:
        self.kind = kind
        self.number = number.name

    def read(self, row: Row, frame: Frame) -> GroupId | RbcId:
        return self.kind(row["NID_C"], row[self.number])

    def write(self, value: GroupId | RbcId, row: Row, frame: Frame) -> None:
        row["NID_C"], row[self.number] = value


class NextGroup(Field):
    """A balise group, whose country is left out when it is that of the last (7.5.1.121)."""

    def read(self, row: Row, frame: Frame) -> GroupId:
        if row["Q_NEWCOUNTRY"]:
            frame.country = row["NID_C"]
        return GroupId(frame.country, row["NID_BG"])

    def write(self, value: GroupId, row: Row, frame: Frame) -> None:
        row["Q_NEWCOUNTRY"] = int(frame.country not in (value.country, ANY_COUNTRY))
        row["NID_C"], row["NID_BG"] = value
        frame.country = value.country


class WholeGroup(Single):
    """A balise group in 24 bits, where all ones stand for None if the variable says so."""

    def __init__(self, variable: Variable, may_be_none: bool = True) -> None:
        super().__init__(variable)
        self.none = 0xFFFFFF if may_be_none else -1

    def read(self, row: Row, frame: Frame) -> GroupId | None:
        raw: int = row[self.name]
        return None if raw == self.none else GroupId(raw >> 14, raw & 0x3FFF)

    def write(self, value: GroupId | None, row: Row, frame: Frame) -> None:
        if value is None:
            row[self.name] = self.none
        elif 0 <= value.country < 1024 and 0 <= value.number < 16384:
            row[self.name] = value.country << 14 | value.number
        else:
            raise EncodeError(f"{self.name} cannot be {value}: NID_C or NID_BG is out of range")
