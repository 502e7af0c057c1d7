"""Decides where signals and danger points stand."""

from bisect import insort

from etcsim.language.states import Level
from etcsim.railway.engineering import rules
from etcsim.railway.engineering.circuits import middles_of_long_blocks
from etcsim.railway.engineering.lines import Way
from etcsim.railway.engineering.marker_boards import Divisions
from etcsim.railway.engineering.moving_block import MovingBlock, is_station_track
from etcsim.railway.engineering.signalling import (
    PlacedSignal,
    Signalling,
    clear_of_halts,
    first_signal_m,
    fouling_m,
    place_of,
    read_signals,
)
from etcsim.railway.engineering.site import Site, place_name, unique
from etcsim.scenario import Problem, ScenarioError
from etcsim.scenario.model.layout import Signal


class Signaller:
    """Takes the scenario's signals, and adds those without which trains could not run."""

    def __init__(self, site: Site) -> None:
        self._site = site
        self._result = read_signals(site, site.scenario.tracks)
        self._may_add = site.scenario.engineering.add_signals
        self._signals = self._result.signals
        self._overlap_m = site.scenario.engineering.overlap_m
        self._divisions = Divisions(site)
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
        moving = MovingBlock(site, self._result)
        for line in site.lines.all:
            self._result.moving[line] = moving.spans(line)
            for way in line.ways if self._may_add else ():
                self._bound_moving_block(way, moving)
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
        insort(self._signals[way], PlacedSignal(name, s_m, key, entry), key=place_of)

    def _make_room(self, way: Way) -> None:
        """Move or leave out the signals that could not be worked where the file has them."""
        kept: list[PlacedSignal] = []
        last_m = way.end_m - 1 if way.node_ahead else way.end_m
        for signal in self._signals[way]:
            first_m = way.begin_m + rules.LEAST_ROOM_IN_REAR_M
            s_m, halt = clear_of_halts(self._site, way, min(max(signal.s_m, first_m), last_m))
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
        needs_m = [first_signal_m(halt) for halt in exposed] + [
            s_m + 2 * rules.LEAST_BLOCK_M
            for s_m, border in site.borders[way]
            if border.after.level is Level.ONE and s_m + rules.LEAST_BLOCK_M >= last_m
        ]
        if node.is_junction and node is way.node_behind:
            # Round a turning loop, a train must clear the junction before it can ask for it again.
            clear_m = way.begin_m + rules.FOULING_M + site.longest_m + 2 * rules.LEAST_BLOCK_M
            needs_m += [min(clear_m, way.end_m - rules.FOULING_M)] if last_m < clear_m else []
        for halt in exposed:
            if halt.begins and max(least_m, first_signal_m(halt)) > way.end_m - 1:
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
        s_m, _ = clear_of_halts(self._site, way, max(s_m, first_m))
        near = self._result.next_signal(way, s_m - rules.LEAST_BLOCK_M)
        if s_m < self._result.fouling_m.get(way, way.end_m - 1) and (
            near is None or near.s_m > s_m + rules.LEAST_BLOCK_M
        ):
            self._add(way, s_m)
            return True
        return False

    def _bound_moving_block(self, way: Way, moving: MovingBlock) -> None:
        """Drop the signals within pure moving block, and mark where it begins and ends."""
        site, line = self._site, way.line
        for from_m, to_m in self._result.moving_spans(way):
            is_station = is_station_track(line, from_m, to_m)
            is_undivided = not (is_station or site.scenario.engineering.hybrid_level_3)
            if is_undivided:
                self._signals[way] = [p for p in self._signals[way] if not from_m <= p.s_m < to_m]
            if not moving.may_have_routes(way):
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
            if is_unaided or way in moving.after_lineside:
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
        moving = [span for span in spans if not is_station_track(way.line, *span)]
        for signal in self._signals[way]:
            own_m = signal.entry.overlap_m
            if own_m is not None and not self._may_add:
                signal.danger_m = signal.s_m + own_m
                continue
            limits_m = [self._result.fouling_m[way]]
            limits_m += [from_m for from_m, _ in moving if from_m > signal.s_m]
            wanted_m = signal.s_m + (self._overlap_m if own_m is None else own_m)
            signal.danger_m = max(signal.s_m, min(wanted_m, *limits_m))
