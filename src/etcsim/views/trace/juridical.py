"""The records of a juridical file, which are found again after any damage."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from typing import Final

from etcsim.baselines import SRS_3_4_0, Baseline
from etcsim.juridical.inspection import inspect_in_file
from etcsim.juridical.layouts import HEADER_BITS, RECORDS, RECORDS_OF
from etcsim.juridical.records import baseline_of
from etcsim.language.errors import DecodeError
from etcsim.language.inspection import Decoding
from etcsim.language.raw.bits import Reader
from etcsim.language.telegram import LONG_TELEGRAM_BITS
from etcsim.views.trace.found import Calendar, Found, Skipped

_HEADER_BYTES: Final = (HEADER_BITS + 7) // 8
_CLOCK: Final = ("MONTH", "DAY", "HOUR", "MINUTES", "SECONDS")
_NUMBERS: Final = {number for records in RECORDS_OF.values() for number in records.layouts}
_PROPRIETARY: Final = 255
_UNKNOWN_YEAR, _UNKNOWN_TTS = 127, 31

inspect_remembered: Final = lru_cache(maxsize=16)(inspect_in_file)
"""A record is inspected to see that it is one, and then again for its row."""


def read_juridical(content: bytes) -> Iterator[Found | Skipped]:
    """A doubtful record counts only if no sound one begins within it.

    It must also have a valid header, or end just where the next sound one begins.
    """
    records, start, next_sound = Records(), 0, 0
    while start < len(content):
        end = start + stated_size(content, start)
        if not _is_sound(content, start):
            if next_sound <= start:
                next_sound = _next_sound(content, start + 1)
            is_whole = end <= next_sound and is_record(content[start:end])
            if not (is_whole and (end == next_sound or _has_header(content, start))):
                yield Skipped(f"byte {start}", f"{next_sound - start} bytes are no whole record")
                start = next_sound
                continue
        yield records.found(f"byte {start}", content[start:end])
        start = end


def stated_size(content: bytes, start: int = 0) -> int:
    """L_MESSAGE"""
    return int.from_bytes(content[start + 1 : start + 3]) >> 16 - RECORDS.length.bits


class Records:
    """Follows the clock and the baselines through the records of one trace."""

    def __init__(self) -> None:
        self._calendar = Calendar()
        self._baselines: dict[int, Baseline] = {}

    def found(self, place: str, record: bytes) -> Found:
        """With the time in its header (SUBSET-027 4.2.3), if that is known."""
        decoding = inspect_remembered(record, baseline_of(record))
        engine, moment = decoding["NID_ENGINE"], _moment(decoding)
        # A unit keeps its baseline on a line of version 1, where its headers no longer show it.
        if self._baselines.get(engine, SRS_3_4_0) is SRS_3_4_0:
            self._baselines[engine] = baseline_of(record)
        t_s = self._calendar.seconds(moment) if moment else None
        time = moment.isoformat(timespec="milliseconds").replace("+00:00", "Z") if moment else ""
        sender = f"engine {engine}"
        return Found(place, "jru", record, t_s, time, sender, baseline=self._baselines[engine])


def is_record(data: bytes) -> bool:
    """Whether these bytes have the length that they would state as a record."""
    return _HEADER_BYTES <= len(data) == stated_size(data)


def _moment(decoding: Decoding) -> datetime | None:
    year, ticks = decoding["YEAR"], decoding["TTS"]
    month, day, hour, minute, second = (decoding[name] for name in _CLOCK)
    try:
        whole = datetime(2000 + year, month, day, hour, minute, second, tzinfo=UTC)
    except ValueError:
        return None
    fraction = timedelta(milliseconds=0 if ticks == _UNKNOWN_TTS else 50 * ticks)
    return None if year == _UNKNOWN_YEAR else whole + fraction


def _has_header(content: bytes, start: int) -> bool:
    """With a possible length and no spare value."""
    if stated_size(content, start) < _HEADER_BYTES:
        return False
    reader = Reader(content[start : start + _HEADER_BYTES])
    reader.skip_to(RECORDS.number.bits + RECORDS.length.bits)
    try:
        RECORDS.layouts[1].body.read(reader, {})
    except DecodeError:
        return False
    return True


def _is_sound(content: bytes, start: int) -> bool:
    """More filler than a telegram can have is a length that has swallowed other records."""
    record = content[start : start + stated_size(content, start)]
    if not is_record(record):
        return False
    decoding = inspect_remembered(record, baseline_of(record))
    return not decoding.problems and len(decoding.padding) < LONG_TELEGRAM_BITS


def _next_sound(content: bytes, start: int) -> int:
    """Where the next sound record begins, or else the end."""
    for place in range(start, len(content) - _HEADER_BYTES + 1):
        is_likely = content[place] in _NUMBERS and _has_header(content, place)
        if is_likely and _is_sound(content, place) and not _is_chance(content, place):
            return place
    return len(content)


def _is_chance(content: bytes, start: int) -> bool:
    """Any bytes pass for proprietary data, so there a further record must follow."""
    end = start + stated_size(content, start)
    return content[start] == _PROPRIETARY and end < len(content) and not _is_sound(content, end)
