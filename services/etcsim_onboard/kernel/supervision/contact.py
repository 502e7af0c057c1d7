"""Supervises that the RBC keeps speaking: T_NVCONTACT (SUBSET-026 3.16.3.4)."""

from typing import Final

from etcsim.language.packets import OnboardError
from etcsim.language.states import Reaction
from etcsim.ports import HappeningKind
from etcsim_onboard.kernel.inputs.radio.reports import Reports
from etcsim_onboard.kernel.inputs.radio.sessions import Sessions
from etcsim_onboard.kernel.state.brakes import BrakeDemands, BrakeRelease, Demand, Reason
from etcsim_onboard.kernel.state.clock import NEVER, Clock, expiry
from etcsim_onboard.kernel.state.journal import Journal
from etcsim_onboard.kernel.state.juridical_log import JuridicalLog
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.system_messages import SystemMessage, SystemMessages
from etcsim_onboard.kernel.stored.authority import StoredAuthority
from etcsim_onboard.kernel.tables import functions

RECONNECTION_DELAY_MS: Final = 60_000
"""SUBSET-026 A.3.1"""

_CAUSE: Final = "no message came from the RBC within T_NVCONTACT"


class Contact:
    def __init__(
        self,
        clock: Clock,
        status: UnitStatus,
        modes: Modes,
        brakes: BrakeDemands,
        authority: StoredAuthority,
        sessions: Sessions,
        reports: Reports,
        messages: SystemMessages,
        journal: Journal,
        log: JuridicalLog,
    ) -> None:
        self._clock = clock
        self._status = status
        self._modes = modes
        self._brakes = brakes
        self._authority = authority
        self._sessions = sessions
        self._reports = reports
        self._messages = messages
        self._journal = journal
        self._log = log
        self._heard_ms = -NEVER
        """The time stamp of the latest message from the supervising RBC."""
        self._resumed_ms = -NEVER
        """What counts in its place after a radio hole, or in a level entered without a session."""
        self._suspended = True
        self._in_radio_hole = False
        self._expired = False
        self._reconnect_ms = NEVER

    def review(self) -> None:
        status, clock, session = self._status, self._clock, self._sessions.supervising
        in_session = session is not None and session.established
        suspended = not status.in_radio_level or self._sessions.in_radio_hole
        if self._suspended and not suspended and (self._in_radio_hole or not in_session):
            self._resumed_ms = clock.now_ms  # SUBSET-026 3.16.3.4.1.1, 3.16.3.4.1.3
            self._expired, self._reconnect_ms = False, NEVER
        self._suspended, self._in_radio_hole = suspended, self._sessions.in_radio_hole
        # A session may open with no stamp (3.5.3.11). Another RBC's may be older (3.16.3.4.1.2).
        stamp_ms = session.last_stamp_ms if session is not None and in_session else -NEVER
        if stamp_ms != self._heard_ms and stamp_ms > -NEVER:
            self._heard_ms = stamp_ms
            self._hear()
        if session is not None and clock.reached_or_set_alarm(self._reconnect_ms):
            self._reconnect_ms = NEVER
            self._sessions.reconnect(session)
        if suspended or self._expired or status.mode not in functions.WITH_AUTHORITY:
            return
        from_ms = max(self._heard_ms, self._resumed_ms)
        if clock.reached_or_set_alarm(expiry(from_ms, status.national.contact_timeout_ms)):
            self._react()

    def _hear(self) -> None:
        """SUBSET-026 3.14.1.7"""
        self._brakes.release(Reason.RADIO_SILENCE)
        self._messages.show(SystemMessage.COMMUNICATION_ERROR, False)
        if self._expired:
            self._expired, self._reconnect_ms = False, NEVER
            self._reports.report_error(OnboardError.RADIO_CONNECTION)

    def _react(self) -> None:
        self._expired = True
        self._reconnect_ms = self._clock.now_ms + RECONNECTION_DELAY_MS
        self._clock.reached_or_set_alarm(self._reconnect_ms)
        self._journal.note(HappeningKind.RADIO, _CAUSE, "3.16.3.4.1")
        if (session := self._sessions.supervising) is not None:
            self._log.radio_error(session.rbc, OnboardError.RADIO_CONNECTION)
        reaction = self._status.national.contact_reaction
        if reaction is Reaction.TRIP:
            self._modes.hold(41)
        elif reaction is Reaction.SERVICE_BRAKE:
            demand = Demand(
                _CAUSE, "3.16.3.4.2", BrakeRelease.AT_STANDSTILL, then=self._at_standstill
            )
            self._brakes.demand(Reason.RADIO_SILENCE, demand)
            self._messages.show(SystemMessage.COMMUNICATION_ERROR, True)

    def _at_standstill(self) -> None:
        self._messages.flash(SystemMessage.COMMUNICATION_ERROR)
        self._authority.end_here(_CAUSE, "3.16.3.4.5")
