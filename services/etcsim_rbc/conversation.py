"""Answers what a train says: session, Start and End of Mission, reports and requests."""

from functools import partial
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.language import messages as m
from etcsim.language.packets import PositionReport
from etcsim.language.states import VERSION_2_0, Mode
from etcsim_rbc.emergency import stop_acknowledged
from etcsim_rbc.handover.handing_over import HandingOverRole
from etcsim_rbc.orders import Orders
from etcsim_rbc.session import Topic
from etcsim_rbc.shortening import Shortening
from etcsim_rbc.train import Dialogue, Train

_WITHOUT_AUTHORITY: Final = frozenset({Mode.SB, Mode.SR, Mode.TR, Mode.PT, Mode.SH})
_IN_FLIGHT_MS: Final = 5000
"""A report that comes so soon after an authority may have been sent before that arrived."""


class Conversation:
    """Keeps each train's `Dialogue`. What follows for its authority is decided elsewhere."""

    def __init__(
        self, orders: Orders, shortening: Shortening, handing_over: HandingOverRole, outbox: Outbox
    ) -> None:
        self._orders = orders
        self._shortening = shortening
        self._handing_over = handing_over
        self._outbox = outbox

    def hear(self, train: Train, message: m.TrainMessage, now_ms: int) -> None:
        """Take one message."""
        train.session.hear(message.time_ms, now_ms)
        if isinstance(message, m.LocatedMessage):
            if not train.session.is_established:
                # Message 159 was lost, or the RBC has restarted and the train has called again.
                self._establish(train, now_ms)
            self._take_report(train, message.position, now_ms)
            if type(message) is not m.TrainPositionReport:
                self._answer(train, message, now_ms)
        else:
            self._manage_session(train, message, now_ms)
        train.session.repeat_overdue(now_ms)

    def _manage_session(self, train: Train, message: m.TrainMessage, now_ms: int) -> None:
        """SUBSET-026 3.5.3.7, 3.5.5.2"""
        session = train.session
        match message:
            case m.Acknowledgement():
                session.acknowledged(message.answers_ms)
            case m.SessionInitiation():
                self._forget(train)
                session.send(partial(m.SystemVersion, VERSION_2_0), now_ms, Topic.VERSION)
            case m.SessionEstablished() if not session.is_established:
                self._establish(train, now_ms)
            case m.SessionTermination() | m.NoCompatibleVersion():
                if isinstance(message, m.SessionTermination):
                    session.send(m.TerminationAcknowledgement, now_ms)
                if session.is_established:
                    self._record(train, "terminated", "3.5.5.2", now_ms)
                self._forget(train)

    def _establish(self, train: Train, now_ms: int) -> None:
        train.session.is_established = True
        train.session.settle(Topic.VERSION)
        self._record(train, "established", "3.5.3.7", now_ms)

    def _record(self, train: Train, state: str, clause: str, now_ms: int) -> None:
        clause = f"SUBSET-026 {clause}"
        self._outbox.record(now_ms, "session", train=train.name, state=state, clause=clause)

    @staticmethod
    def _forget(train: Train) -> None:
        train.session.close()
        train.dialogue, train.location = Dialogue(), None

    def _take_report(self, train: Train, report: PositionReport, now_ms: int) -> None:
        dialogue, session = train.dialogue, train.session
        before, dialogue.report = dialogue.report, report
        session.lrbg = report.lrbg
        has_changed = before is None or report.mode is not before.mode
        if report.mode in _WITHOUT_AUTHORITY and dialogue.authority is not None:
            is_settled = not session.is_outstanding(Topic.AUTHORITY)
            if has_changed or (is_settled and now_ms - dialogue.authority_ms > _IN_FLIGHT_MS):
                dialogue.authority = None
                session.settle(Topic.AUTHORITY)
        if before is not None and report.level is not before.level:
            dialogue.must_resend = True
            dialogue.has_parameters = False
        if has_changed:
            dialogue.wants_start = False
            if report.mode is Mode.PT:
                session.insist(m.TripExitRecognised, now_ms, Topic.TRIP)
                dialogue.revocations_sent.clear()

    def _answer(self, train: Train, message: m.LocatedMessage, now_ms: int) -> None:
        dialogue, session = train.dialogue, train.session
        match message:
            case m.StartPositionReport() if message.status is not m.PositionStatus.VALID:
                # SUBSET-026 5.4.3.2 A23: the train is accepted, and forgets its doubtful position.
                session.lrbg = None
                session.insist(m.TrainAccepted, now_ms, Topic.ACCEPTANCE)
            case m.ValidatedTrainData():
                train.data, dialogue.must_resend = message.train, True
                answer = partial(m.TrainDataAcknowledgement, message.time_ms)
                session.insist(answer, now_ms, Topic.TRAIN_DATA)
            case m.AuthorityRequest():
                self._request(train, message.reasons)
            case m.ShorteningGranted() | m.ShorteningRejected():
                granted = isinstance(message, m.ShorteningGranted)
                self._shortening.hear(train, message.answers_ms, now_ms, granted=granted)
            case m.EmergencyStopAcknowledgement():
                stop_acknowledged(train, message)
            case m.TrackAheadFreeGranted():
                train.visit.seen_free_m = dialogue.track_ahead_asked_m
                dialogue.must_resend = True
            case m.ShuntingRequest():
                session.send(partial(m.ShuntingRefused, message.time_ms), now_ms)
            case m.EndOfMission():
                self._handing_over.cancel(train, now_ms)
                self._orders.dismiss(train, "End of Mission", now_ms)

    @staticmethod
    def _request(train: Train, reasons: m.RequestReason) -> None:
        """A train that is only nearing its end of authority gets no copy of what it has."""
        dialogue = train.dialogue
        dialogue.wants_start = m.RequestReason.START in reasons
        if reasons & ~m.RequestReason.APPROACHING_END:
            dialogue.must_resend = True
        if dialogue.wants_start and train.mode is Mode.PT:
            dialogue.authority = None
