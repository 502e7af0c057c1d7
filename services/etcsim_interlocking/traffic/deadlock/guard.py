"""Allows a route only if all the trains on the network can still reach their last stops."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Final

from etcsim.railway.moves.board import Board, Move
from etcsim.railway.moves.itinerary import Itineraries, Step
from etcsim.railway.moves.order import SafeOrder
from etcsim.railway.moves.party import joint_order
from etcsim.railway.moves.stands import Stand, Stands
from etcsim.railway.moves.ties import EXPECTED, Bookings, is_in_place
from etcsim.railway.plan import TimetabledTrain
from etcsim.railway.signalling.footprint import Footprints
from etcsim.railway.trackside import Trackside
from etcsim_interlocking.traffic.agenda import Agenda, Obstacle
from etcsim_interlocking.traffic.deadlock.contention import can_deadlock
from etcsim_interlocking.traffic.deadlock.search import Search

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
        self._trackside = trackside
        self._bookings = Bookings(trains, itineraries)
        self._parties: dict[str, list[TimetabledTrain]] = {}
        """By each of their trains, once one has asked to enter. Empty if it has no order."""
        self._stands = Stands(trackside, self._bookings, footprints, itineraries)
        self._board = Board(trackside)
        self._order = SafeOrder()
        self._past: defaultdict[str, list[Stand]] = defaultdict(list)
        self._changes: defaultdict[str, int] = defaultdict(int)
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
            it.to and it.to.junctions - self._board.stands[it.train].junctions <= _NEAR_JUNCTIONS
            for it in moves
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
        if not train.couples:
            return self._move(train.id, self._stand(train, step), now_ms)
        if not (party := self._party(train)):
            return None
        if is_in_place(train, step):
            portion = train.missions[step.mission].origin.splits_off
            return self._split_off(portion, now_ms) if portion else None
        obstacle = self._move(train.id, self._stand(train, step), now_ms)
        if obstacle is None:
            self._settle(party, now_ms)
        return obstacle

    def _party(self, train: TimetabledTrain) -> list[TimetabledTrain]:
        """Trains that join and split come on the board together, and take the last turns."""
        if train.id not in self._parties:
            party = self._bookings.party(train.id)
            expected = [Move(each.id, self._stands.expected(each)) for each in party]
            moves = joint_order(self._trackside, self._stands, self._order, expected)
            for each in party:
                self._parties[each.id] = party if moves else []
            for move in expected if moves else []:
                self._board.place(move)
            self._board.settle()
            for move in moves or []:
                self._order.put_last(move.train, [move.to] if move.to else [])
        return self._parties[train.id]

    def _settle(self, party: list[TimetabledTrain], now_ms: int) -> None:
        """Make the moves of portions for which no route is asked, as soon as they can be made."""
        for train in party:
            stand = self._board.stands.get(train.id)
            if stand is None:
                continue
            if stand.ties == EXPECTED and train.missions[0].origin.host:
                self._split_off(train.id, now_ms)
            elif stand.ties.has_joined() and not self._board.late(stand.ties.to_go):
                self._remove(train.id, now_ms)

    def _split_off(self, portion: str, now_ms: int) -> Obstacle | None:
        stand = self._board.stands[portion]
        behind_host = self._stands.onward(stand)[0] if stand.ties == EXPECTED else None
        return None if behind_host is None else self._move(portion, behind_host, now_ms)

    def _move(self, name: str, stand: Stand, now_ms: int) -> Obstacle | None:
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
        if stand.ties.rank != past[-1].ties.rank:
            return False  # Its host or its portion may have moved on the strength of that.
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

    def forget(self, train: TimetabledTrain, now_ms: int) -> None:
        """The train has left the network. One that has joined stays until its host moves on."""
        stand = self._board.stands.get(train.id)
        if stand is not None and not stand.ties.has_joined():
            self._remove(train.id, now_ms)
            self._settle(self._parties.get(train.id, []), now_ms)

    def _remove(self, name: str, now_ms: int) -> None:
        self._board.place(Move(name, None))
        self._board.settle()
        self._order.drop(name)
        self._past.pop(name, None)
        self._changed(name, now_ms)

    def _stand(self, train: TimetabledTrain, step: Step) -> Stand:
        return self._stands.after(train, self._board.stands.get(train.id), step)

    def _opposing(self, train: TimetabledTrain, step: Step) -> Iterator[Move]:
        """The opposing moves through the last section of a step."""
        last = self._stand(train, step).trail[0].claims[0]
        return self._order.opposing(train.id, last)

    def _mend(self, moves: list[Move], now_ms: int) -> None:
        """The first move has been made. The others go to the front of the order."""
        order, ends = self._order, {move.train: move.to for move in moves}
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
        # A train in a queue draws up, and so makes room, when the first one there leaves.
        board = self._board
        stands = [board.stands[each] for each in others if each in board.stands]
        firsts = [first for each in stands for first in board.queue(each)[:1]]
        watched = tuple(("order", each) for each in (name, *others, *firsts, earlier) if each)
        return Obstacle(f"route {stand.step.route.id} could deadlock with {named}", watched)

    def _changes_to(self, obstacle: Obstacle) -> int:
        return sum(self._changes[name] for _, name in obstacle.watched)

    def _changed(self, name: str, now_ms: int) -> None:
        self._changes[name] += 1
        self._agenda.changed("order", name, now_ms)
