"""The safe order: a sequence of moves that takes every train on the board to its last stop."""

import math
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence

from etcsim.railway.moves.board import Move
from etcsim.railway.moves.stands import Claim, Stand, Use


class _Need:
    """One claim of one move."""

    def __init__(self, turn: int, train: str, claim: Claim, stand: Stand) -> None:
        self.turn, self.train, self.claim, self.stand = turn, train, claim, stand


class _Demand:
    """What the moves need of one section, or of one set of points."""

    def __init__(self) -> None:
        self.needs: list[_Need] = []
        """In their order."""
        self._up = self._down = 0

    def count(self, side: bool) -> int:
        return self._up if side else self._down

    def add(self, need: _Need) -> None:
        self.needs.insert(self._before(need.turn + 1), need)
        self._tally(need.claim.side, 1)

    def remove(self, turn: int, side: bool) -> None:
        del self.needs[self._before(turn)]
        self._tally(side, -1)

    def _tally(self, side: bool, change: int) -> None:
        if side:
            self._up += change
        else:
            self._down += change

    def _before(self, turn: int) -> int:
        """How many have an earlier turn."""
        low, high = 0, len(self.needs)
        while low < high:
            middle = (low + high) >> 1
            if self.needs[middle].turn < turn:
                low = middle + 1
            else:
                high = middle
        return low


class SafeOrder:
    """Each move has its turn, a whole number. They are kept by train, and by what they need."""

    def __init__(self) -> None:
        self._paths: defaultdict[str, deque[Stand]] = defaultdict(deque)
        self._turns: dict[str, dict[Stand, int]] = {}
        self._demands: dict[str, _Demand] = {}
        self._first = self._last = 0

    def turn(self, train: str, stand: Stand | None) -> float:
        """When a train moves to a stand. Infinite if that is not on its path."""
        turns = self._turns.get(train)
        turn = None if turns is None or stand is None else turns.get(stand)
        return math.inf if turn is None else float(turn)

    def next_turn(self, train: str) -> float:
        """That of a train's next move. One that has only to leave may do so at once."""
        path = self._paths[train]
        return self.turn(train, path[0]) if path else -math.inf

    def earlier_user(
        self, train: str, stand: Stand, made: dict[str, float], turn_before: float
    ) -> str | None:
        """Another train that needs what a stand holds before this train's turn to go there.

        `made` says for some trains up to which turn their moves no longer count. `turn_before` is
        that of this train's move before. A train that follows it into moving block after that turn
        is behind it, and only gains room if it goes further.
        """
        turn = self.turn(train, stand)
        for resource, held in stand.holds.items():
            for each in self._demand(resource).needs:
                other_turn, other, need = float(each.turn), each.train, each.claim
                if other_turn > turn:
                    break
                if other == train or (other in made and other_turn <= made[other]):
                    continue
                is_behind = need.use is Use.OVERLAP and turn_before < other_turn and turn < math.inf
                if need.is_barred_by(held) or (held.use is Use.ROUTE and not is_behind):
                    return other
        return None

    def opposition(self, stand: Stand) -> int:
        """How many trains are to pass the front of a stand in the other direction."""
        claim = stand.trail[0].claims[0]
        return self._demand(claim.resource).count(not claim.side)

    def opposing(self, train: str, claim: Claim) -> Iterator[Move]:
        """The moves of other trains through a section in the other direction, in their order."""
        for need in self._demand(claim.resource).needs:
            if need.claim.side != claim.side and need.train != train:
                yield Move(need.train, need.stand)

    def drop(self, train: str, up_to_turn: float = math.inf) -> None:
        """Strike out a train's first moves."""
        path = self._paths[train]
        while path and self.turn(train, path[0]) <= up_to_turn:
            stand = path.popleft()
            turn = self._turns[train].pop(stand)
            for need in stand.needs:
                self._demand(need.resource).remove(turn, need.side)

    def put_first(self, moves: list[Move]) -> None:
        """Have these moves made before all others."""
        for move in reversed(moves):
            train, stand = move.train, move.to
            if stand is not None:
                self._first -= 1
                self._paths[train].appendleft(stand)
                self._enter(train, stand, self._first)

    def put_last(self, train: str, path: Sequence[Stand]) -> None:
        """Have a train run once all others have gone."""
        for stand in path:
            self._last += 1
            self._paths[train].append(stand)
            self._enter(train, stand, self._last)

    def _enter(self, train: str, stand: Stand, turn: int) -> None:
        self._turns.setdefault(train, {})[stand] = turn
        for need in stand.needs:
            self._demand(need.resource).add(_Need(turn, train, need, stand))

    def _demand(self, resource: str) -> _Demand:
        demand = self._demands.get(resource)
        if demand is None:
            demand = self._demands[resource] = _Demand()
        return demand
