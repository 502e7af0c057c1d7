"""Which train held which section when, and so who was in a train's way."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Final

from etcsim.federation.core import NEVER
from etcsim.railway.trackside import Route

_SET_WITHIN_MS: Final = 15_000
"""A route that is set so soon after another's release, points and all, was waiting for it."""
_HOLDS_SURVEYED: Final = 30


@dataclass(slots=True)
class Hold:
    """A route that was set for a train."""

    train: str
    set_ms: int
    released_ms: int = NEVER


@dataclass(slots=True)
class Wanted:
    """A route that a train was given, or one of those that it still waits for."""

    routes: Sequence[Route]
    set_ms: int
    end_m: float
    """As a distance that the train has run."""
    named: str = ""
    """The train that traffic management said it was waiting for."""
    before: list[list[Hold]] | None = field(default=None, repr=False)


class Holds:
    """Follows the `route` events."""

    def __init__(self) -> None:
        self._by_section: defaultdict[str, list[Hold]] = defaultdict(list)
        self._open: defaultdict[tuple[str, str], list[Hold]] = defaultdict(list)

    def set(self, t_ms: int, train: str, route: Route) -> None:
        hold = Hold(train, t_ms)
        self._open[train, route.id].append(hold)
        for section in route.sections:
            self._by_section[section].append(hold)

    def release(self, t_ms: int, train: str, route: Route) -> None:
        for hold in self._open.pop((train, route.id), ()):
            hold.released_ms = t_ms

    def holder(self, train: str, wanted: Wanted, t_ms: int) -> str:
        """The train for which another was waiting at that time, if there was one.

        In fixed block it is the next to give the route up. A train may learn of that only later,
        as at a balise in Level 1; then it is the last that did. In moving block, trains keep the
        order in which they were given their routes.
        """
        if wanted.before is None:
            wanted.before = [
                self._before(train, wanted, (s for r in wanted.routes for s in r.sections)),
                self._before(train, wanted, (s for r in wanted.routes for s in r.overlap_sections)),
            ]
        is_moving_block = any(route.moving_block for route in wanted.routes)
        for holds in wanted.before:
            if holding := [hold for hold in holds if hold.released_ms > t_ms]:
                if is_moving_block:
                    return holding[0].train
                return min(holding, key=lambda hold: hold.released_ms).train
        last = max(chain(*wanted.before), key=lambda hold: hold.released_ms, default=None)
        if last and last.released_ms > min(wanted.set_ms, t_ms) - _SET_WITHIN_MS:
            return last.train
        return wanted.named if t_ms < wanted.set_ms else ""

    def _before(self, train: str, wanted: Wanted, sections: Iterable[str]) -> list[Hold]:
        """Those of other trains that were set before the route was, the latest first."""
        found: list[Hold] = []
        for section in dict.fromkeys(sections):
            holds = self._by_section[section]
            count = bisect_right(holds, wanted.set_ms, key=lambda hold: hold.set_ms)
            found += holds[max(count - _HOLDS_SURVEYED, 0) : count]
        return sorted((h for h in found if h.train != train), key=lambda hold: -hold.set_ms)
