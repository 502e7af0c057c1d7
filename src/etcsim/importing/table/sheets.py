"""The rows of a CSV file or of a workbook, from the header on."""

import csv
import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, Final

from etcsim.errors import InputError
from etcsim.importing.packing import over_the_limit
from etcsim.importing.table.columns import Cell
from etcsim.scenario import limits

_HEADER_WITHIN_ROWS: Final = 50
_COLUMNS: Final = 2000

IsHeader = Callable[[list[Cell]], object]


@dataclass
class Sheet:
    """A table whose first row is its header. Each row comes with its line."""

    name: str
    rows: list[tuple[int, list[Cell]]]
    delimiter: str = ""
    other_sheets: list[str] = field(default_factory=list)


def csv_sheet(text: str, name: str, is_header: IsHeader) -> Sheet | None:
    """None unless one of the usual delimiters gives a header."""
    lines = text.split("\n", _HEADER_WITHIN_ROWS)[:_HEADER_WITHIN_ROWS]
    for number, line in enumerate(lines):
        for delimiter in ",;\t|":
            cells = csv.reader([line[:30_000]], delimiter=delimiter, skipinitialspace=True)
            if is_header([cell.strip() for cell in next(cells, [])]):
                rows = csv_rows(text, name, number, delimiter)
                return Sheet(name, [(line, list(row)) for line, row in rows], delimiter)
    return None


def csv_rows(text: str, name: str, skipped: int, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each after its line."""
    lines = islice(io.StringIO(text), skipped, None)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    line = skipped + 1
    try:
        for row in reader:
            yield line, [cell.strip() for cell in row]
            line = skipped + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}:{line}: not valid CSV: {error}; check its quotes") from None


def workbook_sheets(data: bytes, name: str, is_header: IsHeader, most: int) -> list[Sheet]:
    """The first sheets of an xlsx file that have a header."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
        if size > limits.FILE_BYTES:
            raise over_the_limit(name)
        with warnings.catch_warnings(action="ignore"):  # Of styles and extensions that it skips.
            return _tables(data, name, is_header, most)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged file causes.
        raise InputError(f"{name}: not a readable xlsx workbook: {error}") from None


def _tables(data: bytes, name: str, is_header: IsHeader, most: int) -> list[Sheet]:
    from openpyxl import load_workbook

    values = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    formulas = load_workbook(io.BytesIO(data), read_only=True)
    sheets: dict[str, Sheet] = {}
    for shown, typed in zip(values.worksheets, formulas.worksheets, strict=True):
        sheet = Sheet(f"{name}[{shown.title}]", [])
        pairs = zip(_all_rows(shown), _all_rows(typed), strict=True)
        for line, (row, sources) in enumerate(pairs, 1):
            cells = [_cell(cell, source) for cell, source in zip(row, sources, strict=True)]
            if sheet.rows or is_header(cells):
                sheet.rows.append((line, cells))
            elif line >= _HEADER_WITHIN_ROWS:
                break
        if sheet.rows:
            sheets[shown.title] = sheet
        if len(sheets) == most:
            break
    for sheet in sheets.values():
        sheet.other_sheets = [title for title in values.sheetnames if title not in sheets]
    return list(sheets.values())


def _all_rows(worksheet: Any) -> Any:
    worksheet.reset_dimensions()  # Some programs record too small a size.
    return (row[:_COLUMNS] for row in worksheet.iter_rows())


def _cell(cell: Any, source: Any) -> Cell:
    """A formula that was saved without its result is given as typed, not as empty."""
    value = cell.value
    if value is None:
        return "" if source.value is None or cell.data_type == "str" else str(source.value).strip()
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).strip()
    if cell.number_format.endswith("%"):
        return Percentage(value * 100)
    return float(value)


class Percentage(float):
    """A number that the spreadsheet shows with a % sign."""
