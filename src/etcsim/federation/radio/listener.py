"""Takes the calls of outside on-board units, for a simulated RBC."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Final

from etcsim.euroradio import Connection, Identity, Key, Output, Primitive
from etcsim.euroradio.reasons import NETWORK_ERROR, TIME_OUT, Reason
from etcsim.euroradio.safety import ESTABLISHMENT_MS
from etcsim.federation.core import Assignment, Core
from etcsim.federation.radio.front_end import for_rbc_core
from etcsim.federation.radio.outside import Outside
from etcsim.federation.radio.primitives import TO_RBC_CORE, TO_TRANSPORT, event_of, from_rbc_core
from etcsim.federation.radio.relay import Relay
from etcsim.federation.radio.tcp import Allowance, Stream
from etcsim.federation.topology import ONBOARD, RECORDER, address, name_of, service_of
from etcsim.language import DecodeError, decode_train_message
from etcsim.language.states import VERSION_2_1
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.radio_pb2 import RadioFrame
from etcsim.wire.v1.recording_pb2 import EuroradioFrame, Transmission

MOST_STRANGERS: Final = 64
"""Callers that have yet to prove who they are. One more puts the oldest out."""
_ACCEPTS_PER_POLL: Final = 8
_SET_UP_OCTETS: Final = 256
"""A caller needs 51 octets to prove who it is."""

_CROWDED: Final = NETWORK_ERROR._replace(text="too many callers have yet to prove who they are")
_RAMBLING: Final = NETWORK_ERROR._replace(text="it sent much, without proving who it is")
_SUPERSEDED: Final = NETWORK_ERROR._replace(text="the unit has called again")


@dataclass(eq=False)
class _Call:
    rbc: str
    called_ms: int
    stream: Stream
    connection: Connection
    train: str | None = None
    """Known once it has been proved."""
    unrecorded: list[EuroradioFrame] = field(default_factory=list)
    """What has passed until then."""
    octets: int = 0


class Listener(Relay):
    """The core hears of a caller only once that has proved to hold the key of an outside train.

    Each train has one connection with each RBC, so the number of connections is bounded. The
    train's stand-in in the on-board service gets a copy of what the core gets.
    """

    def __init__(
        self, make_core: Callable[[Assignment], Core], outside: Outside, assignment: Assignment
    ) -> None:
        super().__init__(assignment, partial(make_core, assignment), polls=True)
        self._plan = plan = assignment.plan
        self._outside = outside
        self._servers = {
            name: server for name, server in outside.listeners.items() if name in assignment.names
        }
        self._trains = {plan.trains[name].nid_engine: name for name in outside.trains}
        self._strangers: list[_Call] = []
        self._calls: dict[tuple[str, str], _Call] = {}
        for server in self._servers.values():
            server.setblocking(False)

    def outgoing(self, envelope: Envelope) -> None:
        train, rbc = name_of(envelope.receiver), name_of(envelope.sender)
        if service_of(envelope.receiver) != ONBOARD or train not in self._outside.trains:
            super().outgoing(envelope)
        elif call := self._calls.get((train, rbc)):
            frame, now_ms = envelope.radio, self.sent_ms(envelope)
            outputs = from_rbc_core(call.connection, frame)
            if frame.data and any(each.primitive is Primitive.T_DATA for each in outputs):
                self._record_message(rbc, rbc, train, frame.data, now_ms)
            self._carry_out(call, outputs, now_ms)

    def poll(self, now_ms: int) -> None:
        for rbc in self._servers:
            self._accept(rbc, now_ms)
        for call in (*self._calls.values(), *self._strangers):
            if not call.connection.is_closed:
                self._read(call, now_ms)

    def finish(self, end_ms: int, *, complete: bool) -> None:
        for call in (*self._calls.values(), *self._strangers):
            call.stream.write(b"".join(output.data for output in call.connection.release()))
            call.stream.close()
        super().finish(end_ms, complete=complete)

    def _accept(self, rbc: str, now_ms: int) -> None:
        for _ in range(_ACCEPTS_PER_POLL):
            try:
                opened, _ = self._servers[rbc].accept()
            except OSError:  # Nobody calls, the caller has gone, or there is no socket left.
                return
            if len(self._strangers) == MOST_STRANGERS:
                self._drop(self._strangers[0], _CROWDED, now_ms)
            own = self._plan.rbcs[rbc]
            connection = Connection(
                Identity.of_rbc(own.nid_c, own.nid_rbc),
                partial(self._key, rbc),
                self._outside.random_number(),
            )
            stream = Stream(opened, Allowance(self._plan.radio.bit_rate_bps))
            self._strangers.append(_Call(rbc, now_ms, stream, connection))

    def _key(self, rbc: str, nid_engine: int) -> Key | None:
        train = self._trains.get(nid_engine)
        return None if train is None else self._outside.keys[train, rbc]

    def _read(self, call: _Call, now_ms: int) -> None:
        if octets := call.stream.read(now_ms):
            call.octets += len(octets)
            self._record_frame(call, EuroradioFrame(to_rbc=True, data=octets), now_ms)
            self._carry_out(call, call.connection.receive(octets), now_ms)
        if call.connection.is_closed:
            return
        if call.stream.end:
            self._record_frame(call, EuroradioFrame(to_rbc=True, closes=True), now_ms)
            text = f"the TCP connection ended: {call.stream.end}"
            self._drop(call, NETWORK_ERROR._replace(text=text), now_ms)
        elif call.train is None and call.octets > _SET_UP_OCTETS:
            self._drop(call, _RAMBLING, now_ms)
        elif call.train is None and now_ms >= call.called_ms + ESTABLISHMENT_MS:
            self._drop(call, TIME_OUT, now_ms)

    def _drop(self, call: _Call, reason: Reason, now_ms: int) -> None:
        told = call.connection.lose_transport(reason)
        self._carry_out(call, told or [Output(Primitive.REFUSAL, reason=reason)], now_ms)

    def _carry_out(self, call: _Call, outputs: list[Output], now_ms: int) -> None:
        for output in outputs:
            primitive = output.primitive
            if primitive is Primitive.CONNECT_INDICATION:
                self._recognise(call, now_ms)
            # A stranger gets one event, when it goes, and so cannot fill the recording.
            if (detail := event_of(output)) and (call.train or primitive is Primitive.REFUSAL):
                detail |= {"train": call.train} if call.train else {}
                self.outboxes[call.rbc].record(now_ms, "euroradio", rbc=call.rbc, **detail)
            if primitive in TO_TRANSPORT:
                call.stream.write(output.data)
                closes = primitive is Primitive.T_DISCONNECT
                self._record_frame(call, EuroradioFrame(data=output.data, closes=closes), now_ms)
            elif call.train and (kind := TO_RBC_CORE.get(primitive)):
                self._hand_in(call.train, call.rbc, kind, output.data, now_ms)
        if call.connection.is_closed:
            call.stream.close()
            if call.train is None:
                self._strangers.remove(call)
            else:
                del self._calls[call.train, call.rbc]

    def _recognise(self, call: _Call, now_ms: int) -> None:
        train = call.train = self._trains[call.connection.peer.number]
        if before := self._calls.get((train, call.rbc)):
            self._drop(before, _SUPERSEDED, now_ms)
        self._strangers.remove(call)
        self._calls[train, call.rbc] = call
        while call.unrecorded:
            self._record_frame(call, call.unrecorded.pop(0), now_ms)

    def _hand_in(
        self, train: str, rbc: str, kind: "RadioFrame.Kind.ValueType", message: bytes, now_ms: int
    ) -> None:
        outbox = self.outboxes[rbc]
        if message:
            self._record_message(rbc, train, rbc, message, now_ms)
            if not _may_be_from(message, self._plan.trains[train].nid_engine):
                cause = "its NID_ENGINE is not that of the unit which called"
                outbox.record(now_ms, "rejected", train=train, cause=cause)
                return
        self.incoming(for_rbc_core(train, rbc, kind, message, now_ms))
        copy = Envelope(radio=RadioFrame(kind=kind, data=message))
        outbox.send(now_ms, address(ONBOARD, train), copy)

    def _record_message(
        self, rbc: str, sender: str, receiver: str, message: bytes, now_ms: int
    ) -> None:
        heard = Transmission(channel="radio", sender=sender, receiver=receiver, sent_ms=now_ms)
        heard.data, heard.bits = message, 8 * len(message)
        self.outboxes[rbc].send(now_ms, RECORDER, Envelope(transmission=heard))

    def _record_frame(self, call: _Call, frame: EuroradioFrame, now_ms: int) -> None:
        if call.train is None:
            call.unrecorded.append(frame)
        else:
            frame.train, frame.rbc, frame.called_ms = call.train, call.rbc, call.called_ms
            self.outboxes[call.rbc].send(now_ms, RECORDER, Envelope(frame=frame))


def _may_be_from(message: bytes, nid_engine: int) -> bool:
    """One train's key must not serve to speak for another. The core rejects what is no message."""
    try:
        return decode_train_message(message, VERSION_2_1).engine == nid_engine
    except DecodeError:
        return True
