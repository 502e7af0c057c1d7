"""Carries out the dispatcher's actions."""

from collections import Counter
from collections.abc import Mapping
from functools import partial
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.federation.timers import Timers
from etcsim.federation.topology import LEU, RBC
from etcsim.railway.trackside import Route, Trackside
from etcsim.scenario.model.actions import (
    Action,
    AutomaticRouteSetting,
    CancelRoute,
    ConditionalStop,
    ImposeTsr,
    RevokeTsr,
    SetRoute,
    StopTrain,
)
from etcsim.units import KMH, milliseconds
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import EmergencyStop, SpeedRestriction
from etcsim_interlocking.traffic.agenda import Agenda
from etcsim_interlocking.traffic.cancellation import Cancellations
from etcsim_interlocking.traffic.journey import Journey, Stage
from etcsim_interlocking.traffic.manual import ManualControl
from etcsim_interlocking.traffic.rbc_link import RbcLink
from etcsim_interlocking.traffic.requests import RouteRequests

_RESTRICTION_IDENTITIES: Final = 127
"""The values of NID_TSR that balises may use (SUBSET-026 7.5.1.99)."""


class Dispatcher:
    """Keeps the restrictions, the barred signals and the emergency stops that are in force."""

    def __init__(
        self,
        trackside: Trackside,
        journeys: Mapping[str, Journey],
        manual: ManualControl,
        requests: RouteRequests,
        cancellations: Cancellations,
        link: RbcLink,
        agenda: Agenda,
        timers: Timers,
        outbox: Outbox,
    ) -> None:
        self._journeys = journeys
        self._trackside = trackside
        self._manual = manual
        self._requests = requests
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
            case ConditionalStop():
                self._stop_short(action, now_ms)
            case SetRoute():
                self._set_route(action, now_ms)
            case AutomaticRouteSetting():
                self._switch(action, now_ms)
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
        self._manual.barred[action.signal] += 1
        self._timers.at(now_ms + milliseconds(action.hold_s), partial(self._unbar, action.signal))
        self._record(now_ms, action.kind, f"no route from signal {action.signal}")
        self._cancellations.cancel(action.signal, now_ms)

    def _unbar(self, signal: str, now_ms: int) -> None:
        self._manual.barred[signal] -= 1
        self._agenda.changed("signal", signal, now_ms)

    def _set_route(self, action: SetRoute, now_ms: int) -> None:
        route, train = self._route_of(action), action.train
        name = action.route or f"from {action.signal} to {action.to_signal}"
        if route is None:
            why: str | None = "the route table has no such route from a signal"
        elif train is not None and self._journeys[train].stage is Stage.LEFT:
            why = f"{train} has left the network"
        else:
            why = self._requests.set_by_hand(route, train, now_ms)
        if why is None:
            self._record(now_ms, action.kind, f"route {name} locked")
        else:
            self._record(now_ms, "refused", f"route {name} cannot be set: {why}")

    def _route_of(self, action: SetRoute) -> Route | None:
        if action.route is not None:
            route = self._trackside.routes.get(action.route)
            return route if route and route.entry else None
        routes = self._trackside.routes_from.get(action.signal or "", ())
        return next((route for route in routes if route.exit == action.to_signal), None)

    def _switch(self, action: AutomaticRouteSetting, now_ms: int) -> None:
        self._manual.switch(action.signal, automatic=action.enabled)
        for signal in [action.signal] if action.signal else self._trackside.signals:
            self._agenda.changed("signal", signal, now_ms)
        where = f"at signal {action.signal}" if action.signal else "on the whole line"
        cause = f"automatic route setting is {'on' if action.enabled else 'off'} {where}"
        self._record(now_ms, action.kind, cause)

    def _stop(self, action: StopTrain, now_ms: int) -> None:
        journey = self._journeys[action.train]
        if journey.stage is Stage.LEFT:
            self._record(now_ms, "refused", f"{journey.name} cannot be stopped: it has left")
            return
        self._stops[journey.name] += 1
        journey.hold = "the dispatcher has stopped it"
        self._timers.at(now_ms + milliseconds(action.hold_s), partial(self._free, journey))
        self._agenda.attend(journey, now_ms)
        stop = Envelope(emergency_stop=EmergencyStop(train=journey.name))
        self._link.tell_all(journey, stop, now_ms)
        self._record(now_ms, action.kind, f"emergency stop for {journey.name}")

    def _stop_short(self, action: ConditionalStop, now_ms: int) -> None:
        journey = self._journeys[action.train]
        place = action.track or self._trackside.tracks[0].id, action.at_m
        if not self._link.knows(journey):
            self._record(now_ms, "refused", f"{journey.name} cannot be stopped: it has no RBC")
            return
        self._link.stop_short(journey, place, now_ms, holds=True)
        lift = partial(self._link.stop_short, journey, place, holds=False)
        self._timers.at(now_ms + milliseconds(action.hold_s), lift)
        cause = f"emergency stop for {journey.name}, short of {place[1]:.10g} m on {place[0]}"
        self._record(now_ms, action.kind, cause)

    def _free(self, journey: Journey, now_ms: int) -> None:
        self._stops[journey.name] -= 1
        if not self._stops[journey.name]:
            journey.hold = ""
            stop = EmergencyStop(train=journey.name, revoked=True)
            self._link.tell_all(journey, Envelope(emergency_stop=stop), now_ms)
            self._agenda.attend(journey, now_ms)

    def _record(self, now_ms: int, action: str, cause: str) -> None:
        self._outbox.record(now_ms, "dispatcher", action=action, cause=cause)
