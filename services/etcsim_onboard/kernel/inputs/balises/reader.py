"""Gathers telegrams into groups (SUBSET-026 3.16.2.1), less those that are to be ignored."""

from etcsim.language.states import Mode
from etcsim.language.telegram import Telegram
from etcsim.ports import BalisePassage
from etcsim_onboard.kernel.inputs.balises.covers import Covers
from etcsim_onboard.kernel.inputs.balises.group import (
    LONGEST_GAP_M,
    Group,
    ReceivedBalise,
    readings,
)
from etcsim_onboard.kernel.inputs.balises.linking import LinkingSupervision
from etcsim_onboard.kernel.inputs.balises.reception import BaliseReception
from etcsim_onboard.kernel.state.juridical_log import JuridicalLog
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.tables import functions


class BaliseReader:
    def __init__(
        self,
        status: UnitStatus,
        position: TrainPosition,
        modes: Modes,
        covers: Covers,
        linking: LinkingSupervision,
        reception: BaliseReception,
        log: JuridicalLog,
    ) -> None:
        self._status = status
        self._highest = status.baseline.highest_version
        self._read = readings(self._highest)
        self._position = position
        self._modes = modes
        self._covers = covers
        self._linking = linking
        self._reception = reception
        self._log = log
        self._open: Group | None = None

    def cross(self, passage: BalisePassage) -> bool:
        """The position must be that of the passage. True if it calls for a review."""
        if self._status.mode in functions.OUT_OF_SERVICE:
            return False
        telegram: Telegram | None = None
        invalid = ""
        if passage.telegram is not None:
            reading = self._read(passage.telegram)
            telegram, invalid = reading.telegram, reading.invalid
            self._log.write(reading.recorded)
        if self._against_the_permitted_direction() or (telegram and self._ignores(telegram)):
            return self._modes.holds(65)
        running = self._position.running
        balise = self._balise(passage, telegram, invalid)
        has_closed = False
        if self._open is not None and self._open.admits(balise, running):
            self._open.add(balise)
        else:
            if self._open is not None:
                self._close(self._open)
                balise, has_closed = self._balise(passage, telegram, invalid), True
            self._open = Group(balise, running, self._status.baseline)
        if self._open.outstanding == 0:
            self._close(self._open)
            return True
        # A group that is still being read has told the other parts nothing.
        return has_closed or not self._may_go_on(self._open)

    def _balise(
        self, passage: BalisePassage, telegram: Telegram | None, invalid: str
    ) -> ReceivedBalise:
        position = self._position
        back_m = position.antenna_to_front_m
        least_m, most_m = position.min_front_m - back_m, position.max_front_m - back_m
        return ReceivedBalise(passage, telegram, invalid, position.antenna_m, least_m, most_m)

    def _against_the_permitted_direction(self) -> bool:
        """SUBSET-026 3.14.3.6"""
        forwards = self._position.running > 0
        one_way = functions.BACKWARDS_ONLY if forwards else functions.FORWARDS_ONLY
        return self._status.mode in one_way

    def _ignores(self, telegram: Telegram) -> bool:
        """SUBSET-026 3.17.3.5, 3.15.9.3"""
        if telegram.version.major > self._highest.major:
            if self._status.in_etcs_level and self._status.mode is not Mode.RV:
                self._modes.hold(65, f"{telegram.version} in group {telegram.group}")
            return True
        return telegram.version.major == 0 or self._covers.hide(telegram)

    def _close(self, group: Group) -> None:
        self._open = None
        if self._status.mode not in functions.OUT_OF_SERVICE:
            self._reception.receive(group)

    def review(self) -> None:
        """No window closes on a group that is still being read."""
        if self._open is not None:
            if self._may_go_on(self._open):
                return
            self._close(self._open)
        self._linking.review()

    def _may_go_on(self, group: Group) -> bool:
        """Whether another balise of a group may still come. It sets the alarm for when none can."""
        position = self._position
        last_m = group.balises[-1].antenna_m + position.antenna_to_front_m
        reach_m = group.outstanding * LONGEST_GAP_M
        return not position.front_passed(last_m + reach_m) and position.front_m > last_m - reach_m

    def turn_round(self) -> None:
        self._open = None
