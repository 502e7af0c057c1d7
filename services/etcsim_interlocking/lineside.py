"""What can be seen beside the line: signal aspects and the lie of points."""

from collections import Counter
from itertools import takewhile

from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import INTERLOCKING, LEU, ONBOARD, RECORDER, Latencies
from etcsim.railway.plan import Plan
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.trackside_pb2 import SignalAspect
from etcsim_interlocking.journey import Journey, Leg


class Lineside:
    """Tells trains of a change, and tells the recorder for the instant at which they see it."""

    def __init__(self, outbox: Outbox, latencies: Latencies) -> None:
        self._outbox = outbox
        self._latency_ms = latencies[INTERLOCKING, ONBOARD]

    def show(self, now_ms: int, envelope: Envelope, *, to_leu: bool = False) -> None:
        """Send a copy of the envelope to each that it concerns."""
        for receiver in (ONBOARD, RECORDER, LEU) if to_leu else (ONBOARD, RECORDER):
            copy = Envelope()
            copy.CopyFrom(envelope)
            delay_ms = self._latency_ms if receiver == RECORDER else 0
            self._outbox.send(now_ms, receiver, copy, delay_ms)


class Signals:
    """A signal clears for the train that its route is set for, until that train passes it.

    Where no RBC can shorten an authority, the dispatcher stops a train by putting signals back.
    """

    def __init__(self, plan: Plan, barred: Counter[str], lineside: Lineside) -> None:
        self._signals = plan.signals
        self._barred = barred
        self._lineside = lineside
        self._with_leu = {duty.signal for group in plan.groups.values() for duty in group.duties}
        self._cleared: dict[str, dict[str, tuple[str, ...]]] = {}

    def follow(self, journey: Journey, now_ms: int) -> None:
        """Bring the aspects in line with a train's routes."""
        before = self._cleared.pop(journey.name, {})
        legs = [leg for leg in journey.legs_ahead() if leg.is_set and not journey.hold]
        aspects = {
            signal: routes
            for index, leg in enumerate(legs)
            if (signal := leg.step.route.entry) and (routes := self._aspect(signal, legs[index:]))
        }
        for signal in before | aspects:
            if before.get(signal) != aspects.get(signal):
                aspect = SignalAspect(signal=signal, routes=aspects.get(signal, ()))
                to_leu = signal in self._with_leu
                self._lineside.show(now_ms, Envelope(aspect=aspect), to_leu=to_leu)
        if aspects:
            self._cleared[journey.name] = aspects

    def _aspect(self, signal: str, legs: list[Leg]) -> tuple[str, ...]:
        if self._signals[signal].area.rbc is not None and signal not in self._with_leu:
            return (legs[0].step.route.id,)
        return tuple(leg.step.route.id for leg in takewhile(self._is_clear, legs))

    def _is_clear(self, leg: Leg) -> bool:
        route = leg.step.route
        return not (leg.unproved or route.moving_block or self._barred[route.entry or ""])
