"""The radio between one train and the RBCs, in both directions: delay, loss and coverage."""

from collections.abc import Callable, Mapping
from functools import partial
from random import Random
from typing import Final

from etcsim.federation.timers import Timers
from etcsim.federation.topology import RBC, address, name_of
from etcsim.language.states import RbcId
from etcsim.ports import Primitive, RadioEvent
from etcsim.railway.features import Features
from etcsim.railway.geometry import Stretch
from etcsim.scenario import Scenario
from etcsim.scenario.model.actions import Send
from etcsim.scenario.model.conditions import FROM_TRAIN_FROM
from etcsim.scenario.model.features import kind_of
from etcsim.units import milliseconds
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.radio_pb2 import RadioFrame
from etcsim_onboard.train.course import Course
from etcsim_onboard.train.faults import ActiveFaults
from etcsim_onboard.train.outbox import TrainOutbox
from etcsim_onboard.train.tap import Tap, number_of

_ANSWER_WITHIN_MS: Final = 10_000
"""How long a call waits for its confirmation, beyond the time that the link itself takes."""

_DROPS_AFTER_MS: Final = 15_000
"""How long connections survive without coverage."""


class _Channel:
    """One direction of the radio. Frames queue for it, and never overtake one another."""

    def __init__(self, bit_rate_bps: float, jitter_ms: int, random: Random) -> None:
        self._bit_rate_bps = bit_rate_bps
        self._jitter_ms = jitter_ms
        self._random = random
        self._free_ms = 0
        self._last_ms = 0

    def carry(self, now_ms: int, size_bytes: int) -> int:
        """When a frame that is handed over now comes through."""
        self._free_ms = max(self._free_ms, now_ms) + round(8000 * size_bytes / self._bit_rate_bps)
        through_ms = self._free_ms + round(self._random.random() * self._jitter_ms)
        self._last_ms = max(self._last_ms, through_ms)
        return self._last_ms


class Modem:
    """Sets up, carries and loses the on-board unit's connections."""

    def __init__(
        self,
        scenario: Scenario,
        rbcs: Mapping[RbcId, str],
        random: Random,
        timers: Timers,
        outbox: TrainOutbox,
        deliver: Callable[[RadioEvent], None],
        tap: Tap,
    ) -> None:
        """`rbcs` gives each RBC's name by its ETCS identity."""
        self._radio = radio = scenario.radio
        self._latency_ms = scenario.latency.radio_ms
        round_trip_ms = 2 * (scenario.latency.radio_ms + radio.jitter_ms)
        self._gives_up_after_ms = (
            milliseconds(radio.connection_s) + round_trip_ms + _ANSWER_WITHIN_MS
        )
        self._names = rbcs
        self._identities: dict[str, RbcId] = {}
        self._random = random
        self._timers = timers
        self._outbox = outbox
        self._deliver = deliver
        self._tap = tap
        self._uplink = _Channel(radio.bit_rate_bps, radio.jitter_ms, random)
        self._downlink = _Channel(radio.bit_rate_bps, radio.jitter_ms, random)
        self._calls: dict[RbcId, int] = {}
        """When each RBC that has yet to confirm was called."""
        self._connected: list[RbcId] = []
        self._outage = False
        self._holes: list[tuple[str, float, float]] = []
        self._holes_entered = 0
        self._uncovered_since_ms: int | None = None

    def follow(self, course: Course, features: Features) -> None:
        """Look out for radio holes on a course that is about to be placed."""
        self._holes = [(hole.track, hole.from_m, hole.to_m) for hole in self._radio.holes]
        for track, area in features.all() if "radio_hole" in features.kinds else []:
            if kind_of(area) == "radio_hole":
                self._holes.append((track, area.from_m, area.to_m))
        self._holes_entered = 0
        self._check_coverage()
        if self._holes:
            course.add_surveyor(partial(self._survey, course))

    def apply_faults(self, faults: ActiveFaults) -> None:
        self.set_outage(faults.radio_outage)

    def set_outage(self, outage: bool) -> None:
        self._outage = outage
        self._check_coverage()

    def request(self, event: RadioEvent) -> None:
        """Do as the on-board unit asks."""
        rbc = event.rbc
        if event.primitive is Primitive.DATA:
            if rbc in self._connected:
                self._tap.towards_rbc(self._names[rbc], event.data, self._to_rbc)
            return
        self._hang_up(rbc)
        if event.primitive is Primitive.CONNECT:
            self._calls[rbc] = called_ms = self._outbox.now_ms
            dialled_ms = called_ms + milliseconds(self._radio.connection_s)
            self._timers.at(dialled_ms, partial(self._dial, rbc, called_ms))
            given_up_ms = called_ms + self._gives_up_after_ms
            self._timers.at(given_up_ms, partial(self._give_up, rbc, called_ms))

    def hang_up(self) -> None:
        """The train has run out of the simulated network."""
        for rbc in self._connected.copy():
            self._hang_up(rbc)

    def inject(self, command: str, send: Send) -> str:
        """Carry a message that neither end has sent. Returns why it cannot, if so."""
        names = [self._names[rbc] for rbc in self._connected]
        name, outbox = send.rbc or next(iter(names), ""), self._outbox
        if name not in names or self._uncovered_since_ms is not None:
            return f"it has no radio connection{f' with RBC {name}' if send.rbc else ''}"
        number = number_of(send.message)
        ends = (outbox.train, name) if number >= FROM_TRAIN_FROM else (name, outbox.train)
        outbox.record(
            "injected",
            sender=ends[0],
            receiver=ends[1],
            message=number,
            do=send.kind,
            command=command,
            cause=f"{command} sent it",
        )
        if number >= FROM_TRAIN_FROM:
            self._to_rbc(name, self._tap.compose(send.message, name), outbox.now_ms, send.kind)
        else:
            arrive = partial(self._send_arrives, name, send, outbox.now_ms)
            self._timers.at(outbox.now_ms + self._latency_ms, arrive)
        return ""

    def hear(self, envelope: Envelope) -> None:
        """Take a frame from an RBC, which is now only as far as the radio network."""
        frame = envelope.radio
        name, data = name_of(envelope.sender), frame.data
        through_ms = self._downlink.carry(envelope.deliver_ms, len(data))
        sent_ms = envelope.deliver_ms - self._latency_ms
        self._timers.at(through_ms, partial(self._arrive, name, frame.kind, data, sent_ms))

    def _dial(self, rbc: RbcId, called_ms: int, _now_ms: int) -> None:
        if self._calls.get(rbc) == called_ms and rbc in self._names:
            self._identities[self._names[rbc]] = rbc
            if self._gets_through(self._outbox.train, self._names[rbc], b""):
                self._send(self._names[rbc], RadioFrame.KIND_CONNECT_REQUEST)

    def _give_up(self, rbc: RbcId, called_ms: int, _now_ms: int) -> None:
        if self._calls.get(rbc) == called_ms:
            self._lose(rbc)

    def _arrive(self, name: str, kind: int, data: bytes, sent_ms: int, _now_ms: int) -> None:
        rbc = self._identities.get(name)
        if rbc is None:
            return
        if kind == RadioFrame.KIND_DISCONNECT:
            if rbc in self._connected:
                self._lose(rbc)
        elif not self._gets_through(name, self._outbox.train, data):
            if data:
                self._outbox.record_radio(name, self._outbox.train, data, sent_ms, lost=True)
        elif kind == RadioFrame.KIND_CONNECT_CONFIRM and rbc in self._calls:
            self._confirm(rbc)
        elif kind == RadioFrame.KIND_DATA and rbc in self._connected:
            self._tap.towards_train(name, data, sent_ms, self._to_unit)

    def _to_unit(self, name: str, data: bytes, sent_ms: int, injected: str) -> None:
        rbc = self._connection_with(name)
        if rbc is None:
            self._record_loss(name, self._outbox.train, data, "the connection had ended")
        else:
            self._outbox.record_radio(name, self._outbox.train, data, sent_ms, injected)
            self._deliver(RadioEvent(Primitive.DATA, rbc, data))

    def _to_rbc(self, name: str, data: bytes, sent_ms: int, injected: str) -> None:
        rbc = self._connection_with(name)
        if rbc is None:
            self._record_loss(self._outbox.train, name, data, "the connection had ended")
        else:
            self._transmit(rbc, data, sent_ms, injected)

    def _connection_with(self, name: str) -> RbcId | None:
        for rbc in self._connected:
            if self._names[rbc] == name:
                return rbc
        return None

    def _send_arrives(self, name: str, send: Send, sent_ms: int, _now_ms: int) -> None:
        self._to_unit(name, self._tap.compose(send.message, name), sent_ms, send.kind)

    def _confirm(self, rbc: RbcId) -> None:
        del self._calls[rbc]
        self._connected.append(rbc)
        self._deliver(RadioEvent(Primitive.CONNECT, rbc))

    def _transmit(self, rbc: RbcId, data: bytes, sent_ms: int, injected: str) -> None:
        name, train = self._names[rbc], self._outbox.train
        if self._gets_through(train, name, data):
            due_ms = self._send(name, RadioFrame.KIND_DATA, data)
            self._outbox.record_radio(train, name, data, sent_ms, injected, received_ms=due_ms)

    def _send(self, name: str, kind: "RadioFrame.Kind.ValueType", data: bytes = b"") -> int:
        """Returns when it will arrive."""
        now_ms = self._outbox.now_ms
        delay_ms = self._uplink.carry(now_ms, len(data)) - now_ms
        frame = self._outbox.open(address(RBC, name), delay_ms).radio
        frame.kind, frame.data = kind, data
        return now_ms + delay_ms + self._latency_ms

    def _hang_up(self, rbc: RbcId) -> None:
        """The network tells the RBC, with or without coverage."""
        self._calls.pop(rbc, None)
        if rbc in self._connected:
            self._connected.remove(rbc)
            self._send(self._names[rbc], RadioFrame.KIND_DISCONNECT)

    def _lose(self, rbc: RbcId) -> None:
        self._calls.pop(rbc, None)
        if rbc in self._connected:
            self._connected.remove(rbc)
        self._deliver(RadioEvent(Primitive.DISCONNECT, rbc))

    def _gets_through(self, sender: str, receiver: str, data: bytes) -> bool:
        if self._uncovered_since_ms is not None:
            cause = "there was no radio coverage"
        elif self._radio.loss and self._random.random() < self._radio.loss:
            cause = "the radio lost it"
        else:
            return True
        if data:
            self._record_loss(sender, receiver, data, cause)
        return False

    def _record_loss(self, sender: str, receiver: str, data: bytes, cause: str) -> None:
        self._outbox.record(
            "message_lost", sender=sender, receiver=receiver, message=data[0], cause=cause
        )

    def _survey(self, course: Course, offset_m: float, stretch: Stretch) -> None:
        for track, from_m, to_m in self._holes:
            low_m, high_m = max(from_m, stretch.low_m), min(to_m, stretch.high_m)
            if track == stretch.track and low_m < high_m:
                near_m, far_m = sorted(abs(at_m - stretch.from_m) for at_m in (low_m, high_m))
                course.at(offset_m + near_m, partial(self._pass_hole_edge, 1))
                # A little late, so that a hole which goes on into the next piece has no gap.
                course.at(offset_m + far_m + 0.001, partial(self._pass_hole_edge, -1))

    def _pass_hole_edge(self, change: int, _offset_m: float) -> None:
        self._holes_entered += change
        self._check_coverage()

    def _check_coverage(self) -> None:
        if not (self._outage or self._holes_entered):
            self._uncovered_since_ms = None
        elif self._uncovered_since_ms is None:
            self._uncovered_since_ms = since_ms = self._outbox.now_ms
            self._timers.at(since_ms + _DROPS_AFTER_MS, partial(self._drop, since_ms))

    def _drop(self, since_ms: int, _now_ms: int) -> None:
        if self._uncovered_since_ms == since_ms:
            for rbc in tuple(self._connected):
                self._hang_up(rbc)
                self._deliver(RadioEvent(Primitive.DISCONNECT, rbc))
