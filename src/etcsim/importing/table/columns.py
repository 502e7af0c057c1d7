"""Recognises a table's header: which column holds what, and in which unit."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Final

Cell = str | float
"""Text as it was typed, or a number that a spreadsheet stored as one. Empty is ""."""

_LENGTHS: Final = {"m": 1, "metres": 1, "meters": 1, "km": 1000, "miles": 1609.344, "ft": 0.3048}
UNITS: Final[dict[str, dict[str, float]]] = {
    "position": _LENGTHS,
    "end": _LENGTHS,
    "speed": {"km/h": 1, "kmh": 1, "kph": 1, "mph": 1.609344, "m/s": 3.6},
    "gradient": {"‰": 1, "permille": 1, "permil": 1, "mm/m": 1, "%": 10, "percent": 10},
    "stop": {},
}
"""What each unit is worth in m, km/h and per mille."""

_WORDS: Final = {
    "position": (
        *("position", "pos", "distance", "chainage", "location", "from", "start", "at"),
        *("km", "m", "kilometre", "kilometer", "kilometrage", "mileage"),
    ),
    "end": ("to", "end"),
    "speed": (
        *("speed", "speed limit", "line speed", "max speed", "maximum speed", "permitted speed"),
        *("limit", "velocity", "vmax", "v max", "v", "kmh", "km/h", "mph"),
    ),
    "gradient": ("gradient", "slope", "grade", "incline", "permille"),
    "stop": ("stop", "stop name", "stop id", "station", "station name", "halt", "name"),
}
_UNIT_BY_WORD: Final = dict.fromkeys(("kilometre", "kilometer", "kilometrage"), "km")
_SPELLINGS: Final = {"per mille": "permille", "km h": "km/h", "o/oo": "‰", "0/00": "‰"}


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    unit: str
    """As the heading gives it, which may be not at all, or one that is not in `UNITS`."""


def recognise(row: Sequence[Cell]) -> dict[str, list[Column]]:
    """The columns that a row's cells would head, by quantity."""
    found: dict[str, list[Column]] = {}
    for index, cell in enumerate(row[:200]):
        if isinstance(cell, str) and len(cell) < 60 and (meaning := _meaning(cell)):
            found.setdefault(meaning[0], []).append(Column(index, cell.strip(), meaning[1]))
    return found


def is_header(row: Sequence[Cell]) -> bool:
    return {"position", "speed"} <= recognise(row).keys()


def unit_in(cell: Cell, quantity: str) -> str | None:
    """The unit, if the cell holds one of the quantity's and nothing else."""
    unit = _plain(str(cell)).strip("()[] ")
    return unit if unit in UNITS[quantity] else None


def _plain(heading: str) -> str:
    text = re.sub(r"[_\-]", " ", unicodedata.normalize("NFKC", heading).lower())
    text = " ".join(re.sub(r"([‰%])", r" \1", text).split())
    for spelling, usual in _SPELLINGS.items():
        text = text.replace(spelling, usual)
    return text


def _meaning(heading: str) -> tuple[str, str] | None:
    text = _plain(heading)
    bracketed = re.fullmatch(r"(.*?) ?[(\[] ?(?:in )?(.*?) ?[)\]]", text)
    for quantity, words in _WORDS.items():
        units = UNITS[quantity]
        if bracketed:
            name, unit = bracketed[1], bracketed[2]
        else:
            name, _, unit = text.rpartition(" ")
            name, unit = (name.removesuffix(" in"), unit) if name and unit in units else (text, "")
        if name in words or name.removesuffix("s") in words:
            return quantity, unit or _UNIT_BY_WORD.get(name, name if name in units else "")
    return None
