"""How a train comes into Limited Supervision without being braked (SUBSET-026 5.19).

Until the driver has acknowledged, the start of an area is an end of authority (5.19.3.5), and from
then on its ceiling binds at once (5.19.2.5). So an area that would turn up just ahead of a train is
made to begin where the train is, and a driver is down to the ceiling by wherever that may be.
"""

import math
from itertools import pairwise
from typing import Final, NamedTuple

from etcsim.language.packets import ModeArea
from etcsim.language.states import Level, Mode
from etcsim.railway.features import Features
from etcsim.railway.geometry import Path
from etcsim.railway.trackside import Trackside
from etcsim.scenario.model.features import LimitedSupervision
from etcsim.scenario.model.national import NationalValues
from etcsim.units import KMH

_BRAKING_MS2: Final = 0.5
_REACTION_S: Final = 10.0
_BEFORE_BORDER_M: Final = 30.0
"""A train changes level no sooner than this."""


class Approach(NamedTuple):
    """To one area. The distances are in rear of its start."""

    ceiling_ms: float
    asked_m: float
    """The driver is asked to acknowledge. A border, or another area's end, may be its start."""
    near_m: float
    """A train that gets its first authority here, in Staff Responsible, could not stop short."""


def approach_to(area: LimitedSupervision, national: NationalValues) -> Approach:
    """For an area under the line's national values."""
    ceiling_ms = (area.kmh or national.V_NVLIMSUPERV) * KMH
    asked_m = _braking_m(ceiling_ms) if area.acknowledge_m is None else area.acknowledge_m
    return Approach(ceiling_ms, asked_m, min(asked_m, _braking_m(national.V_NVSTFF * KMH)))


def limited_areas(
    trackside: Trackside, features: Features, path: Path, front_m: float = -math.inf
) -> list[ModeArea]:
    """All along a path, for the packet 80 that must go with each authority (3.12.4.3).

    At `front_m` there may be a train that has had no authority so far.
    """
    areas: list[ModeArea] = []
    if "limited_supervision" not in features.kinds:
        return areas
    for from_m, to_m, area in _lowest(trackside.national_values, features, path):
        ceiling_ms, asked_m, near_m = approach_to(area, trackside.national_values)
        first_m = areas[-1].end_m if areas else 0.0
        is_near = from_m < front_m + near_m or (areas and from_m < first_m + asked_m)
        start_m = first_m if is_near else max(_start_m(trackside, path, from_m, asked_m), first_m)
        if start_m < to_m:
            areas.append(
                ModeArea(start_m, to_m, Mode.LS, ceiling_ms if area.kmh else None, asked_m)
            )
    return areas


def _lowest(
    national: NationalValues, features: Features, path: Path
) -> list[tuple[float, float, LimitedSupervision]]:
    """The areas in order. Where they overlap, the lowest ceiling holds."""
    given = [
        (from_m, to_m, area)
        for from_m, to_m, area, _, _ in features.on_path(path)
        if isinstance(area, LimitedSupervision)
    ]
    parts: list[tuple[float, float, LimitedSupervision]] = []
    for from_m, to_m in pairwise(sorted({at_m for a, b, _ in given for at_m in (a, b)})):
        if over := [area for start_m, end_m, area in given if start_m <= from_m < end_m]:
            lowest = min(over, key=lambda area: area.kmh or national.V_NVLIMSUPERV)
            goes_on = parts and parts[-1][1:] == (from_m, lowest)
            parts.append((parts.pop()[0] if goes_on else from_m, to_m, lowest))
    return [part for part in parts if part[0] <= path.length_m]


def _start_m(trackside: Trackside, path: Path, start_m: float, within_m: float) -> float:
    """An area's own, or just before a border so close in rear at which a train comes under ETCS."""
    for at_m, border, up in trackside.border_marks.on_path(path):
        is_entry = border.before.level in (Level.ZERO, Level.NTC) and border.position.up == up
        if is_entry and start_m - within_m < at_m < start_m:
            return at_m - _BEFORE_BORDER_M
    return start_m


def _braking_m(speed_ms: float) -> float:
    return speed_ms * (_REACTION_S + speed_ms / (2 * _BRAKING_MS2))
