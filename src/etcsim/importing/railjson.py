"""Infrastructure in OSRD's RailJSON."""

import math
from collections import Counter, defaultdict
from typing import Annotated, Any, Final, Literal

from pydantic import Field

from etcsim.importing.draft import (
    Draft,
    DraftCrossing,
    DraftPoints,
    DraftSignal,
    DraftStop,
    DraftTrack,
    Names,
    changes,
    lowest,
    some,
)
from etcsim.importing.railjson_switches import BUILT_IN, shape_of
from etcsim.importing.source import Gradient, Position, Source, mistake, read_as, unused
from etcsim.scenario import limits
from etcsim.scenario.model.values import TrackEnd
from etcsim.scenario.problems import KeyPath, likely
from etcsim.scenario.reading.document import Document
from etcsim.units import KMH

DEFAULT_KMH: Final = 160.0


class _Slope(Source):
    begin: Position
    end: Position
    gradient: Gradient


class _TrackSection(Source):
    id: str
    length: float = Field(ge=0.001, le=limits.TRACK_M)
    slopes: list[_Slope] = Field(default_factory=list)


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
    applicable_directions: str = "BOTH"


class _SpeedSection(Source):
    speed_limit: Annotated[float, Field(gt=0)] | None = None
    on_routes: list[str] | None = None
    track_ranges: list[_Range]


class _Place(Source):
    track: str
    position: Position


class _Signal(_Place):
    id: str
    direction: Literal["START_TO_STOP", "STOP_TO_START"]


class _OperationalPoint(Source):
    id: str
    parts: list[_Place]
    extensions: dict[str, Any] | None = None

    @property
    def label(self) -> str:
        identifier = (self.extensions or {}).get("identifier")
        name = identifier.get("name") if isinstance(identifier, dict) else None
        return str(name or (self.model_extra or {}).get("name") or self.id)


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
            slopes = lowest(((s.begin, s.end, s.gradient) for s in section.slopes), section.length)
            track = DraftTrack(names.unique(section.id), round(section.length, 3))
            level_in_gaps = ((at_m, 0 if slope == math.inf else slope) for at_m, slope in slopes)
            track.gradients = changes(level_in_gaps, track.length_m)
            self._tracks[section.id] = track
        self.draft.tracks = list(self._tracks.values())

    def links(self, links: list[_Link]) -> None:
        for index, link in enumerate(links):
            path = ("track_section_links", index)
            ends = self._end(link.src, (*path, "src")), self._end(link.dst, (*path, "dst"))
            self.draft.joins.append(ends)

    def switches(self, switches: list[_Switch], own_types: list[_SwitchType]) -> None:
        names = Names()
        shapes = BUILT_IN | {
            each.id: shape_of([(way.src, way.dst) for ways in each.groups.values() for way in ways])
            for each in own_types
        }
        for index, switch in enumerate(switches):
            kind, name = switch.switch_type, names.unique(switch.id)
            if (shape := shapes.get(kind)) is None:
                self.draft.leave_out(f'switch "{name}", of type "{kind}"; its tracks end there')
                continue
            if set(switch.ports) != set(shape.ports):
                cause = f"a {kind} has the ports {', '.join(shape.ports)}"
                raise mistake(self._document, ("switches", index, "ports"), cause)
            a, b, *others = (
                self._end(switch.ports[port], ("switches", index, "ports", port))
                for port in shape.ports
            )
            throw_s = switch.group_change_delay or None
            if not others:
                self.draft.joins.append((a, b))
            elif len(others) == 1:
                self.draft.points.append(DraftPoints(name, a, b, others[0], throw_s=throw_s))
            else:
                second = (others[0], others[1])
                crossing = DraftCrossing(name, (a, b), second, shape.slip, throw_s=throw_s)
                self.draft.crossings.append(crossing)

    def speeds(self, sections: list[_SpeedSection]) -> None:
        ranges = defaultdict(list)
        for index, section in enumerate(sections):
            if section.on_routes:
                self.left_out["speed sections of single routes"] += 1
            elif section.speed_limit is not None:
                kmh = round(section.speed_limit / KMH, 1)
                for number, part in enumerate(section.track_ranges):
                    track = self._track(
                        part.track, ("speed_sections", index, "track_ranges", number)
                    )
                    ranges[track.id].append((*sorted((part.begin, part.end)), kmh))
        if any(r.applicable_directions != "BOTH" for s in sections for r in s.track_ranges):
            self.draft.assume("a speed for one direction applies to both")
        unlimited = []
        for track in self.draft.tracks:
            steps = lowest(((a, b, kmh) for a, b, kmh in ranges[track.id]), track.length_m)
            if any(kmh == math.inf for _, kmh in steps):
                unlimited.append(track.id)
            filled = ((at_m, DEFAULT_KMH if kmh == math.inf else kmh) for at_m, kmh in steps)
            track.speeds = changes(filled, track.length_m)
        if unlimited:
            self.draft.assume(f"{DEFAULT_KMH:g} km/h where there is no limit, on {some(unlimited)}")

    def lineside(self, source: _Infrastructure) -> None:
        names = Names()
        for index, signal in enumerate(source.signals):
            track, at_m = self._place(signal, ("signals", index))
            up = signal.direction == "START_TO_STOP"
            track.signals.append(DraftSignal(names.unique(signal.id), at_m, "up" if up else "down"))
        for index, detector in enumerate(source.detectors):
            track, at_m = self._place(detector, ("detectors", index))
            track.detection_m.append(at_m)
        names = Names()
        for index, point in enumerate(source.operational_points):
            for number, part in enumerate(point.parts):
                track, at_m = self._place(part, ("operational_points", index, "parts", number))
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

    def _place(self, place: _Place, path: KeyPath) -> tuple[DraftTrack, float]:
        track, at_m = self._track(place.track, path), round(place.position, 3)
        if not 0 <= at_m <= track.length_m:
            cause = f'{at_m:.10g} m is not on track "{track.id}" of {track.length_m:.10g} m'
            raise mistake(self._document, (*path, "position"), cause)
        return track, at_m
