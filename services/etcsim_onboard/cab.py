"""One end of a train for one mission: an on-board unit, wired to its sensors and its driver."""

from typing import Final

from etcsim.federation.timers import Timers
from etcsim.language.states import Level, Mode, RbcId
from etcsim.ports import Controller, Display, Happening, HappeningKind, Integrity
from etcsim.railway.along import Marks
from etcsim.railway.geometry import Path
from etcsim.railway.plan import TimetabledTrain
from etcsim.scenario.model.actions import CabAction, Drive, Enter, Press
from etcsim.units import KMH
from etcsim.wire.v1.trackside_pb2 import Permission
from etcsim_onboard.depot import Depot
from etcsim_onboard.driver.breakdown import Breakdown
from etcsim_onboard.driver.driver import ATTENTION_MS
from etcsim_onboard.driver.manual import ManualDriver
from etcsim_onboard.driver.orders import in_words
from etcsim_onboard.fitting_out import FittingOut
from etcsim_onboard.train.antenna import ANTENNA_TO_FRONT_M, Antenna
from etcsim_onboard.train.course import Course
from etcsim_onboard.train.detection import Occupation
from etcsim_onboard.train.faults import ActiveFaults
from etcsim_onboard.train.lineside import Displaced
from etcsim_onboard.train.outbox import TrainOutbox
from etcsim_onboard.train.parted import PartedRear
from etcsim_onboard.train.rear_unit import KeptUnit
from etcsim_onboard.train.samples import Sampler
from etcsim_onboard.train.slope import Slope
from etcsim_onboard.train.tap import Tap

_SAMPLE_MS: Final = 1000
_NAMED_BY_SUBJECT: Final = (HappeningKind.MODE, HappeningKind.LEVEL, HappeningKind.TEXT)


class DrivingCab:
    """The parts of a train that begin afresh with each mission, and the cycle that runs them."""

    def __init__(
        self,
        depot: Depot,
        train: TimetabledTrain,
        index: int,
        outbox: TrainOutbox,
        timers: Timers,
        tap: Tap,
        woken: KeptUnit | None = None,
        hauled: list[KeptUnit | None] | None = None,
    ) -> None:
        """The train has had the unit `woken` before, and for its portions those in `hauled`."""
        plan, fit = depot.plan, FittingOut(depot, train, index, outbox, timers)
        self._depot, self._outbox = depot, outbox
        self._breakdown: Breakdown | None = None
        self._has_integrity_monitor = train.stock.integrity_monitoring
        self._faults = ActiveFaults([])
        self._occupation: Occupation | None = None
        unit, odometer = woken or fit.leading_unit()
        self._unit, self._odometer, odometer.towards_cab_a = unit, odometer, 1.0
        self._commands, self._happenings = unit.commands, unit.happenings
        self._radio_requests, self._juridical = unit.radio_requests, unit.juridical_records

        self.course = course = fit.course
        self._vehicle, self._lookout = fit.vehicle, fit.lookout
        self._slope = Slope(course, plan.network.gradients_permille)
        self._air_gap = air_gap = fit.air_gap()
        self._antenna = Antenna(
            course, plan.balise_marks, depot.lineside, air_gap, odometer, outbox, unit.pass_balise
        )
        self.modem = fit.modem(unit, tap)
        self.sampler = Sampler(course, unit, outbox)
        self.hauled = fit.hauled_units(hauled)
        self.rear_unit = fit.rear_unit()
        self._slaves = self.hauled + ([] if self.rear_unit is None else [self.rear_unit])

        self.driver = fit.driver(unit)
        self._lead_in = fit.lead_in(unit.display, self.driver.calls)
        self._orders = fit.orders()
        self._manual: ManualDriver | None = None
        if fit.is_driven_by_hand:
            self._manual = ManualDriver(
                self.driver, self._orders, self._vehicle, unit.display, self._lookout, outbox
            )

    def take_over_from(self, before: "DrivingCab") -> None:
        """Carry on what the train has from its mission before."""
        self.driver.calls.dwells_until_ms = before.driver.calls.dwells_until_ms
        self._vehicle.energy_j = before._vehicle.energy_j
        self.course.parted_m = before.course.parted_m

    def place(self, body: Path, occupation: Occupation) -> None:
        """Stand with the front at the path's end. The caller settles the occupation."""
        self._occupation = occupation
        self._outbox.follow(self.course)
        self.modem.follow(self.course, self._depot.lineside.features)
        occupation.follow(self.course)
        self.course.place(body)
        self.sampler.record_body()

    def apply_faults(self, faults: ActiveFaults) -> None:
        """Take on the faults that now hold."""
        self._faults = faults
        self._vehicle.brake_factor = faults.brake_factor
        self._odometer.set_slip(faults.slip)
        self.modem.apply_faults(faults)
        is_lost = faults.integrity_lost or faults.parted_m
        integrity = Integrity.LOST if is_lost else Integrity.CONFIRMED
        desk, failed = self.driver.desk, faults.unit_failed
        desk.set_health(
            integrity if self._has_integrity_monitor else Integrity.UNKNOWN, failed=failed
        )
        if failed and self._breakdown is None:
            display, recovery = self._unit.display, self.driver.recovery
            self._breakdown = Breakdown(
                display,
                desk,
                recovery,
                self._area_here,
                self._outbox.now_ms,
                may_isolate=self._manual is None,
            )

    def _area_here(self) -> tuple[Level, RbcId | None]:
        area = self._depot.plan.area_profile.ahead_of(self.course.position())
        return area.level, self._depot.rbc_identities[area.rbc] if area.rbc else None

    def part(
        self, depot: Depot, rear_m: float, occupation: Occupation, outbox: TrainOutbox
    ) -> PartedRear:
        """Come apart. The front still handles as the whole train did."""
        course, vehicle = self.course, self._vehicle
        body, front_m = course.body(), course.length_m - rear_m
        behind = body.between(0.0, rear_m)
        rear = PartedRear(
            depot.plan, depot.lineside, behind, front_m, vehicle.speed_ms, vehicle.brakes, outbox
        )
        course.parted_m = rear_m
        if self.rear_unit is not None:
            self.rear_unit.leave_behind()
            self.rear_unit, self._slaves = None, []
        occupation.shorten(course)
        self.sampler.record_body()
        return rear

    def look_out_for(self, moved: Marks[Displaced]) -> None:
        """Balises have just been moved, perhaps onto the track that the train is on."""
        self._antenna.look_out_for(moved)
        for slave in self._slaves:
            slave.antenna.look_out_for(moved)

    @property
    def display(self) -> Display:
        return self._unit.display

    def kept_unit(self) -> KeptUnit:
        return KeptUnit(self._unit, self._odometer)

    def is_against_host(self) -> bool:
        """Whether the train touches the one that it is to join."""
        return self.course.front_m >= self._lookout.host_m

    def hold_fast(self) -> float:
        """A train whose brakes are on stops this one. Returns the speed that it had."""
        vehicle = self._vehicle
        speed_ms, vehicle.handle, vehicle.most_pull_ms2 = vehicle.speed_ms, -1.0, 0.0
        vehicle.halt()
        return speed_ms

    def act(self, action: CabAction) -> None:
        """The driver does as a command says."""
        self._outbox.record("driver", cause=in_words(action))
        if isinstance(action, (Press, Enter)):
            for each in self._orders.translate(action):
                self.driver.desk.press(each, self._outbox.now_ms)
        elif self._manual is not None and isinstance(action, Drive):
            self._manual.move(action)
        elif self._manual is not None:
            self._manual.ask_signaller()

    def hear_signaller(self, now_ms: int, permission: Permission) -> None:
        if self._manual is None:
            self.driver.recovery.hear(now_ms, permission)
        else:
            self._manual.hear(permission)

    def cycle(self, now_ms: int) -> None:
        """Move up to `now_ms`, and let the sensors, the unit and the driver respond."""
        vehicle, course = self._vehicle, self.course
        if not course.derailment:
            if (lead_in := self._lead_in) is None:
                distance_m = vehicle.move(self._commands, self._slope.permille())
            else:
                distance_m = lead_in.move(now_ms, self._commands, able=not self._faults.stalled)
                self._lead_in = None if lead_in.is_over else lead_in
            self._odometer.measure(distance_m, vehicle.speed_ms, vehicle.acceleration_ms2)
            for slave in self._slaves:
                slave.odometer.measure(distance_m, vehicle.speed_ms, vehicle.acceleration_ms2)
            course.advance(distance_m)
            if course.derailment:
                self._derail()
        self._unit.cycle(now_ms, self._odometer.reading)
        for slave in self._slaves:
            slave.cycle(now_ms)
        if self._happenings or self._radio_requests or self._juridical:
            self._pass_on_outputs()
        if now_ms % ATTENTION_MS == 0:
            if self._breakdown is not None:
                self._breakdown.attend(now_ms, self._faults, standing=vehicle.speed_ms == 0)
            if self._manual is None:
                self.driver.drive(self._faults, course.derailment)
            else:
                if self.display.mode is Mode.RV and self._manual.powered is Controller.FORWARD:
                    self._reverse(self._manual)
                self._manual.drive(self._faults)
            if now_ms % _SAMPLE_MS == 0:
                self.sampler.record_sample(vehicle.speed_ms, lead_in=self._lead_in is not None)

    def _reverse(self, driver: ManualDriver) -> None:
        """From now on the train leads with its rear, on a course of its own (SUBSET-026 4.4.18)."""
        plan, lineside, before = self._depot.plan, self._depot.lineside, self.course
        body, driver.powered = before.body().reversed(), Controller.BACKWARD
        self.course = course = Course(plan.network, lineside, before.length_m - before.parted_m)
        self._slope = Slope(course, plan.network.gradients_permille)
        self._odometer.towards_cab_a, self._slaves = -1.0, []
        self._antenna = Antenna(
            course,
            plan.balise_marks,
            lineside,
            self._air_gap,
            self._odometer,
            self._outbox,
            self._unit.pass_balise,
            in_rear_m=course.length_m - ANTENNA_TO_FRONT_M,
        )
        self.sampler = Sampler(course, self._unit, self._outbox)
        assert self._occupation is not None
        self.place(body, self._occupation)
        self._occupation.settle()

    def _derail(self) -> None:
        speed_kmh = round(self._vehicle.speed_ms / KMH, 1)
        self._outbox.record("derailed", cause=self.course.derailment, speed_kmh=speed_kmh)
        self._vehicle.halt()
        self._odometer.measure(0.0, 0.0, 0.0)

    def _pass_on_outputs(self) -> None:
        for happening in self._happenings:
            self._record(happening)
        for request in self._radio_requests:
            self.modem.request(request)
        if self._juridical:
            self._outbox.record_juridical(b"".join(self._juridical))
        self._happenings.clear()
        self._radio_requests.clear()
        self._juridical.clear()

    def _record(self, happening: Happening) -> None:
        kind: str = happening.kind.value
        detail: dict[str, object] = {
            kind if happening.kind in _NAMED_BY_SUBJECT else "subject": happening.subject,
            "cause": happening.cause,
            "clause": happening.clause,
        }
        self._outbox.record(
            kind,
            speed_kmh=round(self._vehicle.speed_ms / KMH, 1),
            **{key: value for key, value in detail.items() if value},
        )
