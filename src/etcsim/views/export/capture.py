"""A run's messages as a pcap file, in made-up IPv4 packets. Nothing is sent anywhere."""

import heapq
import struct
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import count
from operator import itemgetter
from typing import Final

from etcsim.euroradio.ale import PORT
from etcsim.recording import Recording

UDP_PORTS: Final = {"radio": 50040, "balise": 50030}
"""Where the open ETCS dissector for Wireshark looks for each."""
_TRAINS, _RBCS, _GROUPS = 0x0A40_0000, 0x0A80_0000, 0x0AC0_0000
"""10.64.0.0, 10.128.0.0 and 10.192.0.0. Each kind is numbered from 1."""
_CALLERS_PORTS: Final = range(49152, 65536)

_FILE_HEADER: Final = struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 101)
"""Version 2.4, with times in microseconds, and packets that begin with their IP header."""
_TCP, _UDP = 6, 17
_FIN, _SYN, _PUSH, _ACK = 1, 2, 8, 16

_Timed = Iterator[tuple[int, bytes]]


def capture(recording: Recording, trains: Collection[str] = ()) -> Iterator[bytes]:
    """The file, piece by piece. With `trains`, it holds only what concerns those."""
    hosts = _Hosts(recording)
    packets = _datagrams(recording, hosts, trains), _segments(recording, hosts, trains)
    yield _FILE_HEADER
    for t_ms, packet in heapq.merge(*packets, key=itemgetter(0)):
        size = len(packet)
        yield struct.pack("<IIII", t_ms // 1000, t_ms % 1000 * 1000, size, size) + packet


class _Hosts:
    """The address of each train, RBC and balise group."""

    def __init__(self, recording: Recording) -> None:
        layout = recording.layout
        rbcs = [rbc for track in layout.tracks for _, _, rbc in track.levels if rbc]
        self._numbers = {
            network: dict(zip(dict.fromkeys(names), count(1)))
            for network, names in (
                (_TRAINS, [train.id for train in layout.trains]),
                (_RBCS, rbcs),
                (_GROUPS, [group.id for group in layout.groups]),
            )
        }

    def address(self, network: int, name: str) -> bytes:
        numbers = self._numbers[network]
        return (network + numbers.setdefault(name, len(numbers) + 1)).to_bytes(4)


def _datagrams(recording: Recording, hosts: _Hosts, trains: Collection[str]) -> _Timed:
    for t_ms, channel, sender, receiver, data in recording.rows(
        "SELECT t_ms, channel, sender, receiver, data FROM messages "
        "WHERE channel IN ('radio', 'balise') ORDER BY t_ms, id"
    ):
        # A train and an RBC may share a name. NID_MESSAGE is above 127 from a train.
        from_train = channel == "radio" and data[:1] >= b"\x80"
        if not trains or (sender if from_train else receiver) in trains:
            trackside = _RBCS if channel == "radio" else _GROUPS
            source = hosts.address(_TRAINS if from_train else trackside, sender)
            target = hosts.address(trackside if from_train else _TRAINS, receiver)
            port = UDP_PORTS[channel]
            # In IPv4 a checksum of 0 is none.
            header = struct.pack(">HHHH", port, port, 8 + len(data), 0)
            yield t_ms, _ip(source, target, _UDP, header + data)


@dataclass
class _TcpConnection:
    """Each pair holds the RBC's first and the train's second, so that `to_rbc` picks the sender."""

    addresses: tuple[bytes, bytes]
    ports: tuple[int, int]
    sequences: list[int] = field(default_factory=lambda: [0, 0])
    closed: set[bool] = field(default_factory=set)

    def segment(self, to_rbc: bool, flags: int, data: bytes = b"") -> bytes:
        own, other = int(to_rbc), int(not to_rbc)
        ends = self.ports[own], self.ports[other]
        numbers = self.sequences[own], self.sequences[other]
        head = struct.pack(">HHIIBBH", *ends, *numbers, 5 << 4, flags, 65535)
        tail = bytes(2) + data
        source, target = self.addresses[own], self.addresses[other]
        pseudo_header = source + target + struct.pack(">HH", _TCP, 20 + len(data))
        self.sequences[own] += len(data) + bool(flags & (_SYN | _FIN))
        return _ip(source, target, _TCP, head + _checksum(pseudo_header + head + tail) + tail)


def _segments(recording: Recording, hosts: _Hosts, trains: Collection[str]) -> _Timed:
    """Euroradio's frames. TCP's own handshakes are added, and take no time."""
    if not recording.query("SELECT 1 FROM sqlite_master WHERE name = 'frame_rows'"):
        return
    connections: dict[tuple[str, str, int], _TcpConnection] = {}
    for t_ms, train, rbc, called_ms, to_rbc, closes, data in recording.rows(
        "SELECT t_ms, train, rbc, called_ms, to_rbc, closes, data FROM frame_rows ORDER BY rowid"
    ):
        if trains and train not in trains:
            continue
        tcp = connections.get((train, rbc, called_ms))
        if tcp is None:
            addresses = hosts.address(_RBCS, rbc), hosts.address(_TRAINS, train)
            port = _CALLERS_PORTS[len(connections) % len(_CALLERS_PORTS)]
            tcp = connections[train, rbc, called_ms] = _TcpConnection(addresses, (PORT, port))
            for towards_rbc, flags in ((True, _SYN), (False, _SYN | _ACK), (True, _ACK)):
                yield t_ms, tcp.segment(towards_rbc, flags)
        if data:
            yield t_ms, tcp.segment(bool(to_rbc), _PUSH | _ACK, data)
        if closes and to_rbc not in tcp.closed:
            tcp.closed.add(to_rbc)
            yield t_ms, tcp.segment(bool(to_rbc), _FIN | _ACK)


def _ip(source: bytes, target: bytes, protocol: int, payload: bytes) -> bytes:
    """Version 4, not to be fragmented."""
    head = struct.pack(">BBHHHBB", 0x45, 0, 20 + len(payload), 0, 0x4000, 64, protocol)
    return head + _checksum(head + source + target) + source + target + payload


def _checksum(octets: bytes) -> bytes:
    """RFC 1071. The ones' complement sum of 16-bit words is the whole number modulo 65535."""
    return (-int.from_bytes(octets + bytes(len(octets) % 2)) % 0xFFFF).to_bytes(2)
