"""The trains of a run, and what is expected of them."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from etcsim.scenario import limits
from etcsim.scenario.model.values import Element, Name, Seconds

_LAST_NID_ENGINE = 16_777_214


class Call(Element):
    """A train's call at a stop. The times count at every stop but its first and its last."""

    stop: Name
    dwell_s: Seconds = 30
    depart_s: Seconds | None = None
    """The train does not leave before this time."""


class Repeat(Element):
    """Makes `count` trains of one, named ID-1, ID-2, ..., `every_s` apart."""

    count: int = Field(ge=1, le=limits.TRAINS)
    every_s: Seconds


class Driver(Element):
    """How a train is driven.

    The `standard` driver keeps as close to the permitted speed as it can. The `unsupervised` one
    ignores ETCS curves and brakes at `braking_ms2`, as running time calculators assume.
    """

    kind: Literal["standard", "unsupervised"] = "standard"
    braking_ms2: float | None = Field(default=None, gt=0, le=5)

    @model_validator(mode="after")
    def _rate_goes_with_kind(self) -> Self:
        if (self.kind == "unsupervised") != (self.braking_ms2 is not None):
            raise ValueError("an unsupervised driver, and no other, needs braking_ms2")
        return self


def _call(value: object) -> object:
    return {"stop": value} if isinstance(value, str | int | float) else value


def _driver(value: object) -> object:
    return {"kind": value} if isinstance(value, str) else value


class Train(Element):
    """One journey. It begins with the train's front at the first stop."""

    id: Name
    stock: Name
    depart_s: Seconds = 0
    stops: tuple[
        Annotated[Call, BeforeValidator(_call, json_schema_input_type=Name | Call)], ...
    ] = Field(min_length=2)
    repeat: Repeat | None = None
    """Expanded on loading: no train of a `Scenario` has one."""
    driver: Annotated[
        Driver, BeforeValidator(_driver, json_schema_input_type=Literal["standard"] | Driver)
    ] = Driver()
    nid_engine: int | None = Field(default=None, ge=0, le=_LAST_NID_ENGINE)

    @model_validator(mode="after")
    def _identities_suffice(self) -> Self:
        if self.repeat and (self.nid_engine or 0) + self.repeat.count - 1 > _LAST_NID_ENGINE:
            raise ValueError(f"its repeats would count nid_engine past {_LAST_NID_ENGINE:,}")
        return self

    def repeated(self) -> list["Train"]:
        """The trains that this entry stands for."""
        if self.repeat is None:
            return [self]
        return [self._copy(n, n * self.repeat.every_s) for n in range(self.repeat.count)]

    def _copy(self, index: int, later_s: float) -> "Train":
        stops = tuple(
            call
            if call.depart_s is None
            else call.model_copy(update={"depart_s": call.depart_s + later_s})
            for call in self.stops
        )
        return self.model_copy(
            update={
                "id": f"{self.id}-{index + 1}",
                "depart_s": self.depart_s + later_s,
                "stops": stops,
                "repeat": None,
                "nid_engine": None if self.nid_engine is None else self.nid_engine + index,
            }
        )
