"""The mode profile of an authority that leads onto a standing train (SUBSET-026 5.9, 5.14.3.1)."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Final

from etcsim.language.packets import ModeArea
from etcsim.language.states import Mode
from etcsim.railway.description.features import MODE_AREAS
from etcsim.railway.geometry import Path
from etcsim.railway.trackside import Route, Trackside

_ACKNOWLEDGEMENT_M: Final = 300.0
_AT_ONCE_WITHIN_M: Final = 60.0


def with_on_sight(
    plan: Trackside, areas: list[ModeArea], path: Path, routes: Sequence[Route]
) -> list[ModeArea]:
    """Those areas as far as an authority's path meets a call-on route, and from there On Sight.

    That begins at the balise group of the route's signal, or at once if that is near. Otherwise
    it would be a place to stop at, for a train that is drawing up to the signal (5.9.3.5).
    """
    met_m = [
        offset_m + own.start.ahead_m(theirs.from_m) - plan.signals[route.entry or ""].stand_m
        for route in routes
        for (offset_m, own), theirs in product(path, route.path.stretches)
        if (own.track, own.up) == (theirs.track, theirs.up)
        and own.low_m < theirs.high_m
        and own.high_m > theirs.low_m
    ]
    if not met_m:
        return areas
    from_m = min(met_m) if min(met_m) > _AT_ONCE_WITHIN_M else 0.0
    before = [replace(it, end_m=min(it.end_m, from_m)) for it in areas if it.start_m < from_m]
    on_sight = ModeArea(from_m, path.length_m, Mode.OS, acknowledgement_m=_ACKNOWLEDGEMENT_M)
    return [*before[: MODE_AREAS - 1], on_sight]
