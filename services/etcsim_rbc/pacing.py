"""How far ahead a train needs authority, judged without knowing its brakes (SUBSET-026 3.8.2).

The RBC begins with what the line is engineered for: the braking distance of a typical train of
that category and speed. A train that needs more says so, by asking for an authority shortly before
its driver would be told to brake. From then on it is given that much.
"""

import math
from typing import Final, NamedTuple

from etcsim.language.packets import AuthorityRequestParameters, TrainCategory, TrainData
from etcsim.language.states import Validity
from etcsim.railway.signalling.extremes import steepest_permille, top_speed_ms
from etcsim.railway.trackside import Trackside
from etcsim.units import GRAVITY_MS2

ASKS_EVERY_MS: Final = 30_000
"""T_CYCRQST"""


class _Braking(NamedTuple):
    deceleration_ms2: float
    reaction_s: float


# The mean deceleration in m/s² and the time in s before it acts, counted from the indication. They
# fit the ETCS curves of ordinary trains of each category. Safety does not rest on them.
_PASSENGER: Final = _Braking(0.6, 16.0)
_FREIGHT_P: Final = _Braking(0.3, 24.0)
_FREIGHT_G: Final = _Braking(0.28, 30.0)

_PRE_INDICATION_S: Final = 7.0
"""T_MAR counts from the pre-indication, so long before the indication (SUBSET-026 A.3.1)."""
_POSITION_ERROR_M: Final = 60.0
_DRIVER_S: Final = 3.0
"""An authority is renewed this long before the driver would be told to brake for its end."""


class Pacing:
    """Distances for the highest speed and the steepest gradient anywhere on the network."""

    def __init__(self, trackside: Trackside) -> None:
        self.line_speed_ms = top_speed_ms(trackside)
        self._downhill_ms2 = GRAVITY_MS2 * steepest_permille(trackside) / 1000
        latency = trackside.latency
        self.round_trip_ms = 2 * (latency.radio_ms + trackside.radio.jitter_ms + latency.rbc_ms)
        self._report_s = trackside.engineering.position_report_s
        self._answer_s = self.round_trip_ms / 1000 + _DRIVER_S
        lead_ms = min(max(math.ceil(self._answer_s - _PRE_INDICATION_S), 0), 254) * 1000
        timer_s = trackside.engineering.section_timer_s
        half_ms = None if timer_s is None else timer_s // 2 * 1000
        self.parameters = AuthorityRequestParameters(
            lead_ms, half_ms, ASKS_EVERY_MS, validity=Validity.BOTH
        )

    def typical_reach_m(self, data: TrainData) -> float:
        """From a reported front end to the nearest end of authority that does not slow a train."""
        braking_ms2, reaction_s = _PASSENGER
        if TrainCategory.FREIGHT_G in data.categories:
            braking_ms2, reaction_s = _FREIGHT_G
        elif TrainCategory.FREIGHT_P in data.categories:
            braking_ms2, reaction_s = _FREIGHT_P
        braking_ms2 = max(braking_ms2 - self._downhill_ms2, braking_ms2 / 2)
        speed_ms = min(data.max_speed_ms, self.line_speed_ms)
        running_m = speed_ms * (reaction_s + self._answer_s + self._report_s)
        return speed_ms**2 / (2 * braking_ms2) + running_m + _POSITION_ERROR_M

    def asked_reach_m(self, data: TrainData, to_end_m: float) -> float:
        """The same for a train that has asked for more, so far from its end of authority."""
        return to_end_m + min(data.max_speed_ms, self.line_speed_ms) * self._report_s
