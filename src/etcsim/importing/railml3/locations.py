"""Net elements, their lengths, and where on them a location lies.

The net elements of the finest level become tracks. railML gives a place on one as `pos` in metres,
as a measure of a linear positioning system, or as a share of its length; they are believed in this
order, since shares often come from a drawing that is not to scale.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import Final, NamedTuple

from etcsim.importing.draft import LINK_M, Draft, DraftTrack
from etcsim.importing.geography import Coordinates, in_degrees, offset_m, outline
from etcsim.importing.names import Names
from etcsim.importing.railml3.elements import children, label, quantity, refs
from etcsim.scenario import limits
from etcsim.scenario.model.values import Direction
from etcsim.scenario.reading.xml import XmlElement

_METRES: Final = {"m": 1, "metre": 1, "meter": 1, "km": 1000, "kilometre": 1000, "kilometer": 1000}
_IMPERIAL: Final = {"mi": 1609.344, "mile": 1609.344, "yard": 0.9144, "ft": 0.3048, "feet": 0.3048}
_ROUNDING_M: Final = 1.0
_DIRECTIONS: Final[dict[str, Direction]] = {"normal": "up", "reverse": "down"}


class Spot(NamedTuple):
    track: DraftTrack
    at_m: float
    direction: Direction | None


class Extent(NamedTuple):
    """The part of a linear or area location that lies on one track."""

    track: DraftTrack
    from_m: float
    to_m: float
    direction: Direction | None
    """The trains that it applies to, if not all."""
    runs_up: bool
    is_exact: bool
    """If not, the file's positions are not on the track, and all of it stands in for them."""


class NetElements:
    def __init__(self, root: XmlElement, draft: Draft) -> None:
        self._draft = draft
        self._all = {each.get("id"): each for each in root.find("netElement")}
        self._systems = {each.get("id"): each for each in root.find("linearPositioningSystem")}
        self._in_degrees = {
            each.get("id")
            for each in root.find("geometricPositioningSystem")
            if each.get("crsDefinition").endswith("4326")
        }
        finest = self._finest(root)
        self._measures = {name: self._calibration(self._all[name]) for name in finest}
        lengths_m, names = self._lengths_m(root, finest), Names()
        self.tracks = {name: DraftTrack(names.unique(name), lengths_m[name]) for name in finest}
        """By the id of their net element."""
        for name, track in self.tracks.items():
            track.coordinates = outline(self._course(self._all[name]))
        draft.tracks = list(self.tracks.values())

    def _finest(self, root: XmlElement) -> list[str]:
        """Those that have no parts, of the micro level if the file lists one."""
        micro = {
            name
            for level in root.find("level")
            if level.get("descriptionLevel").lower() == "micro"
            for name in refs(level, "networkResource")
        }
        coarse = {name for level in root.find("level") for name in refs(level, "networkResource")}
        whole = [name for name, each in self._all.items() if not refs(each, "elementPart")]
        return [name for name in whole if not micro or name in micro or name not in coarse]

    def is_known(self, name: str) -> bool:
        return name in self._all

    def parts(self, name: str) -> list[str]:
        """The finest net elements that make up one."""
        found = [name]
        for each in found:
            if each in self._all:
                found += [
                    part for part in refs(self._all[each], "elementPart") if part not in found
                ]
        return [each for each in found if each in self.tracks]

    def _measure_m(self, coordinate: XmlElement) -> float:
        system = self._systems.get(coordinate.get("positioningSystemRef"))
        unit = (system.get("units").lower().removesuffix("s") if system else "") or "m"
        if system and unit not in _METRES | _IMPERIAL:
            raise system.mistake(f'has units="{system.get("units")[:40]}": expected m, km or miles')
        return coordinate.number("measure", -1e8, 1e8) * (_METRES | _IMPERIAL)[unit]

    def _calibration(self, element: XmlElement) -> dict[str, list[tuple[float, float]]]:
        """By positioning system: shares of the element's length, each with its measure in m."""
        found = defaultdict(set)
        for point in element.find("intrinsicCoordinate"):
            for coordinate in children(point, "linearCoordinate"):
                pair = point.number("intrinsicCoord", 0, 1), self._measure_m(coordinate)
                found[coordinate.get("positioningSystemRef")].add(pair)
        return {system: sorted(pairs) for system, pairs in found.items()}

    def _lengths_m(self, root: XmlElement, finest: list[str]) -> dict[str, float]:
        """The element's own, or by its measures, or its share of a track's, or as it is drawn."""
        lengths_m: dict[str, float] = {}
        for name in finest:
            spans_m = (
                abs(pairs[-1][1] - pairs[0][1]) / (pairs[-1][0] - pairs[0][0])
                for pairs in self._measures[name].values()
                if pairs[-1][0] > pairs[0][0]
            )
            if length_m := quantity(self._all[name], "length", limits.TRACK_M) or next(spans_m, 0):
                lengths_m[name] = length_m
        drawn = {name: self._drawn_m(self._all[name]) for name in finest if name not in lengths_m}
        for track in root.find("track"):
            self._share_out(track, lengths_m, drawn)
        if not lengths_m and not any(drawn.values()):
            raise root.mistake("gives no netElement a length, measures or coordinates")
        for name in (name for name in finest if name not in lengths_m):
            lengths_m[name] = drawn[name] or LINK_M
            if drawn[name]:
                self._draft.assume(
                    "net elements with no length measure what their coordinates do", name
                )
            else:
                self._draft.mend(f"{LINK_M:g} m of track where the file has none", name)
        return {name: max(round(length_m, 3), 0.001) for name, length_m in lengths_m.items()}

    def _share_out(
        self, track: XmlElement, lengths_m: dict[str, float], drawn: dict[str, float]
    ) -> None:
        members = dict.fromkeys(e.get("netElementRef") for e in track.find("associatedNetElement"))
        weights = {
            name: drawn[name] or 1 for name in members if name in drawn and name not in lengths_m
        }
        given = (quantity(each, "value", limits.TRACK_M) for each in children(track, "length"))
        rest_m = next(filter(None, given), 0) - sum(lengths_m.get(name, 0) for name in members)
        if weights and rest_m > 0:
            lengths_m.update(
                (name, rest_m * w / sum(weights.values())) for name, w in weights.items()
            )
            if len(weights) > 1:
                what = "net elements with no length share that of their track, as they are drawn"
                self._draft.assume(what, *weights)

    def _points(self, element: XmlElement) -> list[XmlElement]:
        """Its geometric coordinates from start to end, in the system that it uses most."""
        points = sorted(
            element.find("intrinsicCoordinate"), key=lambda p: p.number("intrinsicCoord", 0, 1)
        )
        found = [each for point in points for each in children(point, "geometricCoordinate")]
        uses = Counter(each.get("positioningSystemRef") for each in found)
        system = max(uses, key=lambda name: (name in self._in_degrees, uses[name]), default="")
        return [each for each in found if each.get("positioningSystemRef") == system]

    def coordinates(self, point: XmlElement) -> Coordinates | None:
        """Those of a geometricCoordinate in WGS 84, whose x is the longitude."""
        if point.get("positioningSystemRef") not in self._in_degrees:
            return None
        return in_degrees(f"{point.get('y')} {point.get('x')}")

    def _course(self, element: XmlElement) -> list[Coordinates]:
        course = list(filter(None, map(self.coordinates, self._points(element))))
        return course if len(course) > 1 else []

    def _drawn_m(self, element: XmlElement) -> float:
        if course := self._course(element):
            return sum(abs(offset_m(a, b)) for a, b in pairwise(course))
        points = [[p.number(axis, -1e9, 1e9) for axis in "xy"] for p in self._points(element)]
        return sum(math.dist(a, b) for a, b in pairwise(points))

    def by_measure_m(self, name: str, coordinate: XmlElement) -> float | None:
        """Where a linearCoordinate lies on a net element, or how far beyond it."""
        pairs = self._measures[name].get(coordinate.get("positioningSystemRef"), [])
        spans = [(a, b) for a, b in pairwise(pairs) if a[1] != b[1]]
        if not spans:
            return None
        measure_m = self._measure_m(coordinate)
        holding = (s for s in spans if (s[0][1] - measure_m) * (s[1][1] - measure_m) <= 0)
        (low, low_m), (high, high_m) = next(holding, (spans[0][0], spans[-1][1]))
        share = low + (high - low) * (measure_m - low_m) / ((high_m - low_m) or 1)
        return share * self.tracks[name].length_m

    def _readings_m(self, location: XmlElement, suffix: str) -> Iterator[float]:
        """What each way of giving a place says, the most trusted first."""
        name = location.get("netElementRef")
        if location.get(f"pos{suffix}"):
            yield location.number(f"pos{suffix}", -limits.TRACK_M, limits.TRACK_M)
        for coordinate in children(location, f"linearCoordinate{suffix}"):
            if (at_m := self.by_measure_m(name, coordinate)) is not None:
                yield at_m
        if location.get(f"intrinsicCoord{suffix}"):
            yield location.number(f"intrinsicCoord{suffix}", -1e6, 1e6) * self.tracks[name].length_m

    def _position_m(self, location: XmlElement, suffix: str = "") -> float | None:
        length_m = self.tracks[location.get("netElementRef")].length_m
        for at_m in self._readings_m(location, suffix):
            if -_ROUNDING_M <= at_m <= length_m + _ROUNDING_M:
                return round(min(max(at_m, 0), length_m), 3)
        return None

    def spots(self, element: XmlElement) -> list[Spot]:
        """Those of its spot locations that lie on a track."""
        found = []
        for location in children(element, "spotLocation"):
            track = self.tracks.get(location.get("netElementRef"))
            if track and (at_m := self._position_m(location)) is not None:
                found.append(
                    Spot(track, at_m, _DIRECTIONS.get(location.get("applicationDirection")))
                )
        return found

    def spot(self, element: XmlElement, kind: str) -> Spot | None:
        """Where something that has one place stands. If that is on no track, it gets a note."""
        spots = self.spots(element)
        if not spots:
            self._draft.leave_out(f"{kind} that lie beyond their track, or on none", label(element))
        return next(iter(spots), None)

    def extents(self, element: XmlElement) -> list[Extent]:
        """Its locations on the finest level; if it has none, the whole of its coarser ones."""
        parts = [
            (location, part)
            for location in children(element, "linearLocation", "areaLocation")
            for part in children(location, "associatedNetElement")
        ]
        fine = [
            self._extent(*each) for each in parts if each[1].get("netElementRef") in self.tracks
        ]
        return fine or [
            Extent(self.tracks[name], 0, self.tracks[name].length_m, None, True, False)
            for _, part in parts
            for name in self.parts(part.get("netElementRef"))
        ]

    def _extent(self, location: XmlElement, part: XmlElement) -> Extent:
        track = self.tracks[part.get("netElementRef")]
        keeps = part.get("keepsOrientation").lower() not in ("false", "0")
        ends_m, is_exact = [], True
        for suffix, is_low in (("Begin", keeps), ("End", not keeps)):
            at_m = self._position_m(part, suffix)
            if at_m is None:
                is_given = part.get(f"pos{suffix}") or children(part, f"linearCoordinate{suffix}")
                is_exact = is_exact and not is_given
                beyond_m = next(self._readings_m(part, suffix), 0 if is_low else math.inf)
                at_m = min(max(beyond_m, 0), track.length_m)
            ends_m.append(at_m)
        runs_up = keeps and ends_m[0] <= ends_m[1]
        from_m, to_m = sorted(ends_m)
        if from_m == to_m and not is_exact:
            from_m, to_m = 0, track.length_m
        direction = _DIRECTIONS.get(location.get("applicationDirection"))
        if direction and not keeps:
            direction = "down" if direction == "up" else "up"
        elif direction == "up" and not runs_up:
            direction = None  # It could follow the net element, or the order of its own ends.
        return Extent(track, from_m, to_m, direction, runs_up, is_exact)
