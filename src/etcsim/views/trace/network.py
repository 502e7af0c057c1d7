"""From a captured packet down to its UDP datagram or TCP segment. Checksums are not checked."""

import struct
from ipaddress import ip_address
from typing import Final, NamedTuple

_TCP, _UDP = 6, 17
_SYN: Final = 2
_ETHERNET: Final = 1
_VLAN_TAGS: Final = (b"\x81\x00", b"\x88\xa8")
_IP_TYPES: Final = (b"\x08\x00", b"\x86\xdd")
_LINK_HEADERS: Final = {
    **dict.fromkeys((12, 14, 101, 228, 229), (0, None)),  # None at all
    **dict.fromkeys((0, 108), (4, None)),  # Loopback on Windows, macOS and BSD
    _ETHERNET: (14, 12),
    113: (16, 14),  # Linux, on the interface "any"
    276: (20, 0),  # Its second version
}
"""By link type: the header's length, and where it names the protocol."""
LINK_TYPES: Final = frozenset(_LINK_HEADERS)


class Segment(NamedTuple):
    """Of TCP, or a datagram of UDP, which has no `sequence`. That is the number of `data[0]`."""

    source: str
    target: str
    ports: tuple[int, int]
    data: bytes
    is_whole: bool
    sequence: int | None = None
    opens: bool = False


def segment_of(link_type: int, packet: bytes) -> Segment | None:
    """None for any other protocol, and for a fragment after the first."""
    size, type_at = _LINK_HEADERS[link_type]
    if type_at is not None:
        while link_type == _ETHERNET and packet[type_at : type_at + 2] in _VLAN_TAGS:
            size, type_at = size + 4, type_at + 4
        if packet[type_at : type_at + 2] not in _IP_TYPES:
            return None
    try:
        return _in_ip(packet[size:])
    except (struct.error, IndexError):
        return None


def _in_ip(packet: bytes) -> Segment | None:
    if packet[0] >> 4 == 4:
        end, fragment, protocol, source, target = struct.unpack_from(">2xH2xHxB2x4s4s", packet)
        # A card that cuts up segments itself leaves the length at 0.
        start, end = (packet[0] & 15) * 4, end or len(packet)
        if fragment & 0x1FFF:
            return None
    elif packet[0] >> 4 == 6:
        length, protocol, source, target = struct.unpack_from(">4xHBx16s16s", packet)
        start, end = 40, 40 + length
    else:
        return None
    if protocol not in (_TCP, _UDP):
        return None
    ends, payload = (str(ip_address(source)), str(ip_address(target))), packet[start:end]
    ports = struct.unpack_from(">HH", payload)
    if protocol == _UDP:
        length = int.from_bytes(payload[4:6])
        return Segment(*ends, ports, payload[8:length], 8 <= length <= len(payload))
    sequence, offset, flags = struct.unpack_from(">4xI4xBB", payload)
    opens, data = bool(flags & _SYN), payload[(offset >> 4) * 4 :]
    return Segment(*ends, ports, data, end <= len(packet), sequence + opens, opens)
