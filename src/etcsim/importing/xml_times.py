"""Durations, times and dates as XML Schema writes them, and the order of numbered elements."""

import re
from datetime import date, timedelta
from typing import Final

from etcsim.scenario.reading.xml import XmlElement

_DURATION: Final = re.compile(
    r"(-)?P(?:0+Y)?(?:0+M)?(?:(\d)D)?(?:T(?:(\d{1,2})H)?(?:(\d{1,4})M)?(?:(\d{1,6}(?:\.\d+)?)S)?)?"
)
_TIME: Final = re.compile(r"(\d\d?):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?:Z|[-+]\d\d:\d\d)?")


def offset_s(element: XmlElement, attribute: str) -> float:
    """A duration such as PT1M30S, which may be negative. 0 if it is absent."""
    text = element.get(attribute) or "P"
    if not (match := _DURATION.fullmatch(text)):
        raise element.mistake(f'has {attribute}="{text[:40]}": expected a duration such as PT30S')
    parts = zip(match.groups("0")[1:], (86_400, 3600, 60, 1), strict=True)
    return sum(float(count) * unit_s for count, unit_s in parts) * (-1 if match[1] else 1)


def seconds(element: XmlElement, attribute: str) -> float | None:
    """None if it is absent or 0, which exporters write for what they do not know."""
    return max(offset_s(element, attribute), 0) or None


def days_s(element: XmlElement, attribute: str) -> float:
    """A number of days, or none, in seconds."""
    return 86_400 * element.number(attribute, -7, 7) if element.get(attribute) else 0


def time_s(element: XmlElement, attribute: str, days: str) -> float | None:
    """A time of day, after as many days as a second attribute says."""
    if not (text := element.get(attribute)):
        return None
    if not (time := _TIME.fullmatch(text)):
        raise element.mistake(f'has {attribute}="{text[:40]}": expected HH:MM:SS')
    return days_s(element, days) + int(time[1]) * 3600 + int(time[2]) * 60 + float(time[3] or 0)


def day_of(element: XmlElement, attribute: str) -> date | None:
    text = element.get(attribute)
    try:
        return date.fromisoformat(text[:10]) if text else None
    except ValueError:
        raise element.mistake(f'has {attribute}="{text[:40]}": expected YYYY-MM-DD') from None


def day_digits(element: XmlElement, attribute: str, count: str = "+") -> str:
    """A 0 or a 1 for each day. `count` is a pattern's, such as {7}."""
    text = element.get(attribute)
    if text and not re.fullmatch(f"[01]{count}", text):
        raise element.mistake(f'has {attribute}="{text[:40]}": expected a 0 or 1 for each day')
    return text


def marked_days(digits: str, first: date) -> set[date]:
    digits = digits[: (date.max - first).days]
    return {first + timedelta(n) for n, digit in enumerate(digits) if digit == "1"}


def in_order(elements: list[XmlElement], attribute: str) -> list[XmlElement]:
    """By that number if all have it, and else as they stand."""
    if all(each.get(attribute) for each in elements):
        return sorted(elements, key=lambda each: each.number(attribute, 0, 2**32))
    return elements
