"""Checks and acknowledges what an RBC sends (SUBSET-026 3.16.3)."""

from collections.abc import Callable

from etcsim.language import messages
from etcsim.language.codec import decode_track_message
from etcsim.language.errors import DecodeError
from etcsim.language.messages import UNKNOWN_TIME_MS, TrackMessage
from etcsim.language.packets import ErrorReport, OnboardError, TrackPacket
from etcsim.language.states import Direction, RbcId, Validity
from etcsim.ports import Primitive, RadioEvent
from etcsim_onboard.kernel.inputs.delivery import Delivery, Rejection
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.inputs.radio.reports import Reports
from etcsim_onboard.kernel.inputs.radio.session import Connection, Phase, Session
from etcsim_onboard.kernel.inputs.radio.sessions import STAMP_PERIOD_MS, Sessions
from etcsim_onboard.kernel.state.clock import Clock
from etcsim_onboard.kernel.state.journal import Journal
from etcsim_onboard.kernel.state.juridical_log import JuridicalLog
from etcsim_onboard.kernel.state.position import DIRECTIONS, TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.acceptance import Information


class RadioReception:
    def __init__(
        self,
        clock: Clock,
        status: UnitStatus,
        position: TrainPosition,
        intake: Intake,
        sessions: Sessions,
        reports: Reports,
        hand_on: Callable[[Delivery], None],
        journal: Journal,
        log: JuridicalLog,
    ) -> None:
        self._clock = clock
        self._status = status
        self._position = position
        self._intake = intake
        self._sessions = sessions
        self._reports = reports
        self._hand_on = hand_on
        self._journal = journal
        self._log = log
        intake.on(messages.CoordinateAssignment, Information.COORDINATE_ASSIGNMENT, self._assign)
        sessions.on_ended(lambda session: intake.forget(session.rbc))

    def receive(self, event: RadioEvent) -> None:
        if self._status.mode in functions.OUT_OF_SERVICE:
            return
        if event.primitive is Primitive.CONNECT:
            self._sessions.connected(event.rbc)
        elif event.primitive is Primitive.DISCONNECT:
            self._sessions.disconnected(event.rbc)
        else:
            self._log.message_from_rbc(event.rbc, event.data)
            self._decode(event.rbc, event.data)

    def _decode(self, rbc: RbcId, data: bytes) -> None:
        session = self._sessions.get(rbc)
        version = self._status.version if session is None else session.version
        highest = self._status.baseline.highest_version
        try:
            message = decode_track_message(data, version, highest=highest)
        except DecodeError as error:
            if version > highest and error.variable == "NID_MESSAGE":
                self._journal.reject(f"a message from RBC {rbc}", str(error), "3.17.3.11 b)")
            else:
                self._inconsistent(rbc, OnboardError.RADIO_MESSAGE, str(error), "3.16.3.1.1")
            return
        if isinstance(message, messages.SessionInitiationByRbc):
            self._answer_call(rbc, session, message)
        elif session is None or session.connection is not Connection.UP:
            self._journal.reject(f"a message from RBC {rbc}", "there is no session", "3.5.2.1")
        elif session.phase is Phase.TERMINATING:
            if isinstance(message, messages.TerminationAcknowledgement):
                self._sessions.end(session)
        elif self._in_sequence(session, message):
            self._use(session, message)

    def _answer_call(self, rbc: RbcId, session: Session | None, message: TrackMessage) -> None:
        delivery = self._delivery(rbc, message, self._clock.now_ms)
        rejection = self._intake.filter(Information.SESSION_INITIATION, delivery)
        if not self._status.baseline.answers_calls:
            rejection = Rejection("only the train can open a session", "3.5.3.1")
        if rejection is not None:
            self._journal.reject(f"a call from RBC {rbc}", rejection.cause, rejection.clause)
            return
        version = self._status.version if session is None else session.version
        self._sessions.establish(self._sessions.answer_call(rbc), version, called=True)

    def _in_sequence(self, session: Session, message: TrackMessage) -> bool:
        """SUBSET-026 3.16.3.3.3, 3.16.3.3.4, 3.16.3.2.3"""
        if message.time_ms == UNKNOWN_TIME_MS and session.phase is Phase.OPENING:
            return True
        now_ms, half_ms = self._clock.now_ms, STAMP_PERIOD_MS // 2
        stamp_ms = now_ms + (message.time_ms - now_ms + half_ms) % STAMP_PERIOD_MS - half_ms
        if stamp_ms <= session.last_stamp_ms:
            cause = "its time stamp is not later than the last one"
            self._inconsistent(session.rbc, OnboardError.RADIO_SEQUENCE, cause, "3.16.3.3.3")
            return False
        session.last_stamp_ms = stamp_ms
        return True

    def _inconsistent(self, rbc: RbcId, error: OnboardError, cause: str, clause: str) -> None:
        self._journal.reject(f"a message from RBC {rbc}", cause, clause)
        self._log.radio_error(rbc, error)
        self._reports.report_to(rbc, ErrorReport(error))  # SUBSET-026 3.16.3.1.1.2

    def _use(self, session: Session, message: TrackMessage) -> None:
        if isinstance(message, messages.SystemVersion) and session.phase is Phase.OPENING:
            self._sessions.establish(session, message.version)
        if not session.established:
            return
        if message.acknowledge:
            answer = messages.Acknowledgement(message.time_ms, **self._sessions.header())
            self._sessions.send(session, answer)
        delivery = self._delivery(session.rbc, message, session.last_stamp_ms)
        direction = DIRECTIONS[0 if delivery.reference is None else delivery.reference.facing]
        for item in list(delivery.items):
            if not _validity(item).holds_for(direction):
                delivery.items.remove(item)
                if direction is Direction.UNKNOWN or item is message:
                    self._intake.refuse(item, delivery, _wrong_direction(direction, message))
        self._hand_on(delivery)

    def _delivery(self, rbc: RbcId, message: TrackMessage, stamp_ms: int) -> Delivery:
        position = self._position
        items: list[object] = [message, *message.packets]
        shift_m = 0.0
        if isinstance(message, messages.MovementAuthority):
            items[0], shift_m = message.authority, message.shift_m or 0.0
        elif isinstance(
            message, (messages.ConditionalEmergencyStop, messages.TrackAheadFreeRequest)
        ):
            shift_m = message.shift_m
        reference = position.find(message.lrbg) if position.valid else None
        return Delivery(
            items, reference, stamp_ms, position.front_m, position.min_front_m, rbc, shift_m
        )

    def _assign(
        self, message: messages.CoordinateAssignment, delivery: Delivery
    ) -> Rejection | None:
        """SUBSET-026 3.4.2.3.3.6, 3.4.2.3.3.8"""
        group = delivery.reference
        if group is None:
            return Rejection("it refers to no balise group that was reported", "3.6.2.2.2")
        if group.ambiguous:
            return Rejection("that group was reported with different previous groups", "4.8.3 [10]")
        group.facing = group.passed if message.passed is Direction.NOMINAL else -group.passed
        return None


def _validity(item: object) -> Validity:
    if isinstance(item, TrackPacket):
        return item.validity
    if isinstance(item, messages.ShorteningRequest):
        return item.authority.validity
    if isinstance(item, (messages.ConditionalEmergencyStop, messages.TrackAheadFreeRequest)):
        return item.validity
    return Validity.BOTH


def _wrong_direction(direction: Direction, message: TrackMessage) -> Rejection:
    if direction is not Direction.UNKNOWN:
        return Rejection("it holds for the other direction", "3.6.3.1.3")
    group = "an unknown group" if message.lrbg is None else f"group {message.lrbg}"
    return Rejection(f"the train does not know how it stands to {group}", "3.6.3.1.3.1")
