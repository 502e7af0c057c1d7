"""Makes the equipment and the driver that the scenario gives a train for one mission."""

from collections.abc import Callable
from functools import partial
from random import Random
from typing import Final

from etcsim.federation.timers import Timers
from etcsim.ports import Display, OnboardUnit
from etcsim.railway.plan import TimetabledTrain
from etcsim.units import KMH
from etcsim_onboard.depot import Depot
from etcsim_onboard.driver.calls import CallingPattern
from etcsim_onboard.driver.descents import Descents
from etcsim_onboard.driver.desk import Desk
from etcsim_onboard.driver.driver import Driver
from etcsim_onboard.driver.joining import JoiningPattern
from etcsim_onboard.driver.lookout import Lookout
from etcsim_onboard.driver.orders import DmiOrders
from etcsim_onboard.driver.precautions import Precautions
from etcsim_onboard.driver.timekeeping import Timekeeping
from etcsim_onboard.lead_in import LeadIn
from etcsim_onboard.train.antenna import AirGap
from etcsim_onboard.train.course import Course
from etcsim_onboard.train.modem import Modem
from etcsim_onboard.train.odometer import Odometer
from etcsim_onboard.train.outbox import TrainOutbox
from etcsim_onboard.train.rear_unit import KeptUnit, RearUnit
from etcsim_onboard.train.surroundings import Surroundings
from etcsim_onboard.train.tap import Tap
from etcsim_onboard.train.vehicle import Vehicle

_LOOKOUT_BRAKING_MS2: Final = 0.2
"""The driver looks as far ahead as the train runs from full speed at this deceleration."""


class FittingOut:
    """The vehicle and its course come first, since all else is built round them."""

    def __init__(
        self, depot: Depot, train: TimetabledTrain, index: int, outbox: TrainOutbox, timers: Timers
    ) -> None:
        plan, stock = depot.plan, train.stock
        self._depot, self._train, self._index = depot, train, index
        self._outbox, self._timers = outbox, timers
        self._mission, self._entry = train.missions[index], plan.scenario.trains[train.entry]
        area = self._mission.area
        self._level, self._rbc = area.level, depot.rbc_identities[area.rbc] if area.rbc else None
        self.is_driven_by_hand = self._entry.driver.kind == "manual"
        self.course = Course(plan.network, depot.lineside, stock.length_m)
        self.vehicle = Vehicle(stock, depot.brakes_of(train))
        self._max_speed_ms = max_speed_ms = stock.max_speed_kmh * KMH
        self._reach_m = 500 + max_speed_ms**2 / (2 * _LOOKOUT_BRAKING_MS2)
        if depot.lineside.has_unfitted_track:
            # At a border the curves of ETCS apply at once, with both brakes' build-up times.
            self._reach_m += 3 * max_speed_ms * self.vehicle.brakes.emergency_build_up_s
        self.lookout = Lookout(plan, depot.lineside, self.course, self._reach_m)

    def leading_unit(self) -> KeptUnit:
        return KeptUnit(self._depot.unit_for(self._train), Odometer(self._random("odometer")))

    def air_gap(self) -> AirGap | None:
        gap = self._depot.plan.scenario.air_gap
        if gap is None:
            return None
        from etcsim.eurobalise.air_gap import through_air_gap

        random = self._random("air gap")
        return partial(through_air_gap, random=random, bit_error_rate=gap.bit_error_rate)

    def modem(self, unit: OnboardUnit, tap: Tap) -> Modem:
        depot, scenario = self._depot, self._depot.plan.scenario
        make: Callable[..., Modem] = Modem
        if scenario.radio.euroradio:
            from etcsim.federation.radio.keyring import Keyring
            from etcsim_onboard.train.safe_modem import SafeModem

            make = partial(SafeModem, keyring=Keyring(depot.assignment, self._stream("euroradio")))
        random = self._random("radio")
        return make(
            scenario, depot.rbc_names, random, self._timers, self._outbox, unit.receive, tap
        )

    def hauled_units(self, kept: list[KeptUnit | None] | None) -> list[RearUnit]:
        """The sleeping unit of each portion, from front to rear. Those not kept begin afresh."""
        plan, units = self._depot.plan, []
        behind_m = plan.scenario.rolling_stock[self._entry.stock].length_m
        for number, name in enumerate(self._mission.hauls):
            portion = plan.trains[name]
            unit = (kept[number] if kept else None) or self._slave(portion, f"odometer of {name}")
            units.append(self._in_rear(unit, name, behind_m))
            units[-1].sleep()
            behind_m += portion.stock.length_m
        return units

    def rear_unit(self) -> RearUnit | None:
        if self._entry.rear_unit is None:
            return None
        unit = self._in_rear(self._slave(self._train, "rear odometer"), "", 0.0)
        if self._entry.rear_unit == "sleeping":
            unit.sleep()
        else:
            unit.follow_the_leader(self._level)
        return unit

    def driver(self, unit: OnboardUnit) -> Driver:
        depot, train, mission, entry = self._depot, self._train, self._mission, self._entry
        plan, course, vehicle, lookout = depot.plan, self.course, self.vehicle, self.lookout
        timekeeping: Timekeeping | None = None
        if entry.driver.kind == "punctual":
            timekeeping = Timekeeping(
                plan, mission, unit.display, course, lookout, vehicle, self._max_speed_ms
            )
        precautions = self._precautions(unit.display)
        pattern = JoiningPattern if mission.calls[-1].host else CallingPattern
        is_last = self._index == len(train.missions) - 1
        descents_m = self._reach_m if depot.has_gradients else 0.0
        driver = Driver(
            vehicle,
            unit.display,
            unit.commands,
            Desk(unit, self._level, self._rbc, depot.train_data(train), number=train.entry + 1),
            lookout,
            Descents(plan.network, depot.lineside, course, descents_m),
            pattern(mission, lookout, vehicle, self._outbox, is_last=is_last),
            self._outbox,
            self._max_speed_ms,
            entry.driver.braking_ms2,
            timekeeping,
            is_booked=entry.is_booked,
            precautions=precautions,
        )
        driver.desk.shunts = entry.stops[mission.origin.index].shunts
        return driver

    def lead_in(self, display: Display, calls: CallingPattern) -> LeadIn | None:
        """For the first mission of a train that enters at speed."""
        depot, train = self._depot, self._train
        if self._index or not train.entry_speed_ms:
            return None
        return LeadIn(
            depot.plan,
            self._mission,
            train.entry_speed_ms,
            depot.train_data(train).braking,
            depot.national_values,
            self.vehicle,
            display,
            self.lookout,
            calls,
            self._outbox.now_ms,
        )

    def orders(self) -> DmiOrders:
        train_data = partial(self._depot.train_data, self._train)
        return DmiOrders(self._train.stock, self._level, self._rbc, train_data)

    def _precautions(self, display: Display) -> Precautions | None:
        depot, stock, vehicle = self._depot, self._train.stock, self.vehicle
        if not (features := depot.lineside.features):
            return None
        brakes_with = partial(depot.brakes_of, self._train)
        around = Surroundings(
            features, self.course, vehicle, stock, brakes_with, self._timers, self._outbox
        )
        values = depot.plan.national_values
        return Precautions(display, self.lookout, depot.lineside, around, vehicle, stock, values)

    def _slave(self, train: TimetabledTrain, wheel: str) -> KeptUnit:
        return KeptUnit(self._depot.unit_for(train, leads=False), Odometer(self._random(wheel)))

    def _in_rear(self, kept: KeptUnit, portion: str, behind_m: float) -> RearUnit:
        balises, lineside = self._depot.plan.balise_marks, self._depot.lineside
        return RearUnit(kept, self.course, balises, lineside, self._outbox, portion, behind_m)

    def _random(self, purpose: str) -> Random:
        return self._depot.assignment.random(self._stream(purpose))

    def _stream(self, purpose: str) -> str:
        return f"onboard/{self._train.id}/{self._index}/{purpose}"
