"""When a train is told of the emergency stops that are ordered for it (SUBSET-026 3.10)."""

from typing import Final

from etcsim.language.states import Mode
from etcsim.wire.v1 import interlocking_rbc_pb2 as wire
from etcsim_rbc.authority import AuthorityState
from etcsim_rbc.emergency import CONDITIONAL, UNCONDITIONAL, EmergencyStop, StopEvent
from etcsim_rbc.location import Location
from etcsim_rbc.radio import Topic
from etcsim_rbc.train import SupervisedTrain

_WITHOUT_LEAVE: Final = (AuthorityState.NONE, AuthorityState.REQUESTED)


def order_stop(train: SupervisedTrain, order: wire.EmergencyStop, now_ms: int) -> None:
    identity = CONDITIONAL if order.HasField("at_m") else UNCONDITIONAL
    stop = train.stops.get(identity)
    if not order.revoked:
        stop = train.stops[identity] = stop or EmergencyStop(identity, train.authority)
        stop.handle(StopEvent.ORDERED, now_ms)
        if order.at_m != stop.at_m:
            stop.at_m = order.at_m
            stop.handle(StopEvent.MOVED, now_ms)
    elif stop is not None:
        stop.handle(StopEvent.LIFTED, now_ms)


def enforce_stops(train: SupervisedTrain, at: Location | None, now_ms: int) -> None:
    """A train in Stand By is held by getting no leave to start.

    One that has had that leave may be moving, since its report of the new mode can be lost.
    """
    is_held = train.mode is Mode.SB and train.authority.state in _WITHOUT_LEAVE
    if train.stops and train.is_in_radio_level and not is_held:
        for stop in train.stops.values():
            stop.enforce(at, now_ms, is_tripped=is_tripped(train))


def revoke_stops(train: SupervisedTrain, now_ms: int) -> None:
    """Send only the revocations that are due."""
    if not is_tripped(train):
        for stop in train.stops.values():
            stop.handle(StopEvent.CAN_REVOKE, now_ms)


def is_tripped(train: SupervisedTrain) -> bool:
    """Whether it is in Trip, or has yet to learn that the RBC has seen it in Post Trip."""
    return train.mode is Mode.TR or train.link.is_outstanding(Topic.TRIP)
