"""Small cores that keep every link busy, and whose records depend on all that they heard.

Any message that is lost, repeated, late or out of order changes the run's digest.
"""

import os
import time
import zlib
from collections import deque
from contextlib import suppress
from itertools import repeat
from pathlib import Path

from etcsim.federation.outbox import Outbox
from etcsim.federation.reactive import ReactiveCore
from etcsim.federation.topology import (
    INTERLOCKING,
    LEU,
    ONBOARD,
    RBC,
    SERVICES,
    address,
    service_of,
)
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.recording_pb2 import Event
from etcsim.wire.v1.trackside_pb2 import EndOfRun

TOY_LINE = Path(__file__).with_name("toy_line.yaml")
STAY_MS = 90_000
"""How long a toy train stays."""


class Toy(ReactiveCore):
    service = ""

    def __init__(self, assignment):
        super().__init__()
        self.assignment = assignment
        self.plan = assignment.plan
        shared = self.service in (ONBOARD, RBC)
        entities = (
            [address(self.service, n) for n in assignment.names] if shared else [self.service]
        )
        self.outboxes = {each: Outbox(each, assignment.latencies, self.sent) for each in entities}
        self.randoms = {each: assignment.random(each) for each in entities}
        self.memory = dict.fromkeys(entities, 0)

    def receive(self, envelope):
        now_ms = envelope.deliver_ms
        for entity in [envelope.receiver] if "/" in envelope.receiver else self.outboxes:
            self.memory[entity] = zlib.crc32(envelope.SerializeToString(), self.memory[entity])
            self.outboxes[entity].record(now_ms, "heard", memory=self.memory[entity])
            self.answer(entity, now_ms, envelope)

    def answer(self, entity, now_ms, envelope):
        pass

    def say(self, entity, now_ms, receiver, word=""):
        payload = Envelope(event=Event(kind=word, detail=str(self.memory[entity])))
        delay_ms = self.randoms[entity].choice([0, 0, 1, 100, 730])
        self.outboxes[entity].send(now_ms, receiver, payload, delay_ms)

    def any_rbc(self, entity):
        return address(RBC, self.randoms[entity].choice(list(self.plan.rbcs)))


class Onboard(Toy):
    service = ONBOARD

    def __init__(self, assignment):
        super().__init__(assignment)
        for name in assignment.names:
            depart_ms = self.plan.trains[name].depart_ms
            self.plan_cycle(address(ONBOARD, name), depart_ms, depart_ms + STAY_MS)

    def plan_cycle(self, entity, at_ms, leave_ms):
        self.timers.at(at_ms, lambda now_ms: self.cycle(entity, now_ms, leave_ms))

    def cycle(self, entity, now_ms, leave_ms):
        if now_ms >= leave_ms:
            self.say(entity, now_ms, INTERLOCKING, "left")
            return
        dice = self.randoms[entity].random()
        if dice < 0.02:
            self.say(entity, now_ms, self.any_rbc(entity))
        elif dice < 0.025:
            self.say(entity, now_ms, INTERLOCKING)
        if now_ms % 1000 == 0:
            self.outboxes[entity].record(now_ms, "second", memory=self.memory[entity])
        self.plan_cycle(entity, now_ms + 100, leave_ms)


class Rbc(Toy):
    service = RBC

    def answer(self, entity, now_ms, envelope):
        if service_of(envelope.sender) == ONBOARD:
            self.say(entity, now_ms, envelope.sender)
            other = self.randoms[entity].choice([self.any_rbc(entity), INTERLOCKING, None, None])
            if other:
                self.say(entity, now_ms, other)


class Leu(Toy):
    service = LEU

    def answer(self, entity, now_ms, envelope):
        self.say(entity, now_ms, ONBOARD)


class Interlocking(Toy):
    service = INTERLOCKING

    def __init__(self, assignment):
        super().__init__(assignment)
        self.remaining = len(self.plan.trains)

    def answer(self, entity, now_ms, envelope):
        if envelope.event.kind == "left":
            self.remaining -= 1
            if not self.remaining:
                self.end(now_ms)
        elif service_of(envelope.sender) == ONBOARD:
            receiver = self.randoms[entity].choice([LEU, RBC, ONBOARD, INTERLOCKING])
            self.timers.at(now_ms + 250, lambda then_ms: self.say(entity, then_ms, receiver))

    def end(self, now_ms):
        latencies = {to: self.assignment.latencies[INTERLOCKING, to] for to in SERVICES}
        for service, ms in latencies.items():
            ending = Envelope(end_of_run=EndOfRun())
            self.outboxes[INTERLOCKING].send(now_ms, service, ending, max(latencies.values()) - ms)


class CrashingRbc(Rbc):
    def receive(self, envelope):
        if envelope.deliver_ms > 30_000:
            raise KeyError("no such train")
        super().receive(envelope)


class HangingRbc(Rbc):
    def receive(self, envelope):
        while envelope.deliver_ms > 30_000:
            time.sleep(1)
        super().receive(envelope)


class StubbornRbc(HangingRbc):
    """It cannot be interrupted."""

    def receive(self, envelope):
        while True:
            with suppress(BaseException):
                return super().receive(envelope)


class LoopingRbc(Rbc):
    """Like a loop in compiled code, it lets no other Python thread run, and sees no signal."""

    def receive(self, envelope):
        if envelope.deliver_ms > 30_000:
            deque(repeat(None), maxlen=0)
        super().receive(envelope)


class SlowRbc(Rbc):
    """As on a slow, unsteady host."""

    def advance(self, until_ms, inbox):
        time.sleep(os.urandom(1)[0] / 50_000)
        return super().advance(until_ms, inbox)


CORES = {ONBOARD: Onboard, RBC: Rbc, LEU: Leu, INTERLOCKING: Interlocking}


def core_options(**replaced):
    """The options of `etcsim run` that put the toys in."""
    return [f"--core={service}={spec(core)}" for service, core in (CORES | replaced).items()]


def spec(core):
    return f"{__file__}:{core.__name__}"
