"""Which balise groups a line needs, within SUBSET-040 4.1.1. The most constrained come first."""

import math
from bisect import bisect_left, bisect_right
from itertools import islice

from etcsim.braking.distances import approach_distance_m
from etcsim.language.states import Level
from etcsim.railway.engineering import rules
from etcsim.railway.engineering.features import authority_balises
from etcsim.railway.engineering.lines import Way
from etcsim.railway.engineering.overlaps import lasting_m
from etcsim.railway.engineering.signalling import PlacedSignal, Signalling
from etcsim.railway.engineering.site import Halt, Site
from etcsim.railway.engineering.stopping import Stopping
from etcsim.railway.engineering.trackbed import Slot, Trackbed, span_m
from etcsim.railway.features import Features
from etcsim.railway.trackside import Purpose
from etcsim.scenario import Problem, ScenarioError
from etcsim.scenario.model.features import LevelCrossing
from etcsim.scenario.problems import KeyPath

_WARNING_WITHIN_M = 300.0
"""A group so far in rear of the place for a level crossing's warning will do."""


class BaliseLayer:
    """Lays the groups of signals, starts, stops and the open line, unless the file has them."""

    def __init__(self, site: Site, signalling: Signalling, bed: Trackbed) -> None:
        self._site = site
        self._signalling = signalling
        self._bed = bed
        self._features = Features(site.scenario.tracks)
        self._at_signals: dict[str, Slot] = {}
        # A train that set off with its antenna within a group would read only a part of it.
        for way, halts in site.halts.items():
            for halt in halts:
                if halt.begins:
                    antenna_m, doubt_m = halt.s_m - rules.ANTENNA_M, halt.doubt_m + 1
                    self._bed.keep_clear(way, antenna_m - doubt_m, antenna_m + doubt_m)

    def lay_at_signals(self, way: Way) -> None:
        previous_m = way.begin_m
        for signal in self._signalling.signals[way]:
            if self._site.has_leu(way, signal.s_m):
                given = self._bed.with_duty(Purpose.SIGNAL, way, previous_m, signal.s_m)
                self._at_signals[signal.id] = given or self._lay_at_signal(way, signal, previous_m)
            previous_m = signal.s_m

    def _lay_at_signal(self, way: Way, signal: PlacedSignal, previous_m: float) -> Slot:
        # With a short overlap there is no release speed to speak of, so the group must lie where
        # the braking curves still let a train come.
        overlap_m = lasting_m(self._site, way, signal) - signal.s_m
        shortfall_m = max(rules.SHORT_OVERLAP_M - overlap_m, 0.0) / 2
        balises = self._authority_balises(way, signal.s_m)
        wanted_m = signal.s_m - rules.LAST_BALISE_TO_SIGNAL_M - span_m(balises) - shortfall_m
        last_m = signal.s_m - rules.LEAST_BALISE_TO_SIGNAL_M - span_m(balises)
        first_m = max(previous_m + 1, wanted_m - rules.LEAST_BLOCK_M)
        for halt in self._halts(way, first_m - rules.LEAST_BLOCK_M, signal.s_m):
            first_m = max(first_m, halt.s_m + halt.doubt_m + 2)
        borders = [
            s_m for s_m, _ in self._site.borders[way] if s_m < signal.s_m - rules.LEAST_BLOCK_M
        ]
        first_m = max([first_m, *(s_m + 12 for s_m in borders[-1:])])
        while first_m > last_m and balises > rules.AUTHORITY_BALISES:
            balises, last_m = balises - 1, last_m + rules.BALISE_SPACING_M
        first_m = min(first_m, last_m)
        # Close to the right place matters more here than a wide gap to the next group.
        slot = None
        for reach_m in (3.0, math.inf):
            near_m = max(wanted_m, first_m)
            window = (max(first_m, near_m - reach_m), min(last_m, near_m + reach_m))
            slot = slot or self._bed.fit(
                signal.id, way, balises, wanted_m, window, must=reach_m == math.inf
            )
        if slot is None:
            message = f'signal "{signal.id}" has no room in rear for its balise group; move it'
            raise ScenarioError(Problem(signal.key, message))
        slot.reaction = "service_brake"
        slot.add(Purpose.SIGNAL, way)
        return slot

    def lay_at_starts(self, way: Way) -> None:
        # From the last to the first, so that trains that stand close together share a group.
        for halt in reversed(self._site.halts[way]):
            if halt.begins:
                self._lay_at_start(way, halt, halt.begins.key)

    def _lay_at_start(self, way: Way, halt: Halt, key: KeyPath) -> None:
        level_one = self._site.area(way, halt.s_m).level is Level.ONE
        first_m = halt.s_m + halt.doubt_m - 1
        # A train that only calls here is not to stand with its antenna inside the group.
        wanted_m = halt.s_m + rules.STOP_TOLERANCE_M
        for s_m, border in self._site.borders[way]:
            if s_m > halt.s_m and border.before.rbc is None and border.after.rbc is not None:
                # The driver must be able to wait for the RBC between the group and the border.
                room_m = rules.BEYOND_START_GROUP_M + span_m(rules.FIXED_BALISES)
                wanted_m = max(min(wanted_m, s_m - room_m), first_m)
        limit_m = self._block_end_m(way, halt.s_m)
        usable = (
            slot
            for slot in self._bed.within(way, first_m, limit_m)
            if slot.extent(way)[0] >= first_m and self._can_start(slot, way, level_one)
        )
        ahead = list(islice(usable, 1))
        nearer_than_m = ahead[0].extent(way)[0] if ahead else limit_m
        at_border = self._at_borders(way, first_m, nearer_than_m, level_one)[:1]
        slot = None
        if not ahead or ahead[0].extent(way)[0] > wanted_m + rules.LEAST_BLOCK_M:
            balises = self._authority_balises(way, halt.s_m) if level_one else rules.FIXED_BALISES
            first = ahead + at_border
            last_m = min([limit_m, *(each.extent(way)[0] for each in first)]) - span_m(balises) - 1
            window = (first_m, min(last_m, wanted_m + 100))
            slot = self._bed.fit(f"{halt.stop}:start", way, balises, wanted_m, window, must=True)
        slot = slot or min(ahead + at_border, key=lambda each: each.extent(way), default=None)
        if slot is None:
            message = f'there is no room for a balise group ahead of a train at "{halt.stop}"'
            raise ScenarioError(Problem(key, message))
        if not slot.has(Purpose.START, way):
            slot.add(Purpose.START, way, authority=level_one and not slot.duties)

    def _at_borders(self, way: Way, from_m: float, to_m: float, level_one: bool) -> list[Slot]:
        """The border groups that can serve a start for which there is no other room."""
        return [
            slot
            for slot in self._bed.within(way, from_m, to_m)
            if not level_one
            and slot.extent(way)[0] >= from_m
            and slot.has(Purpose.BORDER, way)
            and not (slot.gives_authority or slot.is_given)
        ]

    def _can_start(self, slot: Slot, way: Way, level_one: bool) -> bool:
        if slot.is_given:
            return slot.has(Purpose.START, way)
        if level_one:
            return slot.way == way and slot.gives_authority
        is_in_the_way = slot.has(Purpose.STOP_IF_IN_SR, way) or slot.has(Purpose.BORDER, way)
        return slot.balises > 1 and not slot.gives_authority and not is_in_the_way

    def lay_infill(self, way: Way) -> None:
        previous_m = way.begin_m
        for signal in self._signalling.signals[way]:
            own, group = signal.entry.infill_m, self._at_signals.get(signal.id)
            distances_m = self._site.scenario.engineering.infill_m if own is None else own
            stand_m = group.stand_m(signal.s_m) if group else 0.0
            is_given = self._bed.with_duty(Purpose.INFILL, way, previous_m, signal.s_m)
            for distance_m in distances_m if group and not is_given else ():
                s_m = signal.s_m - distance_m
                window = (
                    max(previous_m + 1, s_m - 50),
                    min(s_m + 50, signal.s_m - stand_m - 12),
                )
                name = f"{signal.id}:infill"
                if slot := self._bed.fit(name, way, self._authority_balises(way, s_m), s_m, window):
                    slot.add(Purpose.INFILL, way)
                elif own is not None:
                    self._site.warn(
                        (*signal.key, "infill_m"),
                        f'signal "{signal.id}" gets no infill at {distance_m:g} m: that is beyond '
                        "the signal or the junction before it",
                    )
            previous_m = signal.s_m

    def lay_before_targets(self, way: Way) -> None:
        """A group shortly before each place to stop at, to make the confidence interval small."""
        targets = [
            (h.stop, h.s_m, rules.BEFORE_STOP_M) for h in self._site.halts[way] if not h.begins
        ]
        self._lay_before(way, targets + self._signal_targets(way, dividing=False))

    def lay_before_dividing_markers(self, way: Way) -> None:
        """The same for the marker boards that only the timetable calls for."""
        self._lay_before(way, self._signal_targets(way, dividing=True))

    def lift_beside_guards(self, way: Way) -> None:
        """In Level 3, a linked "stop if in SR" next to a marker board's group does its work too.

        Each group costs a position report and a link in every authority that leads over it.
        """
        if Purpose.STOP_IF_IN_SR in self._site.scenario.engineering.unlinked_groups:
            return
        for signal in self._signalling.signals[way]:
            from_m, to_m = _window_before(signal.s_m, rules.BEFORE_SIGNAL_M)
            if any(self._site.area(way, s_m).level is not Level.THREE for s_m in (from_m, to_m)):
                continue
            near = [slot for slot in self._bed.within(way, from_m, to_m) if slot.entry is None]
            guards_m = [it.reference_m(way) for it in near if it.has(Purpose.STOP_IF_IN_SR, way)]
            for slot in near:
                if (
                    slot.id == f"{signal.id}:approach"
                    and len(slot.duties) == 1
                    and any(abs(s_m - slot.s_m) <= rules.SAME_LOCATION_M for s_m in guards_m)
                ):
                    self._bed.lift(slot)

    def lay_before_crossings(self, way: Way, stopping: Stopping) -> None:
        """The same for a level crossing to stop at; in Level 1, also a last word on its state."""
        for it in self._features.on_path(way.between(way.begin_m, way.end_m), way.begin_m):
            if isinstance(crossing := it.feature, LevelCrossing):
                if crossing.stop:
                    self._lay_before(way, [(crossing.id, it.from_m, rules.BEFORE_STOP_M)])
                self._lay_warning(way, crossing.id, it.from_m, stopping)

    def _lay_warning(self, way: Way, name: str, crossing_m: float, stopping: Stopping) -> None:
        """A repeater just before trains must brake for a crossing, unless another group serves."""
        speeds = self._site.network.speeds_ms.on_path(way.between(way.begin_m, crossing_m))
        speed_ms = max(speed_ms for _, speed_ms in speeds)
        lead_m = stopping.distance_m(way, crossing_m, speed_ms, approach_distance_m)
        s_m = float(round(max(crossing_m - min(lead_m, rules.LONGEST_WARNING_M), way.begin_m)))
        window = (s_m - _WARNING_WITHIN_M, s_m + rules.LEAST_BLOCK_M)
        near = self._bed.within(way, *window)
        if any(slot.gives_authority_to(way) and not slot.has(Purpose.INFILL, way) for slot in near):
            return
        if any(self._site.area(way, at_m).level is not Level.ONE for at_m in window):
            return
        if way.node_ahead and self._signalling.next_signal(way, window[1]) is None:
            return
        at_signals = [
            (signal.s_m - 2 * rules.MOST_BALISE_TO_SIGNAL_M, signal.s_m + 1)
            for signal in self._signalling.signals[way]
        ]
        balises = self._authority_balises(way, s_m)
        if slot := self._bed.fit(f"{name}:warning", way, balises, s_m, window, outside=at_signals):
            slot.add(Purpose.REPEATER, way)

    def _authority_balises(self, way: Way, s_m: float) -> int:
        return authority_balises(self._site, self._signalling, self._features, way, s_m)

    def _signal_targets(self, way: Way, *, dividing: bool) -> list[tuple[str, float, float]]:
        return [
            (signal.id, signal.s_m, rules.BEFORE_SIGNAL_M)
            for signal in self._signalling.signals[way]
            if (signal.id in self._signalling.dividing) == dividing
        ]

    def _lay_before(self, way: Way, targets: list[tuple[str, float, float]]) -> None:
        for name, target_m, before_m in targets:
            window = _window_before(target_m, before_m)
            near = self._bed.within(way, *window)
            if not any(slot.locates and slot.extent(way)[1] <= window[1] - 10 for slot in near):
                name, s_m = f"{name}:approach", target_m - before_m
                if slot := self._bed.fit(name, way, rules.FIXED_BALISES, s_m, window):
                    slot.add(Purpose.LOCATION, way)

    def lay_repeaters(self, way: Way) -> None:
        """Renew the authority along long Level 1 blocks, which one telegram describes coarsely."""
        ends_m = [signal.s_m for signal in self._signalling.signals[way]]
        if way.node_ahead is None:
            ends_m.append(way.end_m)
        for from_m, to_m in zip([way.begin_m, *ends_m], ends_m, strict=False):
            if to_m - from_m > rules.LONG_BLOCK_M:
                for s_m in _evenly(from_m, to_m):
                    if self._site.area(way, s_m).level is Level.ONE:
                        balises = self._authority_balises(way, s_m)
                        self._lay_along(way, s_m, balises, Purpose.REPEATER)

    def fill_gaps(self, way: Way) -> None:
        slots = self._bed.within(way, way.begin_m, way.end_m)
        places_m = [slot.extent(way)[0] for slot in slots if slot.locates]
        for from_m, to_m in zip([way.begin_m, *places_m], [*places_m, way.end_m], strict=True):
            for s_m in _evenly(from_m, to_m) if to_m - from_m > rules.GROUP_SPACING_M + 100 else ():
                self._lay_along(way, s_m, rules.FIXED_BALISES, Purpose.LOCATION)

    def _lay_along(self, way: Way, s_m: float, balises: int, purpose: Purpose) -> None:
        (track, at_m, _), window = way.position(s_m), (s_m - 50, s_m + 50)
        if purpose is Purpose.REPEATER and self._bed.with_duty(purpose, way, *window):
            return
        if slot := self._bed.fit(f"{track}:{at_m:.0f}", way, balises, s_m, window):
            slot.add(purpose, way)

    def _block_end_m(self, way: Way, s_m: float) -> float:
        signal = self._signalling.next_signal(way, s_m)
        return signal.s_m if signal else way.end_m

    def _halts(self, way: Way, from_m: float, to_m: float) -> list[Halt]:
        halts = self._site.halts[way]
        first = bisect_left(halts, from_m, key=lambda halt: halt.s_m)
        return halts[first : bisect_right(halts, to_m, key=lambda halt: halt.s_m)]


def _window_before(target_m: float, before_m: float) -> tuple[float, float]:
    """Where a group may lie that is wanted so far before a target."""
    return target_m - 1.5 * before_m, target_m - rules.LEAST_BLOCK_M - 5


def _evenly(from_m: float, to_m: float) -> list[float]:
    parts = math.ceil((to_m - from_m) / rules.GROUP_SPACING_M)
    return [float(round(from_m + (to_m - from_m) * n / parts)) for n in range(1, parts)]
