"""Leaving an RBC, for another or for a level without one (SUBSET-026 3.15.1.3, 5.10.3, 5.15)."""

from dataclasses import dataclass
from typing import Final

from etcsim.language.messages import (
    EmergencyStopRevocation,
    ShorteningRequest,
    TrainDataAcknowledgement,
)
from etcsim.language.packets import LowestSpeedDisplay, RbcTransition, SessionOrder
from etcsim.language.states import Level, Mode, RbcId
from etcsim.ports import HappeningKind
from etcsim_onboard.kernel.inputs.delivery import Delivery, Rejection
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.inputs.radio.orders import SessionOrders
from etcsim_onboard.kernel.inputs.radio.reports import Reports
from etcsim_onboard.kernel.inputs.radio.session import Phase, Repetition, Session
from etcsim_onboard.kernel.inputs.radio.sessions import Sessions
from etcsim_onboard.kernel.procedures.levels import Levels
from etcsim_onboard.kernel.state.journal import Journal
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored

_FROM_ANY_RBC: Final = (SessionOrder, TrainDataAcknowledgement)
_FROM_THE_SUPERVISING_RBC_ONLY: Final = (ShorteningRequest, EmergencyStopRevocation)
"""SUBSET-026 4.8.2.1 c)"""


@dataclass
class _Border:
    location_m: float
    rbc: RbcId
    passed: bool = False


class Handover:
    def __init__(
        self,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        intake: Intake,
        levels: Levels,
        sessions: Sessions,
        orders: SessionOrders,
        reports: Reports,
        journal: Journal,
    ) -> None:
        self._status = status
        self._position = position
        self._storage = storage
        self._intake = intake
        self._levels = levels
        self._sessions = sessions
        self._orders = orders
        self._reports = reports
        self._journal = journal
        self._accepting: _Border | None = None
        self._to_store: _Border | None = None
        """The accepting RBC, until the estimated front end passes (3.6.0, 3.15.1.3.7)."""
        self._leaving: list[_Border] = []
        """The RBCs whose areas the front end has left, and the rear end not yet."""
        self._farewells: dict[RbcId, Repetition | None] = {}
        """The reports that ask an RBC that has been left to order the session's end."""
        self._buffer = intake.from_accepting_rbc
        intake.on(RbcTransition, Information.RBC_TRANSITION_ORDER, self._take)
        storage.on_delete(Stored.RBC_TRANSITION_ORDER, self._cancel)
        storage.on_shorten(self._shorten)
        sessions.on_ended(self._session_ended)
        levels.on_change(self._level_changed)
        orders.accepting = self._accepting_rbc

    def _accepting_rbc(self) -> RbcId | None:
        border = self._accepting or self._to_store
        return None if border is None else border.rbc

    def route(self, delivery: Delivery) -> None:
        """The second filter of SUBSET-026 4.8.1.2."""
        supervising = self._sessions.supervising
        if supervising is not None and delivery.rbc == supervising.rbc:
            order = delivery.find(SessionOrder)
            if order is not None and order.establish and order.rbc == supervising.rbc:
                self._stay_with(order.rbc)
            self._intake.evaluate(delivery)
            return
        accepting = self._accepting is not None and delivery.rbc == self._accepting.rbc
        now: list[object] = []
        later: list[object] = []
        for item in delivery.items:
            if isinstance(item, SessionOrder) and item.establish and not accepting:
                why = Rejection("that RBC may only order the session's end", "3.15.1.3.5")
                self._intake.refuse(item, delivery, why)
            elif isinstance(item, _FROM_ANY_RBC):
                now.append(item)
            elif accepting and self._can_wait(item):
                later.append(item)
            else:
                why = Rejection("that RBC does not supervise the train", "4.8.2.1")
                self._intake.refuse(item, delivery, why)
        if any(self._intake.takes(item) for item in later):
            self._buffer.hold(delivery.part(later))
        self._intake.evaluate(delivery.part(now))

    def _can_wait(self, item: object) -> bool:
        if isinstance(item, LowestSpeedDisplay):
            return self._status.baseline.keeps_lssma_order_for_handover
        return not isinstance(item, _FROM_THE_SUPERVISING_RBC_ONLY)

    def _take(self, order: RbcTransition, delivery: Delivery) -> Rejection | None:
        mode, supervising = self._status.mode, self._sessions.supervising
        if mode in functions.SHUNTING:
            if order.at_m > 0:
                return Rejection("an announcement is not used while shunting", "4.8.4 [8]")
            self._orders.remember(order.rbc)
        elif delivery.reference is None:
            return Rejection("it refers to no balise group that was reported", "3.6.2.2.2")
        elif mode is Mode.SL and not order.also_when_sleeping:
            self._orders.remember(order.rbc)
        elif supervising is None or supervising.rbc != order.rbc:
            old = self._accepting
            if old is None or old.rbc != order.rbc:
                self._buffer.empty()
            if old is None or old.rbc != order.rbc or not old.passed:
                self._accepting = _Border(delivery.origin_m + order.at_m, order.rbc)
            self._stay_with(order.rbc)
            self._sessions.contact(order.rbc, accepting=True)
        return None

    def _stay_with(self, rbc: RbcId) -> None:
        """The train is coming back to an RBC, so no order to end that session is to be expected."""
        self._leaving = [each for each in self._leaving if each.rbc != rbc]
        session, farewell = self._sessions.get(rbc), self._farewells.pop(rbc, None)
        if session is not None and session.awaited is farewell:
            session.awaited = None

    def _cancel(self) -> None:
        if self._accepting is not None and self._accepting.passed:
            self._sessions.supervise_by(self._accepting.rbc)
        self._accepting = self._to_store = None
        self._buffer.empty()

    def _shorten(self, location_m: float) -> None:
        if self._accepting is not None and self._accepting.location_m > location_m:
            self._cancel()

    def _session_ended(self, session: Session) -> None:
        self._leaving = [each for each in self._leaving if each.rbc != session.rbc]

    def _level_changed(self, left: Level, level: Level) -> None:
        self._reports.enter_level(level)
        border_m = self._levels.border_m
        if level in functions.RADIO_LEVELS:
            if left not in functions.RADIO_LEVELS:
                self._leaving = []
                if (supervising := self._sessions.supervising) is not None:
                    self._stay_with(supervising.rbc)
        elif left in functions.RADIO_LEVELS:
            aborts = self._status.baseline.aborts_opening_on_leaving_the_level
            goes_on = border_m is not None and self._levels.radio_is_offered and not aborts
            for session in self._sessions.all:
                if session.phase is Phase.OPENING and goes_on:
                    continue
                if border_m is None or not session.established:
                    self._reports.send_until_answered(session)  # SUBSET-026 5.10.3.15.3, 3.5.3.7 a)
                else:
                    self._leaving.append(_Border(border_m, session.rbc))

    def review(self) -> None:
        border = self._accepting
        if border is not None:
            if not border.passed and self._position.max_front_passed(border.location_m):
                self._pass(border)
            session = self._sessions.get(border.rbc)
            if border.passed and session is not None and session.usable:
                self._take_over(session)
        if self._to_store is not None and self._position.front_passed(self._to_store.location_m):
            self._orders.remember(self._to_store.rbc)
            self._to_store = None
        if self._leaving:
            self._take_leave()

    def _take_leave(self) -> None:
        for left in list(self._leaving):
            if self._position.min_rear_passed(left.location_m):
                self._leaving.remove(left)
                if (session := self._sessions.get(left.rbc)) is not None:
                    self._reports.send_until_answered(session)  # SUBSET-026 3.5.5.1 e)
                    self._farewells[left.rbc] = session.awaited

    def _pass(self, border: _Border) -> None:
        border.passed = True
        self._storage.delete(Stored.TSR_INHIBITION)  # SUBSET-026 3.11.5.14
        if self._status.baseline.changes_rbc_by_estimated_front:
            self._to_store = border
        else:
            self._orders.remember(border.rbc)
        self._reports.report()
        handing_over = self._sessions.supervising
        if handing_over is not None and handing_over.established:
            self._leaving.append(_Border(border.location_m, handing_over.rbc))
        elif handing_over is not None:
            self._sessions.terminate(handing_over)

    def _take_over(self, session: Session) -> None:
        """SUBSET-026 3.15.1.3.5, 4.8.5.5"""
        held, self._accepting = self._buffer.empty(), None
        self._sessions.supervise_by(session.rbc)
        self._reports.report()
        cause = "it took over at the border"
        self._journal.note(HappeningKind.RADIO, cause, "3.15.1.3.5", f"RBC {session.rbc}")
        for delivery in held:
            self._intake.evaluate(delivery)
