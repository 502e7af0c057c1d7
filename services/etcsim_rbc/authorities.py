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
from etcsim.language.packets import TrackPacket
from etcsim.language.states import Mode
from etcsim.railway.plan import Plan
from etcsim.railway.signalling.lookahead import Lookahead
from etcsim.railway.signalling.start import staff_responsible_m
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import Hindrance
from etcsim_rbc.composer import Composer, is_in_full_detail, mode_profile, on_sight_spans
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
_DESCRIBED_AHEAD_M: Final = 8000.0
_LEAST_GAIN_M: Final = 5.0
_SOON_RUN_M: Final = 250.0
_UNASSURED_MS: Final = 10_000
"""An authority close behind a train is soon replaced, so it asks for no acknowledgement.

If it is not replaced, it is sent again.
"""
_TAKEN_OVER_WITHIN_MS: Final = 3000
"""Past the border, a train listens to this RBC only if it cannot reach the next (3.15.1.3.5)."""
_STOPPING_FROM_SR_M: Final = 500.0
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
        if not _would_accept(train, now_ms) or not (
            train.mode in _RUNNING_MODES or dialogue.wants_start
        ):
            return
        if train.mode is Mode.SR and way.end.at_m <= train.visit.by_override_m:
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
        end = self._limits.find(train, way, train.territory, needed_m + stride_m, now_ms)
        self._tell_hindrance(train, end, now_ms)
        if held is not None and end.at_m < held.at_m + _LEAST_GAIN_M and not _is_final(end, held):
            if not again:
                return
            end = max(end, held, key=lambda each: each.at_m)
        if end.at_m > location.front_m + _least_room_m(train):
            is_fleeting = end.behind is not None and end.at_m < needed_m + _SOON_RUN_M
            self._send(train, way, location, end, now_ms, is_fleeting=is_fleeting)

    def authorise_start(self, train: Train, way: Way, now_ms: int) -> None:
        """Let a train that does not know where it is run to its first group (SUBSET-026 5.4)."""
        if train.mode is Mode.SB and not train.visit.has_moved and _would_accept(train, now_ms):
            train.dialogue.wants_start = False
            distance_m = staff_responsible_m(self._plan, train.planned.missions[way.mission])
            message = partial(StaffResponsibleAuthorisation, distance_m)
            train.session.insist(message, now_ms, Topic.AUTHORITY)

    def _send(
        self,
        train: Train,
        way: Way,
        location: Location,
        end: End,
        now_ms: int,
        *,
        is_fleeting: bool,
    ) -> None:
        dialogue, visit, session = train.dialogue, train.visit, train.session
        self._occupancy.extend(train, way, end.danger_m)
        visit.granted_m = max(visit.granted_m, end.at_m)
        held, group_m, validity = dialogue.authority, location.group_m, location.validity
        # A train deletes what lies beyond an authority that is no longer (SUBSET-026 3.8.5.1.3).
        grows = held is not None and end.danger_m >= held.danger_m + _LEAST_GAIN_M
        packets: list[TrackPacket] = []
        if not (grows and train.is_in_step and end.danger_m <= dialogue.described_m):
            packets = self._describe(train, way, location, end, ahead=grows)
        dialogue.is_assured = bool(packets) or not is_fleeting
        if way.on_sight:
            packets += mode_profile(way, group_m, end, validity, visit.seen_free_m)
        packets += self._orders.for_authority(train, way, location, end)
        authority = self._composer.authority(end, group_m, validity)
        message = partial(MovementAuthority, authority, packets=tuple(packets))
        if dialogue.is_assured:
            session.insist(message, now_ms, Topic.AUTHORITY)
        else:
            session.send(message, now_ms)
        dialogue.authority, dialogue.authority_ms = end, now_ms
        dialogue.must_resend = dialogue.wants_start = False

    def _describe(
        self, train: Train, way: Way, location: Location, end: End, *, ahead: bool
    ) -> list[TrackPacket]:
        """At least to the danger point (3.7.2.3); if possible so far that it serves for a while."""
        group, group_m = location.group, location.group_m
        far_m = min(end.danger_m + _DESCRIBED_AHEAD_M, way.end.danger_m, train.territory.exit_m)
        if ahead and far_m > end.danger_m:
            packets = self._composer.describe(way, group, group_m, far_m)
            if is_in_full_detail(packets):
                train.dialogue.described_m = far_m
                return packets
        train.dialogue.described_m = 0.0
        return self._composer.describe(way, group, group_m, end.danger_m)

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
                request = partial(
                    TrackAheadFreeRequest, start_m, to_m - location.group_m, location.validity
                )
                train.session.insist(request, now_ms, Topic.TRACK_AHEAD_FREE)


def _would_accept(train: Train, now_ms: int) -> bool:
    """A train acknowledges even an authority that it rejects (SUBSET-026 3.10.2.4, 4.8.3 [3])."""
    passed_ms = train.handing_over.announced_ms if train.handing_over else None
    if passed_ms is not None and now_ms < passed_ms + _TAKEN_OVER_WITHIN_MS:
        return False
    return not (train.stops or train.data is None or train.session.awaits(_BEFORE_AN_AUTHORITY))


def _least_room_m(train: Train) -> float:
    """A train in Staff Responsible is not braked for a border while the next RBC is being asked."""
    handover = train.handing_over
    is_asking = handover is not None and handover.offered is None
    return _STOPPING_FROM_SR_M if is_asking and train.mode is Mode.SR else 0.0


def _is_final(end: End, held: End) -> bool:
    """Even a small gain counts if it is the last: a stop may lie just short of the way's end."""
    return end.behind is None and not end.is_open and end.at_m > held.at_m + 0.01
