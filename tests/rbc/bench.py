"""One RBC alone. The test plays the interlocking, the neighbour and one train."""

from functools import partial

from etcsim.federation.core import Assignment
from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import link_latencies
from etcsim.language import messages as m
from etcsim.language.codec import decode_track_message, encode_message
from etcsim.language.packets import PositionReport, TrainData
from etcsim.language.raw.between_rbcs import BETWEEN_RBCS
from etcsim.language.states import Direction, GroupId, Level, Mode
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import Way
from etcsim.wire.v1.radio_pb2 import RadioFrame
from etcsim_rbc.core import RbcCore
from tests.railway.layouts import plan_of

EMU = TrainData(150, 40.0)


class LoneRbc:
    """The line is the track "main", run upwards. Places are positions on it."""

    def __init__(self, document, name="rbc", *, engine=77, address="onboard/anyone"):
        self.plan = plan_of(document)
        self.name, self.engine, self.address = name, engine, address
        self.now_ms, self.front_m, self.mode, self.acknowledges = 0, 520.0, Mode.FS, True
        self.to_train, self.to_neighbour, self.to_interlocking = [], [], []
        self._core = RbcCore(Assignment(self.plan, link_latencies(), (name,)))
        self._in_flight, self._outboxes, self._ran_ms = [], {}, 0
        self.routes = [self.plan.routes[self.plan.starts[0].route]]
        while self.routes[-1].exit:
            self.routes.append(self.plan.routes_from[self.routes[-1].exit][0])
        self.origin_m = self.routes[0].path.start.at_m

    def wait(self, seconds=2):
        for _ in range(round(seconds * 2)):
            self.now_ms += 500
            due = [each for each in self._in_flight if each.deliver_ms < self.now_ms]
            self._in_flight[:] = self._in_flight[len(due) :]
            for each in self._core.advance(self.now_ms, due):
                self._observe(each)

    def way(self, to_signal=None, **fields):
        """The routes as far as a signal, or else to the line's end."""
        routes = self.routes[: [route.exit for route in self.routes].index(to_signal) + 1]
        known = {"nid_engine": self.engine, "clear_m": sum(r.path.length_m for r in routes)}
        return Way(train="T1", routes=[route.id for route in routes], **known | fields)

    def tell(self, **payload):
        self.send("interlocking", **payload)
        self.wait()

    def from_neighbour(self, sender, border, number, **variables):
        group = self.plan.groups[border]
        row = {"NID_NRBCMESSAGE": number, "NID_C": 1, "NID_RBC": self.plan.rbcs[sender].nid_rbc}
        row |= {"NID_ENGINE": self.engine, "T_RBC": self.now_ms // 10, "M_ACK": 1}
        row["border"] = {"NID_C": group.nid_c, "NID_BG": group.nid_bg}
        data = BETWEEN_RBCS.encode(row | variables)
        self.send(f"rbc/{sender}", radio=RadioFrame(kind=RadioFrame.KIND_DATA, data=data))
        self.wait()

    def call(self, data=EMU):
        self.send(self.address, radio=RadioFrame(kind=RadioFrame.KIND_CONNECT_REQUEST))
        self._say(m.SessionInitiation)
        self.report(partial(m.ValidatedTrainData, data))
        self.wait()

    def report(self, message=m.TrainPositionReport, *, at_m=None, took_s=None):
        """The train's own clock goes on for a move: by `took_s`, or as if it ran at 5 m/s."""
        moved_m, self.front_m = abs((at_m or self.front_m) - self.front_m), at_m or self.front_m
        self._ran_ms += round(moved_m / 5 if took_s is None else took_s) * 1000
        places_m, groups = self.plan.group_marks.on_track("main")
        group = [g for g, at_m in zip(groups, places_m, strict=True) if at_m < self.front_m][-1]
        facing = Direction.NOMINAL if group.position.up else Direction.REVERSE
        lrbg, run_m = GroupId(group.nid_c, group.nid_bg), self.front_m - group.position.at_m
        position = PositionReport(self.mode, Level.TWO, lrbg, run_m, facing, facing, 0, 0)
        self._say(partial(message, position=position))
        self.wait()

    def received(self, kind):
        return [message for message in self.to_train if isinstance(message, kind)]

    def sent_across(self, number):
        return [row for row in self.to_neighbour if row["NID_NRBCMESSAGE"] == number]

    def end_of_authority_m(self):
        last = self.received(m.MovementAuthority)[-1]
        return self.plan.groups_by_identity[last.lrbg].position.at_m + last.authority.end_m

    def _say(self, message):
        data = encode_message(message(time_ms=self.now_ms + self._ran_ms, engine=self.engine))
        self.send(self.address, radio=RadioFrame(kind=RadioFrame.KIND_DATA, data=data))

    def send(self, sender, **payload):
        outbox = self._outboxes.setdefault(
            sender, Outbox(sender, link_latencies(), self._in_flight)
        )
        outbox.send(self.now_ms, f"rbc/{self.name}", Envelope(**payload))

    def _observe(self, envelope):
        if envelope.receiver == "interlocking":
            self.to_interlocking.append(envelope)
        elif envelope.receiver.startswith("rbc/"):
            self.to_neighbour.append(BETWEEN_RBCS.decode(envelope.radio.data))
        elif envelope.receiver == self.address and envelope.radio.data:
            self.to_train.append(message := decode_track_message(envelope.radio.data))
            if message.acknowledge and self.acknowledges:
                self._say(partial(m.Acknowledgement, message.time_ms))
