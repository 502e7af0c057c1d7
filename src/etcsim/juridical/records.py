"""Juridical records to bits, and back. A juridical file is its records, one after another."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Final, TypeVar

from etcsim.baselines import SRS_3_4_0, SRS_3_6_0, Baseline
from etcsim.juridical.events import Event
from etcsim.juridical.header import HEADER, Header
from etcsim.juridical.layouts import HEADER_BITS, RECORDS, RECORDS_OF
from etcsim.juridical.mapping import EVENTS_OF, message_number
from etcsim.juridical.writer import RecordWriter, content_of
from etcsim.language.errors import DecodeError
from etcsim.language.mapping.distances import frame_of
from etcsim.language.raw.bits import Reader
from etcsim.language.states import Version

Read = TypeVar("Read")

_HEADER_BYTES: Final = (HEADER_BITS + 7) // 8
_BITS_AFTER_VERSION: Final = _HEADER_BYTES * 8 - HEADER_BITS + 7
"""Up to the end of the header's last byte. Only M_LEVEL and M_MODE follow M_VERSION."""


@dataclass(frozen=True, slots=True)
class Record:
    """One message to the juridical recorder."""

    header: Header
    event: Event

    @property
    def number(self) -> int:
        """NID_MESSAGE"""
        return message_number(self.event)


def baseline_of(data: bytes) -> Baseline:
    """Whose record it is, as far as its header tells: only SRS 3.6.0 operates version 2.1."""
    raw = int.from_bytes(data[_HEADER_BYTES - 3 : _HEADER_BYTES]) >> _BITS_AFTER_VERSION & 0x7F
    return SRS_3_4_0 if Version(raw >> 4, raw & 0xF) <= SRS_3_4_0.highest_version else SRS_3_6_0


def in_either_baseline(read: Callable[[Baseline], Read], likely: Baseline) -> Read:
    """If neither layout fits, the error is that of the likely one."""
    try:
        return read(likely)
    except DecodeError:
        with suppress(DecodeError):
            return read(SRS_3_6_0 if likely is SRS_3_4_0 else SRS_3_4_0)
        raise


def encode_record(header: Header, event: Event, baseline: Baseline = SRS_3_4_0) -> bytes:
    """The bits of a record. A figure beyond its variable's range is recorded as the limit."""
    writer = RecordWriter(header.engine)
    writer.set_driver(header.driver_id)
    writer.set_state(header.version, header.level, header.mode)
    writer.set_time(header.time_ms)
    writer.set_speed(header.speed_ms)
    writer.set_position(
        header.lrbg,
        header.distance_m,
        header.orientation,
        header.side,
        header.over_reading_m,
        header.under_reading_m,
    )
    return writer.record(content_of(event, baseline))


def decode_record(data: bytes, baseline: Baseline | None = None) -> Record:
    """One record. A telegram or radio message within it stays as its bits."""
    if baseline is None:
        return in_either_baseline(partial(decode_record, data), baseline_of(data))
    row = RECORDS_OF[baseline].decode(data)
    frame = frame_of(row, 0)
    return Record(HEADER.read(row, frame), EVENTS_OF[baseline][row["NID_MESSAGE"]].read(row, frame))


def split_records(data: bytes) -> Iterator[bytes]:
    """The records of a juridical file, each by its L_MESSAGE."""
    start = 0
    while start < len(data):
        reader = Reader(data[start : start + 3])
        try:
            reader.take(RECORDS.number)
            size = reader.take(RECORDS.length)
        except DecodeError as error:
            raise DecodeError(start * 8 + error.bit, error.variable, "the data ends here") from None
        if size < _HEADER_BYTES:
            cause = f"it says {size} bytes, but the header alone takes {_HEADER_BYTES}"
        elif start + size > len(data):
            cause = f"it says {size} bytes, but only {len(data) - start} are left"
        else:
            yield data[start : start + size]
            start += size
            continue
        raise DecodeError(start * 8 + RECORDS.number.bits, RECORDS.length.name, cause)
