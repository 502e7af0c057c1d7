"""The long and the short telegram format (SUBSET-036 4.3.1.2, 4.3.2.4).

A telegram is an integer whose bit i is b_i. So is a polynomial, with bit i for x to the i.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Final

from etcsim.eurobalise.words import WORD_BITS

TAIL_BITS: Final = 110
"""What follows the shaped data: control, scrambling, extra shaping and check bits."""
CONTROL_SHIFT: Final = 107
SB_SHIFT: Final = 95
ESB_SHIFT: Final = 85
SB_VALUES: Final = 1 << 12
ESB_VALUES: Final = 1 << 10
CONTROL_BITS: Final = 0b001
INVERSION_BIT: Final = 1 << 109


def remainder(dividend: int, divisor: int) -> int:
    """Of two binary polynomials."""
    size = divisor.bit_length()
    while (shift := dividend.bit_length() - size) >= 0:
        dividend ^= divisor << shift
    return dividend


def _polynomial(*exponents: int) -> int:
    return sum(1 << exponent for exponent in exponents)


@dataclass(frozen=True)
class Format:
    """`longest_run` is that of 4.3.2.5.3, and `extra_bits` the r of 4.3.4.1."""

    name: str
    bits: int
    user_bits: int
    longest_run: int
    extra_bits: int
    f: int
    g: int

    @property
    def words(self) -> int:
        """In the whole telegram."""
        return self.bits // WORD_BITS

    @property
    def ones(self) -> int:
        """A telegram's length of them."""
        return (1 << self.bits) - 1

    def rotated(self, telegram: int, left: int) -> int:
        """The telegram, as it is seen by one who misses its first `left` bits."""
        left %= self.bits
        return (telegram << left | telegram >> self.bits - left) & self.ones

    def check_bits(self, head: int) -> int:
        """For a telegram whose last 85 bits are still zero: equation (3)."""
        return remainder(head, self._fg) ^ self.g

    @cached_property
    def _fg(self) -> int:
        product = 0
        for exponent in range(self.f.bit_length()):
            product ^= (self.f >> exponent & 1) * self.g << exponent
        return product

    @cached_property
    def endings(self) -> list[int]:
        """What each choice of extra shaping bits adds to a telegram in which they are zero."""
        heads = [esb << ESB_SHIFT for esb in range(ESB_VALUES)]
        return [head | remainder(head, self._fg) for head in heads]

    @cached_property
    def shifts(self) -> dict[int, int]:
        """How far into the telegram a window begins, by its remainder modulo f (A1.2.1)."""
        shifts, syndrome = {}, self.g
        for shift in range(self.bits):
            syndrome = remainder(syndrome, self.f)
            shifts[syndrome] = shift
            syndrome <<= 1
        return shifts


# fmt: off
LONG: Final = Format(
    "long", bits=1023, user_bits=830, longest_run=10, extra_bits=77,
    f=_polynomial(10, 9, 7, 6, 4, 3, 2, 1, 0),
    g=_polynomial(
        75, 73, 72, 71, 67, 62, 61, 60, 57, 56, 55, 52, 51, 49, 46, 45, 44, 43, 41, 37, 35, 34, 33,
        31, 30, 28, 26, 24, 21, 17, 16, 15, 13, 12, 11, 9, 4, 1, 0,
    ),
)
SHORT: Final = Format(
    "short", bits=341, user_bits=210, longest_run=6, extra_bits=121,
    f=_polynomial(10, 8, 7, 5, 3, 1, 0),
    g=_polynomial(
        75, 72, 71, 70, 69, 68, 66, 65, 64, 63, 60, 55, 54, 49, 47, 46, 45, 44, 43, 42, 41, 39, 38,
        37, 36, 34, 33, 32, 31, 30, 27, 25, 22, 19, 17, 13, 12, 11, 10, 6, 3, 1, 0,
    ),
)
# fmt: on


def to_bytes(value: int, bits: int) -> bytes:
    """With zeros on the right up to a whole byte."""
    return (value << -bits % 8).to_bytes(size_in_bytes(bits), "big")


def first_bits(data: bytes, bits: int) -> int:
    """So many bits from the left. Where the data is shorter, ones follow it."""
    value, missing = int.from_bytes(data, "big"), bits - len(data) * 8
    return value >> -missing if missing < 0 else (value + 1 << missing) - 1


def size_in_bytes(bits: int) -> int:
    """Rounded up."""
    return (bits + 7) // 8
