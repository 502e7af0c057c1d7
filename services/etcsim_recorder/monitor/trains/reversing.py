"""What a train may do in Reversing, by the line's own areas (SUBSET-026 3.15.4, 4.4.18)."""

from typing import NamedTuple

from etcsim.units import KMH
from etcsim_recorder.monitor.line import Line
from etcsim_recorder.monitor.trace import Trace
from etcsim_recorder.monitor.trackside.authorities import odometry_m


class Escape(NamedTuple):
    """The speed, and the distance from where the train stands."""

    speed_ms: float
    distance_m: float


def escape_of(trace: Trace, line: Line) -> Escape:
    """For a train that has just entered the mode. Its trace now leads with its rear.

    Outside an area it may not move at all.
    """
    cab_m = trace.run_m - trace.length_m
    leg = trace.leg_at(cab_m)
    at_m, found = leg.position_m(cab_m), [Escape(0.0, 0.0)]
    for area in line.reversing_areas(leg.track):
        is_for_it = area.direction != ("down" if leg.down else "up")
        if is_for_it and area.from_m - odometry_m(0.0) <= at_m <= area.to_m + odometry_m(0.0):
            to_end_m = area.to_m - at_m if leg.down else at_m - area.from_m
            found.append(Escape(area.kmh * KMH, max(area.distance_m - to_end_m, 0.0)))
    return max(found)
