"""Allows a route only if all the trains on the network can still reach their last stops."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Final

from etcsim.railway.plan import TimetabledTrain
from etcsim.railway.trackside import Trackside
from etcsim_interlocking.traffic.agenda import Agenda, Obstacle
from etcsim_interlocking.traffic.deadlock.board import Board, Move
from etcsim_interlocking.traffic.deadlock.contention import can_deadlock
from etcsim_interlocking.traffic.deadlock.order import SafeOrder
from etcsim_interlocking.traffic.deadlock.search import Search
from etcsim_interlocking.traffic.deadlock.stands import Stand, Stands
from etcsim_interlocking.traffic.itinerary import Itineraries, Step
from etcsim_interlocking.vital.footprint import Footprints

_TRAINS_NAMED: Final = 4
_NEAR_JUNCTIONS: Final = 6
"""On single track, three loops."""


class DeadlockGuard:
    """Keeps the board and the safe order in step with the routes that trains are given."""

    def __init__(
        self,
        trackside: Trackside,
        trains: Sequence[TimetabledTrain],
        footprints: Footprints,
        itineraries: Itineraries,
        agenda: Agenda,
    ) -> None:
        self._is_needed = can_deadlock(trackside.network, trains)
        self._agenda = agenda
        self._stands = Stands(trackside, trains, footprints, itineraries)
        self._board = Board(trackside)
        self._order = SafeOrder()
        self._past: defaultdict[str, list[Stand]] = defaultdict(list)
        self._changes: Counter[str] = Counter()
        self._refused: defaultdict[str, dict[Stand, tuple[Obstacle, int]]] = defaultdict(dict)

    def queueing(self, train: TimetabledTrain, step: Step) -> tuple[str, ...]:
        """The trains that a train would be taken to be behind, in a step's moving block."""
        return self._board.queue(self._stand(train, step)) if self._is_needed else ()

    def is_opposed(self, train: TimetabledTrain, step: Step) -> bool:
        """Whether another train on the network is to come the other way over a step."""
        return self._is_needed and any(self._opposing(train, step))

    def is_for_opposing_trains(self, train: TimetabledTrain, step: Step) -> bool:
        """Whether a step is off the train's path, on a track that several others are about to use.

        Where traffic is heavy, it flows best if each direction keeps to its own track.
        """
        if not self._is_needed or self._order.turn(train.id, self._stand(train, step)) < math.inf:
            return False
        moves = list(islice(self._opposing(train, step), 2))
        return len(moves) > 1 and any(
            to and to.junctions - self._board.stands[other].junctions <= _NEAR_JUNCTIONS
            for other, to in moves
        )

    def drawn_up_beside(self, train: TimetabledTrain, step: Step) -> list[str]:
        """The trains going the same way that a step would bring a train alongside.

        Only if an opposing train is to come through there, and only those whose next move comes
        before this one in the safe order: to wait for them can cause no deadlock.
        """
        before = self._board.stands.get(train.id)
        if before is None or not self.is_opposed(train, step):
            return []
        stand = self._stand(train, step)
        moves = [Move(train.id, each) for each in self._stands.onward(before) if each is not stand]
        return [
            other
            for move in moves
            for other in self._board.ahead_of(move)
            if self._order.next_turn(other) < self._order.turn(train.id, stand)
        ]

    def reserve(self, train: TimetabledTrain, step: Step, now_ms: int) -> Obstacle | None:
        """Count on the train taking that step, or say why it must not."""
        if not self._is_needed:
            return None
        is_in_place = step.route.entry is None and train.missions[step.mission].goes_on
        if is_in_place and (step.mission or self.queueing(train, step)):
            # A portion is ahead of any queue, so it comes on the board with its next route.
            return None
        before = self._board.stands.get(train.id)
        if step.route.entry is None and before is not None and before.step == step:
            return None  # It was counted on at the call-on, or the split.
        return self._move(train, step, now_ms)

    def _move(self, train: TimetabledTrain, step: Step, now_ms: int) -> Obstacle | None:
        name, stand = train.id, self._stand(train, step)
        obstacle, changes = self._refused[name].get(stand, (None, 0))
        if obstacle is not None and changes == self._changes_to(obstacle):
            return obstacle
        move, search = Move(name, stand), Search(self._board, self._stands, self._order)
        blockers = self._board.blockers(move)
        if blockers or not search.rejoin(move):
            obstacle = self._refusal(name, stand, blockers or search.met)
            self._refused[name][stand] = (obstacle, self._changes_to(obstacle))
            return obstacle
        self._board.place(move)
        self._board.settle()
        self._past[name].append(stand)
        del self._refused[name]
        self._mend(search.moves, now_ms)
        return None

    def step_back(self, train: TimetabledTrain, steps: int, now_ms: int) -> bool:
        """Count on the train stopping some steps short after all, if it is in nobody's way."""
        if not self._is_needed:
            return True
        board, name, past = self._board, train.id, self._past[train.id]
        if len(past) <= steps:
            return False
        stand, moves = past[-steps - 1], [Move(name, each) for each in past[-steps:]]
        is_free = all(board.holders(each) in ((), (name,)) for each in stand.holds)
        if not is_free or board.queue(past[-1])[-1:] not in ((), (name,)):
            return False
        board.place(Move(name, stand))
        for move in moves:
            if board.blockers(move):
                board.take_back(0)
                return False
            board.place(move)
        board.take_back(1)
        board.settle()
        del past[-steps:]
        self._order.put_first(moves)
        self._changed(name, now_ms)
        return True

    def await_portion(self, host: TimetabledTrain, portion: str, now_ms: int) -> None:
        """A host has given up its routes, which its portion may need if it stands for both."""
        if portion in self._stands.returning_hosts:
            self.forget(host, now_ms)

    def join(
        self, portion: TimetabledTrain, host: TimetabledTrain, start: Step, now_ms: int
    ) -> None:
        """A portion is called on. From now on its host stands for both, with that step next."""
        self.forget(portion, now_ms)
        if self._is_needed and portion.id in self._stands.returning_hosts:
            self.forget(host, now_ms)
            self._move(host, start, now_ms)

    def forget(self, train: TimetabledTrain, now_ms: int) -> None:
        """The train has left the network."""
        if self._is_needed:
            self._board.place(Move(train.id, None))
            self._board.settle()
            self._order.drop(train.id)
            self._past.pop(train.id, None)
            self._changed(train.id, now_ms)

    def _stand(self, train: TimetabledTrain, step: Step) -> Stand:
        return self._stands.after(train, self._board.stands.get(train.id), step)

    def _opposing(self, train: TimetabledTrain, step: Step) -> Iterator[Move]:
        """The opposing moves through the last section of a step."""
        last = self._stand(train, step).trail[0].claims[0]
        return self._order.opposing(train.id, last)

    def _mend(self, moves: list[Move], now_ms: int) -> None:
        """The first move has been made. The others go to the front of the order."""
        order, ends = self._order, dict(moves)
        name, end = moves[0].train, ends[moves[0].train]
        goes_last = order.turn(name, end) == math.inf
        for train, stand in ends.items():
            order.drop(train, order.turn(train, stand))
            self._changed(train, now_ms)
        order.put_first(moves[1:])
        if goes_last and end is not None:
            order.put_last(name, self._path_from(end))

    def _path_from(self, stand: Stand) -> list[Stand]:
        """Where there is a choice, each direction keeps to a track of its own.

        The next train that waits on such a track is then in the way of no opposing move.
        """
        path: dict[Stand, None] = {}
        while onward := [each for each in self._stands.onward(stand) if each and each not in path]:
            stand = min(onward, key=self._order.opposition) if onward[1:] else onward[0]
            path[stand] = None
        return list(path)

    def _refusal(self, name: str, stand: Stand, met: Iterable[str]) -> Obstacle:
        earlier = self._order.earlier_user(name, stand, {}, -math.inf)
        others = sorted(set(met) - {name}) or [earlier or name]
        named = ", ".join(others[:_TRAINS_NAMED]) + " and others" * (len(others) > _TRAINS_NAMED)
        watched = tuple(("order", each) for each in (name, *others, earlier) if each)
        return Obstacle(f"route {stand.step.route.id} could deadlock with {named}", watched)

    def _changes_to(self, obstacle: Obstacle) -> int:
        return sum(self._changes[name] for _, name in obstacle.watched)

    def _changed(self, name: str, now_ms: int) -> None:
        self._changes[name] += 1
        self._agenda.changed("order", name, now_ms)
