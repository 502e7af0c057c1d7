"""One passage over a balise: shaping, bit errors, and the receiver (SUBSET-036 4.3)."""

import math
from functools import lru_cache
from random import Random
from typing import Final

from etcsim.eurobalise.formats import LONG, SHORT, first_bits
from etcsim.eurobalise.receiver import receive
from etcsim.eurobalise.shaping import shape

PASSAGE_BITS: Final = 3 * LONG.bits
"""What the antenna hears: at 564.48 kbit/s, about 0.45 m of contact at 300 km/h."""


def through_air_gap(
    user: bytes, bits: int, *, random: Random, bit_error_rate: float
) -> bytes | None:
    """The user bits as the antenna gets them, or None if it cannot decode the telegram."""
    form = SHORT if bits <= SHORT.user_bits else LONG
    telegram = form.rotated(_shaped(user, form is SHORT), random.randrange(form.bits))
    stream = 0
    for _ in range(PASSAGE_BITS // form.bits):
        stream = stream << form.bits | telegram
    reception = receive(stream ^ _errors(random, bit_error_rate), PASSAGE_BITS)
    return None if reception is None else reception.data


@lru_cache(maxsize=1 << 14)
def _shaped(user: bytes, short: bool) -> int:
    shaped = shape(user, short=short)
    return first_bits(shaped.data, shaped.bits)


def _errors(random: Random, rate: float) -> int:
    """Each bit is set with this probability. The gaps between them are drawn, not the bits."""
    errors, bit = 0, -1
    while rate > 0:
        gap = math.log(1 - random.random()) / math.log1p(-rate)
        if bit + 1 + gap >= PASSAGE_BITS:
            break
        bit += 1 + int(gap)
        errors |= 1 << bit
    return errors
