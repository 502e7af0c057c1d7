"""The frames of the adaptation layer: SUBSET-098 6.4.5, as SUBSET-037 8.3.2 applies it."""

from binascii import crc_hqx
from enum import IntEnum
from struct import Struct
from typing import Final, NamedTuple

from etcsim.euroradio import reasons
from etcsim.euroradio.reasons import Reason

PORT: Final = 7911
"""Where an RBC listens (SUBSET-037 8.3.2.4.1)."""
HEADER_OCTETS: Final = 10

_FIELDS: Final = Struct(">HBBHBB")
"""Length, version, application type, sequence number, N/R flag, type. The checksum follows."""
_LENGTH_OCTETS: Final = 2
"""The length does not count itself."""
_LONGEST_DATA: Final = 65_000
"""6.5.3.1.3"""
_VERSION: Final = 1
"""The peers agree on it, and a receiver may ignore it. The examples in 7.5 have this one."""
_ETCS_LEVELS_2_AND_3: Final = 0b0001_0000
"""The application type (SUBSET-037 table 39), which a receiver may ignore too."""
_NORMAL_LINK: Final = 1
"""6.6.2.1.3"""


class FrameType(IntEnum):
    """Those of class D (table 10)."""

    CALL = 1
    ANSWER = 2
    DATA = 3
    RELEASE = 4


class Frame(NamedTuple):
    """An ALEPKT whose header is sound."""

    type: int
    sequence: int
    data: bytes
    """All that follows the header."""


def checksum(fields: bytes) -> bytes:
    """CRC-CCITT from all ones, not inverted at the end."""
    return crc_hqx(fields, 0xFFFF).to_bytes(2)


def pack(frame: Frame) -> bytes:
    """A frame as it is sent."""
    length = HEADER_OCTETS - _LENGTH_OCTETS + len(frame.data)
    fields = _FIELDS.pack(
        length, _VERSION, _ETCS_LEVELS_2_AND_3, frame.sequence, _NORMAL_LINK, frame.type
    )
    return fields + checksum(fields) + frame.data


def unpack(octets: bytes) -> Frame:
    """The parts of one whole frame."""
    *_, sequence, _, kind = _FIELDS.unpack_from(octets)
    return Frame(kind, sequence, octets[HEADER_OCTETS:])


class Splitter:
    """Cuts a stream into frames. After a bad header it cannot find the next, and gives up."""

    def __init__(self) -> None:
        self.failure: Reason | None = None
        self.rest = b""
        """The start of a frame that is not whole yet, or the bad header."""

    def feed(self, octets: bytes) -> list[bytes]:
        """The frames that these octets complete."""
        if self.failure:
            return []
        stream, start = self.rest + octets, 0
        frames = []
        while len(header := stream[start : start + HEADER_OCTETS]) == HEADER_OCTETS:
            size = _LENGTH_OCTETS + int.from_bytes(header[:_LENGTH_OCTETS])
            if checksum(header[: _FIELDS.size]) != header[_FIELDS.size :]:
                self.failure = reasons.CHECKSUM
            elif not HEADER_OCTETS <= size <= HEADER_OCTETS + _LONGEST_DATA:
                self.failure = reasons.FRAME_LENGTH
            if self.failure or start + size > len(stream):
                break
            frames.append(stream[start : start + size])
            start += size
        self.rest = header if self.failure else stream[start:]
        return frames
