"""One communication session, and the safe connection beneath it (SUBSET-026 3.5.3 to 3.5.5)."""

from collections.abc import Callable
from enum import Enum, auto
from typing import Final

from etcsim.language.states import VERSION_2_0, RbcId
from etcsim_onboard.kernel.state.clock import NEVER, Clock

# SUBSET-026 A.3.1
CALL_ATTEMPTS: Final = 3
REPETITIONS: Final = 3
REPETITION_MS: Final = 15_000


class Phase(Enum):
    OPENING = auto()
    ESTABLISHED = auto()
    TERMINATING = auto()


class Connection(Enum):
    DOWN = auto()
    CALLING = auto()
    UP = auto()


class Repetition:
    """Sends a message, repeats it a few times, and then gives up."""

    def __init__(self, send: Callable[[], None], give_up: Callable[[], None]) -> None:
        self._send = send
        self._give_up = give_up
        self._left = REPETITIONS + 1
        self._due_ms = -NEVER

    def review(self, clock: Clock) -> None:
        if not clock.reached_or_set_alarm(self._due_ms):
            return
        if self._left == 0:
            self._due_ms = NEVER
            self._give_up()
            return
        self._left -= 1
        self._due_ms = clock.now_ms + REPETITION_MS
        clock.reached_or_set_alarm(self._due_ms)
        self._send()


class Session:
    def __init__(self, rbc: RbcId, now_ms: int, attempts: int) -> None:
        self.rbc = rbc
        self.phase = Phase.OPENING
        self.connection = Connection.DOWN
        self.version = VERSION_2_0
        self.attempts = attempts
        """How many more calls may fail before it is given up. Negative: any number."""
        self.since_ms = now_ms
        """When the connection came up or, while it is not up, since when it has been wanted."""
        self.last_stamp_ms = -NEVER
        """That of the latest consistent message from the RBC."""
        self.awaited: Repetition | None = None
        """The message whose answer is awaited."""

    @property
    def established(self) -> bool:
        return self.phase is Phase.ESTABLISHED

    @property
    def usable(self) -> bool:
        return self.phase is Phase.ESTABLISHED and self.connection is Connection.UP
