"""What lies along tracks, sorted so that it can be found by cursor or bisection."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Generic, TypeVar

from etcsim.bisection import count_below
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

    def between(self, track: str, low_m: float, high_m: float) -> list[T]:
        """In rising order. Both ends count."""
        places_m = self._at_m.get(track)
        if places_m is None:
            return []
        first = count_below(places_m, low_m, or_at=False)
        return self._things[track][first : count_below(places_m, high_m, or_at=True)]

    def on_stretch(self, stretch: Stretch) -> list[tuple[float, T]]:
        """(distance from the stretch's start, thing), in the order met. Both ends count."""
        return [(along_m, thing) for along_m, thing, _ in self._add([], 0.0, stretch)]

    def on_path(self, path: Path) -> list[tuple[float, T, bool]]:
        """(offset, thing, whether the path goes up there), in the order met. Both ends count."""
        found: list[tuple[float, T, bool]] = []
        for index, stretch in enumerate(path.stretches):
            self._add(found, path.offsets_m[index], stretch)
        return found

    def _add(
        self, found: list[tuple[float, T, bool]], offset_m: float, stretch: Stretch
    ) -> list[tuple[float, T, bool]]:
        track, from_m, to_m, up = stretch
        places_m = self._at_m.get(track)
        if places_m is not None:
            things = self._things[track]
            first = count_below(places_m, from_m if up else to_m, or_at=False)
            end = count_below(places_m, to_m if up else from_m, or_at=True)
            for n in range(end - first):
                index = first + n if up else end - 1 - n
                found.append((offset_m + abs(places_m[index] - from_m), things[index], up))
        return found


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
        track, at_m, up = position
        return self._values[track][_step_at(self._from_m[track], at_m, up)]

    def behind(self, position: Position) -> T:
        """The value just behind a position; at the beginning of a track, its first."""
        return self.ahead_of(position.reversed())

    def on_stretch(self, stretch: Stretch) -> list[tuple[float, T]]:
        """(distance from the stretch's start, value) of each step; none without length."""
        steps: list[tuple[float, T]] = []
        self.extend(steps, 0.0, stretch, changes_only=False)
        return steps

    def on_path(self, path: Path) -> list[tuple[float, T]]:
        """(offset, value) at the path's start and wherever the value changes."""
        steps: list[tuple[float, T]] = []
        for index, stretch in enumerate(path.stretches):
            self.extend(steps, path.offsets_m[index], stretch, changes_only=True)
        return steps or [(0.0, self.ahead_of(path.start))]

    def extend(
        self, steps: list[tuple[float, T]], offset_m: float, stretch: Stretch, *, changes_only: bool
    ) -> None:
        """Add the steps of a stretch that begins at an offset."""
        track, start_m, end_m, up = stretch
        if start_m == end_m:
            return
        from_m, values = self._from_m[track], self._values[track]
        first, last = _step_at(from_m, start_m, up), _step_at(from_m, end_m, not up)
        for n in range(max(last - first if up else first - last, 0) + 1):
            index = first + n if up else first - n
            value = values[index]
            if not (changes_only and steps) or _differ(steps[-1][1], value):
                along_m = abs(from_m[index if up else index + 1] - start_m) if n else 0.0
                steps.append((offset_m + along_m, value))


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
        for index, stretch in enumerate(path.stretches):
            profile = self._profiles[stretch.up]
            profile.extend(steps, path.offsets_m[index], stretch, changes_only=True)
        return steps or [(0.0, self.ahead_of(path.start))]


def _differ(one: object, other: object) -> bool:
    return one is not other and one != other


def _step_at(from_m: list[float], at_m: float, up: bool) -> int:
    """The index of the step just ahead of a place."""
    return max(count_below(from_m, at_m, or_at=up) - 1, 0)
