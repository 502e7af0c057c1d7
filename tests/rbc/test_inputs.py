"""An RBC acts on what trains and the interlocking tell it, and on nothing else."""

from functools import partial

import pytest

from etcsim.language import messages as m
from etcsim.language.packets import TemporarySpeedRestriction, TrainCategory, TrainData
from etcsim.language.states import Mode
from etcsim.wire.v1 import interlocking_rbc_pb2 as wire
from tests.railway.layouts import scenario, track
from tests.rbc.bench import EMU, LoneRbc

ASKS_FOR_MORE = partial(m.AuthorityRequest, m.RequestReason.APPROACHING_END)


def line(level=2, **options):
    signals = {f"S{n}": 1000 * n for n in range(1, 30)}
    main = track("main", 30_000, kmh=160, level=level, up=signals, stops={"A": 500, "B": 29_800})
    return LoneRbc(scenario([main], ["A", "B"]), **options)


def running(to_signal="S3", data=EMU):
    rbc = line()
    rbc.tell(way=rbc.way(to_signal))
    rbc.call(data)
    return rbc


def test_a_way_is_for_the_unit_with_its_nid_engine_wherever_that_calls_from():
    assert running().end_of_authority_m() == pytest.approx(3000, abs=1)


def test_a_unit_with_another_nid_engine_gets_no_authority():
    rbc = line(address="onboard/T1")
    rbc.tell(way=rbc.way("S3", nid_engine=78))
    rbc.call()
    assert rbc.received(m.TrainDataAcknowledgement)
    assert not rbc.received(m.MovementAuthority)


def test_an_interlocking_that_gives_no_nid_engine_is_understood():
    rbc = line(engine=1)
    rbc.tell(way=rbc.way("S3", nid_engine=None))
    rbc.call()
    assert rbc.end_of_authority_m() == pytest.approx(3000, abs=1)


@pytest.mark.parametrize(
    ("data", "is_extended"),
    [
        (TrainData(150, 80 / 3.6), False),
        (TrainData(150, 160 / 3.6), True),
        (TrainData(150, 100 / 3.6, categories=TrainCategory.FREIGHT_G), True),
    ],
)
def test_speed_and_category_in_packet_11_decide_how_early_an_authority_grows(data, is_extended):
    rbc = running("S3", data)
    rbc.report(at_m=1000)
    rbc.tell(way=rbc.way("S4"))
    assert rbc.end_of_authority_m() == pytest.approx(4000 if is_extended else 3000, abs=1)


def test_a_train_that_asks_early_is_served_that_early_from_then_on():
    """SUBSET-026 3.8.2.3 a"""
    rbc = running("S6")
    rbc.tell(way=rbc.way("S7"))
    assert rbc.end_of_authority_m() == pytest.approx(6000, abs=1)
    rbc.report(ASKS_FOR_MORE, at_m=1000)
    assert rbc.end_of_authority_m() == pytest.approx(7000, abs=1)
    rbc.wait(40)
    rbc.tell(way=rbc.way("S8"))
    assert rbc.end_of_authority_m() == pytest.approx(7000, abs=1)
    rbc.report(at_m=2000)
    assert rbc.end_of_authority_m() == pytest.approx(8000, abs=1)


@pytest.mark.parametrize(("length_m", "has_left"), [(50, True), (400, False)])
def test_the_length_in_packet_11_decides_when_a_train_has_left(length_m, has_left):
    """SUBSET-026 3.15.1.2.7"""
    levels = [{"from_m": 0, "level": 2}, {"from_m": 1500, "level": 1}]
    main = track("main", 3000, levels=levels, up={"S1": 1000}, stops={"A": 500, "B": 2800})
    rbc = LoneRbc(scenario([main], ["A", "B"]))
    rbc.tell(way=rbc.way())
    rbc.call(TrainData(length_m, 40.0))
    rbc.to_train.clear()
    rbc.report(at_m=1700)
    assert bool(rbc.received(m.GeneralMessage)) == has_left


def test_no_authority_ends_in_the_overlap_of_a_signal_at_stop():
    """The most that a train is given at once comes to lie at every place around the signal."""
    for front_m in range(1000, 2000, 25):
        rbc = line()
        rbc.front_m = front_m
        rbc.tell(way=rbc.way("S14"))
        rbc.call()
        assert 13_000 < rbc.end_of_authority_m() <= 14_000


def test_an_authority_is_cut_back_when_its_route_is_gone():
    rbc = running("S3")
    rbc.tell(way=rbc.way("S2"))
    assert rbc.end_of_authority_m() == pytest.approx(2000, abs=1)


def test_a_way_that_crosses_the_agreement_to_shorten_does_not_undo_it():
    rbc = line()
    rbc.tell(way=rbc.way("S3"))
    request = wire.ShorteningRequest(train="T1", to_m=2000 - rbc.origin_m)
    rbc.send("interlocking", shortening_request=request)
    rbc.tell(way=rbc.way("S3"))
    rbc.call()
    assert rbc.to_interlocking[0].shortening_answer.agreed
    assert rbc.end_of_authority_m() == pytest.approx(2000, abs=1)


def test_a_restriction_reaches_a_train_that_runs_on_under_a_conditional_stop():
    rbc = running()
    rbc.tell(emergency_stop=wire.EmergencyStop(train="T1", at_m=2400))
    rbc.to_train.clear()
    rbc.tell(restriction=wire.SpeedRestriction(track="main", from_m=1500, to_m=1600, speed_ms=10))
    assert not rbc.received(m.MovementAuthority)
    (message,) = rbc.received(m.GeneralMessage)
    assert [type(packet) for packet in message.packets] == [TemporarySpeedRestriction]


def test_it_does_so_too_if_the_authority_that_held_it_was_lost():
    rbc = running()
    rbc.acknowledges = False
    rbc.tell(restriction=wire.SpeedRestriction(track="main", from_m=1500, to_m=1600, speed_ms=10))
    rbc.to_train.clear()
    rbc.tell(emergency_stop=wire.EmergencyStop(train="T1", at_m=2400))
    assert isinstance(rbc.received(m.GeneralMessage)[0].packets[0], TemporarySpeedRestriction)


def test_an_emergency_stop_is_repeated_to_a_train_that_is_not_heard():
    rbc = running()
    rbc.tell(emergency_stop=wire.EmergencyStop(train="T1"))
    rbc.wait(60)
    assert len(rbc.received(m.UnconditionalEmergencyStop)) > 12


def test_a_train_that_overrides_may_run_no_further_than_its_permission():
    """SUBSET-026 4.4.11.1.6.4 b"""
    rbc = running("S1")
    rbc.report(at_m=900)
    to_m = 1100 - rbc.origin_m
    rbc.tell(
        clearance_request=wire.ClearanceRequest(way=rbc.way("S1"), to_m=to_m, short_of_stop=True)
    )
    rbc.mode = Mode.SR
    rbc.report()
    rbc.report(at_m=920)
    (authorisation,) = rbc.received(m.StaffResponsibleAuthorisation)
    assert authorisation.distance_m == pytest.approx(200, abs=1)
