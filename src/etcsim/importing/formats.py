"""Recognises a file's format from its content."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Final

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
from etcsim.importing.osm import extract, pbf
from etcsim.importing.osm.network import Wanted, read_network
from etcsim.importing.railml2.infrastructure import read_railml_2
from etcsim.importing.railml3.infrastructure import read_railml_3
from etcsim.importing.table.profile import read_table
from etcsim.importing.table.sheets import csv_sheet, workbook_sheet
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
_KNOWN: Final = (
    "etcsim imports railML 2 and 3, OpenStreetMap (PBF, XML or Overpass JSON), RailJSON, "
    "railtoolkit, TTOBench, and tables (CSV or xlsx) whose header names a position and a speed"
)


def read_draft(path: Path, warn: Warn, wanted: Wanted) -> Draft:
    """What the file holds, whichever of the known formats it is in."""
    data, name = packing.unpacked(read_bytes(path), str(path))
    if packing.is_workbook(data):
        return read_table(workbook_sheet(data, name), path.stem)
    if pbf.is_pbf(data):
        return read_network(pbf.from_pbf(data, name), _bare(path), wanted)
    if kind := packing.described(data):
        raise InputError(f"{name}: this is {kind}. {_KNOWN}")
    text = decode(data, name, warn)
    if text.lstrip().startswith("<"):
        return _read_xml(parse_xml(text, name), name, path, wanted)
    is_keyed = text.lstrip().startswith("{") or _OWN_KEY.search(text)
    if not is_keyed and (sheet := csv_sheet(text, name)):
        return read_table(sheet, path.stem)
    if is_keyed and (draft := _read_keyed(parse(text, name), path, wanted)):
        return draft
    raise InputError(f"{name}:1: the format is not recognised; {_KNOWN}")


def _bare(path: Path) -> str:
    """`city` for city.osm.pbf."""
    return path.name.partition(".")[0] or path.stem


def _read_xml(root: XmlElement, name: str, path: Path, wanted: Wanted) -> Draft:
    if root.tag == "osm":
        return read_network(extract.from_xml(root, name), _bare(path), wanted)
    if root.tag.lower() not in ("railml", "infrastructure", "rollingstock"):
        raise InputError(f"{root.where}: the root element is <{root.tag}>; {_KNOWN}")
    if root.get("version").startswith("3") or any(root.find("netElements")):
        return read_railml_3(root, path.stem)
    return read_railml_2(root, path.stem)


def _read_keyed(document: Document, path: Path, wanted: Wanted) -> Draft | None:
    keys = document.data if isinstance(document.data, dict) else {}
    for key, reader in _READER_BY_KEY.items():
        if key in keys:
            return reader(document, path.stem)
    if "elements" in keys:
        return read_network(extract.from_overpass(document), _bare(path), wanted)
    if "features" in keys:
        cause = "this is GeoJSON, which does not say how tracks connect"
        raise InputError(f"{document.name}: {cause}. {_KNOWN}")
    if "tracks" in keys and "trains" in keys:
        raise InputError(f"{document.name}: this is a scenario already; give it to `etcsim run`")
    return None
