"""Times of day as people type them in a timetable, and as spreadsheets store them."""

import re
from datetime import date
from typing import Final, NamedTuple

from etcsim.importing.table.columns import Cell
from etcsim.importing.timetables.services import DAY_S

_TIME: Final = re.compile(
    r"(?:(?P<date>\d{4}-\d\d-\d\d)[ t]|(?P<days>\d{1,2}) days?, )?"
    r"(?P<h>\d{1,3})[:.h](?P<m>[0-5]\d)(?:[:.](?P<s>[0-5]\d(?:[.,]\d+)?))?"
    r" ?(?:(?P<half>[ap])\.?(?:m\.?)?|h|uhr)?(?: ?\+(?P<later>\d))?"
)
_SPREADSHEET_EPOCH: Final = date(1899, 12, 31)
"""A spreadsheet shows 24:10 as ten past midnight on the day after this."""
_NOT_SERVED: Final = re.compile(r"[-.\u2013\u2014\u2026\s]*|n/?a|null|none|nan")
_PASSES: Final = frozenset(("|", "¦", "│", "↓", "↑", "pass", "passes", "non-stop"))
_HINT: Final = "expected a time such as 07:05 or 07:05:30"


class Time(NamedTuple):
    of_day_s: float
    day: date | None


def passes(cell: Cell) -> bool:
    return str(cell).lower() in _PASSES


def times_in(cell: Cell, *, in_seconds: bool = False) -> list[Time]:
    """None, one, or an arrival and a departure. Raises ValueError with the cause."""
    text = " ".join(str(cell).lower().split())
    if passes(cell) or _NOT_SERVED.fullmatch(text):
        return []
    if in_seconds and re.fullmatch(r"\d{1,7}(\.\d+)?", text):
        return [Time(float(text), None)]
    if not isinstance(cell, str):
        raise ValueError(f"{_HINT}; give the cell a time format")
    if whole := _TIME.fullmatch(text):
        return [_time(whole)]
    parts = [_TIME.fullmatch(part) for part in re.split(r" ?[-/\u2013] ?| (?=\d)", text)]
    if len(parts) != 2 or not all(parts):
        raise ValueError(_HINT)
    return [_time(part) for part in parts if part]


def _time(match: re.Match[str]) -> Time:
    hours, days = int(match["h"]), int(match["days"] or 0) + int(match["later"] or 0)
    if match["half"]:
        if not 1 <= hours <= 12:
            raise ValueError("with am or pm, the hour is from 1 to 12")
        hours = hours % 12 + (12 if match["half"] == "p" else 0)
    day = date.fromisoformat(match["date"]) if match["date"] else None
    if day and day.year <= 1900:
        days, day = days + max((day - _SPREADSHEET_EPOCH).days, 0), None
    seconds = float((match["s"] or "0").replace(",", "."))
    return Time(days * DAY_S + hours * 3600 + int(match["m"]) * 60 + seconds, day)


def mentions_times(text: str) -> bool:
    """Whether a file could be a timetable at all."""
    return bool(re.search(r"\d[:.h][0-5]\d|(?i:depart|arriv)", text))
