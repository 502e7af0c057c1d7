"""Completes imported rolling stock with what ETCS needs and running time formats lack."""

from bisect import bisect_right
from dataclasses import dataclass
from typing import Any, Final

from etcsim.importing.draft import Draft
from etcsim.importing.names import Names

ADHESION: Final = 0.2
"""The share of its driven weight with which a vehicle pulls, unless the file says."""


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
    braking_ms2: float | None
    is_freight: bool
    etcs_data: dict[str, Any] | None = None
    """`brakes` and further keys of a scenario's rolling stock, where the source has them."""
    brake_percent: float | None = None


def on_curve(curve: list[tuple[float, float]], kmh: float) -> float:
    """The effort at a speed: straight between the curve's points, and level beyond."""
    index = bisect_right(curve, kmh, key=lambda point: point[0])
    if index in (0, len(curve)):
        return curve[max(index - 1, 0)][1]
    (low_kmh, low_n), (high_kmh, high_n) = curve[index - 1], curve[index]
    return low_n + (high_n - low_n) * (kmh - low_kmh) / (high_kmh - low_kmh)


def add_formation(draft: Draft, train: Formation) -> str:
    """Returns the name that it gets."""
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
    why = "the file gives no brake data that ETCS can use"
    if train.braking_ms2:
        draft.braking_ms2[name] = train.braking_ms2
        why = f"only a driver's braking rate is given: {train.braking_ms2:g} m/s2"
    if not train.etcs_data and not (train.brake_percent and brakes["model"] == "lambda"):
        draft.assume(f'"{name}" has {described}, as {why}')
    return name


def _brakes(train: Formation) -> tuple[dict[str, Any], str]:
    """Lambda brakes where the conversion model holds (SUBSET-026 3.13.3.2.1), else gamma."""
    percent, position, longest_m = (
        (80, "freight_p", 1500) if train.is_freight else (150, "passenger_p", 900)
    )
    if train.max_speed_kmh <= 200 and train.length_m <= longest_m:
        given = {
            "model": "lambda",
            "percent": train.brake_percent or percent,
            "position": position,
        }
        return given, f"a brake percentage of {percent} in position {position}"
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
