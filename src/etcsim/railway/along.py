"""What lies along tracks, sorted so that it can be found by cursor or bisection."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping, Sequence
from typing import Generic, TypeVar

from etcsim.railway.geometry import Path, Position, Stretch

T = TypeVar("T")


class Marks(Generic[T]):
    """Things that each lie at one place: balises, signals, stops."""

    def __init__(self, marks: Iterable[tuple[str, float, T]]) -> None:
        """Take (track, at_m, thing). Things at one place keep their order."""
        self._at_m: dict[str, list[float]] = {}
        self._things: dict[str, list[T]] = {}
        for track, at_m, thing in sorted(marks, key=lambda mark: mark[1]):
            self._at_m.setdefault(track, []).append(at_m)
            self._things.setdefault(track, []).append(thing)

    def on_track(self, track: str) -> tuple[Sequence[float], Sequence[T]]:
        """The rising positions on a track, and the things at them."""
        return self._at_m.get(track, ()), self._things.get(track, ())

    def on_stretch(self, stretch: Stretch) -> list[tuple[float, T]]:
        """(distance from the stretch's start, thing), in the order met. Both ends count."""
        at_m, things = self.on_track(stretch.track)
        found = range(bisect_left(at_m, stretch.low_m), bisect_right(at_m, stretch.high_m))
        return [
            (abs(at_m[index] - stretch.from_m), things[index])
            for index in (found if stretch.up else reversed(found))
        ]

    def on_path(self, path: Path) -> list[tuple[float, T, bool]]:
        """(offset, thing, whether the path goes up there), in the order met. Both ends count."""
        return [
            (offset_m + along_m, thing, stretch.up)
            for offset_m, stretch in path
            for along_m, thing in self.on_stretch(stretch)
        ]


class Profile(Generic[T]):
    """Something that has a value everywhere, and changes in steps: speed, level, section."""

    def __init__(self, steps: Mapping[str, Sequence[tuple[float, T]]]) -> None:
        """Take each track's rising (from_m, value), the first at 0."""
        self._from_m = {track: [from_m for from_m, _ in each] for track, each in steps.items()}
        self._values = {track: [value for _, value in each] for track, each in steps.items()}

    def on_track(self, track: str) -> tuple[Sequence[float], Sequence[T]]:
        """Where each step of a track begins going up (the first at 0), and its value."""
        return self._from_m[track], self._values[track]

    def ahead_of(self, position: Position) -> T:
        """The value just ahead of a position; at the end of a track, its last."""
        return self._values[position.track][self._index(*position)]

    def behind(self, position: Position) -> T:
        """The value just behind a position; at the beginning of a track, its first."""
        return self.ahead_of(position.reversed())

    def on_stretch(self, stretch: Stretch) -> list[tuple[float, T]]:
        """(distance from the stretch's start, value) of each step; none without length."""
        track, start_m, end_m, up = stretch
        if start_m == end_m:
            return []
        from_m, values = self._from_m[track], self._values[track]
        first, last = self._index(track, start_m, up), self._index(track, end_m, not up)
        if up:
            later = [(from_m[i] - start_m, values[i]) for i in range(first + 1, last + 1)]
        else:
            later = [(start_m - from_m[i], values[i - 1]) for i in range(first, last, -1)]
        return [(0.0, values[first]), *later]

    def on_path(self, path: Path) -> list[tuple[float, T]]:
        """(offset, value) at the path's start and wherever the value changes."""
        steps: list[tuple[float, T]] = []
        for offset_m, stretch in path:
            for along_m, value in self.on_stretch(stretch):
                if not steps or steps[-1][1] != value:
                    steps.append((offset_m + along_m, value))
        return steps or [(0.0, self.ahead_of(path.start))]

    def _index(self, track: str, at_m: float, up: bool) -> int:
        from_m = self._from_m[track]
        return max((bisect_right(from_m, at_m) if up else bisect_left(from_m, at_m)) - 1, 0)


class DirectedProfile(Generic[T]):
    """A profile that may differ between the two directions, as a train going that way meets it."""

    def __init__(self, steps: Mapping[bool, Mapping[str, Sequence[tuple[float, T]]]]) -> None:
        """Take each track's steps for trains going up (True) and down (False)."""
        self.steps = steps
        self._profiles = {up: Profile(tracks) for up, tracks in steps.items()}

    def ahead_of(self, position: Position) -> T:
        return self._profiles[position.up].ahead_of(position)

    def behind(self, position: Position) -> T:
        return self._profiles[position.up].behind(position)

    def on_path(self, path: Path) -> list[tuple[float, T]]:
        """(offset, value) at the path's start and wherever the value changes."""
        steps: list[tuple[float, T]] = []
        for offset_m, stretch in path:
            for along_m, value in self._profiles[stretch.up].on_stretch(stretch):
                if not steps or steps[-1][1] != value:
                    steps.append((offset_m + along_m, value))
        return steps or [(0.0, self.ahead_of(path.start))]
