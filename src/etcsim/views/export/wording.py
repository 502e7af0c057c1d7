"""A recorded telegram or radio message, as the cells of a table."""

from functools import lru_cache
from typing import Final

from etcsim.language.errors import DecodeError
from etcsim.language.inspection import Reading, inspect_as, inspect_message, inspect_telegram
from etcsim.language.raw.between_rbcs import BETWEEN_RBCS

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
    parts = [entry.title for entry in decoding.entries if entry.title]
    title = parts[0].removeprefix("Message ")
    if is_telegram:
        packets = [part.partition(": ")[2] for part in parts if not part.startswith(_FRAMING)]
        title = ", ".join(dict.fromkeys(packets)) or "Empty telegram"
    fields = []
    for entry in decoding.entries:
        place = f"({','.join(map(str, entry.iteration))})" if entry.iteration else ""
        fields.append(f"{entry.name}{place}={entry.raw}")
    return title, " ".join(fields), "; ".join(map(str, decoding.problems)) or None
