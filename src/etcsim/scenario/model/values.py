"""The kinds of value that a scenario is made of."""

import re
from itertools import pairwise
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    WithJsonSchema,
    model_validator,
)

from etcsim.scenario import limits

_CLOCK_TIME = re.compile(r"(\d{1,3}):([0-5]\d):([0-5]\d(?:\.\d+)?)")
_CONTROL_CHARACTER = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")


class Element(BaseModel):
    """A part of a scenario: frozen, with no unknown key and no NaN or infinity."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        defer_build=True,
    )


def _printable(name: str) -> str:
    if not name.strip():
        raise ValueError("a name cannot be empty")
    if len(name) > limits.NAME_CHARACTERS:
        raise ValueError(f"a name may have at most {limits.NAME_CHARACTERS} characters")
    if _CONTROL_CHARACTER.search(name):
        raise ValueError("a name cannot hold a line break or another control character")
    return name


def _seconds(value: object) -> object:
    if not isinstance(value, str) or ":" not in value:
        return value
    if time := _CLOCK_TIME.fullmatch(value):
        return int(time[1]) * 3600 + int(time[2]) * 60 + float(time[3])
    if value.count(":") == 1:
        raise ValueError("this could be hours and minutes, or minutes and seconds; write HH:MM:SS")
    raise ValueError("expected seconds, or a time written HH:MM:SS")


def lower_case_text(value: object) -> object:
    """Lets `2` stand for "2", and `NTC` for "ntc"."""
    return str(value).lower() if isinstance(value, str | int) else value


def rising(key: str, *, from_zero: bool = True) -> AfterValidator:
    """The check of a table of steps, each of which holds from its `key` to that of the next."""

    def check(steps: tuple[Element, ...]) -> tuple[Element, ...]:
        starts: list[float] = [getattr(step, key) for step in steps]
        if from_zero and starts and starts[0] != 0:
            raise StepError(0, key, f"the first step must have {key}: 0")
        for index, (before, start) in enumerate(pairwise(starts), 1):
            if start <= before:
                raise StepError(index, key, f"must be above that of the step before, {before:.10g}")
        return steps

    return AfterValidator(check)


class StepError(ValueError):
    """A fault in one key of one entry of a list."""

    def __init__(self, index: int, key: str, message: str) -> None:
        super().__init__(message)
        self.path = (index, key)


class TrackEnd(NamedTuple):
    """One end of a track, written `ID.start` or `ID.end`."""

    track: str
    side: Literal["start", "end"]

    def __str__(self) -> str:
        return f"{self.track}.{self.side}"


def _track_end(value: object) -> TrackEnd:
    track, _, side = str(value).rpartition(".")
    if isinstance(value, str | TrackEnd) and track:
        if side == "start":
            return TrackEnd(track, "start")
        if side == "end":
            return TrackEnd(track, "end")
    raise ValueError("expected a track end, written ID.start or ID.end")


Name = Annotated[str, AfterValidator(_printable), WithJsonSchema({"type": ["string", "number"]})]
End = Annotated[
    TrackEnd,
    PlainValidator(_track_end),
    PlainSerializer(str, return_type=str),
    WithJsonSchema({"type": "string", "pattern": r"^.+\.(start|end)$"}),
]
Seconds = Annotated[
    float,
    Field(ge=0, le=limits.DURATION_S),
    BeforeValidator(_seconds),
    WithJsonSchema({"type": ["number", "string"], "minimum": 0, "pattern": _CLOCK_TIME.pattern}),
]
Metres = Annotated[float, Field(ge=0, le=limits.TRACK_M)]
Kmh = Annotated[float, Field(ge=5, le=600)]
"""A speed limit. ETCS transmits these in steps of 5 km/h, up to 600."""
Direction = Literal["up", "down"]
LevelName = Annotated[
    Literal["0", "ntc", "1", "2", "3"],
    BeforeValidator(lower_case_text),
    WithJsonSchema({"enum": [0, 1, 2, 3, "0", "1", "2", "3", "ntc", "NTC"]}),
]
TrainCategory = Literal["passenger_p", "freight_p", "freight_g"]
"""The brake position, which is also the "other international train category" of NC_TRAIN."""
AxleLoad = Literal["A", "HS17", "B1", "B2", "C2", "C3", "C4", "D2", "D3", "D4", "D4XL", "E4", "E5"]
"""In the order of M_AXLELOADCAT."""

CANT_DEFICIENCIES_MM = (80, 100, 130, 150, 165, 180, 210, 225, 245, 275, 300)
"""In the order of NC_CDTRAIN and NC_CDDIFF."""


def _cant_deficiency(millimetres: int) -> int:
    if millimetres not in CANT_DEFICIENCIES_MM:
        raise ValueError(f"expected one of {', '.join(map(str, CANT_DEFICIENCIES_MM))}")
    return millimetres


CantDeficiency = Annotated[
    int, AfterValidator(_cant_deficiency), WithJsonSchema({"enum": list(CANT_DEFICIENCIES_MM)})
]


class Extent(Element):
    """A stretch of one track."""

    track: Name
    from_m: Metres
    to_m: Metres

    @model_validator(mode="after")
    def _has_length(self) -> Self:
        if self.to_m <= self.from_m:
            raise ValueError(f"to_m ({self.to_m:.10g}) must be above from_m ({self.from_m:.10g})")
        return self
