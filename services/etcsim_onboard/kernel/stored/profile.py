"""Values along the track (SUBSET-026 3.6.3.2)."""

import math
from collections.abc import Iterable
from typing import Final, Generic, TypeVar

T = TypeVar("T")

KEPT_BEHIND_M: Final = 300.0
"""In rear of the min safe rear end (SUBSET-026 A.3.6.2.1)."""

ROUNDING_M: Final = 1e-3


class Profile(Generic[T]):
    """Stretches of (start, end, value), in the order of their starts.

    Every change makes a new list, so that the same list means the same profile.
    """

    def __init__(self) -> None:
        self.stretches: list[tuple[float, float, T]] = []

    def replace(self, from_m: float, stretches: Iterable[tuple[float, float, T]]) -> None:
        """SUBSET-026 3.7.3.1"""
        self.cut(from_m)
        self.stretches += stretches

    def cut(self, location_m: float) -> None:
        self.stretches = [
            (start_m, min(end_m, location_m), value)
            for start_m, end_m, value in self.stretches
            if start_m < location_m
        ]

    def start_at(self, location_m: float) -> None:
        self.stretches = [
            (max(start_m, location_m), end_m, value)
            for start_m, end_m, value in self.stretches
            if end_m > location_m
        ]

    def clear(self) -> None:
        self.stretches = []

    def forget(self, rear_m: float) -> None:
        self.stretches = [each for each in self.stretches if each[1] >= rear_m - KEPT_BEHIND_M]

    @property
    def start_m(self) -> float:
        return self.stretches[0][0] if self.stretches else math.inf

    def known_to_m(self, from_m: float) -> float:
        """How far it goes from a location without a gap. Minus infinity if it is unknown there."""
        known_m = -math.inf
        for start_m, end_m, _ in self.stretches:
            if start_m > max(known_m, from_m) + ROUNDING_M:
                break
            if end_m >= from_m:
                known_m = end_m
        return known_m
