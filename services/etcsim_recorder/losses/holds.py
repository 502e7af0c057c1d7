"""Which train held which section when, and so who was in a train's way."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from operator import attrgetter
from typing import Final

from etcsim.federation.core import NEVER
from etcsim.railway.trackside import Route

_SET_WITHIN_MS: Final = 15_000
"""A route that is set so soon after another's release, points and all, was waiting for it."""
_HOLDS_SURVEYED: Final = 30
_SET_MS: Final = attrgetter("set_ms")


class Hold:
    """A route that was set for a train."""

    def __init__(self, train: str, set_ms: int) -> None:
        self.train = train
        self.set_ms = set_ms
        self.released_ms = NEVER


class Wanted:
    """A route that a train was given, or one of those that it still waits for."""

    def __init__(self, routes: Sequence[Route], set_ms: int, end_m: float, named: str = "") -> None:
        self.routes = list(routes)
        self.set_ms = set_ms
        self.end_m = end_m
        """As a distance that the train has run."""
        self.named = named
        """The train that traffic management said it was waiting for."""
        self.before: list[list[Hold]] | None = None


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
                self._before(train, wanted, [s for r in wanted.routes for s in r.sections]),
                self._before(train, wanted, [s for r in wanted.routes for s in r.overlap_sections]),
            ]
        is_moving_block = any(route.moving_block for route in wanted.routes)
        last: Hold | None = None
        for holds in wanted.before:
            next_: Hold | None = None
            for hold in holds:
                if hold.released_ms <= t_ms:
                    if last is None or hold.released_ms > last.released_ms:
                        last = hold
                elif next_ is None or (
                    not is_moving_block and hold.released_ms < next_.released_ms
                ):
                    next_ = hold
            if next_ is not None:
                return next_.train
        if last and last.released_ms > min(wanted.set_ms, t_ms) - _SET_WITHIN_MS:
            return last.train
        return wanted.named if t_ms < wanted.set_ms else ""

    def _before(self, train: str, wanted: Wanted, sections: list[str]) -> list[Hold]:
        """Those of other trains that were set before the route was, the latest first."""
        found: list[Hold] = []
        for section in dict.fromkeys(sections):
            holds = self._by_section[section]
            count = bisect_right(holds, wanted.set_ms, key=_SET_MS)
            found += holds[max(count - _HOLDS_SURVEYED, 0) : count]
        others = [hold for hold in dict.fromkeys(found) if hold.train != train]
        return sorted(others, key=_SET_MS, reverse=True)
