"""What every fault has: when it begins and ends, and whom it is told to."""

from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from etcsim.scenario.model.conditions import Scripted
from etcsim.scenario.model.values import Seconds
from etcsim.units import milliseconds


class TimedFault(Scripted):
    """A fault that lasts from `from_s` to `to_s`, or without `to_s` until the run ends."""

    services: ClassVar[tuple[str, ...]] = ("onboard",)
    """The service that simulates what it strikes. A balise fails where a train reads it."""

    from_s: Seconds = 0
    to_s: Seconds | None = None
    for_s: Annotated[Seconds, Field(gt=0)] | None = None
    """How long it lasts, in place of `to_s`."""

    @property
    def from_ms(self) -> int:
        return milliseconds(self.from_s)

    @property
    def to_ms(self) -> int | None:
        if self.for_s is not None:
            return self.from_ms + milliseconds(self.for_s)
        return None if self.to_s is None else milliseconds(self.to_s)

    @property
    def settled_ms(self) -> int:
        """When it last changes anything."""
        return self.to_ms or self.from_ms

    @property
    def entity(self) -> str | None:
        """The one train or RBC of that service which is told. None: the whole service."""
        return None

    @property
    def equipment(self) -> str:
        """What it strikes, in words, unless that is a train."""
        return ""

    def timed(self, now_ms: int) -> Self:
        """The same with a time in place of its trigger, which has its effect at `now_ms`."""
        from_s = self.begins_s(now_ms)
        return self.model_copy(update={"when": None, "after_s": 0.0, "from_s": from_s})

    @model_validator(mode="after")
    def _ends_after_it_begins(self) -> Self:
        if self.when is not None and (self.from_s or self.to_s is not None):
            raise ValueError("when stands in place of from_s, and for_s in place of to_s")
        if self.to_s is not None and self.for_s is not None:
            raise ValueError("give either to_s or for_s")
        if self.to_s is not None and self.to_s <= self.from_s:
            raise ValueError(f"to_s ({self.to_s:.10g}) must be after from_s ({self.from_s:.10g})")
        return self
