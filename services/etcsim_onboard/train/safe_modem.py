"""The radio of a train whose connections go through Euroradio."""

from collections.abc import Callable, Mapping
from functools import partial
from random import Random

from etcsim import euroradio
from etcsim.euroradio import Connection, Identity, Output
from etcsim.euroradio.ale import HEADER_OCTETS
from etcsim.euroradio.connection import message_in
from etcsim.euroradio.safety import ESTABLISHMENT_MS
from etcsim.federation.radio.keyring import Keyring
from etcsim.federation.radio.primitives import TO_TRANSPORT, event_of, from_transport
from etcsim.federation.timers import Timers
from etcsim.federation.topology import RBC, RECORDER, address, name_of
from etcsim.language.states import RbcId
from etcsim.ports import RadioEvent
from etcsim.scenario import Scenario
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.radio_pb2 import RadioFrame
from etcsim_onboard.train.faults import ActiveFaults
from etcsim_onboard.train.modem import Modem
from etcsim_onboard.train.outbox import TrainOutbox
from etcsim_onboard.train.tap import Tap


class _Call:
    """A connection with one RBC, from when it is dialled."""

    def __init__(self, rbc: RbcId, name: str, called_ms: int, connection: Connection) -> None:
        self.rbc = rbc
        self.name = name
        self.called_ms = called_ms
        self.connection = connection


class SafeModem(Modem):
    """The train's end of the safety layer. Frames, not messages, are delayed and lost.

    The recorder is still told of the bare messages, and besides of each frame.
    """

    def __init__(
        self,
        scenario: Scenario,
        rbcs: Mapping[RbcId, str],
        random: Random,
        timers: Timers,
        outbox: TrainOutbox,
        deliver: Callable[[RadioEvent], None],
        tap: Tap,
        keyring: Keyring,
    ) -> None:
        super().__init__(scenario, rbcs, random, timers, outbox, deliver, tap)
        self._gives_up_after_ms = ESTABLISHMENT_MS
        self._keyring = keyring
        self._faults = ActiveFaults([])
        self._open: dict[str, _Call] = {}

    def apply_faults(self, faults: ActiveFaults) -> None:
        super().apply_faults(faults)
        self._faults = faults

    def hear(self, envelope: Envelope) -> None:
        name, frame = name_of(envelope.sender), envelope.radio
        sent_ms = envelope.deliver_ms - self._latency_ms
        through_ms = self._downlink.carry(envelope.deliver_ms, len(frame.data))
        self._timers.at(through_ms, partial(self._frame_arrives, name, frame, sent_ms))

    def _dial(self, rbc: RbcId, called_ms: int, _now_ms: int) -> None:
        if self._calls.get(rbc) == called_ms and rbc in self._names:
            name, train = self._names[rbc], self._outbox.train
            connection = self._keyring.at_train(train, name, wrong_key=self._faults.wrong_key)
            call = self._open[name] = _Call(rbc, name, called_ms, connection)
            self._carry_out(call, connection.call(Identity.of_rbc(rbc[0], rbc[1])))

    def _give_up(self, rbc: RbcId, called_ms: int, _now_ms: int) -> None:
        call = self._call_to(rbc)
        if call is None:
            super()._give_up(rbc, called_ms, _now_ms)
        elif call.called_ms == called_ms:
            self._carry_out(call, call.connection.time_out())

    def _transmit(self, rbc: RbcId, data: bytes, sent_ms: int, injected: str) -> None:
        call = self._open[self._names[rbc]]
        self._carry_out(call, call.connection.send(data), sent_ms, injected)

    def _hang_up(self, rbc: RbcId) -> None:
        """Without coverage no DI SaPDU gets through, but the network still tells the RBC."""
        self._calls.pop(rbc, None)
        if rbc in self._connected:
            self._connected.remove(rbc)
        call = self._call_to(rbc)
        if call is not None:
            is_covered = self._uncovered_since_ms is None
            closing = [Output(euroradio.Primitive.T_DISCONNECT)]
            self._carry_out(call, call.connection.release() if is_covered else closing)

    def _call_to(self, rbc: RbcId) -> _Call | None:
        return self._open.get(self._names.get(rbc, ""))

    def _frame_arrives(self, name: str, frame: RadioFrame, sent_ms: int, _now_ms: int) -> None:
        call, train = self._open.get(name), self._outbox.train
        if call is None or call.called_ms != frame.called_ms:
            return
        message = message_in(frame.data)
        copies, is_intact = self._through_the_air(call, frame.kind, frame.data, to_rbc=False)
        if message and not is_intact:
            self._outbox.record_radio(name, train, message, sent_ms, lost=True)
        for data in copies:
            outputs = from_transport(call.connection, RadioFrame(kind=frame.kind, data=data))
            self._carry_out(call, outputs, sent_ms)

    def _carry_out(
        self, call: _Call, outputs: list[Output], sent_ms: int = 0, injected: str = ""
    ) -> None:
        """`sent_ms` and `injected` are of the message that these follow from."""
        for output in outputs:
            primitive, detail = output.primitive, event_of(output)
            if detail:
                self._outbox.record("euroradio", rbc=call.name, **detail)
            if primitive in (euroradio.Primitive.T_DISCONNECT, euroradio.Primitive.DISCONNECT):
                self._open.pop(call.name, None)
            if primitive in TO_TRANSPORT:
                self._send_frame(call, TO_TRANSPORT[primitive], output.data, sent_ms, injected)
            elif primitive is euroradio.Primitive.DATA:
                self._tap.towards_train(call.name, output.data, sent_ms, self._to_unit)
            elif primitive is euroradio.Primitive.CONNECT_CONFIRM:
                self._confirm(call.rbc)
            elif primitive is euroradio.Primitive.DISCONNECT:
                self._lose(call.rbc)

    def _send_frame(
        self,
        call: _Call,
        kind: "RadioFrame.Kind.ValueType",
        data: bytes,
        sent_ms: int,
        injected: str,
    ) -> None:
        outbox, message = self._outbox, message_in(data)
        copies, is_intact = self._through_the_air(call, kind, data, to_rbc=True)
        for index, copy in enumerate(copies):
            delay_ms = self._uplink.carry(outbox.now_ms, len(copy)) - outbox.now_ms
            if message and is_intact and index == 0:
                train, due_ms = outbox.train, outbox.now_ms + delay_ms + self._latency_ms
                outbox.record_radio(
                    train, call.name, message, sent_ms, injected, received_ms=due_ms
                )
            frame = outbox.open(address(RBC, call.name), delay_ms).radio
            frame.kind, frame.data, frame.called_ms = kind, copy, call.called_ms

    def _through_the_air(
        self, call: _Call, kind: int, data: bytes, *, to_rbc: bool
    ) -> tuple[list[bytes], bool]:
        """What comes out at the other end, and whether that is still what was sent."""
        train, message = self._outbox.train, message_in(data)
        sender, receiver = (train, call.name) if to_rbc else (call.name, train)
        closes = kind == RadioFrame.KIND_DISCONNECT
        if not closes and not self._gets_through(sender, receiver, message):
            return [], False
        damaged = self._faults.damaged_part(to_rbc) if message else ""
        if damaged:
            # The SaPDU's first octet is spared, for a wrong type would be another kind of error.
            first, end = (
                (0, HEADER_OCTETS) if damaged == "header" else (HEADER_OCTETS + 1, len(data))
            )
            bit = self._random.randrange(8 * first, 8 * end)
            flipped = bytearray(data)
            flipped[bit // 8] ^= 1 << bit % 8
            data = bytes(flipped)
            self._record_loss(sender, receiver, message, "its frame was corrupted")
        copies = [data, data] if message and self._faults.replays(to_rbc) else [data]
        for copy in copies:
            frame = self._outbox.open(RECORDER).frame
            frame.train, frame.rbc, frame.called_ms = train, call.name, call.called_ms
            frame.to_rbc, frame.closes, frame.data = to_rbc, closes, copy
        return copies, not damaged
