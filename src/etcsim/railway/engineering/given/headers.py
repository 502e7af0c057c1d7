"""What the headers of given telegrams say of their group (SUBSET-026 8.4.2.1)."""

from typing import NamedTuple

from etcsim.language.errors import DecodeError
from etcsim.language.hexadecimal import parse_hex
from etcsim.language.raw.bits import Reader, Row
from etcsim.language.raw.telegram import read_header
from etcsim.language.states import UNKNOWN_GROUP
from etcsim.scenario.model.layout import BaliseGroup


class Header(NamedTuple):
    identity: tuple[int, int] | None
    """NID_C and NID_BG, unless that is the value for an unknown group."""
    linked: bool
    lies_reversed: bool
    """Whether N_PIG falls from each telegram to the next, so that the last is the reference."""


def header_of(entry: BaliseGroup) -> Header | None:
    """None without telegrams, or if no header can be read: `telegrams.py` then says why."""
    rows = [row for text in entry.telegrams or () if (row := _header(text))]
    if not rows:
        return None
    first, positions = rows[0], [row["N_PIG"] for row in rows]
    return Header(
        None if first["NID_BG"] == UNKNOWN_GROUP else (first["NID_C"], first["NID_BG"]),
        bool(first["Q_LINK"]),
        len(rows) > 1 and positions == list(reversed(range(entry.balises))),
    )


def _header(text: str) -> Row | None:
    try:
        row = read_header(Reader(parse_hex(text)))
    except DecodeError:
        return None
    return None if row["Q_MEDIA"] else row
