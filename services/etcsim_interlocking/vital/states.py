"""The states of a locked route, and what leads from one to another."""

from enum import IntEnum, auto
from typing import Final, NamedTuple

from etcsim.railway.signalling.footprint import Footprint
from etcsim.railway.trackside import Route


class State(IntEnum):
    LOCKED = auto()
    """Its sections and points are locked, but points are still moving."""
    SET = auto()
    """Its points are detected. Its signal shows stop, and no train holds an authority over it."""
    CLEARED = auto()
    """A train may be given an authority over it."""
    APPROACH_LOCKED = auto()
    """Its signal has been put back, but a train may hold an authority or be unable to stop."""
    IN_USE = auto()
    """A train has entered it. Each section is released behind that train."""
    RELEASED = auto()


class Event(IntEnum):
    # Requests
    CLEAR = auto()
    REPLACE = auto()
    CANCEL = auto()
    # Indications, and what the interlocking concludes from them
    POINTS_DETECTED = auto()
    APPROACH_FREE = auto()
    TRAIN_ENTERED = auto()
    OVERLAP_TIMED_OUT = auto()
    TRAIN_PASSED = auto()
    MISSION_ENDED = auto()


# An event that has no row for a state is refused, or means nothing, in that state.
# fmt: off
TRANSITIONS: Final = {
    # state                 event                   next state
    (State.LOCKED,          Event.POINTS_DETECTED): State.SET,
    (State.LOCKED,          Event.CANCEL):          State.RELEASED,
    (State.LOCKED,          Event.MISSION_ENDED):   State.RELEASED,
    (State.SET,             Event.CLEAR):           State.CLEARED,
    (State.SET,             Event.TRAIN_ENTERED):   State.IN_USE,
    (State.SET,             Event.CANCEL):          State.RELEASED,
    (State.SET,             Event.MISSION_ENDED):   State.RELEASED,
    (State.CLEARED,         Event.REPLACE):         State.APPROACH_LOCKED,
    (State.CLEARED,         Event.TRAIN_ENTERED):   State.IN_USE,
    (State.CLEARED,         Event.MISSION_ENDED):   State.RELEASED,
    (State.APPROACH_LOCKED, Event.CLEAR):           State.CLEARED,
    (State.APPROACH_LOCKED, Event.APPROACH_FREE):   State.SET,
    (State.APPROACH_LOCKED, Event.TRAIN_ENTERED):   State.IN_USE,
    (State.APPROACH_LOCKED, Event.MISSION_ENDED):   State.RELEASED,
    (State.IN_USE,          Event.OVERLAP_TIMED_OUT): State.IN_USE,
    (State.IN_USE,          Event.TRAIN_PASSED):    State.RELEASED,
    (State.IN_USE,          Event.MISSION_ENDED):   State.RELEASED,
}
# fmt: on


class Locking:
    """One setting of a route. In moving block a route may have several, one for each train."""

    def __init__(
        self, footprint: Footprint, calling_on: bool, shared: frozenset[str] = frozenset()
    ) -> None:
        self.footprint = footprint
        self.route: Route = footprint.route
        self.calling_on = calling_on
        """It was locked for a train that stands in it already."""
        self.shared = shared
        """The sections in which others stand: a train to be joined, or a portion left behind."""
        self.state = State.LOCKED
        self.changes = 0
        """How often its state has changed. A timer that was started before a change is void."""
        self.entered = 0
        """How many of its sections the train's front has reached, one after another."""
        self.released = 0
        """How many of its sections have been released behind the train."""
        self.reported: set[str] = set()
        """Those of moving block, or `shared`, that the train is in. Detection cannot tell that."""

    @property
    def is_call_on(self) -> bool:
        """Whether it leads its train onto another."""
        return bool(self.shared) and self.route.entry is not None


class Refusal(NamedTuple):
    """Why a route cannot be locked."""

    element: str
    """What is in the way: "section", "points" or "signal"."""
    name: str
    reason: str
    """What completes a sentence that begins with the element and its name."""
    holder: Locking | None = None

    def __str__(self) -> str:
        return f"{self.element} {self.name} {self.reason}"
