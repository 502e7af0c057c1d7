"""Packs records. Every train does so all the time, so the frequent ones go straight to bits."""

import math
from datetime import timedelta
from typing import Final

from etcsim.baselines import SRS_3_4_0, Baseline
from etcsim.juridical.contents import user_bits
from etcsim.juridical.events import Event
from etcsim.juridical.header import EPOCH, STANDSTILL
from etcsim.juridical.layouts import CONTENTS_OF
from etcsim.juridical.mapping import EVENTS_OF, is_recorded, message_number
from etcsim.language.errors import EncodeError
from etcsim.language.mapping.fields import Frame, SystemVersion, WholeGroup
from etcsim.language.mapping.track_packets import DAY_MS
from etcsim.language.raw import variables as v
from etcsim.language.raw.bits import Row, Writer, check_value
from etcsim.language.states import GroupId, Level, Mode, RbcId, Version
from etcsim.units import KMH

Content = tuple[int, int, int]
"""NID_MESSAGE, then the value and the number of the bits that follow the header."""

HEADER_BITS: Final = 308
GENERAL: Final[Content] = (1, 0, 0)

_MOST_BYTES: Final = 2047
_LONGEST_CARRIED: Final = 2000
"""In bytes. Only noise is longer, and is recorded up to here."""
_UNKNOWN_TIME: Final = 0b1111111_1111_00000_11111_111111_111111_11111
_UNKNOWN_DISTANCE: Final = 32767
_UNSCALED: Final = Frame(1, 0)
_LRBG: Final = WholeGroup(v.NID_LRBG)
_VERSION: Final = SystemVersion(v.M_VERSION)


class RecordWriter:
    """Keeps the parts of one train's header (SUBSET-027 4.2.2.2), and puts it before contents."""

    def __init__(self, engine: int) -> None:
        check_value(v.NID_ENGINE, engine)
        self._engine = engine
        # Python is quickest with numbers of up to 62 bits, so the position is kept in two parts.
        self._time = self._place = self._doubt = self._speed = self._driver = self._state = 0
        self._days = self._date = -1
        self._lrbg: GroupId | None = None
        self._lrbg_bits = _LRBG.none
        self.set_driver("")

    def set_driver(self, driver_id: str) -> None:
        """Sixteen characters, filled with zeros (4.2.3.7)."""
        text = (driver_id or "?" * 16).encode("latin-1", "replace")[:16]
        self._driver = int.from_bytes(text.ljust(16, b"\0"), "big") << 24 | self._engine

    def set_state(self, version: Version, level: Level, mode: Mode) -> None:
        """No Power has no code: nothing is recorded in it."""
        row: Row = {}
        _VERSION.write(version, row, _UNSCALED)
        check_value(v.M_VERSION, row["M_VERSION"])
        check_value(v.M_MODE, int(mode))
        self._state = row["M_VERSION"] << 7 | level << 4 | mode

    def set_time(self, time_ms: int | None) -> None:
        """From 2000-01-01 00:00 UTC (4.2.3.3, 4.2.3.4)."""
        if time_ms is None:
            self._time = _UNKNOWN_TIME
            return
        seconds = time_ms // 1000
        clock = seconds // 3600 % 24 << 12 | seconds // 60 % 60 << 6 | seconds % 60
        if self._date < 0 or time_ms // DAY_MS != self._days:
            self._date, self._days = _date(time_ms // DAY_MS), time_ms // DAY_MS
        self._time = self._date << 22 | clock << 5 | time_ms // 50 % 20

    def set_speed(self, speed_ms: float) -> None:
        """4.2.3.6"""
        self._speed = _kmh(abs(speed_ms)) if speed_ms else STANDSTILL

    def set_position(
        self,
        lrbg: GroupId | None,
        distance_m: float,
        orientation: int,
        side: int,
        over_reading_m: float,
        under_reading_m: float,
    ) -> None:
        """In the finest scale that fits (4.2.3.5). What not even the coarsest holds is unknown."""
        if lrbg is not self._lrbg:
            row: Row = {}
            _LRBG.write(lrbg, row, _UNSCALED)
            self._lrbg, self._lrbg_bits = lrbg, row["NID_LRBG"]
        longest_m = max(_finite(distance_m), max(_finite(over_reading_m), _finite(under_reading_m)))
        scale = 0 if longest_m <= 3276.6 else 1 if longest_m <= 32766 else 2
        per_m = 10.0 if scale == 0 else 1.0 if scale == 1 else 0.1
        bits = (scale << 24 | self._lrbg_bits) << 15 | _units(distance_m * per_m + 0.5)
        self._place = bits << 4 | orientation << 2 | side
        over, under = _units(over_reading_m * per_m + 0.999999), under_reading_m * per_m + 0.999999
        self._doubt = over << 15 | _units(under)

    def record(self, content: Content) -> bytes:
        """A whole record, padded with ones."""
        number, value, bits = content
        size = (HEADER_BITS + bits + 7) // 8
        if size > _MOST_BYTES:
            raise EncodeError(f"L_MESSAGE cannot be {size} bytes; it holds up to {_MOST_BYTES}")
        head = ((number << 11 | size) << 38 | self._time) << 45 | self._place
        head = (head << 40 | (self._doubt << 10 | self._speed)) << 152 | self._driver
        padding = size * 8 - HEADER_BITS - bits
        tail = (self._state << bits | value) << padding | (1 << padding) - 1
        return (head << 14 + bits + padding | tail).to_bytes(size, "big")


def content_of(event: Event, baseline: Baseline = SRS_3_4_0) -> Content:
    """Any event, by way of its layout."""
    number = message_number(event)
    if not is_recorded(type(event), baseline):
        raise EncodeError(f"a unit of SRS {baseline.srs} has no record {type(event).__name__}")
    layout = CONTENTS_OF[baseline][number]
    row: Row = {}
    writer = Writer()
    try:
        EVENTS_OF[baseline][number].write(event, row, _UNSCALED)
        layout.body.write(writer, row)
    except EncodeError as error:
        raise EncodeError(f"{layout.title}: {error}") from None
    return number, writer.value, writer.size


def telegram_content(data: bytes) -> Content:
    """The same as `content_of` gives for a BaliseTelegram."""
    value, bits = user_bits(data[:_LONGEST_CARRIED])
    return 6, value, bits


def radio_content(way: int, peer: RbcId, data: bytes) -> Content:
    """The same as `content_of` gives for a RadioMessage."""
    data = data[:_LONGEST_CARRIED]
    identity = (peer.country & 0x3FF) << 14 | peer.number & 0x3FFF
    return way, identity << len(data) * 8 | int.from_bytes(data, "big"), 24 + len(data) * 8


def monitoring_content(
    monitoring: int,
    status: int,
    permitted_ms: float | None,
    intervention_ms: float | None,
    target_ms: float | None,
    target_m: float | None,
    release_ms: float | None,
) -> Content:
    """The same as `content_of` gives for a SpeedMonitoring."""
    speeds = _kmh(permitted_ms) << 20 | _kmh(intervention_ms) << 10 | _kmh(target_ms)
    distance = _UNKNOWN_DISTANCE if target_m is None else _units(min(target_m, 32766.0) + 0.5)
    bits = ((monitoring << 3 | status) << 30 | speeds) << 25
    return 20, bits | distance << 10 | _kmh(release_ms), 60


def with_time_to_indication(monitoring: Content, steps: int) -> Content:
    """Message 20 as SUBSET-027 3.3.0 has it, with M_TTI."""
    return monitoring[0], monitoring[1] << 4 | steps, monitoring[2] + 4


def _kmh(speed_ms: float | None) -> int:
    if speed_ms is None:
        return 1023
    kmh = speed_ms / KMH
    return 600 if kmh > 600 else int(kmh + 0.5) if kmh > 0 else 0


def _units(units: float) -> int:
    return 0 if units < 0 else int(units) if units < _UNKNOWN_DISTANCE else _UNKNOWN_DISTANCE


def _finite(distance_m: float) -> float:
    return distance_m if distance_m < math.inf else 0.0


def _date(days: int) -> int:
    if not 0 <= days < 36525:
        raise EncodeError("YEAR holds the years from 2000 to 2099")
    day = EPOCH + timedelta(days)
    return day.year % 100 << 9 | day.month << 5 | day.day
