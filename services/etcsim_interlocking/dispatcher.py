"""Carries out the dispatcher's actions."""

from collections import Counter
from collections.abc import Mapping
from functools import partial
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.federation.timers import Timers
from etcsim.federation.topology import LEU, RBC
from etcsim.scenario.model.actions import Action, CancelRoute, ImposeTsr, RevokeTsr, StopTrain
from etcsim.units import KMH, milliseconds
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import EmergencyStop, SpeedRestriction
from etcsim_interlocking.agenda import Agenda, barred_signal
from etcsim_interlocking.cancellation import Cancellations
from etcsim_interlocking.journey import Journey
from etcsim_interlocking.rbc_link import RbcLink

_RESTRICTION_IDENTITIES: Final = 127
"""The values of NID_TSR that balises may use (SUBSET-026 7.5.1.99)."""


class Dispatcher:
    """Keeps the restrictions, the barred signals and the emergency stops that are in force."""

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

    def carry_out(self, action: Action, now_ms: int) -> None:
        """Act now."""
        match action:
            case ImposeTsr():
                self._impose(action, now_ms)
            case RevokeTsr():
                self._revoke(action.id, now_ms)
            case CancelRoute():
                self._cancel(action, now_ms)
            case StopTrain():
                self._stop(action, now_ms)
            case _:
                self._record(now_ms, "refused", f"this interlocking does not take {action.kind}")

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
