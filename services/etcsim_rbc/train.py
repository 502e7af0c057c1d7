"""What an RBC knows of one train."""

from dataclasses import dataclass, field

from etcsim.language.packets import PositionReport, TrainData
from etcsim.language.states import GroupId, Level, Mode
from etcsim.railway import plan
from etcsim_rbc.claims import Claim
from etcsim_rbc.location import Location
from etcsim_rbc.session import Session
from etcsim_rbc.way import End, Way


@dataclass(slots=True)
class HandingOver:
    """The train has been pre-announced to the next RBC."""

    rbc: str
    border: GroupId
    border_m: float
    """Where the border's balise group lies."""
    asked_m: float = 0.0
    offered: End | None = None
    announced_ms: int | None = None
    """When the train was found to have passed the border."""
    is_taken_over: bool = False


@dataclass(slots=True)
class Accepting:
    """The previous RBC has pre-announced the train."""

    rbc: str
    border: GroupId
    remaining_m: float = 0.0
    """How far beyond the border's balise group that RBC wants to be told."""
    offered: End | None = None
    is_outdated: bool = False
    """The track has changed since it was described."""


@dataclass(slots=True)
class Visit:
    """A train's passage through this RBC's area, in one mission."""

    claim: Claim
    granted_m: float = 0.0
    """The furthest end of authority that the train may hold."""
    ceiling: End | None = None
    """No authority goes beyond this, while the interlocking takes a route back."""
    route_asked_m: float = -1.0
    seen_free_m: float = 0.0
    """The driver has confirmed that the track is free up to here."""
    behind: str | None = None
    has_moved: bool = False
    has_taken_over: bool = False
    is_responsible: bool = False
    rear_reported_m: float = 0.0
    handing_over: HandingOver | None = None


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
    accepting: Accepting | None = None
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
