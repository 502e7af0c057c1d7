"""The file that describes a train, a track and a target."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, ConfigDict, Field, ValidationError, model_validator

from etcsim.errors import InputError
from etcsim.scenario.model.values import Element, TrainCategory, rising
from etcsim.scenario.reading.document import Document, parse
from etcsim.scenario.reading.mistakes import explain, refusal
from etcsim.scenario.reading.text import Warn, decode, read_bytes

Location = Annotated[float, Field(ge=-1e7, le=1e7)]
Speed = Annotated[float, Field(ge=0, le=600)]
Factor = Annotated[float, Field(gt=0, le=2.54)]
Deceleration = Annotated[float, Field(gt=0, le=10)]
BY_SPEED = (Field(min_length=1), rising("from_kmh"))
CONFIDENCE_LEVELS = (0.5, *(1 - 10.0**-nines for nines in range(1, 10)))
"""The probabilities that M_NVEBCL stands for."""


class ServiceStep(Element):
    from_kmh: Speed
    a_ms2: Deceleration


class EmergencyStep(ServiceStep):
    kdry_rst: Factor = 1.0
    kwet_rst: Factor = 1.0


class NormalServiceStep(ServiceStep):
    kn_plus: float = Field(0.0, ge=0, le=10)
    kn_minus: float = Field(0.0, ge=0, le=10)


class BrakedTrain(Element):
    type: Literal["lambda", "gamma"]
    brake_position: TrainCategory
    length_m: float = Field(gt=0)
    max_speed_kmh: Speed | None = None
    rotating_mass_percent: float | None = Field(None, ge=0, le=100)
    t_traction_cut_off_s: float = Field(0.0, ge=0, le=60)
    traction_cut_off_command: bool = False
    service_brake_command: bool = True
    adhesion_independent_brake: bool = False
    antenna_to_front_m: float = Field(0.0, ge=0)
    brake_percentage: float | None = None
    emergency_brake: Annotated[tuple[EmergencyStep, ...], *BY_SPEED] | None = None
    service_brake: Annotated[tuple[ServiceStep, ...], *BY_SPEED] | None = None
    t_brake_emergency_s: float | None = Field(None, ge=0)
    t_brake_service_s: float | None = Field(None, ge=0)
    normal_service_brake: Annotated[tuple[NormalServiceStep, ...], *BY_SPEED] | None = None

    @model_validator(mode="after")
    def _has_its_brakes(self) -> Self:
        needed = ["emergency_brake", "service_brake", "t_brake_emergency_s", "t_brake_service_s"]
        if self.type == "lambda":
            needed = ["brake_percentage"]
        if missing := [key for key in needed if getattr(self, key) is None]:
            raise ValueError(f"a {self.type} train needs {', '.join(missing)}")
        return self


class KvStep(Element):
    from_kmh: Speed
    k: Factor | None = None
    k_a: Factor | None = None
    k_b: Factor | None = None

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        if not (self.k is None) == (self.k_a is not None) == (self.k_b is not None):
            raise ValueError("give either k, or both k_a and k_b")
        return self


class KrStep(Element):
    from_m: float
    k: Factor


def _confidence_level(probability: float) -> float:
    if not any(abs(probability - level) < 1e-12 for level in CONFIDENCE_LEVELS):
        raise ValueError("expected 0.5, 0.9, 0.99 and so on, up to 0.999999999")
    return probability


class NationalValues(Element):
    """Those left out have their defaults (SUBSET-026 A.3.2)."""

    Q_NVSBTSMPERM: bool | None = None
    Q_NVINHSMICPERM: bool | None = None
    Q_NVGUIPERM: bool | None = None
    A_NVMAXREDADH1: Deceleration | None = None
    A_NVMAXREDADH2: Deceleration | None = None
    A_NVMAXREDADH3: Deceleration | None = None
    M_NVAVADH: float | None = Field(None, ge=0, le=1)
    M_NVEBCL: Annotated[float, AfterValidator(_confidence_level)] | None = None
    M_NVKVINT: Annotated[tuple[KvStep, ...], *BY_SPEED] | None = None
    A_NVP12: float | None = Field(None, ge=0)
    A_NVP23: float | None = Field(None, ge=0)
    M_NVKRINT: Annotated[tuple[KrStep, ...], Field(min_length=1), rising("from_m")] | None = None
    M_NVKTINT: float | None = Field(None, ge=0, le=1.55)


def _fixed(value: float) -> Any:
    def check(given: float) -> float:
        if given != value:
            raise ValueError(
                f"the on-board equipment has this fixed at {value:g} (SUBSET-026 A.3.1)"
            )
        return given

    return AfterValidator(check)


class FixedValues(Element):
    """A case may state these, but cannot change them."""

    dv_ebi_min_kmh: Annotated[float, _fixed(7.5)] = 7.5
    dv_ebi_max_kmh: Annotated[float, _fixed(15)] = 15
    v_ebi_min_kmh: Annotated[float, _fixed(110)] = 110
    v_ebi_max_kmh: Annotated[float, _fixed(210)] = 210
    t_warning_s: Annotated[float, _fixed(2)] = 2
    t_driver_s: Annotated[float, _fixed(4)] = 4
    t_preindication_s: Annotated[float, _fixed(7)] = 7
    m_rotating_max_percent: Annotated[float, _fixed(15)] = 15
    m_rotating_min_percent: Annotated[float, _fixed(2)] = 2
    g_ms2: Annotated[float, _fixed(9.81)] = 9.81


class Gradient(Element):
    from_m: Location
    gradient_permille: float = Field(ge=-254, le=254)


class Area(Element):
    from_m: Location
    to_m: Location

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        if self.to_m < self.from_m:
            raise ValueError("to_m lies in rear of from_m")
        return self


class Track(Element):
    line_speed_kmh: float = Field(ge=5, le=600)
    gradients: Annotated[tuple[Gradient, ...], rising("from_m", from_zero=False)] = ()
    reduced_adhesion: tuple[Area, ...] = ()


class Target(Element):
    type: Literal["eoa_svl", "loa_mrsp"]
    location_m: Location
    speed_kmh: Speed = 0.0
    svl_location_m: Location | None = None
    release_speed_kmh: Speed | Literal["on_board"] | None = None
    level: int = Field(2, ge=1, le=3)

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.type == "eoa_svl" and self.speed_kmh:
            raise ValueError("an end of authority has speed_kmh 0; for a speed, use type loa_mrsp")
        if self.type == "eoa_svl" and self.supervised_m < self.location_m:
            raise ValueError("svl_location_m lies in rear of the end of authority, location_m")
        return self

    @property
    def supervised_m(self) -> float:
        return self.location_m if self.svl_location_m is None else self.svl_location_m


class Odometry(Element):
    speed_inaccuracy: Literal["subset041"] = "subset041"
    position_inaccuracy_m: float = Field(0.0, ge=0, le=1e4)
    acceleration_ms2: float = Field(0.0, ge=-10, le=10)
    reference_balise_m: Location | None = None
    q_locacc_m: float = Field(12.0, ge=0, le=63)


class Row(Element):
    model_config = ConfigDict(extra="ignore")

    speed_kmh: Speed


class Case(Element):
    """One calculation. Of `expected` only the speeds are used, and of the notes nothing."""

    train: BrakedTrain
    national_values: NationalValues = NationalValues()
    fixed_values: FixedValues = FixedValues()
    track: Track
    target: Target
    odometry: Odometry = Odometry()
    expected: tuple[Row, ...] | None = None
    name: Any = None
    source: Any = None
    origin: Any = None
    srs: Any = None
    flagged: Any = None
    expected_points: Any = None


def read_case(path: Path, warn: Warn) -> tuple[Case, Document]:
    """A case from JSON or YAML. Raises InputError, with the line of each mistake."""
    document = parse(decode(read_bytes(path), str(path), warn), str(path))
    if not isinstance(document.data, dict) or not document.data.keys() & {"train", "target"}:
        raise InputError(
            f"{path}:1: this is not a braking case, which has the keys train, track and target"
        )
    try:
        return Case.model_validate(document.data), document
    except ValidationError as error:
        problems = explain(error, Case, document.data)
        raise refusal([f"{document.where(p.path)}: {p.message}" for p in problems]) from None
