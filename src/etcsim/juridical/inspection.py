"""A juridical record variable by variable, with the telegram or radio message within it."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Final

from etcsim.juridical.contents import DecodedMessage, DecodedTelegram
from etcsim.juridical.layouts import RECORDS, record_layouts
from etcsim.juridical.records import split_records
from etcsim.language.errors import DecodeError, EncodeError
from etcsim.language.inspection import (
    Decoding,
    Reading,
    UnfinishedDecodingError,
    assemble,
    inspect_as,
)
from etcsim.language.raw.assembling import RawField
from etcsim.language.raw.messages import MESSAGES
from etcsim.language.raw.tracing import Entry

_READINGS: Final = {
    major: Reading(record_layouts(DecodedTelegram(), DecodedMessage(messages)).read, major)
    for major, messages in MESSAGES.items()
}
_UNOPENED: Final = Reading(RECORDS.read)


def inspect_record(data: bytes) -> Decoding:
    """Every variable of one record. Content that cannot be decoded is listed as raw bits."""
    outer = inspect_as(data, [_UNOPENED])
    if "DATA" not in outer:
        return outer
    # A session can be in another version than the operated one, so both are tried.
    older = outer["M_VERSION"] < 32
    return inspect_as(data, [_READINGS[major] for major in ((1, 2) if older else (2, 1))], outer)


def inspect_records(data: bytes) -> Decoding:
    """Every variable of a juridical file. Bits count from its start."""
    entries: list[Entry] = []
    problems: list[DecodeError] = []
    start, padding = 0, ""
    try:
        for record in split_records(data):
            try:
                decoding = inspect_record(record)
            except DecodeError as error:
                raise _moved(error, start) from None
            entries += [entry._replace(bit=entry.bit + start) for entry in decoding.entries]
            problems += [_moved(problem, start) for problem in decoding.problems]
            padding = "" if start else decoding.padding
            start += len(record) * 8
    except DecodeError as error:
        raise UnfinishedDecodingError(error.bit, error.variable, error.cause, entries) from None
    return Decoding(tuple(entries), tuple(problems), padding)


def _moved(error: DecodeError, bits: int) -> DecodeError:
    return DecodeError(error.bit + bits, error.variable, error.cause)


def assemble_records(fields: Sequence[RawField], padding: str | None = None) -> bytes:
    """The records with these raw variables, as `inspect_records` lists them."""
    starts = [index - 2 for index, (name, _) in enumerate(fields) if name == "YEAR" and index > 2]
    if not starts:
        return assemble_record(fields, padding)
    records = []
    for number, (start, end) in enumerate(pairwise([0, *starts, len(fields)]), 1):
        try:
            records.append(assemble_record(fields[start:end]))
        except EncodeError as error:
            raise EncodeError(f"record {number}, {error}") from None
    return b"".join(records)


def assemble_record(fields: Sequence[RawField], padding: str | None = None) -> bytes:
    """The record with these raw variables, as `inspect_record` lists them."""
    return assemble(fields, [_READINGS[2], _READINGS[1], _UNOPENED], padding)
