"""Train detection sections. Each track is a list of steps, so every place is in exactly one."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise

from etcsim.language.states import Level
from etcsim.railway.along import Profile
from etcsim.railway.engineering import rules
from etcsim.railway.engineering.lines import Line
from etcsim.railway.engineering.signalling import Signalling, fouling_m
from etcsim.railway.engineering.site import Site
from etcsim.railway.geometry import Path, Position, Stretch
from etcsim.railway.graph import TrackEnd
from etcsim.railway.trackside import Section, Signal
from etcsim.scenario import Problem, Scenario, ScenarioError
from etcsim.scenario.model.layout import Track
from etcsim.scenario.model.plan import SectionStep
from etcsim.scenario.problems import KeyPath, likely, refuse


class Sections:
    """The sections by name, and by place. Raises ScenarioError if they do not fit the line."""

    def __init__(self, site: Site, explicit: Scenario, signals: Mapping[str, Signal]) -> None:
        self._site = site
        self._signals = signals
        nodes = [node for node in site.network.nodes.values() if node.is_junction]
        self._junction_at = {end: node.id for node in nodes for end in node.ends}
        self._junctions = {node.id for node in nodes}
        self.by_name: dict[str, Section] = {}
        at_junctions: dict[str, list[Stretch]] = defaultdict(list)
        steps = {track.id: self._stretches(track) for track in explicit.tracks}
        for track, each in steps.items():
            for index, (step, stretch) in enumerate(each):
                if why := self._misfit(step, stretch):
                    raise ScenarioError(Problem(self._key(track, index), why))
                if step.id in self._junctions:
                    at_junctions[step.id].append(stretch)
                else:
                    parts = self._sub_sections(stretch) if step.moving_block else ()
                    self.by_name[step.id] = Section(
                        step.id, (stretch,), None, step.moving_block, parts
                    )
        for name, legs in at_junctions.items():
            self.by_name[name] = Section(name, tuple(legs), name)
        self.profile = Profile(
            {
                track: [(stretch.from_m, self.by_name[step.id]) for step, stretch in each]
                for track, each in steps.items()
            }
        )
        refuse(problem for line in site.lines.all for problem in self._detached(line))
        refuse(problem for signal in signals.values() for problem in self._unbounded(signal))

    def on(self, path: Path) -> dict[str, Section]:
        """Those that a path touches, in the order of travel."""
        return {
            section.id: section
            for stretch in path.stretches
            for _, section in self.profile.on_stretch(stretch)
        }

    def warn_of_fouling(self, signalling: Signalling) -> None:
        """Where a given section ends so near a junction that a train could foul it undetected."""
        site = self._site
        given = {track.id for track in site.scenario.tracks if track.sections}
        for way in site.ways:
            node, end = way.node_ahead, way.position(way.end_m)
            if node and node.is_junction and end.track in given:
                near = way.between(fouling_m(signalling, way) + 0.5, way.end_m)
                if len(self.on(near)) > 1:
                    site.warn(
                        (*site.track_key(end.track), "sections"),
                        f'section "{node.id}" reaches less than {near.length_m + 0.5:.0f} m along '
                        f'track "{end.track}", so a train may foul "{node.id}" undetected',
                    )

    def _stretches(self, track: Track) -> list[tuple[SectionStep, Stretch]]:
        starts_m = [self._start_m(track.id, n, step) for n, step in enumerate(track.sections)]
        if starts_m[0] != 0:
            message = f'no section covers track "{track.id}" from 0 to {starts_m[0]:.10g} m'
            raise ScenarioError(Problem(self._key(track.id, 0), message))
        found = []
        for index, (from_m, to_m) in enumerate(pairwise([*starts_m, track.length_m])):
            step = track.sections[index]
            if to_m <= from_m:
                following = track.sections[index + 1 : index + 2]
                end = f'section "{following[0].id}" begins' if following else "the track ends"
                message = (
                    f'section "{step.id}" has no length: it begins at {from_m:.10g} m, '
                    f"and {end} at {to_m:.10g} m"
                )
                raise ScenarioError(Problem(self._key(track.id, index), message))
            found.append((step, Stretch(track.id, from_m, to_m)))
        return found

    def _start_m(self, track: str, index: int, step: SectionStep) -> float:
        name = step.from_signal or step.from_danger_point
        if name is None:
            return step.from_m or 0.0
        if name not in self._signals:
            message = f'unknown signal "{name}"{likely(name, self._signals)}'
            raise ScenarioError(Problem(self._key(track, index), message))
        signal = self._signals[name]
        place = signal.position if step.from_signal else signal.overlap.end
        if place.track != track:
            message = f'section "{step.id}" is on track "{track}", but would begin at {place}'
            raise ScenarioError(Problem(self._key(track, index), message))
        return place.at_m

    def _misfit(self, step: SectionStep, stretch: Stretch) -> str | None:
        track, name = stretch.track, f'section "{step.id}"'
        at_ends = (stretch.from_m == 0, stretch.to_m == self._site.network.lengths_m[track])
        ends = [TrackEnd(track, up) for up in (False, True) if at_ends[up]]
        touched = [self._junction_at[end] for end in ends if end in self._junction_at]
        for junction in touched:
            if junction != step.id:
                return f'{name} touches "{junction}", which needs a section of its own name there'
        if step.id in self.by_name:
            return f"{name} is defined twice; only that of a junction lies on several tracks"
        if step.moving_block and step.id in self._junctions:
            return f"{name} holds a junction, so it cannot be moving block"
        if step.moving_block:
            inner = Stretch(track, stretch.from_m + 1e-3, stretch.to_m - 1e-3)
            if any(a.level is not Level.THREE for _, a in self._site.areas.on_stretch(inner)):
                return f"{name} is moving block, but not all of it is in Level 3"
        return None

    def _detached(self, line: Line) -> Iterator[Problem]:
        """A junction's section may reach over joins, but is all of a piece with the junction."""
        steps = self.profile.on_path(line.path)
        for index, (x_m, section) in enumerate(steps):
            ends = ((line.first, 0), (line.last, len(steps) - 1))
            if section.junction and not any(
                n and (n.id, i) == (section.id, index) for n, i in ends
            ):
                place = line.position(x_m + rules.SAME_PLACE_M)
                yield Problem(
                    (*self._site.track_key(place.track), "sections"),
                    f'section "{section.id}" has the name of a junction, but its part at '
                    f'{place.at_m:.0f} m on track "{place.track}" is cut off from that',
                )

    def _unbounded(self, signal: Signal) -> Iterator[Problem]:
        key, place = self._site.key("signals", signal.id, signal.position.track), signal.position
        if not self._is_boundary(place):
            yield Problem(
                key,
                f'signal "{signal.id}" stands within section "{self.profile.ahead_of(place).id}", '
                f"so no train is seen to pass it; begin a section with from_signal: {signal.id}",
            )
        for section in self.on(signal.overlap).values():
            if section.junction:
                yield Problem(
                    key,
                    f'the overlap of signal "{signal.id}" runs into the section of '
                    f'"{section.junction}", which no overlap locks; shorten overlap_m',
                )

    def _is_boundary(self, place: Position) -> bool:
        way, s_m = self._site.lines.locate(place)
        if 0 < place.at_m < self._site.network.lengths_m[place.track]:
            return self.profile.ahead_of(place) is not self.profile.behind(place)
        around = way.between(s_m - rules.SAME_PLACE_M, s_m + rules.SAME_PLACE_M)
        return s_m == way.end_m or len(self.on(around)) > 1

    def _sub_sections(self, stretch: Stretch) -> tuple[Stretch, ...]:
        engineering = self._site.scenario.engineering
        if not engineering.hybrid_level_3:
            return ()
        # A given section may lie across the border between two RBCs. No sub-section does.
        borders_m = [
            stretch.from_m + along_m
            for along_m, _ in self._site.areas.on_stretch(stretch)
            if rules.SAME_PLACE_M < along_m < stretch.length_m - rules.SAME_PLACE_M
        ]
        bounds_m: list[float] = []
        for from_m, to_m in pairwise([stretch.from_m, *borders_m, stretch.to_m]):
            count = math.ceil((to_m - from_m) / engineering.sub_section_m)
            bounds_m += [from_m + (to_m - from_m) * n / count for n in range(count)]
        return tuple(Stretch(stretch.track, a, b) for a, b in pairwise([*bounds_m, stretch.to_m]))

    def _key(self, track: str, index: int) -> KeyPath:
        return (*self._site.track_key(track), "sections", index)
