"""Balise groups: what each duty means where the group lies, and whether the line has enough."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NoReturn

from etcsim.language.states import Level
from etcsim.railway.engineering import rules
from etcsim.railway.engineering.features import notices
from etcsim.railway.engineering.given.duties import WITHOUT_ETCS
from etcsim.railway.engineering.given.telegrams import given_content
from etcsim.railway.engineering.identities import apply_linking, number_groups
from etcsim.railway.engineering.lines import Way
from etcsim.railway.engineering.signalling import PlacedSignal, Signalling
from etcsim.railway.engineering.site import Halt, Site
from etcsim.railway.engineering.trackbed import Slot, read_groups
from etcsim.railway.trackside import BaliseGroup, Border, Duty, Notice, Purpose
from etcsim.scenario import Problem, Scenario, ScenarioError
from etcsim.scenario.model import plan as entries
from etcsim.scenario.problems import likely, refuse

_OR_SWITCH_ON = "or set engineering.add_balise_groups"
_WITH_LITTLE_TO_SAY = ("location", "stop_if_in_sr", "start", "session")
"""Duties whose packets are sure to fit one telegram together."""


class Groups:
    """Raises ScenarioError for a duty that a group cannot do, or one that no group has."""

    def __init__(self, site: Site, explicit: Scenario, signalling: Signalling) -> None:
        self._site = site
        self._signalling = signalling
        self._bed = read_groups(site, explicit.tracks)
        self._notices = notices(site)
        self.at_signals: dict[str, Slot] = {}
        """The group that each Level 1 signal's LEU drives."""
        self.repositioning: dict[str, Slot] = {}
        """By the signal that each gives the distance to."""
        self._at_borders: dict[str, Slot] = {}
        slots = [slot for line in site.lines.all for slot in self._bed.on_line(line)]
        for slot in slots:
            self._claim(slot)
        self.borders = {
            name: replace(border, group=at.id) if (at := self._at_borders.get(name)) else border
            for name, border in site.borders_by_name.items()
        }
        self.by_name: dict[str, BaliseGroup] = {
            slot.id: BaliseGroup(
                slot.id,
                nid_c,
                nid_bg,
                slot.position,
                slot.balises_m,
                tuple(self._duty(slot, duty) for duty in slot.duties),
                accuracy_m=1 + (math.ceil(slot.spacing_m) if self._is_duplicated(slot) else 0),
                reaction=slot.reaction,
                linked=self._is_linked(slot),
                duplicated=self._is_duplicated(slot),
                given=given_content(site, slot, (nid_c, nid_bg)),
            )
            for slot, (nid_c, nid_bg) in zip(slots, number_groups(site, slots), strict=True)
        }
        apply_linking(site, self.by_name)
        refuse(each for way in site.ways if way in site.routed for each in self._missing(way))
        told = {duty.notice for slot in slots for duty in slot.duties}
        for name, notice in self._notices.items():
            if name not in told and notice.way in site.routed:
                message = f'no train is told of this: no group has the duty "notice" for "{name}"'
                site.warn(notice.key, f"{message}; add one, {_OR_SWITCH_ON} and leave it room")

    def first_group(self, way: Way, halt: Halt) -> Slot | None:
        """The group at which a mission that begins there gets its position and national values."""
        signal = self._signalling.next_signal(way, halt.s_m)
        first_m = halt.s_m + halt.doubt_m - 1 - rules.SAME_PLACE_M
        level = self._site.area(way, halt.s_m).level
        last_m = signal.s_m if signal and level not in WITHOUT_ETCS else way.end_m
        for slot in self._bed.within(way, first_m, last_m):
            is_fit = level is not Level.ONE or slot.gives_authority_to(way)
            if is_fit and slot.extent(way)[0] >= first_m and slot.has(Purpose.START, way):
                return slot
        return None

    def _is_linked(self, slot: Slot) -> bool:
        unlinked = self._site.scenario.engineering.unlinked_groups
        needs_linking = slot.is_given or any(duty.purpose not in unlinked for duty in slot.duties)
        return slot.is_linked and needs_linking

    def _is_duplicated(self, slot: Slot) -> bool:
        """Either of the first pair may then be the location reference (SUBSET-026 3.16.2.3.3)."""
        if slot.entry and slot.entry.duplicated:
            return True
        return (
            self._site.scenario.engineering.duplicate_balises
            and slot.balises == rules.FIXED_BALISES
            and not slot.is_given
            and all(duty.purpose in _WITH_LITTLE_TO_SAY for duty in slot.duties)
        )

    def _claim(self, slot: Slot) -> None:
        """Note the signal and the borders that a group serves."""
        if sum(duty.gives_authority for duty in slot.duties) > 1:
            self._refuse(slot, "gives two authorities")
        for duty in slot.duties:
            if duty.purpose == "start" and slot.balises < rules.FIXED_BALISES:
                self._refuse(slot, "needs 2 balises, to tell a starting train which way it runs")
            if duty.border is not None and duty.border not in self._site.borders_by_name:
                known = self._site.borders_by_name
                some = ", ".join([*known][:8]) or "none"
                hint = likely(duty.border, known) or f"; the line has {some}"
                self._refuse(slot, f'names the unknown border "{duty.border}"{hint}')
            if duty.purpose == "stop_if_in_sr" and not slot.is_given:
                self._check_room_to_override(slot, slot.way_of(duty))
            elif duty.purpose == "signal":
                self._claim_signal(slot, self._signal_ahead(slot, duty))
            elif duty.purpose == "repositioning":
                self._claim_repositioning(slot, self._signal_ahead(slot, duty))
            elif duty.purpose == "border" and duty.border is not None:
                self._claim_border(slot, duty, duty.border)

    def _check_room_to_override(self, slot: Slot, way: Way) -> None:
        last_m = slot.extent(way)[1]
        to_m = last_m + rules.BETWEEN_GUARDS_M - 1
        if other := self._bed.with_duty(Purpose.STOP_IF_IN_SR, way, last_m + 1, to_m):
            self._refuse(
                slot,
                f'and "{other.id}" both order "stop if in SR"; leave {rules.BETWEEN_GUARDS_M:g} m '
                "between them, for a driver to stop and override again",
            )

    def _claim_signal(self, slot: Slot, signal: PlacedSignal | None) -> None:
        if signal is None:
            self._refuse(slot, "is the group of a signal, but no signal follows it")
        way = slot.authority_way
        first_m, last_m = slot.extent(way)
        ahead_m = signal.s_m - last_m
        least_m, most_m = rules.LEAST_BALISE_TO_SIGNAL_M, rules.MOST_BALISE_TO_SIGNAL_M
        if not (0 if slot.is_given else least_m) - rules.SAME_PLACE_M <= ahead_m <= most_m:
            self._refuse(
                slot,
                f'has its last balise {ahead_m:.10g} m in rear of signal "{signal.id}"; '
                f"move it to between {least_m:g} and {most_m:g} m",
            )
        if (other := self.at_signals.setdefault(signal.id, slot)) is not slot:
            self._refuse(slot, f'and "{other.id}" are both the group of signal "{signal.id}"')
        for halt in self._site.halts[way]:
            if first_m + rules.ANTENNA_M <= halt.s_m <= signal.s_m:
                self._refuse(
                    slot, f'would trip a train that draws up to stop "{halt.stop}"; move it forward'
                )

    def _claim_repositioning(self, slot: Slot, signal: PlacedSignal | None) -> None:
        """It describes the track only to its signal, and so would cut short what came before."""
        way = slot.authority_way
        before = self._bed.within(way, way.begin_m, slot.extent(way)[0] - 1)
        if signal is None or signal is not self._signalling.signals[way][0]:
            self._refuse(slot, "repositions trains, so it must lie before its line's first signal")
        for other in before:
            if other.gives_authority_to(way):
                self._refuse(slot, f'repositions trains, so it must lie before group "{other.id}"')
        self.repositioning[signal.id] = slot

    def _claim_border(self, slot: Slot, duty: entries.Duty, name: str) -> None:
        way, s_m = self._site.lines.locate(self._site.borders_by_name[name].position)
        is_near = abs(slot.extent(way)[0] - s_m) <= rules.MOST_BALISE_TO_BORDER_M
        if slot.way_of(duty) != way or not is_near:
            self._refuse(
                slot,
                f'orders border "{name}", but trains that cross it do not read the order within '
                f"{rules.MOST_BALISE_TO_BORDER_M:g} m",
            )
        if (other := self._at_borders.setdefault(name, slot)) is not slot:
            self._refuse(slot, f'and "{other.id}" both order border "{name}"')

    def _signal_ahead(self, slot: Slot, duty: entries.Duty) -> PlacedSignal | None:
        way = slot.authority_way
        signal = self._signalling.next_signal(way, slot.extent(way)[0])
        if duty.signal is not None and (signal is None or signal.id != duty.signal):
            found = f'the next is "{signal.id}"' if signal else "none follows it on its line"
            self._refuse(slot, f'is for signal "{duty.signal}", but {found}; move the group')
        return signal

    def _duty(self, slot: Slot, entry: entries.Duty) -> Duty:
        duty = Duty(Purpose(entry.purpose), slot.goes_up(slot.way_of(entry)))
        if entry.gives_authority:
            duty = self._with_authority(slot, entry, duty)
        if entry.border is not None:
            border = self.borders[entry.border]
            is_there = duty.purpose is Purpose.BORDER
            border_m = 0.0 if is_there else self._to_border_m(slot, duty, entry.border, border)
            duty = replace(duty, border=border, border_m=border_m)
        if entry.notice is not None:
            duty = replace(duty, notice=self._notice(slot, slot.way_of(entry), entry.notice))
        return duty

    def _notice(self, slot: Slot, way: Way, name: str) -> Notice:
        if name not in self._notices:
            hint = likely(name, self._notices)
            self._refuse(slot, f'tells of "{name}", but no text or metal mass begins there{hint}')
        due, group_m = self._notices[name], slot.reference_m(way)
        if due.way != way or due.to_m <= group_m:
            self._refuse(slot, f'tells of "{name}", which does not lie ahead on the same line')
        if sum(each.notice is not None and slot.way_of(each) == way for each in slot.duties) > 1:
            self._refuse(slot, "has two notices for one direction; give each a group")
        return Notice(due.feature, max(due.from_m - group_m, 0.0), due.to_m - group_m)

    def _with_authority(self, slot: Slot, entry: entries.Duty, duty: Duty) -> Duty:
        way, signal = slot.authority_way, self._signal_ahead(slot, entry)
        if not slot.is_given and (way != slot.way or slot.balises < rules.AUTHORITY_BALISES):
            self._refuse(slot, "gives an authority, so it needs 3 balises and its own direction")
        if self._is_duplicated(slot) and slot.balises < 2 * rules.AUTHORITY_BALISES:
            self._refuse(slot, "gives an authority and is duplicated, so it needs 6 balises")
        if signal is None and way.node_ahead:
            self._refuse(slot, f'gives an authority, but no signal guards "{way.node_ahead.id}"')
        if duty.purpose is Purpose.INFILL and (signal is None or signal.id not in self.at_signals):
            self._refuse(slot, "gives infill, but no signal with a group of its own follows it")
        path = way.between(slot.reference_m(way), signal.s_m if signal else way.end_m)
        return replace(duty, signal=signal.id if signal else None, way=path)

    def _to_border_m(self, slot: Slot, duty: Duty, name: str, border: Border) -> float:
        if name not in self._at_borders:
            self._refuse(slot, f'prepares trains for border "{name}", which no group orders')
        network, there = self._site.network, self._at_borders[name]
        up = there.goes_up(self._site.lines.locate(border.position)[0])
        start = slot.position._replace(up=duty.up)
        path = network.shortest_path(start, there.position._replace(up=up))
        if path is None:
            self._refuse(slot, f'prepares trains for border "{name}", which does not lie ahead')
        is_certain = all(len(network.exits(s.track, s.up)) == 1 for s in path.stretches[:-1])
        if duty.purpose is not Purpose.SESSION and not is_certain:
            self._refuse(slot, f'tells of border "{name}", but trains may turn off before it')
        return round(path.length_m, 6)

    def _missing(self, way: Way) -> Iterator[Problem]:
        site = self._site
        for signal in self._signalling.signals[way]:
            if site.has_leu(way, signal.s_m) and signal.id not in self.at_signals:
                message = f'signal "{signal.id}" is in Level 1, but no group has the duty "signal"'
                yield Problem(signal.key, f"{message} for it; add one, {_OR_SWITCH_ON}")
        for _, border in site.borders[way]:
            if (name := site.border_names[border]) not in self._at_borders:
                key = (*site.track_key(border.position.track), "levels")
                message = f'no balise group has the duty "border" for "{name}"'
                yield Problem(key, f"{message}; add one, {_OR_SWITCH_ON}")
        for halt in site.halts[way]:
            if halt.begins and self.first_group(way, halt) is None:
                level_one = site.area(way, halt.s_m).level is Level.ONE
                yield Problem(
                    halt.begins.key,
                    f'train "{halt.begins.train}" sets off from stop "{halt.stop}", but before the '
                    f'next signal no group has the duty "start"{" with an authority" * level_one}; '
                    f"add one, {_OR_SWITCH_ON}",
                )

    def _refuse(self, slot: Slot, why: str) -> NoReturn:
        key = self._site.key("balise_groups", slot.id, slot.position.track)
        raise ScenarioError(Problem(key, f'balise group "{slot.id}" {why}'))
