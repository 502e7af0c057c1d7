"""The engineered line without its traffic: all that trackside equipment is configured with.

It holds no timetable, no rolling stock and no fault. Nothing changes it during a run.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal, NamedTuple

from etcsim.language.states import Level
from etcsim.railway.along import Marks, Profile
from etcsim.railway.geometry import Lie, Path, Position, Stretch
from etcsim.railway.network import Network
from etcsim.scenario.model.equipment import Engineering, Latency, Radio
from etcsim.scenario.model.features import Feature
from etcsim.scenario.model.layout import Track
from etcsim.scenario.model.national import NationalValues


class Area(NamedTuple):
    """The level of a place and, in Levels 2 and 3 only, the name of its RBC."""

    level: Level
    rbc: str | None = None


@dataclass(frozen=True, slots=True)
class Rbc:
    id: str
    nid_c: int
    nid_rbc: int
    radio_number: str
    """NID_RADIO, as digits."""


class OverlapTimer(NamedTuple):
    """When a train gives up most of an overlap (SUBSET-026 3.8.4.4)."""

    danger_m: float
    """How much stays locked beyond the signal."""
    start_m: float
    """How far in rear of the signal it starts: where the last detection section begins."""
    timeout_ms: int


@dataclass(frozen=True, slots=True)
class Signal:
    """A main signal or marker board: an end of authority, and a boundary between sections."""

    id: str
    position: Position
    overlap: Path
    """From the signal to its danger point. It never passes a junction, and may have no length."""
    area: Area
    """That of the track in rear of it."""
    group: str | None
    """In Level 1, the balise group just in rear that its LEU drives."""
    stand_m: float
    """A train's front stands at least so far in rear while it shows stop, or reads that group."""
    release: float | Literal["on_board", "national"] = "on_board"
    """The release speed in m/s, or where the train is to take it from."""
    added: bool = False
    """Put up by engineering, not by the scenario."""
    overlap_timer: OverlapTimer | None = None
    speeds_ms: tuple[tuple[str | None, float], ...] = ()
    """What it shows, after the signal that the route leads to. None stands for any."""
    limit_ms: float = 0.0
    """Above 0, it is a limit of authority with this speed."""
    repositioning: bool = False
    """Authorities from it are as long as its shortest route, until a train is repositioned."""
    repositioning_group: str | None = None
    """The group that gives the distance to it."""


@dataclass(frozen=True, slots=True)
class Section:
    """A train detection section. Every place on the network is in exactly one."""

    id: str
    stretches: tuple[Stretch, ...]
    """All going up. One, or at a junction those on each side as far as the fouling point."""
    junction: str | None = None
    """The points, slip or crossing in it."""
    moving_block: bool = False
    """Plain Level 3 line: trains in one direction may share it, and the RBC keeps them apart."""
    sub_sections: tuple[Stretch, ...] = ()
    """In hybrid Level 3, its virtual sub-sections, in rising order."""


class Flank(NamedTuple):
    """Points off a route that must lie away from it, until the train has cleared a junction."""

    points: str
    lie: Lie
    protects: str
    """The points, slip or crossing on the route."""


@dataclass(frozen=True, slots=True)
class Route:
    """From a signal, or from where a mission begins, to the next signal or the line's end."""

    id: str
    entry: str | None
    """The signal. None for a start route, whose path begins at the rear of the train."""
    exit: str | None
    """The signal. None at the line's end."""
    path: Path
    points: tuple[tuple[str, Lie], ...]
    sections: tuple[str, ...]
    """Those that the path touches, in the order of travel."""
    overlap: Path
    """From the end of the path to the danger point. There are no junctions in it."""
    overlap_sections: tuple[str, ...]
    moving_block: bool = False
    """Whether it ends in moving block. Only a start route can lead out of moving block."""
    flank: tuple[Flank, ...] = ()


class Purpose(StrEnum):
    """Why a balise group is there."""

    SIGNAL = "signal"
    """Level 1: gives the authority from its signal onwards, or orders a stop."""
    INFILL = "infill"
    """Level 1: tells ahead of time what the group at its signal would give."""
    START = "start"
    """The first group of a mission. In Level 1 it gives an authority."""
    REPEATER = "repeater"
    """Level 1: renews the authority and the track description within a long block."""
    REPOSITIONING = "repositioning"
    """Level 1: gives the distance to the next signal, and the track up to it, after a junction."""
    SESSION = "session"
    """Orders a session with the RBC beyond a border."""
    ANNOUNCEMENT = "announcement"
    """Announces the level beyond a border and, from Level 0 or NTC, the restrictions there."""
    RESTRICTIONS = "restrictions"
    """In Level 0: tells of the temporary speed restrictions beyond a border, in time to brake."""
    BORDER = "border"
    """Orders the level or the RBC of a border, there and then."""
    STOP_IF_IN_SR = "stop_if_in_sr"
    """Trips a train in Staff Responsible, unless its driver has selected Override."""
    LOCATION = "location"
    """Only tells a train where it is."""
    NOTICE = "notice"
    """Tells of a text, of a big metal mass, or of the limit of a shunting area."""


class Notice(NamedTuple):
    """A feature that a group tells of, between two distances beyond that group."""

    feature: Feature
    from_m: float
    to_m: float


class GivenContent(NamedTuple):
    """The telegrams that the scenario gives a group. Each message has them by N_PIG."""

    message: tuple[bytes, ...]
    by_route: tuple[tuple[tuple[str, ...], tuple[bytes, ...]], ...] = ()
    """Routes from one signal, and the message while they are clear. The longest come first."""
    default: tuple[bytes, ...] | None = None
    """The message when its LEU has failed."""
    faulty: bool = False

    @property
    def messages(self) -> list[tuple[bytes, ...]]:
        """All that it may send."""
        switched = [message for _, message in self.by_route]
        return [self.message, *switched, *([self.default] if self.default else [])]

    def signal(self, routes: Mapping[str, Route]) -> str | None:
        """The signal whose aspect switches it, if any does."""
        return routes[self.by_route[0][0][0]].entry if self.by_route else None


@dataclass(frozen=True, slots=True)
class Border:
    """A change of level or of RBC, as met in one direction. Each has a twin for the other."""

    position: Position
    before: Area
    after: Area
    group: str | None = None
    """The balise group that orders the change. None in a direction that no train takes."""


@dataclass(frozen=True, slots=True)
class Duty:
    """One thing that a balise group does, for trains in one direction."""

    purpose: Purpose
    up: bool
    signal: str | None = None
    """The signal whose aspect the telegram follows."""
    way: Path | None = None
    """From the group to that signal, or else to the line's end. None: it gives no authority."""
    border: Border | None = None
    border_m: float = 0.0
    """From the group to that of the border."""
    notice: Notice | None = None


@dataclass(frozen=True, slots=True)
class BaliseGroup:
    id: str
    nid_c: int
    nid_bg: int
    position: Position
    """Its location reference, the balise with N_PIG 0, facing in its nominal direction."""
    balises_m: tuple[float, ...]
    """Where each balise lies on that track, by N_PIG."""
    duties: tuple[Duty, ...]
    accuracy_m: int = 1
    """Q_LOCACC."""
    reaction: Literal["trip", "service_brake", "none"] = "none"
    """What linking tells a train to do if it misses the group."""
    linked: bool = True
    given: GivenContent | None = None
    """With this, it sends nothing else: its duties only say which part it plays."""
    duplicated: bool = False
    """Its balises are pairs that send the same telegram."""


class Balise(NamedTuple):
    group: BaliseGroup
    position_in_group: int


class Start(NamedTuple):
    """A place that is engineered for missions to begin at."""

    body: Path
    """The track that a train stands on there, from its rear to its front."""
    route: str
    """The start route."""
    group: str
    """The first balise group ahead."""


@dataclass(frozen=True, slots=True)
class Trackside:
    """Mappings are by name, in a fixed order."""

    tracks: tuple[Track, ...]
    national_values: NationalValues
    engineering: Engineering
    latency: Latency
    radio: Radio

    network: Network
    rbcs: Mapping[str, Rbc]
    signals: Mapping[str, Signal]
    sections: Mapping[str, Section]
    routes: Mapping[str, Route]
    routes_from: Mapping[str, tuple[Route, ...]]
    """For every signal, the straightest first. There are none where no train can come."""
    groups: Mapping[str, BaliseGroup]
    groups_by_identity: Mapping[tuple[int, int], BaliseGroup]
    """By (NID_C, NID_BG)."""
    starts: tuple[Start, ...]

    area_profile: Profile[Area]
    section_profile: Profile[Section]
    signal_marks: Marks[Signal]
    group_marks: Marks[BaliseGroup]
    balise_marks: Marks[Balise]
    stop_marks: Marks[str]
    border_marks: Marks[Border]

    def track(self, name: str) -> "Track":
        return self.tracks[self.network.number_of(name)]
