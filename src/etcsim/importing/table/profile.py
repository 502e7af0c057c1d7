"""Makes a line of a table's rows. A value holds from its row's position to the next value."""

from dataclasses import replace
from typing import Final

from etcsim.errors import InputError
from etcsim.importing.draft import Draft, DraftStop
from etcsim.importing.names import some
from etcsim.importing.plain_line import add_plain_line
from etcsim.importing.steps import Steps
from etcsim.importing.table.columns import UNITS, Cell, Column, recognise, unit_in
from etcsim.importing.table.numbers import decimal_marks, split_unit, value_of
from etcsim.importing.table.sheets import Percentage, Sheet
from etcsim.importing.table.ticks import is_spreadsheet_error, tick
from etcsim.scenario import limits
from etcsim.scenario.reading.mistakes import refusal

_RANGES: Final = {
    "position": (-limits.TRACK_M, limits.TRACK_M, "m"),
    "end": (-limits.TRACK_M, limits.TRACK_M, "m"),
    "speed": (5, 600, "km/h"),
    "gradient": (-254, 254, "‰"),
}
_SHORTEST_IN_METRES: Final = 500
"""A line that ends sooner, in a column with no unit, may well be in km."""


def read_table(sheet: Sheet, name: str) -> Draft:
    draft = Draft(name)
    table = _Table(sheet, draft)
    speeds: Steps = []
    gradients: Steps = []
    marks: list[tuple[float, str]] = []
    end_m = None
    for line, row in table.rows:
        position = table.position(line, row)
        if None not in (position, end_m) and position != end_m:
            draft.assume("a row holds up to the position of the next, wherever it says it ends")
        speed, gradient, end_m = (table.number(line, row, q) for q in ("speed", "gradient", "end"))
        if position is not None:
            speeds += [] if speed is None else [(position, speed)]
            gradients += [] if gradient is None else [(position, gradient)]
            marks.append((position, table.text(row, "stop")))
    if table.mistakes:
        raise refusal(table.mistakes)
    if end_m is not None and end_m > marks[-1][0]:
        marks.append((end_m, ""))
    if not speeds or marks[-1][0] == marks[0][0]:
        raise InputError(f"{table.where}: the table needs a speed, and two positions or more")
    table.check_extent(marks[-1][0] - marks[0][0])
    add_plain_line(draft, speeds, gradients, _stops(marks, draft), marks[-1][0])
    return draft


def _stops(marks: list[tuple[float, str]], draft: Draft) -> list[DraftStop]:
    """The column holds names, ticks, or both."""
    marks = [(at_m, text) for at_m, text in dict.fromkeys(marks) if text]
    has_names = any(tick(text) is None for _, text in marks)
    stops: list[DraftStop] = []
    for at_m, text in marks:
        # Among names, NO or N is more likely a station's code than an answer.
        is_code = has_names and text.isupper() and len(text) <= 2 and text != "X"
        is_stop = None if is_code else tick(text)
        if is_stop is False:
            if has_names and text != "-":
                draft.assume("these entries among the names of stops mean that there is none", text)
        else:
            stops.append(DraftStop(f"Stop {len(stops) + 1}" if is_stop else text, at_m))
    return stops


class _Table:
    def __init__(self, sheet: Sheet, draft: Draft) -> None:
        (line, self._header), *rows = sheet.rows
        self.where = f"{sheet.name}:{line}"
        self.mistakes: list[str] = []
        self._sheet = sheet
        self._draft = draft
        self._last_m: float | None = None
        rows = [(line, row) for line, row in rows if any(cell != "" for cell in row)]
        self._found = recognise(self._header)
        if rows and self._take_units(rows[0][1]):
            del rows[0]
        self._columns = {q: self._only(q, found) for q, found in self._found.items()}
        self.rows = [(line, row) for line, row in rows if self._holds_data(line, row)]
        self._decimal_mark = self._find_decimal_mark()
        read = {column.index for column in self._columns.values()}
        if unread := [f'"{h}"' for i, h in enumerate(self._header) if h != "" and i not in read]:
            draft.leave_out(f"the columns {some(unread, 20)}")
        if sheet.other_sheets:
            draft.leave_out(f"the sheets {some(sheet.other_sheets)}")

    def _take_units(self, row: list[Cell]) -> bool:
        """Whether this row, the first below the header, gives the columns' units."""
        cells, position = dict(enumerate(row)), self._found["position"][0]
        if not unit_in(cells.get(position.index, ""), "position"):
            return False
        for quantity in self._found.keys() & _RANGES.keys():
            for number, column in enumerate(self._found[quantity]):
                if (cell := cells.get(column.index, "")) not in ("", "-"):
                    unit = unit_in(cell, quantity) or str(cell)
                    self._found[quantity][number] = replace(column, unit=unit)
        return True

    def _only(self, quantity: str, columns: list[Column]) -> Column:
        if quantity == "stop":
            columns = [column for column in columns if column.heading.lower() != "name"] or columns
        if len(columns) > 1:
            both = f'"{columns[0].heading}" and "{columns[1].heading}"'
            raise InputError(f"{self.where}: {both} could both be the {quantity}; rename one")
        [column] = columns
        if quantity == "end" and not column.unit:
            return replace(column, unit=self._found["position"][0].unit)
        if quantity in _RANGES and not column.unit:
            self._draft.assume(f"the {quantity} is in {_RANGES[quantity][2]}")
        elif quantity in _RANGES and column.unit not in UNITS[quantity]:
            known = ", ".join(UNITS[quantity])
            raise InputError(f'{self.where}: the unit of "{column.heading}" is not one of {known}')
        return column

    def _holds_data(self, line: int, row: list[Cell]) -> bool:
        filled = [cell for cell in row if cell != ""]
        if row == self._header:
            return False
        position = self.text(row, "position")
        if is_spreadsheet_error(str(filled[0])):
            return True
        if str(filled[0]).startswith("#") or (
            len(filled) == 1
            and filled[0] == row[0] != self.text(row, "stop")
            and not position[:1].isdigit()
            and not split_unit(str(filled[0]))
        ):
            self._draft.leave_out(f'the remark "{str(filled[0])[:40]}" on line {line}')
            return False
        if self._sheet.delimiter and any(cell != "" for cell in row[len(self._header) :]):
            hint = "; a decimal comma needs quotes here" if self._sheet.delimiter == "," else ""
            self._refuse(line, f"the row has more values than the header has columns{hint}")
            return False
        return True

    def _find_decimal_mark(self) -> str | None:
        cells = (self._cell(row, quantity) for _, row in self.rows for quantity in _RANGES)
        numbers = [split[0] for c in cells if isinstance(c, str) and (split := split_unit(c))]
        marks = decimal_marks(numbers)
        if len(marks) == 1:
            return marks.pop()
        is_plain_csv = self._sheet.delimiter == "," and not any("," in n for n in numbers)
        return "." if is_plain_csv else None

    def _cell(self, row: list[Cell], quantity: str) -> Cell:
        column = self._columns.get(quantity)
        return row[column.index] if column and column.index < len(row) else ""

    def text(self, row: list[Cell], quantity: str) -> str:
        cell = self._cell(row, quantity)
        return cell if isinstance(cell, str) else f"{cell:.12g}"

    def number(self, line: int, row: list[Cell], quantity: str) -> float | None:
        """In m, km/h or per mille. None if the cell is empty, or has been refused."""
        cell = self._cell(row, quantity)
        if cell in ("", "-"):
            return None
        least, most, usual_unit = _RANGES[quantity]
        try:
            value, unit = self._with_unit(cell, self._columns[quantity].unit or usual_unit)
            if unit not in UNITS[quantity]:
                raise ValueError("expected a number")
            if not least <= (value := value * UNITS[quantity][unit]) <= most:
                raise ValueError(f"must be from {least:,} to {most:,} {usual_unit}")
        except ValueError as error:
            self._refuse(line, f'the {quantity} is "{self.text(row, quantity)[:40]}": {error}')
            return None
        return value

    def _with_unit(self, cell: Cell, column_unit: str) -> tuple[float, str]:
        if not isinstance(cell, str):
            return cell, "%" if isinstance(cell, Percentage) else column_unit
        split = split_unit(cell)
        if split is None:
            raise ValueError("expected a number")
        digits, unit = split[0], split[1] or column_unit
        # Chainage in km has three decimals as a rule, and thousands hardly ever.
        own_mark = ("," if "," in digits else ".") if unit == "km" else None
        return value_of(digits, self._decimal_mark or own_mark), unit

    def position(self, line: int, row: list[Cell]) -> float | None:
        if self._cell(row, "position") in ("", "-"):
            self._refuse(line, "the row has no position")
        position = self.number(line, row, "position")
        if position is not None and self._last_m is not None and position < self._last_m:
            self._refuse(
                line, f"{position:.10g} m follows {self._last_m:.10g} m; positions must rise"
            )
        self._last_m = self._last_m if position is None else position
        return position

    def check_extent(self, length_m: float) -> None:
        column = self._columns["position"]
        if not column.unit and length_m < _SHORTEST_IN_METRES:
            raise InputError(
                f"{self.where}: the positions span {length_m:.10g}, which could be m or km; head "
                f'the column "{column.heading} (m)" or "{column.heading} (km)"'
            )

    def _refuse(self, line: int, cause: str) -> None:
        self.mistakes.append(f"{self._sheet.name}:{line}: {cause}")
