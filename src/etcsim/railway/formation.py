"""The rolling stock that several coupled trains make. They work in multiple, so all pull."""

import math
from collections.abc import Sequence
from typing import Final

from etcsim.errors import InputError
from etcsim.railway.traction import Dynamics
from etcsim.scenario.braking_data import braking_data
from etcsim.scenario.model.stock import (
    EffortPoint,
    LambdaBrakes,
    Resistance,
    RollingStock,
    Traction,
)
from etcsim.units import KMH

_LONGEST_M: Final = 4095
"""L_TRAIN"""
_EFFORT_STEP_KMH: Final = 5
_COMBINED: Final = frozenset(
    {"length_m", "mass_t", "max_speed_kmh", "traction", "performance", "resistance"}
    | {"rotating_mass_percent", "brakes", "integrity_monitoring"}
)
"""In every other key, the portions must be alike."""


def coupled(portions: Sequence[RollingStock]) -> RollingStock:
    """Raises InputError, with what completes "they cannot be coupled:"."""
    first = portions[0]
    for key in RollingStock.model_fields:
        if key not in _COMBINED and any(getattr(it, key) != getattr(first, key) for it in portions):
            raise InputError(f"their rolling stock differs in {key}")
    length_m = math.fsum([each.length_m for each in portions])
    if length_m > _LONGEST_M:
        raise InputError(f"they would be {length_m:g} m long, and ETCS allows {_LONGEST_M} m")
    rotating = [it.rotating_mass_percent for it in portions if it.rotating_mass_percent is not None]
    max_speed_kmh = min([each.max_speed_kmh for each in portions])
    stock = first.model_copy(
        update={
            "length_m": length_m,
            "mass_t": math.fsum([each.mass_t for each in portions]),
            "max_speed_kmh": max_speed_kmh,
            "traction": _traction(portions, max_speed_kmh),
            "performance": 1.0,
            "resistance": Resistance.model_construct(
                a_n=math.fsum([each.resistance.a_n for each in portions]),
                b_n_per_ms=math.fsum([each.resistance.b_n_per_ms for each in portions]),
                c_n_per_ms2=math.fsum([each.resistance.c_n_per_ms2 for each in portions]),
            ),
            "rotating_mass_percent": _by_mass(rotating, portions)
            if len(rotating) == len(portions)
            else None,
            "brakes": _brakes(portions),
            "integrity_monitoring": all(each.integrity_monitoring for each in portions),
        }
    )
    braking_data(stock)
    return stock


def _by_mass(values: Sequence[float], portions: Sequence[RollingStock]) -> float:
    weighted = [value * each.mass_t for value, each in zip(values, portions, strict=True)]
    return math.fsum(weighted) / math.fsum([each.mass_t for each in portions])


def _brakes(portions: Sequence[RollingStock]) -> object:
    """Braked weights add up. Decelerations that differ have no such rule."""
    first = portions[0].brakes
    if all(each.brakes == first for each in portions):
        return first
    percents = [
        each.brakes.percent
        for each in portions
        if isinstance(each.brakes, LambdaBrakes) and each.brakes.position == first.position
    ]
    if len(percents) < len(portions):
        raise InputError("their brakes must be the same, or of model lambda in one position")
    return first.model_copy(update={"percent": _by_mass(percents, portions)})


def _traction(portions: Sequence[RollingStock], max_speed_kmh: float) -> Traction:
    each_ones = [Dynamics(each) for each in portions]
    effort = []
    for kmh in range(0, math.ceil(max_speed_kmh) + _EFFORT_STEP_KMH, _EFFORT_STEP_KMH):
        forces_n = [it.traction_ms2(kmh * KMH) * it.inert_mass_kg for it in each_ones]
        effort.append(EffortPoint.model_construct(kmh=float(kmh), kn=math.fsum(forces_n) / 1000))
    return Traction.model_construct(effort=tuple(effort))
