"""What the driver does about the line's features, from route knowledge and written orders."""

import math
from typing import Final

from etcsim.language.states import Level, Mode
from etcsim.ports import Display
from etcsim.railway.features import Placed
from etcsim.railway.signalling.limited_supervision import approach_to
from etcsim.scenario.model.features import LevelCrossing, LimitedSupervision, kind_of
from etcsim.scenario.model.national import NationalValues
from etcsim.scenario.model.stock import RollingStock
from etcsim_onboard.driver.display_following import BELOW_LIMIT_MS
from etcsim_onboard.driver.handling import Handling
from etcsim_onboard.driver.lookout import Lookout
from etcsim_onboard.train.lineside import Lineside
from etcsim_onboard.train.surroundings import Surroundings
from etcsim_onboard.train.vehicle import Vehicle

_SUPERVISED: Final = (Mode.FS, Mode.OS, Mode.LS)
_SHORT_OF_M: Final = 10.0
_RUN_UP_M: Final = 200.0
"""A train that waits for a powerless section keeps this much room to gather speed."""
_BEYOND_M: Final = 60.0
"""A train may have to stand this far short of its end of authority."""
_THERE_WITHIN_M: Final = 150.0
_PATIENCE_MS: Final = 300_000
"""The route may be waiting for this very train to move up and clear some points."""


class Precautions:
    """Brakes early where the brakes will be weak, and stops short of where it must not be."""

    def __init__(
        self,
        display: Display,
        lookout: Lookout,
        lineside: Lineside,
        surroundings: Surroundings,
        vehicle: Vehicle,
        stock: RollingStock,
        national: NationalValues,
    ) -> None:
        self._display = display
        self._lookout = lookout
        self._lineside = lineside
        self._surroundings = surroundings
        self._vehicle = vehicle
        self._stock = stock
        self._national = national
        self._has_conditions = bool(lineside.features.kinds - {"level_crossing", "text"})
        """Without these there is nothing to heed, until an order tells of a failed crossing."""
        self._stopped_at: list[int] = []
        """The offsets of the crossings at which the train has made its stop."""
        self._waits_since_ms = -1
        self._held_by = ""
        self._looked_ms = -1
        """`_held_by` is of this instant only: a tripped or failed train is not driven."""

    def hindrance(self, now_ms: int) -> str:
        """Why a feature keeps the train standing, if one does. No signaller can help then."""
        if self._surroundings.is_stranded:
            return "it stands in a powerless section"
        return self._held_by if now_ms == self._looked_ms else ""

    def take(self, now_ms: int, handling: Handling, stop_m: float) -> None:
        """Add the wishes of this moment. `stop_m` is the offset of the next stop."""
        lookout, vehicle = self._lookout, self._vehicle
        lookout.look(now_ms)
        self._held_by, self._looked_ms = "", now_ms
        if not (self._has_conditions or self._lineside.orders):
            return
        front_m, speed_ms = lookout.front_m(), vehicle.speed_ms
        ahead = [
            it
            for it in lookout.features()
            if it.from_m < stop_m and it.to_m > front_m - lookout.length_m
        ]
        derating = self._surroundings.derating(ahead)
        vehicle.counted_on_ms2 = math.inf if derating is None else derating.service_ms2(speed_ms)
        for it in lookout.features():
            if isinstance(it.feature, LimitedSupervision) and it.to_m > front_m:
                self._slow_for_ceiling(handling, it, it.feature)
        is_waiting = False
        for it in ahead:
            if it.from_m < front_m:
                continue
            if why := self._stock.unfit_for(it.feature, it.up):
                self._stop_by_sight(handling, it, f"the track ahead {why}")
            elif isinstance(it.feature, LevelCrossing):
                self._stop_at_crossing(handling, it, it.feature)
            elif self._would_stand_in(it, stop_m):
                is_waiting |= self._wait_before(now_ms, handling, it)
        if not is_waiting:
            self._waits_since_ms = -1

    def _slow_for_ceiling(self, handling: Handling, it: Placed, area: LimitedSupervision) -> None:
        """Be down to it wherever the trackside may have the area begin."""
        display, lookout = self._display, self._lookout
        mode, front_m, borders = display.mode, lookout.front_m(), lookout.borders
        ceiling_ms, asked_m, near_m = approach_to(area, self._national)
        at_m = it.from_m - (near_m if mode is Mode.FS else asked_m)
        if mode in (Mode.UN, Mode.SN):
            is_due, at_m = borders.etcs_from_m < it.to_m, max(at_m, borders.etcs_from_m)
        elif mode in _SUPERVISED:
            is_due = front_m < it.from_m < borders.etcs_to_m
        else:
            is_due = mode is Mode.SR
        if is_due:
            handling.slow_for(at_m - front_m, ceiling_ms - BELOW_LIMIT_MS, display.speed_ms)

    def _stop_by_sight(self, handling: Handling, it: Placed, why: str) -> None:
        """Under supervision it is for ETCS to stop the train."""
        ahead_m = it.from_m - self._lookout.front_m()
        if self._display.mode not in _SUPERVISED:
            handling.slow_for(ahead_m - _SHORT_OF_M, 0.0, self._vehicle.speed_ms)
        if ahead_m < _THERE_WITHIN_M:
            self._held_by = why

    def _stop_at_crossing(self, handling: Handling, it: Placed, crossing: LevelCrossing) -> None:
        place = round(it.from_m)
        if (
            crossing.stop
            and self._lineside.has_failed(crossing.id)
            and place not in self._stopped_at
        ):
            self._stop_by_sight(handling, it, "")
            is_there = it.from_m - self._lookout.front_m() < _THERE_WITHIN_M
            if is_there and self._vehicle.speed_ms == 0:
                self._stopped_at.append(place)

    def _would_stand_in(self, it: Placed, stop_m: float) -> bool:
        """Whether the authority ends so that the train would be left where it should not stop."""
        display, lookout = self._display, self._lookout
        if self._surroundings.cuts_power(it.feature):
            clear_m = it.to_m + _BEYOND_M
        elif kind_of(it.feature) == "non_stopping_area":
            clear_m = it.to_m + lookout.length_m + _BEYOND_M
        else:
            return False
        end_m = lookout.front_m() + display.planning.end_m - display.front_m
        if display.mode not in _SUPERVISED or not it.from_m < end_m < min(clear_m, stop_m):
            return False
        return display.level is not Level.ONE or not lookout.is_proceed_at(end_m)

    def _wait_before(self, now_ms: int, handling: Handling, it: Placed) -> bool:
        """Stop short of an area, unless it is too late for that. True if the train is to wait."""
        ahead_m, speed_ms = it.from_m - self._lookout.front_m(), self._vehicle.speed_ms
        if handling.needs_emergency_brake(ahead_m, speed_ms):
            return False
        is_powerless = self._surroundings.cuts_power(it.feature)
        short_m = _RUN_UP_M if is_powerless else _SHORT_OF_M
        if speed_ms == 0 and ahead_m < short_m + _THERE_WITHIN_M and self._waits_since_ms < 0:
            self._waits_since_ms = now_ms
        if self._waits_since_ms < 0 or now_ms < self._waits_since_ms + _PATIENCE_MS:
            handling.slow_for(ahead_m - short_m, 0.0, speed_ms)
            if self._waits_since_ms >= 0:
                what = "powerless section" if is_powerless else "non-stopping area"
                self._held_by = f"its authority does not reach beyond the {what} ahead"
        return True
