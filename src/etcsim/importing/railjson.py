"""Infrastructure in OSRD's RailJSON."""

import math
from collections import Counter
from itertools import pairwise
from typing import Annotated, Any, Final, Literal

from pydantic import Field

from etcsim.importing.draft import (
    Draft,
    DraftSignal,
    DraftStop,
    DraftTrack,
    Junction,
    Limit,
    Station,
    Way,
)
from etcsim.importing.geography import outline
from etcsim.importing.names import Names, some
from etcsim.importing.source import Gradient, Position, Source, mistake, read_as, unused
from etcsim.importing.steps import as_ranges, level_in_gaps, lowest
from etcsim.scenario import limits
from etcsim.scenario.model.values import Direction, TrackEnd
from etcsim.scenario.problems import KeyPath, likely
from etcsim.scenario.reading.document import Document
from etcsim.units import KMH

DEFAULT_KMH: Final = 160.0
_CROSSING: Final = [("A1", "B1", False), ("A2", "B2", False)]
_BUILT_IN: Final = {
    "link": [("A", "B", False)],
    "point_switch": [("A", "B1", False), ("A", "B2", True)],
    "crossing": _CROSSING,
    "single_slip_switch": [*_CROSSING, ("A1", "B2", True)],
    "double_slip_switch": [*_CROSSING, ("A1", "B2", True), ("A2", "B1", True)],
}
"""The ways through each type of switch: two ports, and whether the way is curved."""
_DIRECTIONS: Final[dict[str, Direction]] = {"START_TO_STOP": "up", "STOP_TO_START": "down"}


class _Slope(Source):
    begin: Position
    end: Position
    gradient: Gradient


class _Line(Source):
    coordinates: list[Annotated[list[float], Field(min_length=2)]] = Field(default_factory=list)


class _TrackSection(Source):
    id: str
    length: float = Field(ge=0.001, le=limits.TRACK_M)
    slopes: list[_Slope] = Field(default_factory=list)
    geo: _Line | None = None


class _Port(Source):
    track: str
    endpoint: Literal["BEGIN", "END"]


class _Switch(Source):
    id: str
    switch_type: str
    ports: dict[str, _Port]
    group_change_delay: float = Field(default=0, ge=0, le=600)


class _Way(Source):
    src: str
    dst: str


class _SwitchType(Source):
    id: str
    groups: dict[str, list[_Way]]


class _Link(Source):
    src: _Port
    dst: _Port


class _Range(Source):
    track: str
    begin: Position
    end: Position
    applicable_directions: Literal["BOTH", "START_TO_STOP", "STOP_TO_START"] = "BOTH"


class _SpeedSection(Source):
    speed_limit: Annotated[float, Field(gt=0)] | None = None
    on_routes: list[str] | None = None
    track_ranges: list[_Range]


class _Place(Source):
    track: str
    position: Position


class _LogicalSignal(Source):
    settings: dict[str, Any] = Field(default_factory=dict)


class _Signal(_Place):
    id: str
    direction: Literal["START_TO_STOP", "STOP_TO_START"]
    logical_signals: list[_LogicalSignal] | None = None

    @property
    def is_distant(self) -> bool:
        """Whether it only announces another signal, in every system that it belongs to."""
        flags = {str(each.settings.get("distant")).lower() for each in self.logical_signals or ()}
        return flags == {"true"}


class _OperationalPoint(Source):
    id: str
    parts: list[_Place]
    extensions: dict[str, Any] | None = None

    @property
    def label(self) -> str:
        identifier = (self.extensions or {}).get("identifier")
        name = identifier.get("name") if isinstance(identifier, dict) else None
        return str(name or (self.model_extra or {}).get("name") or self.id)

    @property
    def codes(self) -> list[str]:
        holders = [self.model_extra, *(self.extensions or {}).values()]
        keys = ("trigram", "main_code", "uic")
        return [str(h[key]) for h in holders if isinstance(h, dict) for key in keys if h.get(key)]


class _Infrastructure(Source):
    track_sections: list[_TrackSection] = Field(min_length=1)
    switches: list[_Switch] = Field(default_factory=list)
    extended_switch_types: list[_SwitchType] = Field(default_factory=list)
    switch_types: list[_SwitchType] = Field(default_factory=list)
    track_section_links: list[_Link] = Field(default_factory=list)
    """Older versions have this and `switch_types`, in place of types that are built in."""
    speed_sections: list[_SpeedSection] = Field(default_factory=list)
    signals: list[_Signal] = Field(default_factory=list)
    detectors: list[_Place] = Field(default_factory=list)
    operational_points: list[_OperationalPoint] = Field(default_factory=list)


def read_infrastructure(document: Document, name: str) -> Draft:
    source = read_as(_Infrastructure, document)
    reader = _Reader(document, Draft(name))
    reader.tracks(source.track_sections)
    reader.links(source.track_section_links)
    reader.switches(source.switches, [*source.switch_types, *source.extended_switch_types])
    reader.speeds(source.speed_sections)
    reader.lineside(source)
    parts = [source, *source.track_sections, *source.speed_sections, *source.signals]
    reader.left_out.update(unused(parts, but=("version", "id", "extensions")))
    reader.draft.leave_out_counted(reader.left_out)
    return reader.draft


class _Reader:
    def __init__(self, document: Document, draft: Draft) -> None:
        self.draft = draft
        self.left_out: Counter[str] = Counter()
        self._document = document
        self._tracks: dict[str, DraftTrack] = {}

    def tracks(self, sections: list[_TrackSection]) -> None:
        names = Names()
        for index, section in enumerate(sections):
            if section.id in self._tracks:
                cause = f'track "{section.id}" is defined twice'
                raise mistake(self._document, ("track_sections", index), cause)
            track = DraftTrack(names.unique(section.id), round(section.length, 3))
            slopes = sorted((*sorted((s.begin, s.end)), s.gradient) for s in section.slopes)
            if any(after[0] < before[1] - 0.01 for before, after in pairwise(slopes)):
                self.draft.assume("where slopes overlap, the lowest holds", track.id)
            track.gradients = level_in_gaps(((a, b, c) for a, b, c in slopes), track.length_m)
            course = [(at[1], at[0]) for at in section.geo.coordinates] if section.geo else []
            if all(abs(latitude) <= 90 and abs(longitude) <= 180 for latitude, longitude in course):
                track.coordinates = outline(course)
            self._tracks[section.id] = track
        self.draft.tracks = list(self._tracks.values())

    def links(self, links: list[_Link]) -> None:
        for index, link in enumerate(links):
            path = ("track_section_links", index)
            ends = self._end(link.src, (*path, "src")), self._end(link.dst, (*path, "dst"))
            self.draft.junctions.append(Junction("", [Way(*ends)]))

    def switches(self, switches: list[_Switch], own_types: list[_SwitchType]) -> None:
        types = _BUILT_IN | {
            each.id: [(way.src, way.dst, False) for ways in each.groups.values() for way in ways]
            for each in own_types
        }
        for index, switch in enumerate(switches):
            kind = switch.switch_type
            if kind not in types:
                self.draft.leave_out(
                    f'switches of type "{kind}"; their tracks end there', switch.id
                )
                continue
            ports = list(dict.fromkeys(port for a, b, _ in types[kind] for port in (a, b)))
            if set(switch.ports) != set(ports):
                cause = f"a {kind} has the ports {', '.join(ports)}"
                raise mistake(self._document, ("switches", index, "ports"), cause)
            ends = {p: self._end(switch.ports[p], ("switches", index, "ports", p)) for p in ports}
            ways = [Way(ends[a], ends[b], is_curved) for a, b, is_curved in types[kind]]
            self.draft.junctions.append(
                Junction(switch.id, ways, switch.group_change_delay or None)
            )

    def speeds(self, sections: list[_SpeedSection]) -> None:
        for index, section in enumerate(sections):
            if section.on_routes:
                self.left_out["speed sections of single routes"] += 1
            elif section.speed_limit is not None:
                kmh = round(section.speed_limit / KMH, 1)
                for number, part in enumerate(section.track_ranges):
                    path = ("speed_sections", index, "track_ranges", number)
                    from_m, to_m = sorted((part.begin, part.end))
                    limit = Limit(from_m, to_m, kmh, _DIRECTIONS.get(part.applicable_directions))
                    self._track(part.track, path).limits.append(limit)
        unlimited = {track.id: _gaps(track) for track in self.draft.tracks}
        for track in self.draft.tracks:
            track.limits += unlimited[track.id]
        if names := some(name for name, gaps in unlimited.items() if gaps):
            self.draft.assume(f"{DEFAULT_KMH:g} km/h where there is no limit, on {names}")

    def lineside(self, source: _Infrastructure) -> None:
        names = Names()
        for index, signal in enumerate(source.signals):
            if signal.is_distant:
                self.draft.leave_out("distant signals, which bound no block", signal.id)
                continue
            for track, at_m in self._place(signal, ("signals", index), signal.id):
                direction = _DIRECTIONS[signal.direction]
                track.signals.append(DraftSignal(names.unique(signal.id), at_m, direction))
        for index, detector in enumerate(source.detectors):
            for track, at_m in self._place(detector, ("detectors", index), f"number {index + 1}"):
                track.detection_m.append(at_m)
        names = Names()
        for index, point in enumerate(source.operational_points):
            self.draft.stations[point.label] = Station(point.codes)
            for number, part in enumerate(point.parts):
                path = ("operational_points", index, "parts", number)
                for track, at_m in self._place(part, path, point.label):
                    label = f"{point.label} {track.id}" if len(point.parts) > 1 else point.label
                    track.stops.append(DraftStop(names.unique(label), at_m, point.label))

    def _track(self, name: str, path: KeyPath) -> DraftTrack:
        if name not in self._tracks:
            cause = f'unknown track "{name}"{likely(name, self._tracks)}'
            raise mistake(self._document, (*path, "track"), cause)
        return self._tracks[name]

    def _end(self, port: _Port, path: KeyPath) -> TrackEnd:
        side: Literal["start", "end"] = "start" if port.endpoint == "BEGIN" else "end"
        return TrackEnd(self._track(port.track, path).id, side)

    def _place(self, place: _Place, path: KeyPath, name: str) -> list[tuple[DraftTrack, float]]:
        """Its track and position; or nothing, with a note, if it lies beyond the track."""
        track, at_m = self._track(place.track, path), round(place.position, 3)
        if not 0 <= at_m <= track.length_m:
            kind = str(path[0]).replace("_", " ")
            self.draft.leave_out(f"{kind} that lie beyond their track's end", name)
            return []
        return [(track, at_m)]


def _gaps(track: DraftTrack) -> list[Limit]:
    """In RailJSON a place that no section covers has no limit, so it borrows none from nearby."""
    gaps = []
    for direction in _DIRECTIONS.values():
        ranges = (limit[:3] for limit in track.limits if limit.direction in (None, direction))
        for from_m, to_m, kmh in as_ranges(lowest(ranges, track.length_m), track.length_m):
            if kmh == math.inf:
                gaps.append(Limit(from_m, to_m, DEFAULT_KMH, direction))
    return gaps
