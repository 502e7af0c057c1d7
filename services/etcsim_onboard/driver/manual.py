"""A driver who does only what commands say: a person at the live view, or a script."""

from typing import Final

from etcsim.language.states import Mode
from etcsim.ports import Controller, Display
from etcsim.scenario.model.actions import Drive
from etcsim.wire.v1.trackside_pb2 import Permission
from etcsim_onboard.driver.driver import Driver
from etcsim_onboard.driver.lookout import Lookout
from etcsim_onboard.driver.orders import DmiOrders
from etcsim_onboard.train.faults import ActiveFaults
from etcsim_onboard.train.outbox import TrainOutbox
from etcsim_onboard.train.vehicle import Vehicle

_FAR_M: Final = 1e9


class ManualDriver:
    """Takes the desk and the timetable of the train's own driver, who then does nothing.

    It never reports the train as held, so a run is not given up for its standing. What a person
    in the cab would know besides the DMI's picture is recorded in `desk` events, when it changes.
    """

    def __init__(
        self,
        driver: Driver,
        orders: DmiOrders,
        vehicle: Vehicle,
        display: Display,
        lookout: Lookout,
        outbox: TrainOutbox,
    ) -> None:
        self._driver = driver
        self._orders = orders
        self._proposed = orders.proposals()
        self._mode = display.mode
        self._vehicle = vehicle
        self._display = display
        self._lookout = lookout
        self._outbox = outbox
        self._handle = -1.0
        self._emergency_brake = False
        self._is_stalled = False
        self.powered = Controller.FORWARD
        """The position of the direction controller in which the handle gives power."""
        self._seen: dict[str, object] = {}
        self._heard: Permission | None = None
        self._answer = ""
        driver.desk.controller = Controller.NEUTRAL

    def move(self, order: Drive) -> None:
        """Move the handle, the emergency brake or the direction controller."""
        if order.handle is not None:
            self._handle = float(order.handle)
        if order.emergency_brake is not None:
            self._emergency_brake = order.emergency_brake
        if order.direction is not None:
            self._driver.desk.set_controller(Controller(order.direction))
        self._work_the_vehicle()

    def ask_signaller(self) -> None:
        """The signaller answers only if the way is locked and clear."""
        self._answer = "No permission yet. Ask again when the way is clear."
        self._driver.recovery.ask_signaller(self._driver.calls.stop_m())

    def hear(self, permission: Permission) -> None:
        """It is taken down when the driver next looks up."""
        self._heard = permission

    def _take_down(self, permission: Permission) -> None:
        self._heard = None
        if permission.start_only:
            self._answer = "Select Start, and wait for the RBC."
            return
        end = f"signal {permission.to_signal}" if permission.to_signal else "the end of the line"
        self._answer = f"You may run in Staff Responsible up to {end}."
        if permission.HasField("distance_m"):
            self._answer = f"You may run {permission.distance_m:.0f} m in Staff Responsible."
        self._outbox.record("permission_taken", to_signal=permission.to_signal)

    def drive(self, faults: ActiveFaults) -> None:
        """Notice the train's stops. The desk is closed for the driver at the mission's last."""
        calls = self._driver.calls
        self._is_stalled = faults.stalled
        if self._heard is not None:
            self._take_down(self._heard)
        if not calls.over:
            standing = self._vehicle.speed_ms == 0
            if not standing:
                calls.notice_moving()
            calls.follow(standing=standing)
            if calls.over:
                self._driver.desk.close()
            elif not standing or self._outbox.now_ms >= calls.dwells_until_ms:
                calls.report_running()
        if self._display.mode is not self._mode:
            self._mode = self._display.mode
            self._answer = "" if self._mode in (Mode.FS, Mode.TR) else self._answer
        self._work_the_vehicle()
        seen = self._look_round()
        if seen != self._seen:
            self._seen = seen
            self._outbox.record("desk", **seen)

    def _work_the_vehicle(self) -> None:
        must_stand = self._emergency_brake or self._is_stalled or self._driver.calls.over
        most = 1.0 if self._driver.desk.controller is self.powered else 0.0
        self._vehicle.handle = -1.0 if must_stand else min(self._handle, most)
        self._vehicle.emergency_handle = self._emergency_brake

    def _look_round(self) -> dict[str, object]:
        desk, calls, outbox = self._driver.desk, self._driver.calls, self._outbox
        seen: dict[str, object] = {
            "open": not calls.over,
            "prompt": self._display.prompt.value,
            "speeds_shown": self._display.speeds_shown,
            "handle": self._handle,
            "emergency_brake": self._emergency_brake,
            "direction": desk.controller.value,
            "proposed": self._proposed,
            "entered": dict(self._orders.entered),
            "signaller": self._answer,
            "dwells_until_s": calls.dwells_until_ms / 1000,
        }
        ahead = self._lookout.next_signal(outbox.now_ms)
        if ahead is not None:
            proceed = self._lookout.shows_proceed(ahead.signal)
            seen["signal"] = (ahead.signal.id, round(outbox.run_m(ahead.offset_m), 1), proceed)
        if not calls.over and calls.stop_m() < _FAR_M:
            seen["stop"] = (calls.ahead().stop, round(outbox.run_m(calls.stop_m()), 1))
        return seen
