"""Which balise groups a line needs, within SUBSET-040 4.1.1. The most constrained come first."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import replace

from etcsim.railway.engineering import rules
from etcsim.railway.engineering.lines import Way
from etcsim.railway.engineering.signalling import Post, Signalling
from etcsim.railway.engineering.site import Halt, Site
from etcsim.railway.engineering.trackbed import Slot, Trackbed, span_m
from etcsim.railway.geometry import Position
from etcsim.railway.trackside import Duty, Level, Purpose
from etcsim.scenario import Problem, ScenarioError

_AUTHORITY_SPAN_M = span_m(rules.AUTHORITY_BALISES)


class BaliseLayer:
    """Lays the groups of the file, and those of signals, starts, stops and the open line."""

    def __init__(self, site: Site, signalling: Signalling) -> None:
        self._site = site
        self._signalling = signalling
        given = {group.id for track in site.scenario.tracks for group in track.balise_groups}
        self.bed = Trackbed(given)
        self.first_groups: dict[tuple[Way, float, bool], str] = {}
        """The first group of each mission, by its way, its place and whether it changed ends."""
        # A train that set off with its antenna within a group would read only a part of it.
        for way, halts in site.halts.items():
            for halt in halts:
                if halt.begins:
                    antenna_m, doubt_m = halt.s_m - rules.ANTENNA_M, halt.doubt_m + 1
                    self.bed.keep_clear(way, antenna_m - doubt_m, antenna_m + doubt_m)

    def lay_given(self) -> None:
        for track in self._site.scenario.tracks:
            for index, given in enumerate(track.balise_groups):
                position = Position(track.id, given.at_m)
                way, s_m = self._site.lines.locate(position)
                slot = Slot(given.id, way, s_m, given.balises, position, nid_bg=given.nid_bg)
                key = (*self._site.track_key(track.id), "balise_groups", index)
                if given.at_m + span_m(given.balises) > track.length_m:
                    message = f'balise group "{given.id}" runs off the end of track "{track.id}"'
                    raise ScenarioError(Problem(key, message))
                if others := self.bed.within(way, s_m - 2, slot.last_m + 2):
                    message = f'balise group "{given.id}" lies on group "{others[0].id}"'
                    raise ScenarioError(Problem(key, message))
                slot.duties.append(Duty(Purpose.LOCATION, True))
                self.bed.lay(slot)

    def lay_at_signals(self, way: Way) -> None:
        previous_m = way.begin_m
        for post in self._signalling.posts[way]:
            if self._site.area(way, post.s_m - rules.LEAST_BLOCK_M).level is Level.ONE:
                self._lay_at_signal(way, post, previous_m)
            previous_m = post.s_m

    def _lay_at_signal(self, way: Way, post: Post, previous_m: float) -> None:
        # With a short overlap there is no release speed to speak of, so the group must lie where
        # the braking curves still let a train come.
        shortfall_m = max(rules.SHORT_OVERLAP_M - (post.danger_m - post.s_m), 0.0) / 2
        wanted_m = post.s_m - rules.LAST_BALISE_TO_SIGNAL_M - _AUTHORITY_SPAN_M - shortfall_m
        last_m = post.s_m - rules.LEAST_BALISE_TO_SIGNAL_M - _AUTHORITY_SPAN_M
        first_m = max(previous_m + 1, wanted_m - rules.LEAST_BLOCK_M)
        for halt in self._halts(way, first_m - rules.LEAST_BLOCK_M, post.s_m):
            first_m = max(first_m, halt.s_m + halt.doubt_m + 2)
        borders = [
            s_m for s_m, _ in self._site.borders[way] if s_m < post.s_m - rules.LEAST_BLOCK_M
        ]
        first_m = min(max([first_m, *(s_m + 12 for s_m in borders[-1:])]), last_m)
        # Close to the right place matters more here than a wide gap to the next group.
        slot = None
        for reach_m in (3.0, math.inf):
            near_m = max(wanted_m, first_m)
            window = (max(first_m, near_m - reach_m), min(last_m, near_m + reach_m))
            slot = slot or self.bed.fit(
                post.id, way, rules.AUTHORITY_BALISES, wanted_m, window, must=reach_m == math.inf
            )
        if slot is None:
            message = f'signal "{post.id}" has no room in rear for its balise group; move it'
            raise ScenarioError(Problem(post.key, message))
        slot.reaction = "service_brake"
        slot.duties.append(self.authority(slot, Purpose.SIGNAL))
        post.group = slot.id
        post.stand_m = post.s_m - slot.s_m - rules.ANTENNA_M + rules.STANDING_MARGIN_M

    def lay_at_starts(self, way: Way) -> None:
        # From the last to the first, so that trains that stand close together share a group.
        for halt in reversed(self._site.halts[way]):
            if halt.begins:
                slot = self._start_group(way, halt, halt.begins.key)
                self.first_groups[way, halt.s_m, halt.begins.reversed] = slot.id

    def _start_group(self, way: Way, halt: Halt, key: tuple[str | int, ...]) -> Slot:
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
        ahead = [
            slot
            for slot in self.bed.within(way, first_m, limit_m)
            if slot.extent(way)[0] >= first_m and self._can_start(slot, way, level_one)
        ]
        at_border = self._at_borders(way, first_m, limit_m, level_one)[:1]
        slot = None
        if not ahead or ahead[0].extent(way)[0] > wanted_m + rules.LEAST_BLOCK_M:
            balises = rules.AUTHORITY_BALISES if level_one else rules.FIXED_BALISES
            first = [*ahead[:1], *at_border]
            last_m = min([limit_m, *(each.extent(way)[0] for each in first)]) - span_m(balises) - 1
            window = (first_m, min(last_m, wanted_m + 100))
            slot = self.bed.fit(f"{halt.stop}:start", way, balises, wanted_m, window, must=True)
        slot = slot or min(
            [*ahead[:1], *at_border], key=lambda each: each.extent(way), default=None
        )
        if slot is None:
            message = f'there is no room for a balise group ahead of a train at "{halt.stop}"'
            raise ScenarioError(Problem(key, message))
        duty = Duty(Purpose.START, slot.goes_up(way))
        if level_one and not slot.duties:
            duty = self.authority(slot, Purpose.START)
        if not slot.has(Purpose.START, way):
            slot.duties.append(duty)
        return slot

    def _at_borders(self, way: Way, from_m: float, to_m: float, level_one: bool) -> list[Slot]:
        """The border groups that can serve a start for which there is no other room."""
        return [
            slot
            for slot in self.bed.within(way, from_m, to_m)
            if not level_one
            and slot.extent(way)[0] >= from_m
            and slot.has(Purpose.BORDER, way)
            and all(duty.way is None for duty in slot.duties)
        ]

    def _can_start(self, slot: Slot, way: Way, level_one: bool) -> bool:
        if level_one:
            return slot.way == way and any(duty.way is not None for duty in slot.duties)
        is_fixed = all(duty.way is None for duty in slot.duties)
        is_in_the_way = slot.has(Purpose.STOP_IF_IN_SR, way) or slot.has(Purpose.BORDER, way)
        return slot.balises > 1 and is_fixed and not is_in_the_way

    def lay_infill(self, way: Way) -> None:
        previous_m = way.begin_m
        for post in self._signalling.posts[way]:
            own = post.given.infill_m if post.given else None
            distances_m = self._site.scenario.engineering.infill_m if own is None else own
            for distance_m in distances_m if post.group else ():
                s_m = post.s_m - distance_m
                window = (
                    max(previous_m + 1, s_m - 50),
                    min(s_m + 50, post.s_m - post.stand_m - 12),
                )
                name = f"{post.id}:infill"
                if slot := self.bed.fit(name, way, rules.AUTHORITY_BALISES, s_m, window):
                    slot.duties.append(self.authority(slot, Purpose.INFILL))
                elif own is not None:
                    self._site.warn(
                        (*post.key, "infill_m"),
                        f'signal "{post.id}" gets no infill at {distance_m:g} m: that is beyond '
                        "the signal or the junction before it",
                    )
            previous_m = post.s_m

    def lay_before_targets(self, way: Way) -> None:
        """A group shortly before each place to stop at, to make the confidence interval small."""
        targets = [
            (h.stop, h.s_m, rules.BEFORE_STOP_M) for h in self._site.halts[way] if not h.begins
        ]
        targets += [(p.id, p.s_m, rules.BEFORE_SIGNAL_M) for p in self._signalling.posts[way]]
        for name, target_m, before_m in targets:
            window = (target_m - 1.5 * before_m, target_m - rules.LEAST_BLOCK_M - 5)
            near = self.bed.within(way, *window)
            if not any(slot.extent(way)[1] <= window[1] - 10 for slot in near):
                name, s_m = f"{name}:approach", target_m - before_m
                if slot := self.bed.fit(name, way, rules.FIXED_BALISES, s_m, window):
                    slot.duties.append(Duty(Purpose.LOCATION, slot.position.up))

    def lay_repeaters(self, way: Way) -> None:
        """Renew the authority along long Level 1 blocks, which one telegram describes coarsely."""
        ends_m = [post.s_m for post in self._signalling.posts[way]]
        if way.node_ahead is None:
            ends_m.append(way.end_m)
        for from_m, to_m in zip([way.begin_m, *ends_m], ends_m, strict=False):
            if to_m - from_m > rules.LONG_BLOCK_M:
                for s_m in _evenly(from_m, to_m):
                    if self._site.area(way, s_m).level is Level.ONE:
                        self._lay_along(way, s_m, rules.AUTHORITY_BALISES)

    def fill_gaps(self, way: Way) -> None:
        places_m = [slot.extent(way)[0] for slot in self.bed.within(way, way.begin_m, way.end_m)]
        for from_m, to_m in zip([way.begin_m, *places_m], [*places_m, way.end_m], strict=True):
            for s_m in _evenly(from_m, to_m) if to_m - from_m > rules.GROUP_SPACING_M + 100 else ():
                self._lay_along(way, s_m, rules.FIXED_BALISES)

    def _lay_along(self, way: Way, s_m: float, balises: int) -> None:
        track, at_m, _ = way.position(s_m)
        if slot := self.bed.fit(f"{track}:{at_m:.0f}", way, balises, s_m, (s_m - 50, s_m + 50)):
            repeats = balises == rules.AUTHORITY_BALISES
            fixed = Duty(Purpose.LOCATION, slot.position.up)
            slot.duties.append(self.authority(slot, Purpose.REPEATER) if repeats else fixed)

    def authority(self, slot: Slot, purpose: Purpose) -> Duty:
        """The duty of giving an authority to the next signal, if no junction comes before it."""
        way = slot.way
        duty = Duty(purpose, slot.position.up)
        if post := self._signalling.next_post(way, slot.s_m):
            return replace(duty, signal=post.id, way=way.between(slot.s_m, post.s_m))
        return duty if way.node_ahead else replace(duty, way=way.between(slot.s_m, way.end_m))

    def _block_end_m(self, way: Way, s_m: float) -> float:
        post = self._signalling.next_post(way, s_m)
        return post.s_m if post else way.end_m

    def _halts(self, way: Way, from_m: float, to_m: float) -> list[Halt]:
        halts = self._site.halts[way]
        first = bisect_left(halts, from_m, key=lambda halt: halt.s_m)
        return halts[first : bisect_right(halts, to_m, key=lambda halt: halt.s_m)]


def _evenly(from_m: float, to_m: float) -> list[float]:
    parts = math.ceil((to_m - from_m) / rules.GROUP_SPACING_M)
    return [float(round(from_m + (to_m - from_m) * n / parts)) for n in range(1, parts)]
