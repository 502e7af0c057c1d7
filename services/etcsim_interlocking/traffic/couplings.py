"""Brings trains that join together, and starts those that split one after the other.

A *host* ends its mission at the stop, and gives up its routes. For a join, its *portion* follows
it there, is called on to it, and couples; only then may the host start again. For a split, the
host starts first. Its portion then stands on the line without a route, until its own start.
"""

from collections.abc import Mapping
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import ONBOARD, address
from etcsim.railway.signalling.start import SAFETY_MARGIN_M
from etcsim.railway.trackside import Trackside
from etcsim.scenario.model.timetable import PREPARATION_S
from etcsim.wire.v1.coupling_pb2 import Coupling
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim_interlocking.traffic.agenda import Agenda, Obstacle
from etcsim_interlocking.traffic.convoy import Convoy
from etcsim_interlocking.traffic.deadlock.guard import DeadlockGuard
from etcsim_interlocking.traffic.ending import Ending
from etcsim_interlocking.traffic.itinerary import Itineraries, Step, ends_mission
from etcsim_interlocking.traffic.journey import Journey, Stage
from etcsim_interlocking.traffic.rbc_link import RbcLink

_ON_SIGHT_FROM_M: Final = 50.0
"""In moving block, how far in rear of the host's planned place On Sight begins. An authority that
the host's claim has cut short ends before that, so the portion is never braked for it."""


class Couplings:
    """It does nothing in a timetable where no train joins or splits."""

    def __init__(
        self,
        trackside: Trackside,
        journeys: Mapping[str, Journey],
        itineraries: Itineraries,
        guard: DeadlockGuard,
        link: RbcLink,
        ending: Ending,
        agenda: Agenda,
        outbox: Outbox,
    ) -> None:
        self._journeys = journeys
        self._itineraries = itineraries
        self._guard = guard
        self._link = link
        self._ending = ending
        self._agenda = agenda
        self._outbox = outbox
        self._convoys = {
            name: Convoy(trackside, journey, number, journeys[name])
            for journey in journeys.values()
            for number, mission in enumerate(journey.train.missions)
            if (name := mission.calls[-1].joined_by)
        }
        """By portion, until its host has started again."""
        self._uncoupled: set[str] = set()
        self._left_behind: list[Journey] = []
        """The portions that have been split off, and have no start route yet."""

    def start_obstacle(self, journey: Journey, now_ms: int) -> Obstacle | None:
        """What a train that is due must wait for. One without a cause is its time."""
        origin = journey.train.missions[journey.mission].origin
        if origin.joined_by and self._journeys[origin.joined_by].stage is not Stage.COUPLED:
            return _awaiting(origin.joined_by, f"{origin.joined_by} is to join it")
        if origin.host and journey.name not in self._uncoupled:
            return _awaiting(origin.host, f"it is to be split from {origin.host}")
        if origin.joined_by or origin.host:
            due_ms = max(journey.progress.until_ms, origin.depart_ms) - 1000 * PREPARATION_S
            if now_ms < due_ms:
                self._agenda.attend_at(journey, due_ms)
                self._ending.wait_until(due_ms)
                return Obstacle("", ())
        return None

    def route_obstacle(self, journey: Journey, step: Step, now_ms: int) -> Obstacle | None:
        """What a route must wait for, so that trains come to a join in the right order."""
        for name, convoy in self._convoys.items():
            host = convoy.host
            if journey is host:
                continue
            if name != journey.name:
                if convoy.holds_other(journey.train, step, self._itineraries):
                    return _awaiting(name, f"{name} is to join {host.name} first")
            elif not convoy.is_ready:
                is_last = step.mission + 1 == len(journey.train.missions) and ends_mission(
                    journey.train, step
                )
                if convoy.holds_portion(step) or (is_last and not convoy.is_in_moving_block):
                    self._agenda.attend(host, now_ms)  # Its RBC may have to report its rear.
                    return _awaiting(host.name, f"{host.name}, which it is to join, is to go first")
        return None

    def is_call_on(self, journey: Journey, step: Step) -> bool:
        """Whether a step leads a portion onto its host, which stands ready."""
        convoy = self._convoys.get(journey.name)
        return convoy is not None and convoy.is_ready and ends_mission(journey.train, step)

    def partner(self, journey: Journey, step: Step) -> Journey | None:
        """The train that may stand in a step's route."""
        origin = journey.train.missions[step.mission].origin
        if step.route.entry is None and origin.joined_by:
            return self._journeys[origin.joined_by]
        return self._convoys[journey.name].host if self.is_call_on(journey, step) else None

    def shared(self, journey: Journey, step: Step) -> frozenset[str]:
        """The sections of a step's route in which other vehicles stand, or are to be left."""
        if step.route.entry is None and journey.train.missions[step.mission].origin.splits_off:
            return frozenset(step.route.sections)
        partner = self.partner(journey, step)
        return frozenset(partner.occupied.intersection(step.route.sections) if partner else ())

    def has_route(self, journey: Journey, now_ms: int) -> None:
        """A train has been given one. The deadlock guard counts on portions as soon as it can."""
        self._call_on(journey, now_ms)
        self._left_behind = [each for each in self._left_behind if each.is_uncoupled]
        for portion in self._left_behind:
            self._guard.reserve(portion.train, self._itineraries.start(portion.train, 0), now_ms)

    def _call_on(self, journey: Journey, now_ms: int) -> None:
        """Have the RBC lead a portion up to its host, once that stands ready on its last route."""
        if not (journey.legs and self.is_call_on(journey, journey.legs[-1].step)):
            return
        leg, convoy = journey.legs[-1], self._convoys[journey.name]
        start = self._itineraries.start(convoy.host.train, convoy.mission + 1)
        self._guard.join(journey.train, convoy.host.train, start, now_ms)
        leg.call_on = leg.start_m, leg.end_m + leg.step.route.overlap.length_m
        if convoy.is_in_moving_block:
            rear_m = leg.start_m + (leg.step.last_call_m or 0.0)
            front_m = rear_m + convoy.host.train.length_on(convoy.mission)
            leg.call_on = rear_m - _ON_SIGHT_FROM_M, min(front_m + SAFETY_MARGIN_M, leg.call_on[1])

    def has_stopped(self, host: Journey, now_ms: int) -> None:
        """A train has asked to begin a mission."""
        if name := host.train.missions[host.mission].origin.joined_by:
            self._guard.await_portion(host.train, name, now_ms)
            self._call_on(self._journeys[name], now_ms)
            self._agenda.attend(self._journeys[name], now_ms)

    def is_to_start(self, host: Journey, now_ms: int) -> None:
        """A train is about to ask for its place. The RBC must know what it leaves there."""
        if name := host.train.missions[host.mission].origin.splits_off:
            self._link.tell_of_portion(self._journeys[name], now_ms)

    def has_started(self, host: Journey, now_ms: int) -> None:
        """A train has been granted its start."""
        origin = host.train.missions[host.mission].origin
        if name := origin.joined_by or origin.splits_off:
            self._convoys.pop(origin.joined_by, None)
            self._left_behind += [self._journeys[name]] if origin.splits_off else []
            coupling = Coupling(uncoupled=bool(origin.splits_off))
            self._outbox.send(now_ms, address(ONBOARD, name), Envelope(coupling=coupling))

    def stands_alone(self, journey: Journey) -> None:
        """Detection has seen a portion that has yet to start."""
        self._uncoupled.add(journey.name)


def _awaiting(train: str, cause: str) -> Obstacle:
    return Obstacle(cause, (("train", train),))
