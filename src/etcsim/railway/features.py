"""The level crossings, track conditions and texts of a network, as a train meets them."""

from collections.abc import Iterable
from typing import NamedTuple

from etcsim.railway.geometry import Path, Stretch
from etcsim.scenario.model.features import Feature
from etcsim.scenario.model.layout import Track


class Placed(NamedTuple):
    """A feature along a path, whole: it may begin before the path, and end beyond it."""

    from_m: float
    to_m: float
    feature: Feature
    track: str
    up: bool
    """Whether the path goes up that track."""


class Features:
    """False if the network has none, so that a plain line pays nothing for them."""

    def __init__(self, tracks: Iterable[Track]) -> None:
        self._on_track = {track.id: track.features for track in tracks if track.features}

    def __bool__(self) -> bool:
        return bool(self._on_track)

    def all(self) -> list[tuple[str, Feature]]:
        """Each after its track, in the order of the file."""
        return [(track, each) for track, features in self._on_track.items() for each in features]

    def on_stretch(self, stretch: Stretch, offset_m: float = 0.0) -> list[Placed]:
        """Those that touch a stretch which begins at that offset, in no particular order."""
        found = []
        for each in self._on_track.get(stretch.track, ()):
            touches = each.from_m < stretch.high_m and each.to_m > stretch.low_m
            if touches and each.holds_going(stretch.up):
                near_m, far_m = sorted(map(stretch.start.ahead_m, (each.from_m, each.to_m)))
                placed = Placed(
                    offset_m + near_m, offset_m + far_m, each, stretch.track, stretch.up
                )
                found.append(placed)
        return found

    def on_path(self, path: Path, offset_m: float = 0.0) -> list[Placed]:
        """Those that touch a path which begins at that offset, in the order met."""
        found = [each for at_m, part in path for each in self.on_stretch(part, offset_m + at_m)]
        return sorted(found, key=lambda each: each.from_m)
