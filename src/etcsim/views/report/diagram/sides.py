"""To which side a track branches off on the ground, where the tracks have coordinates."""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import Final

from etcsim.recording.layout import End, Track

_M_PER_DEGREE: Final = 111_195
_APART_M: Final = 40
"""This far from their points, two tracks have parted, and neither has yet curved back."""


def is_on_the_left(end: End, of: End, tracks: Mapping[str, Track]) -> bool | None:
    """Of two tracks that leave a junction on the same side, looking away from it."""
    one, other = (_heading(tracks[track], high) for track, high in (end, of))
    turn = (one * other.conjugate()).imag
    return turn > 0 if turn else None


def _heading(track: Track, high: bool) -> complex:
    """From an end into the track, in metres east and north. 0 if that is not known."""
    course = track.coordinates[::-1] if high else track.coordinates
    gone = 0j
    for (lat, lon), (next_lat, next_lon) in pairwise(course):
        east = ((next_lon - lon + 180) % 360 - 180) * math.cos(math.radians(lat))
        step = complex(east, next_lat - lat) * _M_PER_DEGREE
        if abs(gone + step) >= _APART_M:
            return gone + step * (_APART_M - abs(gone)) / abs(step)
        gone += step
    return gone
