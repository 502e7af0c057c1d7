"""The signaller's answer to a driver who asks to go on without an authority."""

from collections import Counter
from functools import partial

from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import ONBOARD, address
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import ClearanceAnswer
from etcsim.wire.v1.trackside_pb2 import Permission, PermissionRequest
from etcsim_interlocking.traffic.agenda import Agenda
from etcsim_interlocking.traffic.allocation import Allocation
from etcsim_interlocking.traffic.clearance import Clearances
from etcsim_interlocking.traffic.journey import SAME_PLACE_M, Journey, Leg, Stage


class Permissions:
    """A driver may pass the next signal if its route is set, and run to the one after it."""

    def __init__(
        self,
        barred: Counter[str],
        allocation: Allocation,
        clearances: Clearances,
        agenda: Agenda,
        outbox: Outbox,
    ) -> None:
        self._barred = barred
        self._allocation = allocation
        self._clearances = clearances
        self._agenda = agenda
        self._outbox = outbox

    def request(self, journey: Journey, request: PermissionRequest, now_ms: int) -> None:
        """Answer if the way is locked and clear. If it is not, the driver will ask again."""
        if (
            journey.stage is not Stage.UNDER_WAY
            or journey.hold
            or self._clearances.is_open(journey)
        ):
            return
        if journey.foremost is None:
            if journey.mission and self._allocation.is_way_back_free(journey):
                self._ask(journey, journey.legs[:1], request, now_ms)
            return
        legs = [next(leg for leg in reversed(journey.legs) if journey.has_entered(leg))]
        for ahead in journey.legs_ahead()[:1]:
            if not self._barred[ahead.step.route.entry or ""]:
                legs.insert(0, ahead)
        front_m = journey.foremost.from_m + SAME_PLACE_M
        if legs := [leg for leg in legs if leg.is_set and front_m <= leg.end_m]:
            self._ask(journey, legs, request, now_ms)

    def _ask(
        self, journey: Journey, legs: list[Leg], request: PermissionRequest, now_ms: int
    ) -> None:
        """For the end of the first of these legs up to which no other train is in the way."""
        to_m = legs[0].end_m + legs[0].step.route.overlap.length_m
        answered = partial(self._answered, journey, legs, request)
        self._clearances.ask(journey, to_m, now_ms, answered, short_of_stop=request.short_of_stop)

    def _answered(
        self,
        journey: Journey,
        legs: list[Leg],
        request: PermissionRequest,
        answer: ClearanceAnswer,
        now_ms: int,
    ) -> None:
        leg, *nearer = legs
        if journey.hold or leg not in journey.legs:
            return
        if answer.verdict == ClearanceAnswer.VERDICT_HELD:
            journey.behind = answer.held_by
            if nearer:  # Round a ring, the train ahead may be waiting for this one to move up.
                self._ask(journey, nearer, request, now_ms)
            return
        permission = Permission(start_only=True)
        if answer.verdict == ClearanceAnswer.VERDICT_GRANTED:
            route = leg.step.route
            permission = Permission(to_signal=route.exit or "")
            passing = [] if journey.has_entered(leg) else [route.entry]
            self._outbox.record(
                now_ms, "permission", train=journey.name, to_signal=route.exit, passing=passing
            )
            journey.permitted_m = leg.end_m
            journey.first_up_to_m = max(journey.first_up_to_m, leg.end_m)
            self._agenda.attend(journey, now_ms)
        self._outbox.send(now_ms, address(ONBOARD, journey.name), Envelope(permission=permission))
