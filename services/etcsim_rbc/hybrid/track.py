"""What the state machine knows: sections, sub-sections, and the trains on them."""

import math
from collections.abc import Callable
from enum import Enum
from typing import NamedTuple


class State(Enum):
    """Of a virtual sub-section (3.2)."""

    FREE = "free"
    OCCUPIED = "occupied"
    """A whole train is on it, with nothing behind."""
    AMBIGUOUS = "ambiguous"
    """A train is on it, and other vehicles may be."""
    UNKNOWN = "unknown"
    """No train reports to be on it, but it may not be free."""


class Detection:
    """A train detection section."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.is_occupied = False
        self.parts: list[SubSection] = []
        self.ghost_ms: int | None = None
        """When its ghost train propagation timer expires."""
        self.left_by: Train | None = None
        """The train whose shadow train timer B was last started here."""

    def trains(self) -> list["Train"]:
        """Those that are on it, or have an authority onto it."""
        return list(dict.fromkeys([place.train for part in self.parts for place in part.places]))


class SubSection:
    """A virtual sub-section."""

    def __init__(self, name: str, detection: Detection) -> None:
        self.name = name
        self.detection = detection
        self.state = State.FREE
        self.places: list[Place] = []
        self.disconnect_ms: int | None = None
        """When its disconnect propagation timer expires."""
        self.integrity_ms: int | None = None
        """When its integrity loss propagation timer expires."""

    def located(self) -> list["Train"]:
        """The connected trains that are on it."""
        return [it.train for it in self.places if it.is_located and it.train.is_connected]


class Part(NamedTuple):
    """A sub-section, between two distances along a train's way."""

    from_m: float
    to_m: float
    sub_section: SubSection


Survey = Callable[[float, float], list[Part]]
"""The sub-sections that a way touches between two distances, in order."""


class Place:
    """A sub-section under a train or its authority (3.1.1.7)."""

    def __init__(self, train: "Train", part: Part, *, is_entry: bool) -> None:
        self.train = train
        self.from_m = part.from_m
        self.to_m = part.to_m
        self.sub_section = part.sub_section
        self.is_entry = is_entry
        """The train comes to it from outside the area."""
        self.is_located = False
        """It is part of the train's location, or of the one memorised (3.3.1.3)."""
        self.is_on_sight = part.sub_section.state is State.UNKNOWN
        """It was unknown when the authority was given."""


class Report(NamedTuple):
    """A position report, in distances along the train's way."""

    min_front_m: float
    max_front_m: float
    speed_ms: float
    length_m: float
    """That of the train data."""
    confirmed_rear_m: float | None
    """None unless integrity is confirmed."""
    has_lost_integrity: bool = False


class Train:
    """One train in one mission."""

    def __init__(self, name: str, survey: Survey, rear_m: float) -> None:
        self.name = name
        self.survey = survey
        self.places: list[Place] = []
        """From the rear of its location to the end of its authority."""
        self.behind: SubSection | None = None
        """The one that it has left last."""
        self.state = State.OCCUPIED
        """That of the sub-section on which its front was last located."""
        self.surveyed_m = rear_m
        self.last_part_m = rear_m
        """Where the last of its places ends."""
        self.authority_m = rear_m
        self.min_front_m = -math.inf
        self.max_front_m = -math.inf
        self.passed_m = rear_m
        """Train detection has seen all of it pass here."""

        self.is_connected = True
        self.is_mute = False
        """Its mute timer has expired, so it may be anywhere within its authority."""
        self.mute_ms: int | None = None
        """When that timer expires."""
        self.is_integer = True
        """3.5. Until its first report it is taken to be, which frees nothing."""
        self.confirmed_ms: int | None = None
        self.length_m: float | None = None
        self.whole_length_m: float | None = None
        """Its length when it was last found not to be whole."""
        self.shadow_a: tuple[float, int] | None = None
        """Shadow train timer A: the end of the section that has become free, and until when."""
        self.shadow_b: tuple[Detection, int] | None = None
        """Shadow train timer B: the section that it reports to have left, and until when."""

    def location(self) -> list[SubSection]:
        """From its rear to its front."""
        return [place.sub_section for place in self.places if place.is_located]
