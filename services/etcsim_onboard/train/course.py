"""Where a train truly is.

An offset is measured forwards along the way that the train takes in one mission, from where its
front end stood at the start. The way is laid out piece by piece as the front reaches it, so that
points count as they lie at that moment.
"""

import math
from collections.abc import Callable
from typing import Final

from etcsim.bisection import count_below
from etcsim.railway.geometry import Path, Position, Stretch, position_of
from etcsim.railway.network import Network
from etcsim_onboard.train.lineside import Lineside

_PIECE_M: Final = 2000.0

Surveyor = Callable[[float, Stretch], None]
"""Is shown each piece of the way with the offset at which it begins, and sets milestones on it."""


class Course:
    """The way of one mission, with what is to happen at places along it."""

    def __init__(self, network: Network, lineside: Lineside, length_m: float) -> None:
        self.length_m = length_m
        self.parted_m = 0.0
        """How much of that length has come apart at the rear."""
        self.front_m = 0.0
        self.last_step_m = 0.0
        self.tracks_entered = 0
        self.derailment = ""
        """Why the train has left the rails, if it has."""
        self._network = network
        self._lineside = lineside
        self._surveyors: list[Surveyor] = []
        self._pieces: list[tuple[float, Stretch]] = []
        self._laid: Path | None = None
        """The pieces, joined."""
        self._track, self._track_from_m, self._up, self._piece_m = "", 0.0, True, 0.0
        """Of the last piece, which is that under the front."""
        self._milestones: list[Callable[[float], None]] = []
        """The next is the last."""
        self._negated_m: list[float] = []
        """Their offsets, negated so that they rise."""
        self._next_m = math.inf

    def add_surveyor(self, surveyor: Surveyor) -> None:
        self._surveyors.append(surveyor)

    def place(self, body: Path) -> None:
        """Put the train down. Milestones behind its front are passed at once."""
        for offset_m, stretch in body:
            self._lay(offset_m - body.length_m, stretch)
        self._lay_onward(0.0, body.end)
        self._pass_milestones()

    def at(self, offset_m: float, action: Callable[[float], None]) -> None:
        """Have `action` called with `offset_m` in the cycle in which the front passes that."""
        index = count_below(self._negated_m, -offset_m, or_at=False)
        self._negated_m.insert(index, -offset_m)
        self._milestones.insert(index, action)
        self._next_m = -self._negated_m[-1]

    def advance(self, distance_m: float) -> None:
        self.front_m += distance_m
        self.last_step_m = distance_m
        if self._next_m < self.front_m:
            self._pass_milestones()

    def position(self) -> Position:
        """The front end."""
        track, at_m = self.front()
        return position_of(track, at_m, self._up)

    def front(self) -> tuple[str, float]:
        """The track under the front end, and the position on it."""
        from_m, along_m = self._track_from_m, self.front_m - self._piece_m
        return self._track, from_m + along_m if self._up else from_m - along_m

    def pieces(self) -> list[tuple[float, Stretch]]:
        """The way from the train's rear as far as it is laid, each piece with its offset."""
        return self._pieces

    def laid_m(self) -> float:
        """How far the way is laid. Only while a cycle passes milestones is the front beyond it."""
        offset_m, stretch = self._pieces[-1]
        return offset_m + stretch.length_m

    def body(self) -> Path:
        """The track under the train, less what hangs outside the line's end."""
        laid, rear_m, front_m = self.body_within()
        return laid.between(rear_m, front_m)

    def body_within(self) -> tuple[Path, float, float]:
        """The way as far as it is laid, and the offsets along it of the rear and the front."""
        first_m, first = self._pieces[0]
        if self._laid is None:
            self._laid = Path([first])
            for _, stretch in self._pieces[1:]:
                self._laid += Path([stretch])
        rear_m = self.front_m - self.length_m + self.parted_m
        return self._laid, rear_m - first_m, self.front_m - first_m

    def _pass_milestones(self) -> None:
        while self._next_m < self.front_m:
            offset_m, action = -self._negated_m.pop(), self._milestones.pop()
            self._next_m = -self._negated_m[-1] if self._negated_m else math.inf
            action(offset_m)

    def _lay(self, offset_m: float, stretch: Stretch) -> None:
        while len(self._pieces) > 1 and self._pieces[1][0] < offset_m - self.length_m:
            del self._pieces[0]
        self._pieces.append((offset_m, stretch))
        self._track, self._track_from_m, _, self._up = stretch
        self._piece_m, self._laid = offset_m, None
        for surveyor in self._surveyors:
            surveyor(offset_m, stretch)

    def _lay_onward(self, offset_m: float, start: Position) -> None:
        piece = self._network.rest_of_track(start)
        if piece.length_m > _PIECE_M:
            piece = piece._replace(to_m=start.moved(_PIECE_M).at_m)
            self.at(offset_m + piece.length_m, self._continue_on_track)
        else:
            self.at(offset_m + piece.length_m, self._leave_track)
        self._lay(offset_m, piece)

    def _continue_on_track(self, offset_m: float) -> None:
        self._lay_onward(offset_m, self._pieces[-1][1].end)

    def _leave_track(self, offset_m: float) -> None:
        track, _, up = self._pieces[-1][1].end
        passage = self._network.beyond(track, up, self._lineside.lie_of)
        if passage is not None:
            self.tracks_entered += 1
            self._lay_onward(offset_m, passage.onto)
            return
        exits = self._network.exits(track, up)
        self.front_m = offset_m
        self.derailment = (
            f'points "{exits[0].node.id}" were moving or set against it'
            if exits
            else f'it ran over the end of track "{track}"'
        )
