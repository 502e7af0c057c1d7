"""What a route takes up: its sections, each with its place along the route."""

from dataclasses import dataclass
from itertools import pairwise, takewhile

from etcsim.language.states import Level
from etcsim.railway.geometry import Path
from etcsim.railway.trackside import Route, Section, Trackside


class Span:
    """A section as a train meets it, between two distances along a route or a way."""

    def __init__(self, section: Section, from_m: float, to_m: float, up: bool) -> None:
        self.section = section
        self.from_m, self.to_m = from_m, to_m
        self.up = up

    def shifted(self, by_m: float) -> "Span":
        """The same, measured from `by_m` further back."""
        return Span(self.section, self.from_m + by_m, self.to_m + by_m, self.up)


class RbcSpan:
    """The part of a route or its overlap that lies in one RBC's area."""

    def __init__(self, rbc: str, from_m: float, to_m: float) -> None:
        self.rbc, self.from_m, self.to_m = rbc, from_m, to_m


@dataclass(frozen=True, slots=True)
class Footprint:
    """A route laid out along its own length."""

    route: Route
    spans: tuple[Span, ...]
    overlap: tuple[Span, ...]
    with_overlap: tuple[Span, ...]
    """Both of those, one after the other."""
    rbcs: tuple[RbcSpan, ...]
    sections: frozenset[str]
    """Those of the route and of its overlap."""
    berth: str | None
    """The section in rear of its entry signal."""
    beyond: str | None
    """The section beyond its exit signal."""
    exclusive_m: float
    """Where the moving block that it ends in begins; on a fixed-block route, the danger point."""
    has_junction: bool
    has_etcs: bool
    """Some of it is in Level 1, 2 or 3, so a train may hold an authority over it."""
    straddles: bool
    """It is the start route of a train that stands across the end of moving block."""

    def shares(self, span: Span) -> bool:
        """Whether it may be locked while a train ahead is in one of its spans, or its overlap."""
        is_overlap = span.from_m >= self.route.path.length_m
        return self.route.moving_block and (
            is_overlap or (span.section.moving_block and not self.straddles)
        )


class Footprints:
    """Lays out each route when it is first needed."""

    def __init__(self, trackside: Trackside) -> None:
        self._trackside = trackside
        self._known: dict[str, Footprint] = {}

    def of(self, route: Route) -> Footprint:
        """The footprint of a route."""
        footprint = self._known.get(route.id)
        if footprint is None:
            footprint = self._known[route.id] = self._lay_out(route)
        return footprint

    def _lay_out(self, route: Route) -> Footprint:
        length_m = route.path.length_m
        spans = self._spans(route.path, 0.0)
        overlap = self._spans(route.overlap, length_m)
        danger_m = length_m + route.overlap.length_m
        areas = self._trackside.area_profile.on_path(route.path + route.overlap)
        ends_m = [from_m for from_m, _ in areas[1:]] + [danger_m]
        sections = self._trackside.section_profile
        shared = list(takewhile(lambda span: span.section.moving_block, reversed(spans)))
        return Footprint(
            route,
            spans,
            overlap,
            spans + overlap,
            rbcs=tuple(
                RbcSpan(area.rbc, from_m, to_m)
                for (from_m, area), to_m in zip(areas, ends_m, strict=True)
                if area.rbc is not None
            ),
            sections=frozenset(span.section.id for span in spans + overlap),
            berth=sections.behind(route.path.start).id if route.entry else None,
            beyond=self._section_beyond(route),
            exclusive_m=shared[-1].from_m if shared else danger_m,
            has_junction=any(span.section.junction for span in spans),
            has_etcs=any(area.level not in (Level.ZERO, Level.NTC) for _, area in areas),
            straddles=route.entry is None
            and any(
                a.section.moving_block and not b.section.moving_block for a, b in pairwise(spans)
            ),
        )

    def _section_beyond(self, route: Route) -> str | None:
        onward = self._trackside.routes_from[route.exit] if route.exit else ()
        names = route.overlap_sections or (onward[0].sections if onward else ())
        return names[0] if names else None

    def _spans(self, path: Path, start_m: float) -> tuple[Span, ...]:
        spans: list[Span] = []
        for offset_m, stretch in path:
            steps = self._trackside.section_profile.on_stretch(stretch)
            ends_m = [along_m for along_m, _ in steps[1:]] + [stretch.length_m]
            for (along_m, section), end_m in zip(steps, ends_m, strict=False):
                from_m = start_m + offset_m + along_m
                if spans and spans[-1].section is section:
                    from_m = spans.pop().from_m
                spans.append(Span(section, from_m, start_m + offset_m + end_m, stretch.up))
        return tuple(spans)
