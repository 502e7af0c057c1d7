"""National values, in km/h, m, s and m/s², with the defaults of SUBSET-026 A.3.2."""

from collections.abc import Callable
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field, WithJsonSchema

from etcsim.scenario.model.values import Element, rising

_Flag = Annotated[bool, WithJsonSchema({"enum": [0, 1, False, True]})]
_Speed = Annotated[float, Field(ge=0, le=600, multiple_of=5)]
_Distance = Annotated[float, Field(ge=0, le=32_766)]
_Deceleration = Annotated[float, Field(ge=0, le=3.15, multiple_of=0.05)]
_Kv = Annotated[float, Field(gt=0, le=2.54, multiple_of=0.02)]
_Kr = Annotated[float, Field(gt=0, le=1.55, multiple_of=0.05)]

_CONTACT_REACTIONS = {"0": "trip", "1": "service_brake", "2": "none"}
_CONFIDENCE_LEVELS = {"0.5": 0} | {"0." + "9" * nines: nines for nines in range(1, 10)}


def _coded(codes: dict[str, str] | dict[str, int]) -> Callable[[object], object]:
    return lambda value: codes.get(str(value), value)


def _one_step(start: str) -> Callable[[object], object]:
    return lambda value: value if isinstance(value, list | tuple) else [{start: 0, "k": value}]


def _length_step(metres: float) -> float:
    """SUBSET-026 7.5.1.48.1"""
    if metres % 100 and metres not in (25, 50, 75, 150):
        raise ValueError("L_NVKRINT can be only 25, 50, 75, 150 or a multiple of 100")
    return metres


class KvStep(Element):
    """Kv_int from this speed on. Passenger trains take `k_a` and `k_b`, which default to `k`."""

    from_kmh: _Speed
    k: _Kv
    k_a: _Kv | None = None
    k_b: _Kv | None = None


class KrStep(Element):
    """Kr_int from this train length on."""

    from_m: Annotated[float, Field(ge=0, le=2700), AfterValidator(_length_step)]
    k: _Kr


class NationalValues(Element):
    """The content of packet 3. None stands for infinity.

    A value that the packet could only carry rounded is refused.
    """

    V_NVSHUNT: _Speed = 30
    V_NVSTFF: _Speed = 40
    V_NVONSIGHT: _Speed = 30
    V_NVLIMSUPERV: _Speed = 100
    V_NVUNFIT: _Speed = 100
    V_NVREL: _Speed = 40
    D_NVROLL: _Distance | None = 2
    Q_NVSBTSMPERM: _Flag = True
    Q_NVEMRRLS: _Flag = False
    Q_NVGUIPERM: _Flag = False
    Q_NVSBFBPERM: _Flag = False
    Q_NVINHSMICPERM: _Flag = False
    V_NVALLOWOVTRP: _Speed = 0
    V_NVSUPOVTRP: _Speed = 30
    D_NVOVTRP: _Distance = 200
    T_NVOVTRP: int = Field(default=60, ge=0, le=255)
    D_NVPOTRP: _Distance = 200
    M_NVCONTACT: Annotated[
        Literal["trip", "service_brake", "none"],
        BeforeValidator(_coded(_CONTACT_REACTIONS)),
        WithJsonSchema({"enum": [*_CONTACT_REACTIONS.values(), 0, 1, 2]}),
    ] = "none"
    T_NVCONTACT: int | None = Field(default=None, ge=0, le=254)
    M_NVDERUN: _Flag = True
    D_NVSTFF: _Distance | None = None
    Q_NVDRIVER_ADHES: _Flag = False
    A_NVMAXREDADH1: _Deceleration = 1.0
    A_NVMAXREDADH2: _Deceleration = 0.7
    A_NVMAXREDADH3: _Deceleration = 0.7
    Q_NVLOCACC: int = Field(default=12, ge=0, le=63)
    M_NVAVADH: float = Field(default=0, ge=0, le=1, multiple_of=0.05)
    M_NVEBCL: Annotated[
        int,
        Field(ge=0, le=9),
        BeforeValidator(_coded(_CONFIDENCE_LEVELS)),
        WithJsonSchema({"enum": [*range(10), *map(float, _CONFIDENCE_LEVELS)]}),
    ] = 9
    """As transmitted: 0 is 50 %, and n is a probability of n nines, which may be written so."""
    M_NVKVINT: Annotated[
        tuple[KvStep, ...],
        Field(min_length=1, max_length=5),
        rising("from_kmh"),
        BeforeValidator(_one_step("from_kmh"), json_schema_input_type=float | list[KvStep]),
    ] = (KvStep(from_kmh=0, k=0.7),)
    A_NVP12: _Deceleration = 0
    A_NVP23: _Deceleration = 0
    M_NVKRINT: Annotated[
        tuple[KrStep, ...],
        Field(min_length=1, max_length=5),
        rising("from_m"),
        BeforeValidator(_one_step("from_m"), json_schema_input_type=float | list[KrStep]),
    ] = (KrStep(from_m=0, k=0.9),)
    M_NVKTINT: _Kr = 1.1
