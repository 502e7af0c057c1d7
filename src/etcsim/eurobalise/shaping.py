"""From user bits to the telegram that a balise transmits (SUBSET-036 4.3.2, A1.1.1)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from etcsim.eurobalise.conditions import breaches, off_synch_parsing
from etcsim.eurobalise.formats import (
    CONTROL_BITS,
    CONTROL_SHIFT,
    ESB_VALUES,
    LONG,
    SB_SHIFT,
    SB_VALUES,
    SHORT,
    TAIL_BITS,
    Format,
    first_bits,
    size_in_bytes,
    to_bytes,
)
from etcsim.eurobalise.scrambling import scramble
from etcsim.eurobalise.words import IS_VALID, WORD_BITS, WORDS, join
from etcsim.language.errors import EncodeError


@dataclass(frozen=True)
class ShapedTelegram:
    """1,023 or 341 `bits` in `data`, and the scrambling and extra shaping bits among them."""

    data: bytes
    bits: int
    sb: int
    esb: int


def shape(
    user: bytes, *, short: bool | None = None, sb: int | None = None, esb: int | None = None
) -> ShapedTelegram:
    """The valid telegram with the lowest sb and esb, or with those given.

    By default 27 bytes make a short telegram, and any other number a long one. Ones fill up.
    """
    for shaped in shapings(user, short=short, sb=sb, esb=esb):
        return shaped
    form = _format_for(user, short)
    if sb is None or esb is None:
        given = "" if sb is None else f" with sb {sb}"
        given += "" if esb is None else f" with esb {esb}"
        raise EncodeError(f"these user bits make no valid {form.name} telegram{given}")
    telegram = _candidate(first_bits(user, form.user_bits), form, sb) ^ form.endings[esb]
    reasons = "; ".join(str(breach) for breach in breaches(telegram, form))
    raise EncodeError(f"sb {sb} and esb {esb} make no valid telegram: {reasons}")


def shapings(
    user: bytes, *, short: bool | None = None, sb: int | None = None, esb: int | None = None
) -> Iterator[ShapedTelegram]:
    """Every valid telegram for these user bits, by rising sb and esb."""
    form = _format_for(user, short)
    bits = first_bits(user, form.user_bits)
    extras = _choices("esb", esb, ESB_VALUES)
    for scrambling in _choices("sb", sb, SB_VALUES):
        if not IS_VALID[CONTROL_BITS << 8 | scrambling >> 4]:
            continue
        candidate = _candidate(bits, form, scrambling)
        for extra in _in_the_alphabet(candidate, form, extras):
            telegram = candidate ^ form.endings[extra]
            if not (off_synch_parsing(telegram, form) or any(breaches(telegram, form))):
                yield ShapedTelegram(to_bytes(telegram, form.bits), form.bits, scrambling, extra)


def _format_for(user: bytes, short: bool | None) -> Format:
    if short is None:
        short = len(user) == size_in_bytes(SHORT.user_bits)
    form = SHORT if short else LONG
    if not 0 < len(user) <= size_in_bytes(form.user_bits):
        raise EncodeError(
            f"there are {len(user) * 8} user bits, but a {form.name} telegram holds "
            f"{form.user_bits}"
        )
    return form


def _choices(name: str, given: int | None, count: int) -> range:
    if given is None:
        return range(count)
    if not 0 <= given < count:
        raise EncodeError(f"{name} cannot be {given}: it runs from 0 to {count - 1}")
    return range(given, given + 1)


def _candidate(user: int, form: Format, sb: int) -> int:
    """The telegram whose extra shaping bits are zero."""
    data = join([WORDS[block] for block in scramble(user, form.user_bits, sb)], WORD_BITS)
    head = data << TAIL_BITS | CONTROL_BITS << CONTROL_SHIFT | sb << SB_SHIFT
    return head | form.check_bits(head)


def _in_the_alphabet(candidate: int, form: Format, extras: Sequence[int]) -> Sequence[int]:
    """The esb that end it in valid words. That is one in 500, so this test goes first."""
    endings = form.endings
    for shift in range(0, TAIL_BITS, WORD_BITS):
        word = candidate >> shift & 0x7FF
        extras = [esb for esb in extras if IS_VALID[endings[esb] >> shift & 0x7FF ^ word]]
    return extras
