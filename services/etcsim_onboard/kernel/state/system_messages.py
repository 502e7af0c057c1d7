"""The messages with which the unit itself informs the driver (SUBSET-027 4.2.4.23)."""

from enum import StrEnum
from typing import Final

from etcsim.ports import HappeningKind
from etcsim_onboard.kernel.state.clock import NEVER, Clock
from etcsim_onboard.kernel.state.journal import Journal

BRIEFLY_MS: Final = 30_000


class SystemMessage(StrEnum):
    """In the order of the bits of SYSTEM_STATUS_MESSAGE."""

    BALISE_READ_ERROR = "Balise read error"
    TRACKSIDE_MALFUNCTION = "Trackside malfunction"
    COMMUNICATION_ERROR = "Communication error"
    ENTERING_FS = "Entering FS"
    ENTERING_OS = "Entering OS"
    RUNAWAY_MOVEMENT = "Runaway movement"
    SH_REFUSED = "SH refused"
    SH_REQUEST_FAILED = "SH request failed"
    TRACKSIDE_NOT_COMPATIBLE = "Trackside not compatible"
    TRAIN_DATA_CHANGED = "Train data changed"
    TRAIN_REJECTED = "Train is rejected"
    END_OF_AUTHORITY_PASSED = "Unauthorized passing of EOA / LOA"
    NO_AUTHORITY_AT_BORDER = "No MA received at level transition"
    SR_DISTANCE_EXCEEDED = "SR distance exceeded"
    SH_STOP_ORDER = "SH stop order"
    SR_STOP_ORDER = "SR stop order"
    EMERGENCY_STOP = "Emergency stop"
    RV_DISTANCE_EXCEEDED = "RV distance exceeded"
    NO_TRACK_DESCRIPTION = "No track description"
    UNSUITABLE_AXLE_LOAD = "Route unsuitable - axle load category"
    UNSUITABLE_GAUGE = "Route unsuitable - loading gauge"
    UNSUITABLE_TRACTION = "Route unsuitable - traction system"
    REGISTRATION_FAILED = "Radio network registration failed"


class SystemMessages:
    def __init__(self, clock: Clock, journal: Journal) -> None:
        self._clock = clock
        self._journal = journal
        self._until_ms: dict[SystemMessage, int] = {}
        self._trip_reason: SystemMessage | None = None
        self.shown: tuple[SystemMessage, ...] = ()

    def flash(self, message: SystemMessage) -> None:
        self._until_ms[message] = self._clock.now_ms + BRIEFLY_MS

    def show(self, message: SystemMessage, on: bool) -> None:
        """For a message that lasts as long as its cause."""
        if on:
            self._until_ms[message] = NEVER
        elif message in self._until_ms and self._until_ms[message] == NEVER:
            del self._until_ms[message]

    def give_trip_reason(self, message: SystemMessage | None) -> None:
        """SUBSET-026 4.4.13.1.3"""
        self._trip_reason = message

    def clear(self) -> None:
        self._until_ms.clear()

    def review(self) -> None:
        if not (self._until_ms or self._trip_reason or self.shown):
            return
        reached = self._clock.reached_or_set_alarm
        self._until_ms = {each: ms for each, ms in self._until_ms.items() if not reached(ms)}
        shown = tuple(self._until_ms)
        if self._trip_reason is not None and self._trip_reason not in shown:
            shown += (self._trip_reason,)
        for message in shown:
            if message not in self.shown:
                self._journal.note(HappeningKind.TEXT, "system status", "4.7.2", message.value)
        self.shown = shown
