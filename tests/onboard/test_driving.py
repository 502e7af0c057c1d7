"""One train and its driver in whole runs."""

import pytest

from tests.onboard.short_line import EMU, FREIGHT, events, rows, short_line
from tests.simulation import simulate

LEVELS = pytest.mark.parametrize("level", [1, 2, 3])


def undisturbed(summary):
    train = summary.train("T")
    counts = (train.trips, train.emergency_brakes, train.service_brakes)
    return train.arrived_s is not None and counts == (0, 0, 0) and not summary.violations


@LEVELS
def test_a_mission_goes_from_stand_by_to_stand_by(level, tmp_path):
    summary = simulate(short_line(level), tmp_path)
    assert undisturbed(summary)
    assert list(summary.train("T").modes) == ["SB", "SR", "FS", "SB"]
    assert list(summary.train("T").levels) == [str(level)]


@pytest.mark.slow
@LEVELS
@pytest.mark.parametrize("stock", [EMU, FREIGHT], ids=["emu", "freight"])
@pytest.mark.parametrize("permille", [-20, 0, 20])
def test_the_driver_stops_at_each_platform_and_keeps_each_limit(level, stock, permille, tmp_path):
    track = {
        "gradients": [{"from_m": 0, "permille": permille}],
        "speeds": [
            {"from_m": 0, "kmh": 100},
            {"from_m": 2000, "kmh": 40},
            {"from_m": 2100, "kmh": 100},
        ],
    }
    stops = ("A", {"stop": "B", "dwell_s": 40}, "C")
    assert undisturbed(simulate(short_line(level, stock, stops, track), tmp_path))
    standing = "select count(*) from samples where speed_kmh = 0 and abs(position_m - ?) <= 10"
    assert rows(tmp_path, standing, 2950)[0][0] >= 40
    assert rows(tmp_path, standing, 4500)[0][0] >= 1
    fastest = "select max(speed_kmh) from samples where position_m between 2000 and ?"
    assert 35 < rows(tmp_path, fastest, 2100 + stock["length_m"])[0][0] < 42


def test_a_train_waits_for_its_departure_time(tmp_path):
    simulate(short_line(1, stops=("A", {"stop": "B", "depart_s": 300}, "C")), tmp_path)
    moving = "select min(t_s) from samples where speed_kmh > 0 and position_m > 2940 and t_s > 200"
    assert 300 < rows(tmp_path, moving)[0][0] <= 306


def test_a_stalled_train_stands_until_the_fault_ends(tmp_path):
    stall = {"kind": "train_stall", "train": "T", "from_s": 40, "to_s": 200}
    assert undisturbed(simulate(short_line(1, faults=[stall]), tmp_path))
    speeds = rows(tmp_path, "select distinct speed_kmh from samples where t_s between 80 and 200")
    assert speeds == [(0,)]
    assert [event["cause"] for event in events(tmp_path, "waiting")] == ["it has stalled"]


@pytest.mark.parametrize("level", [0, "ntc"])
def test_without_etcs_the_driver_keeps_to_the_line_speed(level, tmp_path):
    track = {"speeds": [{"from_m": 0, "kmh": 90}, {"from_m": 2500, "kmh": 50}]}
    assert undisturbed(simulate(short_line(level, track=track), tmp_path))
    fastest = "select max(speed_kmh) from samples where position_m > ?"
    assert rows(tmp_path, fastest, 0)[0][0] == pytest.approx(90, abs=2)
    assert rows(tmp_path, fastest, 2500)[0][0] == pytest.approx(50, abs=2)


@pytest.mark.slow
@LEVELS
def test_a_train_changes_ends_and_runs_back(level, tmp_path):
    summary = simulate(short_line(level, stops=("A", "B", "A")), tmp_path)
    assert undisturbed(summary)
    assert list(summary.train("T").modes) == ["SB", "SR", "FS", "SB", "SR", "FS", "SB"]
    assert events(tmp_path, "changed_ends")[0]["position_m"] == pytest.approx(2750, abs=10)
    assert events(tmp_path, "arrived")[0]["position_m"] == pytest.approx(950, abs=10)


@pytest.mark.slow
@LEVELS
@pytest.mark.parametrize("percent", [-15, 15])
def test_a_train_whose_odometer_slips_for_a_while_arrives_safely(level, percent, tmp_path):
    slip = {"kind": "odometer_slip", "train": "T", "percent": percent, "from_s": 40, "to_s": 90}
    summary = simulate(short_line(level, faults=[slip]), tmp_path)
    assert summary.train("T").arrived_s is not None
    assert not summary.violations


@pytest.mark.slow
@pytest.mark.parametrize(("bit_error_rate", "all_read"), [(0, True), (0.002, False)])
def test_bit_errors_in_the_air_gap_cost_telegrams(bit_error_rate, all_read, tmp_path):
    """SUBSET-036 4.3.4"""
    plain = simulate(short_line(1), tmp_path / "plain")
    coded = simulate(short_line(1, air_gap={"bit_error_rate": bit_error_rate}), tmp_path / "coded")
    assert (coded.digest == plain.digest) == all_read
    assert not coded.violations


@pytest.mark.slow
@pytest.mark.parametrize("level", [2, 3])
def test_a_train_that_starts_in_a_radio_hole_sets_off_by_override(level, tmp_path):
    """SUBSET-026 5.4.5.3"""
    radio = {"holes": [{"track": "main", "from_m": 0, "to_m": 1200}]}
    summary = simulate(short_line(level, radio=radio), tmp_path)
    assert summary.train("T").arrived_s is not None
    assert list(summary.train("T").modes)[:2] == ["SB", "SR"]
    assert "FS" in summary.train("T").modes
    assert not summary.violations


@pytest.mark.slow
@LEVELS
@pytest.mark.parametrize("stock", [EMU, FREIGHT], ids=["emu", "freight"])
def test_a_train_draws_up_to_a_stop_at_the_buffer_stop(level, stock, tmp_path):
    track = {"length_m": 2500, "stops": [{"id": "A", "at_m": 950}, {"id": "C", "at_m": 2500}]}
    assert undisturbed(simulate(short_line(level, stock, track=track), tmp_path))
    assert 2490 <= events(tmp_path, "arrived")[0]["position_m"] <= 2500


@pytest.mark.slow
@pytest.mark.parametrize("stock", [EMU, FREIGHT], ids=["emu", "freight"])
def test_the_driver_brakes_early_for_a_limit_just_inside_etcs(stock, tmp_path):
    track = {
        "levels": [{"from_m": 0, "level": 0}, {"from_m": 3000, "level": 1}],
        "speeds": [{"from_m": 0, "kmh": 100}, {"from_m": 3250, "kmh": 40}],
        "gradients": [{"from_m": 0, "permille": -10}],
    }
    assert undisturbed(simulate(short_line(stock=stock, track=track), tmp_path))


@pytest.mark.slow
@LEVELS
def test_a_reckless_driver_does_not_inch_over_the_end_of_the_line(level, tmp_path):
    reckless = {"kind": "reckless_driver", "train": "T"}
    summary = simulate(short_line(level, faults=[reckless], max_duration_s=600), tmp_path)
    [(first_m, last_m)] = rows(
        tmp_path, "select min(position_m), max(position_m) from samples where t_s > 400"
    )
    assert not summary.violations
    assert 4900 < first_m == last_m < 5000
