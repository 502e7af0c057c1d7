"""Rolling stock in OSRD's RailJSON."""

from bisect import bisect_right
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from etcsim.importing.draft import Draft
from etcsim.importing.source import Source, mistake, read_as, require_rising, unused
from etcsim.importing.vehicles import Formation, add_formation
from etcsim.scenario.problems import likely
from etcsim.scenario.reading.document import Document
from etcsim.units import KMH

_NotNegative = Annotated[float, Field(ge=0)]
_Rate = Annotated[float, Field(gt=0, le=5)]


class _Curve(Source):
    speeds: list[_NotNegative] = Field(min_length=1)
    max_efforts: list[_NotNegative]


class _Mode(Source):
    default_curve: _Curve


class _EffortCurves(Source):
    default_mode: str
    modes: dict[str, _Mode]


class _Davis(Source):
    A: _NotNegative
    B: _NotNegative
    C: _NotNegative


class _Gamma(Source):
    value: _Rate


class _BySpeed(Source):
    """The first value holds from rest, and each other from its boundary, in m/s."""

    boundaries: list[_NotNegative]
    values: list[_NotNegative]

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if len(self.values) != len(self.boundaries) + 1:
            raise ValueError("there must be one value more than there are boundaries")
        return self


class _EtcsBrakes(Source):
    gamma_emergency: _BySpeed
    gamma_service: _BySpeed
    gamma_normal_service: _BySpeed
    k_dry: _BySpeed
    k_wet: _BySpeed
    k_n_pos: _BySpeed
    k_n_neg: _BySpeed
    t_traction_cut_off: _NotNegative
    t_bs1: _NotNegative
    t_bs2: _NotNegative
    t_be: _NotNegative


def _typed(system: Any) -> object:
    """Before RailJSON 3.4, a signalling system is only its name."""
    return {"type": system} if isinstance(system, str) else system


class _SignallingSystem(Source):
    brake_params: _EtcsBrakes | None = None


class _RollingStock(Source):
    name: str | None = None
    length: float = Field(ge=5, le=4095)
    mass: float = Field(ge=1000, le=1e8)
    max_speed: float = Field(ge=2, le=166)
    inertia_coefficient: float = Field(default=1, ge=1, le=2)
    rolling_resistance: _Davis
    effort_curves: _EffortCurves
    gamma: _Gamma | None = None
    const_gamma: _Rate | None = None
    etcs_brake_params: _EtcsBrakes | None = None
    supported_signaling_systems: list[Annotated[_SignallingSystem, BeforeValidator(_typed)]] = (
        Field(default_factory=list)
    )
    primary_category: str | None = None

    @property
    def etcs_brakes(self) -> _EtcsBrakes | None:
        given = (system.brake_params for system in self.supported_signaling_systems)
        return next(filter(None, given), self.etcs_brake_params)


def read_rolling_stock(document: Document, name: str) -> Draft:
    source = read_as(_RollingStock, document)
    mode, modes = source.effort_curves.default_mode, source.effort_curves.modes
    if mode not in modes:
        cause = f'there is no mode "{mode}"{likely(mode, modes)}'
        raise mistake(document, ("effort_curves", "default_mode"), cause)
    curve, path = modes[mode].default_curve, ("effort_curves", "modes", mode, "default_curve")
    if len(curve.speeds) != len(curve.max_efforts):
        cause = f"{len(curve.speeds)} speeds, but {len(curve.max_efforts)} efforts"
        raise mistake(document, path, cause)
    require_rising(document, (*path, "speeds"), curve.speeds)
    rate_ms2 = source.gamma.value if source.gamma else source.const_gamma
    if rate_ms2 is None:
        raise mistake(document, ("const_gamma",), "the braking rate is missing")

    draft, davis = Draft(source.name or name), source.rolling_resistance
    is_freight, etcs = "FREIGHT" in (source.primary_category or ""), source.etcs_brakes
    if etcs and etcs.t_bs1 != etcs.t_bs2:
        draft.assume("the service brake builds up in the longer of t_bs1 and t_bs2")
    formation = Formation(
        name=draft.name,
        length_m=source.length,
        mass_t=source.mass / 1000,
        max_speed_kmh=source.max_speed / KMH,
        rotating_mass_factor=source.inertia_coefficient,
        effort=[(v / KMH, f) for v, f in zip(curve.speeds, curve.max_efforts, strict=True)],
        resistance=(davis.A, davis.B, davis.C),
        braking_ms2=rate_ms2,
        is_freight=is_freight,
        etcs_data=_etcs_data(etcs, is_freight) if etcs else None,
    )
    add_formation(draft, formation)
    draft.assume(f'the default effort curve of mode "{mode}" holds everywhere')
    draft.leave_out_counted(
        {"other modes": len(modes) - 1}
        | unused([source, modes[mode]], but=("railjson_version", "locked"))
    )
    return draft


def _etcs_data(etcs: _EtcsBrakes, is_freight: bool) -> dict[str, Any]:
    return {
        "brakes": {
            "model": "gamma",
            "position": "freight_p" if is_freight else "passenger_p",
            "emergency": _steps(
                a_ms2=etcs.gamma_emergency, kdry_rst=etcs.k_dry, kwet_rst=etcs.k_wet
            ),
            "service": _steps(a_ms2=etcs.gamma_service),
            "emergency_build_up_s": etcs.t_be,
            "service_build_up_s": max(etcs.t_bs1, etcs.t_bs2),
        },
        "normal_service": _steps(
            a_ms2=etcs.gamma_normal_service, kn_plus=etcs.k_n_pos, kn_minus=etcs.k_n_neg
        ),
        "traction_cut_off_s": etcs.t_traction_cut_off,
    }


def _steps(**curves: _BySpeed) -> list[dict[str, float]]:
    """One table of several curves, with a step wherever any of them has one."""
    starts_kmh = {key: [round(v / KMH, 1) for v in c.boundaries] for key, c in curves.items()}
    return [
        {"from_kmh": kmh}
        | {key: c.values[bisect_right(starts_kmh[key], kmh)] for key, c in curves.items()}
        for kmh in sorted({0.0}.union(*starts_kmh.values()))
    ]
