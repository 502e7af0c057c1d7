"""Emergency stops and their revocation (SUBSET-026 3.10)."""

from collections.abc import Callable
from enum import IntEnum, auto
from functools import partial
from typing import Final

from etcsim.language.messages import (
    ConditionalEmergencyStop,
    EmergencyStopRevocation,
    UnconditionalEmergencyStop,
)
from etcsim.railway.signalling.start import SAFETY_MARGIN_M
from etcsim_rbc.authority import Authority, AuthorityEvent
from etcsim_rbc.location import Location
from etcsim_rbc.radio import Topic
from etcsim_rbc.table import Table

UNCONDITIONAL: Final = 1
CONDITIONAL: Final = 2
"""NID_EM. Every RBC uses the same two, so that the next can revoke what this one has ordered."""


class StopState(IntEnum):
    DUE = auto()
    SENT = auto()
    """It is repeated until message 147 comes."""
    ENFORCED = auto()
    REVOCATION_DUE = auto()
    REVOKED = auto()


class StopEvent(IntEnum):
    ORDERED = auto()
    MOVED = auto()
    """The interlocking has named another place to stop at."""
    LIFTED = auto()
    CAN_STOP = auto()
    """The train would accept the stop now."""
    CAN_REVOKE = auto()
    ACKNOWLEDGED = auto()
    POST_TRIP = auto()
    SESSION_LOST = auto()


class EmergencyStop:
    """One that has been ordered for a train, and may since have been lifted."""

    def __init__(self, identity: int, authority: Authority) -> None:
        self.identity = identity
        self.authority = authority
        self.topic = Topic.CONDITIONAL_STOP if identity == CONDITIONAL else Topic.UNCONDITIONAL_STOP
        self.state = StopState.DUE
        self.at_m = 0.0
        """What a conditional stop must keep the train from."""

    @property
    def is_in_force(self) -> bool:
        return self.state in _IN_FORCE

    def handle(self, event: StopEvent, now_ms: int, location: Location | None = None) -> None:
        self.state, action = _TABLE.step(self.state, event)
        if action is not None:
            action(self, location, now_ms)

    def enforce(self, location: Location | None, now_ms: int, *, is_tripped: bool) -> None:
        """Send what is due to a train that this RBC supervises.

        A conditional stop is measured from a balise group in rear of it. A tripped train rejects a
        revocation until it knows that the RBC has seen it in Post Trip (SUBSET-026 4.8.4).
        """
        if self.identity == UNCONDITIONAL or (location and self.at_m > location.group_m):
            self.handle(StopEvent.CAN_STOP, now_ms, location)
        if not is_tripped:
            self.handle(StopEvent.CAN_REVOKE, now_ms)


def _send_stop(stop: EmergencyStop, location: Location | None, now_ms: int) -> None:
    link = stop.authority.link
    if stop.identity == UNCONDITIONAL:
        link.send(partial(UnconditionalEmergencyStop, stop.identity), now_ms, stop.topic)
    elif location is not None:
        at_m = max(stop.at_m - SAFETY_MARGIN_M, min(location.max_front_m, stop.at_m))
        message = partial(
            ConditionalEmergencyStop,
            stop.identity,
            at_m - location.group_m,
            location.validity,
            location.shift_m or 0.0,
        )
        link.send(message, now_ms, stop.topic)
    stop.authority.handle(AuthorityEvent.OUTDATED)


def _send_revocation(stop: EmergencyStop, location: Location | None, now_ms: int) -> None:
    message = partial(EmergencyStopRevocation, stop.identity)
    stop.authority.link.send_until_acknowledged(message, now_ms, stop.topic)
    stop.authority.handle(AuthorityEvent.OUTDATED)


def _stop_repeating(stop: EmergencyStop, location: Location | None, now_ms: int) -> None:
    stop.authority.link.stop_repeating(stop.topic)


_S: Final = StopState
_E: Final = StopEvent
_IN_FORCE: Final = (_S.DUE, _S.SENT, _S.ENFORCED)
_LIFTED: Final = (_S.REVOCATION_DUE, _S.REVOKED)

# fmt: off
_TABLE: Final = Table[StopState, StopEvent, Callable[[EmergencyStop, Location | None, int], None]](
    # states               event            next state         action
    (_LIFTED,              _E.ORDERED,      _S.DUE,            _stop_repeating),
    (_IN_FORCE,            _E.MOVED,        _S.DUE,            None),
    ((_S.DUE,),            _E.CAN_STOP,     _S.SENT,           _send_stop),  # 3.10.2
    ((_S.SENT,),           _E.ACKNOWLEDGED, _S.ENFORCED,       _stop_repeating),  # 3.10.1.4
    (_IN_FORCE,            _E.SESSION_LOST, _S.DUE,            None),
    # Even one that this RBC never sent is revoked: the RBC before may have sent it.
    (_IN_FORCE,            _E.LIFTED,       _S.REVOCATION_DUE, _stop_repeating),
    ((_S.REVOCATION_DUE,), _E.CAN_REVOKE,   _S.REVOKED,        _send_revocation),  # 3.10.3
    # The revocation may have been lost, or have come in Trip and been rejected.
    ((_S.REVOKED,),        _E.SESSION_LOST, _S.REVOCATION_DUE, None),
    ((_S.REVOKED,),        _E.POST_TRIP,    _S.REVOCATION_DUE, None),
)
# fmt: on
