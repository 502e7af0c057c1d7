"""The interlocking and the RBCs joined in memory, with trains that the test moves by hand."""

import json
from collections import defaultdict
from functools import partial

from etcsim.federation.commands import Schedule
from etcsim.federation.core import Assignment
from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import link_latencies, name_of, service_of
from etcsim.language import messages as m
from etcsim.language.codec import decode_track_message, encode_message
from etcsim.language.packets import Integrity, PositionReport, TrainData
from etcsim.language.states import Direction, GroupId, Level, Mode
from etcsim.railway.geometry import Path, Stretch
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.radio_pb2 import RadioFrame
from etcsim.wire.v1.trackside_pb2 import Axles, PointsPosition, StartRequest, TrainProgress
from etcsim_interlocking.core import InterlockingCore
from etcsim_rbc.core import RbcCore
from tests.railway.layouts import plan_of

LINK_MS = 500
ANTENNA_M = 3


class Bench:
    def __init__(self, document):
        self.plan = plan_of(document)
        self.now_ms = 0
        self.in_flight = []
        self.aspects = defaultdict(list)
        self.lies = defaultdict(lambda: "LIE_NORMAL")
        self.between_rbcs = []
        self.told_of_ways = set()
        self.end_of_run = None
        self._events = []
        self._trains = {}
        self._schedules = [
            Schedule(self.plan.scenario, service, self.plan.rbcs)
            for service in ("interlocking", "rbc", "recorder")
        ]
        self._cores = {
            "interlocking": InterlockingCore(Assignment(self.plan, link_latencies())),
            "rbc": RbcCore(Assignment(self.plan, link_latencies(), tuple(self.plan.rbcs))),
        }

    def train(self, name, tracks=("main",)):
        """A train that is to go up those tracks."""
        self._trains[name] = Puppet(self, name, tracks)
        return self._trains[name]

    def wait(self, seconds=3):
        for _ in range(round(seconds * 1000 / LINK_MS)):
            self.now_ms += LINK_MS
            for schedule in self._schedules:
                self.in_flight += schedule.take_before(self.now_ms)
            due = [each for each in self.in_flight if each.deliver_ms < self.now_ms]
            self.in_flight[:] = [each for each in self.in_flight if each.deliver_ms >= self.now_ms]
            inboxes = defaultdict(list)
            for each in sorted(due, key=lambda e: (e.deliver_ms, e.sender, e.sequence)):
                inboxes[service_of(each.receiver)].append(each)
            for service, core in self._cores.items():
                self.in_flight += core.advance(self.now_ms, inboxes[service])
            self.told_of_ways |= {name_of(e.receiver) for e in inboxes["rbc"] if e.HasField("way")}
            for each in inboxes["onboard"] + inboxes["recorder"]:
                self._observe(each)

    def wait_until(self, time_s):
        self.wait(time_s - self.now_ms / 1000)

    def events(self, kind, **detail):
        return [d for k, d in self._events if k == kind and detail.items() <= d.items()]

    def routes(self, train, state):
        return [event["route"] for event in self.events("route", train=train, state=state)]

    def _observe(self, envelope):
        match envelope.WhichOneof("payload"):
            case "event":
                self._events.append((envelope.event.kind, json.loads(envelope.event.detail)))
            case "aspect":
                self.aspects[envelope.aspect.signal] = list(envelope.aspect.routes)
            case "points":
                self.lies[envelope.points.points] = PointsPosition.Lie.Name(envelope.points.lie)
            case "transmission":
                self.between_rbcs.append(envelope.transmission.data)
            case "command":
                pass
            case "end_of_run":
                self.end_of_run = envelope.end_of_run.reason
            case _:
                self._trains[name_of(envelope.receiver)].hear(envelope)


class Puppet:
    """Places are offsets along its tracks. Its odometer is perfect.

    It moves in no time, so its own clock is put on for each move, or no RBC would believe it.
    """

    def __init__(self, bench, name, tracks):
        plan = bench.plan
        lengths_m = {track.id: track.length_m for track in plan.scenario.tracks}
        self._bench = bench
        self._planned = plan.trains[name]
        self._path = Path(Stretch(track, 0, lengths_m[track]) for track in tracks)
        self._outbox = Outbox(f"onboard/{name}", link_latencies(), bench.in_flight)
        self._sections = []
        self._ran_ms = 0
        self.front_m = self._path.offset_of(*self._planned.missions[0].start[:2])
        self.rbc = self._planned.missions[0].area.rbc
        self.mode = Mode.FS
        self.integrity = Integrity.CONFIRMED_BY_DEVICE
        self.is_granted = False
        self.acknowledges = True
        self.permissions = []
        self.heard = []

    @property
    def clock_ms(self):
        return self._bench.now_ms + self._ran_ms

    def ask_to_start(self):
        self.tell(start_request=StartRequest())
        self._bench.wait()
        return self

    def start(self):
        """Enter the network and, under an RBC, open a session and report from the first group."""
        if not self.is_granted:
            self.ask_to_start()
        assert self.is_granted
        self.move_to(self.front_m)
        if self.rbc:
            self.call()
            self.run_to(self.front_m + 20)
        return self

    def call(self):
        self.transmit(RadioFrame(kind=RadioFrame.KIND_CONNECT_REQUEST))
        self.say(m.SessionInitiation)
        self.say(m.SessionEstablished)
        data = TrainData(self._planned.stock.length_m, 40.0)
        self.say(partial(m.ValidatedTrainData, data, position=PositionReport(Mode.SB, Level.TWO)))

    def move_to(self, front_m):
        """Move without a word to the RBC."""
        profile, length_m = self._bench.plan.section_profile, self._planned.stock.length_m
        for _, section in profile.on_path(self._path.between(self.front_m - length_m, front_m)):
            if section.id not in self._sections:
                self._sections.append(section.id)
                self.tell(axles=Axles(section=section.id, entering=True))
        rear = profile.ahead_of(self._path.position_at(front_m - length_m))
        while self._sections[0] != rear.id:
            self.tell(axles=Axles(section=self._sections.pop(0), entering=False))
        self._ran_ms += round(abs(front_m - self.front_m)) * 200
        self.front_m = front_m
        self._bench.wait()

    def run_to(self, front_m):
        self.move_to(front_m)
        self.report(m.TrainPositionReport)

    def stand(self, reason="it is at the end of its authority"):
        self.tell(progress=TrainProgress(state=TrainProgress.STATE_HELD, stop=1, reason=reason))
        self._bench.wait()

    def leave(self):
        while self._sections:
            self.tell(axles=Axles(section=self._sections.pop(0), entering=False))
        self.tell(progress=TrainProgress(state=TrainProgress.STATE_LEFT, stop=1))
        self._bench.wait()

    def report(self, message):
        group_m, group, _ = self._bench.plan.group_marks.on_path(
            self._path.between(0, self.front_m - ANTENNA_M)
        )[-1]
        facing = Direction.NOMINAL if group.position.up else Direction.REVERSE
        is_whole = self.integrity is Integrity.CONFIRMED_BY_DEVICE
        position = PositionReport(
            self.mode,
            Level.TWO,
            GroupId(group.nid_c, group.nid_bg),
            self.front_m - group_m,
            facing,
            facing,
            over_reading_m=0,
            under_reading_m=0,
            integrity=self.integrity,
            safe_length_m=self._planned.stock.length_m if is_whole else None,
        )
        self.say(partial(message, position=position))

    def say(self, message):
        self._say(message)
        self._bench.wait()

    def transmit(self, frame):
        self._outbox.send(self._bench.now_ms, f"rbc/{self.rbc}", Envelope(radio=frame))

    def tell(self, **payload):
        self._outbox.send(self._bench.now_ms, "interlocking", Envelope(**payload))

    def hear(self, envelope):
        self.is_granted |= envelope.HasField("start_grant")
        if envelope.HasField("permission"):
            self.permissions.append(envelope.permission)
        if envelope.radio.data:
            message = decode_track_message(envelope.radio.data)
            self.heard.append(message)
            if message.acknowledge and self.acknowledges:
                self._say(partial(m.Acknowledgement, message.time_ms))

    def received(self, kind):
        return [message for message in self.heard if isinstance(message, kind)]

    def place_of(self, message, distance_m):
        """Where a distance in a message leads to."""
        track, at_m, _ = self._bench.plan.groups_by_identity[message.lrbg].position
        return self._path.offset_of(track, at_m) + distance_m

    def end_of_authority_m(self):
        last = self.received(m.MovementAuthority)[-1]
        return self.place_of(last, last.authority.end_m)

    def danger_point_m(self):
        last = self.received(m.MovementAuthority)[-1]
        return self.place_of(last, last.authority.danger_point.at_m)

    def packets(self, kind):
        """Those of its latest authority."""
        return [p for p in self.received(m.MovementAuthority)[-1].packets if isinstance(p, kind)]

    def _say(self, message):
        built = message(time_ms=self.clock_ms, engine=self._planned.nid_engine)
        self.transmit(RadioFrame(kind=RadioFrame.KIND_DATA, data=encode_message(built)))
