"""What an RBC knows of one train."""

import math
from dataclasses import dataclass, field

from etcsim.language.packets import PositionReport, TrainData
from etcsim.language.states import GroupId, Level, Mode
from etcsim.railway import plan
from etcsim_rbc.claims import Claim
from etcsim_rbc.location import Location
from etcsim_rbc.session import Session, Topic
from etcsim_rbc.way import NOWHERE, End, Territory, Way


@dataclass(slots=True)
class HandingOver:
    """The train has been pre-announced to the next RBC."""

    rbc: str
    border: GroupId
    border_m: float
    """Where the border's balise group lies."""
    exit_m: float
    asked_m: float = 0.0
    offered: End | None = None
    announced_ms: int | None = None
    """When the train was found to have passed the border."""
    is_taken_over: bool = False


@dataclass(slots=True)
class Accepting:
    """The previous RBC has pre-announced the train."""

    rbc: str
    entry_m: float = math.inf
    """Where the border lies, once the train's way is known."""
    remaining_m: float = 0.0
    """How far beyond the border's balise group that RBC wants to be told."""
    offered: End | None = None
    is_outdated: bool = False
    """The track has changed since it was described."""


@dataclass(slots=True)
class Visit:
    """A train's dealings with this RBC, for as long as its way touches the RBC's area."""

    claim: Claim
    granted_m: float = 0.0
    """The furthest end of authority that the train may hold."""
    ceiling: End | None = None
    """No authority goes beyond this, while the interlocking takes a route back."""
    route_asked_m: float = -1.0
    seen_free_m: float = 0.0
    """The driver has confirmed that the track is free up to here."""
    by_override_m: float = -math.inf
    """The driver has leave to run up to here in Staff Responsible, as no authority would let it."""
    behind: str | None = None
    has_moved: bool = False
    left_m: float = -math.inf
    """The train has gone on from the territory that ends here."""
    taken_over_m: float = -math.inf
    """The last border at which this RBC has taken the train over."""
    rear_reported_m: float = 0.0
    handovers: list[HandingOver] = field(default_factory=list)
    """More than one only where the way comes back into this RBC's area."""

    def handover_from(self, territory: Territory) -> HandingOver | None:
        """That at the end of a territory, if it has begun."""
        for handover in self.handovers:
            if abs(handover.exit_m - territory.exit_m) < 0.01:
                return handover
        return None


@dataclass(slots=True)
class Dialogue:
    """What has passed between the RBC and the train in this session. A restart loses it."""

    report: PositionReport | None = None
    wants_start: bool = False
    has_parameters: bool = False
    is_dismissed: bool = False
    """It has been ordered to terminate the session."""
    authority: End | None = None
    """The authority that it is taken to hold."""
    authority_ms: int = 0
    is_assured: bool = False
    """That authority is repeated until it is acknowledged."""
    described_m: float = 0.0
    """It has been sent the track description this far, and is known to keep it."""
    must_resend: bool = False
    track_ahead_asked_m: float = 0.0
    stops_sent: set[int] = field(default_factory=set)
    revocations_sent: set[int] = field(default_factory=set)


@dataclass(slots=True, eq=False)
class Train:
    """One train, whether or not it has a session or a way just now."""

    planned: plan.Train
    session: Session
    visit: Visit
    dialogue: Dialogue = field(default_factory=Dialogue)
    data: TrainData | None = None
    way: Way | None = None
    location: Location | None = None
    accepting: dict[GroupId, Accepting] = field(default_factory=dict)
    """By the border's balise group."""
    stops: dict[int, float | None] = field(default_factory=dict)
    """The emergency stops in force, by NID_EM: where to stop, or None for at once."""
    stops_ordered: set[int] = field(default_factory=set)
    """Those that the train may ever have been sent, by this RBC or by the one before."""

    @property
    def name(self) -> str:
        return self.planned.id

    @property
    def mode(self) -> Mode:
        return self.dialogue.report.mode if self.dialogue.report else Mode.NP

    @property
    def is_in_radio_level(self) -> bool:
        report = self.dialogue.report
        return report is not None and report.level in (Level.TWO, Level.THREE)

    @property
    def is_in_step(self) -> bool:
        """Nothing suggests that it lacks the authority that it is taken to hold."""
        return not (self.dialogue.must_resend or self.session.is_outstanding(Topic.AUTHORITY))

    @property
    def territory(self) -> Territory:
        """The one that it is in, or is coming to, or has just left for the next RBC."""
        if self.way is None:
            return NOWHERE
        for territory in self.way.territories:
            if territory.exit_m > self.visit.left_m + 0.01:
                break
        return territory

    @property
    def handing_over(self) -> HandingOver | None:
        return self.visit.handover_from(self.territory) if self.visit.handovers else None

    @property
    def is_responsible(self) -> bool:
        """Whether it is this RBC that gives the train its authorities."""
        territory, handover = self.territory, self.handing_over
        if territory.previous_rbc and territory.entry_m > self.visit.taken_over_m + 0.01:
            return False
        return handover is None or not handover.is_taken_over
