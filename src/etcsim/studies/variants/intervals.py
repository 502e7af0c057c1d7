"""A mean with its 95 % confidence interval, by Student's t."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from statistics import fmean, stdev
from typing import Final

_CONFIDENCE: Final = 0.95


@dataclass(frozen=True)
class Estimate:
    """No values give no mean, and one value gives no interval."""

    mean: float | None
    low: float | None
    high: float | None


def estimate(values: Sequence[float], least: float = -math.inf, most: float = math.inf) -> Estimate:
    """The interval is cut to the range in which the figure can lie."""
    if len(values) < 2:
        return Estimate(round(values[0], 3) if values else None, None, None)
    mean = fmean(values)
    half = _critical_t(len(values) - 1) * stdev(values) / math.sqrt(len(values))
    low, high = max(mean - half, least), min(mean + half, most)
    return Estimate(round(mean, 3), round(low, 3), round(high, 3))


@cache
def _critical_t(freedom: int) -> float:
    low, high = 0.0, math.pi / 2
    for _ in range(50):
        angle = (low + high) / 2
        low, high = (angle, high) if _within(angle, freedom) < _CONFIDENCE else (low, angle)
    return math.sqrt(freedom) * math.tan(low)


def _within(angle: float, freedom: int) -> float:
    """The chance that |t| is under sqrt(freedom) tan(angle), which is a finite series."""
    cosine, is_odd = math.cos(angle), freedom % 2
    total, term = 0.0, cosine if is_odd else 1.0
    for power in range(is_odd, freedom - 1, 2):
        total += term
        term *= cosine * cosine * (power + 1) / (power + 2)
    series = math.sin(angle) * total
    return 2 / math.pi * (angle + series) if is_odd else series
