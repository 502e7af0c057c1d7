"""The safe order: a sequence of moves that takes every train on the board to its last stop."""

import math
from bisect import bisect_left, insort
from collections import Counter, defaultdict, deque
from collections.abc import Mapping, Sequence
from operator import itemgetter

from etcsim_interlocking.traffic.deadlock.board import Move
from etcsim_interlocking.traffic.deadlock.stands import Claim, Stand, Use

_TURN = itemgetter(0)


class SafeOrder:
    """Each move has its turn, a whole number. They are kept by train, and by what they need."""

    def __init__(self) -> None:
        self._paths: defaultdict[str, deque[Stand]] = defaultdict(deque)
        self._turns: dict[tuple[str, Stand | None], int] = {}
        self._needs: defaultdict[str, list[tuple[int, str, Claim]]] = defaultdict(list)
        self._sides: Counter[tuple[str, bool]] = Counter()
        self._first = self._last = 0

    def turn(self, train: str, stand: Stand | None) -> float:
        """When a train moves to a stand. Infinite if that is not on its path."""
        return self._turns.get((train, stand), math.inf)

    def earlier_user(self, train: str, stand: Stand, made: Mapping[str, float]) -> str | None:
        """Another train that needs what a stand holds before this train's turn to go there.

        `made` says for some trains up to which turn their moves no longer count.
        """
        turn = self.turn(train, stand)
        for resource, held in stand.holds.items():
            for other_turn, other, need in self._needs.get(resource, ()):
                if other_turn > turn:
                    break
                if other == train or other_turn <= made.get(other, -math.inf):
                    continue
                if need.is_barred_by(held) or need.use is held.use is Use.ROUTE:
                    return other
        return None

    def is_against_the_flow(self, stand: Stand) -> bool:
        """Whether a train is to pass the place of a stand in the other direction."""
        sides = self._sides
        return any(sides[name, not c.side] for name, c in stand.holds.items() if c.use is Use.ROUTE)

    def is_opposed(self, train: str, section: str, *, up: bool) -> bool:
        """Whether another train is to pass through a section in the other direction."""
        return any(name != train and need.side != up for _, name, need in self._needs[section])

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
            insort(self._needs[need.resource], (turn, train, need), key=_TURN)
            self._sides[need.resource, need.side] += 1
