"""What engineering makes of a scenario: the trackside, and the missions of the trains on it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING

from etcsim.railway.geometry import Path, Position
from etcsim.railway.network import Network
from etcsim.railway.trackside import Area, Route, Trackside

if TYPE_CHECKING:
    from etcsim.scenario import Problem, Scenario
    from etcsim.scenario.model.stock import RollingStock


@dataclass(frozen=True, slots=True)
class Call:
    """A stop in a train's timetable."""

    stop: str
    index: int
    """Its place in the timetable, from 0."""
    position: Position
    """Where the front stops, facing as the train arrives."""
    dwell_ms: int
    """The least, with what a disturbance adds."""
    depart_ms: int = 0
    """The train does not leave before this."""
    arrive_ms: int = 0
    """The booked arrival, or 0."""


@dataclass(frozen=True, slots=True)
class Mission:
    """A run in one direction, from Start of Mission to End of Mission."""

    origin: Call
    """The train's first stop, or the last call of the mission before."""
    body: Path
    """The track under the train, from rear to front, less what hangs outside the line's end.

    After changing ends, the true place differs from this by the error of the driver's stop.
    """
    calls: tuple[Call, ...]
    """The stops still to make."""
    route: str
    """The start route."""
    group: str
    """The first balise group ahead."""
    area: Area
    network: Network = field(compare=False)
    """With every wrong line barred that its stops do not force it onto."""

    def is_wrong_line(self, route: Route) -> bool:
        """Whether a route leads over track that this mission is to keep off."""
        return any((s.track, s.up) in self.network.barred for s in route.path.stretches[1:])

    @property
    def start(self) -> Position:
        """The front end."""
        return self.body.end


@dataclass(frozen=True, slots=True)
class TimetabledTrain:
    """One train; a `repeat` in the scenario makes several."""

    id: str
    nid_engine: int
    stock: "RollingStock"
    depart_ms: int
    """When it asks to enter the network."""
    missions: tuple[Mission, ...]
    entry: int
    """Its index in `scenario.trains`."""
    priority: int = 5
    """The lowest number goes first."""


@dataclass(frozen=True, slots=True)
class Plan(Trackside):
    """The engineered railway with its traffic. Every process holds the same one."""

    scenario: "Scenario"
    trains: Mapping[str, TimetabledTrain]
    warnings: "tuple[Problem, ...]" = ()
    """Engineering that works, but that its author should look at."""

    def trackside(self) -> Trackside:
        """The slice for trackside equipment, from which the scenario cannot be reached."""
        return Trackside(*(getattr(self, each.name) for each in fields(Trackside)))
