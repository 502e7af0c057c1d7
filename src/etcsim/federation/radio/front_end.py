"""The RBC's end of Euroradio, towards the simulated trains."""

from collections.abc import Callable, Collection
from functools import partial
from typing import NamedTuple

from etcsim.errors import ServiceError
from etcsim.euroradio import Connection, Output
from etcsim.federation.core import Assignment, Core
from etcsim.federation.radio.keyring import Keyring
from etcsim.federation.radio.primitives import (
    TO_RBC_CORE,
    TO_TRANSPORT,
    event_of,
    from_rbc_core,
    from_transport,
)
from etcsim.federation.radio.relay import Relay
from etcsim.federation.topology import ONBOARD, RBC, address, name_of, service_of
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.radio_pb2 import RadioFrame


class _Call(NamedTuple):
    train: str
    rbc: str
    called_ms: int
    connection: Connection


class FrontEnd(Relay):
    """Holds the latest connection of each train with each RBC."""

    def __init__(
        self,
        make_core: Callable[[Assignment], Core],
        assignment: Assignment,
        stand_ins: Collection[str] = (),
    ) -> None:
        """`stand_ins` are the trains that have no modem, since their units are outside."""
        super().__init__(assignment, partial(make_core, assignment))
        self._stand_ins = stand_ins
        self._keyrings = {
            name: Keyring(assignment, f"rbc/{name}/euroradio") for name in assignment.names
        }
        self._calls: dict[tuple[str, str], _Call] = {}

    def incoming(self, envelope: Envelope) -> None:
        if not _is_radio(envelope, envelope.sender):
            super().incoming(envelope)
            return
        frame, now_ms = envelope.radio, envelope.deliver_ms
        train, rbc = pair = name_of(envelope.sender), name_of(envelope.receiver)
        if not frame.HasField("called_ms"):
            raise ServiceError(
                f"{envelope.sender} sent a bare message, but the scenario has radio.euroradio; "
                "an on-board core of your own can run only without that"
            )
        call = self._calls.get(pair)
        if frame.kind == RadioFrame.KIND_CONNECT_REQUEST:
            if call:
                self._carry_out(call, call.connection.lose_transport(), now_ms)
            connection = self._keyrings[rbc].at_rbc(train, rbc)
            call = self._calls[pair] = _Call(train, rbc, frame.called_ms, connection)
        if call and call.called_ms == frame.called_ms:
            self._carry_out(call, from_transport(call.connection, frame), now_ms)

    def outgoing(self, envelope: Envelope) -> None:
        if (
            not _is_radio(envelope, envelope.receiver)
            or name_of(envelope.receiver) in self._stand_ins
        ):
            super().outgoing(envelope)
        elif call := self._calls.get((name_of(envelope.receiver), name_of(envelope.sender))):
            outputs = from_rbc_core(call.connection, envelope.radio)
            self._carry_out(call, outputs, self.sent_ms(envelope))

    def _carry_out(self, call: _Call, outputs: list[Output], now_ms: int) -> None:
        outbox, train = self.outboxes[call.rbc], address(ONBOARD, call.train)
        for output in outputs:
            if detail := event_of(output):
                outbox.record(now_ms, "euroradio", train=call.train, rbc=call.rbc, **detail)
            if kind := TO_TRANSPORT.get(output.primitive):
                frame = RadioFrame(kind=kind, data=output.data, called_ms=call.called_ms)
                outbox.send(now_ms, train, Envelope(radio=frame))
            elif kind := TO_RBC_CORE.get(output.primitive):
                super().incoming(for_rbc_core(call.train, call.rbc, kind, output.data, now_ms))
        if call.connection.is_closed:
            del self._calls[call.train, call.rbc]


def for_rbc_core(
    train: str, rbc: str, kind: "RadioFrame.Kind.ValueType", message: bytes, now_ms: int
) -> Envelope:
    """What the core would have got from a train without Euroradio."""
    return Envelope(
        deliver_ms=now_ms,
        sender=address(ONBOARD, train),
        receiver=address(RBC, rbc),
        radio=RadioFrame(kind=kind, data=message),
    )


def _is_radio(envelope: Envelope, other_end: str) -> bool:
    return service_of(other_end) == ONBOARD and envelope.HasField("radio")
