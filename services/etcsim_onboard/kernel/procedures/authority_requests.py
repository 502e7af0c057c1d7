"""Asks the RBC for an authority (SUBSET-026 3.8.2)."""

import math
from collections.abc import Callable
from typing import Final

from etcsim.language.messages import AuthorityRequest, RequestReason
from etcsim.language.packets import (
    AuthorityRequestParameters,
    BorderGroup,
    TrackAheadFreeToBorder,
    TrainPacket,
)
from etcsim.language.states import Level, Mode
from etcsim_onboard.kernel.inputs.delivery import Delivery, Rejection
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.inputs.radio.reports import Reports
from etcsim_onboard.kernel.inputs.radio.session import Session
from etcsim_onboard.kernel.inputs.radio.sessions import Sessions
from etcsim_onboard.kernel.procedures.authorisation import Authorisation
from etcsim_onboard.kernel.procedures.levels import Levels
from etcsim_onboard.kernel.state.clock import NEVER, Clock
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.stored.authority import StoredAuthority
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored

_DEFAULTS: Final = AuthorityRequestParameters(repeat_ms=60_000)
"""SUBSET-026 3.8.2.6, A.3.1"""

_APPROACHING_END: Final = RequestReason.APPROACHING_END.value
_TIMER: Final = RequestReason.TIMER.value


class AuthorityRequests:
    """A request goes out when a new reason arises, and then cyclically while any reason lasts."""

    def __init__(
        self,
        clock: Clock,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        intake: Intake,
        modes: Modes,
        levels: Levels,
        authority: StoredAuthority,
        authorisation: Authorisation,
        request_location_m: Callable[[float], float],
        sessions: Sessions,
        reports: Reports,
    ) -> None:
        self._clock = clock
        self._status = status
        self._position = position
        self._intake = intake
        self._levels = levels
        self._authority = authority
        self._authorisation = authorisation
        self._request_location_m = request_location_m
        self._sessions = sessions
        self._reports = reports
        self._parameters = _DEFAULTS
        self._standing = 0
        """The reasons that last until an authority comes."""
        self._sent = 0
        self._sent_ms = 0
        self._answers = 0
        self._end_m = math.inf
        row = Information.AUTHORITY_REQUEST_PARAMETERS
        intake.on(AuthorityRequestParameters, row, self._take)
        intake.on(TrackAheadFreeToBorder, Information.TRACK_FREE_TO_BORDER, self._take_track_free)
        storage.on_delete(Stored.AUTHORITY_REQUEST_PARAMETERS, self._delete)
        modes.on_change(self._mode_changed)
        levels.on_change(self._level_changed)
        sessions.on_established(self._ask_again)
        sessions.on_restored(self._ask_again)
        authority.on_withdrawal = self._track_description_deleted

    @property
    def starting(self) -> bool:
        return bool(self._standing & RequestReason.START)

    def start(self) -> None:
        self._note_answers()
        self._standing |= RequestReason.START.value
        self._sent &= ~RequestReason.START.value

    def cancel_start(self) -> None:
        self._standing &= ~RequestReason.START.value

    def _track_description_deleted(self) -> None:
        self._note_answers()
        if self._status.in_radio_level:
            self._standing |= RequestReason.TRACK_DESCRIPTION_DELETED.value

    def _take(self, parameters: AuthorityRequestParameters, delivery: Delivery) -> None:
        self._parameters = parameters

    def _take_track_free(
        self, free: TrackAheadFreeToBorder, delivery: Delivery
    ) -> Rejection | None:
        """SUBSET-026 3.8.2.7.1"""
        if self._levels.announced not in functions.RADIO_LEVELS:
            return Rejection("no transition to Level 2 or 3 is announced", "4.8.3 [9]")
        session = self._sessions.supervising
        if session is not None:
            self._send(session, RequestReason.TRACK_AHEAD_FREE, BorderGroup(free.border_group))
        return None

    def _delete(self) -> None:
        self._parameters = _DEFAULTS

    def _mode_changed(self, left: Mode, mode: Mode) -> None:
        if not (left in functions.WITH_AUTHORITY and mode in functions.WITH_AUTHORITY):
            self._standing = 0

    def _level_changed(self, left: Level, level: Level) -> None:
        """SUBSET-026 4.9.1.3"""
        if level is Level.ONE:
            self._delete()
        if level not in functions.RADIO_LEVELS:
            self._standing = 0

    def _ask_again(self, session: Session) -> None:
        self._sent = 0

    def _note_answers(self) -> None:
        if self._answers == self._authorisation.accepted:
            return
        self._answers, self._standing = self._authorisation.accepted, 0
        end_m = math.inf if self._authority.grant is None else self._authority.grant.end_m
        if self._parameters.repeat_ms is None and abs(end_m - self._end_m) > 10:
            self._sent = 0
        self._end_m = end_m

    def review(self) -> None:
        self._note_answers()
        session = self._sessions.supervising
        if not self._status.in_radio_level or session is None or not session.established:
            return
        if session.rbc in self._intake.unacknowledged:
            return  # The answer would be rejected (SUBSET-026 4.8.3 [3]).
        reasons = self._standing
        if self._status.mode in functions.WITH_AUTHORITY:
            reasons |= self._foreseen()
        repeat_ms = self._parameters.repeat_ms
        again = (
            reasons
            and repeat_ms is not None
            and self._clock.reached_or_set_alarm(self._sent_ms + repeat_ms)
        )
        if again or reasons & ~self._sent:
            self._sent_ms = self._clock.now_ms
            self._clock.reached_or_set_alarm(
                NEVER if repeat_ms is None else self._sent_ms + max(repeat_ms, 1)
            )
            self._send(session, RequestReason(reasons))
        self._sent = reasons

    def _foreseen(self) -> int:
        """SUBSET-026 3.8.2.3"""
        reasons, parameters = 0, self._parameters
        if parameters.before_indication_ms is not None:
            location_m = self._request_location_m(parameters.before_indication_ms / 1000)
            if self._position.front_passed(location_m):
                reasons |= _APPROACHING_END
        lead_ms = parameters.before_timeout_ms
        if lead_ms is not None and self._clock.reached_or_set_alarm(
            self._authority.next_expiry_ms - lead_ms
        ):
            reasons |= _TIMER
        return reasons

    def _send(self, session: Session, reasons: RequestReason, *extra: TrainPacket) -> None:
        self._reports.tell(
            session.rbc, lambda header: AuthorityRequest(reasons, packets=extra, **header)
        )
