"""Looks for the few moves after which the trains that have left the safe order have rejoined it."""

import math
from collections.abc import Iterator
from typing import Final

from etcsim.railway.moves.board import Board, Move
from etcsim.railway.moves.order import SafeOrder
from etcsim.railway.moves.stands import Stand, Stands

_EFFORT: Final = 120
"""The search gives up when its dead ends and changes of track, times the trains moved, pass this.

So it is thorough among a few trains, and in a crowd keeps trains to their paths. Giving up only
makes a train wait that might have gone.
"""

_REACH: Final = 2000
"""It also gives up when its moves, times the trains moved, pass this.

A train that overtakes may so be run to its last stop, but a crowd is pushed on only a little. A
train that enters has no path to rejoin, and is run on for as long as nothing goes wrong.
"""

_Knot = dict[str, None]
"""Trains that cannot all get past one another, wherever the others are."""


class _Position:
    """A state of the board that the search has come through."""

    def __init__(self, moves: int, astray: tuple[str, ...]) -> None:
        self.moves = moves
        self.astray = astray
        """The trains that may not have rejoined the order. The last has not."""
        self.knot: _Knot = {}
        """The trains that have had a part in the failure of the moves tried."""
        self.tried: list[Move] = []


class Search:
    """Depth first. After a dead end, only the trains that had a part in it are tried otherwise."""

    def __init__(self, board: Board, stands: Stands, order: SafeOrder) -> None:
        self.moves: list[Move] = []
        self.met: _Knot = {}
        """After a failure, the trains that were in the way."""
        self._board = board
        self._stands = stands
        self._order = order
        self._made: dict[str, float] = {}
        """For each train that has moved, the last of its turns that it has taken or skipped."""
        self._turns: dict[str, list[float]] = {}
        """For each such train, the turns of its moves, after one for where it really stands."""
        self._made_before: list[float | None] = []
        self._dead: list[tuple[_Knot, list[Stand]]] = []
        self._pushed_by: dict[str, str] = {}
        """Whose way each train was found to be in. That one is tried next."""
        self._effort = self._movers = 0
        self._is_entering = False

    def rejoin(self, first: Move) -> bool:
        """Whether the order can be mended after a move. The board is left as it was."""
        self._is_entering = first.train not in self._board.stands
        self._play(first)
        found = self._explore(first.train)
        self._board.take_back(0)
        return found

    def _explore(self, train: str) -> bool:
        path: list[_Position] = []
        astray: tuple[str, ...] = (train,)
        while astray := self._still_astray(astray):
            if self._is_exhausted():
                return False
            path.append(_Position(len(self.moves), astray))
            knot = self._known_knot()
            while knot is not None or (move := self._next_move(path[-1])) is None:
                if knot is None:
                    knot = path[-1].knot
                    self._dead.append((knot, [self._board.stands[name] for name in knot]))
                    self.met = knot
                    self._effort += 1
                path.pop()
                while path and path[-1].tried[-1].train not in knot:
                    path.pop()
                if not path or self._is_exhausted():
                    return False
                self._take_back(path[-1].moves)
                path[-1].knot |= knot
                knot = None
            path[-1].tried.append(move)
            self._effort += move.to is not self._options(move.train)[0]
            self._run(move)
            astray = (*[name for name in path[-1].astray if name != move.train], move.train)
        return True

    def _known_knot(self) -> _Knot | None:
        stands, mover = self._board.stands, self.moves[-1].train
        for knot, places in self._dead:
            if mover in knot and list(map(stands.get, knot)) == places:
                return knot
        return None

    def _next_move(self, position: _Position) -> Move | None:
        """One not yet tried. With None, the position's knot takes in all that block its trains."""
        reached = dict(position.knot) or {self._next_to_move(position.astray[-1]): None}
        for move in self._possible_moves(reached):
            if move not in position.tried:
                return move
        position.knot = reached
        return None

    def _next_to_move(self, astray: str) -> str:
        mover = self.moves[-1].train
        pusher = None if mover == astray else self._pushed_by.pop(mover, None)
        return pusher if pusher is not None and pusher in self._board.stands else astray

    def _is_exhausted(self) -> bool:
        self._movers = max(self._movers, len(self._made))
        if self._is_entering and not self._effort:
            return False
        return self._effort * self._movers > _EFFORT or len(self.moves) * self._movers > _REACH

    def _possible_moves(self, reached: _Knot) -> Iterator[Move]:
        """Those of some trains, and of all that are in their way, which are added to `reached`.

        A train that is in the way is pushed on before another track is tried, unless it faces us.
        """
        todo: list[Move | str] = [*reversed(reached)]
        pushers: dict[str, str] = {}
        seen: set[str] = set()
        while todo:
            item = todo.pop()
            if isinstance(item, Move):
                yield item
            elif item not in seen:
                seen.add(item)
                reached[item] = None
                if item in pushers:
                    self._pushed_by[item] = pushers[item]
                ahead: list[str] = []
                for stand in reversed(self._options(item)):
                    move = Move(item, stand)
                    blockers = self._board.blockers(move)
                    if not blockers:
                        todo.append(move)
                    elif self._board.faces(move, blockers[0]):
                        todo[:0] = blockers
                    else:
                        ahead += reversed(blockers)
                todo += ahead
                for name in ahead:
                    pushers[name] = item

    def _options(self, train: str) -> list[Stand | None]:
        """The one on its path first, and then those that leave the other direction its track."""
        order, onward = self._order, self._stands.onward(self._board.stands[train])
        if len(onward) == 1:
            return onward
        ranked = [
            (order.turn(train, stand), order.opposition(stand) if stand else 0, number)
            for number, stand in enumerate(onward)
        ]
        ranked.sort()
        return [onward[number] for _, _, number in ranked]

    def _run(self, move: Move) -> None:
        """Make a move, and go on over plain line: to stop short there would help nobody."""
        self._play(move)
        while move.to is not None and len(onward := self._stands.onward(move.to)) == 1:
            move = Move(move.train, stand := onward[0])
            if stand is None or stand.footprint.has_junction or stand.step.route.entry is None:
                return
            if self._board.blockers(move) or self._has_rejoined(move.train):
                return
            self._play(move)

    def _still_astray(self, trains: tuple[str, ...]) -> tuple[str, ...]:
        while trains and self._has_rejoined(trains[-1]):
            trains = trains[:-1]
        return trains

    def _has_rejoined(self, train: str) -> bool:
        """The train that asked may also stand where no other is to come, and take the last turn."""
        board, order = self._board, self._order
        stand = board.stands.get(train)
        if stand is None:
            return True
        turn = order.turn(train, stand)
        if turn == math.inf and (train != self.moves[0].train or stand.ties.is_awaited):
            return False
        queue = board.queue(stand)
        for other in queue[: queue.index(train)] if queue else ():
            if other in self._made and order.turn(other, board.stands[other]) >= turn:
                return False
        return order.earlier_user(train, stand, self._made, self._turns[train][-2]) is None

    def _play(self, move: Move) -> None:
        train, stand = move.train, move.to
        before, turn = self._made.get(train), self._order.turn(train, stand)
        self._made_before.append(before)
        self._turns.setdefault(train, [-math.inf]).append(turn)
        if stand is None or turn < math.inf:
            self._made[train] = turn
        elif before is None:
            self._made[train] = -math.inf
        self.moves.append(move)
        self._board.place(move)

    def _take_back(self, moves: int) -> None:
        self._board.take_back(moves)
        self._pushed_by.clear()
        while len(self.moves) > moves:
            train, before = self.moves.pop().train, self._made_before.pop()
            self._turns[train].pop()
            if before is None:
                del self._made[train]
            else:
                self._made[train] = before
