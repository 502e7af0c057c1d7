"""The radio model, between a recording of what the unit gets and of what the RBC gets."""

from random import Random

from etcsim.federation.outbox import Outbox
from etcsim.federation.timers import Timers
from etcsim.federation.topology import link_latencies
from etcsim.language.states import RbcId
from etcsim.ports import Primitive, RadioEvent
from etcsim.scenario import Scenario
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.radio_pb2 import RadioFrame
from etcsim_onboard.train.modem import Modem
from etcsim_onboard.train.outbox import TrainOutbox
from etcsim_onboard.train.tap import Tap
from tests.onboard.short_line import short_line

EAST = RbcId(1, 7)


class Air:
    def __init__(self, **radio):
        self.sent, self.indicated, self.timers = [], [], Timers()
        self.outbox = TrainOutbox("T", Outbox("onboard/T", link_latencies(), self.sent))
        scenario = Scenario.model_validate(short_line(radio={"jitter_ms": 0, **radio}))
        self.modem = Modem(
            scenario,
            {EAST: "east"},
            Random(1),
            self.timers,
            self.outbox,
            lambda event: self.indicated.append((self.outbox.now_ms, event.primitive)),
            Tap(self.outbox, self.timers, nid_engine=1),
        )

    def wait_until(self, time_ms):
        while self.outbox.now_ms < time_ms:
            self.outbox.now_ms += 100
            self.timers.run_before(self.outbox.now_ms + 1)

    def connect(self):
        self.modem.request(RadioEvent(Primitive.CONNECT, EAST))
        self.wait_until(10_000)
        confirm = RadioFrame(kind=RadioFrame.KIND_CONNECT_CONFIRM)
        self.modem.hear(Envelope(deliver_ms=10_050, sender="rbc/east", radio=confirm))
        self.wait_until(11_000)
        return self

    def send(self, data):
        self.modem.request(RadioEvent(Primitive.DATA, EAST, data))

    def at_rbc(self, kind=RadioFrame.KIND_DATA):
        frames = [each for each in self.sent if each.receiver == "rbc/east"]
        return [(each.deliver_ms, each.radio.data) for each in frames if each.radio.kind == kind]


def test_a_call_takes_the_connection_time():
    air = Air(connection_s=7).connect()
    assert air.at_rbc(RadioFrame.KIND_CONNECT_REQUEST) == [(7500, b"")]
    assert air.indicated == [(10_100, Primitive.CONNECT)]


def test_a_call_that_nobody_answers_fails():
    air = Air()
    air.modem.request(RadioEvent(Primitive.CONNECT, EAST))
    air.wait_until(60_000)
    assert [primitive for _, primitive in air.indicated] == [Primitive.DISCONNECT]


def test_frames_queue_at_the_bit_rate():
    air = Air(bit_rate_bps=2400).connect()
    air.send(bytes(30))
    air.send(bytes(60))
    assert [time_ms for time_ms, _ in air.at_rbc()] == [11_600, 11_800]


def test_jitter_delays_frames_without_changing_their_order():
    air = Air(jitter_ms=900, bit_rate_bps=1e9).connect()
    for number in range(50):
        air.send(bytes([number]))
    times_ms = [time_ms for time_ms, _ in air.at_rbc()]
    assert times_ms == sorted(times_ms)
    assert 11_500 <= times_ms[0] < times_ms[-1] <= 12_400


def test_the_stated_share_of_frames_is_lost():
    air = Air(loss=0.1).connect()
    for _ in range(2000):
        air.send(b"\x88")
    assert 1750 < len(air.at_rbc()) < 1850


def test_a_short_outage_loses_frames_and_a_long_one_the_connection():
    air = Air().connect()
    air.modem.set_outage(True)
    air.send(b"\x01")
    air.wait_until(20_000)
    air.modem.set_outage(False)
    air.send(b"\x02")
    air.wait_until(40_000)
    air.modem.set_outage(True)
    air.wait_until(60_000)
    assert [data for _, data in air.at_rbc()] == [b"\x02"]
    assert air.indicated[1:] == [(55_000, Primitive.DISCONNECT)]
