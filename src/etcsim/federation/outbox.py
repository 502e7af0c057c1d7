"""Stamps what an entity sends with its delivery time and sequence number."""

import json
from json.encoder import encode_basestring_ascii
from typing import Final

from etcsim.federation.topology import RECORDER, Latencies, service_of
from etcsim.recording.records import Keys
from etcsim.wire.v1.envelope_pb2 import Envelope

_JSON: Final = json.JSONEncoder(sort_keys=True, allow_nan=False)


class Outbox:
    """What one entity sends. The entities of a core share the lists `sent` and `packed`."""

    def __init__(
        self,
        sender: str,
        latencies: Latencies,
        sent: list[Envelope],
        packed: list[bytes] | None = None,
    ) -> None:
        self._sender = sender
        service = service_of(sender)
        self._latency_ms = {to: ms for (source, to), ms in latencies.items() if source == service}
        self._sent = sent
        self._packed = [] if packed is None else packed
        self._keys = Keys(sender)
        self._sequence = 0

    def send(self, now_ms: int, receiver: str, envelope: Envelope, delay_ms: int = 0) -> None:
        """Send an envelope that so far holds only its payload. `delay_ms` adds to the latency."""
        self._sequence += 1
        latency_ms = 0 if receiver == RECORDER else self._latency_ms[service_of(receiver)]
        envelope.deliver_ms = now_ms + latency_ms + delay_ms
        envelope.sender = self._sender
        envelope.sequence = self._sequence
        envelope.receiver = receiver
        self._sent.append(envelope)

    def open(self, now_ms: int, receiver: str, delay_ms: int = 0) -> Envelope:
        """Send an empty envelope, for the caller to fill. That spares a copy of the payload."""
        envelope = Envelope()
        self.send(now_ms, receiver, envelope, delay_ms)
        return envelope

    def record_packed(self, now_ms: int, record: bytes) -> None:
        """Tell the recorder of a sample, a message or juridical data."""
        self._sequence += 1
        self._packed.append(self._keys.at(now_ms, self._sequence) + record)

    def record(self, now_ms: int, kind: str, /, **detail: object) -> None:
        """Tell the recorder of an event."""
        text = _as_json(detail)
        event = self.open(now_ms, RECORDER).event
        event.kind, event.detail = kind, text


def _as_json(detail: dict[str, object]) -> str:
    """Most events hold only words and flags, for which to set an encoder up is most of the work."""
    parts: list[str] = []
    for key in sorted(detail):
        value = detail[key]
        if isinstance(value, str):
            parts.append(f"{encode_basestring_ascii(key)}: {encode_basestring_ascii(value)}")
        elif isinstance(value, bool):
            parts.append(f"{encode_basestring_ascii(key)}: {'true' if value else 'false'}")
        else:
            return _JSON.encode(detail)
    return "{" + ", ".join(parts) + "}"
