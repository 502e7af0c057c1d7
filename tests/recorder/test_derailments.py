import pytest

from tests.recorder.bench import Bench, railway
from tests.recorder.test_collisions import JUNCTION


@pytest.fixture
def bench(tmp_path):
    return Bench(railway(**JUNCTION), tmp_path)


@pytest.mark.parametrize(("t_s", "derails"), [(10.2, True), (15.1, True), (15.4, False)])
def test_points_must_not_move_until_the_rear_has_passed(bench, t_s, derails):
    bench.train("A", 9795, "main", "left").drive(10.3, 72).drive(10, 72)  # On them 10.25-15.25 s.
    bench.points(t_s, "P", "moving")
    assert [it.kind for it in bench.violations("derailment")] == ["derailment"] * derails


def test_points_may_move_ahead_of_a_train(bench):
    bench.points(1, "P", "moving")
    bench.points(7, "P", "reverse")
    bench.train("A", 9800, "main", "right").drive(20, 72)
    assert bench.violations("derailment") == []


def test_repeating_the_lie_of_points_is_no_movement(bench):
    bench.train("A", 9800, "main", "left").drive(20, 72)
    bench.points(12, "P", "normal")
    assert bench.violations("derailment") == []


@pytest.mark.parametrize(("leg", "derails"), [("-right", True), ("-left", False)])
def test_trailing_points_must_lie_for_the_train(bench, leg, derails):
    bench.train("A", 200, leg, "-main").drive(20, 72)
    cause = "A ran onto points P, which were set against it"
    assert [it.detail for it in bench.violations("derailment")] == [cause] * derails


@pytest.mark.parametrize(("seconds", "derails"), [(10, False), (11, True)])
def test_a_train_must_not_pass_the_end_of_a_track(bench, seconds, derails):
    bench.train("A", 1900, "left").drive(seconds, 36).drive(3, 0)
    assert [it.detail for it in bench.violations("derailment")] == [
        "A ran off the end of track left"
    ] * derails


def test_a_vehicle_that_leaves_the_rails_is_reported_once(bench):
    train = bench.train("A", 1900, "left").drive(10.5, 36)
    train.record("derailed", cause="it overran the end of the line").drive(2, 0)
    assert [(it.t_s, it.kind) for it in bench.violations("derailment")] == [(10.5, "derailment")]


def test_a_train_may_be_placed_on_points_the_moment_that_they_have_come_to_rest(bench):
    bench.points(1, "P", "moving")
    bench.points(7, "P", "reverse")
    bench.train("A", 10_050, "main", "right", t_s=7).drive(5, 36)
    assert bench.violations("derailment") == []


def test_a_train_must_not_run_onto_points_before_they_have_come_to_rest(bench):
    bench.points(1, "P", "moving")
    bench.points(10.4, "P", "reverse")
    bench.train("A", 9795, "main", "right").drive(20, 72)
    assert [it.detail for it in bench.violations("derailment")] == [
        "A ran onto points P, which were moving"
    ]
