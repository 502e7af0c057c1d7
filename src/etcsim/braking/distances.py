"""Braking distances on a constant gradient, for laying out a line and sizing its authorities."""

from functools import lru_cache
from math import inf

from etcsim.braking.deceleration import brakes_of
from etcsim.braking.outlook import Outlook
from etcsim.braking.reaction import Timings
from etcsim.braking.target import Target
from etcsim.braking.terrain import Terrain
from etcsim.braking.track import Authority, TrackData
from etcsim.braking.train import BrakingData
from etcsim.errors import InputError
from etcsim.language.national import NationalValues


@lru_cache(maxsize=4096)
def approach_distance_m(
    train: BrakingData, national: NationalValues, speed_ms: float, gradient_permille: float
) -> float:
    """From the indication limit to an EOA that is its own supervised location.

    Raises InputError if the gradient cancels a brake.
    """
    ends = _ends_at_zero(train, national, speed_ms, gradient_permille)
    return -min(end.indication_m(end.reaction) for end in ends)


@lru_cache(maxsize=4096)
def emergency_distance_m(
    train: BrakingData, national: NationalValues, speed_ms: float, gradient_permille: float
) -> float:
    """From the emergency brake intervention limit to the supervised location.

    Raises InputError if the gradient cancels a brake.
    """
    _, supervised = _ends_at_zero(train, national, speed_ms, gradient_permille)
    return -supervised.ebi_m(supervised.reaction)


def _ends_at_zero(
    train: BrakingData, national: NationalValues, speed_ms: float, gradient_permille: float
) -> list[Target]:
    """The EOA and the SvL, for a train at a steady speed that it under-reads by all that it may."""
    track = TrackData()
    track.gradients, track.gradients_end_m = [(-inf, gradient_permille)], inf
    track.authority = Authority(end_m=0.0, supervised_m=0.0)
    brakes = brakes_of(train, national)
    outlook = Outlook(Terrain(brakes, track), Timings(brakes), -inf, -inf)
    outlook.admit()
    for end in outlook.targets:
        end.reaction.predict(speed_ms)
        if end.indication_m(end.reaction) == -inf:
            cancelled = end.guidance if end.sbi_m(end.reaction) > -inf else None
            raise InputError(f"the train cannot stop: {(cancelled or end.curve).cancellation()}")
    return outlook.targets
