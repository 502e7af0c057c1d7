"""What a step expects of the unit."""

from functools import cache
from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Field, PlainValidator, model_validator

from etcsim.braking.supervision import Monitoring, Status
from etcsim.conformance.cases.values import (
    LEVELS,
    MODES,
    NOTHING,
    Displayed,
    Figure,
    Flag,
    Text,
    Toleranced,
    Wanted,
    Words,
    names,
    one_of,
)
from etcsim.juridical import variables as juridical_variables
from etcsim.juridical.symbols import Symbol
from etcsim.language.raw import variables as language_variables
from etcsim.language.raw.variable import Variable
from etcsim.language.raw.versions import VERSIONS
from etcsim.language.states import Version
from etcsim.ports import Acknowledgement, Prompt, RadioStatus
from etcsim.scenario.model.values import Element
from etcsim.scenario.problems import likely


def _lower(*kinds: Any) -> list[str]:
    return [member.name.lower() for kind in kinds for member in kind]


def _symbols(value: object) -> Words:
    try:
        return Words(names(value, (*Symbol.__members__, NOTHING)))
    except ValueError:
        raise ValueError(
            "expected a symbol of SUBSET-027 4.2.4.21, such as MO11, LE04 or ST01, or none"
        ) from None


class Expectation(Element):
    def wanted(self) -> dict[str, Wanted]:
        """Each thing that must be seen, by its key."""
        given = {key: Figure(value) if type(value) is int else value for key, value in self}
        return {key: value for key, value in given.items() if isinstance(value, Wanted)}

    @model_validator(mode="after")
    def _expects_something(self) -> Self:
        if not self.wanted():
            raise ValueError("it expects nothing")
        return self


class Dmi(Expectation):
    mode: Annotated[Any, one_of(MODES)] = None
    level: Annotated[Any, one_of((*LEVELS, NOTHING))] = None
    monitoring: Annotated[Any, one_of((*_lower(Monitoring), NOTHING))] = None
    status: Annotated[Any, one_of((*_lower(Status), NOTHING))] = None
    permitted_kmh: Displayed = None
    intervention_kmh: Displayed = None
    target_kmh: Displayed = None
    target_m: Displayed = None
    release_kmh: Displayed = None
    time_to_indication_s: Displayed = None
    text: Text = None
    prompt: Annotated[Any, one_of(_lower(Prompt))] = None
    acknowledgement: Annotated[Any, one_of((*_lower(Acknowledgement), NOTHING))] = None
    radio: Annotated[Any, one_of(_lower(RadioStatus))] = None
    slippery_rail: Flag = None
    override: Flag = None
    symbol: Annotated[Any, PlainValidator(_symbols)] = None


class State(Expectation):
    """What the unit's messages and records tell of its inner state."""

    connection: Annotated[Any, one_of(("up", NOTHING))] = None
    session: Annotated[Any, one_of(("established", NOTHING))] = None
    version: Annotated[Any, one_of(map(str, (Version(1, 0), *VERSIONS)))] = None


class Tiu(Expectation):
    service_brake: Flag = None
    emergency_brake: Flag = None
    traction_cut_off: Flag = None


@cache
def _variable_names() -> frozenset[str]:
    found = (*vars(language_variables).values(), *vars(juridical_variables).values())
    return frozenset(each.name for each in found if isinstance(each, Variable))


class Bits(Expectation):
    """A record or a message in which each variable occurs with its value."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Toleranced] = Field(init=False)
    X_TEXT: Text = None

    @model_validator(mode="after")
    def _names_variables(self) -> Self:
        for name in self.model_extra or ():
            if name not in _variable_names():
                raise ValueError(f"{name[:40]} is no variable{likely(name, _variable_names())}")
        return self


class Jru(Bits):
    NID_MESSAGE_JRU: int = Field(ge=0, le=255)
    content: Literal["as_sent"] | None = None
    """Each telegram of the latest group, or the latest message, must be recorded unchanged."""

    @model_validator(mode="after")
    def _has_content(self) -> Self:
        if self.content and self.NID_MESSAGE_JRU not in (6, 9):
            raise ValueError("content: as_sent is for NID_MESSAGE_JRU 6 and 9")
        if self.content and len(self.wanted()) > 1:
            raise ValueError("content: as_sent covers every variable; check others in a next step")
        return self


class Rtm(Bits):
    NID_MESSAGE: int = Field(ge=0, le=255)
