"""The data that a step has the driver enter (SUBSET-026 4.7.2)."""

import math
from typing import Annotated, Any, Final, Self

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from etcsim import ports
from etcsim.conformance.cases.stimuli import CaseTrain
from etcsim.conformance.cases.values import LEVELS, names
from etcsim.conformance.laboratory.starts import NATIONAL_SYSTEM
from etcsim.conformance.laboratory.track import COUNTRY
from etcsim.language.states import LAST_KNOWN_RBC, Level, RbcId
from etcsim.scenario.model.values import Element
from etcsim.units import KMH

_LAST: Final = "last"


def _level(value: object) -> Level:
    if isinstance(value, list):
        raise ValueError("the driver enters one level")
    return LEVELS[names(value, LEVELS)[0]]


class Rbc(Element):
    NID_C: int = Field(default=COUNTRY, ge=0, le=1023)
    NID_RBC: int = Field(ge=0, le=LAST_KNOWN_RBC)


def _rbc(value: object) -> object:
    if isinstance(value, str) and value != _LAST:
        raise ValueError(f"expected {_LAST}, or an identity such as {{NID_RBC: 2}}")
    return {"NID_RBC": LAST_KNOWN_RBC} if value == _LAST else value


class StaffResponsible(Element):
    kmh: float = Field(ge=0, le=600)
    distance_m: float | None = Field(default=None, ge=0, le=100_000)


class BaliseCover(Element):
    NID_C: int = Field(default=COUNTRY, ge=0, le=1023)
    NID_VBCMK: int = Field(ge=0, le=63)
    T_VBC: int = Field(ge=0, le=255)
    """In days. 0 removes the cover."""


class Entry(Element):
    driver_id: str | None = Field(default=None, min_length=1, max_length=16)
    level: Annotated[Any, PlainValidator(_level)] = None
    rbc: Annotated[Rbc, BeforeValidator(_rbc)] | None = None
    train: CaseTrain | None = None
    running_number: int | None = Field(default=None, ge=0, le=99_999_999)
    staff_responsible: StaffResponsible | None = None
    balise_cover: BaliseCover | None = None

    @model_validator(mode="after")
    def _enters_one_thing(self) -> Self:
        if sum(value is not None for _, value in self) != 1:
            raise ValueError(f"a step enters one of {', '.join(type(self).model_fields)}")
        return self

    def action(self) -> ports.DriverAction:
        if self.driver_id is not None:
            return ports.EnterDriverId(self.driver_id)
        if self.level is not None:
            return ports.EnterLevel(self.level, NATIONAL_SYSTEM if self.level is Level.NTC else 0)
        if (rbc := self.rbc) is not None:
            last = rbc.NID_RBC == LAST_KNOWN_RBC
            return ports.EnterRbc(None if last else RbcId(rbc.NID_C, rbc.NID_RBC))
        if self.train is not None:
            return ports.EnterTrainData(self.train.data())
        if (limits := self.staff_responsible) is not None:
            distance_m = math.inf if limits.distance_m is None else limits.distance_m
            return ports.EnterStaffResponsibleLimits(limits.kmh * KMH, distance_m)
        if (cover := self.balise_cover) is not None:
            return ports.EnterBaliseCover(cover.NID_C, cover.NID_VBCMK, cover.T_VBC)
        assert self.running_number is not None
        return ports.EnterRunningNumber(self.running_number)
