"""Names for a scenario's parts, and lists of them for notes."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Final

_CANDIDATES: Final = 5


class Names:
    """Hands out names that a scenario accepts, each only once."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._uses = dict.fromkeys(taken, 1)

    def unique(self, wanted: str, numbered: str = "{} ({})") -> str:
        name = base = tidy_name(wanted)
        while name in self._uses:
            self._uses[base] += 1
            name = numbered.format(base, self._uses[base])
        self._uses[name] = 1
        return name


def tidy_name(text: str) -> str:
    """On one line, and short enough to take a suffix."""
    printable = "".join(c if c.isprintable() else " " for c in unicodedata.normalize("NFC", text))
    return " ".join(printable.split())[:100].strip() or "unnamed"


def some(names: Iterable[str], most: int = 6) -> str:
    """A list of names, cut short for a note."""
    listed = list(names)
    more = f" and {len(listed) - most} more" if len(listed) > most else ""
    return ", ".join(listed[:most]) + more


def plain(name: str) -> str:
    """For comparing: in lower case, without accents, spaces or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", name.casefold()))


def nearest_names(wanted: str, codes: Mapping[str, list[str]]) -> str:
    """Those of the names, each with its codes, that are most like one; listed for a message."""
    by_key: dict[str, list[str]] = {}
    for name, own in codes.items():
        for key in map(plain, (name, *own)):
            by_key.setdefault(key, []).append(name)
    key = plain(wanted)
    near = [other for other in by_key if key and key in other]
    near += difflib.get_close_matches(key[:200], by_key, _CANDIDATES, cutoff=0)
    names = dict.fromkeys(name for other in near for name in by_key[other])
    return ", ".join(f'"{name}"' for name in list(names)[:_CANDIDATES])
