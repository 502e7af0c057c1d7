"""Recognises a file's format from its content."""

from pathlib import Path

from etcsim.errors import InputError
from etcsim.scenario.importing import ttobench
from etcsim.scenario.importing.draft import Draft
from etcsim.scenario.reading.document import parse
from etcsim.scenario.reading.text import Warn, decode, read_bytes


def read_draft(path: Path, warn: Warn) -> Draft:
    """What the file holds, whichever of the known formats it is in."""
    document = parse(decode(read_bytes(path), str(path), warn), str(path))
    if isinstance(document.data, dict) and "speed limits" in document.data:
        return ttobench.read_track(document, path.stem)
    raise InputError(f"{path}:1: the format is not one that etcsim knows")
