"""The Start button, after Start of Mission and after a trip (SUBSET-026 5.4.3.2, 5.11)."""

from typing import Final

from etcsim.language.messages import StaffResponsibleAuthorisation, TripExitRecognised
from etcsim.language.states import Level, Mode
from etcsim.ports import Acknowledgement, Cab, Prompt
from etcsim_onboard.kernel.inputs.delivery import Delivery
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.inputs.radio.reports import Reports
from etcsim_onboard.kernel.inputs.radio.session import Session
from etcsim_onboard.kernel.inputs.radio.sessions import Sessions
from etcsim_onboard.kernel.procedures.authority_requests import AuthorityRequests
from etcsim_onboard.kernel.procedures.start_of_mission import StartOfMission
from etcsim_onboard.kernel.state.acknowledgements import Acknowledgements
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.stored.emergency_stops import EmergencyStops
from etcsim_onboard.kernel.tables.acceptance import Information

_OFFERS: Final = {
    Acknowledgement.STAFF_RESPONSIBLE: 8,
    Acknowledgement.UNFITTED: 60,
    Acknowledgement.NATIONAL_SYSTEM: 58,
}
"""Each with its condition in SUBSET-026 4.6.3."""


class Start:
    def __init__(
        self,
        status: UnitStatus,
        position: TrainPosition,
        intake: Intake,
        modes: Modes,
        acknowledgements: Acknowledgements,
        mission: StartOfMission,
        emergency_stops: EmergencyStops,
        sessions: Sessions,
        reports: Reports,
        requests: AuthorityRequests,
    ) -> None:
        self._status = status
        self._position = position
        self._modes = modes
        self._acknowledgements = acknowledgements
        self._mission = mission
        self._emergency_stops = emergency_stops
        self._sessions = sessions
        self._reports = reports
        self._requests = requests
        row = Information.STAFF_RESPONSIBLE_AUTHORISATION
        intake.on(StaffResponsibleAuthorisation, row, self._take_authorisation)
        intake.on(TripExitRecognised, Information.TRIP_EXIT_RECOGNITION, self._take_recognition)
        sessions.on_established(self._seek_recognition)
        sessions.on_ended(self._session_ended)
        modes.on_change(self._mode_changed)

    @property
    def prompt(self) -> Prompt:
        status, prompt = self._status, self._mission.prompt
        if status.mode is Mode.PT and prompt is Prompt.NONE and status.train is not None:
            held = not status.trip_exit_recognised or self._emergency_stops.pending
            prompt = Prompt.WAITING if status.in_radio_level and held else Prompt.START
        if prompt is not Prompt.START:
            return prompt
        if self._requests.starting:
            return Prompt.WAITING
        return Prompt.START if self._acknowledgements.shown is None else Prompt.NONE

    def press(self) -> str:
        status, session = self._status, self._sessions.supervising
        in_session = status.in_radio_level and session is not None and session.established
        if status.mode is Mode.SR:
            if not in_session:
                return "in SR it asks the RBC, and there is no session with one"
        elif self.prompt is not Prompt.START and not self._requests.starting:
            return f"the procedure is at its step '{self.prompt.value}'"
        if in_session:
            self._requests.start()
        elif status.in_radio_level and status.mode is Mode.PT:
            return "there is no session with an RBC; only Override is left"  # SUBSET-026 5.11.4.2
        elif status.in_etcs_level:
            self._offer(Acknowledgement.STAFF_RESPONSIBLE)
        else:
            unfitted = status.level is Level.ZERO
            self._offer(Acknowledgement.UNFITTED if unfitted else Acknowledgement.NATIONAL_SYSTEM)
        return ""

    def _offer(self, what: Acknowledgement) -> None:
        self._acknowledgements.ask(what, lambda: self._modes.hold(_OFFERS[what]))

    def withdraw(self) -> None:
        """The data on which the offer rested has changed."""
        self._requests.cancel_start()
        for what in _OFFERS:
            self._acknowledgements.withdraw(what)

    def _take_authorisation(
        self, message: StaffResponsibleAuthorisation, delivery: Delivery
    ) -> None:
        self._requests.cancel_start()
        if self._status.mode is not Mode.SR:
            self._offer(Acknowledgement.STAFF_RESPONSIBLE)

    def _seek_recognition(self, session: Session) -> None:
        """SUBSET-026 5.11.2.2 A115, 5.11.4.1"""
        status = self._status
        if status.mode is Mode.PT and status.in_radio_level and not status.trip_exit_recognised:
            self._reports.send_until_answered(session)

    def _take_recognition(self, message: TripExitRecognised, delivery: Delivery) -> None:
        self._status.trip_exit_recognised = True
        if (session := self._sessions.get(delivery.rbc)) is not None:
            session.awaited = None

    def _session_ended(self, session: Session) -> None:
        """SUBSET-026 5.4.5.1"""
        if self._sessions.supervising is None:
            self._requests.cancel_start()

    def review(self) -> None:
        status = self._status
        if status.mode is Mode.SB and not self._mission.engaged:
            self.withdraw()
        desk_open = status.inputs.cab is not Cab.NONE
        if status.mode is Mode.TR and self._position.standstill and desk_open:
            self._acknowledgements.ask(Acknowledgement.TRIP, self._acknowledge_trip)
        else:
            self._acknowledgements.withdraw(Acknowledgement.TRIP)

    def _acknowledge_trip(self) -> None:
        status = self._status
        if not self._position.standstill:
            return
        if status.in_etcs_level:
            self._modes.hold(7)
        elif status.train is None:
            self._modes.hold(68)
        else:
            self._modes.hold(62 if status.level is Level.ZERO else 63)

    def _mode_changed(self, left: Mode, mode: Mode) -> None:
        self.withdraw()
        session, unanswered = self._sessions.supervising, not self._status.trip_exit_recognised
        self._status.trip_exit_recognised = False
        if session is None or not session.established:
            return
        if mode not in (Mode.SB, Mode.SH) and (left is Mode.SB or (left is Mode.PT and unanswered)):
            session.awaited = None
        self._seek_recognition(session)
