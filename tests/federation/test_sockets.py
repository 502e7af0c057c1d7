"""The relays that have sockets, against peers of the test's own on 127.0.0.1 that misbehave."""

import json
import socket
import time
import tracemalloc
from contextlib import ExitStack, suppress
from pathlib import Path
from random import Random

import pytest

from etcsim.euroradio import Connection, Identity, Key, Primitive
from etcsim.euroradio.ale import Frame, checksum, pack, unpack
from etcsim.federation.core import Assignment
from etcsim.federation.radio.assembly import behind_euroradio
from etcsim.federation.radio.outside import Outside
from etcsim.federation.radio.tcp import Allowance, Stream
from etcsim.federation.topology import link_latencies
from etcsim.language import encode_message
from etcsim.language.messages import SessionInitiation
from etcsim.railway.loading import load_plan
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.radio_pb2 import RadioFrame
from etcsim_rbc.core import RbcCore

LINE = Path(__file__).parents[2] / "examples/euroradio/line.yaml"
KEY = Key(bytes(range(24)))
ENGINE, CENTRAL = 4711, Identity.of_rbc(1, 12)


class Bench:
    """The RBC service, whose time the test moves. It listens, or else calls the test's server."""

    def __init__(self, cleanup, *, listens):
        self.cleanup = cleanup
        self.server = cleanup.enter_context(socket.create_server(("127.0.0.1", 0)))
        self.server.settimeout(10)
        keys = {("RE1", "central"): KEY}
        if listens:
            outside = Outside({}, {"central": self.server}, frozenset({"RE1"}), keys)
        else:
            outside = Outside({"central": self.server.getsockname()}, {}, frozenset(), keys)
        assignment = Assignment(load_plan(LINE), link_latencies(), ("central",), outside=outside)
        self.core = behind_euroradio(RbcCore, assignment)
        cleanup.callback(self.core.finish, 0, complete=True)
        self.now_ms = 0
        self.events, self.to_train = [], []

    def run(self, ms=100, inbox=()):
        self.now_ms += ms
        for envelope in self.core.advance(self.now_ms, inbox):
            if envelope.HasField("event"):
                self.events.append(json.loads(envelope.event.detail))
            elif envelope.HasField("radio"):
                self.to_train.append(envelope.radio)

    def until(self, condition):
        for _ in range(300):
            self.run()
            if found := condition():
                return found
            time.sleep(0.002)
        raise AssertionError(f"it did not happen; the events are {self.events}")

    def causes(self):
        return [event["cause"] for event in self.events if "cause" in event]

    def dial(self):
        peer = self.cleanup.enter_context(socket.create_connection(self.server.getsockname(), 10))
        peer.setblocking(False)
        return peer

    def answer(self):
        """A train calls, and the test's server takes the connection."""
        frame = RadioFrame(kind=RadioFrame.KIND_CONNECT_REQUEST, data=b"AU1", called_ms=self.now_ms)
        ends = {"sender": "onboard/RE1", "receiver": "rbc/central"}
        self.run(inbox=[Envelope(deliver_ms=self.now_ms, radio=frame, **ends)])
        peer = self.cleanup.enter_context(self.server.accept()[0])
        peer.setblocking(False)
        assert self.until(lambda: received(peer)) == b"AU1"
        return peer


def received(peer):
    with suppress(BlockingIOError):
        return peer.recv(4096)


def is_closed(peer):
    try:
        return received(peer) == b""
    except ConnectionError:
        return True


class Unit:
    """An outside on-board unit."""

    def __init__(self, bench, engine=ENGINE, key=KEY):
        self.bench, self.peer = bench, bench.dial()
        self.connection = Connection(Identity.of_engine(engine), lambda _: key, b"12345678")
        self.outcome = self.exchange(self.connection.call(CENTRAL))

    def exchange(self, outputs):
        """Send, and go on until the user is told something."""
        while outputs[-1].primitive.name.startswith("T_"):
            self.peer.sendall(outputs[-1].data)
            self.heard = self.bench.until(lambda: received(self.peer))
            self.first = getattr(self, "first", self.heard)
            outputs = self.connection.receive(self.heard)
        return outputs[-1]

    def initiation(self, engine=ENGINE):
        return self.connection.send(encode_message(SessionInitiation(time_ms=0, engine=engine)))

    def is_served(self):
        """Message 155 is answered by message 32."""
        return self.exchange(self.initiation()).data[0] == 32


@pytest.fixture
def rbc():
    with ExitStack() as cleanup:
        yield Bench(cleanup, listens=True)


@pytest.fixture
def caller():
    with ExitStack() as cleanup:
        yield Bench(cleanup, listens=False)


def test_an_outside_unit_with_the_key_is_served(rbc):
    unit = Unit(rbc)
    assert unit.outcome.primitive is Primitive.CONNECT_CONFIRM and unit.is_served()


def test_the_random_numbers_do_not_follow_from_the_seed(rbc):
    with ExitStack() as cleanup:
        assert Unit(rbc).first != Unit(Bench(cleanup, listens=True)).first


@pytest.mark.parametrize(
    ("options", "codes"), [({"engine": 1}, (3, 2)), ({"key": Key(bytes(24))}, (4, 2))]
)
def test_a_unit_without_the_key_does_not_disturb_the_one_that_has_it(rbc, options, codes):
    unit = Unit(rbc)
    assert Unit(rbc, **options).outcome.reason[:2] == codes
    assert unit.is_served()


def test_a_new_connection_replaces_the_units_old_one(rbc):
    old, new = Unit(rbc), Unit(rbc)
    assert rbc.until(lambda: is_closed(old.peer)) and new.is_served()
    assert rbc.causes() == ["the unit has called again"]


def test_a_unit_cannot_speak_for_another(rbc):
    unit = Unit(rbc)
    unit.peer.sendall(unit.initiation(engine=ENGINE + 1)[0].data)
    assert "NID_ENGINE" in rbc.until(rbc.causes)[0]
    rbc.run(1000)
    assert received(unit.peer) is None


def test_a_well_signed_message_of_arbitrary_bytes_does_no_harm(rbc):
    unit, random = Unit(rbc), Random(1)
    for _ in range(30):
        unit.peer.sendall(unit.connection.send(random.randbytes(random.randint(1, 40)))[0].data)
    assert unit.is_served() and len(rbc.causes()) == 30


def flipped(frame, at):
    return frame[:at] + bytes([frame[at] ^ 1]) + frame[at + 1 :]


@pytest.mark.parametrize(
    ("spoil", "state", "codes"),
    [
        (lambda frame: flipped(frame, len(frame) - 1), "discarded", (4, 1)),
        (lambda frame: flipped(frame, 9), "released", (1, 1)),
        (lambda frame: (head := b"\0\7" + frame[2:8]) + checksum(head), "released", (1, 1)),
        (lambda frame: pack(unpack(frame)._replace(data=frame[10:14])), "released", (10, 5)),
    ],
    ids=["MAC", "checksum", "frame length", "SaPDU length"],
)
def test_a_faulty_frame_is_recorded_with_the_reason(rbc, spoil, state, codes):
    unit = Unit(rbc)
    unit.peer.sendall(spoil(unit.initiation()[0].data))
    [event] = rbc.until(lambda: [each for each in rbc.events if "cause" in each])
    assert (event["state"], event["reason"], event["sub_reason"]) == (state, *codes)
    if state == "released":
        rbc.until(lambda: is_closed(unit.peer))
    assert (unit if state == "discarded" else Unit(rbc)).is_served()


def test_a_call_with_the_wrong_direction_flag_is_recorded_with_the_reason(rbc):
    """AU1 is the last 13 octets, and the flag is the last bit of its first (SUBSET-037 7.2.5.2)."""
    [call] = Connection(Identity.of_engine(ENGINE), lambda _: KEY, b"12345678").call(CENTRAL)
    peer = rbc.dial()
    peer.sendall(flipped(call.data, len(call.data) - 13))
    assert rbc.until(rbc.causes) == ["the direction flag is 1 instead of 0"]
    assert rbc.until(lambda: is_closed(peer)) and Unit(rbc).is_served()


def test_arbitrary_bytes_end_only_their_own_connection(rbc):
    unit, random = Unit(rbc), Random(2)
    for _ in range(20):
        peer = rbc.dial()
        peer.sendall(random.randbytes(random.randint(10, 3000)))
        rbc.until(lambda peer=peer: is_closed(peer))
    assert rbc.causes() == ["wrong checksum in a frame's header"] * 20
    assert unit.is_served()


def test_a_stranger_that_stalls_in_mid_frame_is_put_out_after_t_estab(rbc):
    peer = rbc.dial()
    peer.sendall(pack(Frame(1, 0, bytes(22)))[:15])
    assert Unit(rbc).is_served()
    rbc.run(39_900 - rbc.now_ms)
    assert not rbc.causes()
    rbc.until(lambda: is_closed(peer))
    assert rbc.causes() == ["the connection was not set up within T_estab"]


def test_a_stranger_cannot_make_the_rbc_keep_a_long_frame(rbc):
    peer = rbc.dial()
    peer.sendall(pack(Frame(1, 0, bytes(60_000)))[:300])
    rbc.until(lambda: is_closed(peer))
    assert rbc.causes() == ["it sent much, without proving who it is"]


def test_many_connections_neither_grow_its_memory_nor_lock_a_unit_out(rbc):
    unit, peers = Unit(rbc), []

    def crowd(count):
        """Each is held open until the RBC must have put it out."""
        for _ in range(count // 4):
            peers.extend(socket.create_connection(rbc.server.getsockname(), 10) for _ in range(4))
            rbc.run()
            while len(peers) > 80:
                with peers.pop(0) as oldest:
                    assert oldest.recv(1) == b""
        rbc.events.clear()
        return tracemalloc.get_traced_memory()[0]

    rbc.cleanup.callback(lambda: [peer.close() for peer in peers])
    tracemalloc.start()
    rbc.cleanup.callback(tracemalloc.stop)
    full = crowd(100)
    assert crowd(400) - full < 40_000  # A connection that was kept would take over 1,000 bytes.
    assert unit.is_served() and Unit(rbc).is_served()


def test_an_outside_rbc_is_heard_in_whole_frames(caller):
    peer, frame = caller.answer(), pack(Frame(3, 0, b"some SaPDU"))
    peer.sendall(frame[:12])
    caller.run(60_000)
    assert not caller.to_train
    peer.sendall(frame[12:] + frame)
    caller.until(lambda: len(caller.to_train) == 2)
    assert [each.data for each in caller.to_train] == [frame, frame]


def test_arbitrary_bytes_from_an_outside_rbc_end_the_call(caller):
    peer, noise = caller.answer(), Random(3).randbytes(500)
    peer.sendall(noise)
    [frame] = caller.until(lambda: caller.to_train)
    assert (frame.kind, frame.data) == (RadioFrame.KIND_DISCONNECT, noise[:10])
    assert caller.until(lambda: is_closed(peer)) and caller.answer()


def test_an_outside_rbc_is_read_no_faster_than_the_radio_carries(caller):
    """Or the frames would pile up in the train's modem. 4,800 bit/s are 600 bytes a second."""
    peer = caller.answer()
    peer.send(pack(Frame(3, 0, bytes(90))) * 500)
    caller.until(lambda: caller.to_train)
    caller.run(10_000)
    assert 6000 <= sum(len(each.data) for each in caller.to_train) <= 6000 + 2048


def test_a_peer_that_never_reads_is_cut_off(caller):
    own = socket.create_connection(caller.server.getsockname(), 10)
    own.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 4096)
    with own, caller.server.accept()[0]:
        stream = Stream(own, Allowance(4800))
        for _ in range(10_000):
            stream.write(bytes(1000))
    assert stream.end == "the peer has stopped reading"
