"""What a line has besides speeds and signals: level crossings, track conditions, texts, posts."""

from typing import Annotated, Final, Literal, Self

from pydantic import AfterValidator, Field, WithJsonSchema, model_validator

from etcsim.scenario.model.values import AxleLoad, Direction, Element, Kmh, Metres, Name

TractionSystem = Literal["ac_25kv", "ac_15kv", "dc_3kv", "dc_1500v", "dc_750v"]
"""In the order of M_VOLTAGE, from 1."""
LoadingGauge = Literal["G1", "GA", "GB", "GC"]

_HEIGHTS_MM: Final = (200, 300, 550, 580, 680, 685, 730, 760, 840, 900, 915, 920, 960, 1100)
"""Those of M_PLATFORM."""
_LONGEST_TEXT: Final = 255


class LevelCrossing(Element):
    """A road over the track. It is protected unless a `level_crossing_failure` strikes it."""

    id: Name
    """A road over several tracks has the same name on each, and fails as one."""
    at_m: Metres
    """Its middle."""
    length_m: float = Field(default=10, ge=1, le=500)
    kmh: Kmh = 20
    """The speed over it while it is not protected."""
    stop: bool = False
    """While it is not protected, a train first stops before it."""

    @property
    def from_m(self) -> float:
        return self.at_m - self.length_m / 2

    @property
    def to_m(self) -> float:
        return self.at_m + self.length_m / 2

    def holds_going(self, up: bool) -> bool:
        return True


class Area(Element):
    """Something that holds along a part of the track."""

    from_m: Metres
    to_m: Metres
    direction: Direction | None = None
    """The trains that it is for. Left out: all."""

    def holds_going(self, up: bool) -> bool:
        return self.direction is None or (self.direction == "up") == up

    @model_validator(mode="after")
    def _has_length(self) -> Self:
        if self.to_m <= self.from_m:
            raise ValueError(f"to_m ({self.to_m:.10g}) must be above from_m ({self.from_m:.10g})")
        return self


class PlainCondition(Area):
    """A track condition that has nothing but its extent (SUBSET-026 3.12.1.3)."""

    kind: Literal[
        "non_stopping_area",
        "tunnel_stopping_area",
        "sound_horn",
        "radio_hole",
        "air_tightness",
        "no_regenerative_brake",
        "no_magnetic_shoe_brake",
        "no_eddy_current_service_brake",
        "no_eddy_current_emergency_brake",
        "big_metal_mass",
        "low_adhesion",
    ]


class WithoutPower(Area):
    """An electric train has no traction while its front is in here."""

    rescue_s: float = Field(default=600, ge=0, le=86_400)
    """How long a train that has come to a stand in it waits, before it is given power."""


class PowerlessSection(WithoutPower):
    """A neutral section."""

    kind: Literal["powerless_section"]
    lower_pantograph: bool = False
    """Otherwise it is passed with the main switch off."""


class ChangeOfTraction(WithoutPower):
    """The gap between two supplies, which is passed with the pantograph lowered."""

    kind: Literal["change_of_traction"]
    before: TractionSystem
    """The supply in rear of it, for a train going up."""
    after: TractionSystem

    def system_ahead(self, up: bool) -> TractionSystem:
        return self.after if up else self.before


def _is_a_height(millimetres: int) -> int:
    if millimetres not in _HEIGHTS_MM:
        raise ValueError(f"expected one of {', '.join(map(str, _HEIGHTS_MM))}")
    return millimetres


class Platform(Area):
    """A station platform."""

    kind: Literal["platform"]
    height_mm: Annotated[
        int, AfterValidator(_is_a_height), WithJsonSchema({"enum": [*_HEIGHTS_MM]})
    ] = 760
    side: Literal["left", "right", "both"] = "right"
    """As seen going up."""


class RouteSuitability(Area):
    """Track that only some trains may enter (SUBSET-026 3.12.2)."""

    kind: Literal["route_suitability"]
    max_axle_load: AxleLoad | None = None
    loading_gauges: tuple[LoadingGauge, ...] | None = Field(default=None, min_length=1)

    @model_validator(mode="after")
    def _limits_something(self) -> Self:
        if self.max_axle_load is None and self.loading_gauges is None:
            raise ValueError("give max_axle_load or loading_gauges")
        return self


class LimitedSupervision(Area):
    """An area that is run in Limited Supervision (SUBSET-026 5.19)."""

    kind: Literal["limited_supervision"]
    kmh: Kmh | None = None
    """The ceiling. Left out: V_NVLIMSUPERV."""
    acknowledge_m: Metres | None = None
    """How far before it the driver is asked. Left out: a braking distance from the ceiling."""


class ReversingArea(Area):
    """Where a train that stands is allowed to reverse (SUBSET-026 3.15.4)."""

    kind: Literal["reversing"]
    distance_m: Metres = 2000
    """How far back it may go, from the area's end."""
    kmh: Kmh = 30


class ShuntingArea(Area):
    """Where trains may run in Shunting (SUBSET-026 4.4.8)."""

    kind: Literal["shunting_area"]
    id: Name
    """An area over several tracks has the same name on each."""
    direction: None = None


Condition = (
    PlainCondition
    | PowerlessSection
    | ChangeOfTraction
    | Platform
    | RouteSuitability
    | LimitedSupervision
    | ReversingArea
    | ShuntingArea
)


def _can_be_sent(text: str) -> str:
    if not text.strip() or len(text) > _LONGEST_TEXT:
        raise ValueError(f"a text has 1 to {_LONGEST_TEXT} characters")
    if strange := [letter for letter in text if ord(letter) > 255 or not letter.isprintable()]:
        raise ValueError(f"X_TEXT has only the printable letters of Latin-1, so not {strange[0]!r}")
    return text


class Text(Area):
    """A text that the driver is shown along a part of the track (SUBSET-026 3.12.3)."""

    text: Annotated[str, AfterValidator(_can_be_sent)]
    important: bool = False
    acknowledge: bool = False
    brake: Literal["service", "emergency"] | None = None
    """The brake that is applied at its end, if the driver has not acknowledged it."""

    @model_validator(mode="after")
    def _brakes_for_a_reason(self) -> Self:
        if self.brake and not self.acknowledge:
            raise ValueError("brake needs acknowledge: true")
        return self


class KilometrePost(Element):
    """The line's kilometrage, from here to the next post. The first also holds in rear of it."""

    at_m: Metres
    km: float = Field(ge=0, le=9999.999)
    rising: Direction = "up"
    """The direction in which the kilometrage rises."""


Feature = LevelCrossing | Condition | Text
"""Whatever lies between two places of a track."""


def kind_of(feature: Feature) -> str:
    """Such as "level_crossing", "text" or "radio_hole"."""
    if isinstance(feature, LevelCrossing):
        return "level_crossing"
    return "text" if isinstance(feature, Text) else feature.kind
