"""Juridical records to bits, and back. A juridical file is its records, one after another."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Final

from etcsim.juridical.events import Event
from etcsim.juridical.header import HEADER, Header
from etcsim.juridical.layouts import RECORDS
from etcsim.juridical.mapping import EVENTS, message_number
from etcsim.juridical.writer import HEADER_BITS, RecordWriter, content_of
from etcsim.language.errors import DecodeError
from etcsim.language.mapping.distances import frame_of
from etcsim.language.raw.bits import Reader

_HEADER_BYTES: Final = (HEADER_BITS + 7) // 8


@dataclass(frozen=True, slots=True)
class Record:
    """One message to the juridical recorder."""

    header: Header
    event: Event

    @property
    def number(self) -> int:
        """NID_MESSAGE"""
        return message_number(self.event)


def encode_record(header: Header, event: Event) -> bytes:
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
    return writer.record(content_of(event))


def decode_record(data: bytes) -> Record:
    """One record. A telegram or radio message within it stays as its bits."""
    row = RECORDS.decode(data)
    frame = frame_of(row, 0)
    return Record(HEADER.read(row, frame), EVENTS[row["NID_MESSAGE"]].read(row, frame))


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
