"""Carries out the scenario's actions, and its faults of points and detection."""

from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.federation.timers import Timers
from etcsim.federation.topology import LEU, RBC
from etcsim.railway.plan import Plan
from etcsim.scenario.model.actions import CancelRoute, ImposeTsr, RevokeTsr, StopTrain
from etcsim.scenario.model.faults import DetectionFailure, PointsFailure, TimedFault
from etcsim.units import KMH, milliseconds
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import EmergencyStop, SpeedRestriction
from etcsim_interlocking.agenda import Agenda, barred_signal
from etcsim_interlocking.cancellation import Cancellations
from etcsim_interlocking.detection import Detection
from etcsim_interlocking.journey import Journey
from etcsim_interlocking.points import Points
from etcsim_interlocking.rbc_link import RbcLink

_RESTRICTION_IDENTITIES: Final = 127
"""The values of NID_TSR that balises may use (SUBSET-026 7.5.1.99)."""


class Dispatcher:
    """Acts at the times that the scenario gives."""

    def __init__(
        self,
        journeys: Mapping[str, Journey],
        barred: Counter[str],
        cancellations: Cancellations,
        link: RbcLink,
        agenda: Agenda,
        timers: Timers,
        outbox: Outbox,
    ) -> None:
        self._journeys = journeys
        self._barred = barred
        self._cancellations = cancellations
        self._link = link
        self._agenda = agenda
        self._timers = timers
        self._outbox = outbox
        self._restrictions: dict[str, SpeedRestriction] = {}
        self._imposed = 0
        self._stops: Counter[str] = Counter()

    def schedule(self, plan: Plan) -> None:
        """Set a timer for each action."""
        for action in plan.scenario.actions:
            match action:
                case ImposeTsr():
                    self._timers.at(action.at_ms, partial(self._impose, action))
                case RevokeTsr():
                    self._timers.at(action.at_ms, partial(self._revoke, action.id))
                case CancelRoute():
                    self._timers.at(action.at_ms, partial(self._cancel, action))
                case StopTrain():
                    self._timers.at(action.at_ms, partial(self._stop, action))

    def _impose(self, action: ImposeTsr, now_ms: int) -> None:
        self._revoke(action.id, now_ms)
        in_use = {restriction.id for restriction in self._restrictions.values()}
        if len(in_use) == _RESTRICTION_IDENTITIES:
            self._record(now_ms, "refused", f"restriction {action.id} finds no free NID_TSR")
            return
        while self._imposed % _RESTRICTION_IDENTITIES in in_use:
            self._imposed += 1
        restriction = self._restrictions[action.id] = SpeedRestriction(
            id=self._imposed % _RESTRICTION_IDENTITIES,
            track=action.track,
            from_m=action.from_m,
            to_m=action.to_m,
            speed_ms=action.kmh * KMH,
        )
        self._imposed += 1
        self._announce(restriction, now_ms)
        self._record(now_ms, action.kind, f"restriction {action.id} of {action.kmh:g} km/h imposed")

    def _revoke(self, name: str, now_ms: int) -> None:
        if (restriction := self._restrictions.pop(name, None)) is not None:
            restriction.revoked = True
            self._announce(restriction, now_ms)
            self._record(now_ms, "revoke_tsr", f"restriction {name} revoked")

    def _announce(self, restriction: SpeedRestriction, now_ms: int) -> None:
        for receiver in (LEU, RBC):
            self._outbox.send(now_ms, receiver, Envelope(restriction=restriction))

    def _cancel(self, action: CancelRoute, now_ms: int) -> None:
        self._barred[action.signal] += 1
        self._timers.at(now_ms + milliseconds(action.hold_s), partial(self._unbar, action.signal))
        self._record(now_ms, action.kind, f"no route from signal {action.signal}")
        for journey in self._journeys.values():
            for leg in journey.legs_ahead():
                if leg.step.route.entry == action.signal:
                    self._cancellations.cancel(journey, leg, now_ms)
                    self._agenda.attend(journey, now_ms)
                    self._agenda.wait(journey, barred_signal(action.signal))
                    break

    def _unbar(self, signal: str, now_ms: int) -> None:
        self._barred[signal] -= 1
        self._agenda.changed("signal", signal, now_ms)

    def _stop(self, action: StopTrain, now_ms: int) -> None:
        journey = self._journeys[action.train]
        self._stops[journey.name] += 1
        journey.hold = "the dispatcher has stopped it"
        self._timers.at(now_ms + milliseconds(action.hold_s), partial(self._free, journey))
        self._agenda.attend(journey, now_ms)
        stop = Envelope(emergency_stop=EmergencyStop(train=journey.name))
        self._link.tell_all(journey, stop, now_ms)
        self._record(now_ms, action.kind, f"emergency stop for {journey.name}")

    def _free(self, journey: Journey, now_ms: int) -> None:
        self._stops[journey.name] -= 1
        if not self._stops[journey.name]:
            journey.hold = ""
            stop = EmergencyStop(train=journey.name, revoked=True)
            self._link.tell_all(journey, Envelope(emergency_stop=stop), now_ms)
            self._agenda.attend(journey, now_ms)

    def _record(self, now_ms: int, action: str, cause: str) -> None:
        self._outbox.record(now_ms, "dispatcher", action=action, cause=cause)


def schedule_faults(
    plan: Plan, points: Points, detection: Detection, timers: Timers, outbox: Outbox
) -> None:
    """Set timers for the beginning and the end of each failure of points or detection."""

    def during(
        fault: TimedFault, what: str, fail: Callable[[int], None], repair: Callable[[int], None]
    ) -> None:
        timers.at(fault.from_ms, partial(record, f"{what} failed"))
        timers.at(fault.from_ms, fail)
        if fault.to_ms is not None:
            timers.at(fault.to_ms, partial(record, f"{what} repaired"))
            timers.at(fault.to_ms, repair)

    def record(cause: str, now_ms: int) -> None:
        outbox.record(now_ms, "fault", cause=cause)

    for fault in plan.scenario.faults:
        if isinstance(fault, PointsFailure):
            name = fault.points
            during(
                fault, f"points {name}", partial(points.fail, name), partial(points.repair, name)
            )
        elif isinstance(fault, DetectionFailure):
            name = fault.section
            fail, repair = partial(detection.fail, name), partial(detection.repair, name)
            during(fault, f"detection in section {name}", fail, repair)
