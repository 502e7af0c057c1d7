"""How far a hindered train falls behind a calculated one that is not."""

from typing import Final

from etcsim.railway.geometry import Position
from etcsim.railway.running import Running
from etcsim.railway.trackside import Trackside
from etcsim.scenario.model.stock import RollingStock
from etcsim_recorder.losses.orders import Cause
from etcsim_recorder.losses.symptoms import Moment
from etcsim_recorder.losses.ways import FreeWay, Way

_AS_FAST: Final = 0.985
"""A speedometer's error accounts for the rest."""


class Lost:
    """A time in which a train lost to one cause."""

    def __init__(
        self, from_ms: int, to_ms: int, lost_s: float, cause: Cause, place: Position
    ) -> None:
        self.from_ms, self.to_ms = from_ms, to_ms
        self.lost_s = lost_s
        self.cause = cause
        self.place = place
        """Where it began."""


def fallen_behind(
    trackside: Trackside,
    stock: RollingStock,
    way: Way,
    free: FreeWay | None,
    moments: list[Moment],
    causes: list[Cause | None],
    entry_ms: float,
    *,
    stands: bool,
) -> list[Lost]:
    """`causes` has one for each moment. `entry_ms` is the speed that it should have at the first.

    The calculated train takes the `free` way, or else the real one.
    If the train `stands` at a stop in the end, its own braking for that is no loss.
    """
    hindered = [index for index, cause in enumerate(causes) if cause]
    if not hindered:
        return []
    free = free or FreeWay.along(
        way, moments[hindered[0]].run_m - stock.length_m, moments[-1].run_m
    )
    running = Running(trackside, stock, free.path)
    last = len(moments) - 1
    while stands and last > hindered[-1] and moments[last - 1].speed_ms >= moments[last].speed_ms:
        last -= 1
    if stands:
        running.slow_to(free.offset_m(moments[last].run_m), moments[last].speed_ms)

    found: list[Lost] = []
    cause, free_ms = None, 0.0
    for index in range(hindered[0], last):
        before, after = moments[index], moments[index + 1]
        if cause is None:
            free_ms = max(before.speed_ms, entry_ms if index == 0 else 0.0)
        cause = causes[index] or cause
        if cause is None or after.t_ms - before.t_ms > 1000:  # It was seen to be unhindered.
            cause = None
            continue
        from_m, to_m = free.offset_m(before.run_m), free.offset_m(after.run_m)
        free_s, free_ms = running.run(from_m, to_m, free_ms)
        lost_s = (after.t_ms - before.t_ms) / 1000 - free_s
        if after.speed_ms > 0 and after.speed_ms >= _AS_FAST * free_ms:
            cause = None
        elif found and found[-1].to_ms == before.t_ms and found[-1].cause == cause:
            found[-1].to_ms = after.t_ms
            found[-1].lost_s += lost_s
        else:
            found.append(Lost(before.t_ms, after.t_ms, lost_s, cause, way.position(before.run_m)))
    return found
