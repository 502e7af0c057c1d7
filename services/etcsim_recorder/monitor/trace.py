"""Where one train truly is, and was during the last second."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from etcsim.wire.v1.recording_pb2 import Body


class Leg(NamedTuple):
    """A whole track, as part of a train's way. A run is a distance along that way."""

    track: str
    down: bool
    start_run_m: float
    end_run_m: float

    def position_m(self, run_m: float) -> float:
        return self.end_run_m - run_m if self.down else run_m - self.start_run_m

    def run_m(self, position_m: float) -> float:
        return self.end_run_m - position_m if self.down else self.start_run_m + position_m


class Finding(NamedTuple):
    """A violation, at the place of the first train's front end."""

    t_ms: int
    kind: str
    trains: tuple[str, ...]
    cause: str
    track: str
    position_m: float


class Trace:
    """The front end ran from `since_run_m` at `since_ms` to `run_m` at `t_ms`."""

    def __init__(self, name: str, length_m: float, t_ms: int, run_m: float) -> None:
        self.name = name
        self.length_m = length_m
        self.legs: list[Leg] = []
        self.since_ms = self.t_ms = t_ms
        self.since_run_m = self.run_m = run_m
        self.speed_ms = 0.0
        self.gone = False

    def changes_ends(self, body: Body) -> bool:
        """Whether the rear of this body is what was the front."""
        rear, front = body.stretches[0], self.legs[-1]
        return rear.track == front.track and rear.down != front.down

    def follow(self, body: Body, lengths_m: Mapping[str, float]) -> None:
        """Take the tracks of a new body, keeping those that the rear has only just left."""
        legs, run_m = [], body.run_m
        for stretch in reversed(body.stretches):
            length_m = lengths_m[stretch.track]
            start_m = run_m - (length_m - stretch.to_m if stretch.down else stretch.to_m)
            legs.append(Leg(stretch.track, stretch.down, start_m, start_m + length_m))
            run_m = start_m
        rear_m = self.since_run_m - self.length_m
        behind = [leg for leg in self.legs if rear_m < leg.end_run_m < run_m + 1e-3]
        self.legs = behind + legs[::-1]

    def run_at(self, t_ms: int) -> float:
        """Straight between samples, which is within a / 8: some 15 cm under the hardest braking."""
        if t_ms >= self.t_ms or self.t_ms == self.since_ms:
            return self.run_m
        share = max(t_ms - self.since_ms, 0) / (self.t_ms - self.since_ms)
        return self.since_run_m + share * (self.run_m - self.since_run_m)

    def pieces(self, from_run_m: float, to_run_m: float) -> Iterator[tuple[Leg, float, float]]:
        """The track between two runs, each piece with its lower and its higher position."""
        for leg in self.legs:
            start_m, end_m = max(from_run_m, leg.start_run_m), min(to_run_m, leg.end_run_m)
            if start_m < end_m:
                first_m, last_m = leg.position_m(start_m), leg.position_m(end_m)
                yield leg, min(first_m, last_m), max(first_m, last_m)

    def pieces_at(self, t_ms: int) -> list[tuple[Leg, float, float]]:
        """The track under the train at an instant of the last second."""
        run_m = self.run_at(t_ms)
        return list(self.pieces(run_m - self.length_m, run_m))

    def finding(self, t_ms: int, kind: str, cause: str, *others: str) -> Finding:
        """A violation by this train, where it was at that time."""
        run_m = self.run_at(t_ms)
        leg = next((leg for leg in self.legs if run_m <= leg.end_run_m), self.legs[-1])
        return Finding(t_ms, kind, (self.name, *others), cause, leg.track, leg.position_m(run_m))
