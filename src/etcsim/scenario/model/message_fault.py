"""The fault of single radio messages: which it strikes, and what it does to them."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from etcsim.scenario.model.conditions import BETWEEN_RBCS_FROM, MessageNumber
from etcsim.scenario.model.timed_fault import TimedFault
from etcsim.scenario.model.values import Name, Seconds


class MessageFault(TimedFault):
    """Strikes single radio messages: to a train, from it, or between RBCs."""

    kind: Literal["message"]
    train: Name | None = None
    """Whose message it is. Between RBCs it may be left out, for any."""
    rbc: Name | None = None
    """Only the messages of this RBC with the train, or from this RBC to another."""
    nid_message: MessageNumber
    nth: int | None = Field(default=None, ge=1)
    """Which of them is the first to be struck, counted from when the fault begins."""
    count: Annotated[int, Field(ge=1)] | Literal["all"] | None = None
    """How many are struck. Left out: one, or all if the fault has an end and no `nth`."""
    do: Literal["drop", "delay", "duplicate", "corrupt", "set"]
    delay_s: Annotated[Seconds, Field(gt=0)] | None = None
    set: dict[str, int] | None = Field(default=None, min_length=1)
    """Variables, and the values that they get wherever they occur, as transmitted."""

    @property
    def is_between_rbcs(self) -> bool:
        return self.nid_message >= BETWEEN_RBCS_FROM

    @property
    def told(self) -> tuple[str, ...]:
        return ("rbc",) if self.is_between_rbcs else self.services

    @property
    def entity(self) -> str | None:
        return self.rbc if self.is_between_rbcs else self.train

    def strikes(self, number: int) -> bool:
        """Whether it strikes the message that is the `number`th, from 1, which it meets."""
        first = self.nth or 1
        count = self.count or ("all" if self.nth is None and self.to_ms is not None else 1)
        return number >= first and (count == "all" or number < first + count)

    @model_validator(mode="after")
    def _has_what_it_needs(self) -> Self:
        if self.train is None and not self.is_between_rbcs:
            raise ValueError(f"give the train whose message {self.nid_message} is meant")
        if (self.do == "delay") != (self.delay_s is not None):
            raise ValueError("do: delay, and no other, needs delay_s")
        if (self.do == "set") != (self.set is not None):
            raise ValueError("do: set, and no other, needs the values, as in set: {V_LOA: 8}")
        return self
