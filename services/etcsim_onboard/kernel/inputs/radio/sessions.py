"""Opens, maintains and terminates sessions (SUBSET-026 3.5)."""

from collections.abc import Callable
from typing import Final, TypedDict

from etcsim.language.codec import encode_message
from etcsim.language.messages import (
    NoCompatibleVersion,
    SessionEstablished,
    SessionInitiation,
    SessionTermination,
    TrainMessage,
)
from etcsim.language.packets import SupportedVersions, TelephoneNumbers, TrainPacket
from etcsim.language.states import RbcId, Version
from etcsim.ports import Configuration, HappeningKind, Primitive, RadioEvent, RadioStatus
from etcsim_onboard.kernel.inputs.radio.session import (
    CALL_ATTEMPTS,
    REPETITION_MS,
    Connection,
    Phase,
    Repetition,
    Session,
)
from etcsim_onboard.kernel.state.clock import NEVER, Clock
from etcsim_onboard.kernel.state.journal import Journal
from etcsim_onboard.kernel.state.juridical_log import JuridicalLog
from etcsim_onboard.kernel.state.system_messages import SystemMessage, SystemMessages

# SUBSET-026 A.3.1
RECONNECTION_MS: Final = 300_000
CONNECTION_STATUS_MS: Final = 45_000

STAMP_STEP_MS: Final = 10
STAMP_PERIOD_MS: Final = STAMP_STEP_MS * 2**32


class Header(TypedDict):
    time_ms: int
    engine: int


class Sessions:
    def __init__(
        self,
        configuration: Configuration,
        clock: Clock,
        messages: SystemMessages,
        journal: Journal,
        log: JuridicalLog,
    ) -> None:
        self._engine = configuration.engine
        self._baseline = configuration.baseline
        self._clock = clock
        self._messages = messages
        self._journal = journal
        self._log = log
        self._sessions: dict[RbcId, Session] = {}
        self._supervisor: RbcId | None = None
        self._stamp_ms = -NEVER
        self._next: dict[RbcId, int] = {}
        """To be called again, with so many attempts, once the old session has been terminated."""
        self._established: list[Callable[[Session], None]] = []
        self._restored: list[Callable[[Session], None]] = []
        self._ended: list[Callable[[Session], None]] = []
        self.all: list[Session] = []
        """Replaced and never changed, so that a loop over it may end a session."""
        self.supervising: Session | None = None
        self.requests: list[RadioEvent] = []
        self.in_radio_hole = False
        self.call_failed = False
        """The last attempt of a Start of Mission has (SUBSET-026 3.5.7.5.2 [1])."""
        self._shows_failure = True

    def on_established(self, listener: Callable[[Session], None]) -> None:
        self._established.append(listener)

    def on_restored(self, listener: Callable[[Session], None]) -> None:
        """For a safe connection that has come back within a session."""
        self._restored.append(listener)

    def on_ended(self, listener: Callable[[Session], None]) -> None:
        self._ended.append(listener)

    def get(self, rbc: RbcId | None) -> Session | None:
        if self.supervising is not None and self.supervising.rbc is rbc:
            return self.supervising
        return None if rbc is None else self._sessions.get(rbc)

    def supervise_by(self, rbc: RbcId) -> None:
        self._supervisor, self.supervising = rbc, self.get(rbc)

    def _open(self, rbc: RbcId, attempts: int) -> Session:
        session = self._sessions[rbc] = Session(rbc, self._clock.now_ms, attempts)
        self._list_sessions()
        return session

    def _list_sessions(self) -> None:
        self.all = list(self._sessions.values())
        self.supervising = (
            None if self._supervisor is None else self._sessions.get(self._supervisor)
        )

    def header(self) -> Header:
        """No two messages have the same time stamp (SUBSET-026 3.16.3.3.2)."""
        now_ms = self._clock.now_ms
        self._stamp_ms = max(now_ms - now_ms % STAMP_STEP_MS, self._stamp_ms + STAMP_STEP_MS)
        return {"time_ms": self._stamp_ms % STAMP_PERIOD_MS, "engine": self._engine}

    def send(self, session: Session, message: TrainMessage) -> None:
        """Without a connection it counts as sent (SUBSET-026 3.5.4.5)."""
        if session.connection is Connection.UP:
            data = encode_message(message, session.version)
            self.requests.append(RadioEvent(Primitive.DATA, session.rbc, data))
            self._log.message_to_rbc(session.rbc, data)

    def contact_briefly(self, rbc: RbcId) -> None:
        """With a few attempts, unless a call is under way (SUBSET-026 3.6.0, 3.5.3.7 a)."""
        session = self._sessions.get(rbc)
        opening = session is not None and session.phase is Phase.OPENING
        self.contact(rbc, session.attempts if session is not None and opening else CALL_ATTEMPTS)
        self._shows_failure = False

    def contact(self, rbc: RbcId, attempts: int = -1, accepting: bool = False) -> None:
        """SUBSET-026 3.5.3.4.1, 3.5.3.5.2"""
        self.call_failed, self._shows_failure = False, True
        session = self._sessions.get(rbc)
        under_way = session is not None and session.phase is not Phase.TERMINATING
        if not accepting and not (under_way and self.supervising is not None):
            self.supervise_by(rbc)
            for other in self.all:
                if other.rbc != rbc:
                    self.terminate(other)
        if session is None:
            self._open(rbc, attempts)
        elif session.phase is Phase.TERMINATING:
            self._next[rbc] = attempts
        else:
            session.attempts = attempts

    def terminate(self, session: Session) -> None:
        """SUBSET-026 3.5.5.2, 3.5.5.3, 3.5.5.7"""
        self._next.pop(session.rbc, None)
        if session.phase is Phase.OPENING or session.connection is not Connection.UP:
            self.end(session)
        elif session.phase is Phase.ESTABLISHED:
            session.phase = Phase.TERMINATING
            session.awaited = Repetition(
                lambda: self.send(session, SessionTermination(**self.header())),
                lambda: self.end(session),
            )

    def end(self, session: Session) -> None:
        if self._sessions.pop(session.rbc, None) is None:
            return
        self._list_sessions()
        self._release(session)
        session.phase = Phase.TERMINATING
        session.awaited = None
        for listener in self._ended:
            listener(session)
        if session.rbc in self._next:
            self._open(session.rbc, self._next.pop(session.rbc))

    def end_all(self) -> None:
        self._next.clear()
        self.call_failed = False
        for session in self.all:
            self.end(session)

    def _release(self, session: Session) -> None:
        if session.connection is not Connection.DOWN:
            self.requests.append(RadioEvent(Primitive.DISCONNECT, session.rbc))
            session.connection = Connection.DOWN

    def reconnect(self, session: Session) -> None:
        """SUBSET-026 3.16.3.4.3"""
        if session.usable:
            self._release(session)
            session.since_ms = self._clock.now_ms

    def connected(self, rbc: RbcId) -> None:
        session = self._sessions.get(rbc)
        if session is None or session.connection is Connection.UP:
            return
        session.connection = Connection.UP
        session.since_ms = self._clock.now_ms
        if session.phase is Phase.OPENING:
            self.send(session, SessionInitiation(**self.header()))
        else:
            self._note(session, "the safe connection is back", "3.5.4.3")
            for listener in self._restored:
                listener(session)

    def answer_call(self, rbc: RbcId) -> Session:
        """The RBC has set up the connection (SUBSET-026 3.5.3.10)."""
        session = self._open(rbc, 1)
        session.connection = Connection.UP
        if self.supervising is None:
            self.supervise_by(rbc)
        return session

    def disconnected(self, rbc: RbcId) -> None:
        session = self._sessions.get(rbc)
        if session is None or session.connection is Connection.DOWN:
            return
        lost, session.connection = session.usable, Connection.DOWN
        if lost:
            session.since_ms = self._clock.now_ms
            self._note(session, "the safe connection is lost", "3.5.4.2")
        elif session.phase is Phase.TERMINATING:
            self.end(session)
        elif session.phase is Phase.OPENING:
            self._count_failure(session)

    def _count_failure(self, session: Session) -> None:
        session.attempts -= 1
        if session.attempts == 0:
            self._note(session, "no session could be opened", "3.5.3.7")
            self.end(session)
            self.call_failed = self._shows_failure

    def establish(self, session: Session, version: Version, called: bool = False) -> None:
        """SUBSET-026 3.5.3.8, 3.5.3.10"""
        session.phase = Phase.ESTABLISHED
        if not 1 <= version.major <= self._baseline.highest_version.major:
            self.send(session, NoCompatibleVersion(**self.header()))
            self._note(session, f"its system version {version} is not supported", "3.5.3.8")
            self._messages.flash(SystemMessage.TRACKSIDE_NOT_COMPATIBLE)
            self.terminate(session)
            return
        session.version = version
        packets = () if called else (self._introduction(version),)
        self.send(session, SessionEstablished(packets=packets, **self.header()))
        for listener in self._established:
            listener(session)

    def _introduction(self, version: Version) -> TrainPacket:
        """SUBSET-026 3.6.0, 3.5.3.7 d) and 6.6.4.1.2"""
        baseline = self._baseline
        if min(version, baseline.highest_version) in baseline.reports_versions_to:
            return SupportedVersions(baseline.versions)
        return TelephoneNumbers((str(self._engine),))

    def review(self) -> None:
        for session in self.all:
            if session.awaited is not None:
                session.awaited.review(self._clock)
            if not session.usable:
                self._run_timers(session)

    def speak(self) -> None:
        """Send what has newly become due, and call whom there is no connection with."""
        for session in self.all:
            if session.awaited is not None:
                session.awaited.review(self._clock)
            if self.in_radio_hole and self._yields_to_radio_hole(session):
                self._release(session)
            elif not self.in_radio_hole and session.connection is Connection.DOWN:
                session.connection = Connection.CALLING
                self.requests.append(RadioEvent(Primitive.CONNECT, session.rbc))

    def _yields_to_radio_hole(self, session: Session) -> bool:
        """SUBSET-026 3.5.3.7 a); in 3.6.0, 3.5.3.8 g)"""
        aborted = session.phase is Phase.OPENING and self._baseline.aborts_opening_in_radio_hole
        return aborted or session.connection is Connection.CALLING

    def _run_timers(self, session: Session) -> None:
        reached = self._clock.reached_or_set_alarm
        if session.phase is Phase.ESTABLISHED and reached(session.since_ms + RECONNECTION_MS):
            self._note(session, "the session ended for want of a connection", "3.5.4.2.1")
            if session.awaited is None:
                self._next[session.rbc] = -1  # SUBSET-026 3.5.3.4 f)
            self.end(session)
        # SRS 3.4.0 would wait for the system version for ever.
        waiting = session.phase is Phase.OPENING and session.connection is Connection.UP
        if waiting and reached(session.since_ms + REPETITION_MS):
            self._release(session)
            self._count_failure(session)

    def _note(self, session: Session, cause: str, clause: str) -> None:
        self._journal.note(HappeningKind.RADIO, cause, clause, f"RBC {session.rbc}")

    @property
    def indication(self) -> RadioStatus:
        """SUBSET-026 3.5.7"""
        session = self.supervising or (self.all[0] if self.all else None)
        if session is None:
            return RadioStatus.LOST if self.call_failed else RadioStatus.NONE
        if session.connection is Connection.UP:
            return RadioStatus.UP
        if self.in_radio_hole:
            return RadioStatus.NONE
        if self._clock.reached_or_set_alarm(session.since_ms + CONNECTION_STATUS_MS):
            return RadioStatus.LOST
        return RadioStatus.UP if session.established else RadioStatus.NONE
