"""The speed limit of one step of the line, for every kind of train (SUBSET-026 3.11.3, 3.11.4)."""

from typing import Final, NamedTuple

from etcsim.language.packets import (
    AxleLoad,
    AxleLoadSpeed,
    CategoryKind,
    CategorySpeed,
)
from etcsim.language.packets.categories import CATEGORY_OF_BRAKE_POSITION
from etcsim.scenario.model.layout import SpeedStep
from etcsim.units import KMH

_AXLE_LOAD_SPEEDS: Final = 4
"""SUBSET-040 4.3.2.1.1 p"""

# The sizes of packets 27 and 51 (SUBSET-026 7.4.2.7, 7.4.2.13).
STEP_BITS: Final = 28
_CATEGORY_BITS: Final = 13
_AXLE_LOAD_AREA_BITS: Final = 36
_AXLE_LOAD_SPEED_BITS: Final = 14


class Limit(NamedTuple):
    speed_ms: float
    categories: tuple[CategorySpeed, ...] = ()
    axle_loads: tuple[AxleLoadSpeed, ...] = ()

    @staticmethod
    def of(step: SpeedStep, up: bool) -> "Limit":
        by_cant = step.by_cant_deficiency_mm if up or step.down_kmh is None else {}
        categories = [
            CategorySpeed(CategoryKind.CANT_DEFICIENCY, deficiency_mm, kmh * KMH)
            for deficiency_mm, kmh in sorted(by_cant.items())
        ] + [
            CategorySpeed(CategoryKind.NOT_REPLACING, CATEGORY_OF_BRAKE_POSITION[name], kmh * KMH)
            for name, kmh in sorted(step.by_category.items())
        ]
        loads = sorted((AxleLoad[name], kmh * KMH) for name, kmh in step.by_axle_load.items())
        if len(loads) > _AXLE_LOAD_SPEEDS:
            heaviest = loads[_AXLE_LOAD_SPEEDS - 1 :]
            loads[_AXLE_LOAD_SPEEDS - 1 :] = [(heaviest[0][0], min(s for _, s in heaviest))]
        speed_ms = step.kmh_going(up) * KMH
        return Limit(speed_ms, tuple(categories), tuple(AxleLoadSpeed(*x) for x in loads))

    @property
    def lowest_ms(self) -> float:
        """What the most restricted train may do."""
        others = [each.speed_ms for each in self.categories]
        return min([self.speed_ms, *others, *(each.speed_ms for each in self.axle_loads)])

    def bits(self) -> int:
        bits = STEP_BITS + _CATEGORY_BITS * len(self.categories)
        if self.axle_loads:
            bits += _AXLE_LOAD_AREA_BITS + _AXLE_LOAD_SPEED_BITS * len(self.axle_loads)
        return bits

    def capped(self, speed_ms: float) -> "Limit":
        """The limit with no train faster than a speed."""
        categories = tuple(
            CategorySpeed(each.kind, each.category, min(each.speed_ms, speed_ms))
            for each in self.categories
        )
        return Limit(min(self.speed_ms, speed_ms), categories, self.axle_loads)

    def lower(self, other: "Limit") -> "Limit":
        """A limit that lets no train go faster than either."""
        if self == other:
            return self
        plain, detailed = sorted((self, other), key=Limit.bits)
        return detailed.capped(plain.lowest_ms)
