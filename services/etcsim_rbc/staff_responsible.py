"""Limits how far a train may run in Staff Responsible (SUBSET-026 4.4.11, 5.4)."""

from functools import partial
from typing import Final

from etcsim.language.messages import StaffResponsibleAuthorisation
from etcsim.language.packets import StaffResponsibleGroups, TrackPacket
from etcsim.language.states import GroupId, Mode
from etcsim.railway.signalling.start import BEYOND_GROUP_M, places_m, staff_responsible_m
from etcsim.railway.trackside import Purpose, Trackside
from etcsim_rbc.authority import AuthorityEvent, AuthorityState
from etcsim_rbc.limits import Limits
from etcsim_rbc.location import Location
from etcsim_rbc.radio import Topic
from etcsim_rbc.renewal import would_accept
from etcsim_rbc.train import SupervisedTrain
from etcsim_rbc.way import Way

_LEAST_BEYOND_M: Final = 45.0
"""At its first group a train's max safe front end jumps ahead, which would brake it for the end of
a distance that is any nearer. It waits for the next route instead."""
_MOST_LISTED: Final = 15
"""SUBSET-040 4.3.2.1.1 b"""
_UNDER_TRAIN_M: Final = 40.0
"""A train may stand out of place, with its antenna in rear of a group that its front has passed."""


class StaffResponsible:
    """Sends D_SR. Without it the national value holds, which by default is no limit at all."""

    def __init__(self, trackside: Trackside, limits: Limits) -> None:
        self._trackside = trackside
        self._limits = limits
        self._starts = {start.route: start for start in trackside.starts}

    def start(self, train: SupervisedTrain, way: Way, now_ms: int) -> None:
        """Let a train that does not know where it is run to its first balise group."""
        start, authority = self._starts.get(way.first_route), train.authority
        if start is None or not would_accept(train, now_ms):
            return
        front_m, group_m = places_m(self._trackside, start)
        has_not_moved = train.mode is Mode.SB and not train.visit.has_moved
        is_due = authority.state is AuthorityState.REQUESTED and has_not_moved
        if is_due or authority.state is AuthorityState.STAFF_RESPONSIBLE:
            self._limits.prepare_start(train, way, front_m + train.reach_m, now_ms)
        if not is_due:
            return
        to_m = front_m + staff_responsible_m(self._trackside, start)
        if to_m < group_m + BEYOND_GROUP_M:
            to_m = max(to_m, self._limits.claim_clear(train, way, group_m + BEYOND_GROUP_M))
        awaits_route = way.end.signal is not None and way.end.danger_m < group_m + _LEAST_BEYOND_M
        if not awaits_route:
            _send(train, to_m - front_m, now_ms, self._listed(way, front_m))

    def _listed(self, way: Way, front_m: float) -> tuple[TrackPacket, ...]:
        """Packet 63: the groups on a train's way, from under its antenna on (4.4.11.1.3 c).

        Those that order "stop if in SR" are left out, since the list would lift the order.
        """
        if not self._trackside.engineering.list_balises_in_sr:
            return ()
        path = way.between(max(front_m - _UNDER_TRAIN_M, way.start_m), way.end.danger_m)
        groups = [
            GroupId(group.nid_c, group.nid_bg)
            for _, group, up in self._trackside.group_marks.on_path(path)
            if not any(it.purpose is Purpose.STOP_IF_IN_SR and it.up == up for it in group.duties)
        ]
        return (StaffResponsibleGroups(tuple(groups[:_MOST_LISTED])),)

    def limit(self, train: SupervisedTrain, location: Location, now_ms: int) -> None:
        """Hold a train that runs on the signaller's permission to the end of that permission.

        It is there because its confidence interval would let no authority take it further, so
        the distance allows for that interval. If Override is selected again, the limit is gone.
        """
        is_unlimited = train.authority.state is AuthorityState.NONE and train.is_in_radio_level
        ahead_m = train.visit.permitted_m - location.min_front_m
        if is_unlimited and ahead_m > 0 and would_accept(train, now_ms):
            _send(train, ahead_m + location.max_front_m - location.front_m, now_ms)


def _send(
    train: SupervisedTrain, distance_m: float, now_ms: int, packets: tuple[TrackPacket, ...] = ()
) -> None:
    message = partial(StaffResponsibleAuthorisation, distance_m, packets=packets)
    train.link.send_until_acknowledged(message, now_ms, Topic.AUTHORITY)
    train.authority.handle(AuthorityEvent.DISTANCE_SENT)
