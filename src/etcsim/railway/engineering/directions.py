"""Which way trains may run on each track, and which ways are therefore closed to a mission."""

from collections.abc import Iterable

from etcsim.railway.engineering.lines import Lines, Way
from etcsim.railway.geometry import Path
from etcsim.railway.graph import Heading
from etcsim.railway.network import Network
from etcsim.scenario.model.layout import Track
from etcsim.scenario.model.values import Direction


def preferred_direction(track: Track) -> Direction | None:
    """The way that trains keep to unless their stops leave no choice."""
    if track.direction or track.preferred_direction:
        return track.preferred_direction
    faced = {signal.direction for signal in track.signals}
    return faced.pop() if len(faced) == 1 else None


class Directions:
    """A way is a wrong line if any of its tracks is forbidden or avoided in that direction."""

    def __init__(self, tracks: Iterable[Track], lines: Lines) -> None:
        self._lines = lines
        stated = [(track.id, track.direction, preferred_direction(track)) for track in tracks]
        self.forbidden: frozenset[Heading] = frozenset(
            (name, only == "down") for name, only, _ in stated if only in ("up", "down")
        )
        self.avoided: frozenset[Heading] = frozenset(
            (name, preferred == "down") for name, _, preferred in stated if preferred
        )
        self.forbidden_ways = frozenset(map(self._way, self.forbidden))
        self.wrong_lines = self.forbidden_ways.union(map(self._way, self.avoided))
        self._networks: dict[frozenset[Way], Network] = {}

    def avoided_m(self, path: Path) -> float:
        """How far a path runs against the preferred direction."""
        return sum(s.length_m for s in path.stretches if (s.track, s.up) in self.avoided)

    def wrong_lines_on(self, path: Path) -> frozenset[Way]:
        return self.wrong_lines.intersection(self._way((s.track, s.up)) for s in path.stretches)

    def network(self, needed: frozenset[Way]) -> Network:
        """The network with every wrong line barred but those."""
        if needed not in self._networks:
            barred = frozenset(
                (stretch.track, stretch.up == way.forward)
                for way in self.wrong_lines - needed
                for stretch in way.line.path.stretches
            )
            self._networks[needed] = self._lines.network.barring(barred)
        return self._networks[needed]

    def _way(self, heading: Heading) -> Way:
        return self._lines.locate(self._lines.network.entry(*heading))[0]
