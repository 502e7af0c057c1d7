"""Puts signals back for the dispatcher, and takes routes back when that is safe and wise."""

from etcsim.federation.outbox import Outbox
from etcsim.railway.geometry import SAME_PLACE_M
from etcsim.railway.trackside import Trackside
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import ShorteningAnswer, ShorteningRequest
from etcsim_interlocking.traffic.agenda import Agenda, barred_signal
from etcsim_interlocking.traffic.allocation import Allocation
from etcsim_interlocking.traffic.deadlock.guard import DeadlockGuard
from etcsim_interlocking.traffic.journey import Journey, Leg
from etcsim_interlocking.traffic.manual import ManualControl
from etcsim_interlocking.traffic.rbc_link import RbcLink, rbcs_between
from etcsim_interlocking.vital.interlocking import Interlocking
from etcsim_interlocking.vital.states import State


class Cancellations:
    """A route that cannot be taken back is released by the train's passage."""

    def __init__(
        self,
        trackside: Trackside,
        interlocking: Interlocking,
        allocation: Allocation,
        guard: DeadlockGuard,
        manual: ManualControl,
        link: RbcLink,
        agenda: Agenda,
        outbox: Outbox,
    ) -> None:
        self._signals = trackside.signals
        self._interlocking = interlocking
        self._allocation = allocation
        self._guard = guard
        self._manual = manual
        self._link = link
        self._agenda = agenda
        self._outbox = outbox
        self._timing_out: set[str] = set()
        """The signals whose routes are to be taken back if their approach locking ends."""

    def cancel(self, signal: str, now_ms: int) -> None:
        """Try to take back the route from a signal that has been barred, and those after it."""
        locking = self._interlocking.signals.ahead.get(signal)
        if preset := self._manual.presets.pop(signal, None):
            self._interlocking.cancel(preset.locking, now_ms)
        for journey, _ in self._allocation.owned([locking] if locking else []):
            self._agenda.attend(journey, now_ms)
            self._agenda.wait(journey, barred_signal(signal))
            for leg in journey.legs_ahead():
                if leg.locking is locking:
                    self._cancel(journey, leg, now_ms)

    def work_signals(self, journey: Journey, now_ms: int) -> None:
        """Where no RBC can shorten an authority, the dispatcher stops a train by its signals."""
        vital = self._interlocking
        for leg in journey.legs_ahead():
            signal = leg.step.route.entry or ""
            is_barred = self._manual.is_barred(signal) and signal in vital.signals.lineside
            if not is_barred:
                self._timing_out.discard(signal)
            if journey.hold or is_barred:
                vital.replace(leg.locking, now_ms)
            elif leg.is_set and leg.locking.state is not State.CLEARED:
                vital.clear(leg.locking, now_ms)
            is_free = leg.locking.state is State.SET and not journey.shortening
            if signal in self._timing_out and is_free:
                self._timing_out.remove(signal)
                self._release(journey, leg, now_ms)
                return

    def hear(self, journey: Journey, answer: ShorteningAnswer, now_ms: int) -> None:
        """The RBC says whether the train has given up that part of its authority."""
        leg, journey.shortening = journey.shortening, None
        self._agenda.attend(journey, now_ms)
        if leg is None or leg not in journey.legs:
            return
        if answer.agreed and not journey.has_entered(leg):
            route = leg.step.route.id
            self._outbox.record(now_ms, "route", train=journey.name, route=route, state="given_up")
            self._release(journey, leg, now_ms, agreed=True)
        else:
            self._keep(journey, leg, "it has not given up its authority", now_ms)
        self._link.publish(journey, now_ms, again=True)

    def _cancel(self, journey: Journey, leg: Leg, now_ms: int) -> None:
        if journey.shortening:
            self._keep(journey, leg, "another of its routes is being taken back", now_ms)
        elif not leg.is_set:
            self._release(journey, leg, now_ms)
        elif (rbc := self._sole_source_of_authority(journey, leg)) is None:
            self._keep(journey, leg, "it may hold an authority that cannot be recalled", now_ms)
            self._timing_out.add(leg.step.route.entry or "")
        else:
            journey.shortening = leg
            request = ShorteningRequest(train=journey.name, to_m=leg.start_m)
            self._link.send(rbc, Envelope(shortening_request=request), now_ms)

    def _sole_source_of_authority(self, journey: Journey, leg: Leg) -> str | None:
        """The RBC, unless a balise or another RBC has a say in how far the train may go."""
        rbcs = rbcs_between(journey, journey.rear_m, leg.start_m)
        signals = (
            each.step.route.exit
            for each in journey.legs
            if journey.rear_m < each.end_m < leg.start_m + SAME_PLACE_M
        )
        by_radio = all(name and self._signals[name].area.rbc for name in signals)
        return rbcs[0] if len(rbcs) == 1 and by_radio else None

    def _release(self, journey: Journey, leg: Leg, now_ms: int, *, agreed: bool = False) -> None:
        vital, legs = self._interlocking, journey.legs[journey.legs.index(leg) :]
        self._agenda.attend(journey, now_ms)
        for each in legs:
            vital.replace(each.locking, now_ms)
            if agreed:
                vital.approach_free(each.locking, now_ms)
        if journey.permitted_m > leg.start_m + SAME_PLACE_M:
            why = "its driver has permission to pass the signal"
        elif any(each.locking.state not in (State.LOCKED, State.SET) for each in legs):
            why = "it may hold an authority that cannot be recalled"
        elif not self._guard.step_back(journey.train, len(legs), now_ms):
            why = "stopping it there could cause a deadlock"
        else:
            self._allocation.take_back(journey, leg, now_ms)
            journey.first_up_to_m = leg.start_m
            return
        self._keep(journey, leg, why, now_ms)
        for each in legs:
            if each.is_set:
                vital.clear(each.locking, now_ms)
        self.work_signals(journey, now_ms)

    def _keep(self, journey: Journey, leg: Leg, why: str, now_ms: int) -> None:
        route = leg.step.route.id
        cause = f"route {route} stays locked for {journey.name}: {why}"
        self._outbox.record(
            now_ms, "route", train=journey.name, route=route, state="kept", cause=cause
        )
