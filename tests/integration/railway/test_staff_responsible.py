"""The trackside limits a train in Staff Responsible (SUBSET-026 4.4.11.1.3 d, 5.8)."""

import pytest

from tests.integration.railway.runs import Run
from tests.railway.layouts import passing_loop, scenario, track

pytestmark = pytest.mark.slow


def without_authorities(level, signal):
    """A fault that leaves a train to go on by the signaller's permission."""
    return {"kind": "leu_failure", "signal": signal} if level == 1 else {"kind": "radio_outage"}


def to_the_buffers(level, *faults):
    main = track("main", 1900, kmh=100, level=level, up={"S": 600}, stops={"A": 300, "B": 1800})
    faults = [without_authorities(level, "S"), *faults]
    return scenario([main], ["A", "B"], faults=faults, max_duration_s=600)


def reckless(from_s):
    return {"kind": "reckless_driver", "train": "T1", "from_s": from_s}


@pytest.mark.parametrize("level", [1, 2, 3])
def test_a_reckless_driver_is_tripped_in_time_before_the_end_of_the_line(level, tmp_path):
    run = Run(to_the_buffers(level, reckless(170)), tmp_path, arrives=False)
    assert run.train().modes[-2:] == ["SR", "TR"]
    assert run.events("trip")[-1].detail["clause"].endswith("[54]")
    assert run.values("speed_kmh")[-1] == 0


def test_so_is_one_who_runs_away_from_any_of_the_groups_before_it(tmp_path):
    sound = Run(to_the_buffers(1), tmp_path / "sound")
    stands = sound.values("t_s, position_m, speed_kmh", 1500, 1790)
    places = {round(position_m / 20): t_s for t_s, position_m, kmh in stands if kmh < 1}
    assert len(places) > 1
    for t_s in places.values():
        run = Run(to_the_buffers(1, reckless(t_s + 2)), tmp_path / str(t_s), arrives=False)
        assert run.train().modes[-2:] == ["SR", "TR"]


@pytest.mark.parametrize("level", [1, 2, 3])
def test_a_sound_driver_with_permission_overrides_and_arrives(level, tmp_path):
    run = Run(to_the_buffers(level), tmp_path)
    assert run.train().modes[-2:] == ["SR", "SB"]
    assert not [trip for trip in run.events("trip") if trip.detail["position_m"] > 700]


@pytest.mark.parametrize("level", [1, 2, 3])
def test_a_reckless_driver_is_stopped_short_of_points_that_are_not_set(level, tmp_path):
    stuck = {"kind": "points_failure", "points": "W1"}
    faults = [without_authorities(level, "S"), stuck, reckless(200)]
    document = passing_loop(["W", "L"], level=level, faults=faults, max_duration_s=600)
    document["tracks"][0]["signals"].append({"id": "S", "at_m": 700})
    run = Run(document, tmp_path, arrives=False)
    assert run.train().modes[-2:] == ["SR", "TR"]
    assert 2300 < run.values("position_m", track="west")[-1] < 2800


@pytest.mark.parametrize("level", [2, 3])
def test_trains_that_wheel_slip_holds_short_in_a_loop_draw_up_to_clear_the_points(level, tmp_path):
    slip = {"kind": "odometer_slip", "percent": 30, "from_s": 150, "to_s": 300}
    faults = [slip | {"train": train} for train in ("T1", "T2")]
    document = passing_loop(["W", "E"], ["E", "W"], level=level, train_m=488, faults=faults)
    run = Run(document, tmp_path)
    assert any(run.events("permission_taken", train=train) for train in ("T1", "T2"))
    assert run.interventions("T1")[0] == run.interventions("T2")[0] == 0


def test_a_train_gets_its_first_authority_although_the_next_rbc_has_nothing_to_offer(tmp_path):
    main = track("main", 4000, stops={"A": 2500, "M": 2800, "N": 3190, "B": 3500})
    main["levels"] = [
        {"from_m": 0, "level": 3, "rbc": "w"},
        {"from_m": 3000, "level": 3, "rbc": "e"},
    ]
    stall = {"kind": "train_stall", "train": "T1", "to_s": 200}
    run = Run(scenario([main], ["N", "B"], ["A", "M"], faults=[stall]), tmp_path)
    assert run.events("arrived", train="T2")[0].t_s < 200 < run.events("arrived")[0].t_s


def test_a_driver_overrides_at_a_group_between_the_train_and_a_stop_close_to_a_signal(tmp_path):
    signals = {"S": 1100, "LAST": 1657}
    main = track("main", 1841, up=signals, stops={"A": 900, "B": 1645})
    run = Run(scenario([main], ["A", "B"], faults=[without_authorities(1, "S")]), tmp_path)
    assert run.train().modes[-2:] == ["SR", "SB"]
