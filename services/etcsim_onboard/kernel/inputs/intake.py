"""Filters information by level and mode, and hands it to the part that wants it (SUBSET-026 4.8).

The footnotes that depend on one part's knowledge are checked by that part, which then returns a
rejection.
"""

from collections.abc import Callable
from enum import IntEnum
from typing import Any, Final, TypeVar

from etcsim.language.packets import LimitedSupervisionMarker, RadioAuthority
from etcsim.language.states import Level, Mode, RbcId
from etcsim.ports import Cab
from etcsim_onboard.kernel.inputs.delivery import Delivery, Rejection, TransitionBuffer
from etcsim_onboard.kernel.state.journal import Journal
from etcsim_onboard.kernel.state.position import ReferenceGroup
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.acceptance import (
    FROM_BALISE,
    FROM_RBC,
    IN_MODE,
    REJECTED,
    Cell,
    Information,
)

T = TypeVar("T")

_NEEDS_A_LOCATION: Final = frozenset(
    {
        Information.LINKING,
        Information.MOVEMENT_AUTHORITY,
        Information.REQUEST_TO_SHORTEN,
        Information.CONDITIONAL_EMERGENCY_STOP,
        Information.GRADIENT_PROFILE,
        Information.STATIC_SPEED_PROFILE,
        Information.AXLE_LOAD_SPEED_PROFILE,
        Information.TEMPORARY_SPEED_RESTRICTION,
        Information.PERMITTED_BRAKING_DISTANCE,
        Information.LEVEL_CROSSING,
        Information.ROUTE_SUITABILITY,
        Information.ADHESION_FACTOR,
        Information.TRACK_CONDITIONS,
        Information.STOPPING_AND_HORN_CONDITIONS,
        Information.REVERSING_AREA,
    }
)


_ROUTE: Final = _NEEDS_A_LOCATION - {
    Information.CONDITIONAL_EMERGENCY_STOP,
    Information.TEMPORARY_SPEED_RESTRICTION,
    Information.LEVEL_CROSSING,
}
"""The authority, linking and track description (SUBSET-026 3.7.1.1)."""

_LEAVE_TO_RUN: Final = frozenset(
    {Information.MOVEMENT_AUTHORITY, Information.STAFF_RESPONSIBLE_AUTHORISATION}
)
"""The table of 4.8.4 lets these through in PT, which a shunter reaches without train data."""

_NOT_IN_MODE: Final = {mode: Rejection(f"not used in {mode.name}", "4.8.4") for mode in Mode}


class Rank(IntEnum):
    """The order within one message, which may not depend on that of its packets (8.4.1.3)."""

    LEVEL = 0
    """SUBSET-026 4.8.1.3"""
    REFERENCE = 1
    """SUBSET-026 4.8.1.6"""
    AUTHORITY = 2
    """Before the rest, so that a shorter authority deletes only what was stored earlier."""
    REST = 3


class _Taker:
    def __init__(
        self,
        row: Information,
        rank: int,
        take: Callable[[Any, Delivery], Rejection | None],
        otherwise: Callable[[Any, Delivery], None] | None,
    ) -> None:
        self.row, self.rank, self.take, self.otherwise = row, rank, take, otherwise


_NOBODY: Final[list[_Taker]] = []


class Intake:
    def __init__(self, status: UnitStatus, journal: Journal) -> None:
        self._status = status
        self._journal = journal
        self._takers: dict[type, list[_Taker]] = {}
        self._buffer = TransitionBuffer()
        self.from_accepting_rbc = TransitionBuffer()
        self._announced: Level | None = None
        self.unacknowledged: set[RbcId] = set()
        """The RBCs that have yet to acknowledge the train data."""
        self.locate: Callable[[Delivery], ReferenceGroup | None] = lambda delivery: None
        """Finds the group from which infill information is measured."""

    def on(
        self,
        kind: type[T],
        row: Information,
        take: Callable[[T, Delivery], Rejection | None],
        rank: Rank = Rank.REST,
        otherwise: Callable[[T, Delivery], None] | None = None,
    ) -> None:
        """`otherwise` is for information that must be answered even when it is rejected."""
        self._takers.setdefault(kind, []).append(_Taker(row, int(rank), take, otherwise))

    def evaluate(self, delivery: Delivery) -> None:
        if delivery.infill is not None and not self._admit_infill(delivery):
            return
        work = [(t, item) for item in delivery.items for t in self._takers_of(item)]
        if len(work) > 1:
            work.sort(key=lambda each: each[0].rank)
        held: list[object] = []
        refused: list[object] = []
        for taker, item in work:
            if self._waits_for_the_border(taker.row, delivery):
                held.append(item)
                continue
            rejection = self.filter(taker.row, delivery) or taker.take(item, delivery)
            if rejection is not None and not any(item is each for each in refused):
                refused.append(item)
                self._reject(taker, item, delivery, rejection)
        if held:
            # What no part takes on its own, such as a mode profile, stays with its authority.
            # So does the marker, or the profile would delete it (SUBSET-026 4.4.19.1.4.8).
            held += [i for i in delivery.items if isinstance(i, LimitedSupervisionMarker)]
            kept = [i for i in delivery.items if not self.takes(i) or i in held]
            self._buffer.hold(delivery.part(kept, waits=True))

    def _takers_of(self, item: object) -> list[_Taker]:
        return self._takers.get(type(item), _NOBODY)

    def takes(self, item: object) -> bool:
        return type(item) in self._takers

    def refuse(self, item: object, delivery: Delivery, rejection: Rejection) -> None:
        """Reject information before it gets to the filters."""
        for taker in self._takers_of(item)[:1]:
            self._reject(taker, item, delivery, rejection)

    def _reject(self, taker: _Taker, item: object, delivery: Delivery, why: Rejection) -> None:
        if taker.row is Information.STOP_IF_IN_STAFF_RESPONSIBLE and why.clause == "4.8.4":
            return  # Every train reads it, and it is meant for one mode: that is no incident.
        self._journal.reject(f"{taker.row.words} from {delivery.source}", why.cause, why.clause)
        if taker.otherwise is not None:
            taker.otherwise(item, delivery)

    def filter(self, row: Information, delivery: Delivery) -> Rejection | None:
        status = self._status
        by_level = self._cell(row, delivery)
        if not by_level.accepted:
            return Rejection(f"not used in Level {status.level.label}", "4.8.3")
        if 3 in by_level.notes and delivery.rbc in self.unacknowledged:
            return Rejection("the RBC has not acknowledged the train data", "4.8.3 [3]")
        if delivery.reference is None and row in _NEEDS_A_LOCATION:
            return Rejection("it refers to no balise group that was reported", "3.6.2.2.2")
        by_mode = IN_MODE[row].get(status.mode, REJECTED)
        if not by_mode.accepted:
            return _NOT_IN_MODE[status.mode]
        if 1 in by_mode.notes and not (status.in_radio_level and status.trip_exit_recognised):
            return Rejection("no RBC has recognised the exit from Trip", "4.8.4 [1]")
        if 2 in by_mode.notes and status.inputs.cab is Cab.NONE:
            return Rejection("no cab is active", "4.8.4 [2]")
        if 4 in by_mode.notes and status.train is None:
            return Rejection("there is no valid train data", "4.8.4 [4]")
        if status.train is None and row in _LEAVE_TO_RUN:
            return Rejection("there is no valid train data", "3.18.3.2")
        return None

    def _cell(self, row: Information, delivery: Delivery) -> Cell:
        return (FROM_BALISE if delivery.rbc is None else FROM_RBC)[row][self._status.level]

    def _admit_infill(self, delivery: Delivery) -> bool:
        """SUBSET-026 4.8.4.1.1, 3.8.4.6.4"""
        row = Information.INFILL_REFERENCE
        if self._waits_for_the_border(row, delivery):
            self._buffer.hold(delivery)
            return False
        rejection = self.filter(row, delivery)
        signal_group = None if rejection else self.locate(delivery)
        if signal_group is None:
            cause, clause = rejection or ("the group at the main signal is not linked", "3.8.4.6.4")
            self._journal.reject(f"infill information from {delivery.source}", cause, clause)
            return False
        delivery.reference = signal_group
        return True

    def _waits_for_the_border(self, row: Information, delivery: Delivery) -> bool:
        if self._announced is None or (cell := self._cell(row, delivery)).accepted:
            return False
        if self._announced is Level.ONE:
            return 1 in cell.notes
        return self._announced in functions.RADIO_LEVELS and 2 in cell.notes

    def announce(self, level: Level | None) -> None:
        """SUBSET-026 4.8.5.4 a)"""
        if level is not self._announced:
            self._buffer.empty()
        self._announced = level

    def release(self) -> None:
        """The announced level is now the one in force (SUBSET-026 4.8.5.5)."""
        self._announced = None
        for delivery in self._buffer.empty():
            self.evaluate(delivery)

    def forget(self, rbc: RbcId) -> None:
        """SUBSET-026 4.8.5.4 c)"""
        self._buffer.forget(rbc)
        self.from_accepting_rbc.forget(rbc)
        self.unacknowledged.discard(rbc)

    @property
    def holds_an_authority(self) -> bool:
        """From an RBC, for beyond a border (SUBSET-026 5.17.2.2 D5)."""
        held = self._buffer.deliveries + self.from_accepting_rbc.deliveries
        return any(each.find(RadioAuthority) is not None for each in held)

    def drop_what_rbcs_sent_ahead(self) -> None:
        """SUBSET-026 3.18.3.7 b)"""
        for each in self._buffer.deliveries + self.from_accepting_rbc.deliveries:
            if each.rbc is not None:
                each.items = [item for item in each.items if not self._describes_the_route(item)]

    def _describes_the_route(self, item: object) -> bool:
        return any(taker.row in _ROUTE for taker in self._takers_of(item))
