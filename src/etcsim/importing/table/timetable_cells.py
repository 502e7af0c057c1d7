"""Reads the cells of a timetable, and gathers what is wrong with them."""

from dataclasses import dataclass, field
from typing import Final

from etcsim.errors import InputError
from etcsim.importing.draft import Draft
from etcsim.importing.geography import Coordinates
from etcsim.importing.names import plain, tidy_name
from etcsim.importing.table import times
from etcsim.importing.table.columns import UNITS, Cell
from etcsim.importing.table.numbers import decimal_marks, split_unit, value_of
from etcsim.importing.table.sheets import Sheet
from etcsim.importing.table.ticks import is_spreadsheet_error, tick
from etcsim.importing.table.times import Time
from etcsim.importing.table.timetable_columns import meaning_of
from etcsim.scenario import limits

_Rows = list[tuple[int, list[Cell]]]

_SECONDS: Final = {"": 1, "s": 1, "sec": 1, "seconds": 1, "min": 60, "minutes": 60}
_NUMBERS: Final = ("position", "latitude", "longitude", "dwell")


@dataclass
class Entry:
    """What the table says of one train at one station."""

    line: int
    train: str
    station: str
    about: dict[str, str] = field(default_factory=dict)
    """Its platform, and the train's category, stock and priority."""
    passes: bool = False
    dwell_s: float | None = None
    at_m: float | None = None
    place: Coordinates | None = None
    arrival: Time | None = None
    departure: Time | None = None

    @property
    def times(self) -> list[Time]:
        return [time for time in (self.arrival, self.departure) if time]


class Spellings:
    """A name that is typed again and again is not always typed alike. The first spelling holds."""

    def __init__(self, draft: Draft) -> None:
        self._first: dict[tuple[str, str], str] = {}
        self._draft = draft

    def usual(self, typed: str, kind: str = "station") -> str:
        name = tidy_name(typed)
        first = self._first.setdefault((kind, plain(name) or name), name)
        if name != first:
            self._draft.mend(f"two spellings of one {kind}", f"{name} = {first}")
        return first


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.12g}"


class Cells:
    """Of one table, whose first row is its header."""

    def __init__(self, sheet: Sheet, table: _Rows, draft: Draft, mistakes: list[str]) -> None:
        (line, self._header), *rows = table
        self._sheet, self._draft, self._mistakes = sheet, draft, mistakes
        self.columns: dict[str, int] = {}
        self.unknown: list[int] = []
        self._units: dict[str, str] = {}
        self._width = max(len(row) for _, row in table)
        self._headed = len(self._header)
        self._header += [""] * (self._width - self._headed)
        for index, heading in enumerate(self._header):
            meaning, unit = meaning_of(heading)
            if not meaning or meaning == "day":
                self.unknown.append(index)
            elif meaning not in self.columns:
                self.columns[meaning], self._units[meaning] = index, unit
            elif meaning in ("arrival", "departure", "time"):
                both = f'"{self._header[self.columns[meaning]]}" and "{heading}"'
                raise InputError(
                    f"{sheet.name}:{line}: {both} could both be the {meaning}; rename one"
                )
            else:
                self.leave_out_column(index)
        if "position" in self.columns and self._units["position"] not in UNITS["position"]:
            heading = self._header[self.columns["position"]]
            raise InputError(
                f'{sheet.name}:{line}: give "{heading}" its unit, as in "{heading} (km)"'
            )
        texts = (self.text(row, meaning) for _, row in rows for meaning in _NUMBERS)
        numbers = [split[0] for text in texts if (split := split_unit(text))]
        marks = decimal_marks(numbers)
        if not marks and sheet.delimiter == "," and not any("," in each for each in numbers):
            marks = {"."}
        self._decimal_mark = marks.pop() if len(marks) == 1 else None

    def data_rows(self, rows: _Rows) -> _Rows:
        """All of one width, and without the remarks among them."""
        kept = []
        for line, row in rows:
            first, *others = (cell for cell in row if cell != "")
            if self._sheet.delimiter and any(cell != "" for cell in row[self._headed :]):
                self.refuse(line, "the row has more values than the header has columns")
            elif is_spreadsheet_error(str(first)):
                self.refuse(line, f'the row begins with "{first}", an error of the spreadsheet')
            elif str(first).startswith("#") or (not others and not self.is_time(first)):
                self._draft.leave_out("rows with no times", f'"{str(first)[:40]}" on line {line}')
            else:
                kept.append((line, [*row, *[""] * (self._width - len(row))]))
        return kept

    def text(self, row: list[Cell], meaning: str) -> str:
        index = self.columns.get(meaning, len(row))
        return text_of(row[index]) if index < len(row) else ""

    def number(
        self, line: int, row: list[Cell], meaning: str, least: float, most: float
    ) -> float | None:
        """None if the cell is empty, or has been refused."""
        if (text := self.text(row, meaning)) in ("", "-"):
            return None
        cell, split = row[self.columns[meaning]], split_unit(text)
        try:
            if not split or split[1] not in ("", self._units[meaning]):
                raise ValueError("expected a number")
            value = value_of(split[0], self._decimal_mark) if isinstance(cell, str) else cell
            if not least <= value <= most:
                raise ValueError(f"must be from {least:,} to {most:,}")
        except ValueError as error:
            self.refuse(line, f'the {meaning} is "{text[:40]}": {error}')
            return None
        return value

    def entry(self, line: int, row: list[Cell], train: str, station: str) -> Entry:
        for what, name in (("train", train), ("station", station)):
            if not name or is_spreadsheet_error(name):
                self.refuse(line, f"the row names no {what}")
        about = {key: self.text(row, key) for key in ("platform", "category", "stock", "priority")}
        entry = Entry(line, train, station, about)
        if mark := self.text(row, "passes"):
            if times.passes(mark) or self.is_time(mark):
                self.add_times(entry, mark, "time")
            elif tick(mark) is None:
                self.refuse(line, f'whether it passes is "{mark[:40]}": expected yes, no or a time')
            entry.passes = bool(entry.passes or entry.times or tick(mark))
        scale = UNITS["position"].get(self._units.get("position", ""), 1)
        most = limits.TRACK_M / scale
        if (position := self.number(line, row, "position", -most, most)) is not None:
            entry.at_m = position * scale
        north = self.number(line, row, "latitude", -90, 90)
        east = self.number(line, row, "longitude", -180, 180)
        entry.place = None if north is None or east is None else (north, east)
        if (dwell := self.number(line, row, "dwell", 0, 86_400)) is not None:
            if not self._units["dwell"]:
                self._draft.assume("the dwell is in seconds")
            if self._units["dwell"] not in _SECONDS:
                self.refuse(line, "the unit of the dwell is not s or min")
            entry.dwell_s = dwell * _SECONDS.get(self._units["dwell"], 1)
        return entry

    def is_time(self, cell: Cell) -> bool:
        try:
            return bool(times.times_in(cell))
        except ValueError:
            return False

    def add_times(self, entry: Entry, cell: Cell, meaning: str) -> None:
        """A `time` is both the arrival and the departure."""
        entry.passes |= times.passes(cell)
        try:
            found = times.times_in(cell, in_seconds=self._units.get(meaning) in ("s", "sec"))
        except ValueError as error:
            self.refuse(entry.line, f'train "{entry.train}" has "{text_of(cell)[:40]}": {error}')
            return
        if found and (meaning != "departure" or len(found) > 1):
            entry.arrival = found[0]
        if found and (meaning != "arrival" or len(found) > 1):
            entry.departure = found[-1]

    def leave_out_unknown(self) -> None:
        for index in self.unknown:
            self.leave_out_column(index)

    def leave_out_column(self, index: int) -> None:
        if self._header[index] != "":
            self._draft.leave_out("the columns", f'"{text_of(self._header[index])[:40]}"')

    def refuse(self, line: int, cause: str) -> None:
        self._mistakes.append(f"{self._sheet.name}:{line}: {cause}")
