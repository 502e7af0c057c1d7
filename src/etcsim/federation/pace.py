"""Ties simulated time to the wall clock, and lets a person pause and step it."""

import threading
import time
from typing import Final

from etcsim.federation.core import NEVER

TICK_S: Final = 0.05
"""How often a runtime asks a pace for its limit."""

_CATCH_UP_S: Final = 1.0


class Pace:
    """Says how far a run may go by now. Any thread may call it."""

    def __init__(self, factor: float | None = None) -> None:
        self.factor = factor
        """Simulated seconds per second of wall time. None is as fast as possible."""
        self.paused = False
        self._lock = threading.Lock()
        self._asked_s: float | None = None
        self._reached_ms = 0
        self._limit_ms = 0.0

    def pause(self) -> None:
        """Stop the clock."""
        with self._lock:
            self.paused = True

    def resume(self) -> None:
        """Let the clock run again."""
        with self._lock:
            self.paused = False

    def step(self, ms: int) -> None:
        """Pause, after `ms` more of simulated time."""
        with self._lock:
            self.paused = True
            self._limit_ms = max(self._limit_ms, self._reached_ms) + ms

    def set_factor(self, factor: float | None) -> None:
        """Change the speed."""
        with self._lock:
            self.factor = factor

    def limit_ms(self, reached_ms: int) -> int:
        """The time that the run, which is at `reached_ms`, must not pass yet."""
        with self._lock:
            now_s = time.monotonic()
            elapsed_s = 0.0 if self._asked_s is None else now_s - self._asked_s
            self._asked_s = now_s
            self._reached_ms = reached_ms
            self._limit_ms = max(self._limit_ms, reached_ms)
            if self.paused:
                return int(self._limit_ms)
            if self.factor is None:
                return NEVER
            # A run that was held up makes good a little, but does not race to catch up.
            self._limit_ms = min(
                self._limit_ms + elapsed_s * self.factor * 1000,
                reached_ms + _CATCH_UP_S * self.factor * 1000 + 1,
            )
            return int(self._limit_ms)
