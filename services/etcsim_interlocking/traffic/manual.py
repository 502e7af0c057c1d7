"""What the dispatcher has taken out of the hands of automatic route setting."""

from collections import Counter
from typing import NamedTuple

from etcsim_interlocking.vital.states import Locking, State


class Preset(NamedTuple):
    """A route that is locked by hand before a train needs it. Its signal clears once one does."""

    locking: Locking
    train: str | None
    """None: it is for the next that comes."""


class ManualControl:
    """By signal."""

    def __init__(self) -> None:
        self.barred: Counter[str] = Counter()
        """The signals from which the dispatcher allows no route."""
        self.presets: dict[str, Preset] = {}
        self._is_automatic = True
        self._exceptions: dict[str, bool] = {}

    def switch(self, signal: str | None, *, automatic: bool) -> None:
        """Switch automatic route setting on or off at a signal or, with None, at all."""
        if signal is None:
            self._is_automatic = automatic
            self._exceptions.clear()
        else:
            self._exceptions[signal] = automatic

    def is_barred(self, signal: str) -> bool:
        return bool(self.barred) and self.barred[signal] > 0

    def is_automatic(self, signal: str) -> bool:
        return self._exceptions.get(signal, self._is_automatic)

    def preset(self, signal: str) -> Preset | None:
        """The route that waits for a train at a signal, unless one has overrun through it."""
        preset = self.presets.get(signal)
        return preset if preset and preset.locking.state is not State.RELEASED else None
