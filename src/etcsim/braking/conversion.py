"""The conversion model: from brake percentage and position to a brake model (SUBSET-026 3.13.3)."""

from typing import Final

from etcsim.braking.train import BrakePosition, Steps
from etcsim.units import KMH

# A.3.7.5 and A.3.7.6: from km/h, to km/h, and the coefficients a3, a2, a1, a0.
_POLYNOMIALS: Final = (
    (0.0, 100.0, -6.30e-07, 6.10e-05, 4.72e-03, 0.0663),
    (100.0, 120.0, 2.73e-07, -4.54e-06, 5.14e-03, 0.1300),
    (120.0, 150.0, 5.58e-08, -6.76e-06, 5.81e-03, 0.0479),
    (150.0, 180.0, 3.00e-08, -3.85e-06, 5.52e-03, 0.0480),
    (180.0, float("inf"), 3.23e-09, 1.66e-06, 5.06e-03, 0.0559),
)
_SERVICE_PERCENT_CAP: Final = 135.0


def emergency_deceleration(percent: float) -> Steps:
    """A_brake_emergency, which is the basic deceleration (SUBSET-026 A.3.7)."""
    limit_kmh = 16.85 * percent**0.428
    steps = [(0.0, 0.0075 * percent + 0.076)]
    for from_kmh, to_kmh, a3, a2, a1, a0 in _POLYNOMIALS:
        if limit_kmh < to_kmh:
            deceleration = ((a3 * percent + a2) * percent + a1) * percent + a0
            steps.append((max(from_kmh, limit_kmh) * KMH, deceleration))
    return tuple(steps)


def service_deceleration(percent: float) -> Steps:
    """A_brake_service (SUBSET-026 A.3.7.1)."""
    return emergency_deceleration(min(percent, _SERVICE_PERCENT_CAP))


def emergency_build_up_s(position: BrakePosition, length_m: float) -> float:
    """T_brake_basic_eb (SUBSET-026 A.3.8.1 to A.3.8.3)."""
    if length_m > 900:
        return _by_length(-0.40, 1.60, 0.03, length_m)
    if position is BrakePosition.FREIGHT_G:
        return _by_length(12.00, 0.00, 0.05, length_m)
    return _by_length(2.30, 0.00, 0.17, max(length_m, 400.0))


def service_build_up_s(position: BrakePosition, length_m: float) -> float:
    """T_brake_basic_sb (SUBSET-026 A.3.9.1 to A.3.9.3)."""
    if position is BrakePosition.PASSENGER_P:
        return _by_length(3.00, 1.50, 0.10, length_m)
    if length_m > 900:
        return _by_length(10.50, 0.32, 0.18, length_m)
    if position is BrakePosition.FREIGHT_G:
        return _by_length(3.00, 2.77, 0.00, max(length_m, 400.0))
    return _by_length(3.00, 2.77, 0.00, length_m)


def slowing_factor(position: BrakePosition) -> float:
    """kto, which lengthens both times for a target speed above zero (SUBSET-026 A.3.8.5)."""
    return 1.16 if position is BrakePosition.FREIGHT_G else 1.20


def _by_length(a: float, b: float, c: float, length_m: float) -> float:
    return a + b * (length_m / 100) + c * (length_m / 100) ** 2
