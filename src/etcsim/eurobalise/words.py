"""The 10-to-11-bit transformation (SUBSET-036 4.3.2.3, Annex B2)."""

from typing import Final

WORD_BITS: Final = 11

_LOWER_HALF: Final = int(
    "00000000000000007ffffffc7ffffffe424bbe500e11c03e5005c0287a31800a"
    "5ff38f303403ccee7f03fcfc0ffff0526cffff8c0ffff32e4033f0fc3fffcf32"
    "4c03fcfc1f09e006708ffff03f7f8b024009fff01c1fc03e7701c02c3cf7ccfa"
    "530f8c5c1403a00e7c0388300af9f3025ffffef41cffc02e400080000ffffffc",
    16,
)
"""One bit for each of the words 0 to 1023, from the left: 1 if it is valid."""

_LOWER_WORDS: Final = [word for word in range(1024) if _LOWER_HALF >> 1023 - word & 1]

WORDS: Final = (*_LOWER_WORDS, *(word ^ 0x7FF for word in reversed(_LOWER_WORDS)))
"""The substitution word of each 10-bit value. A valid word inverted is valid too (A1.1.2)."""

VALUES: Final = {word: value for value, word in enumerate(WORDS)}
IS_VALID: Final = bytes(word in VALUES for word in range(1 << WORD_BITS))


def split(bits: int, count: int, width: int) -> list[int]:
    """So many blocks of this width, from the left."""
    mask = (1 << width) - 1
    return [bits >> shift & mask for shift in range((count - 1) * width, -1, -width)]


def join(blocks: list[int], width: int) -> int:
    """The blocks as one string of bits."""
    bits = 0
    for block in blocks:
        bits = bits << width | block
    return bits
