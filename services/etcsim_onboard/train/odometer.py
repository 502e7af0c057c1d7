"""Measures a train's movement, with an error that stays within what it owns up to."""

from random import Random
from typing import Final

from etcsim.ports import BalisePassage, Odometry

# The bounds that it declares. SUBSET-041 5.3.1.1 allows 5 m + 5 %, and 5.3.1.2 at least 2.4 %.
_CONFIDENCE: Final = 0.02
_BALISE_CONFIDENCE_M: Final = 1.0

# The errors that it makes: a worn wheel, a creep that wanders, and finding a balise's centre.
_WHEEL_ERROR: Final = 0.01
_CREEP_ERROR: Final = 0.005
_CREEP_HOLDS_M: Final = 500.0
_BALISE_ERROR_M: Final = 0.5


class Odometer:
    """Counts distance by a wheel, which may slip, and takes the speed from a sensor that cannot."""

    def __init__(self, random: Random) -> None:
        self.reading = Odometry()
        self.towards_cab_a = 1.0
        """-1 while the train moves with this unit's cab A at the back."""
        self._counted_m = 0.0
        self._random = random
        self._wheel_scale = 1 + random.uniform(-_WHEEL_ERROR, _WHEEL_ERROR)
        self._scale = self._wheel_scale
        self._creep_ends_m = 0.0
        self._slip = 0.0
        self._over = _CONFIDENCE
        self._under = _CONFIDENCE

    def set_slip(self, slip: float) -> None:
        """Read too far by this share, or too short, and know it (SUBSET-041 5.3.1.1)."""
        self._slip = slip
        self._over = _CONFIDENCE + max(slip, 0.0)
        self._under = _CONFIDENCE + max(-slip, 0.0)

    def measure(self, distance_m: float, speed_ms: float, acceleration_ms2: float) -> None:
        """Take in one cycle's true movement."""
        reading = self.reading
        if self._counted_m >= self._creep_ends_m:
            self._creep_ends_m += _CREEP_HOLDS_M
            self._scale = self._wheel_scale + self._random.uniform(-_CREEP_ERROR, _CREEP_ERROR)
        counted_m = distance_m * (self._scale + self._slip)
        self._counted_m += counted_m
        reading.distance_m += counted_m * self.towards_cab_a
        reading.over_reading_m += distance_m * self._over
        reading.under_reading_m += distance_m * self._under
        reading.speed_ms = speed_ms * self._scale * self.towards_cab_a
        reading.speed_accuracy_ms = speed_ms * _CONFIDENCE
        reading.acceleration_ms2 = acceleration_ms2 * self.towards_cab_a

    def stamp(self, telegram: bytes | None, time_ms: int, behind_m: float) -> BalisePassage:
        """The passage of a balise that the antenna has truly left `behind_m` behind."""
        reading = self.reading
        error_m = self._random.uniform(-_BALISE_ERROR_M, _BALISE_ERROR_M)
        return BalisePassage(
            telegram,
            time_ms,
            reading.distance_m
            - behind_m * (self._scale + self._slip) * self.towards_cab_a
            + error_m,
            reading.over_reading_m - behind_m * self._over,
            reading.under_reading_m - behind_m * self._under,
            _BALISE_CONFIDENCE_M,
        )
