"""From received bits back to the user bits (SUBSET-036 4.3.4)."""

import re
from dataclasses import dataclass
from typing import Final, NamedTuple

from etcsim.eurobalise.conditions import alphabet, breaches
from etcsim.eurobalise.formats import (
    CONTROL_BITS,
    CONTROL_SHIFT,
    ESB_SHIFT,
    ESB_VALUES,
    INVERSION_BIT,
    LONG,
    SB_SHIFT,
    SB_VALUES,
    SHORT,
    TAIL_BITS,
    Format,
    first_bits,
    remainder,
    size_in_bytes,
    to_bytes,
)
from etcsim.eurobalise.scrambling import descramble
from etcsim.eurobalise.words import VALUES, WORD_BITS, split
from etcsim.language.errors import DecodeError

_WARY_AFTER_BITS: Final = 7500
_BY_SIZE: Final = {size_in_bytes(form.bits): form for form in (LONG, SHORT)}


@dataclass(frozen=True)
class Reception:
    """830 or 210 user `bits` in `data`. The telegram began `start` bits into what was received."""

    data: bytes
    bits: int
    sb: int
    esb: int
    start: int
    inverted: bool


class _Found(NamedTuple):
    start: int
    telegram: int
    inverted: bool
    form: Format


def unshape(data: bytes) -> Reception:
    """The user bits of a telegram that meets every condition of 4.3.2.5.

    128 or 43 bytes are one whole telegram, and anything else a stream in which a telegram
    repeats. Either may begin anywhere, and be inverted.
    """
    form = _BY_SIZE.get(len(data))
    found = None if form is None else _synchronise(first_bits(data, form.bits), form, 0)
    found = found or _search(int.from_bytes(data, "big"), len(data) * 8)
    if found is not None:
        _require_valid(found.telegram, found.form)
        return _open(found)
    if form is not None:
        _require_valid(first_bits(data, form.bits), form)
    raise DecodeError(
        0,
        "telegram",
        f"there is none in these {len(data) * 8} bits; give the 1023 or 341 bits of one, or a "
        "stream with at least 1100 (long) or 462 (short) correct bits in a row",
    )


def receive(stream: int, bits: int) -> Reception | None:
    """What the basic receiver of 4.3.4.1 makes of so many bits. It checks no more than that."""
    found = _search(stream, bits)
    return None if found is None else _open(found)


def _require_valid(telegram: int, form: Format) -> None:
    if found := list(breaches(telegram, form)):
        first, *others = found
        more = "".join(f"; {other}" for other in others)
        raise DecodeError(first.bit, first.variable, first.cause + more)


def _search(stream: int, bits: int) -> _Found | None:
    """The two receivers work side by side."""
    found = [each for form in (LONG, SHORT) if (each := _slide(stream, bits, form))]
    return min(found, key=lambda each: each.start, default=None)


def _slide(stream: int, bits: int, form: Format) -> _Found | None:
    """Steps 1 and 3. While the stream repeats itself, each window is the first one rotated."""
    compared = bits - form.bits
    if compared < form.extra_bits:
        return None
    differences = f"{(stream ^ stream >> form.bits) & (1 << compared) - 1:0{compared}b}"
    received = f"{stream:0{bits}b}"
    for run in re.finditer(f"0{{{form.extra_bits},}}", differences):
        start = run.start()
        if start > _WARY_AFTER_BITS and run.end() - start < form.bits:
            continue
        if found := _synchronise(int(received[start : start + form.bits], 2), form, start):
            return found
    return None


def _synchronise(window: int, form: Format, start: int) -> _Found | None:
    """Steps 2 and 4 to 7."""
    shift = form.shifts.get(remainder(window, form.f))
    if shift is None or remainder(window, form.g):
        return None
    telegram = form.rotated(window, -shift)
    if alphabet(telegram, form):
        return None
    inverted = bool(telegram & INVERSION_BIT)
    upright = telegram ^ form.ones if inverted else telegram
    return _Found(start + -shift % form.bits, upright, inverted, form)


def _open(found: _Found) -> Reception:
    """Steps 8 to 11."""
    telegram, form = found.telegram, found.form
    control = telegram >> CONTROL_SHIFT & 0b111
    if control != CONTROL_BITS:
        cause = f"{control:03b} is an unknown telegram format (SUBSET-036 4.3.4.2)"
        raise DecodeError(form.bits - TAIL_BITS, "control bits", cause)
    sb, esb = (telegram >> SB_SHIFT) % SB_VALUES, (telegram >> ESB_SHIFT) % ESB_VALUES
    words = split(telegram >> TAIL_BITS, (form.bits - TAIL_BITS) // WORD_BITS, WORD_BITS)
    user = to_bytes(descramble([VALUES[word] for word in words], sb), form.user_bits)
    return Reception(user, form.user_bits, sb, esb, found.start, found.inverted)
