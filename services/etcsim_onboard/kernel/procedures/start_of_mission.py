"""Start of Mission, up to where the driver may press Start (SUBSET-026 5.4.3.2 S0 to S20, 4.11)."""

from typing import Final

from etcsim.language.messages import (
    PositionStatus,
    StartPositionConfirmed,
    StartPositionReport,
    TrackMessage,
    TrainAccepted,
    TrainRejected,
)
from etcsim.language.states import Level, Mode, RbcId
from etcsim.ports import Cab, Configuration, Prompt
from etcsim_onboard.kernel.inputs.delivery import Delivery
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.inputs.radio.orders import SessionOrders
from etcsim_onboard.kernel.inputs.radio.reports import Reports
from etcsim_onboard.kernel.inputs.radio.session import CALL_ATTEMPTS, Phase, Repetition, Session
from etcsim_onboard.kernel.inputs.radio.sessions import Sessions
from etcsim_onboard.kernel.procedures.levels import Levels
from etcsim_onboard.kernel.procedures.train_data_exchange import TrainDataExchange
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.state.system_messages import SystemMessage, SystemMessages
from etcsim_onboard.kernel.stored.mission_data import MissionData
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import ON_CLOSING_THE_DESK, Stored

COLD_MOVEMENT_M: Final = 2.0


class StartOfMission:
    def __init__(
        self,
        configuration: Configuration,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        intake: Intake,
        modes: Modes,
        levels: Levels,
        data: MissionData,
        sessions: Sessions,
        orders: SessionOrders,
        reports: Reports,
        exchange: TrainDataExchange,
        messages: SystemMessages,
    ) -> None:
        self._detects_cold_movement = configuration.cold_movement_detector
        self._status = status
        self._position = position
        self._storage = storage
        self._levels = levels
        self._data = data
        self._sessions = sessions
        self._orders = orders
        self._reports = reports
        self._exchange = exchange
        self._messages = messages
        self._cab = Cab.NONE
        """That in which the procedure is under way."""
        self._needs_rbc = False
        self._report: Repetition | None = None
        """That of the last position report at Start of Mission."""
        self._run_at_power_off_m = 0.0
        self.moved_while_off: bool | None = None
        intake.on(StartPositionConfirmed, Information.POSITION_CONFIRMATION, self._take_answer)
        intake.on(TrainAccepted, Information.TRAIN_ACCEPTANCE, self._take_answer)
        intake.on(TrainRejected, Information.TRAIN_REJECTION, self._take_answer)
        storage.on_invalidate(Stored.TRAIN_POSITION, position.invalidate)
        sessions.on_established(self._report_position)
        modes.on_change(self._mode_changed)

    @property
    def engaged(self) -> bool:
        return self._cab is not Cab.NONE

    @property
    def prompt(self) -> Prompt:
        status, data, session = self._status, self._data, self._sessions.supervising
        if status.mode is not Mode.SB:
            asks = self._needs_rbc and status.mode in functions.ENTER_RBC
            return Prompt.RBC if asks else Prompt.NONE
        if not self.engaged:
            return Prompt.NONE if status.inputs.cab is Cab.NONE else Prompt.WAITING
        session = session if status.in_radio_level else None
        steps = (
            (not data.driver_id_valid, Prompt.DRIVER_ID),
            (not status.level_valid, Prompt.LEVEL),
            (self._needs_rbc, Prompt.RBC),
            (session is not None and (not session.established or session.awaited), Prompt.WAITING),
            (status.train is None, Prompt.TRAIN_DATA),
            (not data.running_number_valid, Prompt.RUNNING_NUMBER),
            (session is not None and not self._exchange.acknowledged_by(session), Prompt.WAITING),
        )
        return next((prompt for needed, prompt in steps if needed), Prompt.START)

    def enter_driver_id(self, driver_id: str) -> str:
        first = self.engaged and not self._data.driver_id_valid
        refusal = self._data.enter_driver_id(driver_id)
        if first and not refusal:
            if not (self._position.valid and self._status.level_valid):  # D2
                self._levels.invalidate()
                self._orders.invalidate()
            elif self._status.in_radio_level:
                self._needs_rbc = not self._orders.valid
                if self._orders.valid:
                    self.enter_rbc(None)
        return refusal

    def enter_level(self, level: Level, national_system: int) -> str:
        """S2, and SUBSET-026 5.10.3.15.2 during a mission."""
        refusal = self._levels.enter(level, national_system)
        if not refusal:
            if self.engaged:
                self._orders.invalidate()
            self._needs_rbc = self._status.in_radio_level and not self._orders.valid
            self._orders.call()
        return refusal

    def enter_rbc(self, rbc: RbcId | None) -> str:
        """S3, A31"""
        rbc = rbc or self._orders.rbc
        if not (self._status.in_radio_level and self._status.level_valid):
            return "the level is not 2 or 3"
        at_will = self._status.baseline.rbc_entry_on_a_mission and self._position.standstill
        if not (self.engaged or self._needs_rbc or at_will):
            return "the RBC is given by the trackside during a mission"
        if rbc is None:
            return "there is no last known RBC"
        if not (0 <= rbc.country < 2**10 and 0 <= rbc.number < 2**14 - 1):
            return "NID_C runs from 0 to 1023, and NID_RBC from 0 to 16382"
        self._needs_rbc = False
        self._orders.remember(rbc)
        self._sessions.contact(rbc, CALL_ATTEMPTS if self.engaged else -1)
        return ""

    def _report_position(self, session: Session) -> None:
        """A33 and A34, or else SUBSET-026 3.6.5.1.4 h)."""
        if not self.engaged:
            self._reports.report_to(session.rbc)
        elif self._position.valid:
            valid = PositionStatus.VALID
            self._reports.tell(session.rbc, lambda header: StartPositionReport(valid, **header))
        else:
            doubt = PositionStatus.INVALID if self._position.lrbg else PositionStatus.UNKNOWN
            self._report = self._reports.send_until_answered(
                session, lambda header: StartPositionReport(doubt, **header)
            )

    def _take_answer(self, message: TrackMessage, delivery: Delivery) -> None:
        """A35, A24, A39"""
        session = self._sessions.get(delivery.rbc)
        if isinstance(message, StartPositionConfirmed):
            self._position.confirm()
        self._position.forget_if_invalid()
        if session is not None:
            if session.awaited is self._report:  # A repeated answer settles no later request.
                session.awaited = None
            if isinstance(message, TrainRejected):
                self._messages.flash(SystemMessage.TRAIN_REJECTED)
                self._sessions.terminate(session)

    def review(self) -> None:
        if self._status.mode is not Mode.SB:
            return
        cab = self._status.inputs.cab
        if self.engaged and cab is not self._cab:
            self._cab, self._needs_rbc = Cab.NONE, False
            self._storage.apply(ON_CLOSING_THE_DESK)
            for session in self._sessions.all:
                self._sessions.terminate(session)  # SUBSET-026 3.5.5.1 d)
        if not self.engaged and cab is not Cab.NONE:
            for session in self._sessions.all:
                if session.phase is not Phase.TERMINATING and session.awaited is None:
                    self._reports.send_until_answered(session)
            if not self._sessions.all:  # S0
                self._cab = cab

    def _mode_changed(self, left: Mode, mode: Mode) -> None:
        position = self._position
        if self.engaged and mode not in functions.OUT_OF_SERVICE:
            position.forget_if_invalid()
        if self.engaged or mode is Mode.SB:
            self._cab, self._needs_rbc = Cab.NONE, False
        run_m = position.forwards_m + position.backwards_m
        if mode is Mode.NP:
            self._run_at_power_off_m = run_m
        elif left is Mode.NP:
            moved = run_m - self._run_at_power_off_m > COLD_MOVEMENT_M
            self.moved_while_off = moved if self._detects_cold_movement else None
            self._levels.wake(self.moved_while_off is False)
            if self.moved_while_off is False:
                position.confirm()
                self._orders.confirm()
