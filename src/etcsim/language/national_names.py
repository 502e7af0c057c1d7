"""National values as engineers write them: by their SUBSET-026 names, in km/h, m, s and m/s2."""

import difflib
import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Final

from etcsim.errors import InputError
from etcsim.language.errors import EncodeError
from etcsim.language.mapping import national as fields
from etcsim.language.mapping.distances import Distance, frame_of, write_scaled
from etcsim.language.mapping.fields import Field, Listed, Quantity, Single
from etcsim.language.national import CorrectionFactors, NationalValues, PassengerKv
from etcsim.language.raw.bits import Row
from etcsim.language.states import Reaction
from etcsim.units import KMH

_PLAIN: Final = {
    field.name: (attribute, field)
    for attribute, field in fields.NATIONAL_VALUES.fields
    if isinstance(field, Single)
}
_CORRECTION: Final = ("M_NVKVINT", "A_NVP12", "A_NVP23", "M_NVKRINT", "M_NVKTINT")
_UNITS: Final = {"V": KMH, "T": 1000}
_REACTIONS: Final = {reaction.name.lower(): reaction for reaction in Reaction}
_CONFIDENCE: Final = {0.5: 0} | {float("0." + "9" * nines): nines for nines in range(1, 10)}
_MOST_STEPS: Final = 5


class NationalValueError(InputError):
    """A national value that packet 3 cannot carry. `name` says which."""

    def __init__(self, name: str, cause: str) -> None:
        super().__init__(name, cause)
        self.name = name
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.name} {self.cause}"


def national_values_from(given: Mapping[str, Any]) -> NationalValues:
    """The defaults of A.3.2, changed as given. A value that would have to be rounded is refused.

    None is infinite. M_NVCONTACT may be "trip", "service_brake" or "none", and M_NVEBCL a
    probability. M_NVKVINT is a factor or steps of {from_kmh, k, k_a, k_b}, where the last two
    are for passenger trains; M_NVKRINT is a factor or steps of {from_m, k}.
    """
    changes: dict[str, Any] = {"correction": _correction(given)}
    for name, value in given.items():
        if name in _PLAIN:
            attribute, field = _PLAIN[name]
            changes[attribute] = _exact(field, _plain(name, field, value), value)
        elif name not in _CORRECTION:
            alike = difflib.get_close_matches(str(name).upper(), [*_PLAIN, *_CORRECTION], 1)
            hint = f"; did you mean {alike[0]}?" if alike else ""
            raise NationalValueError(name, f"is not a national value{hint}")
    values = replace(NationalValues(), **changes)
    sent = _as_sent(fields.NATIONAL_VALUES, values)
    for name, (attribute, _) in _PLAIN.items():
        if getattr(sent, attribute) != getattr(values, attribute):
            raise NationalValueError(
                name,
                f"would be sent as {getattr(sent, attribute):g} m, because all distances share one "
                "unit: 10 cm while none exceeds 3276.6 m, 1 m up to 32766 m, and 10 m beyond",
            )
    return values


def _plain(name: str, field: Single, value: Any) -> Any:
    if value is None:
        return math.inf if isinstance(field, Distance) else None
    if name == "M_NVCONTACT" and isinstance(value, str) and value in _REACTIONS:
        return _REACTIONS[value]
    _check_number(name, value)
    if name == "M_NVEBCL":
        if value not in _CONFIDENCE and value not in range(10):
            raise NationalValueError(name, f"cannot be {value}; give 0 to 9, or 0.5, 0.9, 0.99 ...")
        return _CONFIDENCE.get(value, int(value))
    if name == "T_NVCONTACT" and value == math.inf:
        return None
    return value * _UNITS.get(name[0], 1)


def _check_number(name: str, value: object) -> None:
    if not isinstance(value, int | float):
        raise NationalValueError(name, f"must be a number, not {value!r}")


def _as_sent(field: Field, value: Any) -> Any:
    row: Row = {}
    write_scaled(field, value, row, 0)
    return field.read(row, frame_of(row, 0))


def _exact(field: Single, value: Any, written: Any) -> Any:
    """The value as a train will receive it, which must be the value that was written."""
    if value is None and not isinstance(field, Quantity):
        raise NationalValueError(field.name, "needs a value")
    try:
        sent = _as_sent(field, value)
    except EncodeError as error:
        raise NationalValueError(field.name, str(error).removeprefix(f"{field.name} ")) from None
    if not isinstance(field, Listed) and sent != value and abs(sent - value) > 1e-9:
        step = field.variable.in_words(1) if isinstance(field, Quantity) else "Q_SCALE"
        raise NationalValueError(field.name, f"cannot be {written}; it goes in steps of {step}")
    return sent


def _figure(field: Single, written: Any, unit: float = 1) -> Any:
    _check_number(field.name, written)
    return _exact(field, written * unit, written)


def _steps(name: str, value: Any, start: str, *others: str) -> list[Mapping[str, Any]]:
    steps = value if isinstance(value, list | tuple) else [{start: 0, "k": value}]
    for step in steps:
        if not isinstance(step, Mapping) or not {start, "k"} <= set(step) <= {start, "k", *others}:
            raise NationalValueError(name, f"must be a factor, or steps with {start} and k")
        _check_number(name, step[start])
    starts = [step[start] for step in steps]
    if starts[:1] != [0] or starts != sorted(set(starts)) or len(starts) > _MOST_STEPS:
        raise NationalValueError(name, f"takes up to {_MOST_STEPS} steps, rising from {start} 0")
    return list(steps)


def _correction(given: Mapping[str, Any]) -> CorrectionFactors:
    """SUBSET-026 3.13.2.3.7.11 to 3.13.2.3.7.14"""
    default = CorrectionFactors()
    freight, passenger = [], []
    kv = given.get("M_NVKVINT", default.freight_kv[0][1])
    for step in _steps("M_NVKVINT", kv, "from_kmh", "k_a", "k_b"):
        speed_ms = _figure(fields.KV_SPEED, step["from_kmh"], KMH)
        k, k_a, k_b = (
            _figure(fields.KV, step["k"] if step.get(key) is None else step[key])
            for key in ("k", "k_a", "k_b")
        )
        freight.append((speed_ms, k))
        passenger.append((speed_ms, k_a, k_b))
    a_up_to_ms2 = _figure(fields.KV_A_LIMIT, given.get("A_NVP12", 0))
    b_from_ms2 = _figure(fields.KV_B_LIMIT, given.get("A_NVP23", 0))
    if b_from_ms2 < a_up_to_ms2:
        raise NationalValueError("A_NVP23", "cannot be lower than A_NVP12")
    return CorrectionFactors(
        tuple(freight),
        PassengerKv(tuple(passenger), a_up_to_ms2, b_from_ms2),
        tuple(
            (_figure(fields.KR_LENGTH, step["from_m"]), _figure(fields.KR, step["k"]))
            for step in _steps("M_NVKRINT", given.get("M_NVKRINT", default.kr[0][1]), "from_m")
        ),
        _figure(fields.KT, given.get("M_NVKTINT", default.kt)),
    )
