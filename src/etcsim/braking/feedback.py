"""Service brake feedback: how much of the brake is already applied (SUBSET-026 A.3.10)."""

from typing import Final

_HIGHEST_KPA: Final = 550.0
_LOWEST_REFERENCE_KPA: Final = 400.0
_STABLE_WITHIN_KPA: Final = 20.0
_STABLE_FOR_MS: Final = 3000
_ADAPT_EVERY_MS: Final = 1000
_BRAKING_DROP_KPA: Final = 30.0
_LOCKING_DROP_KPA: Final = 60.0
_FULL_SERVICE_DROP_KPA: Final = 150.0


class Feedback:
    """Follows the main brake pipe. It has no effect until a reference pressure has been found."""

    def __init__(self) -> None:
        self.active = False
        """Whether the build-up times have begun to shrink."""
        self._locked = False
        self._pressure_kpa = 0.0
        self._reference_kpa = 0.0
        self._candidate_kpa = 0.0
        self._due_ms = 0

    def sense(self, now_ms: int, pressure_kpa: float) -> None:
        """Take the pressure, and find or adapt the reference p0 (A.3.10.4)."""
        self._pressure_kpa = pressure_kpa = min(pressure_kpa, _HIGHEST_KPA)
        if not self._reference_kpa:
            self._seek_reference(now_ms, pressure_kpa)
        elif now_ms >= self._due_ms:
            self._due_ms = now_ms + _ADAPT_EVERY_MS
            if pressure_kpa > self._reference_kpa:
                self._reference_kpa += 1.5
            elif self._reference_kpa > pressure_kpa >= self._reference_kpa - _BRAKING_DROP_KPA:
                self._reference_kpa -= 0.5

    def remaining_share(self, indicated: bool) -> float:
        """The share of T_bs that still counts, given whether an indication limit is exceeded."""
        if self._reference_kpa and (self.active or indicated):
            drop_kpa = self._reference_kpa - self._pressure_kpa
            self.active = self.active or drop_kpa >= _BRAKING_DROP_KPA
            self._locked = self._locked or drop_kpa >= _LOCKING_DROP_KPA
            if self._locked:
                return 0.0
            if self.active:
                return min(1 - drop_kpa / _FULL_SERVICE_DROP_KPA, 1.0)
        return 1.0

    def release(self) -> None:
        """The target has been passed, or target speed monitoring has ended."""
        self.active = self._locked = False

    def _seek_reference(self, now_ms: int, pressure_kpa: float) -> None:
        if pressure_kpa < _LOWEST_REFERENCE_KPA:
            self._candidate_kpa = 0.0
        elif abs(pressure_kpa - self._candidate_kpa) > _STABLE_WITHIN_KPA:
            self._candidate_kpa = pressure_kpa
            self._due_ms = now_ms + _STABLE_FOR_MS
        elif now_ms >= self._due_ms:
            self._reference_kpa = pressure_kpa
            self._due_ms = now_ms + _ADAPT_EVERY_MS
