"""Plays the other services' part: scripted trains whose records go to a real recorder."""

from etcsim.federation.commands import Schedule
from etcsim.federation.core import NEVER, Assignment
from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import RECORDER, link_latencies
from etcsim.language.codec import encode_message, encode_telegram
from etcsim.language.states import GroupId
from etcsim.language.telegram import Telegram
from etcsim.railway.engineering import engineer
from etcsim.recording import read_summary
from etcsim.scenario import Scenario
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.recording_pb2 import Body, Sample, Transmission
from etcsim.wire.v1.trackside_pb2 import PointsPosition, SignalAspect
from etcsim_recorder.core import RecorderCore

LENGTH_M = 100
STOCK = {
    "length_m": LENGTH_M,
    "mass_t": 400,
    "max_speed_kmh": 200,
    "traction": {"max_force_kn": 200, "max_power_kw": 4000},
    "brakes": {"model": "lambda", "percent": 150},
}


def track(name, length_m=10_000, kmh=300, **more):
    return {"id": name, "length_m": length_m, "speeds": [{"from_m": 0, "kmh": kmh}]} | more


def railway(main=None, trains=("A", "B"), stock=None, **more):
    """A scenario whose first track is `main`, with a balise group G at 1,000 m."""
    main = track("main") | {
        "stops": [{"id": "West", "at_m": 300}, {"id": "East", "at_m": 9000}],
        "balise_groups": [{"id": "G", "at_m": 1000}],
    } | (main or {})  # fmt: skip
    return {
        "tracks": [main, *more.pop("tracks", ())],
        "rolling_stock": {"emu": STOCK | (stock or {})},
        "trains": [{"id": name, "stock": "emu", "stops": ["West", "East"]} for name in trains],
    } | more


class Bench:
    def __init__(self, scenario, out):
        self.plan = engineer(Scenario.model_validate(scenario))
        self.out = out
        self.sent = []
        self.interlocking = Outbox("interlocking", link_latencies(), self.sent)

    def train(self, name, at_m, *way, t_s=0, **state):
        """A train on the first track of `way`. A name with "-" before it is run going down."""
        return ScriptedTrain(self, name, at_m, way or ("main",), t_s, state)

    def points(self, t_s, name, lie):
        position = PointsPosition(points=name, lie=f"LIE_{lie.upper()}")
        self.interlocking.send(round(t_s * 1000), RECORDER, Envelope(points=position))

    def route(self, t_s, train, signal, state="set", to=None):
        """The straightest route from a signal, or the one whose path ends on the track `to`."""
        route = next(r for r in self.plan.routes_from[signal] if to in (None, r.path.end.track))
        self.interlocking.record(
            round(t_s * 1000), "route", train=train, route=route.id, state=state
        )

    def shows(self, t_s, signal, *, proceed):
        routes = [self.plan.routes_from[signal][0].id] if proceed else []
        aspect = SignalAspect(signal=signal, routes=routes)
        self.interlocking.send(round(t_s * 1000), RECORDER, Envelope(aspect=aspect))

    def clears(self, t_s, train, *signals, to=None):
        for signal in signals:
            self.route(t_s, train, signal, to=to)
            self.shows(t_s, signal, proceed=True)

    def core(self, **more):
        return RecorderCore(Assignment(self.plan, link_latencies(), out=self.out, **more))

    def inbox(self):
        commands = Schedule(self.plan.scenario, RECORDER).take_before(NEVER)
        return sorted(self.sent + commands, key=lambda it: (it.deliver_ms, it.sender, it.sequence))

    def finish(self, *, step_ms=None, complete=False):
        """The summary. An incomplete run spares the tests the report."""
        core, inbox = self.core(), self.inbox()
        end_ms = inbox[-1].deliver_ms + 1
        step_ms = step_ms or end_ms
        for from_ms in range(0, end_ms, step_ms):
            until_ms = min(from_ms + step_ms, end_ms)
            core.advance(until_ms, [it for it in inbox if from_ms <= it.deliver_ms < until_ms])
        core.finish(end_ms, complete=complete)
        return read_summary(self.out)

    def violations(self, *kinds):
        """All, or those of some kinds: a script may break other rules on its way to the point."""
        return [it for it in self.finish().violations if not kinds or it.kind in kinds]

    def verdicts(self):
        return [(it.kind, it.at_fault, it.culprit) for it in self.violations()]


class ScriptedTrain:
    def __init__(self, bench, name, at_m, way, t_s, state):
        self._plan, self.name = bench.plan, name
        self._outbox = Outbox(f"onboard/{name}", link_latencies(), bench.sent)
        self._length_m = bench.plan.trains[name].stock.length_m
        self.state = {"mode": "FS", "level": "2", "radio": "up"} | state
        self._end_m, self._stamp_ms = None, 0
        self.now_ms, self.run_m, self._speed_ms = round(t_s * 1000), 0.0, 0.0
        self._lay(way, at_m)
        self.record("entered")
        self._send(body=self._body())
        self._sample()

    def drive(self, seconds, kmh):
        """At a steady speed, in cycles of 100 ms."""
        self._speed_ms = kmh / 3.6
        for _ in range(round(seconds * 10)):
            front = self._legs()[-1]
            self.now_ms += 100
            self.run_m += self._speed_ms / 10
            if self._legs()[-1] != front:
                self._send(body=self._body())
            self._sample()
        return self

    def becomes(self, **state):
        self.state |= state
        return self

    def holds_to(self, at_m):
        """From now on the on-board shows an end of authority at that position on its track."""
        self._end_m = at_m
        return self

    def change_ends(self):
        name, down, _ = self._legs()[-1]
        rear_m = self._position_m(self._legs()[-1], self.run_m - self._length_m)
        self._lay([name if down else f"-{name}"], rear_m)
        self._send(body=self._body())
        return self

    def leave(self):
        self.record("left")
        self._send(body=Body(run_m=self.run_m))

    def record(self, kind, /, **detail):
        self._outbox.record(self.now_ms, kind, **detail)
        return self

    def reads(self, *packets, group="G", displaced_m=0, balises=2):
        """A group on the front end's track, wherever the train is. Its first balise has it all."""
        planned = self._plan.groups[group]
        leg = self._legs()[-1]
        for number, at_m in enumerate(planned.balises_m[:balises]):
            content, size = () if number else packets, len(planned.balises_m)
            telegram = Telegram(self.group(group), content, number, group_size=size)
            ahead_m = at_m + displaced_m - self._position_m(leg, self.run_m)
            run_m = self.run_m + (-ahead_m if leg[1] else ahead_m)
            self._transmit("balise", group, self.name, encode_telegram(telegram), run_m=run_m)
        return self

    def hears(self, kind, *fields, rbc="rbc", lost=False, **more):
        self._stamp_ms = max(self.now_ms, self._stamp_ms + 10)
        message = kind(*fields, **{"time_ms": self._stamp_ms, "lrbg": self.group("G")} | more)
        if lost:
            self.record("message_lost")
        return self._transmit("radio", rbc, self.name, encode_message(message), lost=lost)

    def says(self, data):
        return self._transmit("radio", self.name, "rbc", data)

    def group(self, name):
        return GroupId(self._plan.groups[name].nid_c, self._plan.groups[name].nid_bg)

    def _transmit(self, channel, sender, receiver, data, **more):
        parties = {"channel": channel, "sender": sender, "receiver": receiver}
        bits = 830 if channel == "balise" else len(data) * 8
        sent = Transmission(**parties, data=data, bits=bits, sent_ms=self.now_ms, **more)
        self._send(transmission=sent)
        return self

    def _lay(self, way, at_m):
        lengths_m, self._way = self._plan.network.lengths_m, []
        start_m = self.run_m - (lengths_m[way[0][1:]] - at_m if way[0][0] == "-" else at_m)
        for name in way:
            self._way.append((name.lstrip("-"), name[0] == "-", start_m))
            start_m += lengths_m[name.lstrip("-")]

    def _legs(self):
        reached = [leg for leg in self._way if leg[2] < self.run_m]
        rear = sum(leg[2] <= self.run_m - self._length_m for leg in reached)
        return reached[max(rear - 1, 0) :]

    def _position_m(self, leg, run_m):
        name, down, start_m = leg
        return self._plan.network.lengths_m[name] - (run_m - start_m) if down else run_m - start_m

    def _body(self):
        stretches = []
        for leg in self._legs():
            end_m = leg[2] + self._plan.network.lengths_m[leg[0]]
            runs_m = max(leg[2], self.run_m - self._length_m), min(end_m, self.run_m)
            from_m, to_m = (self._position_m(leg, run_m) for run_m in runs_m)
            stretches.append(Body.Stretch(track=leg[0], from_m=from_m, to_m=to_m, down=leg[1]))
        return Body(stretches=stretches, run_m=self.run_m)

    def _sample(self):
        if self.now_ms % 1000 == 0:
            leg = self._legs()[-1]
            place = {"track": leg[0], "position_m": self._position_m(leg, self.run_m)}
            motion = {"run_m": self.run_m, "speed_ms": self._speed_ms}
            if self._end_m is not None:
                motion["authority_m"] = self._end_m - place["position_m"]
            self._send(sample=Sample(**place, **motion, **self.state))

    def _send(self, **payload):
        self._outbox.send(self.now_ms, RECORDER, Envelope(**payload))
