"""Hands what is recorded to the checks, and gathers their findings."""

from etcsim.railway.plan import Plan, Train
from etcsim.wire.v1.recording_pb2 import Body, Sample, Transmission
from etcsim.wire.v1.trackside_pb2 import PointsPosition
from etcsim_recorder.monitor.authority import AuthorityWatch
from etcsim_recorder.monitor.collisions import Collisions
from etcsim_recorder.monitor.derailments import Derailments
from etcsim_recorder.monitor.line import Line
from etcsim_recorder.monitor.listener import Listener
from etcsim_recorder.monitor.overspeed import SpeedWatch
from etcsim_recorder.monitor.trace import Finding, Trace


class _Watched:
    """A train on the network, and the checks that concern it alone."""

    def __init__(self, train: Train, trace: Trace, plan: Plan, line: Line) -> None:
        self.trace = trace
        self.speed = SpeedWatch(trace, train.stock, line, plan.scenario.national_values)
        self.authority = AuthorityWatch(trace, train.stock, line)
        self.listener = Listener(plan, trace, self.authority, self.speed)
        self.mode = self.level = ""

    def change_ends(self, t_ms: int, run_m: float) -> None:
        trace = self.trace
        trace.legs = []
        trace.since_ms, trace.since_run_m = t_ms, run_m
        self.listener.change_ends(run_m)
        self.authority.change_ends()
        self.speed.change_ends()


class SafetyMonitor:
    """Takes the records of a run in order of time."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._line = Line(plan)
        self._collisions = Collisions(plan)
        self._derailments = Derailments(plan.network)
        self._trains: dict[str, _Watched] = {}
        self._traces: dict[str, Trace] = {}
        self._findings: list[Finding] = []
        self.second_ms = 0
        """The end of the second being gathered. Call `close_second` before anything later."""

    def sample(self, t_ms: int, name: str, sample: Sample) -> None:
        train = self._trains.get(name)
        if train is None:
            return
        trace, speed, authority = train.trace, train.speed, train.authority
        trace.t_ms = t_ms
        trace.run_m = run_m = sample.run_m
        trace.speed_ms = speed_ms = abs(sample.speed_ms)
        if sample.mode != train.mode or sample.level != train.level:
            train.mode, train.level = sample.mode, sample.level
            speed.enter_mode(train.mode)
            authority.enter(train.mode, train.level)
        if run_m > authority.danger_m:
            self._findings.append(authority.passed())
        if (speed_ms > speed.calm_ms or run_m >= speed.calm_to_m) and (finding := speed.judge()):
            self._findings.append(finding)

    def body(self, t_ms: int, name: str, body: Body) -> None:
        train = self._trains.get(name)
        if train is None:
            if not body.stretches:
                return
            planned = self._plan.trains[name]
            trace = self._traces[name] = Trace(name, planned.stock.length_m, t_ms, body.run_m)
            train = self._trains[name] = _Watched(planned, trace, self._plan, self._line)
        trace = train.trace
        trace.t_ms = t_ms
        if not body.stretches:
            trace.gone = True
            return
        trace.run_m = body.run_m
        if trace.legs and trace.changes_ends(body):
            train.change_ends(t_ms, body.run_m)
        front = trace.legs[-1] if trace.legs else None
        trace.follow(body, self._plan.network.lengths_m)
        self._findings += self._derailments.train_passes(t_ms, trace, front)

    def points(self, t_ms: int, position: PointsPosition) -> None:
        self._derailments.points_move(t_ms, position)

    def derailed(self, t_ms: int, name: str, cause: str | None) -> None:
        """The vehicle itself tells that it has left the rails."""
        if trace := self._traces.get(name):
            text = f"{name} derailed: {cause}" if cause else f"{name} derailed"
            self._findings += self._derailments.derail(t_ms, trace, text)

    def transmission(self, transmission: Transmission) -> None:
        if train := self._trains.get(transmission.receiver):
            train.listener.received(transmission)
        elif train := self._trains.get(transmission.sender):
            train.listener.sent(transmission)

    def close_second(self, next_ms: int) -> None:
        """Judge the second that has been gathered, and open the one that `next_ms` is in."""
        self.second_ms = -(-next_ms // 1000) * 1000
        self._findings += self._derailments.judge(self._traces)
        self._findings += self._collisions.judge(self._traces)
        for trace in list(self._traces.values()):
            trace.since_ms, trace.since_run_m = trace.t_ms, trace.run_m
            if trace.gone:
                del self._traces[trace.name], self._trains[trace.name]

    def take_findings(self) -> list[Finding]:
        """The violations found since the last call."""
        findings, self._findings = self._findings, []
        return findings
