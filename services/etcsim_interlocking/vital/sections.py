"""What each detection section shows, which routes lock it, and which others may as well."""

from etcsim.railway.signalling.footprint import Footprint, Span
from etcsim_interlocking.vital.states import Locking, Refusal


class SectionState:
    """All that lock a section lock it in one direction."""

    def __init__(self) -> None:
        self.is_occupied = self.has_failed = False
        self.up = True
        self.in_route: list[Locking] = []
        self.in_overlap: list[Locking] = []


class Sections:
    """By name."""

    def __init__(self) -> None:
        self._states: dict[str, SectionState] = {}
        self.failures = 0
        """In how many detection has failed."""

    def __getitem__(self, name: str) -> SectionState:
        state = self._states.get(name)
        if state is None:
            state = self._states[name] = SectionState()
        return state

    def show(self, name: str, *, occupied: bool, failed: bool) -> SectionState:
        """Take what detection shows."""
        state = self[name]
        self.failures += int(failed) - int(state.has_failed)
        state.is_occupied, state.has_failed = occupied, failed
        return state

    def refusal(
        self, footprint: Footprint, *, calling_on: bool, shared: frozenset[str]
    ) -> Refusal | None:
        """The first section that is locked against a route or its overlap, or is not clear."""
        for index, span in enumerate(footprint.with_overlap):
            name, is_overlap = span.section.id, index >= len(footprint.spans)
            state = self[name]
            is_locked = bool(state.in_route or state.in_overlap)
            if is_locked and (rivals := _rivals(footprint, span, state, is_overlap=is_overlap)):
                reason = f"is locked by route {rivals[0].route.id}"
                return Refusal("section", name, reason, rivals[0])
            if state.is_occupied:
                follows = is_locked and footprint.shares(span)
                is_shared = name in shared and not (is_overlap or span.section.junction)
                if not (calling_on or follows or is_shared):
                    return Refusal("section", name, "is occupied")
        return None

    def unproved(self, footprint: Footprint) -> list[Span]:
        """The sections that detection must prove clear for a route, and cannot."""
        if not self.failures:
            return []
        return [
            span
            for span in footprint.with_overlap
            if span.from_m < footprint.exclusive_m and self[span.section.id].has_failed
        ]

    def are_clear(self, locking: Locking) -> bool:
        """Whether no train is in a route or its overlap, short of what it shares."""
        footprint = locking.footprint
        return not any(
            span.from_m < footprint.exclusive_m
            and self[span.section.id].is_occupied
            and span.section.id not in locking.shared
            for span in footprint.with_overlap
        )

    def lock(self, locking: Locking) -> None:
        """Lock a route's sections and its overlap."""
        footprint = locking.footprint
        for index, span in enumerate(footprint.with_overlap):
            state = self[span.section.id]
            state.up = span.up
            (state.in_route if index < len(footprint.spans) else state.in_overlap).append(locking)


def _rivals(
    footprint: Footprint, span: Span, state: SectionState, *, is_overlap: bool
) -> list[Locking]:
    if state.up != span.up:
        return state.in_route + state.in_overlap
    if footprint.shares(span):
        return []
    if is_overlap:
        # A route ahead that no train has entered is the one that this route's train will take.
        return [each for each in state.in_route if each.entered or each.route.entry is None]
    # An overlap in the same direction belongs to a signal in rear, so it leads into this route.
    # But no train may be put down in one.
    return state.in_route + (state.in_overlap if footprint.route.entry is None else [])
