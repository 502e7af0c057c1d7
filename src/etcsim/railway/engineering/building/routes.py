"""Routes: each row of the table is traced over the track, and must agree with what it meets."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from etcsim.railway.engineering import rules
from etcsim.railway.engineering.building.sections import Sections
from etcsim.railway.engineering.flank import FlankProtection
from etcsim.railway.engineering.journeys import MissionDraft
from etcsim.railway.engineering.lines import Way
from etcsim.railway.engineering.routes import route_name
from etcsim.railway.engineering.signalling import PlacedSignal, Signalling
from etcsim.railway.engineering.site import Site, unique
from etcsim.railway.geometry import Lie, Path
from etcsim.railway.trackside import Flank, Route, Signal
from etcsim.scenario import Problem, Scenario
from etcsim.scenario.model import plan as entries
from etcsim.scenario.problems import KeyPath, likely, refuse


class _RowError(Exception):
    """What is wrong with a row, to follow its name."""


class RouteTable:
    """Raises ScenarioError with the first mistake of every row that has one."""

    def __init__(
        self,
        site: Site,
        explicit: Scenario,
        signalling: Signalling,
        signals: Mapping[str, Signal],
        sections: Sections,
    ) -> None:
        self._site = site
        self._signalling = signalling
        self._signals = signals
        self._sections = sections
        self._places = {s.id: (way, s) for way, each in signalling.signals.items() for s in each}
        self._flanks = FlankProtection(
            site.network,
            {track.id for track in explicit.tracks if track.stops}
            | {signal.position.track for signal in signals.values()},
        )
        rows = explicit.routes or ()
        self._names = {row.id for row in rows if row.id}
        self._starts: dict[tuple[Path, bool], Route] = {}
        self.routes: dict[str, Route] = {}
        """Those of the table in its order, and then the start routes."""
        self.keys: dict[str, KeyPath] = {}
        problems = []
        for index, row in enumerate(rows):
            is_given = site.scenario.routes is not None
            key = ("routes", index) if is_given else self._places[row.entry][1].key
            try:
                self._add(row, key)
            except _RowError as error:
                name = row.id or f"{row.entry}>{row.exit or ''}"
                problems.append(Problem(key, f'route "{name}" {error}'))
        refuse(problems)

    def by_entry(self) -> dict[str, tuple[Route, ...]]:
        """The routes from each signal, in the table's order."""
        found: dict[str, list[Route]] = {name: [] for name in self._signals}
        for route in self.routes.values():
            if route.entry is not None:
                found[route.entry].append(route)
        return {name: tuple(routes) for name, routes in found.items()}

    def for_start(self, mission: MissionDraft) -> Route:
        """From the rear of the train to the signal ahead. Trains that stand alike share it."""
        body = mission.body
        if (body, mission.reversed) not in self._starts:
            way, front_m = self._site.lines.locate(body.end)
            signal = self._signalling.next_signal(way, front_m)
            end_m = signal.s_m if signal else way.end_m
            rear_way, rear_m = self._site.lines.locate(body.start)
            if rear_way == way and rear_m <= front_m:
                doubt_m = rules.STOP_TOLERANCE_M if mission.reversed else 0.0
                path = way.between(max(rear_m - doubt_m, way.begin_m), end_m)
            else:
                ahead = way.between(way.begin_m, end_m)
                firsts = [stretch.start for stretch in body.stretches]
                path = Path(body.stretches[: firsts.index(ahead.start, 1)]) + ahead
            name = unique(route_name(f"[{mission.origin.stop}]", signal, path), self._names)
            self.routes[name] = self._route(name, None, path, signal)
            self._starts[body, mission.reversed] = self.routes[name]
        return self._starts[body, mission.reversed]

    def _add(self, row: entries.Route, key: KeyPath) -> None:
        for signal in filter(None, (row.entry, row.exit)):
            if signal not in self._signals:
                raise _RowError(
                    f'names the unknown signal "{signal}"{likely(signal, self._signals)}'
                )
        if row.id in self.routes:
            raise _RowError("is defined twice")
        path, last = self._trace(row)
        name = row.id or unique(route_name(row.entry, last, path), self._names)
        route = self._route(name, row.entry, path, last)
        self._check_sections(row.sections, route.sections, path, "sections", "it")
        self._check_sections(
            row.overlap, route.overlap_sections, route.overlap, "overlap", "its overlap"
        )
        moving = [self._sections.by_name[section].moving_block for section in route.sections]
        if moving != sorted(moving):
            fixed = route.sections[moving.index(False, moving.index(True))]
            raise _RowError(f'leaves moving block for section "{fixed}" with no signal there')
        self.routes[name] = replace(route, flank=self._flank(row, route, key))
        self.keys[name] = key

    def _route(self, name: str, entry: str | None, path: Path, last: PlacedSignal | None) -> Route:
        overlap = self._signals[last.id].overlap if last else Path.at(path.end)
        sections = self._sections.on(path)
        return Route(
            id=name,
            entry=entry,
            exit=last.id if last else None,
            path=path,
            points=self._site.network.lies(path),
            sections=tuple(sections),
            overlap=overlap,
            overlap_sections=tuple(self._sections.on(overlap)),
            moving_block=bool(sections) and list(sections.values())[-1].moving_block,
        )

    def _trace(self, row: entries.Route) -> tuple[Path, PlacedSignal | None]:
        """Where the row's points lead from its entry: to the next signal, or the line's end."""
        way, entry = self._places[row.entry]
        from_m, path = entry.s_m, None
        passed: set[str] = set()
        while True:
            signal = self._signalling.next_signal(way, from_m + rules.SAME_PLACE_M)
            part = way.between(from_m, signal.s_m if signal else way.end_m)
            path = path + part if path else part
            if signal or way.node_ahead is None:
                break
            if way.node_ahead.id in passed:
                raise _RowError(f'passes "{way.node_ahead.id}" twice; put a signal between')
            passed.add(way.node_ahead.id)
            way = self._beyond(way, row)
            from_m = way.begin_m
        self._check_end(row, path, signal)
        met = dict(self._site.network.lies(path))
        for name in row.points:
            if name not in met:
                raise _RowError(f'lists points "{name}", which are not on it{self._hint(name)}')
        return path, signal

    def _beyond(self, way: Way, row: entries.Route) -> Way:
        exits = self._site.lines.after(way)
        name = exits[0][0].node.id
        for passage, onward in exits:
            if passage.lie is None or passage.lie == row.points.get(name):
                return onward
        needed = " or ".join(f"{name}: {passage.lie}" for passage, _ in exits)
        if name in row.points:
            raise _RowError(f'has points "{name}" set against it; it needs {needed}')
        raise _RowError(f'runs over points "{name}", but does not list them; add {needed}')

    @staticmethod
    def _check_end(row: entries.Route, path: Path, signal: PlacedSignal | None) -> None:
        reached = signal.id if signal else None
        if reached != row.exit:
            wanted = f'signal "{row.exit}"' if row.exit else "the end of the line"
            found = f'signal "{reached}"' if signal else f"the end of the line at {path.end}"
            lead = "its points lead" if row.points else "the track leads"
            raise _RowError(
                f'does not reach {wanted}: from signal "{row.entry}" {lead} to {found}, '
                "where a route must end"
            )
        if not path.length_m:
            raise _RowError("has no length: its signal stands at the end of the line")
        if reached == row.entry:
            raise _RowError("ends where it begins, so a train would wait for itself; add a signal")

    def _check_sections(
        self, given: Sequence[str] | None, found: Sequence[str], path: Path, key: str, what: str
    ) -> None:
        if given is None:
            return
        for name in given:
            if name not in self._sections.by_name:
                hint = likely(name, self._sections.by_name)
                raise _RowError(f'names the unknown section "{name}"{hint}')
        for offset_m, section in self._sections.profile.on_path(path) if found else ():
            if section.id not in given:
                raise _RowError(
                    f"is not covered: from {path.position_at(offset_m)}, {what} lies in section "
                    f'"{section.id}"; add that to {key}'
                )
        for name in given:
            if name not in found:
                raise _RowError(f'has "{name}" in {key}, but {what} does not touch that section')

    def _flank(self, row: entries.Route, route: Route, key: KeyPath) -> tuple[Flank, ...]:
        protecting = self._flanks.of(route.path)
        if row.flank is None:
            return protecting
        given = tuple(Flank(each.points, Lie(each.lie), each.protects) for each in row.flank)
        network = self._site.network
        junctions = {way.node.id for _, way in network.passages(route.path) if way.node.is_junction}
        for name, lie, protects in given:
            if name not in network.nodes or not network.nodes[name].moves:
                raise _RowError(f'has "{name}" in flank, which are no points{self._hint(name)}')
            if name in junctions:
                raise _RowError(f'has points "{name}" in flank, but runs over them')
            if protects not in junctions:
                raise _RowError(f'has flank points that protect "{protects}", which is not on it')
            if any(each.points == name and each.lie is not lie for each in (*protecting, *given)):
                raise _RowError(f'has flank points "{name}" {lie}, which leads trains towards it')
        for each in protecting:
            if each not in given:
                message = f'route "{route.id}" is not protected at "{each.protects}"'
                self._site.warn(key, f'{message}, as points "{each.points}" {each.lie} would do')
        return given

    def _hint(self, name: str) -> str:
        nodes = self._site.network.nodes
        return "" if name in nodes else likely(name, nodes)
