"""Takes back a route, but never from under an authority."""

from etcsim.federation.outbox import Outbox
from etcsim.railway.plan import Plan
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import ShorteningAnswer, ShorteningRequest
from etcsim_interlocking.agenda import Agenda
from etcsim_interlocking.deadlock.guard import DeadlockGuard
from etcsim_interlocking.journey import SAME_PLACE_M, Journey, Leg
from etcsim_interlocking.locking import Locking
from etcsim_interlocking.permission import Permissions
from etcsim_interlocking.rbc_link import RbcLink, rbcs_between


class Cancellations:
    """Approach locking: a route that cannot be taken back is released by the train's passage."""

    def __init__(
        self,
        plan: Plan,
        locking: Locking,
        guard: DeadlockGuard,
        permissions: Permissions,
        link: RbcLink,
        agenda: Agenda,
        outbox: Outbox,
    ) -> None:
        self._signals = plan.signals
        self._locking = locking
        self._guard = guard
        self._permissions = permissions
        self._link = link
        self._agenda = agenda
        self._outbox = outbox
        self._asked: dict[str, Leg] = {}

    def cancel(self, journey: Journey, leg: Leg, now_ms: int) -> None:
        """Try to take back a leg that the train has not entered, and those after it."""
        if journey.name in self._asked:
            self._keep(journey, leg, "another of its routes is being taken back", now_ms)
        elif not leg.is_set:
            self._release(journey, leg, now_ms)
        elif (rbc := self._sole_source_of_authority(journey, leg)) is None:
            self._keep(journey, leg, "it may hold an authority that cannot be recalled", now_ms)
        else:
            self._asked[journey.name] = leg
            request = ShorteningRequest(train=journey.name, to_m=leg.start_m)
            self._link.send(rbc, Envelope(shortening_request=request), now_ms)

    def is_asking(self, journey: Journey) -> bool:
        """Whether the RBC has still to answer, in which case the way must stay as it is."""
        return journey.name in self._asked

    def hear(self, journey: Journey, answer: ShorteningAnswer, now_ms: int) -> None:
        """The RBC says whether the train has given up that part of its authority."""
        leg = self._asked.pop(journey.name, None)
        self._agenda.attend(journey, now_ms)
        if leg is None or leg not in journey.legs:
            return
        if answer.agreed and not journey.has_entered(leg):
            self._release(journey, leg, now_ms)
        else:
            self._keep(journey, leg, "it has not given up its authority", now_ms)
        self._link.publish(journey, now_ms, again=True)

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

    def _release(self, journey: Journey, leg: Leg, now_ms: int) -> None:
        given_m = self._permissions.given_m.get((journey.name, journey.mission), 0.0)
        if given_m > leg.start_m + SAME_PLACE_M:
            self._keep(journey, leg, "its driver has permission to pass the signal", now_ms)
        elif not self._guard.step_back(journey, leg, now_ms):
            self._keep(journey, leg, "stopping it there could cause a deadlock", now_ms)
        else:
            self._locking.take_back(journey, leg, now_ms)
            journey.first_up_to_m = leg.start_m
            self._agenda.attend(journey, now_ms)

    def _keep(self, journey: Journey, leg: Leg, why: str, now_ms: int) -> None:
        route = leg.step.route.id
        cause = f"route {route} stays locked for {journey.name}: {why}"
        self._outbox.record(
            now_ms, "route", train=journey.name, route=route, state="kept", cause=cause
        )
