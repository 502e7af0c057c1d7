"""Conditions on one train: the triggers of actions and faults, and what a run is expected to do."""

import json
import re
from typing import Annotated, Any, ClassVar, Final, Literal, Self

from pydantic import BeforeValidator, ConfigDict, Field, PlainValidator, model_validator
from pydantic.json_schema import WithJsonSchema

from etcsim.scenario import limits
from etcsim.scenario.model.values import Element, LevelName, Metres, Name, Seconds
from etcsim.units import milliseconds

BETWEEN_RBCS_FROM: Final = 201
"""The first number of a message between RBCs (SUBSET-039 5.1.1.8)."""
FROM_TRAIN_FROM: Final = 128
"""Messages below this number go to the train (SUBSET-026 8.5.3)."""

_WHOLE: Final = re.compile(r"-?\d{1,20}", re.ASCII)


def _upper_case(value: object) -> object:
    return value.upper() if isinstance(value, str) else value


def _raw(value: object) -> int | tuple[int, ...]:
    several = list(value) if isinstance(value, list | tuple) else None
    if several == [] or not all(_WHOLE.fullmatch(str(each)) for each in several or [value]):
        raise ValueError("expected a whole number, as it is transmitted, or a list of them")
    return tuple(map(int, several)) if several else int(str(value))


Raw = Annotated[
    Any, PlainValidator(_raw), WithJsonSchema({"type": ["integer", "array"], "minItems": 1})
]
"""The value of a SUBSET-026 variable wherever it occurs, or a tuple with one for each place."""
MessageNumber = Annotated[int, Field(ge=0, le=255)]
# fmt: off
ModeName = Annotated[
    Literal[
        "FS", "OS", "SR", "SH", "UN", "SL", "SB", "TR", "PT", "SF", "IS", "NL", "LS", "SN", "RV",
        "PS", "NP",
    ],
    BeforeValidator(_upper_case),
]
# fmt: on


class Variables(Element):
    """SUBSET-026 variables by name, with their values as they are transmitted."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Raw] = Field(init=False)


class Packet(Variables):
    """Any further key is one of its variables, as it is transmitted."""

    NID_PACKET: int = Field(ge=0, le=254)
    X_TEXT: str | None = Field(default=None, max_length=255)


class Condition(Element):
    """Something that is true of a train, or happens to it. Every key that is given must be met.

    Any further key is a variable of the message `nid_message`, with its value as transmitted.
    """

    model_config = ConfigDict(extra="allow", json_schema_extra={"minProperties": 1})

    train: Name | None = None
    """In `expect`, by default the entry's own."""
    passes_m: Metres | None = None
    """Its front end truly passes this position."""
    track: Name | None = None
    """Of `passes_m`, if there are several."""
    mode: ModeName | None = None
    level: LevelName | None = None
    speed_above_kmh: float | None = Field(default=None, ge=0)
    speed_below_kmh: float | None = Field(default=None, gt=0)
    text: Name | None = None
    """A text that contains these words appears on its display."""
    event: Name | None = None
    """An event of this kind is recorded for it."""
    nid_message: MessageNumber | None = None
    """This radio message reaches it or leaves it, or passes between RBCs about it."""
    nth: int = Field(default=1, ge=1)
    """Which occurrence counts."""

    @property
    def variables(self) -> dict[str, int]:
        """What the message must hold. Loading has checked their names and values."""
        return {name.upper(): int(value) for name, value in (self.model_extra or {}).items()}

    def __str__(self) -> str:
        """As it is written in a file."""
        given = self.model_dump(exclude_defaults=True)
        return "{" + ", ".join(f"{key}: {_written(value)}" for key, value in given.items()) + "}"

    @model_validator(mode="before")
    @classmethod
    def _in_either_case(cls, data: Any) -> Any:
        if isinstance(data, dict) and "NID_MESSAGE" in data and "nid_message" not in data:
            return {"nid_message" if key == "NID_MESSAGE" else key: data[key] for key in data}
        return data

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if self.track is not None and self.passes_m is None:
            raise ValueError("track goes with passes_m")
        if not self.model_dump(exclude={"train", "nth"}, exclude_defaults=True):
            raise ValueError(
                "give passes_m, mode, level, speed_above_kmh, speed_below_kmh, text, event or "
                "nid_message"
            )
        if (self.speed_above_kmh or 0) >= (self.speed_below_kmh or float("inf")):
            raise ValueError("speed_above_kmh must be less than speed_below_kmh")
        return self


def _written(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.10g}"
    text = str(value)
    return text if re.fullmatch(r"[\w.-]+", text) else json.dumps(text, ensure_ascii=False)


class Scripted(Element):
    """An action or a fault. It comes at a time or, with `when`, on a condition."""

    services: ClassVar[tuple[str, ...]]

    when: Condition | None = None
    """In place of a time: it comes one link latency after this is seen."""
    after_s: Seconds = 0
    """With `when`: so much later still."""

    @property
    def told(self) -> tuple[str, ...]:
        """The services that get it as a command."""
        return self.services

    def begins_s(self, now_ms: int) -> float:
        """When it begins, if its trigger has its effect at `now_ms`."""
        return min((now_ms + milliseconds(self.after_s)) / 1000, float(limits.DURATION_S))

    @model_validator(mode="after")
    def _trigger_is_whole(self) -> Self:
        if self.when is None and self.after_s:
            raise ValueError("after_s goes with when")
        if self.when is not None and self.when.train is None:
            raise ValueError("when needs a train, as in when: {train: T1, passes_m: 5000}")
        return self
