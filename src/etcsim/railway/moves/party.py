"""An order of moves for trains that join and split, on a railway that is otherwise empty."""

from collections.abc import Hashable
from typing import Final

from etcsim.railway.moves.board import Board, Move
from etcsim.railway.moves.order import SafeOrder
from etcsim.railway.moves.stands import Stands
from etcsim.railway.trackside import Trackside

_POSITIONS: Final = 50_000
"""The search gives up after so many. With hosts first, it seldom has to take a move back."""


def joint_order(
    trackside: Trackside, stands: Stands, order: SafeOrder, expected: list[Move]
) -> list[Move] | None:
    """The moves that take some trains, from where they are expected, to their last stops.

    Depth first. Each train runs as far as it can before the next in the list is moved.
    """
    board, trains = Board(trackside), [move.train for move in expected]
    for move in expected:
        board.place(move)
    made: dict[Move, int] = {}
    """With the board's mark from before each."""

    def options() -> list[Move]:
        moves = [
            Move(name, stand)
            for name in trains
            if name in board.stands
            for stand in sorted(
                stands.onward(board.stands[name]), key=lambda s: order.opposition(s) if s else 0
            )
        ]
        return [move for move in reversed(moves) if move not in made and not board.blockers(move)]

    seen: set[Hashable] = set()
    untried = [options()]
    while board.stands:
        if len(seen) > _POSITIONS or not (untried[-1] or made):
            return None
        if not untried[-1]:
            untried.pop()
            board.take_back(made.popitem()[1])
            continue
        move = untried[-1].pop()
        made[move] = board.mark()
        board.place(move)
        position = frozenset((name, at, board.queue(at)) for name, at in board.stands.items())
        untried.append([] if position in seen else options())
        seen.add(position)
    return list(made)
