"""Chooses the mode from the conditions that the other parts find true (SUBSET-026 4.6)."""

from collections.abc import Callable
from typing import Final

from etcsim.language.states import Mode
from etcsim.ports import Cab, HappeningKind
from etcsim_onboard.kernel.state.journal import Journal
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.state.system_messages import SystemMessage, SystemMessages
from etcsim_onboard.kernel.tables.retention import KEEPS_LEVEL_ORDER, Stored, on_entering
from etcsim_onboard.kernel.tables.transitions import CAUSES, TRANSITIONS

_TRIP_REASONS: Final = {
    12: SystemMessage.END_OF_AUTHORITY_PASSED,
    16: SystemMessage.END_OF_AUTHORITY_PASSED,
    17: SystemMessage.BALISE_READ_ERROR,
    18: SystemMessage.END_OF_AUTHORITY_PASSED,
    20: SystemMessage.EMERGENCY_STOP,
    35: SystemMessage.SH_REFUSED,
    36: SystemMessage.SR_STOP_ORDER,
    39: SystemMessage.NO_AUTHORITY_AT_BORDER,
    41: SystemMessage.COMMUNICATION_ERROR,
    42: SystemMessage.SR_DISTANCE_EXCEEDED,
    43: SystemMessage.END_OF_AUTHORITY_PASSED,
    49: SystemMessage.SH_STOP_ORDER,
    52: SystemMessage.SH_STOP_ORDER,
    54: SystemMessage.SR_STOP_ORDER,
    65: SystemMessage.TRACKSIDE_NOT_COMPATIBLE,
    66: SystemMessage.BALISE_READ_ERROR,
    67: SystemMessage.NO_AUTHORITY_AT_BORDER,
    69: SystemMessage.NO_TRACK_DESCRIPTION,
}


class Modes:
    def __init__(
        self,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        messages: SystemMessages,
        journal: Journal,
    ) -> None:
        self._status = status
        self._position = position
        self._storage = storage
        self._messages = messages
        self._journal = journal
        self._holding: dict[int, str] = {}
        self._listeners: list[Callable[[Mode, Mode], None]] = []
        self.cause = ""
        self.clause = ""
        self.by_acknowledgement = False
        """Whether the driver acknowledged the latest mode of a mode profile beforehand."""

    def on_change(self, listener: Callable[[Mode, Mode], None]) -> None:
        """The listener gets the old mode and the new, once the table of 4.10 has been applied."""
        self._listeners.append(listener)

    def hold(self, condition: int, detail: str = "") -> None:
        """A condition of 4.6.3 is true. It counts for the next decision only."""
        self._holding.setdefault(condition, detail)

    def holds(self, condition: int) -> bool:
        return condition in self._holding

    def decide(self) -> bool:
        """Make the transition of highest priority, if there is any."""
        self._read_train_interface()
        if not self._holding:
            return False
        holding, self._holding = self._holding, {}
        transitions = TRANSITIONS[self._status.mode]
        possible = [condition for condition in holding if condition in transitions]
        if not possible:
            return False
        condition = min(possible, key=lambda each: transitions[each][0])
        self._enter(transitions[condition][1], condition, holding[condition])
        return True

    def _read_train_interface(self) -> None:
        inputs, mode = self._status.inputs, self._status.mode
        if not inputs.powered:
            self.hold(29)
        elif mode is Mode.NP:
            self.hold(4)
        if inputs.failed:
            self.hold(13)
        standstill = self._position.standstill
        if inputs.cab is Cab.NONE:
            self.hold(28)
            if inputs.sleeping and standstill:
                self.hold(14)
        elif mode is Mode.SL:
            self.hold(2)
        if standstill and not inputs.sleeping:
            self.hold(3)
        if standstill and not inputs.non_leading:
            self.hold(47)

    def _enter(self, mode: Mode, condition: int, detail: str) -> None:
        left = self._status.mode
        self._status.mode = mode
        self.cause = f"{CAUSES[condition]}: {detail}" if detail else CAUSES[condition]
        self.by_acknowledgement = condition in (15, 50, 70)
        self.clause = f"4.6.3 [{condition}]"
        self._journal.note(HappeningKind.MODE, self.cause, self.clause, mode.name)
        if mode is Mode.TR:
            self._journal.note(HappeningKind.TRIP, self.cause, self.clause)
        if mode is not Mode.PT:
            self._messages.give_trip_reason(_TRIP_REASONS.get(condition))
        if mode is Mode.NP:
            self._messages.clear()
        fates = on_entering(self._status.baseline).get(mode, ())
        if (left, mode) in KEEPS_LEVEL_ORDER:
            fates = tuple(fate for fate in fates if fate[0] is not Stored.LEVEL_ORDER)
        self._storage.apply(fates)
        for listener in self._listeners:
            listener(left, mode)
