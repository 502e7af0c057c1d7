"""How points and slips lie, and which routes lock them: to run over, or to protect a flank."""

from collections import defaultdict
from dataclasses import dataclass, field

from etcsim.railway.geometry import Lie
from etcsim.railway.trackside import Route, Trackside
from etcsim_interlocking.vital.sections import Sections
from etcsim_interlocking.vital.states import Locking, Refusal


@dataclass(slots=True)
class PointsState:
    called: Lie = Lie.NORMAL
    detected: Lie | None = Lie.NORMAL
    has_failed: bool = False
    locked_by: list[tuple[Locking, str]] = field(default_factory=list)
    """Each with the section whose release frees the points."""


class Points:
    """Points are locked in the lie that they were last called to."""

    def __init__(self, trackside: Trackside, sections: Sections) -> None:
        self.states: defaultdict[str, PointsState] = defaultdict(PointsState)
        self._sections = sections
        self._section_of = {
            node.id: trackside.section_profile.ahead_of(trackside.network.entry(track, not up)).id
            for node in trackside.network.nodes.values()
            for track, up in node.ends[:1]
        }

    def refusal(self, route: Route, *, on_sight: bool) -> Refusal | None:
        """The first points that lie wrong for a route, and must not or cannot be thrown."""
        for name, needed, _ in _needs(route):
            state, section = self.states[name], self._section_of[name]
            if state.called is needed:
                continue
            if state.locked_by:
                holder = state.locked_by[0][0]
                return Refusal("points", name, f"are locked by route {holder.route.id}", holder)
            if self._sections[section].is_occupied:
                return Refusal("section", section, "is occupied")
            if state.detected is None or state.has_failed:
                return Refusal("points", name, "have failed" if state.has_failed else "are moving")
            if self._sections[section].has_failed and not on_sight:
                return unproved(section)
        return None

    def lock(self, locking: Locking) -> list[tuple[str, Lie]]:
        """Lock the points of a route that meets no refusal. Returns those to be thrown."""
        throws = []
        for name, needed, junction in _needs(locking.route):
            state = self.states[name]
            state.locked_by.append((locking, self._section_of[junction]))
            if state.called is not needed:
                state.called, state.detected = needed, None
                throws.append((name, needed))
        return throws

    def are_detected(self, route: Route) -> bool:
        """Whether all that a route needs lie right."""
        return all(self.states[name].detected is needed for name, needed, _ in _needs(route))

    def release(self, locking: Locking, section: str) -> list[str]:
        """Free the points that a route locks with one of its sections, and name them."""
        freed = []
        for name, _, _ in _needs(locking.route):
            if (locking, section) in self.states[name].locked_by:
                self.states[name].locked_by.remove((locking, section))
                freed.append(name)
        return freed


def unproved(section: str) -> Refusal:
    """The refusal that `on_sight` overrides."""
    return Refusal("section", section, "shows occupied with no train in it")


def _needs(route: Route) -> list[tuple[str, Lie, str]]:
    """Points, their lie, and what they protect. A route's own protect themselves."""
    needs = [(name, lie, name) for name, lie in route.points]
    return needs + [(each.points, each.lie, each.protects) for each in route.flank]
