"""The one contact that is no collision: a booked join, at its stop and at walking pace."""

import pytest

from tests.recorder.bench import Bench, railway


def booked(tmp_path):
    stops = [
        {"id": it, "at_m": at_m} for it, at_m in (("West", 300), ("Mid", 2000), ("East", 9000))
    ]
    scenario = railway({"stops": stops, "signals": [{"id": "S", "at_m": 1200}]}, ("A", "B", "C"))
    scenario["trains"][0]["stops"] = ["West", {"stop": "Mid", "joined_by": "B"}, "East"]
    scenario["trains"][1]["stops"] = ["West", "Mid"]
    return Bench(scenario, tmp_path)


def touch(bench, name="B", *, host_m=2000, kmh=3.6, into_m=0.1):
    """For 10 s, up to the rear of A."""
    host = bench.train("A", host_m).drive(13, 0)
    portion = bench.train(name, host_m - 100 + into_m - 10 * kmh / 3.6).drive(10, kmh)
    return host, portion.drive(3, 0)


def test_the_booked_train_may_touch_at_walking_pace(tmp_path):
    touch(bench := booked(tmp_path))
    assert bench.violations("collision") == []


@pytest.mark.parametrize(
    "how", [{"name": "C"}, {"kmh": 6}, {"into_m": 0.5}, {"host_m": 2050}], ids=str
)
def test_any_other_contact_is_a_collision(tmp_path, how):
    touch(bench := booked(tmp_path), **how)
    assert len(bench.violations("collision")) == 1


def test_a_blow_between_two_samples_counts(tmp_path):
    bench = booked(tmp_path)
    bench.train("A", 2000).drive(3, 0)
    bench.train("B", 1899.1).drive(0.4, 9).record("coupled", other="A", speed_kmh=9).drive(2, 0)
    assert len(bench.violations("collision")) == 1


def test_the_joined_train_is_as_long_as_both(tmp_path):
    bench = booked(tmp_path)
    host, portion = touch(bench)
    host.record("joined", other="B", length_m=200).drive(20, 0)
    portion.leave()
    bench.train("C", 1750, t_s=20).drive(6, 36)
    [found] = bench.violations("collision")
    assert (found.trains, found.t_s) == (["C", "A"], pytest.approx(25, abs=0.03))
