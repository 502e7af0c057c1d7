"""How far a train may go."""

from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import INTERLOCKING
from etcsim.railway.signalling.start import SAFETY_MARGIN_M
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import RouteRequest
from etcsim_rbc.handover.handing_over import HandingOverRole
from etcsim_rbc.occupancy import Occupancy
from etcsim_rbc.train import Train
from etcsim_rbc.way import End, Territory, Way

_CLEARANCE_M: Final = 12.0
"""From a danger point to the next claim: a train that has changed ends may stand 10 m out."""


class Limits:
    """An authority ends at the first of: the way's end, the train ahead, the next RBC's offer."""

    def __init__(self, occupancy: Occupancy, handing_over: HandingOverRole, outbox: Outbox) -> None:
        self._occupancy = occupancy
        self._handing_over = handing_over
        self._outbox = outbox

    def find(
        self, train: Train, way: Way, territory: Territory, at_most_m: float, now_ms: int
    ) -> End:
        """The furthest safe end. If the way or this RBC's area is too short, ask for more."""
        end = train.visit.ceiling or way.end
        if end.danger_m > at_most_m:
            end = End(at_most_m - SAFETY_MARGIN_M, at_most_m, is_open=True)
        if end.danger_m > way.clear_m:
            ahead = self._occupancy.first_ahead(train, way, min(end.danger_m, territory.exit_m))
            if ahead is not None:
                return _short_of(ahead[0], end, behind=ahead[1])
        if end is way.end and way.ends_in_moving_block and end.at_m <= territory.exit_m:
            self._occupancy.extend(train, way, end.danger_m)
            self.ask_for_route(train, way, now_ms)
        if territory.next_rbc is not None and end.at_m > territory.exit_m:
            offered = self._handing_over.offer_for(train, way, territory, at_most_m, now_ms)
            if offered is None:
                return _short_of(territory.exit_m, end)
            return end if end.danger_m <= offered.danger_m + 1 else offered
        known_free_m = max(territory.exit_m, way.clear_m)
        return _short_of(known_free_m, end) if end.danger_m > known_free_m + 0.01 else end

    def ask_for_route(self, train: Train, way: Way, now_ms: int) -> None:
        """Tell the interlocking, once, that the train is the first at its way's end."""
        if way.end.signal is not None and train.visit.route_asked_m != way.end.at_m:
            train.visit.route_asked_m = way.end.at_m
            request = RouteRequest(train=train.name, mission=way.mission, end_m=way.end.at_m)
            self._outbox.send(now_ms, INTERLOCKING, Envelope(route_request=request))


def _short_of(obstacle_m: float, end: End, behind: str | None = None) -> End:
    danger_m = min(obstacle_m - _CLEARANCE_M, end.danger_m)
    return End(min(danger_m - SAFETY_MARGIN_M, end.at_m), danger_m, behind=behind)
