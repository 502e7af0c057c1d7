"""What a route takes up: its sections, each with its place along the route."""

from dataclasses import dataclass
from itertools import pairwise, takewhile
from typing import NamedTuple

from etcsim.railway.geometry import Path
from etcsim.railway.plan import Plan
from etcsim.railway.trackside import Route, Section


class Span(NamedTuple):
    """A section as a train meets it, between two distances along a route or a way."""

    section: Section
    from_m: float
    to_m: float
    up: bool

    def shifted(self, by_m: float) -> "Span":
        """The same, measured from `by_m` further back."""
        return Span(self.section, self.from_m + by_m, self.to_m + by_m, self.up)


class RbcSpan(NamedTuple):
    """The part of a route or its overlap that lies in one RBC's area."""

    rbc: str
    from_m: float
    to_m: float


@dataclass(frozen=True, slots=True)
class Footprint:
    """A route laid out along its own length."""

    route: Route
    spans: tuple[Span, ...]
    overlap: tuple[Span, ...]
    rbcs: tuple[RbcSpan, ...]
    sections: frozenset[str]
    """Those of the route and of its overlap."""
    exclusive_m: float
    """Where the moving block that it ends in begins; on a fixed-block route, the danger point."""
    has_junction: bool
    straddles: bool
    """It is the start route of a train that stands across the end of moving block."""


class Footprints:
    """Lays out each route when it is first needed."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._known: dict[str, Footprint] = {}

    def of(self, route: Route) -> Footprint:
        """The footprint of a route."""
        if route.id not in self._known:
            self._known[route.id] = self._lay_out(route)
        return self._known[route.id]

    def _lay_out(self, route: Route) -> Footprint:
        length_m = route.path.length_m
        spans = self._spans(route.path, 0.0)
        overlap = self._spans(route.overlap, length_m)
        danger_m = length_m + route.overlap.length_m
        areas = self._plan.area_profile.on_path(route.path + route.overlap)
        ends_m = [from_m for from_m, _ in areas[1:]] + [danger_m]
        shared = list(takewhile(lambda span: span.section.moving_block, reversed(spans)))
        return Footprint(
            route,
            spans,
            overlap,
            rbcs=tuple(
                RbcSpan(area.rbc, from_m, to_m)
                for (from_m, area), to_m in zip(areas, ends_m, strict=True)
                if area.rbc is not None
            ),
            sections=frozenset(span.section.id for span in spans + overlap),
            exclusive_m=shared[-1].from_m if shared else danger_m,
            has_junction=any(span.section.junction for span in spans),
            straddles=route.entry is None
            and any(
                a.section.moving_block and not b.section.moving_block for a, b in pairwise(spans)
            ),
        )

    def _spans(self, path: Path, start_m: float) -> tuple[Span, ...]:
        spans: list[Span] = []
        for offset_m, stretch in path:
            steps = self._plan.section_profile.on_stretch(stretch)
            ends_m = [along_m for along_m, _ in steps[1:]] + [stretch.length_m]
            for (along_m, section), end_m in zip(steps, ends_m, strict=False):
                from_m = start_m + offset_m + along_m
                if spans and spans[-1].section is section:
                    from_m = spans.pop().from_m
                spans.append(Span(section, from_m, start_m + offset_m + end_m, stretch.up))
        return tuple(spans)
