"""Finds room for balise groups, so that none lies on another or over the end of a track."""

import math
from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal

from etcsim.railway.engineering import rules
from etcsim.railway.engineering.given.headers import Header, header_of
from etcsim.railway.engineering.lines import Line, Way
from etcsim.railway.engineering.site import Site, unique
from etcsim.railway.geometry import Position
from etcsim.railway.trackside import Purpose
from etcsim.scenario import Problem, ScenarioError
from etcsim.scenario.model.layout import BaliseGroup, Track
from etcsim.scenario.model.plan import Duty

_LONGEST_KEPT_M = 4 * rules.STOP_TOLERANCE_M

# To copy, which is quicker than making an entry afresh.
_DUTY = Duty.model_construct(purpose="location")
_GROUP = BaliseGroup.model_construct(id="", at_m=0.0)


@dataclass(eq=False)
class Slot:
    """A balise group on the way of its nominal direction. `s_m` is its first balise."""

    id: str
    way: Way
    s_m: float
    balises: int
    position: Position
    duties: list[Duty] = field(default_factory=list)
    reaction: Literal["trip", "service_brake", "none"] = "none"
    entry: BaliseGroup | None = None
    """What it was read from."""
    header: Header | None = None
    """What the telegrams that it is given say of it."""

    @property
    def is_given(self) -> bool:
        """Whether the file says what it sends. Engineering then gives it no further duty."""
        return self.entry is not None and self.entry.is_given

    @property
    def is_linked(self) -> bool:
        return self.header.linked if self.header else self.entry is None or self.entry.linked

    @property
    def locates(self) -> bool:
        """Whether a train can be counted on to take its position from it."""
        return self.is_linked and not (self.entry and self.entry.faulty)

    @property
    def spacing_m(self) -> float:
        return self.entry.spacing_m if self.entry else rules.BALISE_SPACING_M

    @property
    def last_m(self) -> float:
        return self.s_m + (self.balises - 1) * self.spacing_m

    @property
    def balises_m(self) -> tuple[float, ...]:
        """Where each balise lies on its track."""
        return tuple(self.position.moved(n * self.spacing_m).at_m for n in range(self.balises))

    @property
    def gives_authority(self) -> bool:
        return any(duty.gives_authority for duty in self.duties)

    @property
    def authority_way(self) -> Way:
        """The way of the trains that it gives an authority to. Only a given group has a choice."""
        return next((self.way_of(duty) for duty in self.duties if duty.gives_authority), self.way)

    def gives_authority_to(self, way: Way) -> bool:
        return self.gives_authority and self.authority_way == way

    def reference_m(self, way: Way) -> float:
        """Its location reference, on either way of its line."""
        return self.s_m if way == self.way else -self.s_m

    def stand_m(self, signal_m: float) -> float:
        """How far in rear of its signal a front must stay, for the antenna not to read it."""
        first_m = self.extent(self.authority_way)[0]
        return round(signal_m - first_m - rules.ANTENNA_M + rules.STANDING_MARGIN_M, 6)

    def goes_up(self, way: Way) -> bool:
        """Whether a train on either way of its line goes up the track that it lies on."""
        return self.position.up == (self.way == way)

    def way_of(self, duty: Duty) -> Way:
        """The way of the trains that one of its duties is for."""
        direction = duty.direction or (self.entry.direction if self.entry else None)
        is_nominal = direction is None or (direction == "up") == self.position.up
        return self.way if is_nominal else self.way.opposite

    def has(self, purpose: Purpose, way: Way) -> bool:
        """Whether it has a duty to trains on a way."""
        return any(duty.purpose == purpose and self.way_of(duty) == way for duty in self.duties)

    def add(self, purpose: Purpose, way: Way, *, authority: bool = False, **names: str) -> None:
        """Give it a duty to trains on a way, with the name of its `border` or its `notice`."""
        is_usual = way == self.way_of(_DUTY)
        direction = None if is_usual else "up" if self.goes_up(way) else "down"
        keys = {"direction": direction, "authority": authority, **names}
        self.duties.append(_DUTY.model_copy(update={"purpose": purpose.value, **keys}))

    def extent(self, way: Way) -> tuple[float, float]:
        """Its first and last balise, as met along either way of its line."""
        return (self.s_m, self.last_m) if way == self.way else (-self.last_m, -self.s_m)

    def written(self) -> BaliseGroup:
        """Its entry in its track's list."""
        keys: dict[str, object] = {"duties": tuple(self.duties), "reaction": self.reaction}
        if self.entry is None:
            direction = "up" if self.position.up else "down"
            keys.update(
                id=self.id, at_m=self.position.at_m, direction=direction, balises=self.balises
            )
        return (self.entry or _GROUP).model_copy(update=keys)


def span_m(balises: int) -> float:
    """From the first balise of a group to its last."""
    return (balises - 1) * rules.BALISE_SPACING_M


class Trackbed:
    """The groups laid so far."""

    def __init__(self, names: set[str]) -> None:
        self._names = names
        self._laid: dict[Line, list[Slot]] = defaultdict(list)
        self._kept_clear: dict[Line, list[tuple[float, float]]] = defaultdict(list)

    def keep_clear(self, way: Way, from_m: float, to_m: float) -> None:
        """Have no group laid between two places, unless it must lie there."""
        insort(self._kept_clear[way.line], _span_on_line(way, from_m, to_m))

    def on_line(self, line: Line) -> list[Slot]:
        """In the order of rising `x_m`."""
        return self._laid[line]

    def within(self, way: Way, from_m: float, to_m: float) -> list[Slot]:
        """The groups with a balise between two places, in the order of travel."""
        laid = self._laid[way.line]
        low_m, high_m = _span_on_line(way, from_m, to_m)
        found = laid[bisect_left(laid, low_m, key=_high_m) : bisect_right(laid, high_m, key=_low_m)]
        return found if way.forward else found[::-1]

    def with_duty(self, purpose: Purpose, way: Way, from_m: float, to_m: float) -> Slot | None:
        """The first group between two places that has such a duty to trains on the way."""
        return next((s for s in self.within(way, from_m, to_m) if s.has(purpose, way)), None)

    def lay(self, slot: Slot) -> None:
        """Lay a group exactly where it says."""
        insort(self._laid[slot.way.line], slot, key=_low_m)

    def lift(self, slot: Slot) -> None:
        """Take a group away again, which frees its name."""
        self._laid[slot.way.line].remove(slot)
        self._names.remove(slot.id)

    def has_named(self, name: str) -> bool:
        """Whether a group has that name."""
        return name in self._names

    def fit(
        self,
        name: str,
        way: Way,
        balises: int,
        wanted_m: float,
        window: tuple[float, float],
        *,
        must: bool = False,
        outside: Sequence[tuple[float, float]] = (),
    ) -> Slot | None:
        """Lay a group with its first balise within a window, as near as can be to a place."""
        first_m = max(window[0], way.begin_m + 1)
        last_m = min(window[1], way.end_m - 1 - span_m(balises))
        attempts = [(gap_m, False) for gap_m in rules.GROUP_GAPS_M]
        for gap_m, anywhere in [*attempts, (rules.GROUP_GAPS_M[-1], True)] if must else attempts:
            for s_m in _outwards(wanted_m, first_m, last_m):
                if any(a < s_m + span_m(balises) and s_m < b for a, b in outside):
                    continue
                if self._is_free(way, s_m, balises, gap_m) and (
                    anywhere or not self._is_kept_clear(way, s_m, balises)
                ):
                    slot = Slot(unique(name, self._names), way, s_m, balises, way.position(s_m))
                    self.lay(slot)
                    return slot
        return None

    def _is_kept_clear(self, way: Way, s_m: float, balises: int) -> bool:
        low_m, high_m = _span_on_line(way, s_m, s_m + span_m(balises))
        spans = self._kept_clear[way.line]
        near = spans[bisect_left(spans, (low_m - _LONGEST_KEPT_M,)) : bisect_left(spans, (high_m,))]
        return any(to_m > low_m for _, to_m in near)

    def _is_free(self, way: Way, s_m: float, balises: int, gap_m: float) -> bool:
        last_m = s_m + span_m(balises)
        if self.within(way, s_m - gap_m + 1e-3, last_m + gap_m - 1e-3):
            return False
        if len(way.line.path.stretches) == 1:
            return True
        return way.position(s_m - 0.1).track == way.position(last_m + 0.1).track


def read_groups(site: Site, tracks: Sequence[Track]) -> Trackbed:
    """A trackbed with the groups of those tracks. Raises ScenarioError if one has no room."""
    bed = Trackbed({group.id for track in tracks for group in track.balise_groups})
    for track in tracks:
        for entry in track.balise_groups:
            position = Position(track.id, entry.at_m, entry.direction == "up")
            header = header_of(entry)
            last = position.moved((entry.balises - 1) * entry.spacing_m)
            if header and header.lies_reversed:
                position = last.reversed()
            way, s_m = site.lines.locate(position)
            slot = Slot(
                entry.id, way, s_m, entry.balises, position, [*entry.duties], entry.reaction
            )
            slot.entry, slot.header = entry, header
            why = None
            if not 0 <= last.at_m <= track.length_m:
                why = f'runs off the end of track "{track.id}"'
            elif others := bed.within(way, s_m - 2, slot.last_m + 2):
                why = f'lies on group "{others[0].id}"'
            if why:
                key = site.key("balise_groups", entry.id, track.id)
                raise ScenarioError(Problem(key, f'balise group "{entry.id}" {why}'))
            bed.lay(slot)
    return bed


def _span_on_line(way: Way, from_m: float, to_m: float) -> tuple[float, float]:
    return (from_m, to_m) if way.forward else (-to_m, -from_m)


def _outwards(wanted_m: float, first_m: float, last_m: float) -> Iterator[float]:
    """Places a metre apart within a window, the nearest first."""
    if first_m > last_m:
        return
    wanted_m = min(max(wanted_m, first_m), last_m)
    yield wanted_m
    for step in range(1, math.floor(max(last_m - wanted_m, wanted_m - first_m)) + 1):
        yield from (s_m for s_m in (wanted_m - step, wanted_m + step) if first_m <= s_m <= last_m)


def _low_m(slot: Slot) -> float:
    return slot.s_m if slot.way.forward else -slot.last_m


def _high_m(slot: Slot) -> float:
    return slot.last_m if slot.way.forward else -slot.s_m
