"""Names from a scenario, made harmless as file names and as cells of a spreadsheet."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Final

_LONGEST_STEM: Final = 80
_DEVICES: Final = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)
_FORMULA: Final = re.compile(r"\s*[=+\-@]|['\t\r\n]")
_FIGURE: Final = re.compile(r"\s*[\d.,][\d\s.,:/%eE+\-]*")
_PLAIN_INTEGER: Final = re.compile(r"0|[1-9]\d{0,10}")


def file_stems(names: Iterable[str]) -> dict[str, str]:
    """A stem for each name, of letters, digits, - and _. No two are alike, even in another case."""
    stems: dict[str, str] = {}
    taken: set[str] = set()
    # Those that need no change choose first, so that they keep their names.
    for name in sorted(names, key=lambda name: _stem(name) != name):
        stem, count = _stem(name), 1
        while stem.lower() in taken:
            count += 1
            stem = f"{_stem(name)}_{count}"
        taken.add(stem.lower())
        stems[name] = stem
    return stems


def _stem(name: str) -> str:
    letters = [c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c)]
    stem = re.sub(r"^-|[^A-Za-z0-9_-]", "_", "".join(letters))[:_LONGEST_STEM]
    return f"{stem}_" if not stem or _DEVICES.fullmatch(stem) else stem


@lru_cache(maxsize=1 << 14)
def as_cell(text: str) -> str:
    """With an apostrophe before what a spreadsheet would take for a formula, number or date."""
    altered = _FIGURE.fullmatch(text) and not _PLAIN_INTEGER.fullmatch(text)
    return f"'{text}" if altered or _FORMULA.match(text) else text
