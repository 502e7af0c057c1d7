"""Carries the simulated trains' frames to an outside RBC, and its frames back."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from etcsim.euroradio.ale import FrameType, Splitter, unpack
from etcsim.federation.core import Assignment, Core
from etcsim.federation.radio.outside import Outside
from etcsim.federation.radio.relay import Relay
from etcsim.federation.radio.tcp import Allowance, Stream
from etcsim.federation.topology import ONBOARD, address, name_of, service_of
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.radio_pb2 import RadioFrame


class _Call(NamedTuple):
    train: str
    rbc: str
    called_ms: int
    stream: Stream
    splitter: Splitter


class Caller(Relay):
    """Opens a TCP connection for each call. The safety layer is in the train, and not here.

    The address is the one that the command line gives for the RBC, whatever number the train was
    told to dial. What the interlocking and other RBCs send to an outside RBC goes nowhere.
    """

    def __init__(
        self, make_core: Callable[[], Core], outside: Outside, assignment: Assignment
    ) -> None:
        super().__init__(assignment, make_core, polls=True)
        self._addresses = outside.rbcs
        self._calls: dict[tuple[str, str], _Call] = {}
        bit_rate_bps = assignment.plan.radio.bit_rate_bps
        self._allowances: dict[str, Allowance] = defaultdict(partial(Allowance, bit_rate_bps))

    def incoming(self, envelope: Envelope) -> None:
        train, rbc = name_of(envelope.sender), envelope.receiver.partition("/")[2]
        if rbc not in self._addresses:
            super().incoming(envelope)
        elif service_of(envelope.sender) == ONBOARD:
            self._from_train(train, rbc, envelope.radio, envelope.deliver_ms)

    def poll(self, now_ms: int) -> None:
        for call in list(self._calls.values()):
            self._from_rbc(call, now_ms)

    def finish(self, end_ms: int, *, complete: bool) -> None:
        for call in list(self._calls.values()):
            self._close(call)
        super().finish(end_ms, complete=complete)

    def _from_train(self, train: str, rbc: str, frame: RadioFrame, now_ms: int) -> None:
        call = self._calls.get((train, rbc))
        if frame.kind == RadioFrame.KIND_CONNECT_REQUEST:
            if call:
                self._close(call)
            try:
                stream = Stream.to(self._addresses[rbc], self._allowances[train])
            except OSError as error:  # The call then times out.
                self._record_end(train, rbc, str(error.strerror), now_ms)
                return
            call = self._calls[train, rbc] = _Call(train, rbc, frame.called_ms, stream, Splitter())
        if call and call.called_ms == frame.called_ms:
            call.stream.write(frame.data)
            if frame.kind == RadioFrame.KIND_DISCONNECT:
                self._close(call)

    def _from_rbc(self, call: _Call, now_ms: int) -> None:
        """The radio loses or delays whole frames, so the stream is cut up here."""
        for frame in call.splitter.feed(call.stream.read(now_ms)):
            if unpack(frame).type == FrameType.RELEASE:
                self._to_train(call, RadioFrame.KIND_DISCONNECT, frame, now_ms)
                return
            self._to_train(call, RadioFrame.KIND_DATA, frame, now_ms)
        if call.splitter.failure:
            self._to_train(call, RadioFrame.KIND_DISCONNECT, call.splitter.rest, now_ms)
        elif call.stream.end:
            self._record_end(call.train, call.rbc, call.stream.end, now_ms)
            self._to_train(call, RadioFrame.KIND_DISCONNECT, b"", now_ms)

    def _to_train(
        self, call: _Call, kind: "RadioFrame.Kind.ValueType", data: bytes, now_ms: int
    ) -> None:
        frame = RadioFrame(kind=kind, data=data, called_ms=call.called_ms)
        self.outboxes[call.rbc].send(now_ms, address(ONBOARD, call.train), Envelope(radio=frame))
        if kind == RadioFrame.KIND_DISCONNECT:
            self._close(call)

    def _record_end(self, train: str, rbc: str, why: str, now_ms: int) -> None:
        host, port = self._addresses[rbc]
        cause = f"the TCP connection to {host}:{port} ended: {why}"
        self.outboxes[rbc].record(
            now_ms, "euroradio", train=train, rbc=rbc, state="unreachable", cause=cause
        )

    def _close(self, call: _Call) -> None:
        call.stream.close()
        del self._calls[call.train, call.rbc]
