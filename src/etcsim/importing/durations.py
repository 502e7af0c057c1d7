"""Durations as XML Schema writes them, such as PT1M30S."""

import re
from typing import Final

from etcsim.scenario.reading.xml import XmlElement

_DURATION: Final = re.compile(
    r"P(?:0+Y)?(?:0+M)?(?:(\d)D)?(?:T(?:(\d{1,2})H)?(?:(\d{1,4})M)?(?:(\d{1,6}(?:\.\d+)?)S)?)?"
)


def seconds(element: XmlElement, attribute: str) -> float | None:
    """None if it is absent or 0, which exporters write for what they do not know."""
    if not (text := element.get(attribute)):
        return None
    if not (match := _DURATION.fullmatch(text)):
        raise element.mistake(f'has {attribute}="{text[:40]}": expected a duration such as PT30S')
    parts = zip(match.groups("0"), (86_400, 3600, 60, 1), strict=True)
    return sum(float(count) * unit_s for count, unit_s in parts) or None
