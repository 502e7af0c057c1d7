"""Explains what happens, for whoever records the run."""

from etcsim.ports import Happening, HappeningKind
from etcsim_onboard.kernel.state.clock import Clock


class Journal:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self.happenings: list[Happening] = []

    def note(self, kind: HappeningKind, cause: str, clause: str, subject: str = "") -> None:
        if clause and not clause.startswith("SUBSET"):
            clause = f"SUBSET-026 {clause}"
        self.happenings.append(Happening(self._clock.now_ms, kind, cause, clause, subject))

    def reject(self, subject: str, cause: str, clause: str) -> None:
        self.note(HappeningKind.REJECTED, cause, clause, subject)
