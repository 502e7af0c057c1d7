"""What a driver does when the on-board unit has failed (SUBSET-026 4.4.3, 4.4.5)."""

from collections.abc import Callable
from typing import Final

from etcsim.language.states import Level, Mode, RbcId
from etcsim.ports import Button, Display
from etcsim_onboard.driver.desk import Desk
from etcsim_onboard.driver.recovery import Recovery
from etcsim_onboard.train.faults import ActiveFaults

_RESTART_MS: Final = 30_000
"""An assumed time from switching a unit off to the end of its self-test."""


class Breakdown:
    """System Failure can be left only by switching the unit off, or by isolating it (4.6.2)."""

    def __init__(
        self,
        display: Display,
        desk: Desk,
        recovery: Recovery,
        area_here: Callable[[], tuple[Level, RbcId | None]],
        now_ms: int,
        *,
        may_isolate: bool,
    ) -> None:
        self._display = display
        self._desk = desk
        self._recovery = recovery
        self._area_here = area_here
        self._may_isolate = may_isolate
        self._since_ms = now_ms
        """When the train came to a stand in System Failure, or its unit was switched off."""

    def attend(self, now_ms: int, faults: ActiveFaults, *, standing: bool) -> None:
        """Restart the unit once its fault has ended, or isolate it if that takes too long."""
        mode = self._display.mode
        if mode is Mode.NP:
            if now_ms >= self._since_ms + _RESTART_MS:
                self._desk.switch_on(*self._area_here())
        elif mode is not Mode.SF or not standing:
            self._since_ms = now_ms
        elif not faults.unit_failed:
            self._since_ms = now_ms
            self._recovery.give_up_permission()
            self._desk.switch_off()
        elif self._may_isolate and now_ms >= self._since_ms + faults.isolate_after_ms:
            self._recovery.give_up_permission()
            self._desk.press(Button.ISOLATE, now_ms)
