"""The level crossings, track conditions and texts of a network, as a train meets them."""

from collections.abc import Iterable
from operator import itemgetter
from typing import NamedTuple

from etcsim.railway.geometry import Path, Stretch
from etcsim.scenario.model.features import Feature, kind_of
from etcsim.scenario.model.layout import Track


class Placed(NamedTuple):
    """A feature along a path, whole: it may begin before the path, and end beyond it."""

    from_m: float
    to_m: float
    feature: Feature
    track: str
    up: bool
    """Whether the path goes up that track."""


class _Extent:
    """A feature's place, as plain numbers that are quick to compare."""

    def __init__(self, feature: Feature) -> None:
        self.feature = feature
        self.from_m, self.to_m = feature.from_m, feature.to_m
        self.holds_up, self.holds_down = feature.holds_going(True), feature.holds_going(False)


class Features:
    """False if the network has none, so that a plain line pays nothing for them."""

    def __init__(self, tracks: Iterable[Track]) -> None:
        self._on_track = {
            track.id: [_Extent(each) for each in features]
            for track in tracks
            if (features := track.features)
        }
        self.kinds = {kind_of(each) for _, each in self.all()}
        """Those that the network has anywhere."""

    def __bool__(self) -> bool:
        return bool(self._on_track)

    def all(self) -> list[tuple[str, Feature]]:
        """Each after its track, in the order of the file."""
        return [(track, it.feature) for track, extents in self._on_track.items() for it in extents]

    def on_stretch(self, stretch: Stretch, offset_m: float = 0.0) -> list[Placed]:
        """Those that touch a stretch which begins at that offset, in no particular order."""
        found: list[Placed] = []
        track, from_m, to_m, up = stretch
        for it in self._on_track.get(track) or []:
            if up and it.holds_up and it.from_m < to_m and it.to_m > from_m:
                near_m, far_m = it.from_m - from_m, it.to_m - from_m
            elif not up and it.holds_down and it.from_m < from_m and it.to_m > to_m:
                near_m, far_m = from_m - it.to_m, from_m - it.from_m
            else:
                continue
            found.append(Placed(offset_m + near_m, offset_m + far_m, it.feature, track, up))
        return found

    def on_path(self, path: Path, offset_m: float = 0.0) -> list[Placed]:
        """Those that touch a path which begins at that offset, in the order met."""
        found: list[Placed] = []
        for index, stretch in enumerate(path.stretches):
            if stretch.track in self._on_track:
                found += self.on_stretch(stretch, offset_m + path.offsets_m[index])
        return sorted(found, key=itemgetter(0))
