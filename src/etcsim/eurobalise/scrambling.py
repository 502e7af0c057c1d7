"""Scrambling, and its reverse (SUBSET-036 4.3.2.2)."""

from typing import Final

from etcsim.eurobalise.words import join, split

_SEED_FACTOR: Final = 2801775573
_FEEDBACK: Final = 0b11101010_00000000_00000000_00000001
_REGISTER: Final = (1 << 32) - 1
_BLOCK_BITS: Final = 10


def scramble(user: int, bits: int, sb: int) -> list[int]:
    """The 10-bit blocks of the scrambled user bits."""
    blocks = split(user, bits // _BLOCK_BITS, _BLOCK_BITS)
    blocks[0] = sum(blocks) % 1024
    return _through_register(blocks, sb, scrambled=False)


def descramble(scrambled: list[int], sb: int) -> int:
    """The user bits."""
    blocks = _through_register(scrambled, sb, scrambled=True)
    blocks[0] = (blocks[0] - sum(blocks[1:])) % 1024
    return join(blocks, _BLOCK_BITS)


def _through_register(blocks: list[int], sb: int, scrambled: bool) -> list[int]:
    """Either way round, it is the scrambled bit that is fed back."""
    state = _SEED_FACTOR * sb & _REGISTER
    result = []
    for block in blocks:
        out = 0
        for shift in range(_BLOCK_BITS - 1, -1, -1):
            given = block >> shift & 1
            bit = given ^ state >> 31
            out = out << 1 | bit
            state = state << 1 & _REGISTER
            if given if scrambled else bit:
                state ^= _FEEDBACK
        result.append(out)
    return result
