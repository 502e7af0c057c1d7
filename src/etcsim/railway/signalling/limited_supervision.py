"""How a train comes into Limited Supervision without being braked (SUBSET-026 5.19).

Until the driver has acknowledged, the start of an area is an end of authority (5.19.3.5), and from
then on its ceiling binds at once (5.19.2.5). So an area that would turn up just ahead of a train is
made to begin where the train is, and a driver is down to the ceiling by wherever that may be.
"""

from typing import Final, NamedTuple

from etcsim.scenario.model.features import LimitedSupervision
from etcsim.scenario.model.national import NationalValues
from etcsim.units import KMH

_BRAKING_MS2: Final = 0.5
_REACTION_S: Final = 10.0


class Approach(NamedTuple):
    """To one area. The distances are in rear of its start."""

    ceiling_ms: float
    asked_m: float
    """The driver is asked to acknowledge. A border, or another area's end, may be its start."""
    near_m: float
    """A train that gets its first authority here, in Staff Responsible, could not stop short."""


def approach_to(area: LimitedSupervision, national: NationalValues) -> Approach:
    """For an area under the line's national values."""
    ceiling_ms = (area.kmh or national.V_NVLIMSUPERV) * KMH
    asked_m = _braking_m(ceiling_ms) if area.acknowledge_m is None else area.acknowledge_m
    return Approach(ceiling_ms, asked_m, min(asked_m, _braking_m(national.V_NVSTFF * KMH)))


def _braking_m(speed_ms: float) -> float:
    return speed_ms * (_REACTION_S + speed_ms / (2 * _BRAKING_MS2))
