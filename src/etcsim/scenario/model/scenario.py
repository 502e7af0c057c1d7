"""A whole scenario."""

from typing import Annotated, Final, Self

from pydantic import Field, field_validator, model_validator

from etcsim.baselines import BaselineName
from etcsim.scenario import limits
from etcsim.scenario.model.actions import Action
from etcsim.scenario.model.equipment import AirGap, Engineering, Latency, Radio
from etcsim.scenario.model.expectations import Expectation
from etcsim.scenario.model.faults import Fault
from etcsim.scenario.model.layout import Crossing, Points, Track
from etcsim.scenario.model.national import NationalValues
from etcsim.scenario.model.plan import Route
from etcsim.scenario.model.stock import RollingStock
from etcsim.scenario.model.timetable import Disturbance, Station, Train
from etcsim.scenario.model.values import Element, End, Name, Seconds

FORMAT: Final = 1
_AFTER_THE_TIMETABLE_S: Final = 6 * 3600


class Scenario(Element):
    """A railway, its trains, and what happens to them in one run.

    `Scenario.model_validate_json(scenario.model_dump_json())` gives an equal scenario.
    """

    format: int = Field(default=FORMAT, ge=FORMAT, le=FORMAT)
    name: Name = "Unnamed scenario"
    attribution: str = Field(default="", max_length=1000)
    """Whose data the railway is made from, and under which licence."""
    seed: int = Field(default=1, ge=0, lt=2**63)
    max_duration_s: Annotated[Seconds, Field(gt=0)] = 86_400
    """The run ends earlier once every train has arrived. By default it has a day, or until six
    hours after the last booked time."""
    strict: bool = False
    """The run fails if a train does not arrive, or misses a stop."""
    baseline: BaselineName = "3.4.0"
    """The issue of the SRS for each train that names none."""

    tracks: tuple[Track, ...] = Field(min_length=1)
    joins: tuple[tuple[End, End], ...] = ()
    """Pairs of track ends that meet with no points between them."""
    points: tuple[Points, ...] = ()
    crossings: tuple[Crossing, ...] = ()
    stations: tuple[Station, ...] = ()
    routes: tuple[Route, ...] | None = None
    """The whole route table, in place of the engineered one. Earlier routes are preferred."""

    national_values: NationalValues = NationalValues()
    engineering: Engineering = Engineering()
    latency: Latency = Latency()
    radio: Radio = Radio()
    air_gap: AirGap | None = None

    rolling_stock: dict[Name, RollingStock]
    trains: tuple[Train, ...] = Field(min_length=1)
    disturbances: tuple[Disturbance, ...] = ()

    faults: tuple[Fault, ...] = ()
    actions: tuple[Action, ...] = ()
    expect: tuple[Expectation, ...] = ()

    @field_validator("trains")
    @classmethod
    def _expand_repeats(cls, entries: tuple[Train, ...]) -> tuple[Train, ...]:
        count = sum(entry.repeat.count if entry.repeat else 1 for entry in entries)
        if count > limits.TRAINS:
            raise ValueError(f"this makes {count:,} trains; the limit is {limits.TRAINS:,}")
        return tuple(train for entry in entries for train in entry.repeated())

    @model_validator(mode="after")
    def _outlast_the_timetable(self) -> Self:
        if "max_duration_s" not in self.model_fields_set:
            last_s = max((t.last_booked_s for t in self.trains if t.is_booked), default=0)
            end_s = min(last_s + _AFTER_THE_TIMETABLE_S, limits.DURATION_S)
            object.__setattr__(self, "max_duration_s", max(self.max_duration_s, end_s))
        return self
