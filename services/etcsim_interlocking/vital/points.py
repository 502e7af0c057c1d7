"""How points and slips lie, and which routes lock them: to run over, or to protect a flank."""

from etcsim.railway.geometry import Lie
from etcsim.railway.trackside import Route, Trackside
from etcsim_interlocking.vital.sections import Sections
from etcsim_interlocking.vital.states import Locking, Refusal


class PointsState:
    def __init__(self, name: str, section: str) -> None:
        self.name = name
        self.section = section
        self.called = Lie.NORMAL
        self.detected: Lie | None = Lie.NORMAL
        self.has_failed = False
        self.locked_by: list[tuple[Locking, str]] = []
        """Each with the section whose release frees the points."""


_Need = tuple[PointsState, Lie, str]
"""Points, their lie, and the section of what they protect. A route's own protect themselves."""


class Points:
    """Points are locked in the lie that they were last called to."""

    def __init__(self, trackside: Trackside, sections: Sections) -> None:
        self._trackside = trackside
        self._sections = sections
        self._states: dict[str, PointsState] = {}
        self._needs_by_route: dict[str, list[_Need]] = {}

    def state(self, name: str) -> PointsState:
        state = self._states.get(name)
        if state is None:
            state = self._states[name] = PointsState(name, self._section_of(name))
        return state

    def refusal(self, route: Route, *, on_sight: bool) -> Refusal | None:
        """The first points that lie wrong for a route, and must not or cannot be thrown."""
        for state, needed, _ in self._needs(route):
            if state.called is needed:
                continue
            name, section = state.name, state.section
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
        for state, needed, section in self._needs(locking.route):
            state.locked_by.append((locking, section))
            if state.called is not needed:
                name = state.name
                state.called, state.detected = needed, None
                throws.append((name, needed))
        return throws

    def are_detected(self, route: Route) -> bool:
        """Whether all that a route needs lie right."""
        return all(state.detected is needed for state, needed, _ in self._needs(route))

    def release(self, locking: Locking, section: str) -> list[str]:
        """Free the points that a route locks with one of its sections, and name them."""
        freed = []
        for state, _, protected in self._needs(locking.route):
            if protected == section and (locking, section) in state.locked_by:
                state.locked_by.remove((locking, section))
                freed.append(state.name)
        return freed

    def _needs(self, route: Route) -> list[_Need]:
        needs = self._needs_by_route.get(route.id)
        if needs is None:
            named = [(name, lie, name) for name, lie in route.points]
            named += [(each.points, each.lie, each.protects) for each in route.flank]
            needs = [(self.state(name), lie, self._section_of(at)) for name, lie, at in named]
            self._needs_by_route[route.id] = needs
        return needs

    def _section_of(self, junction: str) -> str:
        network = self._trackside.network
        track, up = network.nodes[junction].legs[0].a
        return self._trackside.section_profile.ahead_of(network.entry(track, not up)).id


def unproved(section: str) -> Refusal:
    """The refusal that `on_sight` overrides."""
    return Refusal("section", section, "shows occupied with no train in it")
