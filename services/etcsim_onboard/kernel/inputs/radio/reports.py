"""When the unit reports its position and its errors (SUBSET-026 3.6.5.1, 3.16.4)."""

from collections.abc import Callable
from typing import Final

from etcsim.language.messages import TrainMessage, TrainPositionReport
from etcsim.language.packets import (
    ErrorReport,
    OnboardError,
    PositionReport,
    PositionReportParameters,
    ReportAtGroups,
    ReportLocation,
    TrainPacket,
)
from etcsim.language.states import Level, Mode, RbcId
from etcsim.language.telegram import Telegram
from etcsim.ports import Integrity
from etcsim_onboard.kernel.inputs.delivery import Delivery
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.inputs.radio.locator import Locator
from etcsim_onboard.kernel.inputs.radio.session import Repetition, Session
from etcsim_onboard.kernel.inputs.radio.sessions import Header, Sessions
from etcsim_onboard.kernel.state.clock import Clock
from etcsim_onboard.kernel.state.position import ReferenceGroup, TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored

_EVERY_GROUP: Final = ReportAtGroups.EVERY_GROUP


class Located(Header):
    position: PositionReport


Compose = Callable[[Located], TrainMessage]


class Reports:
    """Sends all that carries a position, once mode and level have settled (3.6.5.1.8)."""

    def __init__(
        self,
        clock: Clock,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        intake: Intake,
        locator: Locator,
        sessions: Sessions,
    ) -> None:
        self._clock = clock
        self._status = status
        self._position = position
        self._locator = locator
        self._sessions = sessions
        self._outbox: list[tuple[RbcId | None, Compose]] = []
        self._due = False
        self._errors: list[OnboardError] = []
        self._parameters: PositionReportParameters | None = None
        self._locations: list[ReportLocation] = []
        self._last_ms = 0
        self._last_m = 0.0
        self._stood = True
        self._failed = False
        self._integrity = Integrity.UNKNOWN
        intake.on(PositionReportParameters, Information.POSITION_REPORT_PARAMETERS, self._take)
        storage.on_delete(Stored.POSITION_REPORT_PARAMETERS, self._delete)
        sessions.on_restored(lambda session: self.report_to(session.rbc))

    def tell(self, rbc: RbcId | None, compose: Compose) -> None:
        self._outbox.append((rbc, compose))

    def report(self) -> None:
        """To every RBC with which there is a session (SUBSET-026 3.15.1.3.4)."""
        self._due = True

    def report_to(self, rbc: RbcId, *extra: TrainPacket) -> None:
        self.tell(rbc, lambda header: TrainPositionReport(packets=extra, **header))

    def send_until_answered(
        self, session: Session, compose: Compose | None = None
    ) -> Repetition | None:
        """Repeat a message, by default a position report, until the RBC answers or time is up."""
        message = compose or (lambda header: TrainPositionReport(**header))
        if session.established:
            session.awaited = Repetition(
                lambda: self.tell(session.rbc, message), lambda: self._sessions.terminate(session)
            )
        else:
            self._sessions.terminate(session)
        return session.awaited

    def report_error(self, error: OnboardError) -> None:
        session = self._sessions.supervising
        in_session = self._status.in_radio_level and session is not None and session.established
        status = self._status
        if status.mode in functions.SHUNTING and not status.baseline.reports_errors_when_shunting:
            return
        if in_session and error not in self._errors:
            self._errors.append(error)

    def confirm_integrity(self) -> None:
        self._locator.confirm_integrity()
        self.report()

    def pass_group(self, header: Telegram, group: ReferenceGroup) -> None:
        parameters = self._parameters
        wanted = parameters is None or parameters.at_groups is _EVERY_GROUP
        if header.linked and wanted and self._status.mode in functions.REPORT_BALISE_GROUPS:
            self.report()

    def _take(self, parameters: PositionReportParameters, delivery: Delivery) -> None:
        if self._parameters is None:
            self._last_ms, self._last_m = self._clock.now_ms, self._position.front_m
        self._parameters = parameters
        self._locations = [
            ReportLocation(delivery.origin_m + each.at_m, each.by_front)
            for each in parameters.locations
        ]
        if parameters.at_groups is ReportAtGroups.NOW:
            self.report()

    def _delete(self) -> None:
        self._parameters = None
        self._locations = []

    def turn_round(self) -> None:
        self._locations, self._last_m = [], self._position.front_m

    def enter_level(self, level: Level) -> None:
        """SUBSET-026 4.9.1.3, 3.6.5.1.4 g)"""
        if level is Level.ONE:
            self._delete()
        self.report()

    def review(self) -> None:
        position, status = self._position, self._status
        stopped, self._stood = position.standstill and not self._stood, position.standstill
        if stopped and status.mode in functions.REPORT_STANDSTILL:
            self.report()
        if status.inputs.integrity is not self._integrity:
            self._integrity = status.inputs.integrity
            self._locator.doubt_integrity()
            if self._integrity is Integrity.LOST and status.mode in functions.REPORT_LOST_INTEGRITY:
                self.report()
        if status.train is None:
            self._locator.doubt_integrity()
        if status.inputs.failed != self._failed:
            self._failed = status.inputs.failed
            if self._failed and status.mode in functions.SLAVE:  # SUBSET-026 4.4.6.1.6, 4.4.15.1.5
                self.report_error(OnboardError.SAFETY_CRITICAL_FAILURE)
        requested = self._parameters if status.mode in functions.REPORT_AS_REQUESTED else None
        if requested is not None and self._sessions.all and self._is_due(requested):
            self._last_ms, self._last_m = self._clock.now_ms, position.front_m
            self._is_due(requested)  # sets the alarms for the next one
            self.report()
        self.flush()

    def _is_due(self, parameters: PositionReportParameters) -> bool:
        position, every_ms, every_m = self._position, parameters.every_ms, parameters.every_m
        due = every_ms is not None and self._clock.reached_or_set_alarm(
            self._last_ms + max(every_ms, 1)
        )
        if every_m is not None:
            backwards = position.front_m < self._last_m - every_m
            due = position.front_passed(self._last_m + every_m) or backwards or due
        if not self._locations:
            return due
        for location in list(self._locations):
            passed = position.max_front_passed if location.by_front else position.min_rear_passed
            if passed(location.at_m):
                self._locations.remove(location)
                due = True
        return due

    def flush(self) -> None:
        supervising = self._sessions.supervising
        if supervising is None:
            self._errors.clear()
        elif supervising.usable:
            while self._errors:
                self.report_to(supervising.rbc, ErrorReport(self._errors.pop(0)))
        if not (self._due or self._outbox):
            return
        if self._due:
            for session in self._sessions.all:
                if session.awaited is None or all(rbc != session.rbc for rbc, _ in self._outbox):
                    self.report_to(session.rbc)
        outbox, self._outbox, self._due = self._outbox, [], False
        for rbc, compose in outbox:
            addressee = self._sessions.get(rbc)
            if addressee is not None and addressee.established and self._status.mode is not Mode.NP:
                self._position.note_reported()
                header: Located = {**self._sessions.header(), "position": self._locator.report()}
                self._sessions.send(addressee, compose(header))
