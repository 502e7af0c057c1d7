"""Shunting and Passive Shunting (SUBSET-026 4.4.8, 4.4.20, 5.6)."""

from etcsim.language.messages import (
    ShuntingAuthorised,
    ShuntingRefused,
    ShuntingRequest,
    TrainMessage,
)
from etcsim.language.packets import (
    DangerForShunting,
    LevelTransition,
    ShuntingGroups,
    StopShuntingOnDeskOpening,
)
from etcsim.language.states import GroupId, Level, Mode
from etcsim.language.telegram import Telegram
from etcsim.ports import Cab
from etcsim_onboard.kernel.inputs.delivery import Delivery, Rejection
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.inputs.radio.reports import Located, Reports
from etcsim_onboard.kernel.inputs.radio.session import Repetition, Session
from etcsim_onboard.kernel.inputs.radio.sessions import Sessions
from etcsim_onboard.kernel.procedures.levels import Levels
from etcsim_onboard.kernel.procedures.override import Override
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.position import ReferenceGroup, TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.state.system_messages import SystemMessage, SystemMessages
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored


class Shunting:
    def __init__(
        self,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        intake: Intake,
        modes: Modes,
        levels: Levels,
        override: Override,
        sessions: Sessions,
        reports: Reports,
        messages: SystemMessages,
    ) -> None:
        self._status = status
        self._position = position
        self._modes = modes
        self._levels = levels
        self._override = override
        self._sessions = sessions
        self._reports = reports
        self._messages = messages
        self._groups: tuple[GroupId, ...] | None = None
        """Those that may be passed. None: any."""
        self._asked: Session | None = None
        self._repetition: Repetition | None = None
        self._stamps_ms: list[int] = []
        self._continues = False
        self._stops_on_desk_opening = False
        intake.on(ShuntingAuthorised, Information.SHUNTING_AUTHORISATION, self._take_authorisation)
        intake.on(ShuntingRefused, Information.SHUNTING_REFUSAL, self._take_refusal)
        intake.on(DangerForShunting, Information.DANGER_FOR_SHUNTING, self._take_danger)
        row = Information.STOP_SHUNTING_ON_DESK_OPENING
        intake.on(StopShuntingOnDeskOpening, row, self._take_stop_on_desk_opening)
        storage.on_delete(Stored.SHUNTING_BALISES, self._delete_groups)
        storage.on_delete(Stored.STOP_SHUNTING_ORDER, self._delete_stop_order)
        storage.on_shorten(self._shorten)
        sessions.on_ended(self._session_ended)
        modes.on_change(self._mode_changed)

    @property
    def waiting(self) -> bool:
        return self._asked is not None

    def select(self) -> str:
        status, session = self._status, self._sessions.supervising
        if not self._position.standstill:
            return "the train is moving"
        if not status.in_radio_level:
            national_trip = status.level is Level.NTC and status.inputs.national_trip
            self._groups = None
            self._modes.hold(35 if national_trip and status.mode is Mode.SN else 5)
        elif session is None or not session.established:
            return "there is no session with an RBC"
        elif session.awaited is not None:
            return "the RBC has yet to answer"
        else:
            self._asked, self._stamps_ms = session, []
            self._repetition = self._reports.send_until_answered(session, self._request)
        return ""

    def _request(self, header: Located) -> TrainMessage:
        self._stamps_ms.append(header["time_ms"])
        return ShuntingRequest(**header)

    def _answer(self, answers_ms: int) -> Rejection | None:
        if self._asked is None or answers_ms not in self._stamps_ms:
            return Rejection("it answers no request for Shunting", "5.6.2.2")
        self._stop_asking()
        return None

    def _stop_asking(self) -> None:
        if self._asked is not None and self._asked.awaited is self._repetition:
            self._asked.awaited = None
        self._asked = None

    def _take_authorisation(
        self, message: ShuntingAuthorised, delivery: Delivery
    ) -> Rejection | None:
        rejection = self._answer(message.answers_ms)
        if rejection is None and self._position.standstill:
            self.take_groups(delivery)
            self._modes.hold(6)
        return rejection

    def _take_refusal(self, message: ShuntingRefused, delivery: Delivery) -> Rejection | None:
        rejection = self._answer(message.answers_ms)
        if rejection is None:
            self._messages.flash(SystemMessage.SH_REFUSED)
        return rejection

    def _session_ended(self, session: Session) -> None:
        """SUBSET-026 5.6.4.1.2"""
        if session is self._asked:
            self._asked = None
            self._messages.flash(SystemMessage.SH_REQUEST_FAILED)

    def take_groups(self, delivery: Delivery) -> None:
        """SUBSET-026 3.12.4.4"""
        listed = delivery.find(ShuntingGroups)
        self._groups = None if listed is None else listed.groups

    def pass_group(self, header: Telegram, group: ReferenceGroup) -> None:
        listed = self._groups
        if self._status.mode is Mode.SH and listed is not None and header.group not in listed:
            self._override.trip_unless_active(52, f"group {header.group}")

    def _take_danger(self, danger: DangerForShunting, delivery: Delivery) -> Rejection | None:
        at_a_border = delivery.find(LevelTransition) is not None
        entering = at_a_border and self._levels.announced in functions.ETCS_LEVELS
        if not (self._status.in_etcs_level or entering):
            return Rejection("it came with no order to enter Level 1, 2 or 3", "4.8.3 [13]")
        if danger.stop:
            self._override.trip_unless_active(49, delivery.source)
        return None

    def _take_stop_on_desk_opening(
        self, order: StopShuntingOnDeskOpening, delivery: Delivery
    ) -> None:
        self._stops_on_desk_opening = True

    def exit(self) -> str:
        if not self._position.standstill:
            return "the train is moving"
        self._modes.hold(19)
        return ""

    def continue_on_desk_closure(self) -> str:
        self._continues = True
        return ""

    def review(self) -> None:
        mode, inputs = self._status.mode, self._status.inputs
        if mode is Mode.PS and inputs.cab is not Cab.NONE:
            self._modes.hold(22 if self._stops_on_desk_opening else 23)
        elif mode is Mode.SH and inputs.cab is Cab.NONE:
            if not self._continues:
                self._modes.hold(27)
            else:
                self._modes.hold(26 if inputs.passive_shunting else 30)

    def _delete_groups(self) -> None:
        self._groups = None

    def _shorten(self, location_m: float) -> None:
        """SUBSET-026 A.3.4.1.3 [9]"""
        if self._status.mode not in functions.SHUNTING:
            self._groups = None

    def _delete_stop_order(self) -> None:
        self._stops_on_desk_opening = False

    def _mode_changed(self, left: Mode, mode: Mode) -> None:
        self._continues = False
        if mode not in functions.SELECT_SHUNTING or mode is Mode.SB:
            self._stop_asking()
