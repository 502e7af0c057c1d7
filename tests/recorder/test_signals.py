"""Trains start at 1,000 m and run at 10 m/s. S1 is at 2,000 m, and its danger point at 2,100 m."""

import pytest

from tests.recorder.bench import Bench, railway, track
from tests.recorder.test_authorities import BY_THE_INTERLOCKING, SIGNALS
from tests.recorder.test_danger_points import lineside

BY_THE_DRIVER = ("danger_point_passed", "driver", "A")


@pytest.fixture
def bench(tmp_path):
    return Bench(railway(SIGNALS), tmp_path)


@pytest.mark.parametrize(
    ("mode", "level", "t_s"),
    [("UN", "0", 100), ("SN", "ntc", 100), ("SR", "1", 110), ("SR", "2", 110), ("FS", "3", 110)],
)
def test_a_signal_at_stop_is_not_passed_at_any_level(bench, mode, level, t_s):
    bench.train("A", 1000, mode=mode, level=level).drive(130, 36)
    [found] = bench.violations()
    assert (found.kind, found.t_s) == ("danger_point_passed", pytest.approx(t_s))
    assert found.at_fault == ("train" if mode == "FS" else "driver")


def test_an_authority_that_a_train_in_staff_responsible_has_not_taken_is_not_at_fault(bench):
    bench.train("A", 1002, mode="SR", level="1").reads(lineside(1500), balises=1).drive(130, 36)
    assert bench.verdicts() == [BY_THE_DRIVER]


def test_a_train_that_is_tripped_there_may_use_the_overlap(bench):
    train = bench.train("A", 1000, mode="SR", level="1").drive(100, 36)
    train.becomes(mode="TR").drive(9, 36).drive(5, 0)
    assert bench.verdicts() == []


def test_a_clear_signal_goes_back_to_stop_behind_the_train(bench):
    bench.clears(0, "A", "S1")
    bench.shows(100.5, "S1", proceed=False)
    bench.train("A", 1002, mode="UN", level="0").drive(130, 36)
    assert bench.verdicts() == []


@pytest.mark.parametrize(("put_back_s", "verdicts"), [(20, [BY_THE_DRIVER]), (95, [])])
def test_a_driver_stops_at_a_signal_that_is_put_back_if_there_is_room(bench, put_back_s, verdicts):
    bench.clears(0, "A", "S1")
    bench.shows(put_back_s, "S1", proceed=False)
    bench.train("A", 1000, mode="UN", level="0").drive(130, 36)
    assert bench.verdicts() == verdicts


@pytest.mark.parametrize(
    ("to_signal", "is_set", "verdicts"),
    [("S2", True, []), ("S1", True, [BY_THE_DRIVER]), ("S2", False, [BY_THE_INTERLOCKING])],
)
def test_permission_leads_over_a_set_route_up_to_a_signal(bench, to_signal, is_set, verdicts):
    if is_set:
        bench.route(0, "A", "S1")
    bench.interlocking.record(5000, "permission", train="A", to_signal=to_signal)
    bench.train("A", 1000, mode="SR", level="1").drive(130, 36)
    assert bench.verdicts() == verdicts


def test_a_signal_must_not_be_clear_with_no_route_for_the_train(bench):
    bench.clears(0, "B", "S1")
    bench.train("A", 1000, mode="UN", level="0").drive(130, 36)
    assert bench.verdicts() == [BY_THE_INTERLOCKING]


def test_after_changing_ends_a_train_meets_the_signals_of_its_new_way(bench):
    train = bench.train("A", 1700, "-main", mode="UN", level="0").drive(2, 36).drive(1, 0)
    train.change_ends().drive(30, 36)  # From 1,780 m.
    assert [it.t_s for it in bench.violations()] == [pytest.approx(25)]


def test_a_signal_for_the_other_direction_does_not_count(bench):
    bench.train("A", 2500, "-main", mode="UN", level="0").drive(100, 36)
    assert bench.verdicts() == []


@pytest.mark.parametrize("length_m", [289.2, 489.3, 311.1])
def test_a_signal_at_the_very_end_of_a_track_is_not_lost_to_rounding(tmp_path, length_m):
    tracks = [track("short", length_m, signals=[{"id": "S", "at_m": length_m}]), track("onward")]
    joins = [["main.end", "short.start"], ["short.end", "onward.start"]]
    bench = Bench(railway(tracks=tracks, joins=joins), tmp_path)
    bench.train("A", 9765.3, "main", "short", "onward", mode="UN", level="0").drive(80, 36)
    assert bench.verdicts() == [BY_THE_DRIVER]
