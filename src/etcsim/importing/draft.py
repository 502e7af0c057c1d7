"""What a reader makes of a file, before a scenario is completed around it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Final, NamedTuple

from etcsim.importing.geography import Coordinates
from etcsim.importing.names import some
from etcsim.importing.steps import Steps
from etcsim.importing.timetables.services import Service
from etcsim.scenario.model.values import Direction, TrackEnd

LINK_M: Final = 1.0
"""The length of track that is put in where a scenario needs some and the file has none."""
_NAMES_LISTED: Final = 20


@dataclass
class DraftSignal:
    id: str
    at_m: float
    direction: Direction = "up"
    overlap_m: float | None = None
    release_kmh: float | None = None


@dataclass(frozen=True)
class DraftStop:
    id: str
    at_m: float
    station: str = ""
    """A sample train calls at only one of the stops of a station."""
    direction: Direction | None = None
    """The way of the trains that it is meant for, if not both."""
    codes: tuple[str, ...] = ()
    """What a timetable may call its platform or its track."""


@dataclass(frozen=True)
class DraftGroup:
    """A balise group."""

    id: str
    at_m: float
    balises: int = 2
    nid_bg: int | None = None


@dataclass(frozen=True)
class DraftLevelCrossing:
    id: str
    """The same on each track that its road crosses."""
    at_m: float
    length_m: float = 10
    kmh: float | None = None
    """The speed over it while it is not protected."""


@dataclass
class Station:
    """What else identifies the operational point that stops name as their `station`."""

    codes: list[str] = field(default_factory=list)
    """Abbreviations, numbers, and names in other languages."""
    coordinates: Coordinates | None = None


class Limit(NamedTuple):
    """A speed limit on a part of a track."""

    from_m: float
    to_m: float
    kmh: float
    direction: Direction | None = None
    is_restriction: bool = False
    """It only lowers the line speed, and says nothing of what that is."""


@dataclass
class DraftTrack:
    id: str
    length_m: float
    limits: list[Limit] = field(default_factory=list)
    default_kmh: float | None = None
    """What the file gives for the whole track, to hold where it has no limit."""
    side_kmh: float | None = None
    """Set for a siding or a crossover: the most that a guess may give it."""
    speeds: Steps = field(default_factory=list)
    """Going up. This and `down_speeds` are worked out from the three above."""
    down_speeds: Steps = field(default_factory=list)
    gradients: Steps = field(default_factory=list)
    fitted: list[tuple[float, float]] = field(default_factory=list)
    """The parts that have ETCS. See `Draft.unfitted_level`."""
    direction: str | None = None
    preferred_direction: Direction | None = None
    signals: list[DraftSignal] = field(default_factory=list)
    stops: list[DraftStop] = field(default_factory=list)
    groups: list[DraftGroup] = field(default_factory=list)
    level_crossings: list[DraftLevelCrossing] = field(default_factory=list)
    detection_m: list[float] = field(default_factory=list)
    coordinates: list[Coordinates] = field(default_factory=list)


class Way(NamedTuple):
    """Trains can pass between two track ends."""

    a: TrackEnd
    b: TrackEnd
    is_curved: bool = False
    """It is the branch of a switch, or the curve of a slip."""
    kmh: float | None = None
    is_one_way: bool = False
    """Only from `a` to `b`."""


@dataclass
class Junction:
    """A place where track ends meet. With a single way, it is a plain join."""

    id: str
    ways: list[Way]
    throw_s: float | None = None


class Place(NamedTuple):
    track: str
    at_m: float


@dataclass
class DraftRoute:
    """A row of the file's route table."""

    id: str
    entry: Place
    exit: Place
    """A signal, or the end of the line."""
    entry_signal: str | None
    """None if it begins at something that is no main signal of the draft."""
    via: list[TrackEnd] = field(default_factory=list)
    """The legs of switches that the file has it take."""
    overlap: float | Place | None = None
    """How far beyond the exit the danger point lies, or where."""
    release_kmh: float | None = None


@dataclass
class Draft:
    """A network, rolling stock, a timetable, or several of these."""

    name: str
    tracks: list[DraftTrack] = field(default_factory=list)
    junctions: list[Junction] = field(default_factory=list)
    routes: list[DraftRoute] = field(default_factory=list)
    stations: dict[str, Station] = field(default_factory=dict)
    services: list[Service] = field(default_factory=list)
    """The trains of its timetable, on the one day that is read."""
    unfitted_level: str | None = None
    """The level outside the tracks' `fitted` parts. None: the whole network has ETCS."""
    rolling_stock: dict[str, dict[str, Any]] = field(default_factory=dict)
    """Entries of a scenario's `rolling_stock`."""
    running: list[str] = field(default_factory=list)
    """Those of them that the sample trains use."""
    braking_ms2: dict[str, float] = field(default_factory=dict)
    """The constant rate at which the source brakes each of them, where it has one."""
    is_plain_line: bool = False
    """It is one track whose signals all face up."""
    credit: str = ""
    """Who made the source, and under which licence, where it says so."""
    remarks: dict[str, list[str]] = field(default_factory=dict)
    """Each kind of thing that was assumed, mended or left out, with the names of its cases."""

    def assume(self, what: str, *names: str) -> None:
        self.remarks.setdefault(f"assumed: {what}", []).extend(names)

    def mend(self, what: str, *names: str) -> None:
        self.remarks.setdefault(f"mended: {what}", []).extend(names)

    def leave_out(self, what: str, *names: str) -> None:
        self.remarks.setdefault(f"left out: {what}", []).extend(names)

    def leave_out_counted(self, counts: Mapping[str, int]) -> None:
        """Notes kinds of things in the file that have no place in a scenario."""
        if kinds := [f"{kind} ({count})" for kind, count in counts.items() if count]:
            self.leave_out(", ".join(kinds))

    def take_notes(self, other: "Draft") -> None:
        for kind, names in other.remarks.items():
            self.remarks.setdefault(kind, []).extend(names)

    def stops_by_station(self) -> dict[str, list[DraftStop]]:
        stops: dict[str, list[DraftStop]] = {}
        for stop in (stop for track in self.tracks for stop in track.stops):
            stops.setdefault(stop.station, []).append(stop)
        return stops

    def notes(self) -> list[str]:
        """One line for each kind: what was assumed, then mended, then left out."""
        lines = [
            f"{kind} ({len(names)}): {some(dict.fromkeys(names), _NAMES_LISTED)}" if names else kind
            for kind, names in self.remarks.items()
        ]
        return sorted(lines, key=lambda line: "aml".index(line[0]))

    def ways(self) -> Iterator[Way]:
        return (way for junction in self.junctions for way in junction.ways)

    def onward(self) -> dict[TrackEnd, list[tuple[TrackEnd, Way]]]:
        """For each end that a train runs off, those that it can come onto; the straight first."""
        onward = defaultdict(list)
        for way in sorted(self.ways(), key=lambda way: way.is_curved):
            onward[way.a].append((way.b, way))
            if not way.is_one_way:
                onward[way.b].append((way.a, way))
        return onward

    def keep_only(self, kept: set[str]) -> None:
        """Removes all other tracks, and the ways that lead to them."""
        self.tracks = [track for track in self.tracks if track.id in kept]
        for junction in self.junctions:
            junction.ways = [way for way in junction.ways if {way.a.track, way.b.track} <= kept]
        self.junctions = [junction for junction in self.junctions if junction.ways]


def other_end(end: TrackEnd) -> TrackEnd:
    return TrackEnd(end.track, "end" if end.side == "start" else "start")
