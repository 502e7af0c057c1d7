"""A juridical record variable by variable, with the telegram or radio message within it."""

from collections.abc import Sequence
from typing import Final

from etcsim.juridical.contents import DecodedMessage, DecodedTelegram
from etcsim.juridical.layouts import RECORDS, record_layouts
from etcsim.language.inspection import Decoding, Reading, assemble, inspect_as
from etcsim.language.raw.assembling import RawField
from etcsim.language.raw.messages import MESSAGES

_READINGS: Final = {
    major: Reading(record_layouts(DecodedTelegram(), DecodedMessage(messages)).read, major)
    for major, messages in MESSAGES.items()
}
_UNOPENED: Final = Reading(RECORDS.read)


def inspect_record(data: bytes) -> Decoding:
    """Every variable of one record. Content that cannot be decoded is listed as raw bits."""
    outer = inspect_as(data, [_UNOPENED])
    if not any(entry.name == "DATA" for entry in outer.entries):
        return outer
    # A session can be in another version than the operated one, so both are tried.
    older = outer["M_VERSION"] < 32
    return inspect_as(data, [_READINGS[major] for major in ((1, 2) if older else (2, 1))], outer)


def assemble_record(fields: Sequence[RawField], padding: str | None = None) -> bytes:
    """The record with these raw variables, as `inspect_record` lists them."""
    return assemble(fields, [_READINGS[2], _READINGS[1], _UNOPENED], padding)
