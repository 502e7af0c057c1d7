"""The real interlocking service, with trains and an RBC that cost next to nothing.

A stand-in runs at one speed over the routes that are set for it, and stops dead. It is for
questions of order, such as whether all trains arrive, and says nothing of running times.
"""

import json
import time
from collections import defaultdict

from etcsim.federation.core import Assignment
from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import link_latencies, name_of
from etcsim.railway.signalling.footprint import Footprints
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import ClearanceAnswer, RearReport, RouteRequest
from etcsim.wire.v1.trackside_pb2 import Axles, StartRequest, TrainProgress
from etcsim_interlocking.core import InterlockingCore
from tests.railway.layouts import plan_of

TICK_MS = 5000
STRIDE_M = 125
"""In one tick."""
GAP_M = 60
ASKS_WITHIN_M = 3000


class StandIns:
    def __init__(self, document):
        self.plan = plan_of(document)
        self.footprints = Footprints(self.plan)
        self.now_ms = 0
        self.mail = []
        self.rbc = Outbox("rbc/any", link_latencies(), self.mail)
        self.routed = defaultdict(dict)
        """For each section, the trains that have still to leave it, in order, with their spans."""
        self.trains = {name: StandIn(self, train) for name, train in self.plan.trains.items()}
        self.not_arrived = {}
        self.train_s = self.cpu_s = 0.0
        self.is_over = False

    def run(self):
        core = InterlockingCore(Assignment(self.plan, link_latencies()))
        while not self.is_over and self.now_ms < self.plan.scenario.max_duration_s * 1000:
            for train in self.trains.values():
                train.tick()
            inbox = sorted(self.mail, key=lambda each: (each.sender, each.sequence))
            self.mail.clear()
            self.now_ms += TICK_MS
            began_s = time.process_time()
            sent = core.advance(self.now_ms, inbox)
            self.cpu_s += time.process_time() - began_s
            for envelope in sent:
                self._hear(envelope)
        return self

    def _hear(self, envelope):
        match envelope.WhichOneof("payload"):
            case "event" if envelope.event.kind in ("route", "not_arrived"):
                detail = json.loads(envelope.event.detail)
                if envelope.event.kind == "not_arrived":
                    self.not_arrived[detail["train"]] = detail["cause"]
                elif detail["state"] == "set":
                    self.trains[detail["train"]].add(self.plan.routes[detail["route"]])
            case "start_grant":
                self.trains[name_of(envelope.receiver)].start()
            case "clearance_request":
                request = envelope.clearance_request
                self.trains[request.way.train].clearing_m = request.to_m
            case "way" if envelope.way.HasField("report_rear_m"):
                self.trains[envelope.way.train].report_rear_m = envelope.way.report_rear_m
            case "end_of_run":
                self.is_over = True


class StandIn:
    """Distances are along its way, from the beginning of its start route."""

    def __init__(self, world, planned):
        self._world = world
        self._planned = planned
        self._outbox = Outbox(f"onboard/{planned.id}", link_latencies(), world.mail)
        self._occupied = []
        self._spans = []
        self._mission = -1
        self._until_ms = planned.depart_ms
        self._act = self._ask_to_start
        self._progress = None
        self.clearing_m = self.report_rear_m = None
        self.entered_ms = self.arrived_ms = None

    def tick(self):
        if self._occupied:
            self._world.train_s += TICK_MS / 1000
        if self._act and self._world.now_ms >= self._until_ms:
            self._act()

    def add(self, route):
        calls = self._planned.missions[self._mission].calls
        from_m = self.front_m if route.entry is None else 0.0
        for call in calls[self._calls_found :]:
            at_m = route.path.offset_of(*call.position[:2])
            if at_m is None or at_m < from_m or route.path.position_at(at_m).up != call.position.up:
                break
            self._stops.append((self._end_m + at_m, call))
            self._calls_found, from_m = self._calls_found + 1, at_m
        footprint = self._world.footprints.of(route)
        for span in footprint.spans:
            self._spans.append(span.shifted(self._end_m))
            self._world.routed[span.section.id][self] = self._spans[-1]
        self._overlap = [span.shifted(self._end_m) for span in footprint.overlap]
        self._end_m += route.path.length_m
        self._asks = route.moving_block

    def start(self):
        if self.entered_ms is None:
            self.entered_ms = self._world.now_ms
        self._act = self._run

    def _ask_to_start(self):
        self._forget_way()
        self._mission += 1
        self._calls_found, self._stops, self._end_m = 0, [], 0.0
        mission = self._planned.missions[self._mission]
        path = self._world.plan.routes[mission.route].path
        self.front_m = self._body_m = mission.body.length_m
        if self._mission:
            self.front_m = path.offset_of(*mission.start[:2])
        self._tell(start_request=StartRequest(mission=self._mission))
        self._act = self._await_clearance

    def _await_clearance(self):
        if self.clearing_m is not None and self._rear_ahead_m(self.clearing_m) > self.clearing_m:
            answer = ClearanceAnswer(train=self._planned.id, verdict="VERDICT_GRANTED")
            self._tell_as_rbc(clearance_answer=answer)
            self.clearing_m = None

    def _run(self):
        rear_ahead_m = self._rear_ahead_m(self.front_m + ASKS_WITHIN_M + 200)
        danger_m = self._overlap[-1].to_m if self._overlap else self._end_m
        train = {"train": self._planned.id, "mission": self._mission}
        if self._asks and self.front_m + ASKS_WITHIN_M > self._end_m and rear_ahead_m >= danger_m:
            self._tell_as_rbc(route_request=RouteRequest(end_m=self._end_m, **train))
            self._asks = False
        stop_m, call = self._stops[0] if self._stops else (self._end_m - 10, None)
        front_m = min(self.front_m + STRIDE_M, stop_m, rear_ahead_m - GAP_M)
        is_held = front_m <= self.front_m
        self._move_to(max(front_m, self.front_m))
        rear_m = self.front_m - self._body_m
        if self.report_rear_m is not None and rear_m >= self.report_rear_m:
            self._tell_as_rbc(rear_report=RearReport(rear_m=rear_m, **train))
            self.report_rear_m = None
        calls = self._planned.missions[self._mission].calls
        index = calls[self._calls_found - len(self._stops)].index
        if call is None or self.front_m < stop_m:
            self._report("STATE_HELD" if is_held else "STATE_RUNNING", index)
            return
        del self._stops[0]
        self._until_ms = self._world.now_ms + call.dwell_ms
        self._report("STATE_DWELLING", index, until_ms=self._until_ms)
        if call is calls[-1]:
            is_last = self._mission + 1 == len(self._planned.missions)
            self._act = self._leave if is_last else self._ask_to_start

    def _rear_ahead_m(self, to_m):
        """Of the nearest train that is to leave a section of moving block before this one."""
        nearest_m = float("inf")
        for span in self._spans + self._overlap:
            if span.from_m > to_m:
                break
            for other, theirs in self._world.routed[span.section.id].items():
                if other is self:
                    break
                rear_m = span.to_m - theirs.to_m + max(other.front_m - other._body_m, theirs.from_m)
                if rear_m > self.front_m - self._body_m or not self._occupied:
                    nearest_m = min(nearest_m, rear_m)
        return nearest_m

    def _move_to(self, front_m):
        self.front_m = front_m
        self._body_m = min(self._planned.stock.length_m, front_m)
        for span in self._spans:
            if span.from_m >= front_m:
                break
            if span.section.id not in self._occupied:
                self._occupied.append(span.section.id)
                self._tell(axles=Axles(section=span.section.id, entering=True))
        while self._spans[0].to_m <= front_m - self._body_m:
            del self._world.routed[self._spans.pop(0).section.id][self]
        self._vacate({span.section.id for span in self._spans if span.from_m < front_m})

    def _vacate(self, kept):
        for section in [section for section in self._occupied if section not in kept]:
            self._occupied.remove(section)
            self._tell(axles=Axles(section=section, entering=False))

    def _forget_way(self):
        for span in self._spans:
            del self._world.routed[span.section.id][self]
        self._spans, self._overlap = [], []

    def _leave(self):
        self._forget_way()
        self._vacate(())
        self._report("STATE_LEFT", 0)
        self._act, self.arrived_ms = None, self._world.now_ms

    def _report(self, state, stop, **more):
        if (state, stop) != self._progress:
            self._progress = (state, stop)
            self._tell(progress=TrainProgress(state=state, stop=stop, **more))

    def _tell(self, **payload):
        self._outbox.send(self._world.now_ms, "interlocking", Envelope(**payload))

    def _tell_as_rbc(self, **payload):
        self._world.rbc.send(self._world.now_ms, "interlocking", Envelope(**payload))
