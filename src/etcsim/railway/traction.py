"""What drives a train and what holds it back, apart from its brakes."""

from typing import Final

from etcsim.bisection import count_below
from etcsim.scenario.model.stock import RollingStock
from etcsim.units import GRAVITY_MS2, KMH

_USUAL_ROTATING_MASS_PERCENT: Final = 6.0


class Dynamics:
    """Each force as the acceleration that it gives."""

    def __init__(self, stock: RollingStock) -> None:
        traction, per_kilo = stock.traction, 1000 * stock.performance
        self._force_n = per_kilo * (traction.max_force_kn or 0.0)
        self._power_w = per_kilo * (traction.max_power_kw or 0.0)
        self._speeds_ms = [point.kmh * KMH for point in traction.effort]
        self._forces_n = [point.kn * per_kilo for point in traction.effort]

        rotating = stock.rotating_mass_percent
        inertia = 1 + (_USUAL_ROTATING_MASS_PERCENT if rotating is None else rotating) / 100
        self.inert_mass_kg = 1000 * stock.mass_t * inertia
        self.gravity_ms2_per_permille = GRAVITY_MS2 / 1000 / inertia
        self.resistance_a = stock.resistance.a_n / self.inert_mass_kg
        self.resistance_b = stock.resistance.b_n_per_ms / self.inert_mass_kg
        self.resistance_c = stock.resistance.c_n_per_ms2 / self.inert_mass_kg

    def traction_ms2(self, speed_ms: float) -> float:
        """The most that there is at a speed."""
        return self._newtons(speed_ms) / self.inert_mass_kg

    def resistance_ms2(self, speed_ms: float) -> float:
        return self.resistance_a + speed_ms * (self.resistance_b + speed_ms * self.resistance_c)

    def _newtons(self, speed_ms: float) -> float:
        speeds_ms, forces_n = self._speeds_ms, self._forces_n
        if not speeds_ms:
            limited_by_power = self._force_n * speed_ms > self._power_w
            return self._power_w / speed_ms if limited_by_power else self._force_n
        above = count_below(speeds_ms, speed_ms, or_at=True)
        if above == 0:
            return forces_n[0]
        if above == len(speeds_ms):
            return forces_n[-1]
        share = (speed_ms - speeds_ms[above - 1]) / (speeds_ms[above] - speeds_ms[above - 1])
        return forces_n[above - 1] + share * (forces_n[above] - forces_n[above - 1])
