"""Cells that say yes or no, and those that only show an error of the spreadsheet."""

import re
from typing import Final

_SPREADSHEET_ERROR: Final = re.compile(r"#+|#[^\s#a-z]+|#[^\s#]+[!?]")
_YES: Final = frozenset(
    ("x", "y", "yes", "true", "1", "ja", "wahr", "oui", "vrai", "sí", "sì", "✓", "✔")
)
_NO: Final = frozenset(
    (
        *("n", "no", "false", "0", "0.0", "nein", "falsch", "non", "faux", "nee", "nej", "nei"),
        *("n/a", "n.a.", "na", "nan", "none", "nil", "no stop", "pass"),
    )
)


def is_spreadsheet_error(text: str) -> bool:
    return bool(_SPREADSHEET_ERROR.fullmatch(text))


def tick(text: str) -> bool | None:
    """Whether a cell says yes; None if it holds a name."""
    if text.lower() in _YES:
        return True
    is_filler = text == "NULL" or not any(map(str.isalnum, text)) or is_spreadsheet_error(text)
    return False if is_filler or text.lower() in _NO else None
