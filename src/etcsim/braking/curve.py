"""A brake deceleration curve, EBD, SBD or GUI, as arcs of parabolas (SUBSET-026 3.13.8)."""

from math import inf, sqrt
from typing import Final

from etcsim.bisection import count_below
from etcsim.braking.zones import Zones
from etcsim.units import KMH


class _Arc:
    """A part of a curve. Its `slope` is twice the deceleration."""

    def __init__(
        self, front_m: float, rear_m: float, front_square: float, rear_square: float, slope: float
    ) -> None:
        self.front_m, self.rear_m = front_m, rear_m
        self.front_square, self.rear_square = front_square, rear_square
        self.slope = slope


_NO_ARC: Final = _Arc(0.0, 0.0, 0.0, 0.0, 0.0)


class Curve:
    """The speed from which a brake just reaches a target, by location.

    The curve is a chain of arcs from its foot to the rear, along which the square of the speed
    is linear in distance. It grows rearwards only as far as it is asked about.

    Where a gradient cancels the brake, the train gains speed. The curve is then held level at the
    speed with which the train may enter that slope, so that it still never rises towards its foot.
    """

    def __init__(
        self, zones: Zones, location_m: float, speed_ms: float, foot_speed_ms: float
    ) -> None:
        """A curve through a location at a speed, which goes on down to `foot_speed_ms`."""
        self.zones = zones
        self._arcs: list[_Arc] = []
        self._foot_m = self._rear_m = location_m
        self._foot_square = self._rear_square = speed_ms * speed_ms
        # From one cycle to the next, the same arcs are asked about.
        self._arc_by_speed = self._arc_by_location = _NO_ARC
        self.cancelled_from_ms = inf
        """The lowest speed at which the curve is held level."""
        self._cancelled_by_permille = 0.0
        self._run_out(foot_speed_ms * foot_speed_ms)
        self._foot_speed_ms = foot_speed_ms

    def location_m(self, speed_ms: float) -> float:
        """Where the curve has a speed: its foot for any lower one, minus infinity if nowhere."""
        square, arc = speed_ms * speed_ms, self._arc_by_speed
        if not arc.front_square < square <= arc.rear_square:
            while square > self._rear_square:
                if self._rear_m == -inf:
                    return -inf
                self._grow()
            if square <= self._foot_square:
                return self._foot_m
            for arc in self._arcs:
                if square <= arc.rear_square:
                    break
            self._arc_by_speed = arc
        return arc.front_m - (square - arc.front_square) / arc.slope

    def speed_ms(self, location_m: float) -> float:
        """The speed of the curve at a location; beyond its foot, that of the foot."""
        arc = self._arc_by_location
        if not arc.rear_m <= location_m < arc.front_m:
            while location_m < self._rear_m:
                self._grow()
            if location_m >= self._foot_m:
                return self._foot_speed_ms
            for arc in self._arcs:
                if location_m >= arc.rear_m:
                    break
            self._arc_by_location = arc
        return sqrt(arc.front_square - arc.slope * (location_m - arc.front_m))

    def speed_after_ms(self, location_m: float, time_s: float) -> float:
        """The speed at which a train that leaves a location meets the curve after `time_s`."""
        at_most_ms = self.speed_ms(location_m)
        for arc in self._arcs:
            rear_ms = sqrt(arc.rear_square)
            if rear_ms >= at_most_ms or location_m + rear_ms * time_s >= arc.rear_m:
                if arc.slope == inf:
                    speed_ms = (arc.front_m - location_m) / time_s if time_s > 0 else at_most_ms
                else:
                    half = arc.slope * time_s / 2
                    square = arc.front_square - arc.slope * (location_m - arc.front_m)
                    speed_ms = sqrt(max(half * half + square, 0.0)) - half
                return max(speed_ms, self._foot_speed_ms)
        return self._foot_speed_ms

    def cancellation(self) -> str:
        """Says why the curve is held level."""
        above = f" above {self.cancelled_from_ms / KMH:.0f} km/h" if self.cancelled_from_ms else ""
        brake = self.zones.kind.value
        if self._cancelled_by_permille >= 0:
            return f"the correction factors leave the {brake} no deceleration{above}"
        return (
            f"a gradient of {self._cancelled_by_permille:g} per mille cancels the deceleration "
            f"of the {brake}{above}"
        )

    def _run_out(self, foot_square: float) -> None:
        """Add the part in advance of the target (SUBSET-026 3.13.8.3.1)."""
        zones, location_m, square = self.zones, self._foot_m, self._foot_square
        while square > foot_square:
            zone = count_below(zones.starts_m, location_m, or_at=True) - 1
            bounds = zones.brakes[zone].squares
            step = count_below(bounds, square, or_at=False) - 1
            slope = 2 * zones.deceleration_ms2(zone, step)
            lowest = max(bounds[step], foot_square)
            if slope <= 0:
                self._note_cancelled(zone, lowest)
                slope, square = inf, lowest
            elif location_m + (square - lowest) / slope <= zones.starts_m[zone + 1]:
                location_m, square = location_m + (square - lowest) / slope, lowest
            else:
                end_m = zones.starts_m[zone + 1]
                location_m, square = end_m, max(square - slope * (end_m - location_m), lowest)
            self._arcs.insert(0, _Arc(location_m, self._foot_m, square, self._foot_square, slope))
            self._foot_m, self._foot_square = location_m, square

    def _grow(self) -> None:
        """Add one arc in rear, up to the next change of zone or of speed step."""
        zones = self.zones
        location_m, square = self._rear_m, self._rear_square
        zone = count_below(zones.starts_m, location_m, or_at=False) - 1
        start_m = zones.starts_m[zone]
        bounds = zones.brakes[zone].squares
        step = count_below(bounds, square, or_at=True) - 1
        slope = 2 * zones.deceleration_ms2(zone, step)
        if slope <= 0:
            self._hold(zone, location_m, square)
            return
        top_m = location_m - (bounds[step + 1] - square) / slope
        if top_m >= start_m:
            self._add(top_m, bounds[step + 1], slope)
        else:
            self._add(start_m, square + slope * (location_m - start_m), slope)

    def _hold(self, zone: int, location_m: float, square: float) -> None:
        """Cross a zone in which the brake is cancelled, at the speed that is safe on entry."""
        zones = self.zones
        start_m = zones.starts_m[zone]
        if location_m > zones.train_m:
            square = self._entry_square(zone, location_m - max(start_m, zones.train_m), square)
            self._note_cancelled(zone, square)
            self._cut(self.location_m(sqrt(square) * (1 - 1e-12)), square)
        self._add(start_m, square, 0.0)

    def _cut(self, location_m: float, square: float) -> None:
        """Have the curve end at a place where it has reached a speed."""
        self._arcs = [arc for arc in self._arcs if arc.front_square < square]
        if self._arcs:
            self._arcs[-1].rear_m, self._arcs[-1].rear_square = location_m, square
        else:
            self._foot_m, self._foot_square = location_m, square
        self._rear_m, self._rear_square = location_m, square
        self._arc_by_speed = self._arc_by_location = _NO_ARC

    def _entry_square(self, zone: int, length_m: float, square: float) -> float:
        """The squared speed that has risen to `square` after `length_m` of full braking."""
        bounds = self.zones.brakes[zone].squares
        foot_square = self._foot_square
        while square > foot_square:
            step = count_below(bounds, square, or_at=False) - 1
            gain = -2 * self.zones.deceleration_ms2(zone, step)
            if gain <= 0:
                break
            lowest = max(bounds[step], foot_square)
            if square - gain * length_m >= lowest:
                return square - gain * length_m
            length_m -= (square - lowest) / gain
            square = lowest
        return square

    def _add(self, location_m: float, square: float, slope: float) -> None:
        self._arcs.append(_Arc(self._rear_m, location_m, self._rear_square, square, slope))
        self._rear_m, self._rear_square = location_m, square

    def _note_cancelled(self, zone: int, square: float) -> None:
        if sqrt(square) < self.cancelled_from_ms:
            self.cancelled_from_ms = sqrt(square)
            self._cancelled_by_permille = self.zones.gradients_permille[zone]
