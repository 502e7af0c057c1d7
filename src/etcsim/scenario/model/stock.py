"""Rolling stock: what moves a train, what holds it back, and what its ETCS is told."""

from typing import Annotated, Literal, Self, get_args

from pydantic import BeforeValidator, Field, model_validator

from etcsim.scenario.model.features import (
    ChangeOfTraction,
    Feature,
    LoadingGauge,
    RouteSuitability,
    TractionSystem,
)
from etcsim.scenario.model.layout import SpeedStep
from etcsim.scenario.model.values import (
    AxleLoad,
    CantDeficiency,
    Element,
    Kmh,
    TrainCategory,
    rising,
)

CONFIDENCE_LEVELS = 10
"""How many values M_NVEBCL has."""

Performance = Annotated[float, Field(ge=0.1, le=1)]
_Speed = Annotated[float, Field(ge=0, le=600)]
_Deceleration = Annotated[float, Field(ge=0.01, le=5)]
_Factor = Annotated[float, Field(ge=0.01, le=1.55)]
_BuildUp = Annotated[float, Field(ge=0, le=60)]


class EffortPoint(Element):
    """A point of the tractive effort curve, which is straight between points and level beyond."""

    kmh: _Speed
    kn: float = Field(ge=0, le=10_000)


class Traction(Element):
    """Either a greatest force and power at the wheel, or a table of `effort`."""

    max_force_kn: float | None = Field(default=None, gt=0, le=10_000)
    max_power_kw: float | None = Field(default=None, gt=0, le=100_000)
    effort: Annotated[tuple[EffortPoint, ...], rising("kmh", from_zero=False)] = ()

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        given = (self.max_force_kn is not None, self.max_power_kw is not None, bool(self.effort))
        if given not in ((True, True, False), (False, False, True)):
            raise ValueError("give either max_force_kn and max_power_kw, or a table of effort")
        return self


class Resistance(Element):
    """Running resistance a + b v + c v², in newtons, with v in m/s."""

    a_n: float = Field(default=0, ge=0, le=1e7)
    b_n_per_ms: float = Field(default=0, ge=0, le=1e6)
    c_n_per_ms2: float = Field(default=0, ge=0, le=1e5)


class LambdaBrakes(Element):
    """Brakes given as a braked weight percentage, for the conversion model (SUBSET-026 3.13.3)."""

    model: Literal["lambda"]
    percent: float = Field(ge=30, le=250)
    position: TrainCategory = "passenger_p"


def _at_every_confidence_level(value: object) -> object:
    return value if isinstance(value, list | tuple) else (value,) * CONFIDENCE_LEVELS


class ServiceStep(Element):
    """The deceleration from this speed up to that of the next step."""

    from_kmh: _Speed
    a_ms2: _Deceleration


class EmergencyStep(ServiceStep):
    """A step of the nominal emergency deceleration, with its correction factors."""

    kdry_rst: Annotated[
        tuple[_Factor, ...],
        Field(min_length=CONFIDENCE_LEVELS, max_length=CONFIDENCE_LEVELS),
        BeforeValidator(_at_every_confidence_level, json_schema_input_type=float | list[float]),
    ] = (1.0,) * CONFIDENCE_LEVELS
    """One factor for each value of M_NVEBCL, 0 to 9. A single number stands for all ten."""
    kwet_rst: _Factor = 1.0


_ServiceSteps = Annotated[
    tuple[ServiceStep, ...], Field(min_length=1, max_length=7), rising("from_kmh")
]


class BrakeModel(Element):
    """Decelerations and build-up times (SUBSET-026 3.13.2.2.3)."""

    emergency: Annotated[
        tuple[EmergencyStep, ...], Field(min_length=1, max_length=7), rising("from_kmh")
    ]
    service: _ServiceSteps
    emergency_build_up_s: _BuildUp
    service_build_up_s: _BuildUp


class SpecialBrakeModel(BrakeModel):
    """The model that holds while every special brake in `using` may be used."""

    using: tuple[
        Literal["regenerative", "eddy_current", "magnetic_shoe", "electro_pneumatic"], ...
    ] = Field(min_length=1)


class GammaBrakes(BrakeModel):
    """Brakes given as a model with no special brake in use, and further ones with."""

    model: Literal["gamma"]
    position: TrainCategory = "passenger_p"
    special: tuple[SpecialBrakeModel, ...] = ()


class NormalServiceStep(ServiceStep):
    """A step of the normal service brake, with the gradient factors Kn+ and Kn-, in m/s²."""

    kn_plus: float = Field(default=0, ge=0, le=10)
    kn_minus: float = Field(default=0, ge=0, le=10)


class RollingStock(Element):
    """A whole train, of fixed formation."""

    length_m: float = Field(ge=5, le=4095)
    mass_t: float = Field(ge=1, le=100_000)
    max_speed_kmh: Kmh
    rotating_mass_percent: float | None = Field(default=None, ge=0, le=100)
    """Left out, it is unknown to the kernel."""
    traction: Traction
    performance: Performance = 1.0
    """The share of that traction, in force and in power, that is used."""
    resistance: Resistance = Resistance()
    brakes: Annotated[LambdaBrakes | GammaBrakes, Field(discriminator="model")]
    normal_service: Annotated[
        tuple[NormalServiceStep, ...], Field(max_length=5), rising("from_kmh")
    ] = ()
    """The deceleration on which the guidance curve rests. Left out, the train has none."""
    traction_cut_off_s: _BuildUp = 1.0
    traction_cut_off_command: bool = True
    service_brake_command: bool = True
    cant_deficiency_mm: CantDeficiency = 130
    axle_load: AxleLoad = "A"
    integrity_monitoring: bool = True
    """Whether the train can confirm that it is whole, which Level 3 rests on."""
    loading_gauge: LoadingGauge = "G1"
    traction_systems: tuple[TractionSystem | Literal["diesel"], ...] = ()
    """What it can run on. Left out, it is electric, and takes any supply that the line has."""

    def takes(self, system: TractionSystem) -> bool:
        """Whether it can run where the line has that supply."""
        own = self.traction_systems
        return not own or system in own or "diesel" in own

    def unfit_for(self, feature: Feature, up: bool) -> str:
        """Why it may not run into a feature, as in "has dc_750v". Empty: it may."""
        if isinstance(feature, ChangeOfTraction) and not self.takes(feature.system_ahead(up)):
            return f"has {feature.system_ahead(up)}, which it cannot use"
        if isinstance(feature, RouteSuitability):
            loads, most = get_args(AxleLoad), feature.max_axle_load
            if most and loads.index(self.axle_load) > loads.index(most):
                return f"bears axle loads only up to {most}"
            if self.loading_gauge not in (feature.loading_gauges or (self.loading_gauge,)):
                return f"does not admit loading gauge {self.loading_gauge}"
        return ""

    def line_speed_kmh(self, step: SpeedStep, *, up: bool) -> float:
        """The limit that a step of the line sets for it (SUBSET-026 3.11.3.2, 3.11.4)."""
        if not (step.by_cant_deficiency_mm or step.by_category or step.by_axle_load):
            return step.kmh_going(up)
        by_cant = step.by_cant_deficiency_mm if up or step.down_kmh is None else {}
        suited = [mm for mm in by_cant if mm <= self.cant_deficiency_mm]
        loads = get_args(AxleLoad)[: get_args(AxleLoad).index(self.axle_load) + 1]
        limits_kmh = [by_cant[max(suited)] if suited else step.kmh_going(up)]
        limits_kmh += [
            kmh for name, kmh in step.by_category.items() if name == self.brakes.position
        ]
        return min(limits_kmh + [kmh for load, kmh in step.by_axle_load.items() if load in loads])
