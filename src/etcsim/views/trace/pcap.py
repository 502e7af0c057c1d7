"""The packets of a pcap or pcapng file, in either byte order."""

import struct
from collections.abc import Iterator
from typing import Final, NamedTuple

from etcsim.views.trace.found import Skipped

_PCAP: Final = {
    b"\xd4\xc3\xb2\xa1": ("<", 10**6),
    b"\xa1\xb2\xc3\xd4": (">", 10**6),
    b"\x4d\x3c\xb2\xa1": ("<", 10**9),
    b"\xa1\xb2\x3c\x4d": (">", 10**9),
}
"""By the file's first bytes: its byte order, and the ticks in a second."""
_PCAP_HEADER, _RECORD_HEADER = 24, 16
_LONGEST_PACKET: Final = 1 << 18

_SECTION: Final = b"\x0a\x0d\x0d\x0a"
_ORDERS: Final = {b"\x4d\x3c\x2b\x1a": "<", b"\x1a\x2b\x3c\x4d": ">"}
_INTERFACE, _SIMPLE_PACKET, _ENHANCED_PACKET = 1, 3, 6
_RESOLUTION, _OFFSET = 9, 14


class Packet(NamedTuple):
    """`number` counts from 1, as in Wireshark. `epoch_us` is from 1970."""

    number: int
    epoch_us: int | None
    link_type: int
    data: bytes


class _Interface(NamedTuple):
    link_type: int
    ticks_a_second: int
    offset_s: int


def is_capture(content: bytes) -> bool:
    """By its first bytes."""
    return content[:4] in _PCAP or (content[:4] == _SECTION and content[8:12] in _ORDERS)


def packets(content: bytes) -> Iterator[Packet | Skipped]:
    """After damage, it goes on at the next bytes that can begin a packet."""
    return _pcap(content) if content[:4] in _PCAP else _pcapng(content)


def _no_packet(start: int, end: int) -> Skipped:
    return Skipped(f"byte {start}", f"{end - start} bytes are no whole packet")


def _pcap(content: bytes) -> Iterator[Packet | Skipped]:
    order, ticks_a_second = _PCAP[content[:4]]
    size, header = len(content), struct.Struct(f"{order}IIII")
    if size < _PCAP_HEADER:
        yield _no_packet(0, size)
        return
    link_type = struct.unpack_from(f"{order}I", content, 20)[0] & 0xFFFF

    def end_of(start: int, *, whole: bool = False) -> int | None:
        """Where the packet ends, if one can begin here."""
        if start + _RECORD_HEADER > size:
            return None
        _, ticks, kept, sent = header.unpack_from(content, start)
        end: int = start + _RECORD_HEADER + kept
        fits = 0 < kept <= sent <= _LONGEST_PACKET and end <= size and ticks < ticks_a_second
        return end if fits and (kept == sent or not whole) else None

    def resumes(start: int) -> bool:
        end = end_of(start, whole=True)
        return end is not None and (end == size or end_of(end) is not None)

    start, number = _PCAP_HEADER, 0
    while start < size:
        end = end_of(start)
        if end is None:
            end = next(filter(resumes, range(start + 1, size)), size)
            yield _no_packet(start, end)
        else:
            number += 1
            seconds, ticks, _, _ = header.unpack_from(content, start)
            epoch_us = seconds * 10**6 + ticks * 10**6 // ticks_a_second
            yield Packet(number, epoch_us, link_type, content[start + _RECORD_HEADER : end])
        start = end


def _pcapng(content: bytes) -> Iterator[Packet | Skipped]:
    order, size = "<", len(content)

    def end_of(start: int) -> int | None:
        """A block states its length at both ends."""
        stated = content[start + 4 : start + 8]
        length = int.from_bytes(stated, "little" if order == "<" else "big")
        end = start + length
        fits = length >= 12 and not length % 4 and end <= size
        return end if fits and content[end - 4 : end] == stated else None

    interfaces: list[_Interface] = []
    start = number = 0
    while start < size:
        if content[start : start + 4] == _SECTION:
            order, interfaces = _ORDERS.get(content[start + 8 : start + 12], order), []
        end = end_of(start)
        if end is None:
            end = next(filter(end_of, range(start + 1, size)), size)
            yield _no_packet(start, end)
            start = end
            continue
        kind, body = (
            struct.unpack_from(f"{order}I", content, start)[0],
            content[start + 8 : end - 4],
        )
        number += kind in (_SIMPLE_PACKET, _ENHANCED_PACKET)
        try:
            if kind == _INTERFACE:
                interfaces.append(_interface(body, order))
            elif kind == _SIMPLE_PACKET:
                yield Packet(number, None, interfaces[0].link_type, body[4:])
            elif kind == _ENHANCED_PACKET:
                index, high, low, kept = struct.unpack_from(f"{order}IIII", body)
                link_type, ticks_a_second, offset_s = interfaces[index]
                epoch_us = (high << 32 | low) * 10**6 // ticks_a_second + offset_s * 10**6
                yield Packet(number, epoch_us, link_type, body[20 : 20 + kept])
        except (struct.error, IndexError):
            yield _no_packet(start, end)
        start = end


def _interface(body: bytes, order: str) -> _Interface:
    ticks_a_second, offset_s, start = 10**6, 0, 8
    while start + 4 <= len(body):
        code, length = struct.unpack_from(f"{order}HH", body, start)
        if code == _RESOLUTION:
            in_binary, power = divmod(body[start + 4], 128)
            ticks_a_second = (2 if in_binary else 10) ** power
        elif code == _OFFSET:
            offset_s = struct.unpack_from(f"{order}q", body, start + 4)[0]
        start += 4 + length + -length % 4
    return _Interface(struct.unpack_from(f"{order}H", body)[0], ticks_a_second, offset_s)
