"""What a balise group sends, where the file says so itself."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from etcsim.scenario.model.conditions import Packet
from etcsim.scenario.model.values import Element, Name


class Content(Element):
    """One message of a balise group: `packets` or `telegrams`."""

    packets: tuple[Packet, ...] | None = None
    """By their variables. They are shared out among the balises, and given headers."""
    telegrams: tuple[str, ...] | None = Field(default=None, min_length=1, max_length=8)
    """The user bits of each balise as hex, in the order in which they lie. Sent as they are."""

    @property
    def is_given(self) -> bool:
        return self.packets is not None or self.telegrams is not None

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        if self.packets is not None and self.telegrams is not None:
            raise ValueError("give either packets or telegrams")
        return self


def _listed(value: object) -> object:
    return [value] if isinstance(value, str) else value


class SwitchedContent(Content):
    """The message while some routes are clear."""

    routes: Annotated[
        tuple[Name, ...],
        Field(min_length=1),
        BeforeValidator(_listed, json_schema_input_type=str | list[str]),
    ]
    """One route, or several that follow one another. Of those that are clear, the longest wins."""

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if not self.is_given:
            raise ValueError("give packets or telegrams")
        return self
