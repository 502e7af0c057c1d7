"""Which trains of a timetable join and split, and whether those bookings can be kept.

The train in front is the *host*: its calls say `joined_by` or `splits_off`. The other is a
*portion*. Portions are coupled at the host's rear, so the last to join is the first to split off.
One that splits off without having joined has been hauled from the host's first stop.
"""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from etcsim.scenario.model.faults import TrainParts
from etcsim.scenario.model.scenario import Scenario
from etcsim.scenario.model.timetable import Train
from etcsim.scenario.problems import KeyPath, Problem, likely, refuse


class Booking(NamedTuple):
    """A host's call at which a portion joins it, or splits off. Trains go by their indices."""

    host: int
    call: int
    portion: int
    joins: bool

    @property
    def key(self) -> KeyPath:
        return "trains", self.host, "stops", self.call, "joined_by" if self.joins else "splits_off"


class Couplings:
    """Raises ScenarioError for what no line could make possible."""

    def __init__(self, scenario: Scenario) -> None:
        self._trains = scenario.trains
        self.joins: dict[int, Booking] = {}
        """By portion."""
        self.splits: dict[int, Booking] = {}
        self.by_host: dict[int, list[Booking]] = {}
        self.joined_as: dict[int, int] = {}
        """For a portion that splits off: the train that the same vehicles were before."""
        refuse(list(self._read()))
        if self.by_host:
            refuse([*self._mismatches(), *self._circles(), *self._parting(scenario)])

    def hauled(self, host: int) -> list[tuple[int, ...]]:
        """The portions behind a train as it leaves each of its stops, from front to rear."""
        bookings = {each.call: each for each in self.by_host.get(host, ())}
        hauled = tuple(
            each.portion
            for each in reversed(bookings.values())
            if not each.joins and each.portion not in self.joined_as
        )
        found = []
        for call in range(len(self._trains[host].stops)):
            if booking := bookings.get(call):
                hauled = (*hauled, booking.portion) if booking.joins else hauled[:-1]
            found.append(hauled)
        return found

    def _read(self) -> Iterator[Problem]:
        numbers = {train.id: index for index, train in enumerate(self._trains)}
        for host, train in enumerate(self._trains):
            joined: list[int] = []
            for index, call in enumerate(train.stops):
                if (name := call.joined_by or call.splits_off) is None:
                    continue
                booking = Booking(host, index, numbers.get(name, host), call.joined_by is not None)
                booked = self.joins if booking.joins else self.splits
                if name not in numbers:
                    why = f'there is no train "{name}"{likely(name, numbers)}'
                elif earlier := booked.get(booking.portion):
                    verb = "joins" if booking.joins else "splits from"
                    why = f'"{name}" {verb} "{self._trains[earlier.host].id}" already'
                else:
                    why = _objection(train, self._trains[booking.portion], booking)
                if why:
                    yield Problem(booking.key, why)
                    continue
                booked[booking.portion] = booking
                self.by_host.setdefault(host, []).append(booking)
                if booking.joins:
                    joined.append(booking.portion)
                elif joined:
                    self.joined_as[booking.portion] = joined.pop()

    def _mismatches(self) -> Iterator[Problem]:
        for index, before in self.joined_as.items():
            train, was, key = self._trains[index], self._trains[before], self.splits[index].key
            same = f'"{train.id}" is the portion that joined as "{was.id}", so it must have'
            if train.stock != was.stock:
                yield Problem(key, f'{same} the rolling stock "{was.stock}"')
            if train.nid_engine is not None:
                yield Problem(key, f"{same} that train's NID_ENGINE; take its nid_engine out")

    def _circles(self) -> Iterator[Problem]:
        """A host waits for a portion, which may itself wait to be split from another."""
        order: TopologicalSorter[Booking] = TopologicalSorter()
        for bookings in self.by_host.values():
            for before, after in pairwise(bookings):
                order.add(after, before)
        for portion, join in self.joins.items():
            if portion in self.splits:
                order.add(join, self.splits[portion])
        try:
            order.prepare()
        except CycleError as error:
            join = next(it for it in error.args[1] if it.joins and it.portion in self.splits)
            host, name = self._trains[join.host].id, self._trains[join.portion].id
            why = f'"{host}" would wait here for "{name}", which is split off only afterwards'
            yield Problem(join.key, why)

    def _parting(self, scenario: Scenario) -> Iterator[Problem]:
        names = {self._trains[n].id for n in (*self.by_host, *self.joins, *self.splits)}
        for index, fault in enumerate(scenario.faults):
            if isinstance(fault, TrainParts) and fault.train in names:
                why = f'"{fault.train}" joins or splits, so it cannot also come apart'
                yield Problem(("faults", index), why)


def _objection(host: Train, portion: Train, booking: Booking) -> str:
    call, end = host.stops[booking.call], portion.stops[-1 if booking.joins else 0]
    which = "last" if booking.joins else "first"
    if portion is host:
        return "a train cannot be its own portion"
    if call.joined_by and call.splits_off:
        return "a train is joined at a call, or splits, but not both"
    if booking.call in (0, len(host.stops) - 1):
        return "trains join and split only between the first and the last stop of the one in front"
    if call.passes or end.passes or (portion.enters_kmh is not None and not booking.joins):
        return f'both trains must stand at "{call.stop}"; take out pass and enters_kmh there'
    if end.stop != call.stop:
        return f'"{call.stop}" must be the {which} stop of "{portion.id}", but that is "{end.stop}"'
    if end.platform not in (None, call.platform):
        return f'"{portion.id}" uses the platform of "{host.id}", so book it for that train'
    if any(each.joined_by or each.splits_off for each in portion.stops):
        return f'"{portion.id}" has portions of its own, so it cannot be one of another train'
    return ""
