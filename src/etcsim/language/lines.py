"""Hexadecimal on several lines: one telegram or message that was wrapped, or one on each line."""

from collections.abc import Callable

from etcsim.language.errors import DecodeError
from etcsim.language.hexadecimal import parse_hex
from etcsim.language.inspection import Decoding


def separate_lines(text: str, inspect: Callable[[bytes], Decoding]) -> list[tuple[int, str]]:
    """The lines with their numbers, if each stands by itself. For wrapped text there are none."""

    def attempt(digits: str) -> Decoding | None:
        try:
            return inspect(parse_hex(digits))
        except DecodeError:
            return None

    def is_sound(digits: str) -> bool:
        decoding = attempt(digits)
        return decoding is not None and not decoding.problems and not _is_filler(parse_hex(digits))

    lines = [(number, line) for number, line in enumerate(text.splitlines(), 1) if line.strip()]
    if len(lines) < 2:
        return []
    whole = attempt(text)
    if whole is not None and attempt(lines[0][1]) is None:
        return []
    return lines if any(is_sound(line) for _, line in lines[whole is not None :]) else []


def surplus(data: bytes, decoding: Decoding) -> DecodeError | None:
    """A warning if more than filler follows the last variable."""
    start = len(data) - len(decoding.padding) // 8
    if _is_filler(data[start:]):
        return None
    cause = (
        f"the last {len(data) - start} bytes are not filler, and were not read; "
        "if they are more of the same, give each on a line of its own"
    )
    return DecodeError(start * 8, "padding", cause)


def _is_filler(data: bytes) -> bool:
    """Ones or zeros. The last byte may be only partly there."""
    return not data[:-1].strip(b"\xff\x00")
