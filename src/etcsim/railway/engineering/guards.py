"""The groups that order "stop if in SR" before a line's end or a junction (SUBSET-026 4.4.11.1.3).

Staff Responsible supervises a speed, but no signal and no end of the line. So one group lies far
enough from the danger for a train that is tripped at that speed to stop short of it. A driver
with permission overrides there. A second group lies just beyond where such a driver has to stand
next, at a signal or a stop, for a train that runs away from there. More may lie between the
two, each for a train that runs away from the one before.
"""

from etcsim.braking.distances import emergency_distance_m
from etcsim.braking.margins import ebi_margin_ms
from etcsim.language.states import Level
from etcsim.railway.engineering import rules
from etcsim.railway.engineering.lines import Way
from etcsim.railway.engineering.signalling import PlacedSignal, Signalling
from etcsim.railway.engineering.site import Site
from etcsim.railway.engineering.stopping import Stopping
from etcsim.railway.engineering.trackbed import Trackbed, span_m
from etcsim.railway.trackside import Purpose

_SPAN_M = span_m(rules.FIXED_BALISES)
_SEARCH_M = 150.0
_TRIAL_M = 10.0
_LEAST_STEP_M = 30.0


class Guards:
    def __init__(
        self, site: Site, signalling: Signalling, bed: Trackbed, stopping: Stopping
    ) -> None:
        self._site = site
        self._signalling = signalling
        self._bed = bed
        self._stopping = stopping
        ceiling_ms = stopping.national.staff_responsible_speed_ms
        self._speed_ms = ceiling_ms + ebi_margin_ms(ceiling_ms)

    def lay(self, way: Way) -> None:
        signals, halts = self._signalling.signals[way], self._site.halts[way]
        if way.node_ahead is None:
            name = f"{way.position(way.end_m).track}:end"
            far_m = self._tripping_m(way, way.end_m)
            near_m = halts[-1].s_m + rules.STOP_TOLERANCE_M if halts else far_m
            self._lay_from(name, way, far_m, near_m)
            if near_m > far_m:
                self._lay(name, way, near_m, (near_m, way.end_m))
        elif way.node_ahead.is_junction and signals:
            signal = signals[-1]
            near_m = signal.s_m - rules.LEAST_BALISE_TO_SIGNAL_M - _SPAN_M
            if (far_m := self._tripping_m(way, signal.danger_m)) < near_m:
                far_m = min(far_m, signal.s_m - 2 * rules.LEAST_BLOCK_M)
                self._lay_from(signal.id, way, far_m, near_m)
            self._lay_at_board(way, signal)

    def lay_at_marker_boards(self, way: Way) -> None:
        """At those that the file asks for, whether or not they guard a junction."""
        for signal in self._signalling.signals[way]:
            own = signal.entry.stop_if_in_sr
            if self._site.scenario.engineering.stop_if_in_sr if own is None else own:
                self._lay_at_board(way, signal)

    def _lay_at_board(self, way: Way, signal: PlacedSignal) -> None:
        """A Level 1 signal's own group gives the order."""
        if not self._site.has_leu(way, signal.s_m):
            near_m = signal.s_m - rules.LEAST_BALISE_TO_SIGNAL_M - _SPAN_M
            self._lay(signal.id, way, near_m, (near_m - 6, signal.s_m + 6))

    def _lay_from(self, name: str, way: Way, s_m: float, near_m: float) -> None:
        """One group no later than `s_m` if there is room, and those needed up to `near_m`."""
        if not self._lay(name, way, s_m, (s_m - _SEARCH_M, s_m)):
            self._lay(name, way, s_m, (s_m, s_m + rules.LEAST_BLOCK_M))
        while (s_m := self._after_running_away_m(way, s_m, near_m)) < near_m - _LEAST_STEP_M:
            self._lay(name, way, s_m, (s_m - rules.LEAST_BLOCK_M, s_m))

    def _tripping_m(self, way: Way, danger_m: float) -> float:
        """The last place for a group that is to stop every train short of a danger."""
        needed_m = self._stopping.distance_m(way, danger_m, self._speed_ms, emergency_distance_m)
        return float(int(max(danger_m - needed_m - rules.ANTENNA_M - _SPAN_M, way.begin_m)))

    def _after_running_away_m(self, way: Way, from_m: float, near_m: float) -> float:
        """The last place to trip a train that takes full power from a stand before a group."""
        danger_m = self._signalling.fouling_m[way]
        s_m = from_m + _LEAST_STEP_M
        while s_m < near_m:
            read_m = s_m + _TRIAL_M + _SPAN_M + rules.ANTENNA_M
            run_m = read_m - from_m + rules.ANTENNA_M
            if read_m + self._stopping.runaway_m(way, danger_m, run_m, self._speed_ms) > danger_m:
                break
            s_m += _TRIAL_M
        return s_m

    def _lay(self, name: str, way: Way, s_m: float, window: tuple[float, float]) -> bool:
        if self._site.area(way, s_m).level in (Level.ZERO, Level.NTC):
            return False  # The order would be rejected (SUBSET-026 4.8.3).
        if self._bed.with_duty(Purpose.STOP_IF_IN_SR, way, *window):
            return True
        taken = [*self._starts(way, window), *self._around_others(way, window)]
        slot = self._bed.fit(f"{name}:sr", way, rules.FIXED_BALISES, s_m, window, outside=taken)
        if slot:
            slot.add(Purpose.STOP_IF_IN_SR, way)
        return slot is not None

    def _around_others(self, way: Way, window: tuple[float, float]) -> list[tuple[float, float]]:
        """A driver needs room to stop between two, since each ends the override."""
        apart_m = rules.BETWEEN_GUARDS_M
        others = self._bed.within(way, window[0] - apart_m, window[1] + apart_m + _SPAN_M)
        extents = [slot.extent(way) for slot in others if slot.has(Purpose.STOP_IF_IN_SR, way)]
        return [(from_m - apart_m, to_m + apart_m) for from_m, to_m in extents]

    def _starts(self, way: Way, window: tuple[float, float]) -> list[tuple[float, float]]:
        """Where a train that begins a mission must be free to run, to read its first group."""
        spans = []
        for halt in self._site.halts[way]:
            if halt.begins and window[0] - 2 * _SEARCH_M < halt.s_m < window[1] + _SEARCH_M:
                ahead = self._bed.within(way, halt.s_m + halt.doubt_m - 1, way.end_m)
                group = next(slot for slot in ahead if slot.has(Purpose.START, way))
                from_m = halt.s_m - halt.doubt_m - 2 * rules.ANTENNA_M
                spans.append((from_m, group.extent(way)[1] + rules.BEYOND_START_GROUP_M))
        return spans
