"""The most restrictive speed profile (SUBSET-026 3.13.7)."""

from math import inf

from etcsim.bisection import count_below
from etcsim.braking.envelope import lower_envelope
from etcsim.braking.track import Restriction, RestrictionKind
from etcsim.braking.train import BrakingData


class Mrsp:
    """Elements of constant speed. The first starts at minus infinity, and the last never ends."""

    def __init__(self, train: BrakingData, restrictions: list[Restriction]) -> None:
        stretches = [(-inf, inf, train.max_speed_ms)]
        for each in restrictions:
            end_m = each.end_m + train.length_m if each.length_delay else each.end_m
            stretches.append((each.start_m, end_m, each.speed_ms))
        self.starts_m: list[float] = []
        self.speeds_ms: list[float] = []
        self.kinds: list[RestrictionKind] = []
        starts_m, sources = lower_envelope(stretches)
        for part, source in enumerate(sources):
            speed_ms = stretches[source][2]
            if not self.speeds_ms or speed_ms != self.speeds_ms[-1]:
                self.starts_m.append(starts_m[part])
                self.speeds_ms.append(speed_ms)
                self.kinds.append(
                    restrictions[source - 1].kind if source else RestrictionKind.TRAIN
                )
        self.ends_m = [*self.starts_m[1:], inf]

    def element_at(self, location_m: float) -> int:
        return count_below(self.starts_m, location_m, or_at=True) - 1

    def lowest_element(self, from_m: float, to_m: float) -> int:
        """The element with the lowest speed between two locations."""
        lowest = self.element_at(from_m)
        for element in range(lowest + 1, self.element_at(to_m) + 1):
            if self.speeds_ms[element] < self.speeds_ms[lowest]:
                lowest = element
        return lowest
