"""The most that a train can do under a sound ETCS, with sound brakes.

These are bounds, worked out apart from `etcsim.braking`: a fault there must not excuse itself.
"""

from math import inf
from typing import Final

from etcsim.scenario.model.stock import GammaBrakes, RollingStock
from etcsim.units import GRAVITY_MS2, KMH

_REACTION_S: Final = 1.0
"""From a cause to the brake command, at most (SUBSET-041 5.2.1.1, 5.2.1.6, 5.2.1.13)."""


def intervention_margin_ms(limit_ms: float) -> float:
    """dV_ebi: 7.5 km/h up to 110 km/h, rising to 15 km/h at 210 (SUBSET-026 3.13.9.2.3, A.3.1)."""
    return min(max(7.5 + 0.075 * (limit_ms / KMH - 110), 7.5), 15) * KMH


def speed_error_ms(speed_ms: float) -> float:
    """2 km/h up to 30 km/h, rising to 12 km/h at 500 (SUBSET-041 5.3.1.2)."""
    return (2 + 10 * max(speed_ms / KMH - 30, 0) / 470) * KMH


def top_speed_ms(stock: RollingStock, limit_ms: float, fall_permille: float) -> float:
    """The speed that a train under full traction can reach where the limit is `limit_ms`.

    The emergency brake is commanded at the limit plus dV_ebi, as the odometer measures it.
    Traction acts until it is cut off, and the gradient until the brake has built up.
    """
    speed_ms = limit_ms + intervention_margin_ms(limit_ms)
    return _speed_as_brake_bites(stock, speed_ms + speed_error_ms(speed_ms), fall_permille)


def stopping_distance_m(
    stock: RollingStock, speed_ms: float, fall_permille: float, adhesion_ms2: float = inf
) -> float:
    """A distance within which an emergency brake that is ordered now surely stops the train."""
    speed_ms = _speed_as_brake_bites(stock, speed_ms, fall_permille)
    braking_ms2 = min(_least_deceleration_ms2(stock), adhesion_ms2) - _slope_ms2(fall_permille)
    if braking_ms2 <= 0:
        return inf
    unbraked_s = _REACTION_S + max(_build_up_s(stock), stock.traction_cut_off_s)
    return speed_ms * unbraked_s + speed_ms**2 / (2 * braking_ms2)


def _speed_as_brake_bites(stock: RollingStock, speed_ms: float, fall_permille: float) -> float:
    pulling_s = _REACTION_S + stock.traction_cut_off_s
    rolling_s = max(_REACTION_S + _build_up_s(stock), pulling_s)
    return (
        speed_ms
        + _traction_ms2(stock, speed_ms) * pulling_s
        + _slope_ms2(fall_permille) * rolling_s
    )


def _slope_ms2(fall_permille: float) -> float:
    return GRAVITY_MS2 * max(fall_permille, 0) / 1000


def _traction_ms2(stock: RollingStock, speed_ms: float) -> float:
    """The most at this speed or above, with no resistance and no rotating mass."""
    traction = stock.traction
    if traction.max_force_kn and traction.max_power_kw:
        force_kn = min(traction.max_force_kn, traction.max_power_kw / max(speed_ms, 0.1))
    else:
        below = sum(point.kmh * KMH <= speed_ms for point in traction.effort)
        force_kn = max(point.kn for point in traction.effort[max(below - 1, 0) :])
    return force_kn / stock.mass_t


def _build_up_s(stock: RollingStock) -> float:
    """The emergency brake's equivalent time, with the greatest kto (SUBSET-026 A.3.8)."""
    if isinstance(stock.brakes, GammaBrakes):
        return max(model.emergency_build_up_s for model in (stock.brakes, *stock.brakes.special))
    hundreds = stock.length_m / 100
    basic_s = 2.3 + 0.17 * max(hundreds, 4) ** 2
    if stock.brakes.position == "freight_g":
        basic_s = 12 + 0.05 * hundreds**2
    if stock.brakes.position != "passenger_p" and hundreds > 9:
        basic_s = -0.4 + 1.6 * hundreds + 0.03 * hundreds**2
    return 1.2 * basic_s


def _least_deceleration_ms2(stock: RollingStock) -> float:
    if isinstance(stock.brakes, GammaBrakes):
        return min(
            step.a_ms2 * min(step.kdry_rst) * step.kwet_rst
            for model in (stock.brakes, *stock.brakes.special)
            for step in model.emergency
        )
    # No step of SUBSET-026 A.3.7 is below 69 % of the first, and the default Kv_int and Kr_int
    # of A.3.2 count on 63 % of that.
    return 0.69 * 0.63 * (0.0075 * stock.brakes.percent + 0.076)
