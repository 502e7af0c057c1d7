"""How far a hindered train falls behind a calculated one that is not."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Final, NamedTuple

from etcsim.railway.geometry import Path, Position
from etcsim.railway.running import Running
from etcsim.railway.trackside import Trackside
from etcsim.scenario.model.stock import RollingStock
from etcsim.scenario.model.values import Extent
from etcsim_recorder.losses.orders import Cause

if TYPE_CHECKING:
    from etcsim_recorder.losses.symptoms import Moment

_AS_FAST: Final = 0.985
"""A speedometer's error accounts for the rest."""
_SEEN_AHEAD_M: Final = 3000.0


class Way(NamedTuple):
    """The track that a train has really run over."""

    path: Path
    from_m: float
    """Where it begins, as a distance that the train has run."""

    def position(self, run_m: float) -> Position:
        return self.path.position_at(run_m - self.from_m)

    def spans_m(self, extent: Extent) -> Iterator[tuple[float, float]]:
        """Where it runs over a stretch of track."""
        for offset_m, stretch in self.path:
            low_m, high_m = max(extent.from_m, stretch.low_m), min(extent.to_m, stretch.high_m)
            if stretch.track == extent.track and low_m < high_m:
                near_m, far_m = sorted(abs(m - stretch.from_m) for m in (low_m, high_m))
                yield self.from_m + offset_m + near_m, self.from_m + offset_m + far_m


class Lost(NamedTuple):
    """A time in which a train lost to one cause."""

    from_ms: int
    to_ms: int
    lost_s: float
    cause: Cause
    place: Position
    """Where it began."""


def fallen_behind(
    trackside: Trackside,
    stock: RollingStock,
    way: Way,
    moments: "Sequence[Moment]",
    causes: Sequence[Cause | None],
    entry_ms: float,
    *,
    stands: bool,
) -> list[Lost]:
    """`causes` has one for each moment. `entry_ms` is the speed that it should have at the first.

    If the train `stands` at a stop in the end, its own braking for that is no loss.
    """
    hindered = [index for index, cause in enumerate(causes) if cause]
    if not hindered:
        return []
    zero_m = max(moments[hindered[0]].run_m - stock.length_m, way.from_m)
    to_m = moments[-1].run_m + _SEEN_AHEAD_M
    running = Running(trackside, stock, way.path.between(zero_m - way.from_m, to_m - way.from_m))
    last = len(moments) - 1
    while stands and last > hindered[-1] and moments[last - 1].speed_ms >= moments[last].speed_ms:
        last -= 1
    if stands:
        running.slow_to(moments[last].run_m - zero_m, moments[last].speed_ms)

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
        free_s, free_ms = running.run(before.run_m - zero_m, after.run_m - zero_m, free_ms)
        lost_s = (after.t_ms - before.t_ms) / 1000 - free_s
        if after.speed_ms > 0 and after.speed_ms >= _AS_FAST * free_ms:
            cause = None
        elif found and (found[-1].to_ms, found[-1].cause) == (before.t_ms, cause):
            found[-1] = found[-1]._replace(to_ms=after.t_ms, lost_s=found[-1].lost_s + lost_s)
        else:
            found.append(Lost(before.t_ms, after.t_ms, lost_s, cause, way.position(before.run_m)))
    return found
