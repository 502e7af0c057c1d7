"""What is expected of a run."""

from typing import Final, Self

from pydantic import Field, model_validator

from etcsim.scenario.model.conditions import Condition
from etcsim.scenario.model.values import Element, Name, Seconds

FIGURES: Final = ("arrives_by_s", "trips", "emergency_brakes", "service_brakes", "missed_stops")
"""The keys that are held against a train's summary."""


class Expectation(Element):
    """What must hold of one train. The counts are exact."""

    train: Name
    arrives_by_s: Seconds | None = None
    trips: int | None = Field(default=None, ge=0)
    emergency_brakes: int | None = Field(default=None, ge=0)
    service_brakes: int | None = Field(default=None, ge=0)
    missed_stops: int | None = Field(default=None, ge=0)

    after: Condition | None = None
    """It must occur. `then`, `eventually` and `never` are looked for from that moment on."""
    then: Condition | None = None
    """It must follow `after`."""
    eventually: Condition | None = None
    """It must occur."""
    never: Condition | None = None
    """It must not occur."""
    within_s: Seconds | None = None
    """How long they are looked for. Left out: until the run ends."""

    @model_validator(mode="after")
    def _expects_something(self) -> Self:
        if self.then and not self.after:
            raise ValueError("then needs after; without one, write eventually")
        if not (self.then or self.eventually or self.never):
            if self.after or self.within_s is not None:
                raise ValueError("after and within_s need then, eventually or never")
            if all(getattr(self, key) is None for key in FIGURES):
                raise ValueError(f"give {', '.join(FIGURES)}, after and then, eventually or never")
        return self
