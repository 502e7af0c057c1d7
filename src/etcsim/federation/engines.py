"""Lets an interlocking that knows trains only by name work with an RBC that knows NID_ENGINE."""

from collections.abc import Callable

from etcsim.federation.core import Assignment
from etcsim.wire.v1.envelope_pb2 import Envelope


def engine_filler(assignment: Assignment) -> Callable[[Envelope], None]:
    """A function that gives a way its `nid_engine`, if the interlocking has left that out."""
    engines = {name: train.nid_engine for name, train in assignment.plan.trains.items()}

    def fill_in(envelope: Envelope) -> None:
        way = envelope.way if envelope.HasField("way") else envelope.clearance_request.way
        if way.train in engines and not way.HasField("nid_engine"):
            way.nid_engine = engines[way.train]

    return fill_in
