"""Makes records. Every train does so all the time, so the frequent ones need no event object."""

import math
from datetime import timedelta
from typing import Final

from etcsim.baselines import SRS_3_4_0, Baseline
from etcsim.juridical.events import Event
from etcsim.juridical.header import EPOCH, STANDSTILL, UNKNOWN_TIME
from etcsim.juridical.layouts import CONTENTS, CONTENTS_OF, MOMENT, RECORDS, STATE
from etcsim.juridical.mapping import EVENTS_OF, is_recorded, message_number
from etcsim.language.errors import EncodeError
from etcsim.language.mapping.fields import Frame, SystemVersion, WholeGroup
from etcsim.language.mapping.track_packets import DAY_MS
from etcsim.language.raw import variables as v
from etcsim.language.raw.bits import Row, Writer, check_value
from etcsim.language.raw.framing import MessageLayout
from etcsim.language.raw.layout import DATA, series
from etcsim.language.states import GroupId, Level, Mode, RbcId, Version
from etcsim.units import KMH

Content = tuple[int, int, int]
"""NID_MESSAGE, then the value and the number of the bits that follow the header."""
Figures = tuple[int, int, int, int, int, int, int, int]
"""The raw values of `_FIGURES`."""

GENERAL: Final[Content] = (1, 0, 0)

_RECORDS: Final = RECORDS
_MOMENT: Final = series(*MOMENT)
_STATE: Final = series(*STATE)
_FIGURES: Final = [
    "M_SDMTYPE",
    "M_SDMSUPSTAT",
    "V_PERM",
    "V_SBI",
    "V_TARGET",
    "D_TARGET",
    "V_RELEASE",
    "M_TTI",
]
_LONGEST_CARRIED: Final = 2000
"""In bytes. Only noise is longer, and is recorded up to here."""
_UNKNOWN_DISTANCE: Final = 32767
_UNSCALED: Final = Frame(1, 0)
_LRBG: Final = WholeGroup(v.NID_LRBG)
_VERSION: Final = SystemVersion(v.M_VERSION)


class RecordWriter:
    """Keeps one train's header (SUBSET-027 4.2.2.2) up to date, and puts it before contents."""

    def __init__(self, engine: int) -> None:
        check_value(v.NID_ENGINE, engine)
        self._row: Row = {"NID_ENGINE": engine}
        self._days: int | None = None
        self._state: Writer | None = None
        self.set_driver("")

    def set_driver(self, driver_id: str) -> None:
        """Sixteen characters, filled with zeros (4.2.3.7)."""
        text = (driver_id or "?" * 16).encode("latin-1", "replace")[:16]
        self._row["DRIVER_ID"] = int.from_bytes(text.ljust(16, b"\0"), "big")
        self._state = None

    def set_state(self, version: Version, level: Level, mode: Mode) -> None:
        """No Power has no code: nothing is recorded in it."""
        _VERSION.write(version, self._row, _UNSCALED)
        self._row.update({"M_LEVEL": int(level), "M_MODE": int(mode)})
        self._state = None

    def set_time(self, time_ms: int | None) -> None:
        """From 2000-01-01 00:00 UTC (4.2.3.3, 4.2.3.4)."""
        row = self._row
        if time_ms is None:
            row.update(UNKNOWN_TIME)
            self._days = None
            return
        if time_ms // DAY_MS != self._days:
            row.update(_date(time_ms // DAY_MS))
            self._days = time_ms // DAY_MS
        seconds = time_ms // 1000
        row["HOUR"], row["MINUTES"] = seconds // 3600 % 24, seconds // 60 % 60
        row["SECONDS"], row["TTS"] = seconds % 60, time_ms // 50 % 20

    def set_speed(self, speed_ms: float) -> None:
        """4.2.3.6"""
        self._row["V_TRAIN"] = _kmh(abs(speed_ms)) if speed_ms else STANDSTILL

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
        row = self._row
        _LRBG.write(lrbg, row, _UNSCALED)
        longest_m = max(_finite(distance_m), max(_finite(over_reading_m), _finite(under_reading_m)))
        scale = 0 if longest_m <= 3276.6 else 1 if longest_m <= 32766 else 2
        per_m = 10.0 if scale == 0 else 1.0 if scale == 1 else 0.1
        row["Q_SCALE"], row["D_LRBG"] = scale, _units(distance_m * per_m + 0.5)
        row["Q_DIRLRBG"], row["Q_DLRBG"] = orientation, side
        row["L_DOUBTOVER"] = _units(over_reading_m * per_m + 0.999999)
        row["L_DOUBTUNDER"] = _units(under_reading_m * per_m + 0.999999)

    def record(self, content: Content) -> bytes:
        """A whole record, padded with ones."""
        number, value, bits = content
        if self._state is None:
            state = Writer()
            _STATE.write(state, self._row)
            self._state = state
        writer = _RECORDS.begin(number)
        _MOMENT.write(writer, self._row)
        writer.append(self._state.value, self._state.size)
        writer.append(value, bits)
        return _RECORDS.finish(writer)


def content_of(event: Event, baseline: Baseline = SRS_3_4_0) -> Content:
    """Any event, by way of its layout."""
    number = message_number(event)
    if not is_recorded(type(event), baseline):
        raise EncodeError(f"a unit of SRS {baseline.srs} has no record {type(event).__name__}")
    layout = CONTENTS_OF[baseline][number]
    row: Row = {}
    try:
        EVENTS_OF[baseline][number].write(event, row, _UNSCALED)
        return _content(layout, row)
    except EncodeError as error:
        raise EncodeError(f"{layout.title}: {error}") from None


def telegram_content(data: bytes) -> Content:
    """The same as `content_of` gives for a BaliseTelegram."""
    return _content(CONTENTS[6], {DATA: data[:_LONGEST_CARRIED]})


def radio_content(way: int, peer: RbcId, data: bytes) -> Content:
    """The same as `content_of` gives for a RadioMessage."""
    row: Row = {"NID_C": peer.country & 0x3FF, "NID_RBC": peer.number & 0x3FFF}
    row[DATA] = data[:_LONGEST_CARRIED]
    return _content(CONTENTS[way], row)


def monitoring_figures(
    monitoring: int,
    status: int,
    permitted_ms: float | None,
    intervention_ms: float | None,
    target_ms: float | None,
    target_m: float | None,
    release_ms: float | None,
    square: int,
) -> Figures:
    """What message 20 would say. It is recorded only when one of these changes."""
    distance = _UNKNOWN_DISTANCE if target_m is None else _units(min(target_m, 32766.0) + 0.5)
    permitted, intervention, target = _kmh(permitted_ms), _kmh(intervention_ms), _kmh(target_ms)
    return monitoring, status, permitted, intervention, target, distance, _kmh(release_ms), square


def monitoring_content(figures: Figures, baseline: Baseline = SRS_3_4_0) -> Content:
    """The same as `content_of` gives for a SpeedMonitoring."""
    return _content(CONTENTS_OF[baseline][20], dict(zip(_FIGURES, figures, strict=True)))


def _content(layout: MessageLayout, row: Row) -> Content:
    writer = Writer()
    layout.body.write(writer, row)
    return layout.number, writer.value, writer.size


def _kmh(speed_ms: float | None) -> int:
    if speed_ms is None:
        return 1023
    kmh = speed_ms / KMH
    return 600 if kmh > 600 else int(kmh + 0.5) if kmh > 0 else 0


def _units(units: float) -> int:
    return 0 if units < 0 else int(units) if units < _UNKNOWN_DISTANCE else _UNKNOWN_DISTANCE


def _finite(distance_m: float) -> float:
    return distance_m if distance_m < math.inf else 0.0


def _date(days: int) -> Row:
    if not 0 <= days < 36525:
        raise EncodeError("YEAR holds the years from 2000 to 2099")
    day = EPOCH + timedelta(days)
    return {"YEAR": day.year % 100, "MONTH": day.month, "DAY": day.day}
