"""The signaller's answer to a driver who asks to go on without an authority."""

import math
from collections import Counter
from collections.abc import Mapping
from functools import partial
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import ONBOARD, address
from etcsim.railway.geometry import SAME_PLACE_M
from etcsim.railway.moves.stands import SHORT_OF_SIGNAL_M
from etcsim.railway.signalling.start import CLEARANCE_M, SAFETY_MARGIN_M
from etcsim.railway.trackside import Signal
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import ClearanceAnswer
from etcsim.wire.v1.trackside_pb2 import Permission, PermissionRequest
from etcsim_interlocking.traffic.agenda import Agenda
from etcsim_interlocking.traffic.allocation import Allocation
from etcsim_interlocking.traffic.clearance import Clearances
from etcsim_interlocking.traffic.journey import Journey, Leg, Stage

_WORTH_MOVING_M: Final = 10.0


class Permissions:
    """A driver may pass the next signal if its route is set, and run to the one after it.

    The deadlock guard counts on each train to draw up to its signal, or to the train ahead in
    moving block. Where ETCS does not let it, the driver is given the distance to that place.
    """

    def __init__(
        self,
        signals: Mapping[str, Signal],
        journeys: Mapping[str, Journey],
        barred: Counter[str],
        allocation: Allocation,
        clearances: Clearances,
        agenda: Agenda,
        outbox: Outbox,
    ) -> None:
        self._signals = signals
        self._journeys = journeys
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
            self._ask(journey, legs, request, now_ms, self._place_at_signal(journey, request))

    def _ask(
        self,
        journey: Journey,
        legs: list[Leg],
        request: PermissionRequest,
        now_ms: int,
        stop_m: float | None = None,
    ) -> None:
        """For the end of the first of these legs, or for a place short of that."""
        to_m = legs[0].end_m + legs[0].step.route.overlap.length_m
        if stop_m is not None:
            to_m = min(to_m, stop_m + SAFETY_MARGIN_M)
        answered = partial(self._answered, journey, legs, request, stop_m)
        is_short = request.short_of_stop or stop_m is not None
        self._clearances.ask(journey, to_m, now_ms, answered, short_of_stop=is_short)

    def _answered(
        self,
        journey: Journey,
        legs: list[Leg],
        request: PermissionRequest,
        stop_m: float | None,
        answer: ClearanceAnswer,
        now_ms: int,
    ) -> None:
        leg, *nearer = legs
        if journey.hold or leg not in journey.legs:
            return
        if answer.verdict == ClearanceAnswer.VERDICT_HELD:
            journey.behind = answer.held_by
            behind_m = self._place_behind(journey, leg, request, answer)
            if behind_m is not None and behind_m < (stop_m or math.inf) - SAME_PLACE_M:
                self._ask(journey, legs, request, now_ms, behind_m)
            elif nearer:  # Round a ring, the train ahead may be waiting for this one to move up.
                self._ask(journey, nearer, request, now_ms)
            return
        permission = Permission(start_only=True)
        if answer.verdict == ClearanceAnswer.VERDICT_GRANTED:
            route = leg.step.route
            permission = Permission(to_signal=route.exit or "")
            if stop_m is not None:
                permission.from_m = request.at_m
                permission.distance_m = max(stop_m - _front_m(journey, request), 0.0)
            passing = [] if journey.has_entered(leg) else [route.entry]
            self._outbox.record(
                now_ms, "permission", train=journey.name, to_signal=route.exit, passing=passing
            )
            journey.permitted_m = max(journey.permitted_m, stop_m or leg.end_m)
            if stop_m is None:
                journey.first_up_to_m = max(journey.first_up_to_m, leg.end_m)
            self._agenda.attend(journey, now_ms)
        self._outbox.send(now_ms, address(ONBOARD, journey.name), Envelope(permission=permission))

    def _place_at_signal(self, journey: Journey, request: PermissionRequest) -> float | None:
        """Where a train is to wait for its route, if its rear is in another's way until it does."""
        last = journey.legs[-1]
        signal = self._signals.get(last.step.route.exit or "")
        is_waiting = journey.waits_for and journey.has_entered(last) and not request.short_of_stop
        if signal is None or not is_waiting or not self._agenda.is_awaited(journey):
            return None
        stop_m = last.end_m - signal.stand_m
        least_m = stop_m - SHORT_OF_SIGNAL_M
        rear_m = least_m - journey.train.stock.length_m
        is_in_the_way = any(
            s.to_m < rear_m and s.section.id in journey.occupied for s in journey.spans
        )
        return stop_m if is_in_the_way and _front_m(journey, request) < least_m else None

    def _place_behind(
        self, journey: Journey, leg: Leg, request: PermissionRequest, answer: ClearanceAnswer
    ) -> float | None:
        """Where on a leg a train can close up to one that stands. One that runs is waited for."""
        other = self._journeys.get(answer.held_by)
        if other is None or (other.stage is Stage.UNDER_WAY and not other.is_held):
            return None
        stop_m = min(answer.free_to_m - CLEARANCE_M - SAFETY_MARGIN_M, leg.end_m)
        from_m = max(_front_m(journey, request), leg.start_m)
        return stop_m if stop_m > from_m + _WORTH_MOVING_M else None


def _front_m(journey: Journey, request: PermissionRequest) -> float:
    """How far along its way the driver says that the train is; infinity if it is not on it.

    A way round a ring passes a place more than once, so the train's foremost section decides.
    """
    if journey.foremost is None:
        return math.inf
    places_m = [
        leg.start_m + offset_m
        for leg in journey.legs
        if (offset_m := leg.step.route.path.offset_of(request.track, request.at_m)) is not None
    ]
    return min((at_m for at_m in places_m if at_m >= journey.foremost.from_m), default=math.inf)
