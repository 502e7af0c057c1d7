"""How the driver stops: at platforms, and at signals where ETCS gives no protection."""

import pytest

from tests.onboard.short_line import EMU, FREIGHT, events, rows, short_line
from tests.onboard.test_driving import LEVELS, undisturbed
from tests.simulation import simulate

HEAVY = FREIGHT | {
    "length_m": 400,
    "mass_t": 1600,
    "traction": {"max_force_kn": 900, "max_power_kw": 12000},
    "brakes": {"model": "lambda", "percent": 80, "position": "freight_p"},
}
FADING = EMU | {
    "brakes": {
        "model": "gamma",
        "emergency": [{"from_kmh": 0, "a_ms2": 1.2}],
        "service": [{"from_kmh": 0, "a_ms2": 0.45}, {"from_kmh": 50, "a_ms2": 1.0}],
        "emergency_build_up_s": 2,
        "service_build_up_s": 3,
    }
}


def test_the_last_10_kmh_of_a_stop_take_about_5_s(tmp_path):
    assert undisturbed(simulate(short_line(), tmp_path))
    crawl = "select count(*) from samples where speed_kmh between 0.01 and 10 and position_m > 4000"
    assert 3 <= rows(tmp_path, crawl)[0][0] <= 6


@pytest.mark.slow
@pytest.mark.parametrize("stock", [HEAVY, FADING], ids=["freight", "fading"])
@pytest.mark.parametrize(("level", "from_m"), [(2, 2150), (0, 2600)])
@pytest.mark.parametrize("up", [True, False], ids=["up", "down"])
def test_the_driver_stops_on_a_descent_that_begins_after_braking_does(
    stock, level, from_m, up, tmp_path
):
    steps = [(from_m, -35), (3150, 0)] if up else [(2750, 35), (5900 - from_m, 0)]
    track = {"gradients": [{"from_m": m, "permille": p} for m, p in [(0, 0), *steps]]}
    line = short_line(level, stock, "ABC" if up else "CBA", track)
    assert undisturbed(simulate(line, tmp_path))
    assert events(tmp_path, "missed_stop") == []
    assert events(tmp_path, "stopped")[0]["position_m"] == pytest.approx(2950, abs=10)


@pytest.mark.parametrize("stops", ["AB", "ABC"])
@pytest.mark.parametrize(
    "fault", [{"kind": "weak_brakes", "factor": 0.4}, {"kind": "reckless_driver"}]
)
def test_a_stop_that_is_overrun_is_missed_once(stops, fault, tmp_path):
    simulate(short_line(stops=stops, faults=[fault | {"train": "T"}], max_duration_s=200), tmp_path)
    [missed] = [each for each in events(tmp_path, "missed_stop") if each["stop"] == "B"]
    assert 2959 < missed["position_m"] < 2980


@pytest.mark.slow
@LEVELS
def test_a_train_with_time_to_spare_turns_round_and_leaves_on_time(level, tmp_path):
    line = short_line(level, stops=("A", {"stop": "B", "depart_s": 300}, "A"))
    assert undisturbed(simulate(line, tmp_path))
    moving = "select min(t_s) from samples where speed_kmh > 0 and t_s > 200"
    assert 300 < rows(tmp_path, moving)[0][0] <= 304


def put_back(level, short_m, out):
    """Put the signal at 3,000 m back when the train, at 100 km/h, is about so far from it."""
    simulate(short_line(level, max_duration_s=150), out / "free")
    [(at_s,)] = rows(
        out / "free", "select max(t_s) from samples where position_m < ?", 3000 - short_m
    )
    cancel = {"kind": "cancel_route", "at_s": at_s, "signal": "main-3", "hold_s": 200}
    stock = EMU | {"brakes": FADING["brakes"] | {"service": [{"from_kmh": 0, "a_ms2": 0.7}]}}
    summary = simulate(short_line(level, stock, actions=[cancel]), out)
    held = "select min(position_m) from samples where speed_kmh = 0 and t_s > ?"
    return summary, rows(out, held, at_s)[0][0]


@pytest.mark.slow
@pytest.mark.parametrize("level", [0, "ntc"])
@pytest.mark.parametrize("short_m", [1200, 700, 430], ids=["early", "service", "emergency"])
def test_without_etcs_the_driver_stops_at_a_signal_that_is_put_back(level, short_m, tmp_path):
    """From 100 km/h the service brake needs 593 m, and the emergency brake 349 m."""
    summary, reached_m = put_back(level, short_m, tmp_path)
    assert reached_m < 3000
    assert undisturbed(summary)


@pytest.mark.slow
def test_a_driver_who_overruns_a_signal_stops_and_asks_the_signaller(tmp_path):
    summary, reached_m = put_back(0, 150, tmp_path)
    assert 3000 < reached_m < 3300
    [taken] = events(tmp_path, "permission_taken")
    assert taken["position_m"] == pytest.approx(reached_m, abs=0.1)
    assert summary.train("T").arrived_s is not None
