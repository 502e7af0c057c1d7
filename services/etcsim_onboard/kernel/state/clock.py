"""The on-board time, and the next instant at which anything waits for it."""

from typing import Final

NEVER: Final = 2**61


class Clock:
    """Asking whether an instant has come also sets the alarm for it.

    So a part states each of its conditions once, and is reviewed again when one can have changed.
    """

    def __init__(self) -> None:
        self.now_ms = 0
        self.alarm_ms = -NEVER

    def reached_or_set_alarm(self, instant_ms: int) -> bool:
        if self.now_ms >= instant_ms:
            return True
        if instant_ms < self.alarm_ms:
            self.alarm_ms = instant_ms
        return False


def expiry(start_ms: int, timeout_ms: int | None) -> int:
    """The first instant at which a timer is greater than its time-out. None never runs out."""
    return NEVER if timeout_ms is None else start_ms + timeout_ms + 1
