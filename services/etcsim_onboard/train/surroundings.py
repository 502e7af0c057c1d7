"""What the line's features do to a train where it truly is, whatever ETCS has been told."""

import math
from collections.abc import Callable, Sequence
from typing import Final

from etcsim.braking.nominal import NominalBrakes
from etcsim.braking.train import SpecialBrake
from etcsim.federation.timers import Timers
from etcsim.railway.features import Features, Placed
from etcsim.railway.geometry import Stretch
from etcsim.scenario.model.features import Feature, WithoutPower, kind_of
from etcsim.scenario.model.stock import RollingStock
from etcsim_onboard.train.course import Course
from etcsim_onboard.train.outbox import TrainOutbox
from etcsim_onboard.train.vehicle import Derating, Vehicle

_BEYOND_THE_NATIONAL_VALUE: Final = 1.15
"""A slippery rail gives this much of what ETCS counts on, so that a sound train has a margin."""

_WATCH_MS: Final = 1000

_NONE: Final = int(SpecialBrake.NONE)
_REGENERATIVE: Final = int(SpecialBrake.REGENERATIVE)
_EDDY_CURRENT: Final = int(SpecialBrake.EDDY_CURRENT)
_MAGNETIC_SHOE: Final = int(SpecialBrake.MAGNETIC_SHOE)
_LOST_BRAKES: Final = {
    "powerless_section": (_REGENERATIVE, _REGENERATIVE),
    "change_of_traction": (_REGENERATIVE, _REGENERATIVE),
    "no_regenerative_brake": (_REGENERATIVE, _REGENERATIVE),
    "no_magnetic_shoe_brake": (_MAGNETIC_SHOE, _MAGNETIC_SHOE),
    "no_eddy_current_service_brake": (_EDDY_CURRENT, _NONE),
    "no_eddy_current_emergency_brake": (_NONE, _EDDY_CURRENT),
    "low_adhesion": (_NONE, _NONE),
}
"""All that weakens a train: the brakes that it loses in service, and in an emergency."""


class Surroundings:
    """Takes traction and brakes from a vehicle, and gives them back, as its course goes on."""

    def __init__(
        self,
        features: Features,
        course: Course,
        vehicle: Vehicle,
        stock: RollingStock,
        brakes_with: Callable[[int], NominalBrakes],
        timers: Timers,
        outbox: TrainOutbox,
    ) -> None:
        """`brakes_with` gives the train's brakes when only some special ones work."""
        self._features = features
        self._course = course
        self._vehicle = vehicle
        self._timers = timers
        self._outbox = outbox
        self._brakes_with = brakes_with
        self._is_electric = "diesel" not in stock.traction_systems
        self._met: list[Placed] = []
        self._deratings: dict[tuple[int, int, bool], Derating] = {}
        self._dead: WithoutPower | None = None
        """The section in which the train is without power."""
        self._rescued_in: list[WithoutPower] = []
        self._stands_since_ms = -1
        self._is_watching = False
        course.add_surveyor(self._survey)

    @property
    def is_stranded(self) -> bool:
        return self._stands_since_ms >= 0

    def cuts_power(self, feature: Feature) -> bool:
        return self._is_electric and isinstance(feature, WithoutPower)

    def _wait_for_rescue(self, now_ms: int) -> None:
        """A train that has stood long enough without power is given some, to leave the section."""
        dead = self._dead
        if dead is None or self._vehicle.speed_ms > 0:
            self._stands_since_ms = -1
        elif self._stands_since_ms < 0:
            self._stands_since_ms = now_ms
        elif now_ms >= self._stands_since_ms + 1000 * dead.rescue_s:
            self._rescued_in.append(dead)
            self._review(self._course.front_m)
        self._is_watching = dead is not None
        if self._is_watching:
            self._timers.at(now_ms + _WATCH_MS, self._wait_for_rescue)

    def derating(self, areas: Sequence[Placed]) -> Derating | None:
        """What is left of the brakes in all these areas at once. None: everything."""
        kinds = [kind for it in areas if (kind := kind_of(it.feature)) in _LOST_BRAKES]
        if not kinds:
            return None
        service = emergency = int(SpecialBrake.ALL)
        for kind in kinds:
            service &= ~_LOST_BRAKES[kind][0]
            emergency &= ~_LOST_BRAKES[kind][1]
        key = (service, emergency, "low_adhesion" in kinds)
        if key not in self._deratings:
            slippery_ms2 = _BEYOND_THE_NATIONAL_VALUE * self._vehicle.brakes.slippery_ms2
            self._deratings[key] = Derating(
                self._brakes_with(service),
                self._brakes_with(emergency),
                slippery_ms2 if key[2] else math.inf,
            )
        return self._deratings[key]

    def _survey(self, offset_m: float, stretch: Stretch) -> None:
        for it in self._features.on_stretch(stretch, offset_m):
            if kind_of(it.feature) in _LOST_BRAKES:
                self._met.append(it)
                for edge_m in (it.from_m, it.to_m, it.to_m + self._course.length_m):
                    self._course.at(edge_m, self._review)

    def _review(self, _edge_m: float) -> None:
        """Traction goes by the front end, and the brakes by any part of the train."""
        front_m, vehicle = self._course.front_m, self._vehicle
        self._met = [it for it in self._met if front_m <= it.to_m + self._course.length_m]
        under = [it for it in self._met if it.from_m < front_m]
        at_front = [it.feature for it in under if front_m <= it.to_m]
        self._rescued_in = [each for each in self._rescued_in if each in at_front]
        self._dead = None
        for each in at_front:
            if (
                isinstance(each, WithoutPower)
                and self._is_electric
                and each not in self._rescued_in
            ):
                self._dead = each
        vehicle.derating = derating = self.derating(under)
        adhesion_ms2 = math.inf if derating is None else derating.adhesion_ms2
        vehicle.most_pull_ms2 = adhesion_ms2 if self._dead is None else 0.0
        if self._dead is not None and not self._is_watching:
            self._wait_for_rescue(self._outbox.now_ms)
