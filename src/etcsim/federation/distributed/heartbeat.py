"""A member's second thread: it reports how the member is, and learns when the run is over."""

import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Final

from etcsim.errors import EtcsimError, ServiceError
from etcsim.federation.distributed.roll import CONDUCTOR, MemberStatus, Roll
from etcsim.federation.distributed.store import DEATH_S
from etcsim.federation.outcome import Outcome
from etcsim.federation.stopwatch import Stopwatch

BEAT_S: Final = 0.5


class Heartbeat:
    """It beats while the core computes, so that a busy member is not taken for a lost one."""

    def __init__(
        self,
        roll: Roll,
        name: str,
        describe: Callable[[], MemberStatus],
        health_file: Path | None = None,
    ) -> None:
        self.over = threading.Event()
        self.outcome = Outcome()
        """Valid once `over` is set."""
        self._roll = roll
        self._name = name
        self._describe = describe
        self._health_file = health_file
        self._presence = roll.presence(name)
        self._beats = 0
        self._lock = threading.Lock()
        self._conductor_beat = -1
        self._conductor_silent = Stopwatch()
        self._conductor_absent = Stopwatch()

    def start(self) -> None:
        """Join the roll."""
        self._presence.listen(0)
        self.report()
        threading.Thread(target=self._keep_beating, name="heartbeat", daemon=True).start()

    def report(self, *, urgent: bool = False) -> None:
        """Send the status now."""
        with self._lock:
            status = self._describe()
            self._beats += 1
            status.beat = self._beats
            self._roll.report(self._name, status, urgent=urgent)
        if self._health_file:
            self._health_file.touch()

    def fail(self, failure: str, exit_code: int = ServiceError.exit_code) -> None:
        """End the run for everyone, unless it is over already."""
        if self.over.is_set():
            return
        outcome = Outcome(failure, exit_code)
        try:
            outcome = self._roll.declare(outcome)
        except EtcsimError:
            pass  # Without Redis the others cannot be told, and find that out for themselves.
        finally:
            self.end(outcome)

    def end(self, outcome: Outcome) -> None:
        """End the run for this member."""
        if not self.over.is_set():
            self.outcome = outcome
            self.over.set()

    def _keep_beating(self) -> None:
        try:
            while True:
                self._presence.listen(BEAT_S)
                if outcome := self._roll.outcome():
                    self.end(outcome)
                self.report()
                self._watch_the_conductor()
        except EtcsimError as error:
            self.end(Outcome(str(error), error.exit_code))

    def _watch_the_conductor(self) -> None:
        status = self._roll.status(CONDUCTOR)
        beat = status.beat if status else self._conductor_beat
        now_s = time.monotonic()
        silent_s = self._conductor_silent.time(now_s, running=beat == self._conductor_beat)
        absent_s = self._conductor_absent.time(now_s, running=not self._roll.present([CONDUCTOR]))
        self._conductor_beat = beat
        if absent_s >= DEATH_S:
            self.fail("the process that started the run has died")
        elif silent_s >= self._roll.store.patience_s:
            self.fail(f"the process that started the run has been silent for {silent_s:.0f} s")
