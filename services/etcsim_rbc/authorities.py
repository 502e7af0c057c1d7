"""Decides when a train gets a movement authority, and sends it (SUBSET-026 3.8)."""

from functools import partial
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import INTERLOCKING
from etcsim.language.messages import (
    MovementAuthority,
    StaffResponsibleAuthorisation,
    TrackAheadFreeRequest,
)
from etcsim.language.states import Mode
from etcsim.railway.description import validity_along
from etcsim.railway.plan import Plan
from etcsim.signalling.lookahead import Lookahead
from etcsim.signalling.start import staff_responsible_m
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import Hindrance
from etcsim_rbc.composer import Composer, on_sight_spans
from etcsim_rbc.limits import Limits
from etcsim_rbc.location import Location
from etcsim_rbc.occupancy import Occupancy
from etcsim_rbc.orders import Orders
from etcsim_rbc.session import Topic
from etcsim_rbc.train import Train
from etcsim_rbc.way import End, Way

_RUNNING_MODES: Final = frozenset({Mode.FS, Mode.OS, Mode.LS, Mode.SR, Mode.UN, Mode.SN})
_BEFORE_AN_AUTHORITY: Final = (
    Topic.TRAIN_DATA,
    Topic.TRIP,
    Topic.UNCONDITIONAL_STOP,
    Topic.CONDITIONAL_STOP,
)

_MOVING_BLOCK_STRIDE_M: Final = 2000.0
"""How much more than it needs a train is given. It is kept short, as no train can enter there."""
_FIXED_BLOCK_STRIDE_M: Final = 10_000.0
_ROUTE_LEAD_M: Final = 600.0
"""An authority on a free line is renewed this much early, to leave time for points or a border."""
_LEAST_GAIN_M: Final = 5.0
_UNASSURED_MS: Final = 10_000
"""An authority behind a running train is soon replaced. If it is not, it is sent again."""
_TRACK_AHEAD_SEEN_M: Final = 150.0


class Authorities:
    """A train gets a new authority when it is about to need one and there is more to give."""

    def __init__(
        self,
        plan: Plan,
        lookahead: Lookahead,
        limits: Limits,
        occupancy: Occupancy,
        composer: Composer,
        orders: Orders,
        outbox: Outbox,
    ) -> None:
        self._plan = plan
        self._lookahead = lookahead
        self._limits = limits
        self._occupancy = occupancy
        self._composer = composer
        self._orders = orders
        self._outbox = outbox

    def renew(self, train: Train, way: Way, location: Location, now_ms: int) -> None:
        """Send an authority if that is of any use."""
        dialogue, held = train.dialogue, train.dialogue.authority
        if not _would_accept(train) or not (train.mode in _RUNNING_MODES or dialogue.wants_start):
            return
        if way.on_sight and train.mode is Mode.OS:
            self._ask_track_ahead_free(train, way, location, now_ms)
        needed_m = location.front_m + self._lookahead.distance_m(train.planned)
        is_stale = not dialogue.is_assured and now_ms - dialogue.authority_ms > _UNASSURED_MS
        again = held is None or dialogue.must_resend or is_stale
        if held and not again and held.at_m >= needed_m + held.is_open * _ROUTE_LEAD_M:
            return
        if held and not again and self._occupancy.is_waiting(train, held.behind):
            self._tell_hindrance(train, held, now_ms)
            return
        stride_m = _MOVING_BLOCK_STRIDE_M if way.ends_in_moving_block else _FIXED_BLOCK_STRIDE_M
        end = self._limits.find(train, way, needed_m + stride_m, now_ms)
        self._tell_hindrance(train, end, now_ms)
        if held is not None and end.at_m < held.at_m + _LEAST_GAIN_M and not _is_final(end, held):
            if not again:
                return
            end = max(end, held, key=lambda each: each.at_m)
        if end.at_m > location.front_m:
            self._send(train, way, location, end, now_ms)

    def authorise_start(self, train: Train, way: Way, now_ms: int) -> None:
        """Let a train that does not know where it is run to its first group (SUBSET-026 5.4)."""
        if train.mode is Mode.SB and not train.visit.has_moved and _would_accept(train):
            train.dialogue.wants_start = False
            distance_m = staff_responsible_m(self._plan, train.planned.missions[way.mission])
            message = partial(StaffResponsibleAuthorisation, distance_m)
            train.session.insist(message, now_ms, Topic.AUTHORITY)

    def _send(self, train: Train, way: Way, location: Location, end: End, now_ms: int) -> None:
        dialogue, visit = train.dialogue, train.visit
        self._occupancy.extend(train, way, end.danger_m)
        visit.granted_m = max(visit.granted_m, end.at_m)
        authority, packets = self._composer.compose(
            way, location.group, location.group_m, end, visit.seen_free_m
        )
        orders = self._orders.for_authority(train, way, location, end, authority.validity)
        message = partial(MovementAuthority, authority, packets=(*packets, *orders))
        held = dialogue.authority
        is_following = end.behind is not None and held is not None and end.at_m > held.at_m
        dialogue.is_assured = (
            dialogue.must_resend
            or train.session.is_outstanding(Topic.AUTHORITY)
            or not is_following
        )
        if dialogue.is_assured:
            train.session.insist(message, now_ms, Topic.AUTHORITY)
        else:
            train.session.send(message, now_ms)
        dialogue.authority, dialogue.authority_ms = end, now_ms
        dialogue.must_resend = dialogue.wants_start = False

    def _tell_hindrance(self, train: Train, end: End, now_ms: int) -> None:
        report = train.dialogue.report
        behind = end.behind if report is not None and report.speed_ms == 0 else None
        if behind != train.visit.behind:
            train.visit.behind = behind
            hindrance = Hindrance(train=train.name, held_by=behind or "")
            self._outbox.send(now_ms, INTERLOCKING, Envelope(hindrance=hindrance))

    def _ask_track_ahead_free(
        self, train: Train, way: Way, location: Location, now_ms: int
    ) -> None:
        """Near the end of a stretch on sight, the driver can vouch for the rest (3.15.5)."""
        for from_m, to_m in on_sight_spans(way):
            is_within = from_m <= location.max_front_m and location.front_m < to_m
            if is_within and train.dialogue.track_ahead_asked_m < to_m:
                train.dialogue.track_ahead_asked_m = to_m
                start_m = max(to_m - _TRACK_AHEAD_SEEN_M, location.group_m) - location.group_m
                validity = validity_along(location.group, way.between(location.group_m, to_m))
                request = partial(TrackAheadFreeRequest, start_m, to_m - location.group_m, validity)
                train.session.insist(request, now_ms, Topic.TRACK_AHEAD_FREE)


def _would_accept(train: Train) -> bool:
    """A train acknowledges even an authority that it rejects (SUBSET-026 3.10.2.4, 4.8.3 [3])."""
    return not (train.stops or train.data is None or train.session.awaits(_BEFORE_AN_AUTHORITY))


def _is_final(end: End, held: End) -> bool:
    """Even a small gain counts if it is the last: a stop may lie just short of the way's end."""
    return end.behind is None and not end.is_open and end.at_m > held.at_m + 0.01
