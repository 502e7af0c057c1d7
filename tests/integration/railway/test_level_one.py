"""Level 1 with trains on it: authorities, infill, release speeds and failures."""

import pytest

from tests.integration.railway.runs import Run
from tests.railway.layouts import passing_loop, plain_line, scenario, track

pytestmark = pytest.mark.slow


def held_at_s2(until_s, **engineering):
    """S2, at 2,200 m, shows stop until that time."""
    hold = {"kind": "cancel_route", "signal": "S2", "at_s": 0, "hold_s": until_s}
    return plain_line(actions=[hold], engineering=engineering)


def test_an_authority_covers_as_many_blocks_as_the_speed_needs(tmp_path):
    """SUBSET-026 3.8.3: from 160 km/h a train needs several blocks of 400 m to stop."""
    main = track("main", 8000, kmh=160, stops={"A": 300, "B": 7900}, signals={"every_m": 400})
    run = Run(scenario([main], ["A", "B"]), tmp_path)
    assert min(run.values("speed_kmh", 2500, 5000)) > 158
    assert min(run.values("authority_m", 2500, 5000)) > 4 * 400
    assert run.interventions() == (0, 0, 0)
    assert run.events("rejected") == []


@pytest.mark.parametrize(
    ("stops", "taken", "kmh"), [(["W", "E"], "through", 120), (["W", "L", "E"], "loop", 40)]
)
def test_the_authority_has_the_speed_of_the_route_that_is_set(stops, taken, kmh, tmp_path):
    run = Run(passing_loop(stops), tmp_path)
    assert set(run.values("mrsp_kmh", 5, 140, track=taken)) == {kmh}
    assert kmh - 3 < max(run.values("speed_kmh", 5, 140, track=taken)) <= kmh + 1
    assert run.interventions() == (0, 0, 0)


def test_infill_frees_a_train_that_is_braking_for_a_signal_that_has_cleared(tmp_path):
    """SUBSET-026 3.9: S2 clears after the train has passed S1, and 400 m before the infill."""
    (tmp_path / "without").mkdir()
    without = Run(held_at_s2(55), tmp_path / "without")
    with_infill = Run(held_at_s2(55, infill_m=[600]), tmp_path)
    assert min(without.values("speed_kmh", 1500, 2300)) < 40
    assert min(with_infill.values("speed_kmh", 1500, 2300)) > 75
    assert with_infill.interventions() == without.interventions() == (0, 0, 0)


@pytest.mark.parametrize(("release", "kmh"), [(15, 15), ("national", 40)])
def test_a_train_draws_up_to_a_cleared_signal_within_the_release_speed(release, kmh, tmp_path):
    """SUBSET-026 3.13.9.4"""
    run = Run(held_at_s2(200, release_kmh=release, overlap_m=200), tmp_path)
    assert min(run.values("speed_kmh", 2100, 2180)) == 0
    assert min(run.values("t_s", 2200, 2300)) > 200
    assert set(run.values("release_kmh", 2100, 2175)) == {kmh}
    assert max(run.values("speed_kmh", 2165, 2185)) <= kmh
    assert run.interventions() == (0, 0, 0)


def test_a_reckless_train_is_stopped_within_the_overlap(tmp_path):
    """SUBSET-026 3.13.9.4.8: the release speed calculated on board protects the danger point."""
    reckless = {"kind": "reckless_driver", "train": "T1", "from_s": 20, "to_s": 280}
    run = Run(held_at_s2(300) | {"faults": [reckless]}, tmp_path)
    assert run.train().trips == 1
    assert 2183 < max(run.values("position_m * (t_s < 300)")) < 2300


def test_a_failed_leu_trips_a_train_which_goes_on_under_the_driver(tmp_path):
    """SUBSET-026 3.16.2.4.9, 5.11: the authority comes back at the next signal."""
    run = Run(plain_line(faults=[{"kind": "leu_failure", "signal": "S2"}]), tmp_path)
    assert run.train().modes == ["SB", "SR", "FS", "TR", "PT", "SR", "FS", "SB"]
    assert "Trackside malfunction" in [event.detail["text"] for event in run.events("text")]
    assert set(run.values("mode", 3000, 3380)) == {"SR"}
    assert max(run.values("speed_kmh", 3000, 3380)) <= 40
    assert set(run.values("mode", 3400, 5700)) == {"FS"}


def test_an_leu_that_is_repaired_in_time_does_not_stop_the_train(tmp_path):
    run = Run(plain_line(faults=[{"kind": "leu_failure", "signal": "S3", "to_s": 60}]), tmp_path)
    assert run.train().modes == ["SB", "SR", "FS", "SB"]
    assert min(run.values("speed_kmh", 2000, 4000)) > 115


@pytest.mark.parametrize("kind", ["missing_balise", "corrupt_balise"])
@pytest.mark.parametrize("balise", [None, 1])
def test_an_unread_signal_group_brakes_the_train_to_a_stand(kind, balise, tmp_path):
    """SUBSET-026 3.16.2.3.1, 3.16.2.4.1, 3.16.2.6"""
    run = Run(plain_line(faults=[{"kind": kind, "group": "S2", "balise": balise}]), tmp_path)
    brake = run.events("service_brake")[0]
    assert 2180 < brake.detail["position_m"] < 2230
    assert min(run.values("speed_kmh", 2200, 3380)) == 0
    assert set(run.values("mode", 3400, 5700)) == {"FS"}


def test_a_missing_group_that_only_locates_has_no_effect(tmp_path):
    """SUBSET-026 3.4.4.2.1: its linking reaction is none."""
    run = Run(plain_line(faults=[{"kind": "missing_balise", "group": "S2:approach"}]), tmp_path)
    assert run.interventions() == (0, 0, 0)
    assert min(run.values("speed_kmh", 2000, 4000)) > 115
