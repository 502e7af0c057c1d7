"""Recognises a file's format from its content."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Final

from etcsim.errors import InputError
from etcsim.importing import (
    railjson,
    railjson_stock,
    railtoolkit_path,
    railtoolkit_stock,
    ttobench,
)
from etcsim.importing.draft import Draft
from etcsim.importing.railml.infrastructure import read_infrastructure
from etcsim.importing.table.profile import read_table
from etcsim.importing.table.sheets import csv_sheet, workbook_sheet
from etcsim.scenario.reading.document import Document, parse
from etcsim.scenario.reading.text import Warn, decode, read_bytes
from etcsim.scenario.reading.xml import parse_xml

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
_ZIP: Final = b"PK\x03\x04"
_OLD_EXCEL: Final = b"\xd0\xcf\x11\xe0"
_KNOWN: Final = (
    "etcsim imports railML 2.x, RailJSON, railtoolkit, TTOBench, and tables (CSV or xlsx) whose "
    "header names a position and a speed"
)


def read_draft(path: Path, warn: Warn) -> Draft:
    """What the file holds, whichever of the known formats it is in."""
    data, name = read_bytes(path), str(path)
    if data.startswith(_ZIP):
        return read_table(workbook_sheet(data, name), path.stem)
    if data.startswith(_OLD_EXCEL):
        raise InputError(f"{name}: this is an old or a protected workbook; save it as xlsx or CSV")
    text = decode(data, name, warn)
    if text.lstrip().startswith("<"):
        root = parse_xml(text, name)
        if root.tag.lower() not in ("railml", "infrastructure"):
            raise InputError(f"{root.where}: the root element is <{root.tag}>; {_KNOWN}")
        return read_infrastructure(root, path.stem)
    is_keyed = text.lstrip().startswith("{") or _OWN_KEY.search(text)
    if not is_keyed and (sheet := csv_sheet(text, name)):
        return read_table(sheet, path.stem)
    if is_keyed:
        document = parse(text, name)
        keys = document.data if isinstance(document.data, dict) else {}
        for key, reader in _READER_BY_KEY.items():
            if key in keys:
                return reader(document, path.stem)
        if "tracks" in keys and "trains" in keys:
            raise InputError(f"{name}: this is a scenario already; give it to `etcsim run`")
    raise InputError(f"{name}:1: the format is not recognised; {_KNOWN}")
