"""When, where and in which state a train recorded something (SUBSET-027 4.2.3)."""

import math
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from typing import Any, Final

from etcsim.juridical import variables as j
from etcsim.language.errors import EncodeError
from etcsim.language.mapping.distances import Distance
from etcsim.language.mapping.fields import (
    Field,
    Frame,
    Number,
    SystemVersion,
    WholeGroup,
    member,
    nearest,
    up,
)
from etcsim.language.mapping.structure import Record
from etcsim.language.mapping.track_packets import DAY_MS
from etcsim.language.raw import variables as v
from etcsim.language.raw.bits import Row
from etcsim.language.states import VERSION_2_0, Direction, GroupId, Level, Mode, Version
from etcsim.units import KMH

_EPOCH: Final = date(2000, 1, 1)
_STANDSTILL: Final = 1023
_UNKNOWN_DRIVER: Final = "?" * 16
_UNKNOWN_TIME: Final = {
    **{"YEAR": 127, "MONTH": 15, "DAY": 0},
    **{"HOUR": 31, "MINUTES": 63, "SECONDS": 63, "TTS": 31},
}


@dataclass(frozen=True, slots=True)
class Header:
    """What every record begins with. The position is given as in a position report.

    `time_ms` counts from 2000-01-01 00:00 UTC, and is recorded in steps of 50 ms. It is None
    where the date or the time is unknown. An unknown driver is the empty string.
    """

    time_ms: int | None
    engine: int
    level: Level
    mode: Mode
    speed_ms: float = 0.0
    driver_id: str = ""
    version: Version = VERSION_2_0
    lrbg: GroupId | None = None
    distance_m: float = math.inf
    orientation: Direction = Direction.UNKNOWN
    side: Direction = Direction.UNKNOWN
    over_reading_m: float = math.inf
    under_reading_m: float = math.inf


@lru_cache(maxsize=8)
def _date(days: int) -> tuple[int, int, int]:
    if not 0 <= days < 36525:
        raise EncodeError("YEAR holds the years from 2000 to 2099")
    day = _EPOCH + timedelta(days)
    return day.year % 100, day.month, day.day


class _Time(Field):
    def read(self, row: Row, frame: Frame) -> int | None:
        if any(row[name] == unknown for name, unknown in _UNKNOWN_TIME.items() if name != "TTS"):
            return None
        try:
            days = (date(2000 + row["YEAR"], row["MONTH"], row["DAY"]) - _EPOCH).days
        except ValueError:
            return None
        seconds: int = (row["HOUR"] * 60 + row["MINUTES"]) * 60 + row["SECONDS"]
        ticks: int = 0 if row["TTS"] == _UNKNOWN_TIME["TTS"] else row["TTS"]
        return days * DAY_MS + seconds * 1000 + ticks * 50

    def write(self, value: int | None, row: Row, frame: Frame) -> None:
        if value is None:
            row.update(_UNKNOWN_TIME)
            return
        row["YEAR"], row["MONTH"], row["DAY"] = _date(value // DAY_MS)
        row["HOUR"] = value // 3_600_000 % 24
        row["MINUTES"] = value // 60_000 % 60
        row["SECONDS"] = value // 1000 % 60
        row["TTS"] = value // 50 % 20


class _Speed(Field):
    def read(self, row: Row, frame: Frame) -> Any:
        return 0.0 if row["V_TRAIN"] == _STANDSTILL else row["V_TRAIN"] * KMH

    def write(self, value: float, row: Row, frame: Frame) -> None:
        row["V_TRAIN"] = nearest(min(abs(value) / KMH, 600)) if value else _STANDSTILL


class _Driver(Field):
    """Sixteen characters, filled with zeros."""

    def read(self, row: Row, frame: Frame) -> str:
        text: str = row["DRIVER_ID"].to_bytes(16, "big").decode("latin-1").rstrip("\0")
        return text if text.strip("?") else ""

    def write(self, value: str, row: Row, frame: Frame) -> None:
        text = (value or _UNKNOWN_DRIVER).encode("latin-1", "replace")[:16]
        row[j.DRIVER_ID.name] = int.from_bytes(text.ljust(16, b"\0"), "big")


HEADER: Final = Record(
    Header,
    distance_m=Distance(v.D_LRBG, nearest, (math.inf,)),
    over_reading_m=Distance(v.L_DOUBTOVER, up, (math.inf,)),
    under_reading_m=Distance(v.L_DOUBTUNDER, up, (math.inf,)),
    time_ms=_Time(),
    lrbg=WholeGroup(v.NID_LRBG),
    orientation=member(v.Q_DIRLRBG, Direction),
    side=member(v.Q_DLRBG, Direction),
    speed_ms=_Speed(),
    driver_id=_Driver(),
    engine=Number(v.NID_ENGINE),
    version=SystemVersion(v.M_VERSION),
    level=member(v.M_LEVEL, Level),
    mode=member(v.M_MODE, Mode),
)
