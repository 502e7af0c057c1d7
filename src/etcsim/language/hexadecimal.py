"""Hexadecimal as people paste it."""

import re
from typing import Final

from etcsim.language.errors import DecodeError

_SEPARATORS: Final = re.compile(r"""[\s,;:_\-"'\[\]{}()\ufeff\u200b]+""")
_PREFIX: Final = re.compile(r"0x|\\x", re.IGNORECASE)
_NOT_A_DIGIT: Final = re.compile(r"[^0-9a-fA-F]")


def parse_hex(text: str, *, whole_bytes: bool = False) -> bytes:
    """The bits, in either case and with any spaces, line breaks, commas, colons and `0x`.

    An odd digit at the end is filled with zeros, unless `whole_bytes` are required.
    """
    digits = "".join(_groups(text))
    if stray := _NOT_A_DIGIT.search(digits):
        cause = f"{stray.group()!r}, after {stray.start()} digits, is not a hexadecimal digit"
        raise DecodeError(stray.start() * 4, "hex", cause)
    if not digits:
        raise DecodeError(0, "hex", "there are no digits")
    if len(digits) % 2 and whole_bytes:
        cause = f"it counts whole bytes, but the data ends after {len(digits)} digits"
        raise DecodeError(len(digits) * 4, "L_MESSAGE", cause)
    return bytes.fromhex(digits + "0" * (len(digits) % 2))


def _groups(text: str) -> list[str]:
    words = [word for word in _SEPARATORS.split(text) if word]
    groups = [group for word in words for group in _PREFIX.split(word) if group]
    # In a list of bytes as programs print it, 0x9 is a whole byte.
    if len(words) > 1 and all(_PREFIX.match(word) and 2 < len(word) <= 4 for word in words):
        return [group.zfill(2) for group in groups]
    return groups
