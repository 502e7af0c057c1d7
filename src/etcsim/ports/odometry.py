"""What the unit senses of its movement and of the balises under it."""

from dataclasses import dataclass


class Odometry:
    """The odometer's reading. Keep one, and overwrite it before each cycle.

    Everything is fixed to the vehicle: positive is towards cab A, whichever cab is active.
    Between two readings, the true movement is at most the growth of `over_reading_m` less than
    the counter's, and at most the growth of `under_reading_m` more. Neither ever falls.
    """

    def __init__(self) -> None:
        self.distance_m = 0.0
        self.over_reading_m = 0.0
        self.under_reading_m = 0.0
        self.speed_ms = 0.0
        """Exactly 0 at standstill."""
        self.speed_accuracy_ms = 0.0
        """By how much the train may be faster than `speed_ms` says."""
        self.acceleration_ms2 = 0.0


@dataclass(unsafe_hash=True)  # Not frozen, which would take three times as long to make.
class BalisePassage:
    """One balise, with the clock and the odometer as they stood when the antenna crossed it."""

    telegram: bytes | None
    """The user bits, padded to whole bytes. None: a balise was detected, but not decoded."""
    time_ms: int
    distance_m: float
    over_reading_m: float = 0.0
    under_reading_m: float = 0.0
    accuracy_m: float = 1.0
    """How well the centre of the balise is located (SUBSET-036 4.2.10.2)."""
