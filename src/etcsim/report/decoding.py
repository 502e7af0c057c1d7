"""A recorded telegram or radio message, in words and field by field."""

from functools import lru_cache
from typing import Final, NamedTuple

from etcsim.language.errors import DecodeError
from etcsim.language.inspection import (
    Decoding,
    Reading,
    inspect_as,
    inspect_message,
    inspect_telegram,
)
from etcsim.language.raw.between_rbcs import BETWEEN_RBCS

_POSITION_REPORT: Final = 136
_ACKNOWLEDGEMENT: Final = 146
ROUTINE_MESSAGES: Final = (_POSITION_REPORT, _ACKNOWLEDGEMENT)
"""The values of NID_MESSAGE that say least about why something happened."""

_FRAMING: Final = ("Header", "Packet 255")

Field = tuple[int, str, int | str | None, str]
"""Depth, name, raw value and meaning. A heading has no raw value."""


class Decoded(NamedTuple):
    """What the pages show of a message."""

    title: str
    routine: bool
    fields: list[Field]
    error: str | None


def decoded(channel: str, data: bytes) -> Decoded:
    """Bits that make no sense give an error, and no fields."""
    is_telegram = channel == "balise"
    try:
        decoding = _inspect(channel, data)
    except DecodeError as error:
        name = "Unreadable telegram" if is_telegram else "Unreadable message"
        return Decoded(name, False, [], str(error))
    parts = [entry.title for entry in decoding.entries if entry.title]
    if is_telegram:
        packets = [part.partition(": ")[2] for part in parts if not part.startswith(_FRAMING)]
        name, routine = ", ".join(dict.fromkeys(packets)) or "Empty telegram", not packets
    else:
        name, routine = parts[0].removeprefix("Message "), data[0] in ROUTINE_MESSAGES
    problems = "; ".join(map(str, decoding.problems))
    return Decoded(name, routine, _fields(decoding), problems or None)


@lru_cache(maxsize=1024)
def title(channel: str, data: bytes) -> str:
    """Such as "3: Movement authority", or the names of a telegram's packets."""
    return decoded(channel, data).title


def _inspect(channel: str, data: bytes) -> Decoding:
    if channel == "rbc":
        return inspect_as(data, [Reading(BETWEEN_RBCS.read)])
    return inspect_telegram(data) if channel == "balise" else inspect_message(data)


def _fields(decoding: Decoding) -> list[Field]:
    fields: list[Field] = []
    for entry in decoding.entries:
        if entry.title:
            fields.append((entry.depth - 1, entry.title, None, ""))
        name = entry.name
        if entry.iteration:
            name += f"({','.join(map(str, entry.iteration))})"
        # JavaScript's numbers hold only 53 bits.
        raw = entry.raw if entry.raw < 2**53 else str(entry.raw)
        fields.append((entry.depth, name, raw, entry.meaning))
    return fields
