"""A log with one hex string a line, among a time stamp and any other words or columns."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import Final

from etcsim.language.errors import DecodeError
from etcsim.language.hexadecimal import parse_hex
from etcsim.language.inspection import inspect_message, inspect_telegram
from etcsim.language.raw.between_rbcs import BETWEEN_RBCS
from etcsim.views.trace.found import Calendar, Found, Guessed, Skipped
from etcsim.views.trace.juridical import Records, is_record
from etcsim.views.trace.stamps import Stamp, Stamps, are_serial_dates, serial_date

_WORD: Final = re.compile(r"""[^\s,;|"'`\[\]{}()\ufeff\u200b\u201c\u201d]+|\|""")
_HEX: Final = re.compile(r"(?:0x|\\x)?[0-9a-f]+(?:(?:[:_-]|\\x)[0-9a-f]+)*", re.IGNORECASE)
_KEY: Final = re.compile(r"\b(?:hex|data|bytes|payload|msg|message|telegram)[=:](?=\w)", re.I)
_COMMENT: Final = re.compile(r"(?:^|\s)(?:#|//)")
_COLOUR: Final = re.compile(r"\x1b\[[0-9;]*m")
_LEAST_DIGITS: Final = 14
"""The shortest message has 7 bytes."""
_LONGEST_LINE: Final = 1 << 16
_OTHER_COLUMNS: Final = 4
"""How many numbers on either side of a hex string in groups may be no part of it."""
_TELEGRAM_STARTS: Final = frozenset((0x90, 0x91, *range(0xA0, 0xC0)))
"""Q_UPDOWN and M_VERSION 1.0, 1.1, 2.y or 3.y. No message has such a number."""

_Span = tuple[int, int]


def read_log(text: str) -> Iterator[Found | Skipped]:
    """Blank lines and comments are passed over. The other words of a line become its note."""
    bare: dict[str, float] = {}
    records = list(_read_lines(text, bare))
    if not are_serial_dates(list(bare.values())):
        yield from records
        return
    place, days = next(iter(bare.items()))
    calendar = Calendar()
    cause = (
        f"{days} and the other stamps are read as a spreadsheet's dates, from "
        f'{serial_date(days, calendar).time}; if they are seconds, write "s" after each'
    )
    yield Guessed(place, cause)
    for record in records:
        if isinstance(record, Found) and record.place in bare:
            stamp = serial_date(bare[record.place], calendar)
            yield replace(record, t_s=stamp.t_s, time=stamp.time)
        else:
            yield record


def _read_lines(text: str, bare: dict[str, float]) -> Iterator[Found | Skipped]:
    """`bare` is filled with the stamps that are only a number, by their place."""
    stamps, records = Stamps(), Records()
    for number, line in enumerate(re.split(r"\r*\n|\r", text), 1):
        place = f"line {number}"
        if len(line) > _LONGEST_LINE:
            yield Skipped(place, f"its {len(line):,} characters are too many for one record")
            continue
        content, *comment = _COMMENT.split(_COLOUR.sub("", line.lstrip("\ufeff")), maxsplit=1)
        if not re.search(r"\w", content):
            continue
        stamp, rest = stamps.take(content)
        words = _WORD.findall(_KEY.sub(" ", rest))
        span = _hex_span(words)
        if span is None:
            yield Skipped(place, f"there is no hex string in {line.strip()[:40]!r}")
            continue
        before, after = words[: span[0]], words[span[1] :]
        try:
            data = _bytes(words[span[0] : span[1]])
        except DecodeError as error:
            yield Skipped(place, str(error))
            continue
        t_s = stamp.t_s
        if stamp == Stamp():
            t_s = _take_seconds(before, after)
        if t_s is not None and not (stamp.time or stamp.has_unit):
            bare[place] = t_s
        found = Found(place, _channel(data), data)
        if found.channel == "jru":
            found = records.found(place, data)
        if t_s is not None or stamp.time:
            found = replace(found, t_s=t_s, time=stamp.time)
        others = [word for word in (*before, *after) if word.strip("|:-")]
        yield replace(found, note=" ".join([*others, *map(str.strip, comment)]))
        if _hex_span([word for word in others if not word.isdecimal()]):
            yield Skipped(place, "it has a further hex string; give each a line of its own")


def _take_seconds(before: list[str], after: list[str]) -> float | None:
    """A whole number that begins the line, or else any number with a fraction."""
    if before and re.fullmatch(r"[0-9]{1,15}:?", before[0]):
        return float(before.pop(0).rstrip(":"))
    for words in (before, after):
        for word in words:
            if re.fullmatch(r"[0-9]{1,15}\.[0-9]+", word):
                words.remove(word)
                return float(word)
    return None


def _hex_span(words: list[str]) -> _Span | None:
    """The words that are the hex string: the first choice that decodes, or else the likeliest."""
    choices = [
        (start, end)
        for start, end in dict.fromkeys(_choices(words))
        if sum(len(word) for word in words[start:end]) >= _LEAST_DIGITS
    ]
    if len(choices) > 1:
        for start, end in choices:
            if _decodes(words[start:end]):
                return start, end
    return choices[0] if choices else None


def _choices(words: list[str]) -> Iterator[_Span]:
    """Numbers beside the hex look like hex, and hex may be in groups."""
    runs, start = [], 0
    for is_hex, alike in groupby(words, lambda word: bool(_HEX.fullmatch(word))):
        end = start + len(list(alike))
        if is_hex:
            runs.append((start, end))
        start = end
    runs.sort(key=lambda run: -sum(map(len, words[run[0] : run[1]])))
    for start, end in runs[:_OTHER_COLUMNS]:
        lengths = [len(word) for word in words[start:end]]
        if len(set(lengths[:-1])) == 1 and lengths[-1] <= lengths[0] <= 32 and end - start > 2:
            yield start, end
        longest = start + lengths.index(max(lengths))
        yield longest, longest + 1
        for last in range(end, max(start, end - _OTHER_COLUMNS), -1):
            yield from ((first, last) for first in range(start, min(last, start + _OTHER_COLUMNS)))


def _bytes(words: list[str]) -> bytes:
    """Only a telegram may end within a byte."""
    text = " ".join(words)
    data = parse_hex(text)
    return data if data[0] in _TELEGRAM_STARTS else parse_hex(text, whole_bytes=True)


def _channel(data: bytes) -> str:
    if data[0] in _TELEGRAM_STARTS:
        return "balise"
    if is_record(data):
        return "jru"
    return "rbc" if data[0] in BETWEEN_RBCS.layouts else "radio"


def _decodes(words: list[str]) -> bool:
    try:
        data = _bytes(words)
        if (channel := _channel(data)) != "jru":
            (inspect_telegram if channel == "balise" else inspect_message)(data)
    except DecodeError:
        return False
    return True
