"""Actions that a core has put off until a simulated time."""

import heapq
from collections.abc import Callable

from etcsim.federation.core import NEVER


class Timers:
    """Actions to come, taken in order of time, then in the order in which they were set."""

    def __init__(self) -> None:
        self._due: list[tuple[int, int, Callable[[int], None]]] = []
        self._count = 0
        self._next_ms = NEVER

    def at(self, time_ms: int, action: Callable[[int], None]) -> None:
        """Have `action` called with `time_ms`, which must not be in the past."""
        self._count += 1
        heapq.heappush(self._due, (time_ms, self._count, action))
        self._next_ms = min(self._next_ms, time_ms)

    def next_ms(self) -> int:
        """When the first action is due."""
        return self._next_ms

    def run_before(self, time_ms: int) -> None:
        """Take the actions that are due before `time_ms`."""
        while self._next_ms < time_ms and self._due:
            due_ms, _, action = heapq.heappop(self._due)
            self._next_ms = self._due[0][0] if self._due else NEVER
            action(due_ms)
