"""Allows a route only if all the trains on the network can still reach their last stops."""

from etcsim.railway.plan import Plan, Train
from etcsim_interlocking.agenda import Agenda, Obstacle
from etcsim_interlocking.deadlock.board import Board, Move, Stand
from etcsim_interlocking.deadlock.contention import can_deadlock
from etcsim_interlocking.deadlock.search import Search
from etcsim_interlocking.footprint import Footprints
from etcsim_interlocking.itinerary import Itineraries, Step
from etcsim_interlocking.journey import Journey, Leg


class DeadlockGuard:
    """Always holds one way out for all trains. Its first move is never refused, so one can go."""

    def __init__(
        self, plan: Plan, footprints: Footprints, itineraries: Itineraries, agenda: Agenda
    ) -> None:
        self.is_needed = can_deadlock(plan)
        self._trains = plan.trains
        self._footprints = footprints
        self._agenda = agenda
        self._board = Board(plan, footprints, itineraries)
        self._way_out: list[Move] = []
        self._stands: dict[str, list[Stand]] = {}

    def queueing(self, step: Step) -> list[str]:
        """The trains that would wait on a step's sections, in a fixed order."""
        sections = self._footprints.of(step.route).sections
        return sorted({name for section in sections for name in self._board.holders(section)})

    def reserve(self, train: Train, step: Step, now_ms: int) -> Obstacle | None:
        """Count on the train taking that step, or say why it must not."""
        if not self.is_needed:
            return None
        move = Move(train, step)
        if not self._board.play(move) or not self._keep_way_out(move):
            others = [name for name in self._board.stands if name != train.id]
            named = ", ".join(sorted(others)[:4]) + (" and others" if len(others) > 4 else "")
            return Obstacle("deadlock", "", f"route {step.route.id} could deadlock with {named}")
        self._stands.setdefault(train.id, []).append(self._board.stands[train.id])
        self._agenda.changed("deadlock", "", now_ms)
        return None

    def step_back(self, journey: Journey, first: Leg, now_ms: int) -> bool:
        """Count on the train stopping short of a leg after all, if that is no deadlock."""
        if not self.is_needed:
            return True
        stands = self._stands[journey.name]
        kept = len(stands) - (len(journey.legs) - journey.legs.index(first))
        stand = stands[kept - 1]
        if any(self._board.holders(s) not in ((), (journey.name,)) for s in stand.holds):
            return False
        self._board.place(journey.name, stand)
        if not self._adopt(self._search()):
            return False
        del stands[kept:]
        self._agenda.changed("deadlock", "", now_ms)
        return True

    def forget(self, train: Train, now_ms: int) -> None:
        """The train has left the network."""
        if self.is_needed:
            self._board.place(train.id, None)
            self._stands.pop(train.id, None)
            self._adopt([move for move in self._way_out if move.train is not train])
            self._agenda.changed("deadlock", "", now_ms)

    def _keep_way_out(self, played: Move) -> bool:
        """A move can be brought forward if those that it overtakes do not need where it ends."""
        holds = self._board.stands[played.train.id].holds
        for index, (train, step) in enumerate(self._way_out):
            if train is played.train:
                if step == played.step:
                    return self._adopt(self._way_out[:index] + self._way_out[index + 1 :])
                break
            if step is not None and not self._footprints.of(step.route).sections.isdisjoint(holds):
                break
        return self._adopt(self._search())

    def _search(self) -> list[Move] | None:
        finishing = [move.train.id for move in self._way_out if move.step is None]
        names = dict.fromkeys([*finishing, *self._board.stands])
        trains = [self._trains[name] for name in names]
        return Search(self._board, self._footprints, trains).way_out()

    def _adopt(self, way_out: list[Move] | None) -> bool:
        if way_out is None:
            self._board.take_back(0)
            return False
        self._board.settle()
        self._way_out = way_out
        return True
