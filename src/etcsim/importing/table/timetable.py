"""Makes trains of a table that has a row for each call, or a column or a row for each train."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import pairwise

from etcsim.errors import InputError
from etcsim.importing.draft import Draft, Station
from etcsim.importing.table.columns import Cell
from etcsim.importing.table.sheets import Sheet
from etcsim.importing.table.timetable_cells import Cells, Entry, Spellings, text_of
from etcsim.importing.table.timetable_columns import layout_of, meaning_of
from etcsim.importing.timetables.services import DAY_S, Call, Service, clock
from etcsim.scenario.reading.mistakes import refusal

_Rows = list[tuple[int, list[Cell]]]
_ABOUT_TRAIN = ("category", "stock", "priority")
_MARKED = re.compile(r"(.+?)[ _,(]+(\w+)\.?\)?")


def read_timetable(sheets: list[Sheet], name: str, wanted: date | None) -> Draft:
    """A sheet may hold several tables, such as one for each direction."""
    draft = Draft(name)
    mistakes: list[str] = []
    trains: list[tuple[Cells, list[Entry]]] = []
    for sheet in sheets:
        for table in _tables(sheet):
            cells = Cells(sheet, table, draft, mistakes)
            trains += ((cells, entries) for entries in _trains(table, cells, draft))
    days = [time.day for _, own in trains for entry in own for time in entry.times if time.day]
    first_day = wanted or min(days, default=date.min)
    if wanted and not days:
        draft.assume("every train runs on that day, as the table has no dates")
    elif len(set(days)) > 1 and not wanted:
        draft.assume(f"times count on from {first_day}; --date keeps the trains of one day")
    spellings = Spellings(draft)
    for cells, entries in trains:
        begins = min((time.day for e in entries for time in e.times if time.day), default=None)
        if not wanted or begins in (None, wanted):
            draft.services.append(_service(entries, cells, first_day, spellings, draft))
    if mistakes:
        raise refusal(list(dict.fromkeys(mistakes)))
    if not draft.services:
        raise InputError(
            f"{sheets[0].name}: the table has no train" + (f" on {wanted}" if wanted else "")
        )
    if sheets[0].other_sheets:
        draft.leave_out("the sheets", *sheets[0].other_sheets)
    return draft


def _tables(sheet: Sheet) -> list[_Rows]:
    """A row that begins as the header did begins another table."""
    header = sheet.rows[0][1]
    key = next(
        index for index, cell in enumerate(header) if meaning_of(cell)[0] in ("train", "station")
    )
    tables: list[_Rows] = []
    for line, row in sheet.rows:
        if row[key : key + 1] == header[key : key + 1] and layout_of(row):
            tables.append([])
        if any(cell != "" for cell in row):
            tables[-1].append((line, row))
    return tables


def _trains(table: _Rows, cells: Cells, draft: Draft) -> Iterator[list[Entry]]:
    (_, header), *rows = table
    layout = layout_of(header)
    if layout == "row for each call":
        return _by_call(cells.data_rows(rows), cells)
    rows = cells.data_rows(rows)
    # In print, the corner says "Train" over a column of stations. Trains are told by their numbers.
    key = cells.columns.get("station", cells.columns.get("train", 0))
    if layout == "row for each train" and (
        _numbered(row[key] for _, row in rows) >= _numbered(header[n] for n in cells.unknown)
    ):
        draft.assume("each row is a train, and each further column a station")
        return _by_row(header, rows, cells)
    if layout == "row for each train":
        draft.assume("each row is a station, and each further column a train")
        cells.columns["station"] = cells.columns.pop("train")
    return _by_column(header, rows, cells)


def _numbered(names: Iterator[Cell]) -> float:
    found = [any(map(str.isdigit, str(name))) for name in names if name != ""]
    return sum(found) / max(len(found), 1)


def _by_call(rows: _Rows, cells: Cells) -> Iterator[list[Entry]]:
    """An empty cell for the train means the train above, as where cells are merged."""
    cells.leave_out_unknown()
    trains: dict[str, list[tuple[float, Entry]]] = defaultdict(list)
    train = ""
    for line, row in rows:
        train = cells.text(row, "train") or train
        entry = cells.entry(line, row, train, cells.text(row, "station"))
        for meaning in ("time", "arrival", "departure"):
            if meaning in cells.columns:
                cells.add_times(entry, row[cells.columns[meaning]], meaning)
        order = cells.number(line, row, "sequence", 0, 2**32)
        trains[train.casefold()].append((line if order is None else order, entry))
    return ([entry for _, entry in sorted(own, key=lambda e: e[0])] for own in trains.values())


def _by_column(header: list[Cell], rows: _Rows, cells: Cells) -> Iterator[list[Entry]]:
    """A station may have two rows, for the arrivals and the departures."""
    marks = [
        n for n, _ in enumerate(header) if all(_mark(row[n]) or row[n] == "" for _, row in rows)
    ]
    for column, heading in _with_marks(
        header, [n for n in cells.unknown if n not in marks], rows, cells
    ):
        entries: list[Entry] = []
        about: dict[str, str] = {}
        station = ""
        for line, row in rows:
            label = cells.text(row, "station")
            if meaning_of(label)[0] in _ABOUT_TRAIN and not cells.is_time(row[column[0][0]]):
                about[meaning_of(label)[0]] = text_of(row[column[0][0]])
                continue
            name, mark = _split_mark(label)
            station = name or station
            entry = cells.entry(line, row, heading, station)
            mark = mark or next(filter(None, (_mark(row[n]) for n in marks)), "")
            if mark and entries and entries[-1].station == station:
                entry = entries.pop()
            for index, own_mark in column:
                cells.add_times(entry, row[index], own_mark or mark or "time")
            entries += [entry] if entry.times or entry.passes else []
        for entry in entries:
            entry.about |= about
        yield from [_in_running_order(entries)] if entries else []


def _by_row(header: list[Cell], rows: _Rows, cells: Cells) -> Iterator[list[Entry]]:
    stations = _with_marks(header, cells.unknown, rows, cells)
    for line, row in rows:
        entries = []
        for column, station in stations:
            entry = cells.entry(line, row, cells.text(row, "train"), station)
            for index, mark in column:
                cells.add_times(entry, row[index], mark or "time")
            entries += [entry] if entry.times or entry.passes else []
        yield from [_in_running_order(entries)] if entries else []


def _with_marks(
    header: list[Cell], columns: list[int], rows: _Rows, cells: Cells
) -> list[tuple[list[tuple[int, str]], str]]:
    """The columns that hold times, by name: `Bern arr` and `Bern dep` go together."""
    found: list[tuple[list[tuple[int, str]], str]] = []
    for index in columns:
        name, mark = _split_mark(text_of(header[index]))
        if not any(
            cells.is_time(row[index]) or re.match(r"[\d.,]+$", str(row[index])) for _, row in rows
        ):
            cells.leave_out_column(index)
        elif not name:
            cells.refuse(rows[0][0], f"column {index + 1} holds times, but has no heading")
        elif mark and found and found[-1][1] == name and len(found[-1][0]) == 1:
            found[-1][0].append((index, mark))
        else:
            found.append(([(index, mark)], name))
    return found


def _mark(cell: Cell) -> str:
    meaning = {"a": "arrival", "d": "departure"}.get(str(cell).lower().rstrip(".")) or meaning_of(
        cell
    )[0]
    return meaning if meaning in ("arrival", "departure") else ""


def _split_mark(label: str) -> tuple[str, str]:
    """A single letter is no mark here: "Terminal A" is a station."""
    if len(label) > 1 and _mark(label):
        return "", _mark(label)
    marked = _MARKED.fullmatch(label[:200])
    mark = _mark(marked[2]) if marked and len(marked[2]) > 1 else ""
    return (marked[1], mark) if marked and mark else (label, "")


def _in_running_order(entries: list[Entry]) -> list[Entry]:
    """A train of the other direction has its times from the bottom up."""
    times_s = [entry.times[0].of_day_s for entry in entries if entry.times]
    steps_s = [_step_s(a, b) for a, b in pairwise(times_s)]
    is_backwards = sum(step < 0 for step in steps_s) > sum(step > 0 for step in steps_s)
    for entry in entries if is_backwards else ():
        if entry.arrival and entry.departure and _step_s(*(t.of_day_s for t in entry.times)) < 0:
            entry.arrival, entry.departure = entry.departure, entry.arrival
    return entries[::-1] if is_backwards else entries


def _step_s(from_s: float, to_s: float) -> float:
    """The short way round the clock."""
    return (to_s - from_s + DAY_S / 2) % DAY_S - DAY_S / 2


def _service(
    entries: list[Entry], cells: Cells, first_day: date, spellings: Spellings, draft: Draft
) -> Service:
    calls, last_s = [], 0.0
    for entry in entries:
        arrive_s, depart_s = (
            time and time.of_day_s + DAY_S * ((time.day or first_day) - first_day).days
            for time in (entry.arrival, entry.departure)
        )
        station = spellings.usual(entry.station)
        known = draft.stations.setdefault(station, Station())
        known.coordinates = known.coordinates or entry.place
        calls.append(
            Call(
                station,
                arrive_s,
                depart_s,
                entry.passes,
                entry.dwell_s,
                entry.about.get("platform", ""),
                entry.at_m,
            )
        )
        for time_s in calls[-1].times_s:
            if 0 < last_s - time_s <= DAY_S / 2:
                cause = f'train "{entry.train}" is at "{station}" at {clock(time_s)}'
                cells.refuse(entry.line, f"{cause}, after {clock(last_s)}; its times must rise")
            last_s = time_s
    category, stock, priority = (
        next(filter(None, (e.about.get(k) for e in entries)), "") for k in _ABOUT_TRAIN
    )
    rank = int(priority) if re.fullmatch(r"[0-9]{1,3}", priority) else None
    if priority and rank is None:
        cells.refuse(entries[0].line, f'the priority is "{priority[:40]}": expected a whole number')
    return Service(
        entries[0].train,
        tuple(calls),
        category and spellings.usual(category, "category"),
        stock,
        priority=rank,
    )
