"""Sessions, acknowledgements and repeats."""

from functools import partial
from itertools import pairwise

from etcsim.language import messages as m
from etcsim.language.packets import PositionReportParameters, SessionOrder, TrainData
from etcsim.wire.v1.radio_pb2 import RadioFrame
from tests.interlocking.bench import Bench
from tests.railway.layouts import plain_line


def started(**keys):
    bench = Bench(plain_line(level=2, **keys))
    return bench, bench.train("T1").start()


def general(train, kind):
    packets = (packet for each in train.received(m.GeneralMessage) for packet in each.packets)
    return [packet for packet in packets if isinstance(packet, kind)]


def test_a_session_begins_with_the_version_and_the_train_is_told_when_to_report():
    """SUBSET-026 3.5.3.7, 3.6.5.1.5"""
    _, train = started(engineering={"position_report_s": 7})
    assert [type(each) for each in train.heard[:2]] == [m.SystemVersion, m.TrainDataAcknowledgement]
    (parameters,) = general(train, PositionReportParameters)
    assert parameters.every_ms == 7000


def test_time_stamps_rise_and_are_never_ahead_of_the_train():
    """SUBSET-026 3.16.3.2.2, 3.16.3.3.2"""
    _, train = started()
    stamps_ms = [each.time_ms for each in train.heard]
    assert all(earlier < later for earlier, later in pairwise(stamps_ms))
    assert stamps_ms[-1] < train.clock_ms


def test_an_authority_is_repeated_until_it_is_acknowledged():
    """SUBSET-026 3.16.3.5"""
    bench, train = started()
    train.heard.clear()
    train.acknowledges = False
    train.run_to(2300)
    bench.wait(120)
    sent = train.received(m.MovementAuthority)
    assert len(sent) > 2
    assert len({each.authority for each in sent[-3:]}) == 1

    train.acknowledges = True
    train.report(m.TrainPositionReport)
    train.heard.clear()
    train.report(m.TrainPositionReport)
    bench.wait(60)
    assert train.heard == []


def test_empty_messages_come_often_enough_to_lose_two():
    """SUBSET-026 3.16.3.4.7"""
    bench, train = started(national_values={"T_NVCONTACT": 20})
    train.heard.clear()
    bench.wait(100)
    stamps_ms = [each.time_ms for each in train.heard]
    assert stamps_ms[-1] > bench.now_ms - 10_000
    assert max(b - a for a, b in zip(stamps_ms, stamps_ms[3:], strict=False)) < 20_000


def test_no_authority_goes_to_a_train_that_may_not_know_its_data_are_acknowledged():
    """SUBSET-026 4.8.3 [3]: it would reject it."""
    _, train = started()
    train.heard.clear()
    train.acknowledges = False
    train.report(partial(m.ValidatedTrainData, TrainData(150, 40.0)))
    train.run_to(2300)
    assert not train.received(m.MovementAuthority)
    train.say(partial(m.Acknowledgement, train.received(m.TrainDataAcknowledgement)[-1].time_ms))
    assert train.end_of_authority_m() > 3400


def test_bits_that_are_no_message_are_rejected_and_the_session_goes_on():
    bench, train = started()
    before_m = train.end_of_authority_m()
    for data in (b"", b"\x88", b"\xff" * 20):
        train.transmit(RadioFrame(kind=RadioFrame.KIND_DATA, data=data))
    train.run_to(3000)
    assert len(bench.events("rejected", train="T1")) == 3
    assert train.end_of_authority_m() > before_m


def test_end_of_mission_ends_the_session():
    """SUBSET-026 5.5.3.1"""
    bench, train = started()
    train.report(m.EndOfMission)
    assert not general(train, SessionOrder)[0].establish
    train.say(m.SessionTermination)
    assert isinstance(train.heard[-1], m.TerminationAcknowledgement)
    states = [event["state"] for event in bench.events("session")]
    assert states == ["established", "ending", "terminated"]


def test_an_rbc_that_is_down_says_nothing_and_serves_the_train_that_calls_afterwards():
    bench, train = started(faults=[{"kind": "rbc_restart", "rbc": "rbc", "from_s": 30, "to_s": 60}])
    bench.wait_until(31)
    train.heard.clear()
    train.run_to(3000)
    bench.wait_until(70)
    assert train.heard == []
    train.transmit(RadioFrame(kind=RadioFrame.KIND_CONNECT_REQUEST))
    train.report(m.TrainPositionReport)
    assert train.end_of_authority_m() > 4600
