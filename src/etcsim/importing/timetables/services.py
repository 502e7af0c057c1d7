"""The trains of a timetable, as its file has them: by station, and not yet on any track."""

import math
from dataclasses import dataclass, replace
from typing import Final

from etcsim.importing.geography import Course

DAY_S: Final = 86_400
USUAL_DWELL_S: Final = 30
"""A scenario's default."""


@dataclass(frozen=True)
class Call:
    """Times are seconds from the midnight with which the timetable's day begins."""

    station: str
    arrive_s: float | None = None
    depart_s: float | None = None
    passes: bool = False
    dwell_s: float | None = None
    """The least time that the train stands, if the file says."""
    platform: str = ""
    at_m: float | None = None
    """Where it lies along the train's way, counted from anywhere and in either direction."""

    @property
    def times_s(self) -> list[float]:
        return [time_s for time_s in (self.arrive_s, self.depart_s) if time_s is not None]

    def later(self, by_s: float) -> "Call":
        arrive_s, depart_s = (t if t is None else t + by_s for t in (self.arrive_s, self.depart_s))
        return replace(self, arrive_s=arrive_s, depart_s=depart_s)


@dataclass(frozen=True)
class Service:
    id: str
    calls: tuple[Call, ...]
    category: str = ""
    stock: str = ""
    stock_changes: tuple[tuple[str, float], ...] = ()
    """Keys of a scenario's rolling stock in which this train differs from that."""
    course: Course | None = None
    """Its way over the earth, along which the calls' `at_m` are measured."""
    priority: int | None = None
    entry_limit_kmh: float = math.inf
    """The line's speed where it begins, once it has been laid on one."""

    @property
    def begins_s(self) -> float:
        return next(call.times_s[-1] for call in self.calls if call.times_s)

    @property
    def stations(self) -> tuple[str, ...]:
        return tuple(call.station for call in self.calls)


def clock(time_s: float) -> str:
    """HH:MM:SS, counting on past midnight."""
    minutes, seconds = divmod(round(time_s), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
