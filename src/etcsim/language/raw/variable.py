"""A variable of the language, and the kinds that there are (SUBSET-026 7.3.2)."""

from collections.abc import Callable, Container, Mapping, Sequence
from typing import Any, Final

Meaning = Callable[[Any, int], str]
"""Puts a raw value into words, given the value of the Q_SCALE in force."""

SCALES_DM: Final = (1, 10, 100)
"""What one unit of distance is, in decimetres, for each value of Q_SCALE (7.5.1.129)."""


class Variable:
    """A name, a length, and what the raw values mean. The spare ones are invalid (3.16.1.1.1)."""

    def __init__(
        self,
        name: str,
        bits: int,
        meaning: Meaning | None = None,
        special: Mapping[int, str] | None = None,
        spare: Container[int] | None = None,
        form: tuple[object, ...] | None = None,
    ) -> None:
        self.name = name
        self.form = form
        """The kind of `meaning` and its parameters, for the report's page to word a long value."""
        self.bits = bits
        self.spare = spare
        self._meaning = meaning
        self.special = special or {}

    def is_spare(self, value: int) -> bool:
        """Whether the language leaves this value undefined."""
        return self.spare is not None and value in self.spare

    def lowest_spare(self) -> int:
        """No value below this one is spare."""
        if self.spare is None:
            return 1 << self.bits
        if isinstance(self.spare, range):
            return self.spare.start
        return min(self.spare) if isinstance(self.spare, set | frozenset) else 0

    def describe(self, value: int, scale: int = 1) -> str:
        """The value in words. A plain number needs none."""
        if self.is_spare(value):
            return "spare"
        if value in self.special:
            return self.special[value]
        return self._meaning(value, scale) if self._meaning else ""

    def in_words(self, steps: float) -> str:
        """So many steps of a quantity, whole or not, and whether or not they fit."""
        return self._meaning(steps, 1) if self._meaning else f"{steps:g}"

    def __repr__(self) -> str:
        return f"{self.name}[{self.bits}]"


def number(name: str, bits: int, special: Mapping[int, str] | None = None) -> Variable:
    """An identity or a count."""
    return Variable(name, bits, special=special)


def choice(name: str, bits: int, *labels: str | None) -> Variable:
    """One label for each value from 0. Values with None, and those after the last, are spare."""
    named = {value: label for value, label in enumerate(labels) if label is not None}
    spare = frozenset(range(1 << bits)).difference(named)
    return Variable(name, bits, special=named, spare=spare or None)


def quantity(
    name: str,
    bits: int,
    step: float,
    unit: str = "",
    special: Mapping[int, str] | None = None,
    spare: range | None = None,
) -> Variable:
    """A physical value in steps of a fixed size."""
    return Variable(
        name,
        bits,
        lambda raw, _: f"{raw * step:.10g} {unit}".strip(),
        special,
        spare,
        ("quantity", step, unit),
    )


def speed(name: str, special: Mapping[int, str] | None = None) -> Variable:
    """Steps of 5 km/h up to 600 km/h. Above that, what is not special is spare."""
    first_special = min((value for value in special or () if value > 120), default=128)
    return quantity(name, 7, 5, "km/h", special, range(121, first_special))


def seconds(name: str, bits: int, highest: str | None = None) -> Variable:
    """A time. `highest` is what all ones mean, where they are special."""
    return quantity(name, bits, 1, "s", {(1 << bits) - 1: highest} if highest else None)


def distance(name: str, highest: str | None = None) -> Variable:
    """15 bits in the unit of Q_SCALE. `highest` is what all ones mean, where they are special."""
    return Variable(name, 15, _in_metres, {32767: highest} if highest else None, form=("distance",))


def signed_distance(name: str) -> Variable:
    """16 bits of two's complement in the unit of Q_SCALE (7.3.2.7)."""
    return Variable(
        name,
        16,
        lambda raw, scale: _in_metres(raw - (raw >> 15 << 16), scale),
        form=("signed_distance",),
    )


def _in_metres(raw: int, scale: int) -> str:
    return f"{raw * SCALES_DM[scale] / 10:.10g} m" if scale < len(SCALES_DM) else "no valid scale"


def bitset(name: str, bits: int, labels: Sequence[str], may_be_empty: bool = True) -> Variable:
    """One label for each bit, from the least significant. A bit without one is spare."""

    def meaning(raw: int, _: int) -> str:
        return ", ".join(label for bit, label in enumerate(labels) if raw >> bit & 1) or "none"

    beyond = 1 << len(labels)
    invalid = range(beyond, 1 << bits) if may_be_empty else _Outside(range(1, beyond))
    return Variable(name, bits, meaning, spare=invalid, form=("bitset", labels))


class _Outside:
    """All values but these."""

    def __init__(self, valid: range) -> None:
        self._valid = valid

    def __contains__(self, value: object) -> bool:
        return value not in self._valid


def group_identity(name: str, unknown: bool = True) -> Variable:
    """NID_C and NID_BG as one value."""
    return Variable(
        name,
        24,
        lambda raw, _: f"NID_C {raw >> 14}, NID_BG {raw & 0x3FFF}",
        {0xFFFFFF: "unknown"} if unknown else None,
        form=("group",),
    )


class _NotDecimal:
    """Binary coded decimals with a digit from A to E and, where that is spare too, no digit."""

    def __init__(self, blank: int | None) -> None:
        self._blank = blank

    def __contains__(self, value: object) -> bool:
        return value == self._blank or not f"0{value:x}".replace("f", "").isdigit()


def digits(name: str, count: int, blank: str | None) -> Variable:
    """A binary coded decimal, filled with F. `blank` is what no digit means; None is spare."""
    ones = (1 << 4 * count) - 1
    return Variable(
        name,
        4 * count,
        lambda raw, _: f"{raw:0{count}x}".replace("f", ""),
        {ones: blank} if blank else None,
        _NotDecimal(None if blank else ones),
        ("digits", count),
    )


def character(name: str) -> Variable:
    """One character of Latin-1."""
    return Variable(name, 8, lambda raw, _: repr(chr(raw)))
