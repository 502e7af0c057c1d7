"""The time stamps of a log, in the forms that loggers and spreadsheets write."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from statistics import median
from typing import Final, NamedTuple

from etcsim.views.trace.found import DAY_S, Calendar

# A comma may also part two columns, and colons the bytes of the hex.
_CLOCK: Final = re.compile(
    r"""(?<![\w:.])
    (?: (?P<date> \d{4}[-/.]\d\d[-/.]\d\d | \d{1,2}[./-]\d{1,2}[./-]\d{2,4}
                | \d{1,2}[ /-][a-z]{3}[ /-]\d{2,4} ) (?:T|[ _\t,;]{1,3}) )?
    (?P<hour>[01]?\d|2[0-3]) : (?P<minute>[0-5]\d) (?: : (?P<second>[0-5]\d) )?
    (?: (?: \. | :(?=\d{3}) | ,(?=\d{3}|\d+[;\t\]"]) ) (?P<fraction>\d{1,9}) )?
    (?: \s?(?P<half>[ap]m) )?
    (?P<zone> Z | \s?[+-](?:[01]\d|2[0-3]):?[0-5]\d )?
    (?!:?\w)""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_SECONDS: Final = re.compile(
    r"""[\s\[("'+]* (?:t(?:ime)?\s?[=:]\s?)?
      (?P<number> \d{1,3} (?: [,'\u2019\xa0\u202f]\d{3} )+ \.\d{1,9}
                | \d{1,3} (?: [.'\u2019\xa0\u202f]\d{3} )+ ,\d{1,9} (?=[;\t\]"])
                | \d{1,15} (?: \.\d{1,15} | ,\d{1,15}(?=[;\t\]"]|\s?m?s\b|e[+-]) | ,\d{3}(?=\s)
                             | (?=\s?m?s\b|\]) ) )
      (?P<exponent> e[+-]\d\d? )?
      (?: \s?(?P<unit>m?s) )?
    (?![\w.])""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_MONTHS: Final = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905

_DAY_ZERO: Final = datetime(1899, 12, 30)
_SERIAL_DAYS: Final = (36_526, 73_051)
"""The years 2000 to 2099, as spreadsheets count days."""


def _iso_date(written: str) -> str | None:
    """None for a date such as 01/02/2024, which may be either of two days."""
    if not written:
        return None
    day, month, year = re.split(r"\W", written.lower())
    if len(day) == 4:
        return f"{day}-{month}-{year}"
    if month in _MONTHS:
        month = str(_MONTHS.index(month) + 1)
    elif "." not in written:
        return None
    return f"{year}-{month:0>2}-{day:0>2}" if len(year) == 4 else None


class Stamp(NamedTuple):
    """A time in seconds, and as it was written if that was by the clock."""

    t_s: float | None = None
    time: str = ""
    has_unit: bool = False


class Stamps:
    """Reads the stamps of one log, in order."""

    def __init__(self) -> None:
        self._calendar = Calendar()
        self._days = 0
        self._latest_s = 0.0

    def take(self, line: str) -> tuple[Stamp, str]:
        """The line's stamp, and the line without it. A bare whole number is left: it may be hex."""
        if found := _CLOCK.search(line):
            rest = f"{line[: found.start()]} | {line[found.end() :]}"
            return Stamp(self._seconds(found), " ".join(found[0].split())), rest
        if found := _SECONDS.match(line):
            *whole, fraction = re.split(r"\D", found["number"])
            digits = f"{''.join(whole)}.{fraction}" if whole else fraction
            number = float(digits + (found["exponent"] or ""))
            in_ms = (found["unit"] or "").lower() == "ms"
            stamp = Stamp(number / 1000 if in_ms else number, has_unit=bool(found["unit"]))
            return stamp, line[found.end() :]
        return Stamp(), line

    def _seconds(self, found: re.Match[str]) -> float | None:
        if found["fraction"] and not found["second"]:  # A spreadsheet's minutes and seconds.
            return int(found["hour"]) * 60 + float(f"{found['minute']}.{found['fraction']}")
        hour = int(found["hour"])
        if found["half"]:
            hour = hour % 12 + 12 * (found["half"].lower() == "pm")
        second = f"{found['second'] or '00'}.{found['fraction'] or 0}"
        if day := _iso_date(found["date"] or ""):
            zone = (found["zone"] or "").strip().upper()
            try:
                moment = datetime.fromisoformat(f"{day}T{hour:02}:{found['minute']}:{second}{zone}")
            except ValueError:
                return None
            return self._calendar.seconds(moment)
        of_day_s = (hour * 60 + int(found["minute"])) * 60 + float(second)
        self._days += of_day_s < self._latest_s - DAY_S / 2
        self._latest_s = of_day_s
        return round(self._days * DAY_S + of_day_s, 6)


def are_serial_dates(numbers: Sequence[float]) -> bool:
    """Whether stamps without a unit are a spreadsheet's days, though they could be seconds.

    A second is 0.00001 days, so days have many decimals. As seconds, their steps would be
    shorter than those between the messages of any log.
    """
    if not numbers or not all(_SERIAL_DAYS[0] <= each < _SERIAL_DAYS[1] for each in numbers):
        return False
    steps = [abs(after - before) for before, after in pairwise(numbers) if after != before]
    decimals = 4 if steps else 6
    is_fine = any(round(each, decimals) != each for each in numbers)
    return is_fine and (not steps or median(steps) < 0.01)


def serial_date(days: float, calendar: Calendar) -> Stamp:
    """To the millisecond, which is all that a spreadsheet keeps."""
    moment = _DAY_ZERO + timedelta(milliseconds=round(days * DAY_S * 1000))
    return Stamp(calendar.seconds(moment), moment.isoformat(" ", "milliseconds"))
