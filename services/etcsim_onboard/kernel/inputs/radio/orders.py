"""Which RBC to call, and when (SUBSET-026 3.5.3.4, 3.18.4.3, 5.5)."""

from collections.abc import Callable

from etcsim.language.messages import EndOfMission
from etcsim.language.packets import OnboardError, RbcTransition, SessionOrder
from etcsim.language.states import LAST_KNOWN_RBC, Mode, RbcId
from etcsim.ports import Cab
from etcsim_onboard.kernel.inputs.delivery import Delivery, Rejection
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.inputs.radio.reports import Reports
from etcsim_onboard.kernel.inputs.radio.sessions import Sessions
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored


class SessionOrders:
    def __init__(
        self,
        status: UnitStatus,
        storage: Storage,
        intake: Intake,
        modes: Modes,
        sessions: Sessions,
        reports: Reports,
    ) -> None:
        self._status = status
        self._sessions = sessions
        self._reports = reports
        self._on_a_mission = False
        self.rbc: RbcId | None = None
        self.valid = False
        self.accepting: Callable[[], RbcId | None] = lambda: None
        """Finds the RBC of the transition order that is stored."""
        intake.on(SessionOrder, Information.SESSION_ORDER, self._take)
        storage.on_delete(Stored.RBC_CONTACT, self._delete)
        storage.on_invalidate(Stored.RBC_CONTACT, self.invalidate)
        modes.on_change(self._mode_changed)

    def remember(self, rbc: RbcId) -> None:
        self.rbc, self.valid = rbc, True

    def invalidate(self) -> None:
        self.valid = False

    def confirm(self) -> None:
        self.valid = self.rbc is not None

    def _delete(self) -> None:
        self.rbc, self.valid = None, False

    def _take(self, order: SessionOrder, delivery: Delivery) -> Rejection | None:
        mode = self._status.mode
        if mode is Mode.SL and not order.also_when_sleeping:
            return None
        rbc = self.rbc if order.rbc.number == LAST_KNOWN_RBC else order.rbc
        if rbc is None:
            return Rejection("there is no last known RBC", "3.5.3.13.1")
        if order.establish and self._is_left_to_the_handover(rbc, delivery):
            return Rejection("an RBC transition order names that RBC", "4.8.3 [14]")
        if order.establish:
            self.remember(rbc)
            if mode not in functions.SHUNTING:
                if not self._status.in_radio_level:
                    # A session that is left over from a handover serves (3.5.3.4.1).
                    self._sessions.supervise_by(rbc)
                self._sessions.contact(rbc)
        elif (session := self._sessions.get(rbc)) is not None:
            self._sessions.terminate(session)
        return None

    def _is_left_to_the_handover(self, rbc: RbcId, delivery: Delivery) -> bool:
        status = self._status
        if status.baseline.takes_order_to_call_accepting_rbc or delivery.rbc is not None:
            return False
        beside = delivery.find(RbcTransition)
        named = rbc == self.accepting() or (beside is not None and beside.rbc == rbc)
        return named and status.in_radio_level

    def call(self, briefly: bool = False) -> None:
        """Have a session with the stored RBC, if the level needs one."""
        session = self._sessions.supervising
        needed = self._status.in_radio_level and (session is None or not session.established)
        if needed and self.valid and self.rbc is not None:
            rbc = self.rbc if session is None else session.rbc
            if briefly:
                self._sessions.contact_briefly(rbc)
            else:
                self._sessions.contact(rbc)

    def _mode_changed(self, left: Mode, mode: Mode) -> None:
        if mode in functions.OUT_OF_SERVICE:
            self._on_a_mission = False
            self._sign_off(mode)
        elif self._on_a_mission and mode in (Mode.SB, Mode.SH):
            self._on_a_mission = False
            for session in self._sessions.all:
                self._reports.send_until_answered(session, lambda header: EndOfMission(**header))
        elif mode is Mode.SH and left is not Mode.PS:
            for session in self._sessions.all:
                self._reports.send_until_answered(session)  # SUBSET-026 5.6.4.2
        elif mode not in functions.SHUNTING:
            self._on_a_mission = self._on_a_mission or mode in functions.MISSION
            self._reports.report()
            if mode is not Mode.SB or (left is Mode.SL and self._status.inputs.cab is Cab.NONE):
                # SUBSET-026 3.5.3.4 g), or else c)
                starts = left is Mode.SB and self._status.inputs.cab is not Cab.NONE
                self.call(not (starts or self._status.baseline.calls_for_ever_to_report_a_mode))

    def _sign_off(self, mode: Mode) -> None:
        if mode is Mode.SF:
            self._reports.report_error(OnboardError.SAFETY_CRITICAL_FAILURE)
        elif mode is Mode.IS:
            self._reports.report()
        self._reports.flush()
        self._sessions.end_all()
