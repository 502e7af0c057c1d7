"""Emergency stops and their revocation (SUBSET-026 3.10)."""

from functools import partial
from typing import Final

from etcsim.language.messages import (
    ConditionalEmergencyStop,
    EmergencyStopAcknowledgement,
    EmergencyStopRevocation,
    UnconditionalEmergencyStop,
)
from etcsim.language.states import Mode
from etcsim.railway.signalling.start import SAFETY_MARGIN_M
from etcsim.wire.v1.interlocking_rbc_pb2 import EmergencyStop
from etcsim_rbc.session import Topic
from etcsim_rbc.train import Train

_UNCONDITIONAL: Final = 1
_CONDITIONAL: Final = 2
_TOPICS: Final = {_UNCONDITIONAL: Topic.UNCONDITIONAL_STOP, _CONDITIONAL: Topic.CONDITIONAL_STOP}
"""By NID_EM."""


def order_stop(train: Train, stop: EmergencyStop) -> None:
    """Note what the interlocking asks. `enforce_stops` passes it on."""
    identity = _CONDITIONAL if stop.HasField("at_m") else _UNCONDITIONAL
    if stop.revoked:
        if identity in train.stops:
            del train.stops[identity]
            train.session.settle(_TOPICS[identity])
    elif identity == _CONDITIONAL or identity not in train.stops:
        train.stops[identity] = stop.at_m if identity == _CONDITIONAL else None
        train.dialogue.stops_sent.discard(identity)
        train.dialogue.revocations_sent.discard(identity)
        train.stops_ordered.add(identity)


def enforce_stops(train: Train, now_ms: int) -> None:
    """Bring a train that this RBC supervises in line with the stops in force.

    A train in Stand-By is held by getting no leave to start. One that is tripped rejects a
    revocation until it knows that the RBC has seen it in Post Trip (SUBSET-026 4.8.4).
    """
    dialogue, session = train.dialogue, train.session
    if not train.stops_ordered or not train.is_in_radio_level or train.mode is Mode.SB:
        return
    is_tripped = train.mode is Mode.TR or session.is_outstanding(Topic.TRIP)
    for identity in sorted(train.stops_ordered):
        if identity in train.stops:
            if identity not in dialogue.stops_sent:
                _stop(train, train.stops[identity], now_ms)
        elif identity not in dialogue.revocations_sent and not is_tripped:
            dialogue.revocations_sent.add(identity)
            session.insist(partial(EmergencyStopRevocation, identity), now_ms, _TOPICS[identity])
            dialogue.must_resend = True


def stop_acknowledged(train: Train, answer: EmergencyStopAcknowledgement) -> None:
    """Message 147 ends the repeats."""
    if answer.identity in train.stops:
        train.session.settle(_TOPICS[answer.identity])


def _stop(train: Train, at_m: float | None, now_ms: int) -> None:
    location, session = train.location, train.session
    if at_m is None:
        train.dialogue.stops_sent.add(_UNCONDITIONAL)
        session.send(
            partial(UnconditionalEmergencyStop, _UNCONDITIONAL), now_ms, Topic.UNCONDITIONAL_STOP
        )
    elif location is not None and at_m > location.group_m:
        train.dialogue.stops_sent.add(_CONDITIONAL)
        stop_m = max(at_m - SAFETY_MARGIN_M, min(location.max_front_m, at_m)) - location.group_m
        message = partial(ConditionalEmergencyStop, _CONDITIONAL, stop_m, location.validity)
        session.send(message, now_ms, Topic.CONDITIONAL_STOP)
    session.settle(Topic.AUTHORITY)
