"""Looks for an order of moves that brings every train on the board to its journey's end."""

from collections.abc import Iterator, Sequence
from typing import Final

from etcsim.railway.plan import Train
from etcsim_interlocking.deadlock.board import Board, Move
from etcsim_interlocking.footprint import Footprints

_POSITIONS_TRIED: Final = 400
"""The problem is NP-complete. Giving up only makes a train wait that could have gone."""


class Search:
    """The banker's algorithm, extended by moves that take a train out of the way of others."""

    def __init__(self, board: Board, footprints: Footprints, trains: Sequence[Train]) -> None:
        """Trains are tried in the order given."""
        self._board = board
        self._footprints = footprints
        self._trains = trains
        self._seen: set[frozenset[tuple[str, str, int, int]]] = set()

    def way_out(self) -> list[Move] | None:
        """The moves, or None if it finds none. The board is left as it was."""
        mark = self._board.mark()
        moves = self._clear_board()
        self._board.take_back(mark)
        return moves

    def _clear_board(self) -> list[Move] | None:
        board = self._board
        moves = self._finish_all_that_can()
        if not board.stands:
            return moves
        position = frozenset(self._where(name) for name in board.stands)
        if position in self._seen:
            return None
        self._seen.add(position)
        for train in self._remaining():
            for aside in self._runs_to_a_junction(train):
                if len(self._seen) >= _POSITIONS_TRIED:
                    return None
                if (rest := self._clear_board()) is not None:
                    return moves + aside + rest
        return None

    def _finish_all_that_can(self) -> list[Move]:
        moves: list[Move] = []
        while True:
            before = len(moves)
            for train in self._remaining():
                moves += self._finish(train)
            if len(moves) == before:
                return moves

    def _finish(self, train: Train) -> list[Move]:
        """Run one train to its end while the others stand still, or leave it where it is."""
        board = self._board
        tried: set[tuple[str, str, int, int]] = set()
        moves: list[Move] = []
        choices = [(iter(board.moves(train)), board.mark())]
        while choices:
            options, mark = choices[-1]
            board.take_back(mark)
            del moves[len(choices) - 1 :]
            move = next(options, None)
            if move is None:
                choices.pop()
            elif board.play(move):
                moves.append(move)
                if move.step is None:
                    return moves
                if (where := self._where(train.id)) not in tried:
                    tried.add(where)
                    choices.append((iter(board.moves(train)), board.mark()))
        return []

    def _runs_to_a_junction(self, train: Train) -> Iterator[list[Move]]:
        """Play each way of moving a train on until it faces a choice, a junction or a train."""
        board = self._board
        mark = board.mark()
        for first in board.moves(train):
            if board.play(first):
                run = [first]
                while run[-1].step and (plain := self._plain(train)) and board.play(plain):
                    run.append(plain)
                yield run
                board.take_back(mark)

    def _plain(self, train: Train) -> Move | None:
        moves = self._board.moves(train)
        if len(moves) != 1 or (step := moves[0].step) is None or step.route.entry is None:
            return None
        return None if self._footprints.of(step.route).has_junction else moves[0]

    def _remaining(self) -> list[Train]:
        return [train for train in self._trains if train.id in self._board.stands]

    def _where(self, name: str) -> tuple[str, str, int, int]:
        step = self._board.stands[name].step
        return name, step.route.id, step.mission, step.calls_made
