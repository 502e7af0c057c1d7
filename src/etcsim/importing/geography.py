"""Distances and shapes on the earth, near enough for the next few kilometres."""

import math
from bisect import bisect_left, bisect_right
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Final

Coordinates = tuple[float, float]
"""Latitude and longitude, in degrees of WGS 84."""

_RADIUS_M: Final = 6_378_137.0
_ECCENTRICITY_2: Final = 0.00669438
"""The ellipsoid of WGS 84."""
_OUTLINE_M: Final = 2.0
"""How far a track's outline may lie from its true course."""


def in_degrees(text: str) -> Coordinates | None:
    """The latitude and longitude with which a text begins; None if it holds something else."""
    try:
        latitude, longitude = map(float, text.split()[:2])
    except ValueError:
        return None
    return (latitude, longitude) if abs(latitude) <= 90 and abs(longitude) <= 180 else None


def offset_m(origin: Coordinates, place: Coordinates) -> complex:
    """Metres to the east, and as the imaginary part to the north."""
    latitude = math.radians((origin[0] + place[0]) / 2)
    flattening = 1 - _ECCENTRICITY_2 * math.sin(latitude) ** 2
    across_m = _RADIUS_M / math.sqrt(flattening)
    east = math.radians((place[1] - origin[1] + 180) % 360 - 180) * across_m * math.cos(latitude)
    north = math.radians(place[0] - origin[0]) * across_m * (1 - _ECCENTRICITY_2) / flattening
    return complex(east, north)


def nearest_share(a: complex, b: complex, point: complex) -> float:
    """How far from `a` to `b`, from 0 to 1, the straight between them is nearest to a point."""
    return min(max(((point - a) / (b - a)).real, 0.0), 1.0) if a != b else 0.0


def outline(course: list[Coordinates]) -> list[Coordinates]:
    """The points that a map needs (Douglas and Peucker), to about a metre."""
    if not course:
        return []
    points = [offset_m(course[0], place) for place in course]
    kept, spans = {0, len(course) - 1}, [(0, len(course) - 1)]
    while spans:
        first, last = spans.pop()
        a, b = points[first], points[last]
        aside = (
            (abs(a + (b - a) * nearest_share(a, b, points[index]) - points[index]), index)
            for index in range(first + 1, last)
        )
        aside_m, index = max(aside, default=(0.0, 0))
        if aside_m > _OUTLINE_M:
            kept.add(index)
            spans += [(first, index), (index, last)]
    return [(round(course[index][0], 5), round(course[index][1], 5)) for index in sorted(kept)]


class Course:
    """A line over the earth through two places or more, measured from the first."""

    def __init__(self, places: list[Coordinates]) -> None:
        self.places = places
        self._at_m = [0.0, *accumulate(abs(offset_m(a, b)) for a, b in pairwise(places))]
        self.length_m = self._at_m[-1]

    def at(self, at_m: float) -> Coordinates:
        index = min(max(bisect_left(self._at_m, at_m), 1), len(self.places) - 1)
        (a, b), (from_m, to_m) = (
            self.places[index - 1 : index + 1],
            self._at_m[index - 1 : index + 1],
        )
        share = min(max((at_m - from_m) / (to_m - from_m), 0), 1) if to_m > from_m else 0
        return a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share

    def between(self, from_m: float, to_m: float) -> "Course":
        if to_m < from_m:
            return self.between(to_m, from_m).reversed()
        inner = self.places[bisect_right(self._at_m, from_m) : bisect_left(self._at_m, to_m)]
        return Course([self.at(from_m), *inner, self.at(to_m)])

    def reversed(self) -> "Course":
        return Course(self.places[::-1])

    def nearest(self, place: Coordinates) -> tuple[float, float]:
        """Where it comes nearest to a place, and how near."""
        point, points = offset_m(self.places[0], place), self._points

        def on_straight(index: int) -> tuple[float, float]:
            a, b = points[index : index + 2]
            share = nearest_share(a, b, point)
            from_m, to_m = self._at_m[index : index + 2]
            return abs(a + (b - a) * share - point), from_m + share * (to_m - from_m)

        at_m = min(map(on_straight, range(len(points) - 1)))[1]
        return at_m, abs(offset_m(self.at(at_m), place))

    @cached_property
    def _points(self) -> list[complex]:
        return [offset_m(self.places[0], place) for place in self.places]
