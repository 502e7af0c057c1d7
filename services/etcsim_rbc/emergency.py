"""Emergency stops and their revocation (SUBSET-026 3.10)."""

from functools import partial
from typing import Final

from etcsim.language.messages import (
    ConditionalEmergencyStop,
    EmergencyStopAcknowledgement,
    EmergencyStopRevocation,
    UnconditionalEmergencyStop,
)
from etcsim.railway.description import validity_along
from etcsim.signalling.start import SAFETY_MARGIN_M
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
        train.stops.pop(identity, None)
    elif identity == _CONDITIONAL or identity not in train.stops:
        train.stops[identity] = stop.at_m if identity == _CONDITIONAL else None
        train.dialogue.stops_sent.discard(identity)
        train.dialogue.revocations_sent.discard(identity)
        train.stops_to_revoke.add(identity)


def enforce_stops(train: Train, now_ms: int) -> None:
    """Bring a train that this RBC supervises in line with the stops in force."""
    if not train.stops_to_revoke:
        return
    dialogue, session = train.dialogue, train.session
    for identity in sorted(train.stops_to_revoke - train.stops.keys()):
        if identity not in dialogue.revocations_sent:
            dialogue.revocations_sent.add(identity)
            session.insist(partial(EmergencyStopRevocation, identity), now_ms, _TOPICS[identity])
            dialogue.must_resend = True
        elif not session.is_outstanding(_TOPICS[identity]):
            train.stops_to_revoke.discard(identity)
    for identity, at_m in train.stops.items():
        if identity not in dialogue.stops_sent and train.is_in_radio_level:
            dialogue.stops_sent.add(identity)
            session.settle(Topic.AUTHORITY)
            if at_m is None:
                message = partial(UnconditionalEmergencyStop, identity)
                session.send(message, now_ms, _TOPICS[identity])
            else:
                _stop_short_of(train, at_m, now_ms)


def stop_acknowledged(train: Train, answer: EmergencyStopAcknowledgement) -> None:
    """Message 147 ends the repeats."""
    if answer.identity in train.stops:
        train.session.settle(_TOPICS[answer.identity])


def _stop_short_of(train: Train, at_m: float, now_ms: int) -> None:
    way, location = train.way, train.location
    if way is None or location is None or at_m <= location.group_m:
        return
    stop_m = max(at_m - SAFETY_MARGIN_M, min(location.max_front_m, at_m))
    validity = validity_along(location.group, way.between(location.group_m, at_m))
    message = partial(ConditionalEmergencyStop, _CONDITIONAL, stop_m - location.group_m, validity)
    train.session.send(message, now_ms, Topic.CONDITIONAL_STOP)
