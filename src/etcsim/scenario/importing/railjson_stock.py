"""Rolling stock in OSRD's RailJSON."""

from typing import Annotated

from pydantic import Field

from etcsim.scenario.importing.draft import Draft
from etcsim.scenario.importing.source import Source, mistake, read_as, require_rising, unused
from etcsim.scenario.importing.vehicles import Formation, add_formation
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
    formation = Formation(
        name=draft.name,
        length_m=source.length,
        mass_t=source.mass / 1000,
        max_speed_kmh=source.max_speed / KMH,
        rotating_mass_factor=source.inertia_coefficient,
        effort=[(v / KMH, f) for v, f in zip(curve.speeds, curve.max_efforts, strict=True)],
        resistance=(davis.A, davis.B, davis.C),
        braking_ms2=rate_ms2,
        is_freight=False,
    )
    add_formation(draft, formation)
    draft.assume(f'the default effort curve of mode "{mode}" holds everywhere')
    draft.leave_out_counted(
        {"other modes": len(modes) - 1}
        | unused([source, modes[mode]], but=("railjson_version", "locked"))
    )
    return draft
