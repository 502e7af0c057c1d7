"""One RBC's sub-sections, made when they are first needed."""

from bisect import bisect_right

from etcsim.railway.geometry import SAME_PLACE_M, Position, Stretch
from etcsim.railway.trackside import Section, Trackside
from etcsim_rbc.hybrid.track import Detection, Part, SubSection
from etcsim_rbc.way import Way


class Layout:
    """The third sub-section of the section main/2, going up, is named main/2:3."""

    def __init__(self, trackside: Trackside, rbc: str) -> None:
        self._trackside = trackside
        self._rbc = rbc
        self._detections: dict[str, Detection] = {}
        self._starts_m: dict[Detection, list[float]] = {}
        self.stretches: dict[SubSection, Stretch] = {}

    def detection(self, section: Section) -> Detection:
        """It has no parts unless it is in moving block, in this RBC's area."""
        found = self._detections.get(section.id)
        if found is None:
            found = self._detections[section.id] = Detection(section.id)
            for number, stretch in enumerate(section.sub_sections, 1):
                middle = stretch.start.moved(stretch.length_m / 2)
                if self._trackside.area_profile.ahead_of(middle).rbc == self._rbc:
                    found.parts.append(SubSection(f"{section.id}:{number}", found))
                    self.stretches[found.parts[-1]] = stretch
            self._starts_m[found] = [self.stretches[part].from_m for part in found.parts]
        return found

    def survey(self, way: Way, from_m: float, to_m: float) -> list[Part]:
        """The sub-sections that a way touches between two distances, in order."""
        found: list[Part] = []
        for begin_m, stretch in way.own_track(from_m, to_m):
            for _, section in self._trackside.section_profile.on_stretch(stretch):
                for part in self._on(self.detection(section), stretch):
                    whole = self.stretches[part]
                    near_m = stretch.start.ahead_m(whole.from_m if stretch.up else whole.to_m)
                    found.append(Part(begin_m + near_m, begin_m + near_m + whole.length_m, part))
        return found

    def far_edge_m(self, position: Position) -> float:
        """Where the sub-section ends that a position is in, seen the way that it faces."""
        part = self._at(position.moved(-2 * SAME_PLACE_M))
        if part is None:
            return position.at_m
        return self.stretches[part].to_m if position.up else self.stretches[part].from_m

    def neighbours(self, part: SubSection) -> list[SubSection]:
        """Those that adjoin it. A junction is a fixed block, so there are at most two."""
        stretch, network = self.stretches[part], self._trackside.network
        beyond = [
            self._at(network.walk(end, 2 * SAME_PLACE_M, lambda _: None).end)
            for end in (stretch.reversed().end, stretch.end)
        ]
        return [other for other in beyond if other is not None and other is not part]

    def _at(self, position: Position) -> SubSection | None:
        detection = self.detection(self._trackside.section_profile.ahead_of(position))
        index = bisect_right(self._starts_m[detection], position.at_m) - 1
        if index < 0 or self.stretches[detection.parts[index]].to_m < position.at_m:
            return None
        return detection.parts[index]

    def _on(self, detection: Detection, stretch: Stretch) -> list[SubSection]:
        starts_m, low_m = self._starts_m[detection], stretch.low_m + SAME_PLACE_M
        first = max(bisect_right(starts_m, low_m) - 1, 0)
        parts = detection.parts[first : bisect_right(starts_m, stretch.high_m - SAME_PLACE_M)]
        parts = [part for part in parts if self.stretches[part].to_m > low_m]
        return parts if stretch.up else parts[::-1]
