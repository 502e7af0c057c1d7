"""Decides when a train gets a movement authority, and sends it (SUBSET-026 3.8)."""

from dataclasses import replace
from functools import partial
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import INTERLOCKING
from etcsim.language.messages import GeneralMessage, MovementAuthority, TrackAheadFreeRequest
from etcsim.language.packets import TrackPacket
from etcsim.language.states import Mode
from etcsim.railway.geometry import SAME_PLACE_M
from etcsim.railway.signalling.timers import with_section_timers
from etcsim.railway.trackside import Trackside
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import Hindrance
from etcsim_rbc.announcements import announcements, lacks_announcement
from etcsim_rbc.authority import AuthorityEvent, AuthorityState
from etcsim_rbc.composer import Composer, is_in_full_detail, on_sight_spans
from etcsim_rbc.handover.transactions import HandingOverState
from etcsim_rbc.limits import Limits
from etcsim_rbc.location import Location
from etcsim_rbc.occupancy import Occupancy
from etcsim_rbc.radio import Topic
from etcsim_rbc.sections import timers_m, within_timers
from etcsim_rbc.session import SessionEvent
from etcsim_rbc.train import SupervisedTrain
from etcsim_rbc.way import End, Way

_RUNNING_MODES: Final = frozenset({Mode.FS, Mode.OS, Mode.LS, Mode.SR, Mode.UN, Mode.SN})
_BEFORE_AN_AUTHORITY: Final = (
    Topic.TRAIN_DATA,
    Topic.TRIP,
    Topic.UNCONDITIONAL_STOP,
    Topic.CONDITIONAL_STOP,
)
_BEFORE_RESTRICTIONS: Final = (Topic.TRAIN_DATA, Topic.AUTHORITY, Topic.RESTRICTIONS)
"""Under the first it would reject them (SUBSET-026 4.8.3 [3]); the others bring them already."""

_MOVING_BLOCK_STRIDE_M: Final = 2000.0
"""How much more than it needs a train is given. It is kept short, as no train can enter there."""
_FIXED_BLOCK_STRIDE_M: Final = 10_000.0
_ROUTE_LEAD_M: Final = 600.0
"""An authority on a free line is renewed this much early, to leave time for points or a border."""
_DESCRIBED_AHEAD_M: Final = 8000.0
_LEAST_GAIN_M: Final = 5.0
_SOON_RUN_M: Final = 250.0
_UNCONFIRMED_MS: Final = 10_000
"""An authority that asked for no acknowledgement is sent again, if no other follows so soon."""
_TAKEN_OVER_WITHIN_MS: Final = 3000
"""Past the border, a train listens to this RBC only if it cannot reach the next (3.15.1.3.5)."""
_OFFER_WITHIN_MS: Final = 15_000
"""A neighbour that has offered nothing by then has no free track to offer."""
_STOPPING_FROM_SR_M: Final = 500.0
_STOPPING_FROM_SR_S: Final = 10.0
_TRACK_AHEAD_SEEN_M: Final = 150.0


class Renewal:
    """A train gets a new authority when it is about to need one and there is more to give."""

    def __init__(
        self,
        trackside: Trackside,
        limits: Limits,
        occupancy: Occupancy,
        composer: Composer,
        outbox: Outbox,
    ) -> None:
        self._trackside = trackside
        self._limits = limits
        self._occupancy = occupancy
        self._composer = composer
        self._outbox = outbox

    def renew(self, train: SupervisedTrain, way: Way, location: Location, now_ms: int) -> None:
        """Send an authority if that is of any use, and new restrictions in any case."""
        if _can_use_one(train, way) and would_accept(train, now_ms):
            if (
                way.unproved
                and way.on_sight == way.unproved
                and train.mode is Mode.OS
                and not way.joins
            ):
                _ask_track_ahead_free(train, way, location, now_ms)
            self._extend(train, way, location, now_ms)
        if train.lacks_restrictions:
            self.send_restrictions(train, way, location, now_ms)

    def _extend(self, train: SupervisedTrain, way: Way, location: Location, now_ms: int) -> None:
        authority, held = train.authority, train.authority.end
        is_unconfirmed = authority.state is AuthorityState.UNCONFIRMED
        if is_unconfirmed and now_ms - authority.sent_ms > _UNCONFIRMED_MS:
            authority.handle(AuthorityEvent.TIMED_OUT)
        if location.min_front_m > authority.stale_m or lacks_announcement(train, way, location):
            authority.handle(AuthorityEvent.OUTDATED)
        is_outdated = authority.state is AuthorityState.OUTDATED
        needed_m = self._composer.beyond_radio_holes(way, location.front_m, train.reach_m)
        if held is not None and not is_outdated:
            if _is_enough(train, held, needed_m, now_ms):
                return
            if self._occupancy.is_waiting(train, held.behind):
                self._tell_hindrance(train, held, now_ms)
                return
        stride_m = _MOVING_BLOCK_STRIDE_M if way.ends_in_moving_block else _FIXED_BLOCK_STRIDE_M
        end = self._limits.find(train, way, train.territory, needed_m + stride_m, now_ms)
        end = within_timers(train, way, location, end)
        self._tell_hindrance(train, end, now_ms)
        if held is not None and end.at_m < held.at_m + _LEAST_GAIN_M and not _is_final(end, held):
            if not is_outdated:
                return
            end = end if end.at_m >= held.at_m else held
        room_m = _least_room_m(train, end, now_ms) if held is None else 0.0
        least_m = location.front_m + room_m if held is None else location.group_m
        if end.at_m > least_m:
            is_fleeting = end.behind is not None and end.at_m < needed_m + _SOON_RUN_M
            self._send(train, way, location, end, now_ms, is_fleeting=is_fleeting)

    def _send(
        self,
        train: SupervisedTrain,
        way: Way,
        location: Location,
        end: End,
        now_ms: int,
        *,
        is_fleeting: bool,
    ) -> None:
        authority, visit = train.authority, train.visit
        self._occupancy.extend(train, way, end.danger_m)
        visit.granted_m = max(visit.granted_m, end.at_m)
        held, group_m, validity = authority.end, location.group_m, location.validity
        # A train deletes what lies beyond an authority that is no longer (SUBSET-026 3.8.5.1.3).
        # Before the border it keeps only its last three messages (4.8.5.3), so each must be whole.
        keeps_description = (
            held is not None
            and end.danger_m >= held.danger_m + _LEAST_GAIN_M
            and train.is_in_radio_level
        )
        packets: list[TrackPacket] = []
        if not (
            keeps_description and authority.is_current and end.danger_m <= authority.described_m
        ):
            packets = self._describe(train, way, location, end, ahead=keeps_description)
        is_sent_once = is_fleeting and not packets
        packets += self._composer.mode_profile(way, group_m, end, validity, train)
        packets += announcements(self._trackside, train, way, location, end)
        packet = self._composer.authority(end, group_m, validity)
        if (signals_m := timers_m(train, way, location, end)) is None:
            visit.untimed_m = max(visit.untimed_m, end.at_m)
        else:
            packet = with_section_timers(self._trackside, packet, signals_m)
        if location.shift_m is not None:
            # A description takes its direction from its first track, which may be another.
            packets = [replace(each, validity=validity) for each in packets]
        message = partial(MovementAuthority, packet, location.shift_m, packets=tuple(packets))
        if is_sent_once:
            train.link.send(message, now_ms)
        else:
            train.link.send_until_acknowledged(message, now_ms, Topic.AUTHORITY)
        authority.handle(AuthorityEvent.SENT_ONCE if is_sent_once else AuthorityEvent.SENT)
        authority.previous_end_m = 0.0 if held is None else held.at_m
        authority.end, authority.sent_ms, authority.group_m = end, now_ms, group_m
        if end.behind is None:
            train.session.handle(SessionEvent.HAS_ROOM, now_ms)

    def _describe(
        self, train: SupervisedTrain, way: Way, location: Location, end: End, *, ahead: bool
    ) -> list[TrackPacket]:
        """At least to the danger point (3.7.2.3); if possible so far that it serves for a while."""
        train.link.stop_repeating(Topic.RESTRICTIONS)
        far_m = min(end.danger_m + _DESCRIBED_AHEAD_M, way.end.danger_m, train.territory.exit_m)
        if ahead and far_m > end.danger_m:
            packets = self._describe_to(train, way, location, far_m)
            if is_in_full_detail(packets):
                train.authority.described_m = far_m
                return packets
        train.authority.described_m = 0.0
        return self._describe_to(train, way, location, end.danger_m)

    def _describe_to(
        self, train: SupervisedTrain, way: Way, location: Location, to_m: float
    ) -> list[TrackPacket]:
        composer, front_m = self._composer, location.min_front_m
        packets = composer.describe(way, location.group, location.group_m, to_m, front_m=front_m)
        train.authority.stale_m = composer.stale_m(way, location, to_m, packets)
        return packets

    def send_restrictions(
        self, train: SupervisedTrain, way: Way, location: Location, now_ms: int
    ) -> None:
        """A train runs on under a conditional stop, or while it is asked to shorten."""
        is_running = train.is_in_radio_level and train.mode in _RUNNING_MODES
        is_shifted = location.shift_m is not None  # A general message has no D_REF.
        if not is_running or is_shifted or train.link.awaits(_BEFORE_RESTRICTIONS):
            return
        to_m = max(min(train.visit.claim.to_m, way.end.danger_m), location.group_m)
        if packets := self._composer.restrictions(way, location, to_m):
            message = partial(GeneralMessage, packets=tuple(packets))
            train.link.send_until_acknowledged(message, now_ms, Topic.RESTRICTIONS)
        else:
            train.lacks_restrictions = False

    def _tell_hindrance(self, train: SupervisedTrain, end: End, now_ms: int) -> None:
        report = train.report
        behind = end.behind if report is not None and report.speed_ms == 0 else None
        if behind != train.visit.behind:
            train.visit.behind = behind
            hindrance = Hindrance(train=train.name, held_by=behind or "")
            self._outbox.send(now_ms, INTERLOCKING, Envelope(hindrance=hindrance))


def would_accept(train: SupervisedTrain, now_ms: int) -> bool:
    """A train acknowledges even an authority that it rejects (SUBSET-026 3.10.2.4, 4.8.3 [3])."""
    handover = train.handing_over
    if (
        handover is not None
        and handover.state is HandingOverState.ANNOUNCED
        and now_ms < handover.announced_ms + _TAKEN_OVER_WITHIN_MS
    ):
        return False
    return not (train.is_stopped or train.data is None or train.link.awaits(_BEFORE_AN_AUTHORITY))


def _can_use_one(train: SupervisedTrain, way: Way) -> bool:
    if train.authority.is_being_shortened:
        return False
    if train.mode is Mode.SR and way.end.at_m <= train.visit.by_override_m:
        return False
    return train.mode in _RUNNING_MODES or train.authority.state is AuthorityState.REQUESTED


def _is_enough(train: SupervisedTrain, held: End, needed_m: float, now_ms: int) -> bool:
    """While a train asks for more, it gets whatever comes free, however much it seems to have.

    So does one before the border. It cannot ask, and balises may have given it that much.
    """
    if held.is_open:
        return held.at_m >= needed_m + _ROUTE_LEAD_M
    return held.at_m >= needed_m and now_ms >= train.asking_until_ms and train.is_in_radio_level


def _least_room_m(train: SupervisedTrain, end: End, now_ms: int) -> float:
    """A first authority must not brake a train for what will soon be gone.

    That is a border while the next RBC is being asked, or what its distance in SR keeps it from.
    A train in Full Supervision has an authority to run on meanwhile, as from Level 1.
    """
    handover, report = train.handing_over, train.report
    is_asking = handover is not None and handover.offered is None
    if report is not None and report.mode is Mode.FS and report.speed_ms > 0 and is_asking:
        return train.reach_m if end.signal is None and end.behind is None else 0.0
    if report is None or report.mode is not Mode.SR:
        return 0.0
    if handover is not None and is_asking:
        is_in_vain = now_ms > handover.pre_announced_ms + _OFFER_WITHIN_MS
        return 0.0 if is_in_vain and report.speed_ms == 0 else _STOPPING_FROM_SR_M
    is_limited = train.authority.state is AuthorityState.STAFF_RESPONSIBLE
    return report.speed_ms * _STOPPING_FROM_SR_S if is_limited and not end.signal else 0.0


def _is_final(end: End, held: End) -> bool:
    """Even a small gain counts if it is the last: a stop may lie just short of the way's end."""
    is_gain = end.at_m > held.at_m + SAME_PLACE_M or end.limit_ms > held.limit_ms
    return end.behind is None and not end.is_open and is_gain


def _ask_track_ahead_free(
    train: SupervisedTrain, way: Way, location: Location, now_ms: int
) -> None:
    """Near the end of a stretch on sight, the driver can vouch for the rest (3.15.5)."""
    for from_m, to_m in on_sight_spans(way):
        is_within = from_m <= location.max_front_m and location.front_m < to_m
        if is_within and train.track_ahead_asked_m < to_m:
            train.track_ahead_asked_m = to_m
            start_m = max(to_m - _TRACK_AHEAD_SEEN_M, location.group_m) - location.group_m
            request = partial(
                TrackAheadFreeRequest,
                start_m,
                to_m - location.group_m,
                location.validity,
                location.shift_m or 0.0,
            )
            train.link.send_until_acknowledged(request, now_ms, Topic.TRACK_AHEAD_FREE)
