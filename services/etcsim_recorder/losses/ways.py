"""The way that a train has run over, and the one that it would have had with the line to itself."""

from collections.abc import Iterator, Sequence
from typing import Final, NamedTuple

from etcsim.bisection import count_below
from etcsim.railway.geometry import Path, Position
from etcsim.railway.network import Network
from etcsim.scenario.model.values import Extent

_SEEN_AHEAD_M: Final = 3000.0


class Way(NamedTuple):
    """The track that a train has really run over."""

    path: Path
    from_m: float
    """Where it begins, as a distance that the train has run."""

    def position(self, run_m: float) -> Position:
        return self.path.position_at(run_m - self.from_m)

    def between(self, from_m: float, to_m: float) -> "Way":
        from_m = max(from_m, self.from_m)
        return Way(self.path.between(from_m - self.from_m, to_m - self.from_m), from_m)

    def spans_m(self, extent: Extent) -> Iterator[tuple[float, float]]:
        """Where it runs over a stretch of track."""
        for offset_m, stretch in self.path:
            low_m, high_m = max(extent.from_m, stretch.low_m), min(extent.to_m, stretch.high_m)
            if stretch.track == extent.track and low_m < high_m:
                near_m, far_m = sorted(abs(m - stretch.from_m) for m in (low_m, high_m))
                yield self.from_m + offset_m + near_m, self.from_m + offset_m + far_m


class Detour(NamedTuple):
    """A part of the real way that is not on the direct one, such as a loop."""

    from_m: float
    to_m: float
    bypassed: str
    """The first track of the direct way there."""


class FreeWay:
    """A path for the calculated train, and which place on it answers to a distance really run."""

    def __init__(self, path: Path, knots: Sequence[tuple[float, float]]) -> None:
        self.path = path
        self.detours: list[Detour] = []
        self._runs_m = [run_m for run_m, _ in knots]
        self._offsets_m = [offset_m for _, offset_m in knots]

    @staticmethod
    def along(way: Way, from_m: float, to_m: float) -> "FreeWay":
        """The real way itself."""
        part = way.between(from_m, to_m + _SEEN_AHEAD_M)
        return FreeWay(part.path, [(part.from_m, 0.0)])

    @staticmethod
    def direct(network: Network, behind: Way, real: Way, stops: Sequence[Position]) -> "FreeWay":
        """The shortest over those stops, for a train that stood on `behind` and then ran `real`."""
        path = Path.at(real.path.start)
        for stop in stops:
            path += network.shortest_path(path.end, stop) or Path.at(path.end)
        lead_m, end_m = behind.path.length_m, real.from_m + real.path.length_m
        knots, detours, passed = [(real.from_m, lead_m)], [], 0
        tracks = [(stretch.track, stretch.up) for stretch in path.stretches]
        shared = [(real.path.stretches[0].length_m, 0)]
        for offset_m, stretch in list(real.path)[1:]:
            if (stretch.track, stretch.up) in tracks[passed + 1 :]:
                passed = tracks.index((stretch.track, stretch.up), passed + 1)
                knots.append((real.from_m + offset_m, lead_m + path.offsets_m[passed]))
                shared.append((offset_m + stretch.length_m, passed))
        knots.append((end_m, lead_m + path.length_m))
        for (left_m, index), (joins_m, _) in zip(shared, knots[1:], strict=True):
            if real.from_m + left_m < joins_m - 1 and index + 1 < len(tracks):
                detours.append(Detour(real.from_m + left_m, joins_m, tracks[index + 1][0]))
                knots.append((real.from_m + left_m, lead_m + path.offsets_m[index + 1]))
        free = FreeWay(behind.path + path + network.walk(path.end, _SEEN_AHEAD_M), sorted(knots))
        free.detours = detours
        return free

    def offset_m(self, run_m: float) -> float:
        index = max(count_below(self._runs_m, run_m, or_at=True) - 1, 0)
        from_m, offset_m = self._runs_m[index], self._offsets_m[index]
        if index + 1 == len(self._runs_m):
            return offset_m + run_m - from_m
        to_m, next_m = self._runs_m[index + 1], self._offsets_m[index + 1]
        return offset_m + (next_m - offset_m) * (run_m - from_m) / max(to_m - from_m, 1e-9)
