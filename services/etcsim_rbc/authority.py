"""What a train is taken to hold in the way of an authority (SUBSET-026 3.8)."""

import math
from collections.abc import Callable
from enum import IntEnum, auto
from typing import Final

from etcsim_rbc.radio import RadioLink, Topic
from etcsim_rbc.table import Table
from etcsim_rbc.way import End


class AuthorityState(IntEnum):
    NONE = auto()
    REQUESTED = auto()
    """It has none, and its driver has selected Start."""
    STAFF_RESPONSIBLE = auto()
    """It has none, and has been sent a distance to run in Staff Responsible."""
    SENT = auto()
    """The authority is repeated until the train acknowledges it."""
    UNCONFIRMED = auto()
    """It was sent once, without M_ACK: close behind a moving train, the next follows soon."""
    HELD = auto()
    OUTDATED = auto()
    """The train is to be sent an authority, even if that leads no further."""
    SHORTENING = auto()
    """It has been asked to take a shorter one, and is sent no other until it has answered."""
    SHORTENING_OUTDATED = auto()
    """The same, and it is to be sent one whatever it answers."""


class AuthorityEvent(IntEnum):
    START_SELECTED = auto()
    DISTANCE_SENT = auto()
    SENT = auto()
    SENT_ONCE = auto()
    ACKNOWLEDGED = auto()
    TIMED_OUT = auto()
    OUTDATED = auto()
    """The track, the way or the train has changed, or the train may have missed something."""
    LEVEL_ENTERED = auto()
    """The train has come into Level 2 or 3, and has emptied its transition buffer."""
    TAKEN_OVER = auto()
    """It has come from another RBC, with the authority that this one had offered."""
    MODE_CHANGED = auto()
    LOST = auto()
    """Its mode or its level shows that it holds none."""
    SHORTENING_ASKED = auto()
    SHORTENING_GRANTED = auto()
    SHORTENING_REFUSED = auto()


class Authority:
    """One train's, for as long as its session lasts."""

    def __init__(self, link: RadioLink) -> None:
        self.link = link
        self.state = AuthorityState.NONE
        self.end: End | None = None
        self.previous_end_m = 0.0
        """That of the authority before, which the train holds until this one has arrived."""
        self.sent_ms = 0
        self.group_m = 0.0
        """Where the balise group lies that it was measured from."""
        self.described_m = 0.0
        """It has been sent the track description this far, and is known to keep it."""
        self.stale_m = math.inf
        """Once it has passed this, there is room for the groups or features that were left out."""

    def handle(self, event: AuthorityEvent) -> None:
        self.state, action = _TABLE.step(self.state, event)
        if action is not None:
            action(self)

    @property
    def is_current(self) -> bool:
        """Whether nothing suggests that the train lacks what it was last sent."""
        return self.state is AuthorityState.HELD or self.state is AuthorityState.UNCONFIRMED

    @property
    def is_being_shortened(self) -> bool:
        return self.state in _ASKED


def _stop_repeating(authority: Authority) -> None:
    authority.link.stop_repeating(Topic.AUTHORITY)


def _forget(authority: Authority) -> None:
    authority.end, authority.described_m = None, 0.0
    _stop_repeating(authority)


_S: Final = AuthorityState
_E: Final = AuthorityEvent
_WITHOUT: Final = (_S.NONE, _S.REQUESTED, _S.STAFF_RESPONSIBLE)
_CURRENT: Final = (_S.UNCONFIRMED, _S.HELD)
_WITH: Final = (_S.SENT, *_CURRENT, _S.OUTDATED)
_IN_DOUBT: Final = (*_WITHOUT, _S.SENT, _S.OUTDATED)
_ASKED: Final = (_S.SHORTENING, _S.SHORTENING_OUTDATED)

# fmt: off
_TABLE: Final = Table[AuthorityState, AuthorityEvent, Callable[[Authority], None]](
    # states                    event                  next state              action
    ((*_WITHOUT, *_WITH),       _E.START_SELECTED,     _S.REQUESTED,           _forget),  # 3.8.2.7
    ((_S.REQUESTED,),           _E.MODE_CHANGED,       _S.NONE,                None),
    (_WITHOUT,                  _E.DISTANCE_SENT,      _S.STAFF_RESPONSIBLE,   None),  # 4.4.11.1.6
    ((*_WITHOUT, *_WITH),       _E.SENT,               _S.SENT,                None),
    (_CURRENT,                  _E.SENT_ONCE,          _S.UNCONFIRMED,         None),
    ((_S.SENT,),                _E.ACKNOWLEDGED,       _S.HELD,                None),  # 3.16.3.5
    ((_S.UNCONFIRMED,),         _E.TIMED_OUT,          _S.OUTDATED,            None),
    (_WITH,                     _E.OUTDATED,           _S.OUTDATED,            _stop_repeating),
    ((_S.NONE,),                _E.TAKEN_OVER,         _S.OUTDATED,            None),  # 3.15.1.4.2
    # One that is still on its way needs no copy: it arrives in the new level.
    (_CURRENT,                  _E.LEVEL_ENTERED,      _S.OUTDATED,            None),  # 4.8.5.5
    ((*_WITHOUT, *_WITH),       _E.LOST,               _S.NONE,                _forget),  # 4.10
    (_CURRENT,                  _E.SHORTENING_ASKED,   _S.SHORTENING,          None),  # 3.8.6
    (_IN_DOUBT,                 _E.SHORTENING_ASKED,   _S.SHORTENING_OUTDATED, _stop_repeating),
    (_ASKED,                    _E.OUTDATED,           _S.SHORTENING_OUTDATED, None),
    (_ASKED,                    _E.LOST,               _S.SHORTENING_OUTDATED, _forget),
    ((_S.SHORTENING,),          _E.SHORTENING_GRANTED, _S.HELD,                None),
    ((_S.SHORTENING_OUTDATED,), _E.SHORTENING_GRANTED, _S.OUTDATED,            None),
    (_ASKED,                    _E.SHORTENING_REFUSED, _S.OUTDATED,            None),
)
# fmt: on
