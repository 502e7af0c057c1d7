"""Booked times, the punctual driver, disturbances and energy, in whole runs on a short line."""

import csv
from itertools import pairwise
from statistics import mean

import pytest
import yaml

from etcsim.errors import InputError
from etcsim.railway.engineering import engineer
from etcsim.railway.loading import load_plan
from etcsim.recording import Recording
from etcsim.scenario import Scenario
from etcsim.scenario.loading import load_scenario
from etcsim.views.export.files import export
from tests.onboard.short_line import EMU, FREIGHT, rows, short_line
from tests.simulation import simulate

HILLY = {"gradients": [{"from_m": 0, "permille": -12}, {"from_m": 3200, "permille": 12}]}
AT_THE_BUFFERS = {"length_m": 4550}
CALLS = "select stop, booked_arrival_s, arrival_s, booked_departure_s, departure_s from calls"


def booked(stops, driver="punctual", **keys):
    line = short_line(stops=stops, **keys)
    line["trains"][0] |= {"driver": driver, "category": "IC"}
    return line


def timed(first_s, second_s, start_s=100):
    there_s = start_s + first_s
    return [
        {"stop": "A", "depart_s": start_s},
        {"stop": "B", "arrive_s": there_s, "depart_s": there_s + 45},
        {"stop": "C", "arrive_s": there_s + 45 + second_s},
    ]


def written(tmp_path, line):
    path = tmp_path / "line.yaml"
    path.write_text(yaml.safe_dump(line))
    return path


def assert_on_time(out):
    calls = rows(out, CALLS)
    assert [call[0] for call in calls][:2] == ["A", "B"]
    for _, booked_s, real_s, _, _ in calls[1:]:
        assert -30 <= real_s - booked_s <= 5
    for _, _, _, booked_s, real_s in calls[:-1]:
        assert 0 <= real_s - booked_s <= 3


@pytest.mark.parametrize(
    ("level", "stock", "track", "times_s"),
    [
        (2, EMU, None, (160, 200)),
        pytest.param(1, EMU, HILLY, (260, 135), marks=pytest.mark.slow),
        pytest.param(2, FREIGHT, AT_THE_BUFFERS, (260, 330), marks=pytest.mark.slow),
        pytest.param(3, FREIGHT, None, (200, 300), marks=pytest.mark.slow),
        pytest.param(1, FREIGHT, HILLY, (330, 260), marks=pytest.mark.slow),
    ],
)
def test_a_punctual_driver_keeps_the_booked_times(tmp_path, level, stock, track, times_s):
    summary = simulate(booked(timed(*times_s), level=level, stock=stock, track=track), tmp_path)
    assert_on_time(tmp_path)
    [train] = summary.trains
    assert train.lateness_s == pytest.approx(train.arrived_s - 145 - sum(times_s))
    assert (train.service_brakes, train.emergency_brakes, summary.violations) == (0, 0, [])


@pytest.mark.slow
def test_slack_saves_energy_and_a_standard_driver_does_not_spend_it(tmp_path):
    trains = {}
    for driver in ("standard", "punctual"):
        (tmp_path / driver).mkdir()
        [trains[driver]] = simulate(booked(timed(160, 200), driver), tmp_path / driver).trains
    assert trains["standard"].lateness_s < -60
    assert trains["punctual"].energy_kwh < trains["standard"].energy_kwh / 2


@pytest.mark.slow
def test_a_turn_round_past_midnight_is_on_time_and_exported(tmp_path):
    stops = [
        {"stop": "A", "depart_s": "23:59:00"},
        {"stop": "B", "arrive_s": "24:02:00", "depart_s": "24:04:00"},
        {"stop": "A", "arrive_s": "24:07:00"},
    ]
    line = booked(stops)
    del line["max_duration_s"]
    simulate(line, tmp_path)
    assert_on_time(tmp_path)
    with Recording(tmp_path) as recording:
        list(export(recording, tmp_path / "export"))
    with (tmp_path / "export/calls.csv").open() as file:
        table = list(csv.DictReader(file))
    assert [row["booked_arrival_s"] for row in table] == ["", "86520.0", "86820.0"]
    assert [row["booked_departure_s"] for row in table] == ["86340.0", "86640.0", ""]


def test_energy_balances_against_speed_height_and_resistance(tmp_path):
    stock = EMU | {
        "rotating_mass_percent": 8,
        "resistance": {"a_n": 4000, "b_n_per_ms": 60, "c_n_per_ms2": 8},
    }
    climb = {"gradients": [{"from_m": 0, "permille": 6}]}
    [train] = simulate(short_line(stock=stock, track=climb), tmp_path).trains
    run = rows(tmp_path, "select run_m, speed_kmh / 3.6 from samples order by t_ms")
    # Traction ends where the train leaves its top speed, to brake for the stop.
    top_ms = max(speed for _, speed in run)
    run = run[: max(n for n, (_, speed) in enumerate(run) if speed > top_ms - 0.1) + 1]
    distance_m, speed_ms = run[-1]
    work_j = 1.08 * 400_000 * speed_ms**2 / 2 + 400_000 * 9.81 * 0.006 * distance_m
    for (from_m, before), (to_m, after) in pairwise(run):
        speed = (before + after) / 2
        work_j += (4000 + 60 * speed + 8 * speed**2) * (to_m - from_m)
    assert train.energy_kwh == pytest.approx(work_j / 3.6e6, rel=0.01)


@pytest.mark.parametrize(
    ("index", "key", "time_s", "words"),
    [
        (1, "arrive_s", 99, 'before the departure from "A" at 00:01:40'),
        (1, "depart_s", 259, 'before the arrival at "B"'),
        (2, "arrive_s", 304, 'before the departure from "B"'),
        (0, "arrive_s", 77, "does not arrive at its first stop"),
    ],
)
def test_times_that_run_backwards_are_refused_with_their_line(tmp_path, index, key, time_s, words):
    stops = timed(160, 200)
    stops[index][key] = time_s
    path = written(tmp_path, booked(stops))
    number = [line.strip(" -") for line in path.read_text().splitlines()].index(f"{key}: {time_s}")
    with pytest.raises(InputError, match=f"line.yaml:{number + 1}: .*{words}"):
        load_scenario(path)


def test_keys_that_will_do_nothing_are_warned_of(tmp_path):
    line = booked(["A", "C"], disturbances=[{"kind": "entry_delay", "category": "ic", "mean_s": 9}])
    warnings = []
    load_plan(written(tmp_path, line), warn=warnings.append)
    assert 'no train has category "ic"; did you mean "IC"?' in "".join(warnings)
    assert "unless a stop has arrive_s" in "".join(warnings)


def test_a_repeat_moves_every_booked_time():
    line = booked(timed(160, 200))
    line["trains"][0]["repeat"] = {"count": 2, "every_s": 600}
    stops = Scenario.model_validate(line).trains[1].stops
    assert [(it.arrive_s, it.depart_s) for it in stops] == [(None, 700), (860, 905), (1105, None)]


def entries_s(count=400, **keys):
    disturbance = {"kind": "entry_delay", "category": "IC", "share": 0.3, "mean_s": 120}
    line = booked(["A", "C"], disturbances=[disturbance], **keys)
    line["trains"][0]["repeat"] = {"count": count, "every_s": 0}
    line["trains"].insert(0, {"id": "G", "stock": "stock", "stops": ["A", "C"]})
    plan = engineer(Scenario.model_validate(line))
    return {name: train.depart_ms / 1000 for name, train in plan.trains.items()}


def test_entry_delays_have_their_share_their_mean_and_their_category():
    delays_s = entries_s()
    assert delays_s.pop("G") == 0
    struck = [delay_s for delay_s in delays_s.values() if delay_s]
    # Three standard errors each.
    assert len(struck) == pytest.approx(120, abs=28)
    assert mean(struck) == pytest.approx(120, abs=33)


def test_a_train_suffers_the_same_in_every_variant_but_not_with_every_seed():
    assert entries_s(20, level=3).items() <= entries_s(30, level=1).items()
    assert entries_s(20, seed=2) != entries_s(20)


def test_the_train_really_suffers_what_is_recorded(tmp_path):
    disturbances = [{"kind": kind, "mean_s": 40} for kind in ("entry_delay", "dwell_extension")]
    stops = [{"stop": "A", "depart_s": 30}, {"stop": "B", "dwell_s": 10}, "C"]
    simulate(booked(stops, "standard", disturbances=disturbances), tmp_path)
    first, middle, last = rows(tmp_path, "select arrival_s, departure_s, disturbance_s from calls")
    assert min(first[2], middle[2]) > 3 and last[2] == 0
    assert first[1] == pytest.approx(30 + first[2], abs=1.5)
    assert middle[1] - middle[0] == pytest.approx(10 + middle[2], abs=1.5)
