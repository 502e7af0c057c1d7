"""The fixed values of speed and distance monitoring (SUBSET-026 A.3.1), and the speed margins."""

from typing import Final

from etcsim.units import KMH

WARNING_TIME_S: Final = 2.0
DRIVER_TIME_S: Final = 4.0
ROTATING_MASS_MAX_PERCENT: Final = 15.0
ROTATING_MASS_MIN_PERCENT: Final = 2.0

_INACCURACY_LEAST_MS: Final = 2 * KMH
_INACCURACY_RISES_FROM_MS: Final = 30 * KMH
_INACCURACY_SLOPE: Final = (12 - 2) / (500 - 30)


def ebi_margin_ms(speed_ms: float) -> float:
    """dV_ebi (SUBSET-026 3.13.9.2.3)."""
    return _margin_ms(speed_ms, 7.5, 15.0, 110.0, 210.0)


def sbi_margin_ms(speed_ms: float) -> float:
    """dV_sbi (SUBSET-026 3.13.9.2.5)."""
    return _margin_ms(speed_ms, 5.5, 10.0, 110.0, 210.0)


def warning_margin_ms(speed_ms: float) -> float:
    """dV_warning (SUBSET-026 3.13.9.2.6)."""
    return _margin_ms(speed_ms, 4.0, 5.0, 110.0, 140.0)


def speed_inaccuracy_ms(speed_ms: float) -> float:
    """f41, the most by which the measured speed may err (SUBSET-041 5.3.1.2)."""
    if speed_ms <= _INACCURACY_RISES_FROM_MS:
        return _INACCURACY_LEAST_MS
    return _INACCURACY_LEAST_MS + _INACCURACY_SLOPE * (speed_ms - _INACCURACY_RISES_FROM_MS)


def without_inaccuracy_ms(compensated_ms: float) -> float:
    """The speed V for which V + f41(V) is `compensated_ms`."""
    speed_ms = compensated_ms - _INACCURACY_LEAST_MS
    if speed_ms <= _INACCURACY_RISES_FROM_MS:
        return speed_ms
    excess_ms = speed_ms - _INACCURACY_RISES_FROM_MS
    return _INACCURACY_RISES_FROM_MS + excess_ms / (1 + _INACCURACY_SLOPE)


def _margin_ms(
    speed_ms: float, least_kmh: float, most_kmh: float, from_kmh: float, to_kmh: float
) -> float:
    share = (speed_ms / KMH - from_kmh) / (to_kmh - from_kmh)
    return (least_kmh + (most_kmh - least_kmh) * min(max(share, 0.0), 1.0)) * KMH
