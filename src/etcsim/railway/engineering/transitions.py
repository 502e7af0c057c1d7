"""The balise groups at and before a change of level or of RBC (SUBSET-026 5.10, 5.15)."""

from collections.abc import Iterator

from etcsim.braking.distances import approach_distance_m
from etcsim.language.states import Level
from etcsim.railway.engineering import rules
from etcsim.railway.engineering.features import authority_balises
from etcsim.railway.engineering.lines import Way
from etcsim.railway.engineering.signalling import Signalling
from etcsim.railway.engineering.site import Site
from etcsim.railway.engineering.stopping import Stopping
from etcsim.railway.engineering.trackbed import Slot, Trackbed
from etcsim.railway.features import Features
from etcsim.railway.trackside import Area, Border, Purpose
from etcsim.scenario import Problem, ScenarioError

_SEARCH_M = 100.0


class Transitions:
    """Lays a group at each border, and on its approaches those that prepare trains for it."""

    def __init__(
        self, site: Site, signalling: Signalling, bed: Trackbed, stopping: Stopping
    ) -> None:
        self._stopping = stopping
        self._site = site
        self._signalling = signalling
        self._bed = bed
        self._features = Features(site.scenario.tracks)
        self._slots: dict[tuple[Way, float], Slot] = {}
        self._crossed: list[tuple[Way, float, Border, Slot]] = []
        self._given = {
            (duty.purpose, duty.border): slot
            for line in site.lines.all
            for slot in self._bed.on_line(line)
            for duty in slot.duties
        }

    def lay_borders(self, way: Way) -> None:
        for s_m, border in self._site.borders[way]:
            name = self._site.border_names[border]
            slot = self._given.get((Purpose.BORDER.value, name))
            if slot is None:
                slot = self._border_group(way, s_m, border)
                is_guarded = way.node_ahead is None or self._signalling.next_signal(way, slot.s_m)
                authority = border.after.level is Level.ONE and not slot.duties and bool(is_guarded)
                slot.add(Purpose.BORDER, way, authority=authority, border=name)
            self._crossed.append((way, s_m, border, slot))

    def _border_group(self, way: Way, s_m: float, border: Border) -> Slot:
        by_radio = border.before.rbc is not None and border.after.rbc is not None
        slot = self._slots.get((way, s_m))
        if slot is None and by_radio:
            slot = self._slots.get((way.opposite, -s_m))
        if slot is None:
            first_m = s_m - _SEARCH_M if by_radio else s_m
            signal = self._signalling.next_signal(way, s_m)
            if not by_radio and signal and signal.s_m <= s_m + rules.LEAST_BLOCK_M:
                # A signal on the border belongs to the level in rear of it.
                first_m = signal.s_m + 1
            level_one = border.after.level is Level.ONE
            balises = rules.FIXED_BALISES
            if level_one:
                balises = authority_balises(self._site, self._signalling, self._features, way, s_m)
            name = f"{border.position.track}:{border.position.at_m:.0f}:border"
            for reach_m in (3.0, _SEARCH_M):
                window = (max(first_m, s_m - reach_m), max(first_m, s_m) + reach_m)
                slot = slot or self._bed.fit(
                    name, way, balises, s_m, window, must=reach_m == _SEARCH_M
                )
        if slot is None:
            key = (*self._site.track_key(border.position.track), "levels")
            message = f"there is no room for a balise group at the border at {border.position}"
            raise ScenarioError(Problem(key, message))
        self._slots[way, s_m] = slot
        return slot

    def lay_approaches(self) -> None:
        for way, s_m, border, slot in self._crossed:
            speed_ms = self._site.network.speeds_ms.behind(border.position)
            speed_ms = max(speed_ms, rules.LEAST_APPROACH_SPEED_MS)
            if border.before.rbc is None and border.after.rbc is not None:
                self._prepare(Purpose.SESSION, way, s_m, border, slot, speed_ms * rules.SESSION_S)
            if border.before.level is not border.after.level:
                lead_m = speed_ms * rules.ANNOUNCEMENT_S
                self._prepare(Purpose.ANNOUNCEMENT, way, s_m, border, slot, lead_m)

    def lay_warnings(self) -> None:
        """Level 0 supervises temporary restrictions, so tell of them a whole approach ahead."""
        for way, s_m, border, slot in self._crossed:
            if border.before.level is Level.ZERO and border.after.level is not Level.NTC:
                speeds_ms = self._site.network.speeds_ms.on_path(way.between(way.begin_m, s_m))
                unfitted_ms = self._stopping.national.unfitted_speed_ms
                speed_ms = min(max(speed_ms for _, speed_ms in speeds_ms), unfitted_ms)
                lead_m = self._stopping.distance_m(way, s_m, speed_ms, approach_distance_m)
                lead_m = min(lead_m + speed_ms * rules.WARNING_S, rules.LONGEST_WARNING_M)
                self._prepare(Purpose.RESTRICTIONS, way, s_m, border, slot, lead_m)

    def _prepare(
        self, purpose: Purpose, way: Way, s_m: float, border: Border, at: Slot, lead_m: float
    ) -> None:
        """Give a duty to a new group on each approach, and to the start groups that follow it."""
        border_name = self._site.border_names[border]
        if (purpose.value, border_name) in self._given:
            return
        committed = purpose is not Purpose.SESSION
        reference_m = at.s_m if at.way == way else -at.s_m
        approaches = self._approaches(way, s_m, reference_m, lead_m, border, committed, {way})
        for approach, from_m, to_m, group_m, farthest in approaches:
            slots = [
                slot
                for slot in self._bed.within(approach, from_m, to_m)
                if slot.has(Purpose.START, approach) and not slot.is_given
            ]
            if farthest:
                window = (from_m, min(from_m + 2 * _SEARCH_M, to_m - 10))
                name = f"{at.id}:{purpose}"
                new = self._bed.fit(name, approach, rules.FIXED_BALISES, from_m, window)
                slots += [new] if new else []
            for slot in slots:
                ahead_m = group_m - (slot.s_m if slot.way == approach else -slot.s_m)
                if ahead_m > 0:
                    slot.add(purpose, approach, border=border_name)

    def _approaches(
        self,
        way: Way,
        to_m: float,
        group_m: float,
        lead_m: float,
        border: Border,
        committed: bool,
        seen: set[Way],
    ) -> Iterator[tuple[Way, float, float, float, bool]]:
        """The parts of ways within `lead_m` in rear, and in the area before the border.

        Each is (way, from, to, where the border's group would be on it, whether it is the first).
        If `committed`, they reach back only to the last facing points. Otherwise they reach
        through every area that has no RBC.
        """
        site = self._site
        earlier_m = [
            s_m + 30
            for s_m, other in site.borders[way]
            if s_m < to_m - 1e-3 and (committed or other.before.rbc is not None)
        ]
        from_m = max([float(round(to_m - lead_m)), way.begin_m, *earlier_m])
        before = [
            other
            for other in (site.lines.before(way) if from_m == way.begin_m else [])
            if other in site.used
            and other not in seen
            and _leads_to(site.area(other, other.end_m), border, committed)
            and not (committed and len(site.lines.after(other)) > 1)
        ]
        whole = len(before) == len(site.lines.before(way))
        yield way, from_m, to_m, group_m, not before or not whole
        for other in before:
            seen.add(other)
            onward_m = other.end_m + group_m - way.begin_m
            left_m = max(lead_m - (to_m - from_m), 2 * rules.LEAST_BLOCK_M)
            yield from self._approaches(
                other, other.end_m, onward_m, left_m, border, committed, seen
            )


def _leads_to(area: Area, border: Border, committed: bool) -> bool:
    return area == border.before if committed else area.rbc is None
