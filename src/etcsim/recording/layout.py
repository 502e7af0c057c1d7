"""What a recording keeps of the railway, so that it can be reported without being engineered again.

This is part of the stored format: a field may be added, with a default, but never changed.
"""

from typing import Any

from pydantic import BaseModel, ConfigDict

End = tuple[str, bool]
"""A track, and whether it is the end with the higher position."""


class _Stored(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)


class Track(_Stored):
    id: str
    length_m: float
    speeds: list[tuple[float, float]]
    """From where, and km/h."""
    gradients: list[tuple[float, float]]
    """From where, and per mille going up."""
    levels: list[tuple[float, str, str]]
    """From where, the level, and the RBC or ""."""
    down_speeds: list[tuple[float, float]] = []
    """As `speeds`, for trains going down. Where it is empty, `speeds` holds both ways."""
    coordinates: list[tuple[float, float]] = []
    """Latitude and longitude, from its start to its end."""


class Place(_Stored):
    """A stop, a signal or a balise group."""

    id: str
    track: str
    at_m: float
    down: bool = False


class Feature(_Stored):
    """A level crossing, a track condition, a text or a kilometre post."""

    kind: str
    name: str
    """The crossing's, the words of a text, the kilometrage, or nothing."""
    track: str
    from_m: float
    to_m: float


class Points(_Stored):
    id: str
    toe: End
    normal: End
    reverse: End


class Crossing(_Stored):
    id: str
    first: tuple[End, End]
    second: tuple[End, End]
    slip: str


class Section(_Stored):
    """A train detection section."""

    id: str
    parts: list[tuple[str, float, float]]
    moving_block: bool = False


class Call(_Stored):
    stop: str
    dwell_s: float
    depart_s: float | None
    arrive_s: float | None = None
    disturbance_s: float = 0
    passes: bool = False
    coupling: str | None = None
    """joins, joined_by, splits_off or splits_from."""
    other_train: str | None = None


class Train(_Stored):
    id: str
    stock: str
    length_m: float
    max_speed_kmh: float
    depart_s: float
    calls: list[Call]
    nid_engine: int | None = None
    category: str | None = None


class Expectation(_Stored):
    train: str
    key: str
    value: float


class Layout(_Stored):
    """The railway and its timetable."""

    name: str
    seed: int
    tracks: list[Track]
    joins: list[tuple[End, End]]
    points: list[Points]
    crossings: list[Crossing]
    stops: list[Place]
    signals: list[Place]
    groups: list[Place]
    sections: list[Section]
    trains: list[Train]
    expectations: list[Expectation]
    features: list[Feature] = []
    stations: dict[str, list[str]] = {}
    """The stops of each."""
    strict: bool = False
    attribution: str = ""
    conduct: list[dict[str, Any]] = []
    """The entries of `expect` that have conditions, as in the scenario."""
    triggers: dict[str, str] = {}
    """By command, its `when` in words."""
    juridical_start: str = ""
    """If it was made from a juridical file and not by a run: which date is at which time."""
