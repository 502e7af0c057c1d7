"""Conversions for the edges. Inside, everything is in metres, m/s and whole milliseconds."""

from typing import Final

KMH: Final = 1 / 3.6
"""One km/h in m/s: `160 * KMH` is a speed, and `speed_ms / KMH` is its figure in km/h."""

GRAVITY_MS2: Final = 9.81


def milliseconds(seconds: float) -> int:
    """A duration or an instant on the simulated clock."""
    return round(seconds * 1000)
