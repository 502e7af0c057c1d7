"""Brings trains that join together, and starts those that split one after the other.

A *host* ends its mission at the stop, and gives up its routes. For a join, its *portion* follows
it there, is called on to it, and couples; only then may the host start again. For a split, the
host starts first. Its portion then stands on the line without a route, until its own start.
The deadlock guard sees to it that they come there in that order, with no train between them.
"""

from collections.abc import Mapping
from typing import Final, NamedTuple

from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import ONBOARD, address
from etcsim.railway.moves.itinerary import Step, ends_mission
from etcsim.railway.signalling.start import SAFETY_MARGIN_M, SHORT_OF_STOP_M
from etcsim.railway.trackside import Trackside
from etcsim.scenario.model.timetable import PREPARATION_S
from etcsim.wire.v1.coupling_pb2 import Coupling
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim_interlocking.traffic.agenda import Agenda, Obstacle
from etcsim_interlocking.traffic.ending import Ending
from etcsim_interlocking.traffic.journey import Journey, Stage
from etcsim_interlocking.traffic.rbc_link import RbcLink

_ON_SIGHT_FROM_M: Final = 50.0
"""In moving block, how far in rear of the host's planned place On Sight begins. An authority that
the host's claim has cut short ends before that, so the portion is never braked for it."""


class _Join(NamedTuple):
    host: Journey
    mission: int
    """That by which the host comes to the stop."""
    is_in_moving_block: bool
    """There the portion may follow its host to the stop like any train."""


class Couplings:
    """It does nothing in a timetable where no train joins or splits."""

    def __init__(
        self,
        trackside: Trackside,
        journeys: Mapping[str, Journey],
        link: RbcLink,
        ending: Ending,
        agenda: Agenda,
        outbox: Outbox,
    ) -> None:
        self._journeys = journeys
        self._link = link
        self._ending = ending
        self._agenda = agenda
        self._outbox = outbox
        self._joins: dict[str, _Join] = {}
        """By portion, until its host has started again."""
        for host in journeys.values():
            for number, mission in enumerate(host.train.missions):
                if name := mission.calls[-1].joined_by:
                    ends = (mission.calls[-1], journeys[name].train.missions[-1].calls[-1])
                    sections = [trackside.section_profile.behind(it.position) for it in ends]
                    self._joins[name] = _Join(host, number, all(it.moving_block for it in sections))
        self._uncoupled: set[str] = set()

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

    def route_obstacle(self, journey: Journey, step: Step) -> Obstacle | None:
        """In fixed block, a portion is called on only once its host stands ready."""
        join = self._join_on(journey, step)
        if join is None or join.is_in_moving_block or self._is_call_on(journey, step):
            return None
        return _awaiting(join.host.name, f"{join.host.name}, which it is to join, is to go first")

    def _join_on(self, journey: Journey, step: Step) -> _Join | None:
        """The join that a step leads a portion to."""
        join, train = self._joins.get(journey.name), journey.train
        is_last = join and step.mission + 1 == len(train.missions) and ends_mission(train, step)
        return join if is_last else None

    def _is_call_on(self, journey: Journey, step: Step) -> bool:
        """Whether a step leads a portion onto its host, which stands ready."""
        join = self._join_on(journey, step)
        return join is not None and join.host.mission > join.mission

    def partner(self, journey: Journey, step: Step) -> Journey | None:
        """The train that may stand in a step's route."""
        origin = journey.train.missions[step.mission].origin
        if step.route.entry is None and origin.joined_by:
            return self._journeys[origin.joined_by]
        return self._joins[journey.name].host if self._is_call_on(journey, step) else None

    def shared(self, journey: Journey, step: Step) -> frozenset[str]:
        """The sections of a step's route in which other vehicles stand, or are to be left."""
        if step.route.entry is None and journey.train.missions[step.mission].origin.splits_off:
            return frozenset(step.route.sections)
        partner = self.partner(journey, step)
        return frozenset(partner.occupied.intersection(step.route.sections) if partner else ())

    def call_on(self, journey: Journey) -> None:
        """Have the RBC lead a portion up to its host, once that stands ready on its last route."""
        if not (journey.legs and self._is_call_on(journey, journey.legs[-1].step)):
            return
        leg, join = journey.legs[-1], self._joins[journey.name]
        leg.call_on = leg.start_m, leg.end_m + leg.step.route.overlap.length_m
        if join.is_in_moving_block:
            rear_m = leg.start_m + (leg.step.last_call_m or 0.0)
            front_m = rear_m + join.host.train.length_on(join.mission)
            leg.call_on = rear_m - _ON_SIGHT_FROM_M, min(front_m + SAFETY_MARGIN_M, leg.call_on[1])

    def has_arrived(self, host: Journey, mission: int, now_ms: int) -> None:
        """A train is about to give up its routes, before that mission.

        The driver of a host reports that it has arrived complete, which frees the moving block in
        its rear. Nothing else would, if its last position reports were lost or did not confirm its
        integrity: it sends no more, and stays in its section until its portion has come.
        """
        if host.legs and host.train.missions[mission].origin.joined_by:
            leg = host.legs[-1]
            if leg.step.route.moving_block and leg.step.last_call_m is not None:
                front_m = leg.start_m + leg.step.last_call_m - SHORT_OF_STOP_M
                host.rear_m = max(host.rear_m, front_m - host.train.length_on(host.mission))
                self._link.publish(host, now_ms)

    def has_stopped(self, host: Journey, now_ms: int) -> None:
        """A train has asked to begin a mission."""
        if name := host.train.missions[host.mission].origin.joined_by:
            self.call_on(self._journeys[name])
            self._agenda.attend(self._journeys[name], now_ms)

    def is_to_start(self, host: Journey, now_ms: int) -> None:
        """A train is about to ask for its place. The RBC must know what it leaves there."""
        if name := host.train.missions[host.mission].origin.splits_off:
            self._link.tell_of_portion(self._journeys[name], now_ms)

    def has_started(self, host: Journey, now_ms: int) -> None:
        """A train has been granted its start."""
        origin = host.train.missions[host.mission].origin
        if name := origin.joined_by or origin.splits_off:
            self._joins.pop(origin.joined_by, None)
            coupling = Coupling(uncoupled=bool(origin.splits_off))
            self._outbox.send(now_ms, address(ONBOARD, name), Envelope(coupling=coupling))

    def stands_alone(self, journey: Journey) -> None:
        """Detection has seen a portion that has yet to start."""
        self._uncoupled.add(journey.name)


def _awaiting(train: str, cause: str) -> Obstacle:
    return Obstacle(cause, (("train", train),))
