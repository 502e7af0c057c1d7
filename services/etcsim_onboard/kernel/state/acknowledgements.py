"""What the driver has yet to acknowledge, oldest first."""

from collections.abc import Callable
from typing import Final

from etcsim.ports import Acknowledgement

ACKNOWLEDGEMENT_TIME_MS: Final = 5_000
"""T_ACK (SUBSET-026 A.3.1)"""


class Acknowledgements:
    def __init__(self) -> None:
        self._waiting: dict[Acknowledgement, Callable[[], None]] = {}
        self.answered = 0

    @property
    def shown(self) -> Acknowledgement | None:
        return next(iter(self._waiting)) if self._waiting else None

    def asked(self, what: Acknowledgement) -> bool:
        return bool(self._waiting) and what in self._waiting

    def ask(self, what: Acknowledgement, then: Callable[[], None]) -> None:
        self._waiting[what] = then

    def withdraw(self, what: Acknowledgement) -> None:
        if self._waiting:
            self._waiting.pop(what, None)

    def acknowledge(self) -> str:
        """Like every action of the driver's, it returns why it is refused, or nothing."""
        shown = self.shown
        if shown is None:
            return "nothing is to be acknowledged"
        self.answered += 1
        self._waiting.pop(shown)()
        return ""
