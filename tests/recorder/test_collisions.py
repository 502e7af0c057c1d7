import pytest

from tests.recorder.bench import Bench, railway, track

JUNCTION = {
    "tracks": [track("left", 2000), track("right", 2000)],
    "points": [{"id": "P", "toe": "main.end", "normal": "left.start", "reverse": "right.start"}],
}
CROSSING = {
    "tracks": [track("onward", 2000), track("north", 2000), track("south", 2000)],
    "crossings": [
        {"id": "X", "first": ["main.end", "onward.start"], "second": ["north.end", "south.start"]}
    ],
}


def test_running_into_the_rear_of_a_train_is_timed_between_samples(tmp_path):
    bench = Bench(railway(), tmp_path)
    bench.train("A", 2000).drive(20, 0)
    bench.train("B", 1795).drive(20, 36)  # 105 m from the rear at 1,900 m, at 10 m/s.
    [found] = bench.violations("collision")
    assert (found.kind, found.trains) == ("collision", ["B", "A"])
    assert found.t_s == pytest.approx(10.5, abs=0.03)
    assert found.detail == "B ran into the rear of A"


def test_following_a_metre_behind_at_speed_is_no_collision(tmp_path):
    bench = Bench(railway(), tmp_path)
    bench.train("A", 2000).drive(20, 250)
    bench.train("B", 1899).drive(20, 250)
    assert bench.violations("collision") == []


def test_short_trains_that_pass_through_each_other_within_a_second_collide(tmp_path):
    bench = Bench(railway(stock={"length_m": 10}), tmp_path)
    bench.train("A", 2000).drive(3, 288)
    bench.train("B", 2200, "-main").drive(3, 288)  # 40 m apart at 1 s, and clear again at 2 s.
    [found] = bench.violations("collision")
    assert "head-on" in found.detail
    assert found.t_s == pytest.approx(1.25, abs=0.03)


def test_a_train_between_two_others_does_not_hide_their_collision(tmp_path):
    bench = Bench(railway(trains="ABC"), tmp_path)
    for name, at_m in zip("ABC", (2000, 2030, 2060), strict=True):
        bench.train(name, at_m).drive(1, 0)
    assert {frozenset(it.trains) for it in bench.violations("collision")} == set(
        map(frozenset, ("AB", "AC", "BC"))
    )


@pytest.mark.parametrize(("enters_s", "collisions"), [(5.2, 1), (5.6, 0)])
def test_a_train_may_enter_where_another_has_just_left(tmp_path, enters_s, collisions):
    bench = Bench(railway(), tmp_path)
    bench.train("A", 2000).drive(5.4, 0).leave()
    bench.train("B", 2000, t_s=enters_s).drive(3, 0)
    assert len(bench.violations("collision")) == collisions


@pytest.mark.parametrize(("from_points_m", "collisions"), [(3, 1), (300, 0)])
def test_a_train_that_stands_foul_of_points_is_struck(tmp_path, from_points_m, collisions):
    bench = Bench(railway(**JUNCTION), tmp_path)
    bench.train("A", from_points_m, "-right").drive(30, 0)
    bench.train("B", 9900, "main", "left").drive(30, 72)
    found = bench.violations("collision")
    assert [it.detail for it in found] == ["B struck the side of A at P"] * collisions


@pytest.mark.parametrize(("later_s", "collisions"), [(0, 1), (30, 0)])
def test_trains_on_a_crossing_at_the_same_time_collide(tmp_path, later_s, collisions):
    bench = Bench(railway(**CROSSING), tmp_path)
    bench.train("A", 9800, "main", "onward").drive(60, 72)
    bench.train("B", 200, "-south", "-north", t_s=later_s).drive(30, 72)
    assert [it.kind for it in bench.violations("collision")] == ["collision"] * collisions


def test_a_rear_that_is_still_on_the_track_behind_is_struck_there(tmp_path):
    bench = Bench(railway(**JUNCTION), tmp_path)
    bench.train("A", 9990, "main", "left").drive(4, 36).drive(30, 0)  # The rear is at 9,930 m.
    bench.train("B", 9700).drive(24, 36)
    [found] = bench.violations("collision")
    assert found.t_s == pytest.approx(23, abs=0.03)


def test_changing_ends_does_not_move_a_train(tmp_path):
    bench = Bench(railway(trains="ABC"), tmp_path)
    bench.train("A", 2000).drive(2.5, 0).change_ends().drive(5, 0)
    bench.train("B", 1899).drive(8, 0)
    bench.train("C", 2101).drive(8, 0)
    assert bench.violations("collision") == []
