"""Keeps each RBC told of the train data and the running number (SUBSET-026 3.18.3.4, 3.18.4.5)."""

from etcsim.language import packets
from etcsim.language.messages import TrainDataAcknowledgement, TrainMessage, ValidatedTrainData
from etcsim.language.states import Mode, RbcId
from etcsim.ports import Configuration
from etcsim_onboard.kernel.inputs.delivery import Delivery, Rejection
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.inputs.radio.reports import Located, Reports
from etcsim_onboard.kernel.inputs.radio.session import REPETITION_MS, Session
from etcsim_onboard.kernel.inputs.radio.sessions import Sessions
from etcsim_onboard.kernel.state.clock import Clock
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.stored.mission_data import MissionData
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.acceptance import Information


class _Told:
    """What one RBC has been sent."""

    def __init__(self) -> None:
        self.train_entry = -1
        self.running_number = ""
        self.stamps_ms: list[int] = []
        """Of the sendings that it may acknowledge."""
        self.repeat_ms = 0


class TrainDataExchange:
    def __init__(
        self,
        configuration: Configuration,
        clock: Clock,
        status: UnitStatus,
        intake: Intake,
        data: MissionData,
        sessions: Sessions,
        reports: Reports,
    ) -> None:
        self._configuration = configuration
        self._clock = clock
        self._status = status
        self._unacknowledged = intake.unacknowledged
        self._data = data
        self._sessions = sessions
        self._reports = reports
        self._told: dict[RbcId, _Told] = {}
        intake.on(TrainDataAcknowledgement, Information.TRAIN_DATA_ACKNOWLEDGEMENT, self._take)
        sessions.on_established(self._begin)
        sessions.on_restored(self._restore)
        sessions.on_ended(self._end)

    def acknowledged_by(self, session: Session) -> bool:
        told = self._told.get(session.rbc)
        current = told is not None and told.train_entry == self._data.train_entries
        return current and session.rbc not in self._unacknowledged

    def _begin(self, session: Session) -> None:
        self._told[session.rbc] = _Told()

    def _restore(self, session: Session) -> None:
        """SUBSET-026 3.18.3.4.2"""
        if session.rbc in self._told:
            self._told[session.rbc].repeat_ms = self._clock.now_ms

    def _end(self, session: Session) -> None:
        self._told.pop(session.rbc, None)

    def _take(self, message: TrainDataAcknowledgement, delivery: Delivery) -> Rejection | None:
        told = None if delivery.rbc is None else self._told.get(delivery.rbc)
        if delivery.rbc is None or told is None or message.answers_ms not in told.stamps_ms:
            return Rejection("it names a time at which no train data was sent", "3.18.3.4.1")
        self._unacknowledged.discard(delivery.rbc)
        return None

    def review(self) -> None:
        for rbc, told in self._told.items():
            session = self._sessions.get(rbc)
            if session is not None and session.established:
                self._tell(session, told)

    def _tell(self, session: Session, told: _Told) -> None:
        train, data, mode = self._status.train, self._data, self._status.mode
        number = data.running_number if data.running_number_valid else ""
        renumbered = bool(number) and number != told.running_number and not data.numbered_by_rbc
        in_train_data = session.version.major == 1  # SUBSET-026 6.6.3.4.2
        if renumbered and not in_train_data:
            told.running_number = number
            self._reports.report_to(session.rbc, packets.RunningNumber(number))
        if train is None or mode in functions.SLAVE or (mode is Mode.SB and not number):
            return
        if told.train_entry != data.train_entries or (renumbered and in_train_data):
            told.train_entry, told.running_number = data.train_entries, number
            told.stamps_ms, told.repeat_ms = [], self._clock.now_ms
            self._unacknowledged.add(session.rbc)
        if session.rbc in self._unacknowledged and self._clock.reached_or_set_alarm(told.repeat_ms):
            told.repeat_ms = self._clock.now_ms + REPETITION_MS
            self._clock.reached_or_set_alarm(told.repeat_ms)
            packet = train.packet(self._configuration.national_systems or (), number)

            def compose(header: Located) -> TrainMessage:
                told.stamps_ms = [*told.stamps_ms[-7:], header["time_ms"]]
                return ValidatedTrainData(packet, **header)

            self._reports.tell(session.rbc, compose)
