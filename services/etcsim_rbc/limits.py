"""How far a train may go."""

from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import INTERLOCKING
from etcsim.railway.geometry import SAME_PLACE_M
from etcsim.railway.signalling.start import CLEARANCE_M, SAFETY_MARGIN_M
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import RouteRequest
from etcsim_rbc.handover.handing_over import HandingOverRole
from etcsim_rbc.level_one import entry_beyond, within_level_one
from etcsim_rbc.occupancy import Occupancy
from etcsim_rbc.sections import limit_beyond
from etcsim_rbc.train import SupervisedTrain
from etcsim_rbc.way import End, Territory, Way


class Limits:
    """An authority ends at the way's end, the train ahead, or where the next area's would end."""

    def __init__(self, occupancy: Occupancy, handing_over: HandingOverRole, outbox: Outbox) -> None:
        self._occupancy = occupancy
        self._handing_over = handing_over
        self._outbox = outbox

    def find(
        self, train: SupervisedTrain, way: Way, territory: Territory, at_most_m: float, now_ms: int
    ) -> End:
        """The furthest safe end. If the way or this RBC's area is too short, ask for more."""
        end = train.visit.ceiling or way.end
        if (entry := entry_beyond(way, territory)) is not None:
            end = within_level_one(entry, train, end)
        end = limit_beyond(train, way, territory, end)
        if end.danger_m > at_most_m:
            danger_m = min(at_most_m, end.at_m)  # An overlap is no place for an end of authority.
            end = End(danger_m - SAFETY_MARGIN_M, danger_m, is_open=True)
        if end.danger_m > way.clear_m:
            ahead = self._occupancy.first_ahead(train, way, min(end.danger_m, territory.exit_m))
            if ahead is not None:
                return _short_of(ahead[0], end, behind=ahead[1])
        if end is way.end and way.ends_in_moving_block and end.at_m <= territory.exit_m:
            self._ask_for_route(train, way, now_ms)
        if territory.next_rbc is not None and end.at_m > territory.exit_m:
            offered = self._handing_over.offer_for(train, way, territory, at_most_m, now_ms)
            if offered is None:
                return _short_of(territory.exit_m, end)
            is_within = end.danger_m <= offered.danger_m + 1
            return end if is_within else offered._replace(at_m=min(offered.at_m, end.at_m))
        known_free_m = max(territory.exit_m, way.clear_m)
        return _short_of(known_free_m, end) if end.danger_m > known_free_m + SAME_PLACE_M else end

    def claim_clear(self, train: SupervisedTrain, way: Way, at_most_m: float) -> float:
        """Claim as much of the way as is this RBC's and is proved clear. Returns where it ends."""
        end = train.visit.ceiling or way.end
        unproved_m = [from_m for from_m, _ in way.on_sight]
        to_m = min([at_most_m, end.danger_m, train.territory.exit_m, *unproved_m])
        if (ahead := self._occupancy.first_ahead(train, way, to_m + CLEARANCE_M)) is not None:
            to_m = min(to_m, ahead[0] - CLEARANCE_M)
        self._occupancy.extend(train, way, to_m)
        return to_m

    def prepare_start(self, train: SupervisedTrain, way: Way, needed_m: float, now_ms: int) -> None:
        """Ask for the routes that a train needs on setting off, before it has said where it is.

        Its driver would otherwise creep towards a signal at stop.
        """
        end = way.end
        is_wanted = way.ends_in_moving_block and end.at_m < min(needed_m, train.territory.exit_m)
        if is_wanted and self._occupancy.first_ahead(train, way, end.danger_m) is None:
            self._ask_for_route(train, way, now_ms)

    def _ask_for_route(self, train: SupervisedTrain, way: Way, now_ms: int) -> None:
        """Claim the rest of the way, and tell the interlocking once that the train is the first."""
        self._occupancy.extend(train, way, way.end.danger_m)
        if way.end.signal is not None and train.visit.route_asked_m != way.end.at_m:
            train.visit.route_asked_m = way.end.at_m
            request = RouteRequest(train=train.name, mission=way.mission, end_m=way.end.at_m)
            self._outbox.send(now_ms, INTERLOCKING, Envelope(route_request=request))


def _short_of(obstacle_m: float, end: End, behind: str | None = None) -> End:
    danger_m = min(obstacle_m - CLEARANCE_M, end.danger_m)
    return End(min(danger_m - SAFETY_MARGIN_M, end.at_m), danger_m, behind=behind)
