"""What a telegram must satisfy before it may be sent (SUBSET-036 4.3.2.5)."""

from collections.abc import Iterator
from typing import Final

from etcsim.eurobalise.formats import ESB_SHIFT, LONG, SHORT, Format
from etcsim.eurobalise.words import IS_VALID, WORD_BITS, split
from etcsim.language.errors import DecodeError

_TWO_WORDS: Final = (1 << 2 * WORD_BITS) - 1
_LONGEST_UNDER_SAMPLED_RUN: Final = 30


def breaches(telegram: int, form: Format) -> Iterator[DecodeError]:
    """The first breach of each condition. Bits count from 0, in the order of transmission."""
    for condition in (check_bits, alphabet, off_synch_parsing, aperiodicity, under_sampling):
        if (breach := condition(telegram, form)) is not None:
            yield breach


def check_bits(telegram: int, form: Format) -> DecodeError | None:
    """4.3.2.4"""
    head = telegram >> ESB_SHIFT << ESB_SHIFT
    if telegram == head | form.check_bits(head):
        return None
    cause = "they do not match the rest of the telegram (SUBSET-036 4.3.2.4)"
    return DecodeError(form.bits - ESB_SHIFT, "check bits", cause)


def alphabet(telegram: int, form: Format) -> DecodeError | None:
    """4.3.2.5.2"""
    for index, word in enumerate(split(telegram, form.words, WORD_BITS)):
        if not IS_VALID[word]:
            cause = f"{word:011b} is not a substitution word (SUBSET-036 4.3.2.5.2)"
            return DecodeError(index * WORD_BITS, "alphabet", cause)
    return None


def off_synch_parsing(telegram: int, form: Format) -> DecodeError | None:
    """4.3.2.5.3"""
    valid = _valid_words(telegram, form)
    for offset in range(1, WORD_BITS):
        most = 2 if offset in (1, WORD_BITS - 1) else form.longest_run
        if (bit := _run_longer_than(most, valid, offset)) is not None:
            cause = f"more than {most} valid words in a row begin here (SUBSET-036 4.3.2.5.3)"
            return DecodeError(bit, "off-synch parsing", cause)
    return None


def aperiodicity(telegram: int, form: Format) -> DecodeError | None:
    """4.3.2.5.4"""
    if form is not LONG:
        return None
    for slip in range(-3, 4):
        different = telegram ^ form.rotated(telegram, SHORT.bits + slip)
        different = different << WORD_BITS | different >> form.bits - WORD_BITS
        for bit in range(0, form.bits, WORD_BITS):
            pair = different >> form.bits - WORD_BITS - bit & _TWO_WORDS
            if pair.bit_count() < (2 if slip else 3):
                cause = (
                    f"two words are too like those {SHORT.bits + slip} bits later "
                    "(SUBSET-036 4.3.2.5.4)"
                )
                return DecodeError(bit, "aperiodicity", cause)
    return None


def under_sampling(telegram: int, form: Format) -> DecodeError | None:
    """4.3.2.5.5"""
    by_index = f"{telegram:0{form.bits}b}"[::-1]
    for factor in (2, 4, 8, 16):
        valid = _valid_words(int((by_index * factor)[::factor][::-1], 2), form)
        for offset in range(WORD_BITS):
            if _run_longer_than(_LONGEST_UNDER_SAMPLED_RUN, valid, offset) is not None:
                cause = (
                    f"one bit in {factor} makes more than {_LONGEST_UNDER_SAMPLED_RUN} valid words "
                    "in a row (SUBSET-036 4.3.2.5.5)"
                )
                return DecodeError(0, "under-sampling", cause)
    return None


def _valid_words(telegram: int, form: Format) -> bytes:
    """For each bit, whether a valid word begins there, the telegram being repeated."""
    wrapped = telegram << WORD_BITS - 1 | telegram >> form.bits - WORD_BITS + 1
    return bytes([IS_VALID[wrapped >> shift & 0x7FF] for shift in range(form.bits - 1, -1, -1)])


def _run_longer_than(most: int, valid: bytes, offset: int) -> int | None:
    """Where such a run of valid words begins, if one parses from `offset`."""
    index = (valid[offset::WORD_BITS] * 2).find(b"\1" * (most + 1))
    return None if index < 0 else offset + index * WORD_BITS
