"""Recognises a file's format from its content."""

import re
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Final, NamedTuple

from etcsim.errors import InputError
from etcsim.importing import (
    packing,
    railjson,
    railjson_stock,
    railtoolkit_path,
    railtoolkit_stock,
    ttobench,
)
from etcsim.importing.draft import Draft
from etcsim.importing.gtfs.feed import in_archive, in_folder
from etcsim.importing.gtfs.timetable import read_gtfs
from etcsim.importing.osm import extract, pbf
from etcsim.importing.osm.network import read_network
from etcsim.importing.railml2.document import read_railml_2
from etcsim.importing.railml3.document import read_railml_3
from etcsim.importing.table.columns import is_header
from etcsim.importing.table.profile import read_table
from etcsim.importing.table.sheets import csv_sheet, workbook_sheets
from etcsim.importing.table.times import mentions_times
from etcsim.importing.table.timetable import read_timetable
from etcsim.importing.table.timetable_columns import layout_of
from etcsim.scenario.reading.document import Document, parse
from etcsim.scenario.reading.text import Warn, decode, read_bytes
from etcsim.scenario.reading.xml import XmlElement, parse_xml

_READER_BY_KEY: Final[dict[str, Callable[[Document, str], Draft]]] = {
    "speed limits": ttobench.read_track,
    "track_sections": railjson.read_infrastructure,
    "effort_curves": railjson_stock.read_rolling_stock,
    "paths": railtoolkit_path.read_running_path,
    "path": railtoolkit_path.read_running_path,
    "vehicles": railtoolkit_stock.read_rolling_stock,
    "vehicle": railtoolkit_stock.read_rolling_stock,
}
_KEYS: Final = "|".join([*_READER_BY_KEY, "tracks"])
_OWN_KEY: Final = re.compile(rf"""^ *["']?({_KEYS})["']? *: *($|[#\[{{&])""", re.MULTILINE)
_TELEGRAM: Final = re.compile("[0-9A-Fa-f]{52}")
"""The 210 user bits of a short telegram take more hex digits than this."""
_MOST_SHEETS: Final = 100
_KNOWN: Final = (
    "etcsim imports railML 2 and 3, OpenStreetMap (PBF, XML or Overpass JSON), RailJSON, "
    "railtoolkit, TTOBench, GTFS, and tables (CSV or xlsx) whose header names a position and a "
    "speed, or trains, stations and their times"
)


class Wanted(NamedTuple):
    """What is read of a file that has more."""

    trams: bool = False
    yards: bool = False
    day: date | None = None
    line: bool = True
    """Whether a table that could be either is a line, and not a timetable."""
    timetable: bool = True


class ScenarioGivenError(InputError):
    """The file is in etcsim's own format, which only a timetable can be imported into."""

    def __init__(self, document: Document) -> None:
        hint = "give it to `etcsim run`, or lay a --timetable on it"
        super().__init__(f"{document.name}: this is a scenario already; {hint}")
        self.document = document


def read_draft(path: Path, warn: Warn, wanted: Wanted) -> Draft:
    """What the file holds, whichever of the known formats it is in."""
    if path.is_dir():
        return read_gtfs(in_folder(path, warn), path.resolve().name, wanted.day, wanted.trams)
    data, name = packing.unpacked(read_bytes(path), str(path))
    if feed := in_archive(data, name, warn):
        return read_gtfs(feed, _bare(path), wanted.day, wanted.trams)
    if packing.is_workbook(data):
        return _read_workbook(data, name, path, wanted)
    if pbf.is_pbf(data):
        return _read_map(pbf.from_pbf(data, name), path, wanted)
    if kind := packing.described(data):
        raise InputError(f"{name}: this is {kind}. {_KNOWN}")
    text = decode(data, name, warn)
    if text.lstrip().startswith("<"):
        return _read_xml(parse_xml(text, name), name, path, wanted)
    if text.lstrip().startswith("{") or _OWN_KEY.search(text):
        if draft := _read_keyed(parse(text, name), path, wanted):
            return draft
    elif wanted.line and (sheet := csv_sheet(text, name, is_header)):
        return read_table(sheet, path.stem)
    elif mentions_times(text) and (sheet := csv_sheet(text, name, layout_of)):
        return read_timetable([sheet], path.stem, wanted.day)
    if _TELEGRAM.search(text):
        raise InputError(
            f"{name}:1: this looks like a log of telegrams, which `etcsim trace` reads"
        )
    raise InputError(f"{name}:1: the format is not recognised; {_KNOWN}")


def _read_workbook(data: bytes, name: str, path: Path, wanted: Wanted) -> Draft:
    if wanted.line and (sheets := workbook_sheets(data, name, is_header, 1)):
        return read_table(sheets[0], path.stem)
    if sheets := workbook_sheets(data, name, layout_of, _MOST_SHEETS):
        return read_timetable(sheets, path.stem, wanted.day)
    known = "a position and a speed, or trains, stations and their times"
    raise InputError(f"{name}: no sheet has a header with {known}")


def _read_map(data: extract.Extract, path: Path, wanted: Wanted) -> Draft:
    return read_network(data, _bare(path), trams=wanted.trams, yards=wanted.yards)


def _bare(path: Path) -> str:
    """`city` for city.osm.pbf."""
    return path.name.partition(".")[0] or path.stem


def _read_xml(root: XmlElement, name: str, path: Path, wanted: Wanted) -> Draft:
    if root.tag == "osm":
        return _read_map(extract.from_xml(root, name), path, wanted)
    if root.tag.lower() not in ("railml", "infrastructure", "rollingstock"):
        raise InputError(f"{root.where}: the root element is <{root.tag}>; {_KNOWN}")
    if root.get("version").startswith("3") or any(root.find("netElements", "baseItineraries")):
        return read_railml_3(root, path.stem, wanted.day, timetable=wanted.timetable)
    return read_railml_2(root, path.stem, wanted.day, timetable=wanted.timetable)


def _read_keyed(document: Document, path: Path, wanted: Wanted) -> Draft | None:
    keys = document.data if isinstance(document.data, dict) else {}
    for key, reader in _READER_BY_KEY.items():
        if key in keys:
            return reader(document, path.stem)
    if "elements" in keys:
        return _read_map(extract.from_overpass(document), path, wanted)
    if "features" in keys:
        cause = "this is GeoJSON, which does not say how tracks connect"
        raise InputError(f"{document.name}: {cause}. {_KNOWN}")
    if "tracks" in keys and keys.keys() & {"trains", "format", "rolling_stock"}:
        raise ScenarioGivenError(document)
    return None
