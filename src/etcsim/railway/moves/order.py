"""The safe order: a sequence of moves that takes every train on the board to its last stop."""

import math
from bisect import bisect_left, insort
from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from operator import itemgetter

from etcsim.railway.moves.board import Move
from etcsim.railway.moves.stands import Claim, Stand, Use

_TURN = itemgetter(0)


class SafeOrder:
    """Each move has its turn, a whole number. They are kept by train, and by what they need."""

    def __init__(self) -> None:
        self._paths: defaultdict[str, deque[Stand]] = defaultdict(deque)
        self._turns: dict[tuple[str, Stand | None], int] = {}
        self._needs: defaultdict[str, list[tuple[int, str, Claim, Stand]]] = defaultdict(list)
        self._sides: Counter[tuple[str, bool]] = Counter()
        self._first = self._last = 0

    def turn(self, train: str, stand: Stand | None) -> float:
        """When a train moves to a stand. Infinite if that is not on its path."""
        return self._turns.get((train, stand), math.inf)

    def next_turn(self, train: str) -> float:
        """That of a train's next move. One that has only to leave may do so at once."""
        path = self._paths[train]
        return self._turns[train, path[0]] if path else -math.inf

    def earlier_user(
        self, train: str, stand: Stand, made: Mapping[str, float], turn_before: float
    ) -> str | None:
        """Another train that needs what a stand holds before this train's turn to go there.

        `made` says for some trains up to which turn their moves no longer count. `turn_before` is
        that of this train's move before. A train that follows it into moving block after that turn
        is behind it, and only gains room if it goes further.
        """
        turn = self.turn(train, stand)
        for resource, held in stand.holds.items():
            for other_turn, other, need, _ in self._needs.get(resource, ()):
                if other_turn > turn:
                    break
                if other == train or other_turn <= made.get(other, -math.inf):
                    continue
                is_behind = need.use is Use.OVERLAP and turn_before < other_turn and turn < math.inf
                if need.is_barred_by(held) or (held.use is Use.ROUTE and not is_behind):
                    return other
        return None

    def opposition(self, stand: Stand) -> int:
        """How many trains are to pass the front of a stand in the other direction."""
        section, side, *_ = stand.trail[0].claims[0]
        return self._sides[section, not side]

    def opposing(self, train: str, claim: Claim) -> Iterator[Move]:
        """The moves of other trains through a section in the other direction, in their order."""
        for _, other, need, stand in self._needs.get(claim.resource, ()):
            if need.side != claim.side and other != train:
                yield Move(other, stand)

    def drop(self, train: str, up_to_turn: float = math.inf) -> None:
        """Strike out a train's first moves."""
        path = self._paths[train]
        while path and self._turns[train, path[0]] <= up_to_turn:
            stand = path.popleft()
            turn = self._turns.pop((train, stand))
            for need in stand.needs:
                needs = self._needs[need.resource]
                del needs[bisect_left(needs, turn, key=_TURN)]
                self._sides[need.resource, need.side] -= 1

    def put_first(self, moves: Sequence[Move]) -> None:
        """Have these moves made before all others."""
        for train, stand in reversed(moves):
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
        self._turns[train, stand] = turn
        for need in stand.needs:
            insort(self._needs[need.resource], (turn, train, need, stand), key=_TURN)
            self._sides[need.resource, need.side] += 1
