"""The trains of a run, and what is expected of them."""

from typing import Annotated, Final, Literal, Self

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, model_validator

from etcsim.baselines import BaselineName
from etcsim.scenario import limits
from etcsim.scenario.model.stock import Performance
from etcsim.scenario.model.values import Element, Kmh, Name, Seconds, StepError

PREPARATION_S: Final = 25
"""Setting the start route and Start of Mission take less than this, with the usual latencies."""

EARLY_S: Final = 15.0
"""A punctual driver aims to be this early: the last metres may go slower, or quicker."""

_LAST_NID_ENGINE = 16_777_214


class Station(Element):
    """Stops that are platforms of one station. A train that names it may use any of them."""

    id: Name
    stops: tuple[Name, ...] = Field(min_length=1)
    """By preference."""


class Call(Element):
    """A train's call at a stop."""

    model_config = ConfigDict(serialize_by_alias=True)

    stop: Name
    """A stop, or a station."""
    platform: Name | None = None
    """At a station, the stop that is booked. Another is used if that one is taken."""
    arrive_s: Seconds | None = None
    """The booked arrival."""
    dwell_s: Seconds = 30
    """The least time that the train stands, at any stop but its first and its last.

    Where it joins another train, the time that coupling takes.
    """
    depart_s: Seconds | None = None
    """The train does not leave before this time. At its first stop, it gets ready before."""
    passes: bool = Field(default=False, alias="pass")
    """The train runs through. `arrive_s` or `depart_s` is then its booked passing time."""
    shunts: bool = False
    """From here the train runs in Shunting, until it changes ends or has arrived."""
    joined_by: Name | None = None
    """The train waits here until that one has coupled to its rear. This is that one's last stop."""
    splits_off: Name | None = None
    """The train's rear portion stays here, and becomes that train, whose first stop this is."""

    @property
    def booked_arrival_s(self) -> float | None:
        """When it is to arrive, or to pass."""
        return self.depart_s if self.passes and self.arrive_s is None else self.arrive_s

    @property
    def booked_departure_s(self) -> float | None:
        """When it is to leave, or to pass."""
        return self.arrive_s if self.passes and self.depart_s is None else self.depart_s

    def later(self, by_s: float) -> "Call":
        """The same call, with its booked times moved."""
        times = {"arrive_s": self.arrive_s, "depart_s": self.depart_s}
        moved = {key: time_s + by_s for key, time_s in times.items() if time_s is not None}
        return self.model_copy(update=moved) if moved else self

    def numbered(self, number: int) -> "Call":
        """The same call in a repeat, which couples with the other train's repeat of that number."""
        names = {"joined_by": self.joined_by, "splits_off": self.splits_off}
        changed = {key: f"{name}-{number}" for key, name in names.items() if name is not None}
        return self.model_copy(update=changed) if changed else self


class Disturbance(Element):
    """A random delay, drawn from the seed and the train's name."""

    kind: Literal["entry_delay", "dwell_extension"]
    category: Name | None = None
    """Only trains of this category suffer it."""
    share: float = Field(default=1, ge=0, le=1)
    """The chance that it strikes one train's entry, or one dwell."""
    mean_s: Seconds
    """The mean of the delays that do occur, which are distributed exponentially."""


class Repeat(Element):
    """Makes `count` trains of one, named ID-1, ID-2, ..., `every_s` apart."""

    count: int = Field(ge=1, le=limits.TRAINS)
    every_s: Seconds


class Driver(Element):
    """How a train is driven.

    The `standard` driver keeps as close to the permitted speed as it can. The `punctual` one
    spends the slack before a booked arrival by running slower and coasting. The `unsupervised` one
    ignores ETCS curves and brakes at `braking_ms2`, as running time calculators assume. The
    `manual` one does only what actions say.
    """

    kind: Literal["standard", "punctual", "unsupervised", "manual"] = "standard"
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


def _is_booked(stops: tuple[Call, ...]) -> bool:
    return stops[0].depart_s is not None or any(c.booked_arrival_s is not None for c in stops)


def _in_order(stops: tuple[Call, ...]) -> tuple[Call, ...]:
    """Where a train has no booked times, a later stop's `depart_s` is only a time to wait for."""
    if not _is_booked(stops):
        return stops
    if stops[0].arrive_s is not None:
        raise StepError(0, "arrive_s", "a train does not arrive at its first stop; give depart_s")
    before_s, before = 0.0, ""
    for index, call in enumerate(stops):
        for key, what, time_s in (
            ("arrive_s", "arrival at", call.arrive_s),
            ("depart_s", "departure from", call.depart_s),
        ):
            if time_s is None:
                continue
            if time_s < before_s:
                message = f"this is before the {before}; past midnight, count on from 24:00:00"
                raise StepError(index, key, message)
            minutes, seconds = divmod(int(time_s), 60)
            clock = f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
            before_s, before = time_s, f'{what} "{call.stop}" at {clock} ({time_s:.10g} s)'
    return stops


class Train(Element):
    """One journey. It begins with the train's front at the first stop."""

    id: Name
    stock: Name
    performance: Performance | None = None
    """The share of its traction that it uses, in place of its rolling stock's."""
    category: Name | None = None
    """A name of your own, such as IC, by which `disturbances` choose their trains."""
    priority: int = Field(default=5, ge=0, le=1000)
    """Where two trains need the same track, the one with the lower number is let go first."""
    depart_s: Seconds = 0
    """It does not enter the network, and begin Start of Mission, before this time.
    With `enters_kmh`, it passes its first stop at this time."""
    enters_kmh: Kmh | None = None
    """It passes its first stop at this speed, in Full Supervision, if the line lets it."""
    stops: Annotated[
        tuple[Annotated[Call, BeforeValidator(_call, json_schema_input_type=Name | Call)], ...],
        Field(min_length=2),
        AfterValidator(_in_order),
    ]
    repeat: Repeat | None = None
    """Expanded on loading: no train of a `Scenario` has one."""
    driver: Annotated[
        Driver,
        BeforeValidator(
            _driver, json_schema_input_type=Literal["standard", "punctual", "manual"] | Driver
        ),
    ] = Driver()
    baseline: BaselineName | None = None
    """The issue of the SRS that its unit is built to. By default, the scenario's."""
    rear_unit: Literal["sleeping", "non_leading"] | None = None
    """It has a second on-board unit at its rear, in this mode. That leads when the train changes
    ends, and begins from the position that it has kept."""
    nid_engine: int | None = Field(default=None, ge=0, le=_LAST_NID_ENGINE)

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if self.repeat and (self.nid_engine or 0) + self.repeat.count - 1 > _LAST_NID_ENGINE:
            raise ValueError(f"its repeats would count nid_engine past {_LAST_NID_ENGINE:,}")
        if self.stops[0].passes and self.enters_kmh is None:
            raise ValueError("a train that passes its first stop needs enters_kmh")
        return self

    @property
    def is_booked(self) -> bool:
        """Whether it has a booked arrival, or a booked departure from its first stop."""
        return _is_booked(self.stops)

    @property
    def last_booked_s(self) -> float:
        """The latest time at any of its stops."""
        return max(max(call.arrive_s or 0, call.depart_s or 0) for call in self.stops)

    @property
    def due_s(self) -> float:
        """When it is to begin Start of Mission."""
        if self.enters_kmh is not None:
            return self.leaves_s - PREPARATION_S
        return max(self.depart_s, (self.stops[0].depart_s or 0) - PREPARATION_S)

    @property
    def leaves_s(self) -> float:
        """When it is to leave its first stop, or to pass it."""
        return max(self.depart_s, self.stops[0].depart_s or 0)

    def repeated(self) -> list["Train"]:
        """The trains that this entry stands for."""
        if self.repeat is None:
            return [self]
        return [self._copy(n, n * self.repeat.every_s) for n in range(self.repeat.count)]

    def _copy(self, index: int, later_s: float) -> "Train":
        return self.model_copy(
            update={
                "id": f"{self.id}-{index + 1}",
                "depart_s": self.depart_s + later_s,
                "stops": tuple(call.later(later_s).numbered(index + 1) for call in self.stops),
                "repeat": None,
                "nid_engine": None if self.nid_engine is None else self.nid_engine + index,
            }
        )
