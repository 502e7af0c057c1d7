"""Numbers as people write them: with a decimal point or comma, grouped, or with their unit."""

import re
from collections.abc import Iterable
from typing import Final

_NUMBER: Final = re.compile(r"([-+]?[\d.,]*\d[.,]?(?:e[-+]?\d+)?)(\D*)")
_SPACING: Final = re.compile(r"(?<=\d)[\s'\u2019](?=\d{3}(?!\d))|(?<=\d)\s+(?=\D)")
_COULD_BE_GROUPED: Final = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_OTHER: Final = {".": ",", ",": "."}


def split_unit(text: str) -> tuple[str, str] | None:
    """The digits with their marks, and what follows them; None if it is not a number."""
    match = _NUMBER.fullmatch(_SPACING.sub("", text.lower().replace("\u2212", "-")))
    return (match[1], match[2].strip()) if match else None


def decimal_marks(numbers: Iterable[str]) -> set[str]:
    """The marks that these numbers show to be decimal. 1,234 shows nothing."""
    marks = set()
    for digits in numbers:
        used = [character for character in digits if character in _OTHER]
        if used and not _COULD_BE_GROUPED.fullmatch(digits):
            marks.add(_OTHER[used[0]] if used.count(used[-1]) > 1 else used[-1])
    return marks


def value_of(digits: str, decimal_mark: str | None) -> float:
    """Raises ValueError with the cause. Without a known mark, 1,234 and 1.234 are ambiguous."""
    if own := decimal_marks([digits]):
        decimal_mark = own.pop()
    elif decimal_mark is None and _COULD_BE_GROUPED.fullmatch(digits):
        grouped, decimal = re.sub("[.,]", "", digits), digits.replace(",", ".")
        raise ValueError(
            f"this could be {grouped} or {decimal}; leave out the thousands separator, or add a "
            "fourth decimal"
        )
    whole, _, fraction = digits.partition(decimal_mark or ".")
    grouping = _OTHER[decimal_mark or "."]
    if grouping in whole and not re.fullmatch(rf"[-+]?\d{{1,3}}(\{grouping}\d{{3}})+", whole):
        raise ValueError("expected a number")
    try:
        return float(whole.replace(grouping, "") + (f".{fraction}" if fraction else ""))
    except ValueError:
        raise ValueError("expected a number") from None
