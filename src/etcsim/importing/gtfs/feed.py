"""The files of a GTFS feed, as rows that know their line."""

import math
import re
from collections.abc import Iterator, Mapping
from datetime import date
from pathlib import Path
from typing import Final

from etcsim.errors import InputError
from etcsim.importing import packing
from etcsim.importing.geography import Coordinates
from etcsim.importing.table.sheets import csv_rows
from etcsim.scenario import limits
from etcsim.scenario.reading.text import Warn, decode

_FILES: Final = frozenset(
    f"{name}.txt"
    for name in (
        *("agency", "routes", "trips", "stops", "stop_times"),
        *("calendar", "calendar_dates", "frequencies", "shapes"),
    )
)
_ADVICE: Final = "; remove shapes.txt, or keep only the rail routes with a GTFS tool"
_TIME: Final = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?")
_DATE: Final = re.compile(r"(\d{4})-?(\d\d)-?(\d\d)")


class Row:
    def __init__(self, file: str, line: int, columns: Mapping[str, int], cells: list[str]) -> None:
        self._file, self._line, self._columns, self._cells = file, line, columns, cells

    def __getitem__(self, column: str) -> str:
        """Empty if the file has no such column."""
        index = self._columns.get(column, len(self._cells))
        return self._cells[index] if index < len(self._cells) else ""

    def number(self, column: str, least: float, most: float) -> float:
        try:
            value = float(self[column])
        except ValueError:
            value = math.nan
        if not least <= value <= most:
            raise self.mistake(column, f"expected a number from {least:,.10g} to {most:,.10g}")
        return value

    def choice(self, column: str, least: int, most: int, default: int | None = None) -> int:
        if default is not None and not self[column]:
            return default
        if (value := self.number(column, least, most)) != int(value):
            raise self.mistake(column, "expected a whole number")
        return int(value)

    def time_s(self, column: str) -> int:
        if not (time := _TIME.fullmatch(self[column])):
            raise self.mistake(column, "expected a time written HH:MM:SS")
        return int(time[1]) * 3600 + int(time[2]) * 60 + int(time[3] or 0)

    def date(self, column: str) -> date:
        parts = _DATE.fullmatch(self[column])
        try:
            return date(*map(int, parts.groups() if parts else (0, 0, 0)))
        except ValueError:
            raise self.mistake(column, "expected a date written YYYYMMDD") from None

    def place(self, prefix: str) -> Coordinates:
        return self.number(f"{prefix}_lat", -90, 90), self.number(f"{prefix}_lon", -180, 180)

    def mistake(self, column: str, cause: str) -> InputError:
        return InputError(f'{self._file}:{self._line}: {column} is "{self[column][:40]}": {cause}')


class Feed:
    def __init__(self, name: str, files: Mapping[str, bytes], warn: Warn) -> None:
        self.name = name
        self._files = files
        self._warn = warn

    def has(self, file: str) -> bool:
        return bool(self._files.get(file, b"").strip())

    def rows(self, file: str, *required: str, optional: bool = False) -> Iterator[Row]:
        """Raises InputError unless the file has those columns, or is optional and absent."""
        if not self.has(file):
            if optional:
                return
            raise InputError(f"{self.name}: this GTFS feed has no {file}, or an empty one")
        name = f"{self.name}[{file}]"
        lines = csv_rows(decode(self._files[file], name, self._warn), name, 0, ",")
        filled = ((line, cells) for line, cells in lines if any(cells))
        first, header = next(filled, (1, []))
        columns = {heading.lower(): index for index, heading in enumerate(header)}
        if missing := [column for column in required if column not in columns]:
            hint = "; GTFS separates them by commas" if len(header) == 1 else ""
            raise InputError(f"{name}:{first}: there is no column {', '.join(missing)}{hint}")
        for line, cells in filled:
            if any(cells[len(header) :]):
                cause = "the row has more values than the header; a comma in a value needs quotes"
                raise InputError(f"{name}:{line}: {cause}")
            if cells != header:
                yield Row(name, line, columns, cells)


def in_archive(data: bytes, name: str, warn: Warn) -> Feed | None:
    """None unless it is a zip archive with two or more of a feed's files, in whichever folder."""
    files = packing.named_members(data, name, _FILES, _ADVICE)
    return Feed(name, files, warn) if len(files) > 1 else None


def in_folder(folder: Path, warn: Warn) -> Feed:
    files: dict[str, bytes] = {}
    room = limits.FILE_BYTES
    try:
        for path in sorted(folder.iterdir()):
            if path.name.lower() in _FILES and path.is_file():
                with path.open("rb") as file:
                    files[path.name.lower()] = data = file.read(room + 1)
                if (room := room - len(data)) < 0:
                    raise packing.over_the_limit(str(folder), _ADVICE)
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be read: {error.strerror}") from None
    if not files:
        raise InputError(f"{folder}: this is a folder, and holds no GTFS feed; give one file")
    return Feed(str(folder), files, warn)
