"""The Euroradio frames in one direction of a captured TCP connection. No MAC is checked."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import Final, NamedTuple

from etcsim.euroradio import ale, reasons
from etcsim.euroradio.safety import Pdu, type_of

_SEQUENCES: Final = 1 << 32
_BEFORE_THE_PDU: Final[dict[int, int]] = {ale.FrameType.CALL: 9, ale.FrameType.ANSWER: 4}
"""The octets of connection information (SUBSET-098 6.5.2.4)."""
_TITLES: Final[dict[int | None, str]] = {
    Pdu.AU1: "AU1: first authentication message",
    Pdu.AU2: "AU2: second authentication message",
    Pdu.AU3: "AU3: third authentication message",
    Pdu.AR: "AR: authentication response",
    Pdu.DI: "DI: disconnect",
}


class Piece(NamedTuple):
    """A frame and the number of the packet that completed it, or a `fault` in its place."""

    packet: int
    frame: bytes = b""
    fault: str = ""


class Stream:
    """Takes segments in any order, and any of them more than once."""

    def __init__(self, first_sequence: int) -> None:
        self.first_sequence = first_sequence
        self._segments: list[tuple[int, int, bytes]] = []

    def add(self, packet: int, sequence: int, data: bytes) -> None:
        """The sequence numbers wrap round."""
        half = _SEQUENCES // 2
        offset = (sequence - self.first_sequence + half) % _SEQUENCES - half
        if data:
            self._segments.append((offset, packet, data))

    def pieces(self) -> Iterator[Piece]:
        """The frames of each stretch that the capture has without a gap."""
        segments = sorted(self._segments)
        reached = min(0, segments[0][0]) if segments else 0
        stretch, ends, packets = bytearray(), [0], [0]
        for offset, packet, data in segments:
            if offset > reached:
                yield from _frames(bytes(stretch), ends, packets)
                yield Piece(packet, fault=f"the capture lacks {offset - reached} bytes before it")
                stretch, ends, packets, reached = bytearray(), [0], [0], offset
            if new := data[reached - offset :]:
                stretch += new
                reached += len(new)
                ends.append(len(stretch))
                packets.append(max(packet, packets[-1]))
        yield from _frames(bytes(stretch), ends, packets)


def _frames(stretch: bytes, ends: list[int], packets: list[int]) -> Iterator[Piece]:
    """The bytes up to each of `ends` were there once that one of `packets` had come."""

    def end_of(start: int) -> int | None:
        header = stretch[start : start + ale.HEADER_OCTETS]
        end = start + 2 + int.from_bytes(header[:2])
        fits = start + ale.HEADER_OCTETS <= end <= len(stretch)
        return end if fits and ale.checksum(header[:-2]) == header[-2:] else None

    start = 0
    while start < len(stretch):
        if end := end_of(start):
            yield Piece(packets[bisect_left(ends, end)], stretch[start:end])
        else:
            end = next(filter(end_of, range(start + 1, len(stretch))), len(stretch))
            fault = f"{end - start} bytes are no whole Euroradio frame"
            yield Piece(packets[bisect_left(ends, start + 1)], fault=fault)
        start = end


def in_words(frame: bytes) -> tuple[str, str]:
    """The title of a frame that carries no message, and what it says (SUBSET-037 7.2.5)."""
    kind, _, data = ale.unpack(frame)
    pdu = data[_BEFORE_THE_PDU.get(kind, 0) :]
    pdu_type, note = type_of(pdu), ""
    if pdu_type in (Pdu.AU1, Pdu.AU2):
        note = f"ETCS ID {int.from_bytes(pdu[1:4])}"
    elif pdu_type == Pdu.DI and len(pdu) == 3:
        note = f"reason {pdu[1]}, sub-reason {pdu[2]}; {reasons.given_by_peer(*pdu[1:]).text}"
    return _TITLES.get(pdu_type, f"Frame of type {kind}"), note
