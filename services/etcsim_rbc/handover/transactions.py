"""The state of one handover, on each side of the border (SUBSET-039 4.3, 4.6)."""

import math
from dataclasses import dataclass
from enum import IntEnum, auto

from etcsim.language.states import GroupId
from etcsim_rbc.way import End


class HandingOverState(IntEnum):
    """SUBSET-039's HOV is told apart here by how far the train has come, and so is its IDLE."""

    IDLE = auto()
    PRE_ANNOUNCED = auto()
    ANNOUNCED = auto()
    """The train's max safe front end has passed the border."""
    ORPHANED = auto()
    """It has been tripped beyond the border, and listens only to an RBC that has not taken over."""
    TAKEN_OVER = auto()


@dataclass(slots=True, eq=False)
class HandingOver:
    """A train is to go on into a neighbour's area."""

    rbc: str
    border: GroupId
    border_m: float
    """Where the border's balise group lies."""
    exit_m: float
    state: HandingOverState = HandingOverState.IDLE
    asked_m: float = 0.0
    offered: End | None = None
    on_sight: tuple[tuple[float, float], ...] = ()
    """What the offer has to be run on sight."""
    pre_announced_ms: int = 0
    announced_ms: int = 0


class AcceptingState(IntEnum):
    """All but the first are SUBSET-039's ACC."""

    IDLE = auto()
    PRE_ANNOUNCED = auto()
    """Nothing may be offered until it is asked for (SUBSET-039 4.3.1.8)."""
    REQUESTED = auto()
    OFFERED = auto()
    OUTDATED = auto()
    """The track or the train has changed since the last offer."""


@dataclass(slots=True, eq=False)
class Accepting:
    """A train is to come from a neighbour's area."""

    rbc: str
    border: GroupId
    state: AcceptingState = AcceptingState.IDLE
    entry_m: float = math.inf
    """Where the border lies, once the train's way is known."""
    remaining_m: float = 0.0
    """How far beyond the border's balise group the neighbour wants to be told."""
    remaining_restrictions: int = 0
    offered: End | None = None
    shortened_stamp: int | None = None
    """T_RBC of a shorter offer that has not been acknowledged."""
