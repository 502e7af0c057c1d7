"""Completes imported rolling stock with what ETCS needs and running time formats lack."""

from dataclasses import dataclass
from typing import Any

from etcsim.importing.draft import Draft, Names


@dataclass(frozen=True)
class Formation:
    """A train as running time calculators describe it."""

    name: str
    length_m: float
    mass_t: float
    max_speed_kmh: float
    rotating_mass_factor: float
    effort: list[tuple[float, float]]
    """(km/h, N)"""
    resistance: tuple[float, float, float]
    """a, b and c, for m/s and N."""
    braking_ms2: float
    is_freight: bool
    etcs_data: dict[str, Any] | None = None
    """`brakes` and further keys of a scenario's rolling stock, where the source has them."""


def add_formation(draft: Draft, train: Formation) -> None:
    name = Names(draft.rolling_stock).unique(train.name)
    brakes, described = _brakes(train)
    a_n, b_n_per_ms, c_n_per_ms2 = (round(term, 3) for term in train.resistance)
    draft.rolling_stock[name] = {
        "length_m": round(train.length_m, 3),
        "mass_t": round(train.mass_t, 3),
        "max_speed_kmh": round(train.max_speed_kmh, 1),
        "rotating_mass_percent": round((train.rotating_mass_factor - 1) * 100, 3),
        "resistance": {"a_n": a_n, "b_n_per_ms": b_n_per_ms, "c_n_per_ms2": c_n_per_ms2},
        **(train.etcs_data or {"brakes": brakes}),
        "traction": {
            "effort": [
                {"kmh": kmh, "kn": round(newtons / 1000, 3)}
                for kmh, newtons in {
                    round(kmh, 2): newtons for kmh, newtons in train.effort
                }.items()
            ]
        },
    }
    draft.braking_ms2[name] = train.braking_ms2
    if not train.etcs_data:
        rate = f"{train.braking_ms2:g} m/s2"
        draft.assume(f'"{name}" has {described}, as only a driver\'s braking rate is given: {rate}')


def _brakes(train: Formation) -> tuple[dict[str, Any], str]:
    """Lambda brakes where the conversion model holds (SUBSET-026 3.13.3.2.1), else gamma."""
    percent, position, longest_m = (
        (80, "freight_p", 1500) if train.is_freight else (150, "passenger_p", 900)
    )
    if train.max_speed_kmh <= 200 and train.length_m <= longest_m:
        brakes = {"model": "lambda", "percent": percent, "position": position}
        return brakes, f"a brake percentage of {percent} in position {position}"
    emergency_ms2, service_ms2, build_up_s = (0.6, 0.5, 15) if train.is_freight else (1.1, 0.8, 3)
    brakes = {
        "model": "gamma",
        "position": position,
        "emergency": [{"from_kmh": 0, "a_ms2": emergency_ms2, "kdry_rst": 0.85, "kwet_rst": 0.9}],
        "service": [{"from_kmh": 0, "a_ms2": service_ms2}],
        "emergency_build_up_s": build_up_s,
        "service_build_up_s": build_up_s,
    }
    return brakes, f"gamma brakes of {emergency_ms2} m/s2 (emergency) and {service_ms2} (service)"
