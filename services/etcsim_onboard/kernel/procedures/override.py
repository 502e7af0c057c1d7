"""Override, and the trips in Staff Responsible that it inhibits (SUBSET-026 5.8, 4.4.11.1.3)."""

import math

from etcsim.language.packets import StopIfInStaffResponsible
from etcsim.language.states import Level, Mode
from etcsim.language.telegram import Telegram
from etcsim_onboard.kernel.inputs.delivery import Delivery
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.procedures.levels import Levels
from etcsim_onboard.kernel.procedures.staff_responsible import StaffResponsibleLimits
from etcsim_onboard.kernel.state.clock import Clock
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.position import ReferenceGroup, TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.stored.authority import StoredAuthority
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.acceptance import Information


class Override:
    def __init__(
        self,
        clock: Clock,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        intake: Intake,
        modes: Modes,
        levels: Levels,
        authority: StoredAuthority,
        limits: StaffResponsibleLimits,
    ) -> None:
        self._clock = clock
        self._status = status
        self._position = position
        self._storage = storage
        self._modes = modes
        self._authority = authority
        self._limits = limits
        self.active = False
        self.hidden = False
        """From the driver, though it is active (SUBSET-026 3.6.0, 5.8.3.7.2)."""
        self._spent = False
        """It ends once the balise group message that used it has been evaluated."""
        self._from_ms = 0
        self._from_run_m = 0.0
        self._former_end_m = self._former_distance_end_m = math.inf
        row = Information.STOP_IF_IN_STAFF_RESPONSIBLE
        intake.on(StopIfInStaffResponsible, row, self._take_stop)
        modes.on_change(self._mode_changed)
        levels.on_change(self._level_changed)

    def select(self) -> str:
        """SUBSET-026 5.8.2.1, 5.8.3"""
        status, position, grant = self._status, self._position, self._authority.grant
        if position.speed_ms > status.national.override_selection_speed_ms:
            return "the train is faster than V_NVALLOWOVTRP"
        if status.train is None and status.mode is not Mode.SH:
            return "there is no valid train data"
        if status.mode is Mode.SB and not (status.in_radio_level and status.level_valid):
            return "in Stand By it is for Levels 2 and 3 only"
        self._former_distance_end_m = self._limits.end_m if status.mode is Mode.SR else math.inf
        if status.mode in (Mode.SB, Mode.PT):
            self._former_end_m = position.front_m
        elif status.mode in functions.WITH_AUTHORITY and grant is not None:
            self._former_end_m = grant.end_m
        self.active, self._spent, self.hidden = True, False, False
        self._from_ms, self._from_run_m = self._clock.now_ms, self._run_m()
        self._limits.reset()
        self._modes.hold(37)
        return ""

    def _run_m(self) -> float:
        return self._position.forwards_m + self._position.backwards_m

    def trip_unless_active(self, condition: int, detail: str) -> None:
        """SUBSET-026 5.8.4.1 d), g)"""
        if self.active:
            self._spent = True
        else:
            self._modes.hold(condition, detail)

    def pass_group(self, header: Telegram, group: ReferenceGroup) -> None:
        listed = self._limits.groups
        if self._status.mode is Mode.SR and listed is not None and header.group not in listed:
            self.trip_unless_active(36, f"group {header.group}")

    def _take_stop(self, order: StopIfInStaffResponsible, delivery: Delivery) -> None:
        """SUBSET-026 4.6.3 [54], 6.6.2.2.2, 5.8.3.1.3"""
        group, listed = delivery.reference, self._limits.groups or ()
        excused = group is not None and group.identity in listed and self._status.version.major > 1
        if order.stop:
            self._former_end_m = math.inf
            if self.active or not excused:
                self.trip_unless_active(54, delivery.source)

    def review(self) -> None:
        position, in_sr = self._position, self._status.mode is Mode.SR
        if in_sr and position.min_antenna_passed(self._former_end_m):
            self._former_end_m = math.inf
            self.trip_unless_active(43, "")
        if self.active and (self._spent or self._has_run_out(in_sr)):
            self._end()
        if in_sr and not self.active and position.front_passed(self._limits.end_m):
            self._modes.hold(42)

    def _has_run_out(self, in_sr: bool) -> bool:
        """SUBSET-026 5.8.4.1 a), b), h)"""
        national, position = self._status.national, self._position
        left_m = national.override_distance_m - (self._run_m() - self._from_run_m)
        return (
            self._clock.reached_or_set_alarm(self._from_ms + max(national.override_timeout_ms, 1))
            or position.front_passed(position.front_m + left_m)
            or (in_sr and position.front_passed(self._former_distance_end_m))
        )

    def _end(self) -> None:
        self.active = self._spent = False
        self._storage.touch()

    def _mode_changed(self, left: Mode, mode: Mode) -> None:
        if mode is not Mode.SR:
            self._former_end_m = math.inf
        if mode not in functions.OVERRIDE or mode is Mode.SH:
            self._end()

    def _level_changed(self, left: Level, level: Level) -> None:
        if level is Level.NTC and not self._status.baseline.shows_override_into_ntc:
            self.hidden = True
        if self.active and level is Level.ONE:
            self._modes.hold(44)
        elif self.active and level in functions.RADIO_LEVELS and not self._modes.holds(20):
            self._modes.hold(45)
