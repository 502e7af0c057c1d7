"""The speed restriction that ensures a permitted braking distance (SUBSET-026 3.11.11)."""

from functools import lru_cache
from typing import Final

from etcsim.braking.curve import Curve
from etcsim.braking.deceleration import BrakePerformance
from etcsim.braking.margins import ebi_margin_ms, sbi_margin_ms, speed_inaccuracy_ms
from etcsim.braking.track import BrakingDistanceLimit, Restriction, RestrictionKind
from etcsim.braking.zones import CurveKind, uniform_zones
from etcsim.units import KMH

_PROCESSING_S: Final = 1.0
"""T41, from a balise to the brake command (SUBSET-041 5.2.1.1)."""


def braking_distance_restriction(
    limit: BrakingDistanceLimit, brakes: BrakePerformance
) -> Restriction:
    speed_ms = _speed_ms(brakes, limit.distance_m, limit.gradient_permille, limit.by_service_brake)
    return Restriction(limit.start_m, limit.end_m, speed_ms, RestrictionKind.BRAKING_DISTANCE)


@lru_cache(maxsize=256)
def _speed_ms(
    brakes: BrakePerformance, distance_m: float, permille: float, by_service_brake: bool
) -> float:
    """The highest multiple of 5 km/h from which the train stops in time (3.11.11.6 to .9)."""
    train = brakes.train
    room_m = distance_m - train.antenna_to_front_m
    ebd = Curve(uniform_zones(CurveKind.EBD, brakes, permille), room_m, 0.0, 0.0)
    sbd = Curve(uniform_zones(CurveKind.SBD, brakes, permille), room_m, 0.0, 0.0)
    emergency_s = _PROCESSING_S + max(train.traction_cut_off_s, brakes.safe_build_up_s(True))
    service_s = 0.0
    if by_service_brake and brakes.service_available:
        service_s = brakes.service_build_up_s(True)

    def stops_in_time(ceiling_ms: float) -> bool:
        margin_ms = sbi_margin_ms(ceiling_ms) if by_service_brake else ebi_margin_ms(ceiling_ms)
        speed_ms = safe_ms = ceiling_ms + margin_ms
        if brakes.compensates_inaccuracy:
            safe_ms += speed_inaccuracy_ms(speed_ms)
        if by_service_brake and sbd.location_m(speed_ms) < speed_ms * (_PROCESSING_S + service_s):
            return False
        return ebd.location_m(safe_ms) >= safe_ms * emergency_s + speed_ms * service_s

    kmh = 0
    while kmh < 600 and stops_in_time((kmh + 5) * KMH):
        kmh += 5
    return kmh * KMH
