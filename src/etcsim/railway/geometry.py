"""Directed positions, and the paths that trains take.

`at_m`, `from_m` and `to_m` are measured along one track from its start. An `offset_m` is measured
along a path from its start, in the direction of travel.
"""

from collections.abc import Iterable, Iterator
from enum import StrEnum
from typing import Any, Final, NamedTuple

from etcsim.bisection import count_below

SAME_PLACE_M: Final = 0.01
"""Distances along a path that are summed in different orders agree to within this."""

_new_tuple: Final[Any] = tuple.__new__


class Lie(StrEnum):
    """The two positions of points. A slip is normal when set for straight running."""

    NORMAL = "normal"
    REVERSE = "reverse"


class Position(NamedTuple):
    """A place on a track, and the way that something there faces. Up is towards rising `at_m`."""

    track: str
    at_m: float
    up: bool = True

    def reversed(self) -> "Position":
        """The same place, facing the other way."""
        return position_of(self.track, self.at_m, not self.up)

    def moved(self, distance_m: float) -> "Position":
        """So far ahead on the same track, whether or not the track is that long."""
        return position_of(
            self.track, self.at_m + (distance_m if self.up else -distance_m), self.up
        )

    def ahead_m(self, at_m: float) -> float:
        """How far ahead a place on the same track is. Negative: behind."""
        return at_m - self.at_m if self.up else self.at_m - at_m

    def __str__(self) -> str:
        return f'{self.at_m:.10g} m on track "{self.track}" going {"up" if self.up else "down"}'


class Stretch(NamedTuple):
    """Part of one track in the direction of travel, so `from_m >= to_m` going down."""

    track: str
    from_m: float
    to_m: float
    up: bool = True

    @property
    def length_m(self) -> float:
        return abs(self.to_m - self.from_m)

    @property
    def low_m(self) -> float:
        return self.from_m if self.up else self.to_m

    @property
    def high_m(self) -> float:
        return self.to_m if self.up else self.from_m

    @property
    def start(self) -> Position:
        return position_of(self.track, self.from_m, self.up)

    @property
    def end(self) -> Position:
        return position_of(self.track, self.to_m, self.up)

    def reversed(self) -> "Stretch":
        """The same piece of track, run the other way."""
        return stretch_of(self.track, self.to_m, self.from_m, not self.up)


def position_of(track: str, at_m: float, up: bool) -> Position:
    """A `Position`, without the interpreted call that its class makes."""
    made: Position = _new_tuple(Position, (track, at_m, up))
    return made


def stretch_of(track: str, from_m: float, to_m: float, up: bool) -> Stretch:
    """The same for a `Stretch`."""
    made: Stretch = _new_tuple(Stretch, (track, from_m, to_m, up))
    return made


class Path:
    """A way through the network: one stretch per track, never empty, not to be changed.

    Each stretch but the last runs to the end of its track. A stretch may have no length.
    """

    __slots__ = ("length_m", "offsets_m", "stretches")

    def __init__(self, stretches: Iterable[Stretch]) -> None:
        self.stretches: tuple[Stretch, ...] = tuple(stretches)
        self.offsets_m: list[float] = []
        """Where each stretch begins."""
        length_m = 0.0
        for stretch in self.stretches:
            self.offsets_m.append(length_m)
            length_m += abs(stretch.to_m - stretch.from_m)
        self.length_m: float = length_m

    def __reduce__(self) -> tuple[type["Path"], tuple[tuple[Stretch, ...]]]:
        """Compiled, a class is unpickled only through its `__init__`."""
        return Path, (self.stretches,)

    @staticmethod
    def at(position: Position) -> "Path":
        """A path of no length."""
        return Path([Stretch(position.track, position.at_m, position.at_m, position.up)])

    @property
    def start(self) -> Position:
        first = self.stretches[0]
        return position_of(first.track, first.from_m, first.up)

    @property
    def end(self) -> Position:
        last = self.stretches[-1]
        return position_of(last.track, last.to_m, last.up)

    def __iter__(self) -> Iterator[tuple[float, Stretch]]:
        """Each stretch, after the offset at which it begins."""
        return zip(self.offsets_m, self.stretches, strict=True)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Path) and self.stretches == other.stretches

    def __hash__(self) -> int:
        return hash(self.stretches)

    def __repr__(self) -> str:
        return f"Path({list(self.stretches)})"

    def __add__(self, onward: "Path") -> "Path":
        """This path, then one that begins where it ends."""
        last, first = self.stretches[-1], onward.stretches[0]
        if last.track != first.track or last.to_m != first.from_m or last.up != first.up:
            return Path(self.stretches + onward.stretches)
        joined = stretch_of(last.track, last.from_m, first.to_m, last.up)
        return Path((*self.stretches[:-1], joined, *onward.stretches[1:]))

    def reversed(self) -> "Path":
        """The same way, run from its end to its start."""
        return Path(stretch.reversed() for stretch in reversed(self.stretches))

    def position_at(self, offset_m: float) -> Position:
        """The place at an offset, held within the path. Between two tracks, it is on the first."""
        index = self._index(offset_m)
        stretch = self.stretches[index]
        return position_of(stretch.track, self._at_m(index, offset_m), stretch.up)

    def offset_of(self, track: str, at_m: float) -> float | None:
        """Where the path first passes a place, if it does."""
        for offset_m, stretch in self:
            if stretch.track == track and stretch.low_m <= at_m <= stretch.high_m:
                return offset_m + abs(at_m - stretch.from_m)
        return None

    def between(self, from_offset_m: float, to_offset_m: float) -> "Path":
        """The part between two offsets, each held within the path."""
        to_offset_m = max(to_offset_m, from_offset_m)
        first, last = self._index(from_offset_m), self._index(to_offset_m)
        from_m, to_m = self._at_m(first, from_offset_m), self._at_m(last, to_offset_m)
        head, tail = self.stretches[first], self.stretches[last]
        if first == last:
            return Path((stretch_of(head.track, from_m, to_m, head.up),))
        head = stretch_of(head.track, from_m, head.to_m, head.up)
        tail = stretch_of(tail.track, tail.from_m, to_m, tail.up)
        return Path((head, *self.stretches[first + 1 : last], tail))

    def _at_m(self, index: int, offset_m: float) -> float:
        """Where an offset lies on the track of the stretch that holds it."""
        _, from_m, to_m, up = self.stretches[index]
        along_m = offset_m - self.offsets_m[index]
        if along_m >= abs(to_m - from_m) or offset_m >= self.length_m:
            return to_m
        along_m = max(along_m, 0.0)
        return from_m + (along_m if up else -along_m)

    def _index(self, offset_m: float) -> int:
        if offset_m >= self.length_m and offset_m > 0:
            return len(self.stretches) - 1
        return max(count_below(self.offsets_m, offset_m, or_at=False) - 1, 0)
