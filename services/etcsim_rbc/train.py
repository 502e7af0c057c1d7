"""What an RBC knows of one train."""

import math
from dataclasses import dataclass, field
from typing import Final

from etcsim.language.packets import PositionReport, TrainData
from etcsim.language.states import GroupId, Level, Mode
from etcsim.railway.geometry import SAME_PLACE_M
from etcsim_rbc.authority import Authority, AuthorityEvent
from etcsim_rbc.claims import Claim
from etcsim_rbc.credence import Credence
from etcsim_rbc.emergency import EmergencyStop, StopEvent
from etcsim_rbc.handover.transactions import Accepting, HandingOver, HandingOverState
from etcsim_rbc.location import Location
from etcsim_rbc.session import Session, SessionEvent
from etcsim_rbc.way import NOWHERE, End, Territory, Way

RADIO_LEVELS: Final = (Level.TWO, Level.THREE)
_GONE: Final = (HandingOverState.ORPHANED, HandingOverState.TAKEN_OVER)


@dataclass(slots=True)
class Visit:
    """A train's dealings with this RBC, for as long as its way touches the RBC's area."""

    claim: Claim = field(default_factory=Claim)
    granted_m: float = 0.0
    """The furthest end of authority that the train may hold."""
    untimed_m: float = 0.0
    """The same, of authorities without section timers and of offers to another RBC."""
    ceiling: End | None = None
    """No authority goes beyond this, while the interlocking takes a route back."""
    ceiling_until_ms: float = 0.0
    """A way that comes before this was sent before the interlocking had the answer."""
    route_asked_m: float = -1.0
    seen_free_m: float = 0.0
    """The driver has confirmed that the track is free up to here."""
    permitted_m: float = -math.inf
    """The danger point up to which the driver has the signaller's permission to go."""
    by_override_m: float = -math.inf
    """The driver has leave to run up to here in Staff Responsible, as no authority would let it."""
    credence: Credence = field(default_factory=Credence)
    behind: str | None = None
    has_moved: bool = False
    goes_by_signals: bool = False
    """It shunts, or its unit has failed. So it may be anywhere on its way, with no authority."""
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
            if abs(handover.exit_m - territory.exit_m) < SAME_PLACE_M:
                return handover
        return None


class SupervisedTrain:
    """One on-board unit, whether or not it has a session or a way just now."""

    def __init__(self, engine: int, session: Session) -> None:
        self.engine = engine
        self.session = session
        self.link = session.link

        # What a session's end loses
        self.authority = Authority(session.link)
        self.report: PositionReport | None = None
        self.report_ms = 0
        """Its time stamp."""
        self.location: Location | None = None
        self.track_ahead_asked_m = 0.0
        self.stranded_ms: int | None = None
        """Since then its driver has asked to go on, and it has taken no authority."""

        self.data: TrainData | None = None
        self.running_number = ""
        self.is_waking = False
        """It has been uncoupled, and may call only to say that it has left Sleeping."""
        self.reach_m = 0.0
        """How far ahead of its front it needs authority, to run unhindered."""
        self.asking_until_ms = 0
        """Until then its last request for more stands. It repeats the request if it still does."""
        self.lacks_restrictions = False
        """One has been imposed on track that it knows, and it has not acknowledged that."""
        self.stops: dict[int, EmergencyStop] = {}
        """By NID_EM."""
        self.is_anothers = False
        """Since it last ran in this area, it is known to be with another RBC, or was sent there."""
        self.way: Way | None = None
        self.visit = Visit()
        self.accepting: dict[GroupId, Accepting] = {}
        """By the border's balise group."""

    def reset_session(self, event: SessionEvent, now_ms: int) -> None:
        """A session begins or ends. Nothing that was said in the last one is relied on."""
        self.session.handle(event, now_ms)
        self.authority.handle(AuthorityEvent.LOST)
        self.report = self.location = None
        self.track_ahead_asked_m, self.stranded_ms = 0.0, None
        for stop in self.stops.values():
            stop.handle(StopEvent.SESSION_LOST, now_ms)

    @property
    def name(self) -> str:
        """What the interlocking and the recording call it."""
        return self.session.train

    @property
    def mode(self) -> Mode:
        return self.report.mode if self.report else Mode.NP

    @property
    def is_in_radio_level(self) -> bool:
        return self.report is not None and self.report.level in RADIO_LEVELS

    @property
    def is_stopped(self) -> bool:
        """Whether an emergency stop is in force for it."""
        return bool(self.stops) and any(stop.is_in_force for stop in self.stops.values())

    @property
    def territory(self) -> Territory:
        """The one that it is in or is coming to, or else the last that it has left."""
        if self.way is None:
            return NOWHERE
        for territory in self.way.territories:
            if territory.exit_m > self.visit.left_m + SAME_PLACE_M:
                break
        return territory

    @property
    def handing_over(self) -> HandingOver | None:
        return self.visit.handover_from(self.territory) if self.visit.handovers else None

    @property
    def is_responsible(self) -> bool:
        """Whether it is this RBC that gives the train its authorities."""
        territory, visit, handover = self.territory, self.visit, self.handing_over
        if territory.previous_rbc and territory.entry_m > visit.taken_over_m + SAME_PLACE_M:
            return False
        if territory.exit_m < visit.left_m + SAME_PLACE_M and not self.is_in_radio_level:
            return False
        return handover is None or handover.state not in _GONE
