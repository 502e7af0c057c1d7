"""What the train describer knows of one train, and what is locked for it.

Distances are along the train's way, from the beginning of its mission's start route.
"""

from dataclasses import dataclass, field
from enum import Enum, auto

from etcsim.railway.geometry import SAME_PLACE_M
from etcsim.railway.moves.itinerary import Step
from etcsim.railway.plan import TimetabledTrain
from etcsim.railway.signalling.footprint import Footprint, Span
from etcsim.wire.v1.trackside_pb2 import TrainProgress
from etcsim_interlocking.vital.states import Locking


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
    COUPLED = auto()
    """It has joined another train, which has yet to take it over."""
    LEFT = auto()


class Leg:
    """A route that is locked for a train."""

    def __init__(self, step: Step, locking: Locking, start_m: float, unproved: list[Span]) -> None:
        self.step = step
        self.locking = locking
        self.footprint: Footprint = locking.footprint
        self.start_m = start_m
        self.end_m: float = start_m + step.route.path.length_m
        self.unproved = unproved
        """Sections whose detection has failed since before the train reached them."""
        self.is_set = False
        """Its points, and those of the legs before it, are detected in position."""
        self.call_on: tuple[float, float] | None = None
        """From where to where it is to be run On Sight, onto a train that is to be joined."""


class ToldProgress:
    """A train's last `TrainProgress`, which is read far more often than it changes."""

    def __init__(self, told: TrainProgress) -> None:
        self.state: int = told.state
        self.is_running = self.state == TrainProgress.STATE_RUNNING
        self.is_dwelling = self.state == TrainProgress.STATE_DWELLING
        self.is_held = self.state == TrainProgress.STATE_HELD
        self.stop: int = told.stop
        self.until_ms: int = told.until_ms
        self.reason: str = told.reason


@dataclass(slots=True, eq=False)
class Journey:
    """One train."""

    train: TimetabledTrain
    stage: Stage = Stage.EXPECTED
    mission: int = 0
    progress: ToldProgress = field(default_factory=lambda: ToldProgress(TrainProgress()))

    legs: list[Leg] = field(default_factory=list)
    """Those that are locked, after the last few that the train has left."""
    spans: list[Span] = field(default_factory=list)
    """The sections of those legs that it has not left."""
    occupied: set[str] = field(default_factory=set)
    """The sections under the train."""
    foremost: Span | None = None
    """The furthest section that it has entered."""
    came_over: tuple[str, ...] = ()
    """The sections of the last routes of its mission before, in the order in which it met them."""
    rear_m: float = 0.0
    """All of the train is beyond this."""
    awaited_m: float | None = None
    """Another train is to enter once `rear_m` has come this far."""
    first_up_to_m: float = 0.0
    """The RBC has found no other train ahead of it up to here."""
    permitted_m: float = 0.0
    """Its driver has permission to run up to here."""
    shortening: Leg | None = None
    """The RBC has been asked to take this back. Until it answers, the way must stay as it is."""

    hold: str = ""
    """Why the dispatcher allows it no further routes, if so."""
    waits_for: str = ""
    """Why its next route is not set."""
    waits_for_traffic: bool = False
    """That is another train, and no fault or command."""
    kept_back_by: tuple[str, ...] = ()
    """The trains for whose sake the deadlock guard refuses it that route."""
    gives_way_to: str = ""
    """The train that it is to let go first."""
    behind: str = ""
    """The train behind which it stands in moving block."""

    @property
    def name(self) -> str:
        return self.train.id

    @property
    def is_held(self) -> bool:
        return self.progress.is_held

    @property
    def is_running(self) -> bool:
        return self.progress.is_running

    @property
    def is_entering(self) -> bool:
        """Its start route is locked, but it may not start yet."""
        return self.stage in (Stage.LOCKED, Stage.CLEARING)

    @property
    def is_first(self) -> bool:
        """No train is between it and the end of its way: the RBC says so, or it has overrun."""
        reached_m = self.foremost.from_m if self.foremost else 0.0
        return max(self.first_up_to_m, reached_m) > self.legs[-1].end_m - SAME_PLACE_M

    @property
    def is_uncoupled(self) -> bool:
        """It has been split from another train, or is to be, and has not started yet."""
        return self.stage is Stage.DUE and bool(self.train.missions[self.mission].origin.host)

    @property
    def overlap(self) -> list[Span]:
        """The sections beyond the end of its way, up to the danger point."""
        return [
            span.shifted(leg.start_m) for leg in self.legs[-1:] for span in leg.footprint.overlap
        ]

    def advance(self, span: Span) -> None:
        """Its front has been seen in a section of its way."""
        if self.foremost is None or span.from_m >= self.foremost.from_m:
            self.foremost = span

    def has_entered(self, leg: Leg) -> bool:
        """Whether the train has passed the signal at which a leg begins, or began on that leg."""
        if leg.locking.route.entry is None:
            return True
        return self.foremost is not None and self.foremost.from_m > leg.start_m - SAME_PLACE_M

    def legs_ahead(self) -> list[Leg]:
        """The legs whose signals it has still to pass."""
        return [leg for leg in self.legs if not self.has_entered(leg)]

    def calls_left(self, now_ms: int) -> int:
        """How many of the mission's calls it has made, and will have left by that time.

        Those that it passes before its next stop count too, since it will not wait at them.
        """
        progress = self.progress
        leaves = progress.is_dwelling and progress.until_ms <= now_ms
        calls = self.train.missions[self.mission].calls
        left = max(progress.stop + leaves - calls[0].index, 0)
        while left < len(calls) and calls[left].passes:
            left += 1
        return left
