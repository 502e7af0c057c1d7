"""The telegrams, radio messages and Euroradio frames of a capture."""

from collections import Counter
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from operator import itemgetter
from typing import Final

from etcsim.euroradio.ale import PORT
from etcsim.euroradio.connection import message_in
from etcsim.views.export.capture import UDP_PORTS
from etcsim.views.trace import frames, pcap
from etcsim.views.trace.found import Calendar, Found, Skipped
from etcsim.views.trace.network import LINK_TYPES, Segment, segment_of

_CHANNELS: Final = {port: channel for channel, port in UDP_PORTS.items()}
_EPOCH: Final = datetime(1970, 1, 1, tzinfo=UTC)


def read_capture(content: bytes) -> Iterator[Found | Skipped]:
    """In the order of the file. A message that is there both bare and in a frame comes once."""
    capture, number = _Capture(), 0
    for packet in pcap.packets(content):
        if isinstance(packet, Skipped):
            capture.found.append((number, packet))
        else:
            number = packet.number
            capture.take(packet)
    capture.add_frames()
    yield from (found for _, found in sorted(capture.found, key=itemgetter(0)))
    for cause, count in capture.left_out.items():
        yield Skipped(f"{count:,} of {number:,} packets", cause)


class _Capture:
    """Collects what is `found`, each with the number of its packet."""

    def __init__(self) -> None:
        self.found: list[tuple[int, Found | Skipped]] = []
        self.left_out: Counter[str] = Counter()
        self._calendar = Calendar()
        self._times: dict[int, tuple[float | None, str]] = {}
        self._bare: Counter[tuple[str, str, bytes]] = Counter()
        self._streams: list[tuple[str, str, frames.Stream]] = []
        self._open: dict[tuple[str, str, tuple[int, int]], frames.Stream] = {}

    def take(self, packet: pcap.Packet) -> None:
        if packet.link_type not in LINK_TYPES:
            self.left_out[f"link type {packet.link_type} is not known"] += 1
            return
        segment, number = segment_of(packet.link_type, packet.data), packet.number
        if segment and segment.sequence is not None and PORT in segment.ports:
            self._times[number] = self._time(packet)
            self._stream(segment, segment.sequence).add(number, segment.sequence, segment.data)
        elif segment and segment.sequence is None and _CHANNELS.keys() & segment.ports:
            self._times[number] = self._time(packet)
            channel = _CHANNELS.get(segment.ports[1]) or _CHANNELS[segment.ports[0]]
            if segment.is_whole:
                self._bare[segment.source, segment.target, segment.data] += 1
                self._add(number, channel, segment.data, segment.source, segment.target)
        else:
            ports = " or ".join(map(str, _CHANNELS))
            self.left_out[f"they are neither UDP with port {ports}, nor TCP with {PORT}"] += 1
            return
        if not segment.is_whole:
            self.found.append((number, Skipped(f"packet {number}", "only a part was captured")))

    def add_frames(self) -> None:
        for source, target, stream in self._streams:
            for number, frame, fault in stream.pieces():
                if fault:
                    self.found.append((number, Skipped(f"packet {number}", fault)))
                elif not (message := message_in(frame)):
                    self._add(number, "euroradio", frame, source, target, *frames.in_words(frame))
                elif self._bare[source, target, message]:
                    self._bare[source, target, message] -= 1
                else:
                    self._add(number, "radio", message, source, target, note="over Euroradio")

    def _stream(self, segment: Segment, sequence: int) -> frames.Stream:
        """The same ports may serve another connection later."""
        key = segment.source, segment.target, segment.ports
        stream = self._open.get(key)
        if stream is None or (segment.opens and sequence != stream.first_sequence):
            stream = self._open[key] = frames.Stream(sequence)
            self._streams.append((segment.source, segment.target, stream))
        return stream

    def _time(self, packet: pcap.Packet) -> tuple[float | None, str]:
        """The clock of an exported run begins in 1970, which is no date worth showing."""
        if packet.epoch_us is None:
            return None, ""
        try:
            moment = _EPOCH + timedelta(microseconds=packet.epoch_us)
        except OverflowError:
            return None, ""
        time = moment.isoformat(timespec="microseconds").replace("+00:00", "Z")
        return self._calendar.seconds(moment), time if moment.year > _EPOCH.year else ""

    def _add(
        self,
        number: int,
        channel: str,
        data: bytes,
        source: str,
        target: str,
        title: str = "",
        note: str = "",
    ) -> None:
        t_s, time = self._times[number]
        found = Found(f"packet {number}", channel, data, t_s, time, source, target, title, note)
        self.found.append((number, found))
