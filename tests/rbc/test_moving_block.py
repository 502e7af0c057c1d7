"""Level 3: what a following train may be given."""

from functools import partial

import pytest

from etcsim.language import messages as m
from etcsim.language.packets import (
    AuthorityRequestParameters,
    GradientProfile,
    Integrity,
    TemporarySpeedRestriction,
)
from etcsim.wire.v1.radio_pb2 import RadioFrame
from etcsim.wire.v1.trackside_pb2 import PermissionRequest, StartRequest
from tests.interlocking.bench import Bench
from tests.railway.layouts import scenario, track

TRAIN_M = 150
MARGIN_M = 20
THERE_AND_BACK = [
    {"from_m": from_m, "level": 3, "rbc": rbc}
    for from_m, rbc in ((0, "rbc"), (800, "other"), (1100, "rbc"))
]


def line(*, border_m=None, track_keys=(), **keys):
    """T1 begins at 1,500 m, T2 at 500 m, and T3 at 2,500 m."""
    stops = {"A": 500, "M": 1500, "N": 2500, "B": 19_800}
    main = track("main", 20_000, level=3, stops=stops, up={"S1": 2000, "S2": 3000})
    main.update(track_keys)
    if border_m:
        main["levels"].append({"from_m": border_m, "level": 3, "rbc": "east"})
    return Bench(scenario([main], ["M", "B"], ["A", "B"], ["N", "B"], **keys))


def pair(bench):
    return bench.train("T1").start(), bench.train("T2").start()


def test_the_danger_point_follows_the_confirmed_rear_of_the_train_ahead():
    """SUBSET-026 3.6.5.2.4"""
    first, second = pair(line())
    for front_m in (1600, 1750, 2100):
        first.run_to(front_m)
        assert second.danger_point_m() == pytest.approx(front_m - TRAIN_M - MARGIN_M, abs=1)


def test_a_train_that_keeps_asking_close_behind_another_is_told_not_to_until_it_has_room():
    """SUBSET-026 3.8.2.5"""
    first, second = pair(line())

    def asks():
        packets = (packet for each in second.received(m.GeneralMessage) for packet in each.packets)
        *_, last = (each for each in packets if isinstance(each, AuthorityRequestParameters))
        return last.before_indication_ms is not None

    told = []
    for front_m in (1600, 1700):
        first.run_to(front_m)
        second.report(partial(m.AuthorityRequest, m.RequestReason.APPROACHING_END))
        told.append(asks())
    for front_m in (4000, 6000):
        first.run_to(front_m)
    assert [*told, asks()] == [True, False, True]


def test_the_track_is_described_once_for_many_authorities():
    """SUBSET-026 3.7.2.3"""
    first, second = pair(line())
    first.run_to(1600)
    (slopes,) = second.packets(GradientProfile)
    described_m = second.place_of(second.heard[-1], slopes.end_m)
    assert second.heard[-1].acknowledge
    first.run_to(2100)
    assert second.packets(object) == []
    assert 1900 < second.danger_point_m() < described_m


def test_a_description_that_was_not_acknowledged_is_not_relied_on():
    first, second = pair(line())
    second.acknowledges = False
    for front_m in (1600, 1700, 1800):
        first.run_to(front_m)
        assert second.packets(GradientProfile)


def test_a_line_with_many_changes_is_described_afresh_so_that_no_detail_is_lost():
    steps = [{"from_m": 100 * n, "permille": n % 7} for n in range(200)]
    first, second = pair(line(track_keys={"gradients": steps}))
    for front_m in (1600, 1700):
        first.run_to(front_m)
        (slopes,) = second.packets(GradientProfile)
        assert [each.permille for each in slopes.steps[1:11]] == [n % 7 for n in range(5, 15)]


def test_a_restriction_reaches_a_train_that_knows_the_track_but_has_no_authority_there_yet():
    extent = {"track": "main", "from_m": 5000, "to_m": 5100}
    bench = line(actions=[{"kind": "impose_tsr", "at_s": 80, "id": "works", "kmh": 40, **extent}])
    first, second = pair(bench)
    first.run_to(1600)
    bench.wait_until(85)
    second.heard.clear()
    second.run_to(1400)
    for front_m in (3500, 6000):
        first.run_to(front_m)
        second.run_to(front_m - 2000)
    assert second.end_of_authority_m() > 5100
    packets = [packet for each in second.received(m.MovementAuthority) for packet in each.packets]
    assert any(isinstance(packet, TemporarySpeedRestriction) for packet in packets)


@pytest.mark.parametrize("integrity", [Integrity.LOST, Integrity.UNKNOWN])
def test_track_stays_protected_behind_a_train_that_does_not_confirm_its_integrity(integrity):
    first, second = pair(line())
    before_m = second.danger_point_m()
    first.integrity = integrity
    first.run_to(2400)
    second.run_to(1000)
    assert second.danger_point_m() == pytest.approx(before_m, abs=1)
    first.integrity = Integrity.CONFIRMED_BY_DEVICE
    first.report(m.TrainPositionReport)
    assert second.danger_point_m() > 2200


def test_a_silent_train_keeps_its_track_even_across_a_restart():
    bench = line(faults=[{"kind": "rbc_restart", "rbc": "rbc", "from_s": 100, "to_s": 110}])
    first, second = pair(bench)
    before_m = second.danger_point_m()
    first.move_to(2400)
    bench.wait(600)
    second.heard.clear()
    second.transmit(RadioFrame(kind=RadioFrame.KIND_CONNECT_REQUEST))
    second.run_to(1000)
    assert second.danger_point_m() == pytest.approx(before_m, abs=1)


def test_a_driver_without_radio_gets_no_permission_towards_a_train_ahead():
    bench = line()
    first, second = pair(bench)
    bench.wait(60)
    second.tell(permission_request=PermissionRequest())
    first.tell(permission_request=PermissionRequest())
    bench.wait()
    assert (len(first.permissions), len(second.permissions)) == (1, 0)


def test_a_driver_without_radio_may_close_up_to_a_train_that_stands():
    bench = line()
    first, second = pair(bench)
    request = PermissionRequest(track="main", at_m=520)
    bench.wait(60)
    second.tell(permission_request=request)
    bench.wait(10)
    assert second.permissions == []

    first.stand("it has stalled")
    second.tell(permission_request=request)
    bench.wait(10)
    (permission,) = second.permissions
    assert permission.from_m + permission.distance_m == pytest.approx(1520 - TRAIN_M - 60, abs=1)

    second.move_to(1305)
    second.tell(permission_request=PermissionRequest(track="main", at_m=1305))
    bench.wait(10)
    assert len(second.permissions) == 1


def test_a_train_is_not_admitted_into_the_authority_of_another():
    bench = line()
    first = bench.train("T1").start()
    assert first.end_of_authority_m() > 2500
    third = bench.train("T3").ask_to_start()
    first.run_to(2600)
    assert not third.is_granted
    assert "T1 is there, or holds an authority" in bench.events("waiting", train="T3")[0]["cause"]
    first.run_to(3000)
    assert third.is_granted


def test_a_train_that_waits_to_enter_is_not_starved_by_those_that_come_later():
    bench = line()
    first, second = pair(bench)
    third = bench.train("T3").ask_to_start()
    for front_m in (2500, 2700, 3500):
        first.run_to(front_m)
    assert third.is_granted
    assert second.danger_point_m() < 2500 - TRAIN_M


def test_hybrid_level_3_frees_whole_sub_sections():
    first, second = pair(line(engineering={"hybrid_level_3": True, "sub_section_m": 200}))
    ends_m = []
    for rear_m in (1410, 1590, 1610):
        first.run_to(rear_m + TRAIN_M)
        ends_m.append(second.danger_point_m() + MARGIN_M)
    assert ends_m == pytest.approx([1400, 1400, 1600], abs=1)


def test_hybrid_level_3_frees_track_by_detection_behind_a_train_without_integrity():
    bench = line(engineering={"hybrid_level_3": True})
    first, second = bench.train("T1"), bench.train("T2")
    first.integrity = Integrity.UNKNOWN
    first.start().run_to(2100)
    second.start()
    assert second.danger_point_m() < 1500 - TRAIN_M
    first.run_to(2160)
    assert second.danger_point_m() == pytest.approx(2000 - MARGIN_M, abs=1)


def test_moving_block_goes_on_across_the_border_between_two_rbcs():
    bench = line(border_m=2200)
    first, second = pair(bench)
    first.run_to(2100)
    first.rbc = "east"
    first.call()
    first.run_to(2300)
    second.run_to(1000)
    assert second.danger_point_m() < 2300 - TRAIN_M
    first.run_to(2800)
    second.run_to(1200)
    assert second.danger_point_m() == pytest.approx(2800 - TRAIN_M - MARGIN_M, abs=2)


def test_on_a_line_used_both_ways_a_train_enters_as_soon_as_the_one_before_has_passed():
    main = track("main", 20_000, level=3, stops={"A": 500, "M": 9000, "B": 19_800})
    bench = Bench(scenario([main], ["A", "B"], ["M", "B"], ["B", "A"]))
    first = bench.train("T1").start()
    first.run_to(7500)
    second = bench.train("T2").ask_to_start()
    first.run_to(9100)
    assert not second.is_granted
    first.run_to(9400)
    bench.wait()
    assert second.is_granted


def test_an_authority_leads_through_a_short_area_and_back_to_the_train_ahead():
    bench = line(track_keys={"levels": THERE_AND_BACK})
    first, second = pair(bench)
    for front_m in (1600, 2100):
        first.run_to(front_m)
        assert second.danger_point_m() == pytest.approx(front_m - TRAIN_M - MARGIN_M, abs=2)


def test_a_driver_gets_no_permission_towards_a_train_beyond_another_rbcs_area():
    bench = line(track_keys={"levels": THERE_AND_BACK})
    _, second = pair(bench)
    bench.wait(60)
    second.tell(permission_request=PermissionRequest())
    bench.wait(10)
    assert second.permissions == []


def test_a_train_that_changes_ends_keeps_its_place_from_one_that_waits_to_enter_there():
    main = track("main", 5000, level=3, stops={"A": 500, "B": 3000, "C": 2900})
    bench = Bench(scenario([main], ["A", "B", "A"], ["C", "A"]))
    first = bench.train("T1").start()
    first.run_to(3000)
    second = bench.train("T2").ask_to_start()
    first.is_granted = False
    first.tell(start_request=StartRequest(mission=1))
    bench.wait(10)
    assert (first.is_granted, second.is_granted) == (True, False)
