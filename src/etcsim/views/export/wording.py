"""A recorded telegram or radio message, as the cells of a table."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Final

from etcsim.language.errors import DecodeError
from etcsim.language.inspection import (
    Decoding,
    Reading,
    inspect_as,
    inspect_message,
    inspect_telegram,
)
from etcsim.language.raw.between_rbcs import BETWEEN_RBCS
from etcsim.language.raw.tracing import Entry

_FRAMING: Final = ("Header", "Packet 255")


@lru_cache(maxsize=4096)
def in_words(channel: str, data: bytes) -> tuple[str, str, str | None]:
    """Its title, its fields as NAME=VALUE, and what is wrong with it."""
    is_telegram = channel == "balise"
    try:
        if channel == "rbc":
            decoding = inspect_as(data, [Reading(BETWEEN_RBCS.read)])
        else:
            decoding = inspect_telegram(data) if is_telegram else inspect_message(data)
    except DecodeError as error:
        return "Unreadable telegram" if is_telegram else "Unreadable message", "", str(error)
    problems = "; ".join(map(str, decoding.problems)) or None
    return title_of(decoding, is_telegram), fields_of(decoding.entries), problems


def title_of(decoding: Decoding, is_telegram: bool) -> str:
    """A message's number and name, or the names of a telegram's packets."""
    parts = [entry.title for entry in decoding.entries if entry.title]
    if not is_telegram:
        return parts[0].removeprefix("Message ")
    packets = [part.partition(": ")[2] for part in parts if not part.startswith(_FRAMING)]
    return ", ".join(dict.fromkeys(packets)) or "Empty telegram"


def fields_of(entries: Sequence[Entry]) -> str:
    """NAME=raw for each, with its place in any repetition."""
    fields = []
    for entry in entries:
        place = f"({','.join(map(str, entry.iteration))})" if entry.iteration else ""
        fields.append(f"{entry.name}{place}={entry.raw}")
    return " ".join(fields)
