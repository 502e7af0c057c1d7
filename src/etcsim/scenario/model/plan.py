"""What engineering derives, for a file that gives it itself: sections, routes, balises' duties."""

from typing import Literal, Self

from pydantic import Field, model_validator

from etcsim.scenario.model.values import Direction, Element, Metres, Name

Lie = Literal["normal", "reverse"]
Purpose = Literal[
    "signal",
    "infill",
    "start",
    "repeater",
    "repositioning",
    "session",
    "announcement",
    "restrictions",
    "border",
    "stop_if_in_sr",
    "location",
    "notice",
]

_WITH_AUTHORITY = ("signal", "infill", "repeater", "repositioning")
_FOR_A_BORDER = ("session", "announcement", "restrictions", "border")


class SectionStep(Element):
    """A train detection section, from here to the next. That of a junction has its name."""

    id: Name
    from_m: Metres | None = None
    from_signal: Name | None = None
    """In place of `from_m`: it begins where this signal stands."""
    from_danger_point: Name | None = None
    """In place of `from_m`: it begins where the overlap of this signal ends."""
    moving_block: bool = False
    """Level 3: trains in one direction may share it."""

    @model_validator(mode="after")
    def _begins_at_one_place(self) -> Self:
        if [self.from_m, self.from_signal, self.from_danger_point].count(None) != 2:
            raise ValueError("give one of from_m, from_signal and from_danger_point")
        return self


class Duty(Element):
    """One thing that a balise group does. The packets follow from it."""

    purpose: Purpose
    direction: Direction | None = None
    """The trains that it is for. Left out: those in the group's own direction."""
    authority: bool = False
    """For `start` and `border`: it also gives a Level 1 authority."""
    signal: Name | None = None
    """With an authority: the signal whose aspect it follows, which must be the next."""
    border: Name | None = None
    """The border that it prepares trains for, or orders: TRACK@METRES, with d going down."""
    notice: Name | None = None
    """For `notice`: the text or big metal mass that it tells of, as TRACK@METRES like a border."""

    @property
    def gives_authority(self) -> bool:
        return self.authority or self.purpose in _WITH_AUTHORITY

    @model_validator(mode="after")
    def _has_the_keys_of_its_purpose(self) -> Self:
        if (self.purpose in _FOR_A_BORDER) != (self.border is not None):
            raise ValueError(f"{', '.join(_FOR_A_BORDER)} need a border, and no other purpose does")
        if (self.purpose == "notice") != (self.notice is not None):
            raise ValueError("the purpose notice needs a notice, and no other purpose does")
        if self.authority and self.purpose not in ("start", "border", *_WITH_AUTHORITY):
            raise ValueError(f"the purpose {self.purpose} gives no authority")
        if self.signal is not None and not self.gives_authority:
            raise ValueError("only a duty that gives an authority has a signal")
        return self


class Flank(Element):
    """Points off a route that must lie away from it."""

    points: Name
    lie: Lie
    protects: Name
    """The points or crossing on the route that they keep other trains from."""


class Route(Element):
    """A row of the route table. Where a list is left out, engineering fills it in."""

    id: Name | None = None
    """Left out: ENTRY>EXIT."""
    entry: Name
    exit: Name | None = None
    """The next signal. Left out, the route runs to the end of the line."""
    points: dict[Name, Lie] = Field(default_factory=dict)
    """All the points and slips between the two, facing and trailing."""
    sections: tuple[Name, ...] | None = None
    overlap: tuple[Name, ...] | None = None
    """The sections from the exit to its danger point."""
    flank: tuple[Flank, ...] | None = None
