"""Stops, from railML 3's stopping places, platforms and operational points."""

from collections.abc import Iterator
from typing import Final

from etcsim.importing.draft import Draft, DraftStop, Station
from etcsim.importing.geography import in_degrees
from etcsim.importing.names import Names
from etcsim.importing.railml3.elements import children, label, names_of, refs
from etcsim.importing.railml3.locations import NetElements, Spot
from etcsim.scenario.reading.xml import XmlElement

_OWNED: Final = (
    "ownsPlatform",
    "ownsPlatformEdge",
    "ownsStoppingPlace",
    "ownsInfrastructureElement",
)
_STATION_TRACK_M: Final = 200
"""An operational point with no mark of a stop gets one on each of its tracks that is this long."""


def add_stops(found: dict[str, list[XmlElement]], net: NetElements, draft: Draft) -> None:
    """`found` has the elements in use, by tag. On each track, a station's best marks count."""
    points, platforms = found["operationalPoint"], [*found["platformEdge"], *found["platform"]]
    draft.stations |= {label(point): _station(point, net) for point in points}
    owner_of = {name: label(point) for point in points for name in refs(point, *_OWNED)}
    for platform in platforms:
        if owner := owner_of.get(platform.get("id")):
            owner_of |= dict.fromkeys(refs(platform, "ownsPlatformEdge"), owner)
    station_at = {net.tracks[name].id: label(p) for p in points for name in _covered(p, net)}

    def station_of(mark: XmlElement, spot: Spot) -> str:
        owner = owner_of.get(mark.get("id")) or owner_of.get(mark.get("belongsToPlatform"))
        return owner or station_at.get(spot.track.id) or label(mark)

    places = [(mark, net.spot(mark, "stopping places")) for mark in found["stoppingPlace"]]
    ranked = [
        [(station_of(mark, spot), spot) for mark, spot in places if spot],
        [(station_of(p, spot), spot) for p in platforms for spot in _middles(p, net, draft)],
        [(label(p), spot._replace(direction=None)) for p in points for spot in net.spots(p)],
    ]
    served = {station for marks in ranked for station, _ in marks}
    unmarked = [point for point in points if label(point) not in served]
    ranked.append([(label(p), spot) for p in unmarked for spot in _on_its_tracks(p, net, draft)])
    names, taken = Names(), set[tuple[str, str]]()
    for marks in ranked:
        for station, (track, at_m, direction) in marks:
            is_new = all(abs(s.at_m - at_m) > 1 or s.direction != direction for s in track.stops)
            if is_new and (station, track.id) not in taken:
                name = names.unique(f"{station} {track.id} {direction or ''}")
                track.stops.append(DraftStop(name, at_m, station, direction))
        taken.update((station, spot.track.id) for station, spot in marks)


def _station(point: XmlElement, net: NetElements) -> Station:
    places = [net.coordinates(each) for each in point.find("geometricCoordinate")]
    places += [in_degrees(each.text) for each in point.find("pos")]
    return Station(names_of(point)[1:], next(filter(None, places), None))


def _covered(point: XmlElement, net: NetElements) -> list[str]:
    locations = point.find("spotLocation", "associatedNetElement")
    names = (name for each in locations for name in net.parts(each.get("netElementRef")))
    return list(dict.fromkeys(names))


def _middles(platform: XmlElement, net: NetElements, draft: Draft) -> Iterator[Spot]:
    parts = platform.find("associatedNetElement")
    if any(part.get("netElementRef") in net.tracks for part in parts):
        for extent in net.extents(platform):
            if not extent.is_exact:
                draft.mend("platforms that reach beyond their track are put on it", label(platform))
            yield Spot(extent.track, round((extent.from_m + extent.to_m) / 2, 3), None)
    else:
        yield from (spot._replace(direction=None) for spot in net.spots(platform))


def _on_its_tracks(point: XmlElement, net: NetElements, draft: Draft) -> list[Spot]:
    """Where its measure lies on each of them, or else in their middle."""
    names = _covered(point, net)
    measures = [
        c for each in children(point, "spotLocation") for c in each.find("linearCoordinate")
    ]
    spots = [
        Spot(net.tracks[name], round(at_m, 3), None)
        for name in names
        for at_m in (net.by_measure_m(name, measure) for measure in measures[:1])
        if at_m is not None and 0 <= at_m <= net.tracks[name].length_m
    ]
    tracks = [net.tracks[name] for name in names]
    if tracks and not spots:
        draft.assume("stops in the middle of the tracks of stations that mark none", label(point))
        least_m = min(_STATION_TRACK_M, max(track.length_m for track in tracks))
        spots = [Spot(t, round(t.length_m / 2, 3), None) for t in tracks if t.length_m >= least_m]
    return spots
