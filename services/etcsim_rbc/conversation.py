"""Turns what a train says into events for its state machines, and gives the direct answers."""

from functools import partial
from typing import Final

from etcsim.language import messages as m
from etcsim.language.packets import ErrorReport, OnboardError, PositionReport, RunningNumber
from etcsim.language.states import Direction, Mode
from etcsim_rbc.authority import AuthorityEvent, AuthorityState
from etcsim_rbc.credence import WITH_LINKING, end_of_linking
from etcsim_rbc.emergency import StopEvent
from etcsim_rbc.handover.handing_over import HandingOverRole
from etcsim_rbc.pacing import ASKS_EVERY_MS, Pacing
from etcsim_rbc.radio import Topic
from etcsim_rbc.session import SessionEvent
from etcsim_rbc.shortening import Shortening
from etcsim_rbc.shunting import Shunting
from etcsim_rbc.train import RADIO_LEVELS, SupervisedTrain

_WITHOUT_AUTHORITY: Final = frozenset({Mode.SB, Mode.SR, Mode.TR, Mode.PT, Mode.SH})
_WITHOUT_A_SESSION: Final = frozenset({Mode.SH, Mode.SF, Mode.IS})
_IN_FLIGHT_MS: Final = 5000
"""A report that comes so soon after an authority may have been sent before that arrived."""


class Conversation:
    """Listens to trains. What follows for an authority is decided elsewhere."""

    def __init__(
        self,
        pacing: Pacing,
        shortening: Shortening,
        handing_over: HandingOverRole,
        shunting: Shunting,
    ) -> None:
        self._pacing = pacing
        self._shunting = shunting
        self._shortening = shortening
        self._handing_over = handing_over

    def hear(self, train: SupervisedTrain, message: m.TrainMessage, now_ms: int) -> None:
        """Take one message."""
        train.link.hear(message.time_ms, now_ms)
        if isinstance(message, m.LocatedMessage):
            train.session.handle(SessionEvent.CONFIRMED, now_ms)
            train.report_ms = message.time_ms
            _take_report(train, message.position, now_ms)
            if message.packets:
                self._take_packets(train, message, now_ms)
            if type(message) is not m.TrainPositionReport:
                self._answer(train, message, now_ms)
            elif train.is_waking and train.mode is Mode.SB:
                # Start of Mission begins only once that session is over (SUBSET-026 5.4.3.2 S0).
                train.session.handle(SessionEvent.AWAKE, now_ms)
            train.is_waking = False
        else:
            _manage_session(train, message, now_ms)

    def _take_packets(self, train: SupervisedTrain, message: m.LocatedMessage, now_ms: int) -> None:
        for packet in message.packets:
            if isinstance(packet, RunningNumber):
                train.running_number = packet.running_number
                self._handing_over.forward_running_number(train, now_ms)
            elif isinstance(packet, ErrorReport):
                _take_error(train, packet.error, message.position, now_ms)

    def _answer(self, train: SupervisedTrain, message: m.LocatedMessage, now_ms: int) -> None:
        link = train.link
        match message:
            case m.StartPositionReport() if message.status is not m.PositionStatus.VALID:
                # SUBSET-026 5.4.3.2 A23: the train is accepted, and forgets its doubtful position.
                link.lrbg = None
                link.send_until_acknowledged(m.TrainAccepted, now_ms, Topic.ACCEPTANCE)
            case m.ValidatedTrainData():
                train.data = message.train
                train.reach_m = self._pacing.typical_reach_m(message.train)
                train.authority.handle(AuthorityEvent.OUTDATED)
                answer = partial(m.TrainDataAcknowledgement, message.time_ms)
                link.send_until_acknowledged(answer, now_ms, Topic.TRAIN_DATA)
                self._handing_over.forward_train_data(train, now_ms)
            case m.AuthorityRequest():
                self._take_request(train, message, now_ms)
            case m.ShorteningGranted() | m.ShorteningRejected():
                granted = isinstance(message, m.ShorteningGranted)
                self._shortening.hear(train, message.answers_ms, now_ms, granted=granted)
            case m.EmergencyStopAcknowledgement() if message.identity in train.stops:
                train.stops[message.identity].handle(StopEvent.ACKNOWLEDGED, now_ms)
            case m.TrackAheadFreeGranted():
                train.visit.seen_free_m = train.track_ahead_asked_m
                train.authority.handle(AuthorityEvent.OUTDATED)
            case m.ShuntingRequest():
                self._shunting.answer(train, message.time_ms, now_ms)
            case m.EndOfMission():
                self._handing_over.cancel(train, now_ms)
                train.session.handle(SessionEvent.MISSION_ENDED, now_ms)

    def _take_request(
        self, train: SupervisedTrain, request: m.AuthorityRequest, now_ms: int
    ) -> None:
        """A train that is only nearing its end of authority gets no copy of what it has."""
        authority, location, data = train.authority, train.location, train.data
        if m.RequestReason.START in request.reasons:
            authority.handle(AuthorityEvent.START_SELECTED)
        elif request.reasons & ~m.RequestReason.APPROACHING_END:
            authority.handle(AuthorityEvent.OUTDATED)
        elif authority.end is not None and location is not None and data is not None:
            has_crossed = (
                authority.state is AuthorityState.SENT
                or now_ms - authority.sent_ms < self._pacing.round_trip_ms
            )
            end_m = authority.previous_end_m if has_crossed else authority.end.at_m
            asked_m = self._pacing.asked_reach_m(data, end_m - location.front_m)
            train.reach_m = max(train.reach_m, asked_m)
            is_no_repeat = now_ms < train.asking_until_ms - ASKS_EVERY_MS // 4
            if is_no_repeat and authority.end.behind is not None:
                train.session.handle(SessionEvent.ASKS_IN_VAIN, now_ms)
            train.asking_until_ms = now_ms + ASKS_EVERY_MS


def _manage_session(train: SupervisedTrain, message: m.TrainMessage, now_ms: int) -> None:
    match message:
        case m.Acknowledgement():
            topic = train.link.acknowledged(message.answers_ms)
            if topic is Topic.AUTHORITY and train.authority.state is AuthorityState.SENT:
                train.authority.handle(AuthorityEvent.ACKNOWLEDGED)
                train.lacks_restrictions = False
            elif topic is Topic.RESTRICTIONS:
                train.lacks_restrictions = False
        case m.SessionInitiation():
            train.reset_session(SessionEvent.INITIATED, now_ms)
        case m.SessionEstablished():
            train.session.handle(SessionEvent.CONFIRMED, now_ms)
        case m.SessionTermination():
            train.link.send(m.TerminationAcknowledgement, now_ms)
            train.reset_session(SessionEvent.TERMINATED, now_ms)
        case m.NoCompatibleVersion():
            train.reset_session(SessionEvent.TERMINATED, now_ms)


def _take_report(train: SupervisedTrain, report: PositionReport, now_ms: int) -> None:
    authority, before = train.authority, train.report
    train.report, train.link.lrbg = report, report.lrbg
    if before is not None and report.level is not before.level:
        _change_level(train, before, now_ms)
    if before is None or report.mode is not before.mode:
        _change_mode(train, now_ms)
    elif authority.end is not None and report.mode in _WITHOUT_AUTHORITY:
        is_in_flight = now_ms - authority.sent_ms <= _IN_FLIGHT_MS
        if authority.state is not AuthorityState.SENT and not is_in_flight:
            authority.handle(AuthorityEvent.LOST)


def _take_error(
    train: SupervisedTrain, error: OnboardError, report: PositionReport, now_ms: int
) -> None:
    if report.lrbg is not None and train.visit.credence.take_error(error, report.lrbg):
        train.authority.handle(AuthorityEvent.OUTDATED)
        has_linking = report.mode in WITH_LINKING and report.orientation is not Direction.UNKNOWN
        if has_linking and train.is_in_radio_level:
            packets = (end_of_linking(report.lrbg, report.orientation),)
            message = partial(m.GeneralMessage, packets=packets)
            train.link.send_until_acknowledged(message, now_ms, Topic.AUTHORITY)


def _change_level(train: SupervisedTrain, before: PositionReport, now_ms: int) -> None:
    was_in_radio_level = before.level in RADIO_LEVELS
    if was_in_radio_level and train.is_in_radio_level:
        return
    train.session.handle(SessionEvent.LEVEL_CHANGED, now_ms)
    if train.is_in_radio_level:
        train.authority.handle(AuthorityEvent.LEVEL_ENTERED)
    else:
        # What waited in its transition buffer is gone too (SUBSET-026 4.8.5.4 a).
        train.authority.handle(AuthorityEvent.LOST)


def _change_mode(train: SupervisedTrain, now_ms: int) -> None:
    authority, mode = train.authority, train.mode
    is_as_authorised = mode is Mode.SR and authority.state is AuthorityState.STAFF_RESPONSIBLE
    is_lost = mode in _WITHOUT_AUTHORITY and not is_as_authorised
    authority.handle(AuthorityEvent.LOST if is_lost else AuthorityEvent.MODE_CHANGED)
    train.visit.goes_by_signals = mode in _WITHOUT_A_SESSION
    if mode not in _WITHOUT_AUTHORITY:
        train.stranded_ms = None
    if mode is Mode.SL:
        train.session.handle(SessionEvent.ASLEEP, now_ms)
    if mode is Mode.SH:
        train.session.handle(SessionEvent.MISSION_ENDED, now_ms)  # SUBSET-026 5.6.2.2
    if mode is Mode.PT:
        train.link.send_until_acknowledged(m.TripExitRecognised, now_ms, Topic.TRIP)
        for stop in train.stops.values():
            stop.handle(StopEvent.POST_TRIP, now_ms)
