"""What the train describer knows of one train, and what is locked for it.

Distances are along the train's way, from the beginning of its mission's start route.
"""

from collections import deque
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Final

from etcsim.railway.plan import Train
from etcsim.wire.v1.trackside_pb2 import TrainProgress
from etcsim_interlocking.footprint import Footprint, Span
from etcsim_interlocking.itinerary import Step

SAME_PLACE_M: Final = 0.01
"""Distances that are summed in different orders agree to within this."""


class Stage(Enum):
    """How far a train has come with its mission."""

    EXPECTED = auto()
    DUE = auto()
    """It has asked to start."""
    LOCKED = auto()
    """Its start route is locked, but the points may still be moving."""
    CLEARING = auto()
    """The RBC has been asked whether its place is free."""
    GRANTED = auto()
    """It may start, but detection has not seen it yet."""
    UNDER_WAY = auto()
    LEFT = auto()


@dataclass(slots=True, eq=False)
class Leg:
    """A route that is locked for a train."""

    step: Step
    footprint: Footprint
    start_m: float
    unproved: tuple[Span, ...] = ()
    """Sections whose detection has failed since before the train reached them."""
    is_set: bool = False
    """Its points, and those of the legs before it, are detected in position."""

    @property
    def end_m(self) -> float:
        return self.start_m + self.step.route.path.length_m


@dataclass(slots=True, eq=False)
class Journey:
    """One train."""

    train: Train
    stage: Stage = Stage.EXPECTED
    mission: int = 0
    progress: TrainProgress = field(default_factory=TrainProgress)

    legs: list[Leg] = field(default_factory=list)
    """Those that are locked, after the last few that the train has left."""
    locked: deque[Span] = field(default_factory=deque)
    """The sections of those legs that have not been released."""
    overlap: tuple[Span, ...] = ()
    occupied: dict[str, None] = field(default_factory=dict)
    """The sections under the train, in the order entered."""
    foremost: Span | None = None
    """The furthest section that it has entered."""
    rear_m: float = 0.0
    """All of the train is beyond this."""
    awaited_m: float | None = None
    """Another train is to enter once `rear_m` has come this far."""
    first_up_to_m: float = 0.0
    """The RBC has found no other train ahead of it up to here."""

    hold: str = ""
    """Why the dispatcher allows it no further routes, if so."""
    waits_for: str = ""
    """Why its next route is not set."""
    behind: str = ""
    """The train behind which it stands in moving block."""

    @property
    def name(self) -> str:
        return self.train.id

    @property
    def is_held(self) -> bool:
        return self.progress.state == TrainProgress.STATE_HELD

    def has_entered(self, leg: Leg) -> bool:
        """Whether the train has passed the signal at which a leg begins, or began on that leg."""
        if leg.step.route.entry is None:
            return True
        return self.foremost is not None and self.foremost.from_m > leg.start_m - SAME_PLACE_M

    def legs_ahead(self) -> list[Leg]:
        """The legs whose signals it has still to pass."""
        return [leg for leg in self.legs if not self.has_entered(leg)]

    def calls_left(self, now_ms: int) -> int:
        """How many of the mission's calls it has made, and will have left by that time."""
        progress = self.progress
        leaves = progress.state == TrainProgress.STATE_DWELLING and progress.until_ms <= now_ms
        first = self.train.missions[self.mission].calls[0].index
        return max(progress.stop + leaves - first, 0)
