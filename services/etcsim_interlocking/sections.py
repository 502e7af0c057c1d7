"""The state of each detection section: who is in it, and for whom it is locked."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from etcsim_interlocking.agenda import Obstacle
from etcsim_interlocking.footprint import Footprint, Span


@dataclass(slots=True)
class SectionState:
    """All the trains that hold a section hold it in one direction."""

    up: bool = True
    in_route: dict[str, None] = field(default_factory=dict)
    in_overlap: dict[str, None] = field(default_factory=dict)
    intruders: dict[str, None] = field(default_factory=dict)
    """Trains that are in it though it is not locked for them."""
    entering: dict[str, None] = field(default_factory=dict)
    """Trains that are to start across the end of this moving block, and await admission."""
    trains: int = 0
    failures: int = 0

    @property
    def shows_occupied(self) -> bool:
        return self.trains > 0 or self.failures > 0


class Sections:
    """The locking rules.

    A section is locked for one train, with two exceptions for trains in the same direction.
    Moving block is shared, and so is the overlap at its end: there the RBC keeps trains apart.
    A train that is to start across that end shares nothing until it is admitted: it holds the way
    out, so a train whose authority kept it from entering could never leave.
    """

    def __init__(self) -> None:
        self.states: defaultdict[str, SectionState] = defaultdict(SectionState)

    def obstacle(self, train: str, footprint: Footprint) -> Obstacle | None:
        """The first train that stands in the way of locking a route and its overlap."""
        route = footprint.route
        starting = route.entry is None
        for span in footprint.spans:
            state = self.states[span.section.id]
            if train in state.in_route and not starting:
                return _held(span, train)
            shared = span.section.moving_block and not footprint.straddles
            # Whoever else has the overlap of the route's signal is behind this train.
            exclusive = [state.in_route, state.in_overlap if starting else {}]
            rivals = [state.entering] if shared else exclusive
            if (rival := _rival(train, span, state, rivals)) is not None:
                return _held(span, rival)
        for span in footprint.overlap:
            state = self.states[span.section.id]
            behind = train in state.in_overlap
            rivals = (
                [] if route.moving_block else [state.in_route, {} if behind else state.in_overlap]
            )
            if (rival := _rival(train, span, state, rivals)) is not None:
                return _held(span, rival)
        return None

    def failed(self, footprint: Footprint) -> list[Span]:
        """The sections that detection must prove clear for a route, and cannot."""
        return [
            span
            for span in footprint.spans + footprint.overlap
            if span.from_m < footprint.exclusive_m and self.states[span.section.id].failures
        ]

    def lock(self, train: str, span: Span, *, overlap: bool = False) -> None:
        """Lock a section for a train."""
        state = self.states[span.section.id]
        state.up = span.up
        state.intruders.pop(train, None)
        (state.in_overlap if overlap else state.in_route)[train] = None

    def await_admission(self, train: str, footprint: Footprint) -> None:
        """A start route has been locked."""
        for span in footprint.spans if footprint.straddles else ():
            self.states[span.section.id].entering[train] = None

    def admit(self, train: str, footprint: Footprint) -> None:
        """Undo `await_admission`."""
        for span in footprint.spans:
            self.states[span.section.id].entering.pop(train, None)

    def release(self, train: str, section: str, *, overlap: bool = False) -> None:
        """Undo `lock`."""
        state = self.states[section]
        (state.in_overlap if overlap else state.in_route).pop(train, None)


def _rival(
    train: str, span: Span, state: SectionState, rivals: Iterable[dict[str, None]]
) -> str | None:
    if state.up != span.up:
        rivals = (state.in_route, state.in_overlap)
    return next((x for each in (state.intruders, *rivals) for x in each if x != train), None)


def _held(span: Span, train: str) -> Obstacle:
    return Obstacle("train", train, f"section {span.section.id} is held by {train}")
