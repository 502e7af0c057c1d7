"""One driver on one mission."""

from typing import Final

from etcsim.language.states import Mode
from etcsim.ports import Display, TrainCommands
from etcsim_onboard.driver.calls import CallingPattern
from etcsim_onboard.driver.curve import CurveSense
from etcsim_onboard.driver.descents import Descents
from etcsim_onboard.driver.desk import Desk
from etcsim_onboard.driver.handling import Handling
from etcsim_onboard.driver.hindrance import (
    BY_THE_DISPLAY,
    DRIVING_MODES,
    end_on_display,
    held_by_etcs,
)
from etcsim_onboard.driver.lookout import Lookout
from etcsim_onboard.driver.pacing import Pacing
from etcsim_onboard.driver.precautions import Precautions
from etcsim_onboard.driver.recovery import Recovery
from etcsim_onboard.driver.timekeeping import Timekeeping
from etcsim_onboard.train.faults import ActiveFaults
from etcsim_onboard.train.outbox import TrainOutbox
from etcsim_onboard.train.vehicle import Vehicle

ATTENTION_MS: Final = 500
"""How often the driver takes in the cab and moves the handle."""

_HELD_AFTER_MS: Final = 20_000
"""Releasing the brakes and Start of Mission take less than this."""

_GIVE_UP_M: Final = 30.0

_SIGNAL_HOLDS_WITHIN_M: Final = 150.0

_HOLDING_MS2: Final = 0.05
"""What the brake has in hand, beyond the gradient's pull, just before a booked departure."""


class Driver:
    """Runs as fast as the permitted speed allows, and stops at the platforms."""

    def __init__(
        self,
        vehicle: Vehicle,
        display: Display,
        commands: TrainCommands,
        desk: Desk,
        lookout: Lookout,
        descents: Descents,
        calls: CallingPattern,
        outbox: TrainOutbox,
        max_speed_ms: float,
        braking_ms2: float | None,
        timekeeping: Timekeeping | None,
        *,
        is_booked: bool,
        precautions: Precautions | None = None,
    ) -> None:
        """A driver with `braking_ms2` ignores the ETCS curves, and brakes at that rate.

        One with `timekeeping` is punctual. On a booked train, any driver eases the brake before
        each departure, so as to move on time.
        """
        self._eases_ms = int(1000 * vehicle.brakes.service_build_up_s) if is_booked else 0
        self.desk = desk
        self.calls = calls
        self.recovery = Recovery(display, desk, lookout, outbox)
        self._pacing = Pacing(
            display,
            lookout,
            self.recovery,
            Handling(vehicle, descents, braking_ms2),
            CurveSense(vehicle),
            timekeeping,
            max_speed_ms,
            precautions,
            follows_curves=braking_ms2 is None,
        )
        self._vehicle = vehicle
        self._display = display
        self._commands = commands
        self._precautions = precautions
        self._lookout = lookout
        self._outbox = outbox
        self._unhindered_ms = outbox.now_ms

    def drive(self, faults: ActiveFaults, derailment: str) -> None:
        """Take in the cab, and act."""
        vehicle, calls, now_ms = self._vehicle, self.calls, self._outbox.now_ms
        was_holding = vehicle.handle == -1.0
        vehicle.handle, vehicle.emergency_handle = -1.0, False
        if calls.over:
            self._unhindered_ms = now_ms
            self.desk.finish_shunting(now_ms, faults)
            return
        standing = vehicle.speed_ms == 0
        if standing:
            self.recovery.while_standing()
        else:
            calls.notice_moving()
        self.desk.attend(now_ms, faults)
        able = not (faults.stalled or derailment)
        driving = able and self._display.mode in DRIVING_MODES
        # A train that was tripped, or whose unit failed, at or beyond its stop is there, and needs
        # no leave to go on.
        mode = self._display.mode
        is_recovering = mode is Mode.PT or (mode is Mode.SB and self.desk.has_restarted)
        may_call = driving or (able and is_recovering)
        calls.follow(standing=standing and may_call and not faults.reckless)
        if calls.over:
            self.desk.end_mission(now_ms)
            return
        dwelling = now_ms < calls.dwells_until_ms and not faults.reckless
        if driving and faults.reckless:
            vehicle.handle = -1.0 if standing and self._is_up_against_the_end() else 1.0
        elif driving and not dwelling:
            vehicle.handle = self._pacing.handle(now_ms, calls, vehicle.speed_ms)
            vehicle.emergency_handle = self._pacing.emergency
        elif driving and standing and calls.dwells_until_ms - now_ms <= self._eases_ms:
            needed_ms2 = 2 * max(vehicle.coasting_ms2, 0.0) + _HOLDING_MS2
            vehicle.handle = max(-needed_ms2 / vehicle.brakes.service_ms2(0.0), -1.0)

        if dwelling or not standing:
            self._unhindered_ms = now_ms
            self.recovery.while_moving()
        elif was_holding and vehicle.handle > -1.0:
            self._unhindered_ms = now_ms  # The brakes take a while to release.
        held_ms = now_ms - self._unhindered_ms
        if held_ms >= _HELD_AFTER_MS:
            calls.report_held(self._hindrance(faults, derailment))
        elif not dwelling:
            calls.report_running()
        if held_ms and not (faults.stalled or faults.reckless or derailment or self._feature()):
            self.recovery.while_held(held_ms, calls.stop_m())

    def _feature(self) -> str:
        """The feature of the line that holds the train, if one does."""
        return "" if self._precautions is None else self._precautions.hindrance(self._outbox.now_ms)

    def _is_up_against_the_end(self) -> bool:
        """Without a release speed, each try brings the brake back at once, a centimetre on."""
        supervision = self._display.supervision
        to_end_m = supervision.target_distance_m
        near = supervision.target_speed_ms == 0 and to_end_m is not None and to_end_m < _GIVE_UP_M
        return near and self._display.mode in BY_THE_DISPLAY and not supervision.release_speed_ms

    def _hindrance(self, faults: ActiveFaults, derailment: str) -> str:
        vehicle, lookout = self._vehicle, self._lookout
        if derailment:
            return f"it has derailed: {derailment}"
        if faults.stalled:
            return "it has stalled"
        if cause := held_by_etcs(self._display, self._commands) or self._feature():
            return cause
        if self.recovery.awaits_permission():
            return "its on-board unit is isolated, and it waits for the signaller's permission"
        if self.recovery.overrun:
            return f'it has passed signal "{self.recovery.overrun}" at stop'
        if vehicle.handle > 0 and vehicle.full_traction_ms2() + vehicle.coasting_ms2 <= 0:
            return "its traction cannot start it on this gradient"
        ahead = lookout.next_signal(self._outbox.now_ms)
        near_m = lookout.front_m() + _SIGNAL_HOLDS_WITHIN_M
        if (
            ahead is not None
            and ahead.offset_m < near_m
            and not lookout.shows_proceed(ahead.signal)
        ):
            return f'signal "{ahead.signal.id}" shows stop'
        if cause := end_on_display(self._display):
            return cause
        if lookout.end_m < near_m:
            if lookout.sees_obstacle:
                return "vehicles stand on the track ahead"
            return "the track ahead ends, or its points are not set"
        return "the driver sees no cause"
