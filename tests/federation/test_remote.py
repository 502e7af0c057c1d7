"""What a core behind the gRPC contract may not send."""

from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest

from etcsim.errors import InputError, ServiceError
from etcsim.federation.core import Assignment
from etcsim.federation.discovery import find_core
from etcsim.federation.topology import link_latencies
from etcsim.railway.loading import load_plan
from etcsim.wire.v1 import core_pb2, core_pb2_grpc
from etcsim.wire.v1.envelope_pb2 import Envelope
from tests.federation.toys import TOY_LINE


class Echo(core_pb2_grpc.CoreServiceServicer):
    def Assign(self, request, context):
        return core_pb2.AssignResponse(next_wake_ms=700, takes_commands="east" in request.names)

    def Advance(self, request, context):
        return core_pb2.AdvanceResponse(sent=request.inbox)

    def Finish(self, request, context):
        return core_pb2.FinishResponse()


@pytest.fixture
def make_core():
    server = grpc.server(ThreadPoolExecutor(1))
    core_pb2_grpc.add_CoreServiceServicer_to_server(Echo(), server)
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    yield find_core(f"grpc://127.0.0.1:{port}")
    server.stop(None).wait()


@pytest.fixture
def core(make_core):
    core = make_core(Assignment(load_plan(TOY_LINE), link_latencies(), ("west",)))
    yield core
    core.finish(0, complete=False)


@pytest.mark.parametrize(("name", "asks"), [("west", False), ("east", True)])
def test_it_gets_commands_only_if_it_asks(make_core, name, asks):
    assignment = Assignment(load_plan(TOY_LINE), link_latencies(), (name,))
    make_core(assignment).finish(0, complete=False)
    assert ("command" in assignment.subscriptions) == asks


def letter(sender="rbc/west", sequence=2):
    return Envelope(sender=sender, sequence=sequence, event={"kind": "note"})


@pytest.mark.parametrize(
    ("envelope", "fault"),
    [
        (Envelope(sender="rbc/west", sequence=2), "has no payload"),
        (Envelope(sender="rbc/west", sequence=2, packed={}), "one to an envelope"),
        (letter(sender="rbc/east"), "is not from one of west"),
        (letter(sequence=1), "these must rise"),
    ],
)
def test_an_envelope_that_breaks_the_contract_is_refused(core, envelope, fault):
    assert core.next_wake_ms() == 700
    assert core.advance(1000, [letter(sequence=1)]) == [letter(sequence=1)]
    with pytest.raises(ServiceError, match=fault):
        core.advance(2000, [envelope])


@pytest.mark.parametrize("name", ["grpc://nowhere", "http://127.0.0.1:1", "absent.py:Rbc", "rcb"])
def test_a_core_that_cannot_be_found_is_bad_input(name):
    with pytest.raises(InputError, match=name):
        find_core(name)
