"""Names for a scenario's parts, and lists of them for notes."""

import unicodedata
from collections.abc import Iterable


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
