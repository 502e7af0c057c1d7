"""A juridical record variable by variable, with the telegram or radio message within it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain, pairwise
from typing import Final

from etcsim.baselines import SRS_3_4_0, Baseline
from etcsim.juridical.contents import DecodedMessage, DecodedTelegram, Rest
from etcsim.juridical.layouts import RECORDS, RECORDS_OF, record_layouts
from etcsim.juridical.records import baseline_of, in_either_baseline, split_records
from etcsim.language.errors import DecodeError, EncodeError
from etcsim.language.inspection import (
    Decoding,
    Reading,
    UnfinishedDecodingError,
    assemble,
    inspect_as,
    readings_in,
)
from etcsim.language.raw.assembling import RawField
from etcsim.language.raw.bits import Reader
from etcsim.language.raw.framing import MessageLayout, MessageSet
from etcsim.language.raw.revision import Tables
from etcsim.language.raw.tracing import Entry
from etcsim.language.raw.versions import VERSION_1_1
from etcsim.language.states import VERSION_2_0, Version

_UNOPENED: Final = {baseline: Reading(records.read) for baseline, records in RECORDS_OF.items()}


@cache
def _opened(tables: Tables) -> Callable[[Reader], object]:
    """The records that carry bits are the same in every baseline."""
    return record_layouts(DecodedTelegram(), DecodedMessage(tables.messages)).read


@cache
def _header_only() -> Reading:
    """Any record, as the header that all have, and bits. The general message is just a header."""
    layouts = (
        MessageLayout(
            number,
            "not readable" if number in RECORDS.layouts else "unknown",
            RECORDS.layouts[1].body,
            Rest(),
        )
        for number in range(1 << RECORDS.number.bits)
    )
    return Reading(MessageSet(RECORDS.number, RECORDS.length, layouts).read)


def inspect_record(data: bytes, *, baseline: Baseline | None = None) -> Decoding:
    """Every variable of one record. Content that cannot be decoded is listed as raw bits."""
    if baseline is None:
        return _inspect(data, baseline_of(data))
    outer = inspect_as(data, [_UNOPENED[baseline]])
    if "DATA" not in outer:
        return outer
    # A session can be in another version than the operated one, so others are tried too.
    operated = Version(*divmod(outer["M_VERSION"], 16))
    return inspect_as(data, readings_in((operated, VERSION_2_0, VERSION_1_1), _opened), outer)


def _inspect(data: bytes, likely: Baseline) -> Decoding:
    return in_either_baseline(lambda each: inspect_record(data, baseline=each), likely)


def inspect_in_file(record: bytes, likely: Baseline | None = None) -> Decoding:
    """As `inspect_record`, but of one that is unknown or broken, the header and a problem."""
    try:
        return _inspect(record, likely or baseline_of(record))
    except DecodeError as error:
        decoding = inspect_as(record, [_header_only()])
        cause = f"{error.cause}; its {len(record)} bytes are skipped"
        skipped = DecodeError(error.bit, error.variable, cause)
        return replace(decoding, problems=(skipped, *decoding.problems))


def inspect_records(data: bytes) -> Decoding:
    """Every variable of a juridical file. Bits count from its start."""
    entries: list[Entry] = []
    problems: list[DecodeError] = []
    start, padding, baseline = 0, "", SRS_3_4_0
    try:
        for record in split_records(data):
            if baseline is SRS_3_4_0:  # A unit keeps its baseline on a line of version 1.
                baseline = baseline_of(record)
            is_alone = len(record) == len(data) and record[0] in RECORDS.layouts
            decoding = inspect_record(record) if is_alone else inspect_in_file(record, baseline)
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
    readings = chain(readings_in((VERSION_2_0,), _opened), _UNOPENED.values(), [_header_only()])
    return assemble(fields, readings, padding)
