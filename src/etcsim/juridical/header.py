"""When, where and in which state a train recorded something (SUBSET-027 4.2.3)."""

import math
from dataclasses import dataclass
from datetime import date
from typing import Any, Final

from etcsim.language.mapping.distances import Distance
from etcsim.language.mapping.fields import (
    Field,
    Frame,
    Number,
    SystemVersion,
    WholeGroup,
    member,
)
from etcsim.language.mapping.structure import Record
from etcsim.language.mapping.track_packets import DAY_MS
from etcsim.language.raw import variables as v
from etcsim.language.raw.bits import Row
from etcsim.language.states import VERSION_2_0, Direction, GroupId, Level, Mode, Version
from etcsim.units import KMH

EPOCH: Final = date(2000, 1, 1)
STANDSTILL: Final = 1023
UNKNOWN_TIME: Final = {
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


class _Time(Field):
    def read(self, row: Row, frame: Frame) -> int | None:
        if any(row[name] == unknown for name, unknown in UNKNOWN_TIME.items() if name != "TTS"):
            return None
        try:
            days = (date(2000 + row["YEAR"], row["MONTH"], row["DAY"]) - EPOCH).days
        except ValueError:
            return None
        seconds: int = (row["HOUR"] * 60 + row["MINUTES"]) * 60 + row["SECONDS"]
        ticks: int = 0 if row["TTS"] == UNKNOWN_TIME["TTS"] else row["TTS"]
        return days * DAY_MS + seconds * 1000 + ticks * 50


class _Speed(Field):
    def read(self, row: Row, frame: Frame) -> Any:
        return 0.0 if row["V_TRAIN"] == STANDSTILL else row["V_TRAIN"] * KMH


class _Driver(Field):
    """Sixteen characters, filled with zeros."""

    def read(self, row: Row, frame: Frame) -> str:
        text: str = row["DRIVER_ID"].to_bytes(16, "big").decode("latin-1").rstrip("\0")
        return text if text.strip("?") else ""


# For reading. `RecordWriter` keeps the row of a train up to date, part by part.
HEADER: Final = Record(
    Header,
    distance_m=Distance(v.D_LRBG, all_ones=(math.inf,)),
    over_reading_m=Distance(v.L_DOUBTOVER, all_ones=(math.inf,)),
    under_reading_m=Distance(v.L_DOUBTUNDER, all_ones=(math.inf,)),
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
