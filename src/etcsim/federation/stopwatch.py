"""Times a hold-up, so that a run which was suspended as a whole is not taken to hang."""

from typing import Final

_LONGEST_TICK_S: Final = 1.0


class Stopwatch:
    """How long something has been so. Time during which the watcher was away hardly counts."""

    def __init__(self) -> None:
        self._read_s: float | None = None
        self._total_s = 0.0

    def time(self, now_s: float, *, running: bool) -> float:
        """Read it. It goes back to 0 when it is not running."""
        tick_s = 0.0 if self._read_s is None else min(now_s - self._read_s, _LONGEST_TICK_S)
        self._read_s = now_s
        self._total_s = self._total_s + tick_s if running else 0.0
        return self._total_s
