"""How far ahead of a train the line must be clear for it to run unhindered."""

from collections.abc import Callable
from functools import cache
from typing import Final

from etcsim.braking.distances import approach_distance_m
from etcsim.errors import InputError
from etcsim.language.national_names import national_values_from
from etcsim.railway.plan import TimetabledTrain
from etcsim.railway.signalling.extremes import steepest_permille, top_speed_ms
from etcsim.railway.trackside import Trackside
from etcsim.scenario.braking_data import braking_data
from etcsim.scenario.model.stock import RollingStock
from etcsim.units import KMH

_POSITION_ERROR_M: Final = 60.0
_DRIVER_S: Final = 3.0
"""An authority is renewed this long before the driver would be told to brake for its end."""


class Lookahead:
    """Distances for the highest speed and the steepest gradient anywhere on the network."""

    def __init__(self, trackside: Trackside) -> None:
        self._national = national_values_from(trackside.national_values.model_dump())
        self._line_speed_ms = top_speed_ms(trackside)
        self._steepest_permille = steepest_permille(trackside)
        latency, radio = trackside.latency, trackside.radio
        links_ms = 2 * (latency.radio_ms + radio.jitter_ms) + 2 * latency.rbc_ms
        self._delay_s = _DRIVER_S + links_ms / 1000
        self._report_s = trackside.engineering.position_report_s
        self._distances_m: dict[int, float] = {}
        """By the identity of the rolling stock, which trains share."""
        self._approaches: dict[int, Callable[[float], float]] = {}

    def top_speed_ms(self, stock: RollingStock) -> float:
        """The fastest that a train can go."""
        return min(stock.max_speed_kmh * KMH, self._line_speed_ms)

    def distance_m(self, train: TimetabledTrain) -> float:
        """From a reported front end to the nearest end of authority that does not slow it."""
        stock = train.stock
        if id(stock) not in self._distances_m:
            running_m = self.top_speed_ms(stock) * (self._report_s + self._delay_s)
            self._distances_m[id(stock)] = self._braking_m(stock) + running_m + _POSITION_ERROR_M
        return self._distances_m[id(stock)]

    def approach(self, stock: RollingStock) -> Callable[[float], float]:
        """By speed, how far short of an end of authority on level track it is told to brake."""
        if id(stock) not in self._approaches:
            train = braking_data(stock)
            at = cache(lambda ms: approach_distance_m(train, self._national, float(ms), 0.0))
            self._approaches[id(stock)] = lambda speed_ms: at(max(round(speed_ms), 1))
        return self._approaches[id(stock)]

    def _braking_m(self, stock: RollingStock) -> float:
        train, speed_ms = braking_data(stock), self.top_speed_ms(stock)
        try:
            return approach_distance_m(train, self._national, speed_ms, -self._steepest_permille)
        except InputError:
            # The train cannot brake on that gradient, so it does not run down it at this speed.
            return 2 * approach_distance_m(train, self._national, speed_ms, 0.0)
