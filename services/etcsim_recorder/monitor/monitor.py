"""Hands what is recorded to the checks, and gathers their findings."""

from typing import Any, Final

from etcsim.railway.plan import Plan
from etcsim.recording.records import BodyRecord, EventRecord, MessageRecord, SampleRecord
from etcsim.wire.v1.command_pb2 import Command
from etcsim.wire.v1.trackside_pb2 import PointsPosition, SignalAspect
from etcsim_recorder.monitor.findings import Findings
from etcsim_recorder.monitor.line import Line
from etcsim_recorder.monitor.lineside import Lineside
from etcsim_recorder.monitor.listener import Listener
from etcsim_recorder.monitor.neighbours import Neighbours
from etcsim_recorder.monitor.orders import Orders
from etcsim_recorder.monitor.trace import Trace
from etcsim_recorder.monitor.trackside.conflicts import Conflicts
from etcsim_recorder.monitor.trains.collisions import Collisions
from etcsim_recorder.monitor.trains.couplings import Couplings
from etcsim_recorder.monitor.trains.derailments import Derailments
from etcsim_recorder.monitor.trains.parted import PartedRears
from etcsim_recorder.monitor.watch import TrainWatch

_SHORTENING_GRANTED: Final = bytes([137])
"""NID_MESSAGE, a message's first byte."""
_OF_INTEREST: Final = frozenset(
    {"route", "permission", "derailed", "message_lost", "radio", "injected", "parted_rear"}
    | {"rejected", "coupled", "joined", "split", "uncoupled"}
)
_STOPS_KEPT_MS: Final = 60_000
"""An emergency stop that is soon revoked can be judged only later, when it was due."""


class SafetyMonitor:
    """Takes the records of a run in order of time."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self.findings = findings = Findings()
        self._line = line = Line(plan)
        self._lineside = lineside = Lineside(plan)
        self._orders = orders = Orders(plan.tracks)
        self._traces: dict[str, Trace] = {}
        self._watches: dict[str, TrainWatch] = {}
        self._listeners: dict[str, Listener] = {}
        self._rears = PartedRears(plan.network.lengths_m)
        self._neighbours = Neighbours(plan)
        self._conflicts = Conflicts(line, orders, findings)
        self._couplings = Couplings(plan)
        self._collisions = Collisions(orders, self._couplings, findings)
        self._derailments = Derailments(line, lineside, orders, findings)
        self.second_ms = 0
        """The end of the second being gathered. Call `close_second` before anything later."""

    def command(self, t_ms: int, command: Command) -> None:
        self._orders.take(t_ms, command)

    def sample(self, t_ms: int, name: str, sample: SampleRecord) -> None:
        if watch := self._watches.get(name):
            watch.sample(t_ms, sample)

    def body(self, t_ms: int, name: str, body: BodyRecord) -> None:
        if name not in self._watches:
            if not body.stretches:
                return
            self._enter(Trace(name, self._plan.trains[name].stock, t_ms, body.run_m))
        watch, trace = self._watches[name], self._traces[name]
        trace.t_ms = t_ms
        if not body.stretches:
            trace.gone = True
            return
        trace.run_m = body.run_m
        if trace.legs and trace.changes_ends(body):
            trace.turn(t_ms)
            self._listeners[name].change_ends(body.run_m)
            watch.change_ends()
        front = trace.legs[-1] if trace.legs else None
        trace.follow(body, self._plan.network.lengths_m)
        self._derailments.train_passes(t_ms, trace, front)

    def transmission(self, t_ms: int, transmission: MessageRecord, message_id: int | None) -> None:
        """`message_id` is its row in the recording. One that was lost has none."""
        if transmission.injected and message_id is not None:
            self.findings.forgeries.arrived(t_ms, transmission, message_id)
        if listener := self._listeners.get(transmission.receiver):
            listener.hear(t_ms, transmission, message_id)
        elif watch := self._watches.get(transmission.sender):
            watch.contact.carries(t_ms)
            if transmission.data[:1] == _SHORTENING_GRANTED and not transmission.injected:
                watch.authorities.agrees_to_shorten()

    def points(self, t_ms: int, position: PointsPosition) -> None:
        if not self._lineside.move_points(position):
            return
        self._derailments.points_move(t_ms, position.points)
        for watch in self._watches.values():
            if watch.trace.ahead and watch.trace.reach_m > watch.trace.legs[-1].end_run_m:
                watch.authorities.doubt(t_ms)

    def aspect(self, t_ms: int, aspect: SignalAspect) -> None:
        if self._lineside.show(t_ms, aspect):
            for name in self._lineside.trains_routed_from(aspect.signal):
                if watch := self._watches.get(name):
                    watch.signals.put_back(aspect.signal)

    def event(self, t_ms: int, source: str, event: EventRecord) -> None:
        kind = event.kind
        if kind not in _OF_INTEREST:
            return
        detail = event.detail()
        if kind == "parted_rear":
            self._rears.follow(t_ms, source, self._traces.get(source), detail)
        elif kind in ("coupled", "joined", "split", "uncoupled"):
            self._couple(source, kind, detail)
        elif "do" in detail:
            self._tampered(t_ms, detail.get("train") or source, detail)
        elif source != "interlocking":
            if watch := self._watches.get(source):
                self._from_train(t_ms, watch, kind, detail.get("cause"))
        else:
            self._from_interlocking(t_ms, kind, detail)

    def _couple(self, name: str, kind: str, detail: dict[str, Any]) -> None:
        """A portion that has not been seen to couple stays, so that its host would run into it."""
        other: str = detail["other"]
        if kind == "coupled":
            self._couplings.strike(name, detail["speed_kmh"])
        elif kind == "uncoupled":
            self._listeners[name].inherit(self._listeners[other])
        else:
            self._couplings.reform(self._traces[name], other, joins=kind == "joined")
            self._watches[name].change_ends()
            if kind == "joined" and self._couplings.has_joined(other, name):
                del self._traces[other], self._watches[other], self._listeners[other]

    def _tampered(self, t_ms: int, train: str, detail: dict[str, Any]) -> None:
        """A message that does not arrive as it was sent excuses the RBC, as a lost one does."""
        do: str = detail["do"]
        watch = self._watches.get(train)
        if watch and do in ("drop", "delay", "corrupt", "set"):
            watch.contact.upset(t_ms + round(1000 * detail.get("delay_s", 0)))
        if detail["receiver"] != train:
            self.findings.forgeries.told_rbc(t_ms, train, detail["message"], do)

    def _from_interlocking(self, t_ms: int, kind: str, detail: dict[str, Any]) -> None:
        watch = self._watches.get(detail.get("train") or "")
        if kind == "route":
            self._lineside.change_route(t_ms, detail)
            if watch and detail.get("state") in ("released", "cancelled"):
                watch.authorities.doubt(t_ms)
            elif watch and detail.get("state") == "given_up":
                watch.authorities.given_up(t_ms)
        elif kind == "permission" and watch and not detail.get("start_only"):
            watch.signals.permit(detail.get("to_signal") or "")

    def place_of(self, t_ms: int, name: str) -> tuple[str, float] | None:
        """Where a train's front is, reckoned on from its last sample. None: not on the network."""
        trace = self._traces.get(name)
        if trace is None or trace.gone:
            return None
        return trace.place_of(trace.run_m + trace.speed_ms * (t_ms - trace.t_ms) / 1000)

    def close_second(self, next_ms: int) -> None:
        """Judge the second that has been gathered, and open the one that `next_ms` is in."""
        self._rears.stand_until(self.second_ms)
        self.second_ms = -(-next_ms // 1000) * 1000
        self._orders.expire(self.second_ms - _STOPS_KEPT_MS)
        self._derailments.judge(self._traces)
        traces = self._traces | self._rears.traces if self._rears.traces else self._traces
        for a, b, flank in self._neighbours.among(traces):
            if self._collisions.have_met(a, b):
                continue
            one, other = self._watches.get(a.name), self._watches.get(b.name)
            if one is not None and other is not None:
                self._conflicts.judge(one.authorities, other.authorities, flank)
            elif one is not None:
                self._conflicts.judge_obstacle(one.authorities, b, flank)
            elif other is not None:
                mirrored = flank.mirrored() if flank else None
                self._conflicts.judge_obstacle(other.authorities, a, mirrored)
            self._collisions.judge(a, b, flank)
        for trace in list(traces.values()):
            trace.since_ms, trace.since_run_m = trace.t_ms, trace.run_m
            if trace.gone:
                name = trace.name
                del self._traces[name], self._watches[name], self._listeners[name]

    def _enter(self, trace: Trace) -> None:
        plan, lineside, orders = self._plan, self._lineside, self._orders
        watch = TrainWatch(plan, trace, self._line, lineside, orders, self.findings)
        self._traces[trace.name], self._watches[trace.name] = trace, watch
        self._listeners[trace.name] = Listener(plan, lineside, orders, watch)

    def _from_train(self, t_ms: int, watch: TrainWatch, kind: str, cause: str | None) -> None:
        if kind == "message_lost":
            watch.contact.upset(t_ms)
        elif kind == "radio":
            watch.contact.lose()
        elif kind == "rejected":
            watch.signalled.rejected(t_ms)
        elif kind == "derailed":
            text = f"{watch.trace.name} derailed" + (f": {cause}" if cause else "")
            self._derailments.derail(t_ms, watch.trace, text)
