"""An LEU service, with the balises that it drives read as an antenna would."""

from itertools import pairwise

from etcsim.federation.commands import Schedule
from etcsim.federation.core import Assignment
from etcsim.federation.topology import link_latencies
from etcsim.language.codec import decode_telegram
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import SpeedRestriction
from etcsim.wire.v1.trackside_pb2 import SignalAspect
from etcsim_leu.core import LeuCore
from tests.railway.layouts import plan_of


class Bench:
    def __init__(self, document):
        self.plan = plan_of(document)
        self._core = LeuCore(Assignment(self.plan, link_latencies()))
        self._schedule = Schedule(self.plan.scenario, "leu")
        self._now_ms = 0
        self._on_air = {}
        self.wait(1)

    def wait(self, seconds, *inbox):
        """Let time pass, and return the groups whose telegrams changed."""
        self._now_ms += 1000 * seconds
        inbox = [*inbox, *self._schedule.take_before(self._now_ms)]
        sent = [
            e.telegram for e in self._core.advance(self._now_ms, inbox) if e.HasField("telegram")
        ]
        for telegram in sent:
            self._on_air[telegram.group, telegram.position_in_group] = telegram.data
        return {telegram.group for telegram in sent}

    def show(self, *signals):
        """Clear the routes through those signals; with only one, put it to stop."""
        return self.clear(signals[0], [f"{entry}>{end}" for entry, end in pairwise(signals)])

    def clear(self, signal, routes):
        aspect = SignalAspect(signal=signal, routes=routes)
        return self.wait(1, Envelope(deliver_ms=self._now_ms, aspect=aspect))

    def restrict(self, **fields):
        return self.wait(
            1, Envelope(deliver_ms=self._now_ms, restriction=SpeedRestriction(**fields))
        )

    def telegrams(self, group):
        balises = range(len(self.plan.groups[group].balises_m))
        return [decode_telegram(self._on_air[group, n]) for n in balises]

    def packets(self, group, kind=object):
        return [p for t in self.telegrams(group) for p in t.packets if isinstance(p, kind)]

    def packet(self, group, kind):
        (packet,) = self.packets(group, kind)
        return packet

    def at_m(self, group):
        return self.plan.groups[group].position.at_m
