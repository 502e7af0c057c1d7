"""A real sender and a real receiver, over gRPC on the loopback address."""

import socket
import threading
from contextlib import ExitStack, suppress
from queue import SimpleQueue

import grpc
import pytest
import trustme
from grpc_health.v1 import health_pb2, health_pb2_grpc

from etcsim.errors import InputError
from etcsim.federation.distributed.access import MAX_MESSAGE_BYTES, Access, Tls
from etcsim.federation.distributed.receiver import Receiver
from etcsim.federation.distributed.sender import DELIVER, Sender
from etcsim.federation.roster import Roster
from etcsim.railway.loading import load_plan
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.link_pb2 import DeliverRequest
from etcsim.wire.v1.recording_pb2 import Event
from tests.federation.toys import TOY_LINE

ACCESS = Access("open sesame")
ONBOARD, RBC, LEU = range(3)


class Link:
    """From the on-board member to the RBC's."""

    def __init__(self, cleanup, access):
        self.cleanup = cleanup
        self.roster = Roster(load_plan(TOY_LINE))
        self.receiver = Receiver(self.roster.members[RBC], self.roster, access, "127.0.0.1:0")
        cleanup.callback(self.receiver.close)
        self.address = f"127.0.0.1:{self.receiver.port}"
        self.refusals = SimpleQueue()

    def sender(self, access=ACCESS):
        source, target = self.roster.members[:2]
        sender = Sender(source, target, access, lambda name: self.address, self.refusals.put)
        self.cleanup.callback(sender.close)
        return sender

    def received(self, batches):
        assert self.receiver.has(ONBOARD, batches, timeout_s=20)
        return [envelope.sequence for envelope in self.receiver.take(ONBOARD, batches)]


@pytest.fixture
def open_link():
    with ExitStack() as cleanup:
        yield lambda access=ACCESS: Link(cleanup, access)


def letter(sequence, receiver="rbc/west", size=0):
    return Envelope(sequence=sequence, receiver=receiver, event=Event(detail="x" * size))


def batch(source=ONBOARD, number=1, envelopes=()):
    return DeliverRequest(source=source, number=number, envelopes=envelopes).SerializeToString()


class Relay:
    """Passes TCP on to a port, and cuts the connection each time that some bytes have passed."""

    def __init__(self, port, bytes_per_connection):
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.connections = 0
        threading.Thread(target=self.accept, args=(port, bytes_per_connection), daemon=True).start()

    def accept(self, port, allowance):
        with suppress(OSError):
            while True:
                near = self.listener.accept()[0]
                far = socket.create_connection(("127.0.0.1", port))
                self.connections += 1
                for ends in ((near, far), (far, near)):
                    threading.Thread(target=self.pump, args=(*ends, allowance), daemon=True).start()

    def pump(self, source, target, allowance):
        with suppress(OSError), source:
            while allowance > 0 and (data := source.recv(min(allowance, 4096))):
                target.sendall(data)
                allowance -= len(data)
            target.shutdown(socket.SHUT_RDWR)


def test_broken_connections_lose_nothing_and_repeat_nothing(open_link):
    link = open_link()
    relay = Relay(link.receiver.port, bytes_per_connection=15_000)
    with relay.listener:
        link.address = f"127.0.0.1:{relay.listener.getsockname()[1]}"
        sender = link.sender()
        for number in range(1, 41):
            sender.send([letter(number, size=1000)])
            assert link.received(number) == [number]
            sender.confirm(number - 3)
    assert relay.connections >= 3


def test_envelopes_too_large_for_one_batch_go_in_several(open_link):
    link = open_link()
    sender = link.sender()
    sender.send([letter(number, size=MAX_MESSAGE_BYTES // 3) for number in range(4)])
    assert link.received(sender.batches) == [0, 1, 2, 3]


def test_the_reason_for_ending_a_stream_reaches_a_sender_that_is_still_writing(open_link):
    link = open_link()
    sender = link.sender()
    sender.send([letter(1, receiver="rbc/elsewhere")])
    for number in range(2, 300):
        sender.send([letter(number, size=10_000)])
    reason = 'rbc refused a batch from onboard: "rbc/elsewhere" is not here'
    assert link.refusals.get(timeout=20) == reason


@pytest.mark.parametrize(
    ("make", "code", "reason"),
    [
        (lambda: b"\xff\xff\xff", "INVALID_ARGUMENT", "not a DeliverRequest"),
        (lambda: batch(source=99), "INVALID_ARGUMENT", "no link"),
        (lambda: batch(source=LEU), "INVALID_ARGUMENT", "no link"),
        (lambda: batch(number=5), "INVALID_ARGUMENT", "batch 5 came before batch 1"),
        (lambda: batch(envelopes=[Envelope(receiver="rbc")]), "INVALID_ARGUMENT", "empty"),
        (lambda: bytes(MAX_MESSAGE_BYTES + 1), "RESOURCE_EXHAUSTED", "larger than max"),
    ],
)
def test_a_bad_message_is_refused_and_the_service_goes_on(open_link, make, code, reason):
    link = open_link()
    with ACCESS.channel(link.address) as channel, pytest.raises(grpc.RpcError) as refusal:
        channel.stream_unary(DELIVER)(iter([make()]), 20, ACCESS.metadata)
    assert refusal.value.code().name == code
    assert reason in refusal.value.details()
    link.sender().send([letter(7)])
    assert link.received(1) == [7]


@pytest.mark.parametrize("metadata", [(), Access("a guess").metadata])
def test_every_call_needs_the_secret(open_link, metadata):
    link = open_link()
    question = health_pb2.HealthCheckRequest()
    with ACCESS.channel(link.address) as channel:
        check = health_pb2_grpc.HealthStub(channel).Check
        deliver = channel.stream_unary(DELIVER)
        for call, request in ((check, question), (deliver, iter([batch(envelopes=[letter(1)])]))):
            with pytest.raises(grpc.RpcError) as refusal:
                call(request, 20, metadata)
            assert refusal.value.code() is grpc.StatusCode.UNAUTHENTICATED
        assert check(question, 20, ACCESS.metadata).status == health_pb2.HealthCheckResponse.SERVING
    assert not link.receiver.has(ONBOARD, 1, timeout_s=0)


def certified(authority, trusting):
    own = authority.issue_cert("etcsim")
    tls = Tls(
        trusting.cert_pem.bytes(), own.cert_chain_pems[0].bytes(), own.private_key_pem.bytes()
    )
    return Access(ACCESS.secret, tls)


def test_with_tls_only_members_with_the_right_certificate_get_through(open_link):
    ours = trustme.CA()
    link = open_link(certified(ours, ours))
    for outsider in (ACCESS, certified(trustme.CA(), ours)):
        with outsider.channel(link.address) as channel, pytest.raises(grpc.RpcError) as refusal:
            channel.stream_unary(DELIVER)(iter([batch()]), 20, ACCESS.metadata)
        assert refusal.value.code() is grpc.StatusCode.UNAVAILABLE
    link.sender(certified(ours, ours)).send([letter(7)])
    assert link.received(1) == [7]


def test_half_set_tls_is_refused(monkeypatch, tmp_path):
    (tmp_path / "ca.pem").write_bytes(trustme.CA().cert_pem.bytes())
    monkeypatch.setenv("ETCSIM_TLS_CA", str(tmp_path / "ca.pem"))
    with pytest.raises(InputError, match="ETCSIM_TLS_CERT is not set"):
        Tls.from_environment()
