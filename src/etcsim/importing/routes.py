"""Makes a scenario's route table of the file's, and gives each signal the file's overlap."""

from collections.abc import Iterable
from typing import Any, Final

from etcsim.importing.draft import Draft, DraftRoute, DraftSignal, Place
from etcsim.importing.names import Names
from etcsim.railway.along import Marks
from etcsim.railway.engineering.layout import build_network
from etcsim.railway.geometry import SAME_PLACE_M, Path, Position
from etcsim.railway.graph import Heading
from etcsim.scenario.model.scenario import Scenario

_LONGEST_OVERLAP_M: Final = 5000


def route_table(draft: Draft, scenario: Scenario, paths: Iterable[Path]) -> list[dict[str, Any]]:
    """The file's routes, and after them those that the trains need from the same signals."""
    table = _Table(draft, scenario)
    for route in draft.routes:
        table.add_given(route)
    for path in paths:
        table.add_needed(path)
    if table.rows:
        draft.assume("from signals at which the file begins no route, routes are engineered")
    return table.rows


class _Table:
    def __init__(self, draft: Draft, scenario: Scenario) -> None:
        self.rows: list[dict[str, Any]] = []
        self._draft = draft
        self._trains = "timetable" if draft.services else "sample trains"
        self._network = build_network(scenario)
        self._names = Names()
        self._ways: dict[str, list[dict[str, str]]] = {}
        """The lies of each row's points, by its entry."""
        placed = [
            (track.id, signal.at_m, signal) for track in draft.tracks for signal in track.signals
        ]
        self._marks = Marks(placed)
        self._positions = {
            s.id: Position(track, at_m, s.direction == "up") for track, at_m, s in placed
        }

    def add_given(self, route: DraftRoute) -> None:
        if route.entry_signal not in self._positions:
            self._draft.leave_out("routes that begin at no main signal of the scenario", route.id)
            return
        path = self._path_to(
            self._positions[route.entry_signal], route.exit, self._off_route(route)
        )
        found = self._to_next_signal(path) if path else None
        if path is None or found is None:
            self._draft.leave_out(
                "routes that no track leads along to a signal or an end", route.id
            )
            return
        run, last = found
        if last and abs(run.length_m - path.length_m) > 1:
            self._draft.mend("routes end at the next main signal", route.id)
        elif last:
            self._give_overlap(route, last)
        if not self._add(route.id, route.entry_signal, run, last):
            self._draft.leave_out("routes that repeat another", route.id)

    def add_needed(self, path: Path) -> None:
        for offset_m, signal in self._signals_on(path):
            if signal.id in self._ways:
                found = self._to_next_signal(path.between(offset_m, path.length_m))
                if found and self._add(None, signal.id, *found):
                    self._draft.assume(f"a further route for the {self._trains}, from", signal.id)

    def _add(self, name: str | None, entry: str, path: Path, last: DraftSignal | None) -> bool:
        points = {node: lie.value for node, lie in self._network.lies(path)}
        if points in self._ways.setdefault(entry, []):
            return False
        self._ways[entry].append(points)
        row = {"id": name and self._names.unique(name), "entry": entry, "exit": last and last.id}
        self.rows.append(row | {"points": points or None})
        return True

    def _off_route(self, route: DraftRoute) -> frozenset[Heading]:
        """The other legs of the switches whose position the file gives."""
        exits = self._network.exits
        return frozenset(
            (other.onto.track, up)
            for leg in route.via
            for passage in exits(leg.track, leg.side == "end")
            for other in exits(passage.onto.track, not passage.onto.up)
            if other.onto.track != leg.track
            for up in (True, False)
        )

    def _path_to(
        self, start: Position, goal: Place, avoided: frozenset[Heading] = frozenset()
    ) -> Path | None:
        if goal.track not in self._network.lengths_m:
            return None
        goals = (Position(goal.track, goal.at_m, up) for up in (True, False))
        paths = (self._network.shortest_path(start, each, avoided) for each in goals)
        return min((p for p in paths if p and p.length_m), key=lambda p: p.length_m, default=None)

    def _signals_on(self, path: Path) -> list[tuple[float, DraftSignal]]:
        return [
            (at_m, s) for at_m, s, up in self._marks.on_path(path) if up == (s.direction == "up")
        ]

    def _to_next_signal(self, path: Path) -> tuple[Path, DraftSignal | None] | None:
        """The path, cut short or carried on to the next signal or the end of the line."""
        while True:
            for offset_m, signal in self._signals_on(path):
                if offset_m > SAME_PLACE_M:
                    return path.between(0, offset_m), signal
            if (rest := self._network.rest_of_track(path.end)).length_m:
                path += Path([rest])
                continue
            exits = self._network.exits(path.end.track, path.end.up)
            if len(exits) != 1 or len(path.stretches) > len(self._network.lengths_m):
                return None if exits or not path.length_m else (path, None)
            path += Path([self._network.rest_of_track(exits[0].onto)])

    def _give_overlap(self, route: DraftRoute, signal: DraftSignal) -> None:
        """A scenario has one for each signal: the longest of its routes', at the lowest speed."""
        overlap_m = route.overlap
        if isinstance(overlap_m, Place):
            path = self._path_to(self._positions[signal.id], overlap_m)
            overlap_m = round(path.length_m, 3) if path else None
        if overlap_m is not None and overlap_m <= _LONGEST_OVERLAP_M:
            signal.overlap_m = max(overlap_m, signal.overlap_m or 0)
        elif route.overlap is not None:
            self._draft.leave_out("overlaps whose end is not found, of the routes", route.id)
        if route.release_kmh:
            signal.release_kmh = min(route.release_kmh, signal.release_kmh or route.release_kmh)
