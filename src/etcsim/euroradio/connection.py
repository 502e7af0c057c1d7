"""Joins the safety layer to a stream of bytes. Clauses in this file are those of SUBSET-098."""

from collections.abc import Callable
from typing import Final

from etcsim.euroradio import reasons
from etcsim.euroradio.ale import HEADER_OCTETS, Frame, FrameType, Splitter, pack, unpack
from etcsim.euroradio.mac import BLOCK, Key
from etcsim.euroradio.primitives import Identity, Output, Primitive
from etcsim.euroradio.reasons import Reason
from etcsim.euroradio.safety import Event, Pdu, SafetyLayer, State, type_of

_CLASS_D: Final = b"\x03"
"""6.6.2.1.6"""
_SEQUENCES: Final = 2**16

_SENT_AS: Final = {
    Primitive.T_CONNECT_REQUEST: FrameType.CALL,
    Primitive.T_CONNECT_RESPONSE: FrameType.ANSWER,
    Primitive.T_DATA: FrameType.DATA,
    Primitive.T_DISCONNECT: FrameType.RELEASE,
}
_RECEIVED_AS: Final[dict[int, tuple[Event, int]]] = {
    # The event, and the octets of connection information before the SaPDU (6.5.2.4)
    FrameType.CALL: (Event.T_CONNECT_INDICATION, 9),
    FrameType.ANSWER: (Event.T_CONNECT_CONFIRM, 4),
    FrameType.DATA: (Event.T_DATA, 0),
    FrameType.RELEASE: (Event.T_DISCONNECT, 0),
}


class Connection:
    """One end of one safe connection. It calls, or else waits for a call, and is used once.

    `key_for` gives the authentication key (KMAC) that is shared with an ETCS ID, or None.
    `random_number` is 8 octets that are used for no other connection.
    """

    def __init__(
        self, own: Identity, key_for: Callable[[int], Key | None], random_number: bytes
    ) -> None:
        self.is_closed = False
        """Whether it is over, so that the transport connection is to be closed."""
        self._safety = SafetyLayer(own, key_for, random_number)
        self._splitter = Splitter()
        self._sent = 0
        self._received: int | None = None

    @property
    def peer(self) -> Identity:
        """Who is at the other end. That is proved once the user has been told of the connection."""
        return self._safety.peer

    def call(self, called: Identity) -> list[Output]:
        """Sa-CONNECT.request. The user is to call `time_out` 40 s later."""
        return self._handle(Event.CONNECT_REQUEST, called.number.to_bytes(3))

    def accept(self) -> list[Output]:
        """Sa-CONNECT.response."""
        return self._handle(Event.CONNECT_RESPONSE)

    def send(self, message: bytes) -> list[Output]:
        """Sa-DATA.request."""
        return self._handle(Event.DATA_REQUEST, message)

    def release(self, sub_reason: int = 0) -> list[Output]:
        """Sa-DISCONNECT.request."""
        return self._handle(Event.DISCONNECT_REQUEST, bytes([sub_reason]))

    def time_out(self) -> list[Output]:
        """T_estab has run out. A connection that stands is not affected."""
        return self._handle(Event.TIME_OUT)

    def receive(self, octets: bytes) -> list[Output]:
        """Take what has come from the transport, cut in any way."""
        if self.is_closed:
            return []
        frames = self._splitter.feed(octets)
        outputs = [output for frame in frames for output in self._take(unpack(frame))]
        return outputs + self._reset(self._splitter.failure) if self._splitter.failure else outputs

    def lose_transport(self, reason: Reason = reasons.NETWORK_ERROR) -> list[Output]:
        """The transport connection has been closed, has failed, or could not be opened."""
        self.is_closed = True
        return self._safety.lose_transport(reason)

    def _take(self, frame: Frame) -> list[Output]:
        if self.is_closed:
            return []
        if self._safety.state is State.IDLE and frame.type != FrameType.CALL:
            return self._reset(reasons.NO_CALL)
        if frame.type not in _RECEIVED_AS:
            return [Output(Primitive.REPORT, reason=reasons.FRAME_TYPE)]
        # 6.6.2.2.4 a: a gap is accepted. The numbers wrap round (6.5.3.3.2.2).
        ahead = 1 if self._received is None else (frame.sequence - self._received) % _SEQUENCES
        if not 0 < ahead < _SEQUENCES // 2:
            return [Output(Primitive.REPORT, reason=reasons.FRAME_REPEATED)]
        self._received = frame.sequence
        event, skipped = _RECEIVED_AS[frame.type]
        return self._handle(event, frame.data[skipped:])

    def _reset(self, reason: Reason) -> list[Output]:
        """6.7.1.1.3"""
        if self.is_closed:
            return []
        told = self.lose_transport(reason) or [Output(Primitive.REFUSAL, reason=reason)]
        return [Output(Primitive.T_DISCONNECT), *told]

    def _handle(self, event: Event, data: bytes = b"") -> list[Output]:
        if self.is_closed:
            return []
        outputs = self._safety.handle(event, data)
        self.is_closed = bool(outputs) and self._safety.state is State.IDLE
        return [self._framed(output) for output in outputs]

    def _framed(self, output: Output) -> Output:
        kind = _SENT_AS.get(output.primitive)
        if kind is None or not output.data:
            return output
        information = b""
        if kind is FrameType.CALL:
            information = _octets(self._safety.own) + _octets(self.peer) + _CLASS_D
        elif kind is FrameType.ANSWER:
            information = _octets(self._safety.own)
        frame = Frame(kind, self._sent % _SEQUENCES, information + output.data)
        self._sent += 1
        return Output(output.primitive, pack(frame))


def message_in(frame: bytes) -> bytes:
    """The message that a frame carries, if any. That takes no key, and proves nothing."""
    pdu = frame[HEADER_OCTETS:]
    is_data = type_of(pdu) == Pdu.DT and unpack(frame).type == FrameType.DATA
    return pdu[1:-BLOCK] if is_data else b""


def _octets(identity: Identity) -> bytes:
    return bytes([identity.equipment]) + identity.number.to_bytes(3)
