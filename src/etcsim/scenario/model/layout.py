"""Tracks, what stands beside them, and how they are joined."""

import math
from typing import Annotated, Literal, Self, get_args

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator, model_validator

from etcsim.scenario import limits
from etcsim.scenario.model.content import Content, SwitchedContent
from etcsim.scenario.model.features import Condition, Feature, KilometrePost, LevelCrossing, Text
from etcsim.scenario.model.plan import Duty, Purpose, SectionStep
from etcsim.scenario.model.values import (
    AxleLoad,
    CantDeficiency,
    Direction,
    Element,
    End,
    Kmh,
    LevelName,
    Metres,
    Name,
    TrainCategory,
    rising,
)

DEFAULT_RBC = "rbc"

ReleaseSpeed = Annotated[float, Field(ge=0, le=600)] | Literal["on_board", "national"]
Overlap = Annotated[float, Field(ge=0, le=5000)]
LONGEST_TIMER_S = 1022
"""SUBSET-026 7.5.1.150, 7.5.1.151: the next value means "infinite"."""
TimeOut = Annotated[int, Field(ge=1, le=LONGEST_TIMER_S)]
OverlapTimer = TimeOut | Literal["auto", "none"]
SignalledKmh = Annotated[int, Field(ge=5, le=600, multiple_of=5)]
InfillDistances = tuple[Annotated[float, Field(ge=20, le=10_000)], ...]
ThrowTime = Annotated[float, Field(ge=0, le=600)]
UnlinkedPurpose = Literal["notice", "restrictions", "session", "stop_if_in_sr"]
"""What a group can do without being a train's location reference."""
Latitude = Annotated[float, Field(ge=-90, le=90)]
Longitude = Annotated[float, Field(ge=-180, le=180)]


class SpeedStep(Element):
    """The speed limit from here to the next step, whichever way a train meets them."""

    from_m: Metres
    kmh: Kmh
    down_kmh: Kmh | None = None
    """Replaces `kmh` and `by_cant_deficiency_mm` for trains going down."""
    by_cant_deficiency_mm: dict[CantDeficiency, Kmh] = Field(default_factory=dict)
    """Replaces `kmh` for trains of at least this cant deficiency (SUBSET-026 3.11.3.2)."""
    by_category: dict[TrainCategory, Kmh] = Field(default_factory=dict)
    """A further limit for trains of this brake position."""
    by_axle_load: dict[AxleLoad, Kmh] = Field(default_factory=dict)
    """A further limit for trains of this axle load category or above (SUBSET-026 3.11.4)."""

    def kmh_going(self, up: bool) -> float:
        return self.kmh if up or self.down_kmh is None else self.down_kmh

    @property
    def top_kmh(self) -> float:
        """The highest for any train, in either direction."""
        return max(self.kmh, self.kmh_going(up=False), *self.by_cant_deficiency_mm.values())


class GradientStep(Element):
    """The gradient from here to the next step. Positive is uphill for a train going up."""

    from_m: Metres
    permille: float = Field(ge=-254, le=254)


class LevelStep(Element):
    """The ETCS level from here to the next step."""

    from_m: Metres
    level: LevelName
    rbc: Name = DEFAULT_RBC
    """The RBC in charge. It has a meaning in Levels 2 and 3 only."""


class Signal(Element):
    """A main signal, or in Level 2 a marker board. What it leaves out, `engineering` gives."""

    id: Name
    at_m: Metres
    direction: Direction = "up"
    overlap_m: Overlap | None = None
    overlap_timer_s: OverlapTimer | None = None
    danger_point_m: Overlap | None = None
    release_kmh: ReleaseSpeed | None = None
    signalled_kmh: SignalledKmh | dict[Name, SignalledKmh] | None = None
    """Level 1: V_MAIN for all its routes, or by the signal that a route leads to."""
    limit_of_authority_kmh: SignalledKmh | None = None
    """Outside Levels 2 and 3: authorities from in rear end here, at this speed on proceed."""
    repositioning: bool = False
    """Level 1: it gives its shortest route, and a group beyond the points the true length."""
    stop_if_in_sr: bool | None = None
    """Whether a marker board has a group that orders "stop if in SR"."""
    infill_m: InfillDistances | None = None
    added: bool = False
    """Marks one that engineering put up. A short block at it is not warned of."""


class SignalSpacing(Element):
    """Signals at N, 2N, ... named TRACK-1, TRACK-2, ... and, facing down, TRACK-1d, ..."""

    every_m: float = Field(ge=50, le=limits.TRACK_M)
    direction: Literal["up", "down", "both"] = "up"

    def count(self, length_m: float) -> int:
        """How many places there are for signals. None stands at a track's very end."""
        return math.ceil(length_m / self.every_m) - 1

    @property
    def directions(self) -> tuple[Direction, ...]:
        return ("up", "down") if self.direction == "both" else (self.direction,)

    def signals(self, track: str, length_m: float) -> list[dict[str, object]]:
        """The entries that this stands for."""
        return [
            {
                "id": f"{track}-{number}{'d' if direction == 'down' else ''}",
                "at_m": number * self.every_m,
                "direction": direction,
            }
            for number in range(1, self.count(length_m) + 1)
            for direction in self.directions
        ]


class Stop(Element):
    """Where the front of a train stands, whichever way it is going."""

    id: Name
    at_m: Metres


class Link(Element):
    """What linking says of the next balise group (SUBSET-026 3.4.4)."""

    to: Name
    distance_m: Metres
    reaction: Literal["trip", "service_brake", "none"] = "service_brake"


def _duty(value: object) -> object:
    return {"purpose": value} if isinstance(value, str) else value


class BaliseGroup(Content):
    """A balise group, with its first balise at `at_m` and the others beyond it.

    With `packets` or `telegrams` it sends those, and nothing else.
    """

    id: Name
    at_m: Metres
    direction: Direction = "up"
    """Its nominal direction."""
    balises: int = Field(default=2, ge=1, le=8)
    """With `telegrams`, as many as there are of those."""
    spacing_m: float = Field(default=3, ge=1, le=500)
    """From each balise to the next."""
    linked: bool = True
    """Q_LINK. With `telegrams`, their headers say it."""
    duplicated: bool = False
    """Its balises are pairs that send the same telegram (M_DUP), so half of them give it room."""
    nid_c: int | None = Field(default=None, ge=0, le=1023)
    """With `nid_bg`, for a group outside the country or region of `engineering`."""
    nid_bg: int | None = Field(default=None, ge=0, le=16382)
    reaction: Literal["trip", "service_brake", "none"] = "none"
    """What linking tells a train to do if it misses this group."""
    linking: tuple[Link, ...] = ()
    duties: tuple[
        Annotated[Duty, BeforeValidator(_duty, json_schema_input_type=Purpose | Duty)], ...
    ] = Field(default=(Duty(purpose="location"),), min_length=1)
    """What it is for. Each is a purpose, or a mapping with one."""
    by_route: tuple[SwitchedContent, ...] = ()
    """What it sends in place of its own content, while routes from one signal are clear."""
    default: Content | None = None
    """With `by_route`: what it sends when its LEU has failed. Left out: its own content."""
    faulty: bool = False
    """Its content is meant to be wrong, so it is sent without being checked."""

    @model_validator(mode="after")
    def _counts_its_telegrams(self) -> Self:
        if self.telegrams and "balises" not in self.model_fields_set:
            object.__setattr__(self, "balises", len(self.telegrams))
        for content in (self, *self.by_route, self.default):
            if content and content.telegrams and len(content.telegrams) != self.balises:
                counts = f"{self.balises} balises, but {len(content.telegrams)} telegrams"
                raise ValueError(f"the group has {counts}; give one for each balise")
        if (self.by_route or self.faulty) and not self.is_given:
            raise ValueError(
                "by_route and faulty need the group's own packets or telegrams; "
                "packets: [] sends nothing but the headers"
            )
        if self.default and not (self.by_route and self.default.is_given):
            raise ValueError("default needs packets or telegrams, and by_route beside it")
        return self

    @model_validator(mode="after")
    def _can_do_its_duties(self) -> Self:
        if self.duplicated and (self.is_given or self.balises % 2):
            raise ValueError(
                "duplicated needs an even number of balises, and no packets or telegrams"
            )
        may_be_unlinked = (*get_args(UnlinkedPurpose), "location")
        for duty in () if self.linked or self.is_given else self.duties:
            if duty.purpose not in may_be_unlinked:
                raise ValueError(f"a group with the duty {duty.purpose} must be linked")
        return self

    @model_validator(mode="after")
    def _has_a_whole_identity(self) -> Self:
        if self.nid_c is not None and self.nid_bg is None:
            raise ValueError("with nid_c, give nid_bg too")
        return self


class Track(Element):
    """A length of plain track. Positions rise from its start, going "up"."""

    id: Name
    length_m: float = Field(gt=0, le=limits.TRACK_M)
    speeds: Annotated[tuple[SpeedStep, ...], Field(min_length=1), rising("from_m")]
    gradients: Annotated[tuple[GradientStep, ...], Field(min_length=1), rising("from_m")] = (
        GradientStep(from_m=0, permille=0),
    )
    levels: Annotated[tuple[LevelStep, ...], Field(min_length=1), rising("from_m")] = (
        LevelStep(from_m=0, level="2"),
    )
    direction: Literal["up", "down", "both"] | None = None
    """The way that trains may run. Left out, `preferred_direction` decides."""
    preferred_direction: Direction | None = None
    """Only a train whose stops leave no choice runs the other way. Without this and `direction`,
    it is the way that the track's signals face, if they all face one way."""
    signals: tuple[Signal, ...] = ()
    """A list in any order, or `{every_m: N}`, which is expanded on loading."""
    stops: tuple[Stop, ...] = ()
    balise_groups: tuple[BaliseGroup, ...] = ()
    level_crossings: tuple[LevelCrossing, ...] = ()
    conditions: tuple[Annotated[Condition, Field(discriminator="kind")], ...] = ()
    """Track conditions, low adhesion, route suitability, and areas of other modes."""
    texts: tuple[Text, ...] = ()
    kilometre_posts: Annotated[tuple[KilometrePost, ...], rising("at_m", from_zero=False)] = ()
    detection_m: tuple[Metres, ...] = ()
    """Boundaries of train detection sections, in addition to those that are engineered."""
    sections: tuple[SectionStep, ...] = ()
    """All its train detection sections going up, in place of those that are engineered."""
    coordinates: tuple[tuple[Latitude, Longitude], ...] = ()
    """Its course from start to end, in degrees of WGS 84. It serves only to draw a map."""

    @property
    def features(self) -> tuple[Feature, ...]:
        return (*self.level_crossings, *self.conditions, *self.texts)

    @field_validator(
        "signals", mode="before", json_schema_input_type=tuple[Signal, ...] | SignalSpacing
    )
    @classmethod
    def _expand_spacing(cls, value: object, info: ValidationInfo) -> object:
        if not isinstance(value, dict):
            return value
        spacing = SignalSpacing.model_validate(value)
        if "id" not in info.data or "length_m" not in info.data:
            return ()
        if spacing.count(info.data["length_m"]) > limits.SIGNALS:
            raise ValueError(f"this makes more signals than the limit of {limits.SIGNALS:,}")
        return spacing.signals(info.data["id"], info.data["length_m"])

    @model_validator(mode="after")
    def _says_each_thing_once(self) -> Self:
        if self.direction in ("up", "down") and self.preferred_direction:
            raise ValueError(f"with direction: {self.direction}, leave preferred_direction out")
        if self.sections and self.detection_m:
            raise ValueError("with sections, leave detection_m out: begin a section there")
        return self


class Points(Element):
    """A set of points. It has no length: three track ends meet at it."""

    id: Name
    toe: End
    normal: End
    reverse: End
    reverse_kmh: Kmh | None = None
    throw_s: ThrowTime | None = None


class Crossing(Element):
    """A diamond crossing, where the ways `first` and `second` cross, with or without slips.

    `first[0]` and `second[0]` lie on the same side. A single slip also leads from `first[0]` to
    `second[1]`, and a double slip from `second[0]` to `first[1]` as well.
    """

    id: Name
    first: tuple[End, End]
    second: tuple[End, End]
    slip: Literal["none", "single", "double"] = "none"
    slip_kmh: Kmh | None = None
    throw_s: ThrowTime | None = None
