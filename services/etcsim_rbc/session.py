"""A train's communication session, and the parameters that go with it (SUBSET-026 3.5)."""

from collections.abc import Callable
from dataclasses import replace
from enum import IntEnum, auto
from functools import partial
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.language import messages as m
from etcsim.language.packets import (
    AuthorityRequestParameters,
    PositionReportParameters,
    SessionOrder,
    TrackPacket,
)
from etcsim.language.states import RbcId, Validity
from etcsim.railway.description import national_values_order
from etcsim.railway.trackside import Rbc, Trackside
from etcsim_rbc.radio import RadioLink, Topic
from etcsim_rbc.table import Table


class SessionState(IntEnum):
    CLOSED = auto()
    OPENING = auto()
    """The system version has been sent."""
    ESTABLISHED = auto()
    """The train has no parameters for the level that it is in."""
    APPROACHING = auto()
    """It is in a level without radio, on a line that leads into this RBC's area."""
    RUNNING = auto()
    """It is in Level 2 or 3, and has been sent its parameters and the national values."""
    FOLLOWING = auto()
    """The same, and it has been told not to ask for authority: it gets all that comes free."""
    ENDING = auto()
    """It has been ordered to terminate the session."""


class SessionEvent(IntEnum):
    INITIATED = auto()
    """Message 155"""
    CONFIRMED = auto()
    """Message 159, or any with a position: 159 may be lost, or the RBC may have restarted."""
    APPROACHES = auto()
    RUNS = auto()
    ASKS_IN_VAIN = auto()
    """Close behind a train in moving block, it asks anew after every authority."""
    HAS_ROOM = auto()
    """Its authority no longer ends behind a train."""
    LEVEL_CHANGED = auto()
    """Other than between Levels 2 and 3. The train may have deleted its parameters (4.9.1.3)."""
    LEFT_AREA = auto()
    MISSION_ENDED = auto()
    ASLEEP = auto()
    AWAKE = auto()
    """It has called only to report that it has left Sleeping."""
    TERMINATED = auto()
    """Message 156 or 154"""
    RBC_DOWN = auto()


class SessionOrders:
    """The packets that are the same in every session of one RBC."""

    def __init__(self, trackside: Trackside, rbc: Rbc, asking: AuthorityRequestParameters) -> None:
        self.version = trackside.engineering.version
        every_ms = trackside.engineering.position_report_s * 1000
        reports = PositionReportParameters(every_ms, validity=Validity.BOTH)
        order = partial(
            SessionOrder,
            rbc=RbcId(rbc.nid_c, rbc.nid_rbc),
            radio_number=rbc.radio_number,
            validity=Validity.BOTH,
        )
        self.running: tuple[TrackPacket, ...] = (reports, asking, national_values_order(trackside))
        self.following: tuple[TrackPacket, ...] = (replace(asking, before_indication_ms=None),)
        self.resumed: tuple[TrackPacket, ...] = (asking,)
        self.approaching: tuple[TrackPacket, ...] = (reports, asking, order(True))
        self.ending: tuple[TrackPacket, ...] = (order(False),)
        self.ending_asleep: tuple[TrackPacket, ...] = (order(False, also_when_sleeping=True),)


class Session:
    """One train's session with this RBC."""

    def __init__(self, train: str, link: RadioLink, orders: SessionOrders, outbox: Outbox) -> None:
        self.train = train
        self.link = link
        self.orders = orders
        self.outbox = outbox
        self.state = SessionState.CLOSED

    def handle(self, event: SessionEvent, now_ms: int) -> None:
        self.state, action = _TABLE.step(self.state, event)
        if action is not None:
            action(self, now_ms)


def _forget(session: Session, now_ms: int) -> None:
    session.link.reset()


def _send_version(session: Session, now_ms: int) -> None:
    session.link.reset()
    session.link.send(partial(m.SystemVersion, session.orders.version), now_ms, Topic.VERSION)


def _establish(session: Session, now_ms: int) -> None:
    session.link.is_kept_alive = True
    session.link.stop_repeating(Topic.VERSION)
    _record(session, now_ms, state="established", clause="SUBSET-026 3.5.3.7")


def _send_parameters(session: Session, now_ms: int) -> None:
    message = partial(m.GeneralMessage, packets=session.orders.running)
    session.link.send_until_acknowledged(message, now_ms, Topic.PARAMETERS)


def _end_requests(session: Session, now_ms: int) -> None:
    message = partial(m.GeneralMessage, packets=session.orders.following)
    session.link.send_until_acknowledged(message, now_ms, Topic.REQUESTS)


def _resume_requests(session: Session, now_ms: int) -> None:
    message = partial(m.GeneralMessage, packets=session.orders.resumed)
    session.link.send_until_acknowledged(message, now_ms, Topic.REQUESTS)


def _keep_session(session: Session, now_ms: int) -> None:
    """A train that has only just left the area would otherwise expect the session to end.

    It gets no national values yet, since it would reject them (SUBSET-026 4.8.3).
    """
    message = partial(m.GeneralMessage, packets=session.orders.approaching)
    session.link.send_until_acknowledged(message, now_ms, Topic.PARAMETERS)


def _end_at_exit(session: Session, now_ms: int) -> None:
    _order_termination(session, "it has left the RBC's area", now_ms)


def _end_with_mission(session: Session, now_ms: int) -> None:
    _order_termination(session, "End of Mission", now_ms)


def _end_asleep(session: Session, now_ms: int) -> None:
    _order_termination(session, "it is Sleeping", now_ms, session.orders.ending_asleep)


def _end_awake(session: Session, now_ms: int) -> None:
    _order_termination(session, "it has reported that it left Sleeping", now_ms)


def _order_termination(
    session: Session, cause: str, now_ms: int, packets: tuple[TrackPacket, ...] = ()
) -> None:
    link, packets = session.link, packets or session.orders.ending
    for topic in (Topic.AUTHORITY, Topic.PARAMETERS, Topic.REQUESTS):
        link.stop_repeating(topic)
    link.send(partial(m.GeneralMessage, packets=packets), now_ms, Topic.TERMINATION)
    _record(session, now_ms, state="ending", cause=cause)


def _terminate(session: Session, now_ms: int) -> None:
    session.link.reset()
    _record(session, now_ms, state="terminated", clause="SUBSET-026 3.5.5.2")


def _record(session: Session, now_ms: int, **detail: str) -> None:
    session.outbox.record(now_ms, "session", train=session.train, **detail)


_S: Final = SessionState
_E: Final = SessionEvent
_UNOPENED: Final = (_S.CLOSED, _S.OPENING)
_INSTRUCTED: Final = (_S.APPROACHING, _S.RUNNING, _S.FOLLOWING)
_OPEN: Final = (_S.ESTABLISHED, *_INSTRUCTED)
_ANY: Final = (*_UNOPENED, *_OPEN, _S.ENDING)

# fmt: off
_TABLE: Final = Table[SessionState, SessionEvent, Callable[[Session, int], None]](
    # states                        event             next state      action
    (_ANY,                          _E.INITIATED,     _S.OPENING,     _send_version),  # 3.5.3.7
    (_UNOPENED,                     _E.CONFIRMED,     _S.ESTABLISHED, _establish),
    ((_S.ESTABLISHED,),             _E.APPROACHES,    _S.APPROACHING, _keep_session),
    ((_S.ESTABLISHED,),             _E.RUNS,          _S.RUNNING,     _send_parameters),  # 3.6.5
    ((_S.RUNNING,),                 _E.ASKS_IN_VAIN,  _S.FOLLOWING,   _end_requests),  # 3.8.2.5
    ((_S.FOLLOWING,),               _E.HAS_ROOM,      _S.RUNNING,     _resume_requests),
    (_INSTRUCTED,                   _E.LEVEL_CHANGED, _S.ESTABLISHED, None),
    (_OPEN,                         _E.LEFT_AREA,     _S.ENDING,      _end_at_exit),  # 3.5.5.1
    (_OPEN,                         _E.MISSION_ENDED, _S.ENDING,      _end_with_mission),  # 5.5.3
    (_OPEN,                         _E.ASLEEP,        _S.ENDING,      _end_asleep),  # 5.5.2.2
    (_OPEN,                         _E.AWAKE,         _S.ENDING,      _end_awake),  # 5.14.2.3
    ((*_OPEN, _S.ENDING),           _E.TERMINATED,    _S.CLOSED,      _terminate),  # 3.5.5.2
    (_UNOPENED,                     _E.TERMINATED,    _S.CLOSED,      _forget),
    (_ANY,                          _E.RBC_DOWN,      _S.CLOSED,      _forget),
)
# fmt: on
