"""Where a train may shunt."""

from collections.abc import Iterable

from etcsim.language.states import Level
from etcsim.railway.geometry import Path, Position, Stretch
from etcsim.railway.trackside import Trackside
from etcsim.scenario.model.features import ShuntingArea
from etcsim.scenario.model.layout import Track


def _parts(tracks: Iterable[Track]) -> list[tuple[str, ShuntingArea]]:
    return [
        (track.id, area)
        for track in tracks
        for area in track.conditions
        if isinstance(area, ShuntingArea)
    ]


def shunting_area_at(tracks: Iterable[Track], place: Position) -> ShuntingArea | None:
    """The part of an area that a place is in."""
    for track, area in _parts(tracks):
        if track == place.track and area.from_m <= place.at_m <= area.to_m:
            return area
    return None


def stretches_of(tracks: Iterable[Track], name: str) -> list[Stretch]:
    """All the track of one area."""
    return [Stretch(track, it.from_m, it.to_m) for track, it in _parts(tracks) if it.id == name]


def reaches_level_3(trackside: Trackside, name: str) -> bool:
    """A unit in SH has no session, so moving block could not follow its train."""
    return any(
        here.level is Level.THREE
        for stretch in stretches_of(trackside.tracks, name)
        for _, here in trackside.area_profile.on_path(Path([stretch]))
    )
