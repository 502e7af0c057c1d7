"""The records that trains make every second, and their packed form.

Samples, messages and juridical data are nearly all of a run's records, and a protobuf envelope for
each costs more than judging it. So a train packs each into one string of bytes, which is sorted,
hashed and carried as it is, many to an envelope:

    time (8 bytes), sender, NUL, sequence (8 bytes) | kind (1 byte) | numbers | words | data

The part before the kind is the *key*. Keys sort as bytes in the order in which envelopes are
handled. Numbers are big-endian, with NaN for one that is absent, and NUL stands between words.

The classes here have the fields of their messages in recording.proto, which remain for the cores
that others write: `from_wire` and `to_wire` convert.
"""

import struct
from collections.abc import Container, Iterable, Iterator
from typing import Any, Final, TypeVar

from pydantic_core import from_json

from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.recording_pb2 import Body, Indications, Planning, Sample, Transmission

SAMPLE: Final = 1
MESSAGE: Final = 2
JURIDICAL: Final = 3

_COUNT_BYTES: Final = 8
_COUNT: Final = struct.Struct(">q")
_SAMPLE: Final = struct.Struct(">B12d?I")
_MESSAGE: Final = struct.Struct(">BIdqq?I")
"""The last number of both is the length of the words."""
_JURIDICAL: Final = bytes([JURIDICAL])
_pack_sample: Final = _SAMPLE.pack
_pack_message: Final = _MESSAGE.pack
_unpack_count: Final = _COUNT.unpack_from
_unpack_sample: Final = _SAMPLE.unpack_from
_unpack_message: Final = _MESSAGE.unpack_from
_SAMPLE_BYTES: Final[int] = _SAMPLE.size
_MESSAGE_BYTES: Final[int] = _MESSAGE.size
_NAN: Final = float("nan")


class Keys:
    """Makes the keys of one sender."""

    def __init__(self, sender: str) -> None:
        self._sender = sender.encode()
        self._pack = struct.Struct(f">q{len(self._sender)}sxQ").pack

    def at(self, t_ms: int, sequence: int) -> bytes:
        return self._pack(t_ms, self._sender, sequence)


def first_key_at(t_ms: int) -> bytes:
    """It sorts after all that is earlier, and before the rest."""
    return _COUNT.pack(t_ms)


def time_of(packed: bytes) -> int:
    t_ms: int = _unpack_count(packed)[0]
    return t_ms


def kind_at(packed: bytes) -> int:
    """The index of a packed record's kind, which is the length of its key."""
    return packed.index(0, _COUNT_BYTES) + 1 + _COUNT_BYTES


def sender_of(packed: bytes, at: int) -> str:
    """`at` is from `kind_at`, here and below."""
    return packed[_COUNT_BYTES : at - _COUNT_BYTES - 1].decode()


class SampleRecord:
    """A `Sample`."""

    track: str = ""
    position_m: float = 0.0
    run_m: float = 0.0
    speed_ms: float = 0.0
    mode: str = ""
    level: str = ""
    permitted_ms: float | None = None
    warning_ms: float | None = None
    intervention_ms: float | None = None
    mrsp_ms: float | None = None
    target_ms: float | None = None
    target_distance_m: float | None = None
    release_ms: float | None = None
    authority_m: float | None = None
    monitoring: str = ""
    status: str = ""
    estimated_ms: float | None = None
    brake: str = ""
    radio: str = ""
    planning: Planning | None = None
    indications: Indications | None = None
    lead_in: bool = False


def pack_sample(it: SampleRecord) -> bytes:
    """Its data is a `Sample` with the planning and the indications, in the few that have them."""
    words = (
        f"{it.track}\0{it.mode}\0{it.level}\0{it.monitoring}\0{it.status}\0{it.brake}\0{it.radio}"
    ).encode()
    numbers = _pack_sample(
        SAMPLE,
        it.position_m,
        it.run_m,
        it.speed_ms,
        or_nan(it.permitted_ms),
        or_nan(it.warning_ms),
        or_nan(it.intervention_ms),
        or_nan(it.mrsp_ms),
        or_nan(it.target_ms),
        or_nan(it.target_distance_m),
        or_nan(it.release_ms),
        or_nan(it.authority_m),
        or_nan(it.estimated_ms),
        it.lead_in,
        len(words),
    )
    if it.planning is None and it.indications is None:
        return numbers + words
    rest = Sample(planning=it.planning, indications=it.indications)
    return numbers + words + rest.SerializeToString()


def unpack_sample(packed: bytes, at: int) -> SampleRecord:
    it, numbers = SampleRecord(), _unpack_sample(packed, at)
    it.position_m, it.run_m, it.speed_ms = numbers[1], numbers[2], numbers[3]
    it.permitted_ms, it.warning_ms = _or_none(numbers[4]), _or_none(numbers[5])
    it.intervention_ms, it.mrsp_ms = _or_none(numbers[6]), _or_none(numbers[7])
    it.target_ms, it.target_distance_m = _or_none(numbers[8]), _or_none(numbers[9])
    it.release_ms, it.authority_m = _or_none(numbers[10]), _or_none(numbers[11])
    it.estimated_ms, it.lead_in = _or_none(numbers[12]), numbers[13]
    length: int = numbers[14]
    data_at = at + _SAMPLE_BYTES + length
    words = packed[at + _SAMPLE_BYTES : data_at].decode().split("\0")
    it.track, it.mode, it.level, it.monitoring, it.status, it.brake, it.radio = words
    if data_at < len(packed):
        rest = Sample.FromString(packed[data_at:])
        it.planning = rest.planning if rest.HasField("planning") else None
        it.indications = rest.indications if rest.HasField("indications") else None
    return it


class MessageRecord:
    """A `Transmission`."""

    channel: str = ""
    sender: str = ""
    receiver: str = ""
    data: bytes = b""
    bits: int = 0
    run_m: float = 0.0
    sent_ms: int = 0
    lost: bool = False
    received_ms: int = 0
    injected: str = ""


def pack_message(it: MessageRecord) -> bytes:
    words = f"{it.channel}\0{it.sender}\0{it.receiver}\0{it.injected}".encode()
    numbers = _pack_message(
        MESSAGE, it.bits, it.run_m, it.sent_ms, it.received_ms, it.lost, len(words)
    )
    return numbers + words + it.data


def unpack_message(packed: bytes, at: int) -> MessageRecord:
    it, numbers = MessageRecord(), _unpack_message(packed, at)
    it.bits, it.run_m, it.sent_ms = numbers[1], numbers[2], numbers[3]
    it.received_ms, it.lost = numbers[4], numbers[5]
    length: int = numbers[6]
    data_at = at + _MESSAGE_BYTES + length
    words = packed[at + _MESSAGE_BYTES : data_at].decode().split("\0")
    it.channel, it.sender, it.receiver, it.injected = words
    it.data = packed[data_at:]
    return it


def pack_juridical(data: bytes) -> bytes:
    return _JURIDICAL + data


def unpack_juridical(packed: bytes, at: int) -> bytes:
    return packed[at + 1 :]


class BodyRecord:
    """A `Body`, read once for all who want it."""

    def __init__(self, body: Body) -> None:
        self.run_m: float = body.run_m
        self.stretches: list[tuple[str, float, float, bool]] = [
            (each.track, each.from_m, each.to_m, each.down) for each in body.stretches
        ]
        """(track, from_m, to_m, down), from the rear to the front."""


class EventRecord:
    """An `Event`. Its detail is read only if it is wanted, and then once."""

    def __init__(self, kind: str, text: str) -> None:
        self.kind, self.text = kind, text
        self._detail: dict[str, Any] | None = None

    def detail(self) -> dict[str, Any]:
        if self._detail is None:
            self._detail = from_json(self.text or "{}")
        return self._detail


def or_nan(value: object) -> object:
    return _NAN if value is None else value


def _or_none(value: Any) -> Any:
    """Typed as it is, compiled code hands on the float object that it got, and makes no other."""
    number: float = value
    return value if number == number else None


_Record = TypeVar("_Record", SampleRecord, MessageRecord)


def from_wire(message: Sample | Transmission, record: _Record) -> _Record:
    """Fill a new record from its message."""
    for field, value in message.ListFields():
        setattr(record, field.name, value)
    return record


def to_wire(records: Iterable[bytes], senders: Container[str] | None = None) -> Iterator[Envelope]:
    """An envelope for each packed record, or for those of some senders."""
    for packed in records:
        at = kind_at(packed)
        sender = sender_of(packed, at)
        if senders is None or sender in senders:
            yield Envelope(
                deliver_ms=time_of(packed),
                sender=sender,
                sequence=_unpack_count(packed, at - _COUNT_BYTES)[0],
                receiver="recorder",
                **_payload(packed, at),
            )


def _payload(packed: bytes, at: int) -> dict[str, Any]:
    if packed[at] == SAMPLE:
        return {"sample": _fields(unpack_sample(packed, at), Sample)}
    if packed[at] == MESSAGE:
        return {"transmission": _fields(unpack_message(packed, at), Transmission)}
    return {"juridical": {"data": unpack_juridical(packed, at)}}


def _fields(record: object, message: type[Sample] | type[Transmission]) -> dict[str, object]:
    return {name: getattr(record, name) for name in message.DESCRIPTOR.fields_by_name}
