"""Where signals and danger points stand, and which parts of a line are moving block."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from etcsim.language.states import Level
from etcsim.railway.engineering import rules
from etcsim.railway.engineering.circuits import middles_of_long_blocks
from etcsim.railway.engineering.lines import Line, Way
from etcsim.railway.engineering.marker_boards import Divisions
from etcsim.railway.engineering.site import Halt, Site, place_name, unique
from etcsim.railway.geometry import Position
from etcsim.scenario import Problem, ScenarioError
from etcsim.scenario.model.layout import Signal, Track
from etcsim.scenario.problems import KeyPath

Span = tuple[float, float]


@dataclass
class PlacedSignal:
    """A signal on its way, while it is being engineered."""

    id: str
    s_m: float
    key: KeyPath
    entry: Signal
    danger_m: float = 0.0

    def written(self, site: Site, way: Way) -> tuple[str, Signal]:
        """Its track, and its entry there with the place and the overlap that it has been given."""
        position = way.position(self.s_m)
        from_m, to_m = (site.lines.locate(way.position(m))[1] for m in (self.s_m, self.danger_m))
        overlap_m = to_m - from_m if self.danger_m <= way.end_m else self.danger_m - self.s_m
        changes = {
            "at_m": position.at_m,
            "direction": "up" if position.up else "down",
            "overlap_m": round(overlap_m, 9),
        }
        return position.track, self.entry.model_copy(update=changes)


@dataclass
class Signalling:
    """The signals of each way in the order of travel, and the zones that follow from them."""

    signals: dict[Way, list[PlacedSignal]] = field(default_factory=lambda: defaultdict(list))
    fouling_m: dict[Way, float] = field(default_factory=dict)
    """Where the section of the junction ahead begins; without one, the way's end."""
    moving: dict[Line, list[Span]] = field(default_factory=dict)
    """The spans of `x_m` that are moving block."""
    dividing: set[str] = field(default_factory=set)
    """The marker boards that set apart a stop, and whose balise groups are laid last."""

    def next_signal(self, way: Way, s_m: float) -> PlacedSignal | None:
        """The first signal at or beyond a place."""
        signals = self.signals[way]
        index = bisect_left(signals, s_m, key=_place)
        return signals[index] if index < len(signals) else None

    def moving_spans(self, way: Way) -> list[Span]:
        """The spans of `s_m` that are moving block."""
        spans = self.moving[way.line]
        return spans if way.forward else [(-to_m, -from_m) for from_m, to_m in reversed(spans)]


def read_signals(site: Site, tracks: Iterable[Track]) -> Signalling:
    """The signals of those tracks, each on its way."""
    signalling = Signalling()
    for track in tracks:
        for entry in track.signals:
            way, s_m = site.lines.locate(Position(track.id, entry.at_m, entry.direction == "up"))
            key = site.key("signals", entry.id, track.id)
            signalling.signals[way].append(PlacedSignal(entry.id, s_m, key, entry))
    for signals in signalling.signals.values():
        signals.sort(key=_place)
    return signalling


def fouling_m(signalling: Signalling, way: Way) -> float:
    """Where the section of the junction ahead is to begin; without one, the way's end."""
    if way.node_ahead is None or not way.node_ahead.is_junction:
        return way.end_m
    reach_m = min(rules.FOULING_M, way.line.length_m / 2)
    if facing := signalling.signals[way]:
        # Where room is short, most of it goes to the overlap.
        reach_m = min(reach_m, (way.end_m - facing[-1].s_m) / 3)
    if leaving := signalling.signals[way.opposite]:
        reach_m = min(reach_m, (way.end_m + leaving[0].s_m) / 2)
    return way.end_m - reach_m


class Signaller:
    """Takes the scenario's signals, and adds those without which trains could not run."""

    def __init__(self, site: Site) -> None:
        self._site = site
        self._result = read_signals(site, site.scenario.tracks)
        self._may_add = site.scenario.engineering.add_signals
        self._signals = self._result.signals
        self._overlap_m = site.scenario.engineering.overlap_m
        self._divisions = Divisions(site)
        self._after_lineside: set[Way] = set()
        """The ways that begin at a junction which a lineside signal guards."""
        self._names = {signal.id for track in site.scenario.tracks for signal in track.signals}

    def signal(self) -> Signalling:
        site = self._site
        for line in site.lines.all:
            for way in line.ways if self._may_add else ():
                self._make_room(way)
                if way in site.used:
                    self._protect_junction(way)
            for way in line.ways:
                self._result.fouling_m[way] = fouling_m(self._result, way)
        self._after_lineside = {way for way in site.routed if self._has_lineside_guard(way)}
        for line in site.lines.all:
            self._result.moving[line] = self._moving_block(line)
            for way in line.ways if self._may_add else ():
                self._bound_moving_block(way)
        for way in site.used if self._may_add else ():
            self._break_circuit(way)
        if self._may_add:
            self._divide_circuits()
        for way in site.ways:
            self._set_danger_points(way)
        return self._result

    def _add(self, way: Way, s_m: float) -> None:
        position = way.position(s_m)
        name, key = unique(place_name(position), self._names), self._site.track_key(position.track)
        entry = Signal.model_construct(id=name, at_m=position.at_m, added=True)
        insort(self._signals[way], PlacedSignal(name, s_m, key, entry), key=_place)

    def _clear_of_halts(self, way: Way, s_m: float) -> tuple[float, Halt | None]:
        """The first place from `s_m` on that leaves room for a balise group after each halt."""
        cause = None
        halts = self._site.halts[way]
        reach_m = rules.STOP_TOLERANCE_M + rules.OPPOSED_START_M + rules.LEAST_STOP_TO_SIGNAL_M
        for index in range(bisect_left(halts, s_m - reach_m, key=_place), len(halts)):
            halt = halts[index]
            if halt.s_m - reach_m > s_m:
                break
            if halt.s_m - halt.doubt_m <= s_m < _first_signal_m(halt):
                s_m, cause = _first_signal_m(halt), halt
        return s_m, cause

    def _make_room(self, way: Way) -> None:
        """Move or leave out the signals that could not be worked where the file has them."""
        kept: list[PlacedSignal] = []
        last_m = way.end_m - 1 if way.node_ahead else way.end_m
        for signal in self._signals[way]:
            first_m = way.begin_m + rules.LEAST_ROOM_IN_REAR_M
            s_m, halt = self._clear_of_halts(way, min(max(signal.s_m, first_m), last_m))
            why = f'stop "{halt.stop}"' if halt else "the end of its track"
            if not first_m <= s_m <= last_m:
                self._remark(way, signal, f"is left out: it is too near {why}")
                continue
            if s_m != signal.s_m:
                self._remark(
                    way, signal, f"is moved by {abs(s_m - signal.s_m):.3g} m, away from {why}"
                )
            signal.s_m = s_m
            if kept and s_m - kept[-1].s_m < rules.LEAST_BLOCK_M:
                self._remark(way, kept.pop(), f'is left out: it is too near signal "{signal.id}"')
            kept.append(signal)
        self._signals[way] = kept

    def _remark(self, way: Way, signal: PlacedSignal, what: str) -> None:
        if way in self._site.used:
            self._site.warn(signal.key, f'signal "{signal.id}" {what}')

    def _protect_junction(self, way: Way) -> None:
        """Put a signal between the junction ahead and any place where a train may stand."""
        site, signals, node = self._site, self._signals[way], way.node_ahead
        if node is None:
            return
        if not node.is_junction and len(signals) < 2:
            # On a ring, a train must be able to leave the block that it is to enter again.
            for share in (0.3, 0.6):
                self._add_apart(way, way.begin_m + share * way.line.length_m)
        last_m = signals[-1].s_m if signals else -float("inf")
        exposed = [halt for halt in site.halts[way] if halt.s_m + halt.doubt_m >= last_m]
        least_m = max([way.begin_m + rules.LEAST_ROOM_IN_REAR_M, last_m + rules.LEAST_BLOCK_M])
        wanted = not signals and way.line.length_m >= rules.WAITING_PLACE_M
        if signals and site.area(way, way.end_m).level is Level.THREE:
            wanted = way.end_m - last_m > rules.GUARD_REACH_M
        needs_m = [_first_signal_m(halt) for halt in exposed] + [
            s_m + 2 * rules.LEAST_BLOCK_M
            for s_m, border in site.borders[way]
            if border.after.level is Level.ONE and s_m + rules.LEAST_BLOCK_M >= last_m
        ]
        if node.is_junction and node is way.node_behind:
            # Round a turning loop, a train must clear the junction before it can ask for it again.
            clear_m = way.begin_m + rules.FOULING_M + site.longest_m + 2 * rules.LEAST_BLOCK_M
            needs_m += [min(clear_m, way.end_m - rules.FOULING_M)] if last_m < clear_m else []
        for halt in exposed:
            if halt.begins and max(least_m, _first_signal_m(halt)) > way.end_m - 1:
                message = (
                    f'train "{halt.begins.train}" sets off from stop "{halt.stop}" with its front '
                    f'{way.end_m - halt.s_m:.3g} m from "{node.id}", which leaves no room for '
                    "a balise group and a signal; move the stop"
                )
                raise ScenarioError(Problem(halt.begins.key, message))
        needs_m = [need_m for need_m in needs_m if max(least_m, need_m) <= way.end_m - 1]
        if wanted or needs_m:
            least_m = max([least_m, *needs_m])
            spare_m = rules.STOP_TO_SIGNAL_M - rules.LEAST_STOP_TO_SIGNAL_M
            roomy_m = least_m + min(spare_m, (way.end_m - 1 - least_m) / 4)
            s_m = max(roomy_m, way.end_m - rules.FOULING_M - self._overlap_m)
            self._add(way, min(s_m, way.end_m - 1))

    def _add_apart(self, way: Way, s_m: float) -> bool:
        """Add a signal at or just beyond a place, unless one is about there. Say if it did."""
        fouling_m = -self._result.fouling_m.get(way.opposite, -way.begin_m)
        first_m = max(way.begin_m + rules.LEAST_ROOM_IN_REAR_M, fouling_m)
        s_m, _ = self._clear_of_halts(way, max(s_m, first_m))
        near = self._result.next_signal(way, s_m - rules.LEAST_BLOCK_M)
        if s_m < self._result.fouling_m.get(way, way.end_m - 1) and (
            near is None or near.s_m > s_m + rules.LEAST_BLOCK_M
        ):
            self._add(way, s_m)
            return True
        return False

    def _has_lineside_guard(self, way: Way) -> bool:
        site = self._site
        ways = site.lines.before(way)
        for before in ways:
            if not (signals := self._signals[before]):
                ways += [each for each in site.lines.before(before) if each not in ways]
            elif before in site.routed:
                s_m = signals[-1].s_m
                if site.has_leu(before, s_m) or not site.area(before, s_m - 1).rbc:
                    return True
        return False

    def _moving_block(self, line: Line) -> list[Span]:
        """The Level 3 spans, less the fixed blocks at junctions and at borders."""
        steps = self._site.areas.on_path(line.path)
        ends_m = [from_m for from_m, _ in steps[1:]] + [line.length_m]
        spans: list[Span] = []
        for (from_m, area), to_m in zip(steps, ends_m, strict=True):
            if area.level is Level.THREE:
                spans.append((spans.pop()[0] if spans and spans[-1][1] == from_m else from_m, to_m))
        forward, backward = line.ways
        spans = [
            (-self._moving_end_m(backward, -a), self._moving_end_m(forward, b)) for a, b in spans
        ]
        return [(from_m, to_m) for from_m, to_m in spans if to_m - from_m >= rules.WAITING_PLACE_M]

    def _may_have_routes(self, way: Way) -> bool:
        """A table that is to be completed may have routes where no train of the timetable goes."""
        return way in self._site.used or self._site.scenario.engineering.add_routes

    def _moving_end_m(self, way: Way, level_end_m: float) -> float:
        """Where moving block ends, for a span of Level 3 that ends at `level_end_m`."""
        site, end_m = self._site, level_end_m
        for s_m, border in site.borders[way.opposite]:
            if abs(s_m + level_end_m) < 1e-3 and border.before.level is not Level.THREE:
                unaided = border.before.rbc is None and way.opposite in site.used
                fixed_m = rules.ENTRY_BLOCKS_M if unaided else 0.0
                end_m = min(end_m, level_end_m - fixed_m - self._overlap_m)
        if way.opposite in self._after_lineside:
            end_m = min(end_m, way.end_m - rules.ENTRY_BLOCKS_M - self._overlap_m)
        end_m = min(end_m, self._result.fouling_m[way])
        if not self._may_have_routes(way) or (way.node_ahead is None and end_m == way.end_m):
            return end_m
        if way.node_ahead and self._signals[way]:
            end_m = min(end_m, self._signals[way][-1].s_m)
        # A signal will stand here, so keep clear of halts and of the signals that stay.
        while (halt := self._clear_of_halts(way, end_m)[1]) is not None:
            end_m = min(end_m, halt.s_m - halt.doubt_m) - rules.LEAST_BLOCK_M
        near = self._result.next_signal(way, end_m - rules.LEAST_BLOCK_M)
        if near and near.s_m < end_m + rules.LEAST_BLOCK_M:
            return near.s_m
        return end_m

    def _bound_moving_block(self, way: Way) -> None:
        """Drop the signals within pure moving block, and mark where it begins and ends."""
        site, line = self._site, way.line
        for from_m, to_m in self._result.moving_spans(way):
            is_station = _is_station_track(line, from_m, to_m)
            is_undivided = not (is_station or site.scenario.engineering.hybrid_level_3)
            if is_undivided:
                self._signals[way] = [p for p in self._signals[way] if not from_m <= p.s_m < to_m]
            if not self._may_have_routes(way):
                continue
            span_m = sorted((way.flip(from_m), way.flip(to_m)))
            for x_m in self._divisions.within(line, *span_m) if is_undivided else ():
                self._add_marker(way, way.flip(x_m) - self._overlap_m)
            exit_signal = self._result.next_signal(way, to_m)
            if to_m < way.end_m and (exit_signal is None or exit_signal.s_m != to_m):
                self._add(way, to_m)
                if is_station and (added := self._result.next_signal(way, to_m)):
                    self._result.dividing.add(added.id)
            is_unaided = any(s_m < from_m and not b.before.rbc for s_m, b in site.borders[way])
            if is_unaided or way in self._after_lineside:
                # A balise can give an authority up to here, and no further.
                self._add_apart(way, from_m - self._overlap_m)

    def _break_circuit(self, way: Way) -> None:
        """Round a circuit with one signal, a train would wait for the block that it stands in."""
        if len(self._signals[way]) != 1:
            return
        between = self._site.lines.between(way, way, lambda other: not self._signals[other])
        if between is None:
            return
        ahead_m = self._signals[way][0].s_m - way.begin_m
        ahead_m += rules.CIRCUIT_SHARE * sum(each.line.length_m for each in (way, *between))
        for each in (way, *between, way):
            if ahead_m < each.line.length_m and self._add_apart(each, each.begin_m + ahead_m):
                return
            ahead_m -= each.line.length_m

    def _divide_circuits(self) -> None:
        """Round a short circuit, a block must leave room for the longest train and an overlap."""
        site, is_divided = self._site, True
        reach_m = site.longest_m + self._overlap_m + rules.SHORT_OF_SIGNAL_M
        while is_divided:  # Half a block may be too long still.
            signals_m = {way: [signal.s_m for signal in self._signals[way]] for way in site.routed}
            middles = middles_of_long_blocks(site.lines, signals_m, reach_m)
            is_divided = True in [self._divide_block(way, s_m) for way, s_m in middles]

    def _divide_block(self, way: Way, s_m: float) -> bool:
        """Moving block is divided too: a train never has two routes over one section."""
        s_m = min(s_m, self._result.fouling_m[way] - rules.LEAST_BLOCK_M)
        if any(from_m < s_m < to_m for from_m, to_m in self._result.moving_spans(way)):
            return self._add_marker(way, s_m)
        return self._add_apart(way, s_m)

    def _add_marker(self, way: Way, s_m: float) -> bool:
        """Add a marker board that divides moving block, as `_add_apart` does."""
        added = self._result.next_signal(way, s_m) if self._add_apart(way, s_m) else None
        if added:
            self._result.dividing.add(added.id)
        return added is not None

    def _set_danger_points(self, way: Way) -> None:
        spans = self._result.moving_spans(way)
        moving = [span for span in spans if not _is_station_track(way.line, *span)]
        for signal in self._signals[way]:
            own_m = signal.entry.overlap_m
            if own_m is not None and not self._may_add:
                signal.danger_m = signal.s_m + own_m
                continue
            limits_m = [self._result.fouling_m[way]]
            limits_m += [from_m for from_m, _ in moving if from_m > signal.s_m]
            wanted_m = signal.s_m + (self._overlap_m if own_m is None else own_m)
            signal.danger_m = max(signal.s_m, min(wanted_m, *limits_m))


def _is_station_track(line: Line, from_m: float, to_m: float) -> bool:
    """Whether a span of moving block keeps the signals, overlaps and sections of fixed block."""
    return bool(line.first and line.last) and to_m - from_m < rules.STATION_TRACK_M


def _first_signal_m(halt: Halt) -> float:
    return halt.s_m + halt.doubt_m + halt.extra_m + rules.LEAST_STOP_TO_SIGNAL_M


def _place(thing: PlacedSignal | Halt) -> float:
    return thing.s_m
