"""The speeds and gradients that trains are told, in each direction."""

import math
from collections.abc import Callable
from functools import partial, reduce
from itertools import pairwise
from typing import TypeVar

from etcsim.language.states import Level
from etcsim.railway.along import DirectedProfile
from etcsim.railway.description.limits import Limit
from etcsim.railway.description.steps import alter, distinct
from etcsim.railway.geometry import Path
from etcsim.railway.trackside import Start, Trackside
from etcsim.units import KMH

T = TypeVar("T")

_REACH_M = 1.0
"""How far something without length is drawn out, so that a packet can hold it."""


def _altered(
    profile: DirectedProfile[T], changes: list[tuple[Path, Callable[[T], T]]]
) -> DirectedProfile[T]:
    steps = {
        up: {track: list(each) for track, each in tracks.items()}
        for up, tracks in profile.steps.items()
    }
    for path, change in changes:
        for part in path.stretches:
            alter(steps[part.up][part.track], part.low_m, part.high_m, change)
    return DirectedProfile(steps)


class Profiles:
    """The line's profiles, with what lies under a starting train carried up to its first group.

    A packet describes nothing in rear of its reference group. So that a train which begins a
    mission still learns of a lower limit or a falling gradient under its body, these are drawn out
    to that group, for all trains in that direction. The train length delay does the rest.
    """

    def __init__(self, plan: Trackside) -> None:
        self._plan = plan
        tracks = plan.tracks
        self._has_level_0 = any(step.level == "0" for t in tracks for step in t.levels)
        self._limits = DirectedProfile(
            {
                up: {
                    t.id: distinct([(s.from_m, Limit.of(s, up)) for s in t.speeds]) for t in tracks
                }
                for up in (True, False)
            }
        )
        up, down = (
            {
                t.id: distinct([(g.from_m, math.floor(sign * g.permille)) for g in t.gradients])
                for t in tracks
            }
            for sign in (1, -1)
        )
        self._gradients = DirectedProfile({True: up, False: down})
        self._carry_forward()

    def limits(self, path: Path) -> list[tuple[float, Limit]]:
        """The limits along a path, with those of its points and of its borders into Level 0."""
        steps = self._limits.on_path(path)
        for offset_m, passage in self._plan.network.passages(path):
            if passage.speed_ms < math.inf:
                cap = partial(Limit.capped, speed_ms=passage.speed_ms)
                alter(steps, offset_m, offset_m + _REACH_M, cap)
        if self._has_level_0:
            # V_NVUNFIT holds as soon as the level changes, with no curve (SUBSET-026 4.4.10.1.2).
            unfitted_ms = self._plan.national_values.V_NVUNFIT * KMH
            cap = partial(Limit.capped, speed_ms=unfitted_ms)
            for (_, before), (offset_m, after) in pairwise(self._plan.area_profile.on_path(path)):
                if after.level is Level.ZERO and before.level is not Level.ZERO:
                    alter(steps, offset_m, offset_m + _REACH_M, cap)
        return steps

    def gradients(self, path: Path) -> list[tuple[float, int]]:
        """Whole per mille, rounded towards falling; positive is uphill along the path."""
        return self._gradients.on_path(path)

    def _carry_forward(self) -> None:
        limits: list[tuple[Path, Callable[[Limit], Limit]]] = []
        gradients: list[tuple[Path, Callable[[int], int]]] = []
        for start in self._plan.starts:
            path = self._to_first_group(start)
            under = self.limits(path)
            lowest = reduce(Limit.lower, (limit for _, limit in under))
            if lowest != under[-1][1]:
                from_m = min(reversed(under), key=lambda step: step[1].lowest_ms)[0]
                limits.append((path.between(from_m, path.length_m), lowest.lower))
            steepest = min(permille for _, permille in self.gradients(path))
            at_group = path.between(path.length_m - _REACH_M, path.length_m)
            gradients.append((at_group, partial(min, steepest)))
        self._limits = _altered(self._limits, limits)
        self._gradients = _altered(self._gradients, gradients)

    def _to_first_group(self, start: Start) -> Path:
        """From the rear of the train to just beyond the group's location reference."""
        route = self._plan.routes[start.route].path
        group_m = route.offset_of(*self._plan.groups[start.group].position[:2])
        return route.between(0, (route.length_m if group_m is None else group_m) + _REACH_M)
