"""Trains that enter at speed, pass stops, and leave without braking."""

from itertools import pairwise

import pytest
import yaml

from etcsim.errors import InputError
from etcsim.headway import measure_headway
from etcsim.railway.engineering import engineer
from etcsim.railway.engineering.writing_out import plan_text
from etcsim.railway.loading import load_plan
from etcsim.scenario import Scenario
from tests.onboard.short_line import EMU, FREIGHT, events, rows, short_line
from tests.simulation import simulate

slow = pytest.mark.slow
ENDS = {"length_m": 2500, "stops": [{"id": "A", "at_m": 0}, {"id": "C", "at_m": 2500}]}
THROUGH = ["A", {"stop": "C", "pass": True}]


def flying(kmh=90, stops=THROUGH, train=None, **keys):
    line = short_line(stops=stops, strict=True, **keys)
    line["trains"][0] |= {"depart_s": 60, "enters_kmh": kmh} | (train or {})
    return line


def written(tmp_path, line):
    path = tmp_path / "line.yaml"
    path.write_text(yaml.safe_dump(line))
    return path


def assert_unbraked(summary):
    assert summary.passed
    assert all((it.service_brakes, it.emergency_brakes) == (0, 0) for it in summary.trains)


@pytest.mark.parametrize(
    ("level", "stock", "keys", "mode"),
    [
        (2, EMU, {}, "FS"),
        (1, FREIGHT, {}, "FS"),
        pytest.param(0, EMU, {}, "UN", marks=slow),
        pytest.param("ntc", EMU, {}, "SN", marks=slow),
        pytest.param(3, FREIGHT, {"latency": {"radio_ms": 1200}}, "FS", marks=slow),
        pytest.param(3, EMU, {"engineering": {"hybrid_level_3": True}}, "FS", marks=slow),
        pytest.param(2, EMU, {"radio": {"euroradio": True}}, "FS", marks=slow),
    ],
)
@pytest.mark.parametrize(
    "stops", [THROUGH, pytest.param(["C", {"stop": "A", "pass": True}], marks=slow)]
)
def test_a_train_runs_at_speed_from_one_end_of_the_line_to_the_other(
    tmp_path, level, stock, keys, mode, stops
):
    track = ENDS | {"signals": {"every_m": 1000, "direction": "both"}}
    line = flying(100, stops, level=level, stock=stock, track=track, **keys)
    summary = simulate(line, tmp_path)
    assert_unbraked(summary)
    [train] = summary.trains
    assert train.departed_s == pytest.approx(60, abs=0.6)
    assert train.running_s == pytest.approx(2500 / (100 / 3.6), rel=0.02)
    for speed_kmh, shown in rows(tmp_path, "select speed_kmh, mode from samples"):
        assert (speed_kmh, shown) == (pytest.approx(100, abs=2), mode)


def test_passing_times_are_recorded_and_a_punctual_driver_keeps_them(tmp_path):
    stops = ["A", {"stop": "B", "pass": True, "depart_s": 180}]
    stops.append({"stop": "C", "pass": True, "arrive_s": 270})
    summary = simulate(flying(60, stops, {"driver": "punctual"}), tmp_path)
    assert_unbraked(summary)
    query = "select booked_arrival_s, arrival_s, booked_departure_s, departure_s from calls"
    first, second, last = rows(tmp_path, query)
    assert first == (None, None, 60, pytest.approx(60, abs=0.6))
    assert second == (180, second[3], 180, pytest.approx(167.5, abs=17.5))
    assert last[:2] == (270, pytest.approx(257.5, abs=17.5))
    assert summary.trains[0].lateness_s == last[1] - 270
    assert rows(tmp_path, "select min(speed_kmh) > 50 from samples") == [(1,)]


@slow
def test_a_train_passes_one_stop_and_stands_at_the_next_just_beyond(tmp_path):
    places = [{"id": "A", "at_m": 300}, {"id": "B", "at_m": 1500}, {"id": "C", "at_m": 1600}]
    line = flying(100, ["A", {"stop": "B", "pass": True}, "C"], track={"stops": places})
    assert_unbraked(simulate(line, tmp_path))
    assert [it["stop"] for it in events(tmp_path, "passed")] == ["B"]
    assert [round(it["position_m"], -1) for it in events(tmp_path, "stopped")] == [1600]


@slow
@pytest.mark.parametrize("level", [0, 1, 2, 3])
def test_behind_a_standing_train_it_enters_slower_or_later(tmp_path, level):
    places = [{"id": "A", "at_m": 700}, {"id": "B", "at_m": 1400}, {"id": "C", "at_m": 3000}]
    line = flying(100, level=level, track={"stops": places}, train={"depart_s": 150})
    stops = ["A", {"stop": "B", "depart_s": 220}, "C"]
    line["trains"].append({"id": "S", "stock": "stock", "stops": stops})
    summary = simulate(line, tmp_path)
    assert_unbraked(summary)
    [entry] = [it for it in events(tmp_path, "departed") if "speed_kmh" in it]
    assert entry["speed_kmh"] < 80
    assert entry["t_s"] > 150


@slow
@pytest.mark.parametrize("level", [1, 2, 3])
def test_a_stream_enters_at_the_measured_headway_and_no_stop_limits_it(tmp_path, level):
    places = [{"id": "A", "at_m": 500}, {"id": "C", "at_m": 3500}]
    line = flying(100, level=level, track={"stops": places})
    headway = measure_headway(Scenario.model_validate(line))
    assert "slows for" in headway.bottleneck.cause
    line["trains"][0]["repeat"] = {"count": 3, "every_s": headway.headway_s + 2}
    summary = simulate(line, tmp_path)
    assert_unbraked(summary)
    for number, train in enumerate(summary.trains):
        assert train.departed_s == pytest.approx(60 + number * (headway.headway_s + 2), abs=0.6)
        assert train.running_s == pytest.approx(108, rel=0.025)


def test_a_lead_in_that_ends_a_cycle_exactly_at_a_join_is_no_derailment(tmp_path):
    track = {"length_m": 1790, "stops": [{"id": "A", "at_m": 1700}, {"id": "C", "at_m": 1200}]}
    assert_unbraked(simulate(flying(track=track | {"signals": []}), tmp_path))


@slow
def test_in_moving_block_the_points_ahead_are_set_before_it_enters(tmp_path):
    line = flying(100, level=3, track={"length_m": 1500, "stops": [{"id": "A", "at_m": 900}]})
    like = {"length_m": 2000, "signals": [], "stops": []}
    line["tracks"] += [line["tracks"][0] | like | {"id": name} for name in ("straight", "branch")]
    line["tracks"][2]["stops"] = [{"id": "C", "at_m": 1000}]
    ends = {"toe": "main.end", "normal": "straight.start", "reverse": "branch.start"}
    line["points"] = [{"id": "P", "throw_s": 15} | ends]
    assert_unbraked(simulate(line, tmp_path))
    assert rows(tmp_path, "select min(speed_kmh) > 98 from samples") == [(1,)]


def test_energy_balances_between_the_first_stop_and_the_last(tmp_path):
    stock = EMU | {
        "rotating_mass_percent": 8,
        "resistance": {"a_n": 4000, "b_n_per_ms": 60, "c_n_per_ms2": 8},
    }
    climb = {"gradients": [{"from_m": 0, "permille": 6}]}
    stops = ["A", {"stop": "B", "pass": True}]
    [train] = simulate(flying(60, stops, stock=stock, track=climb), tmp_path).trains
    [first], [last] = events(tmp_path, "departed"), events(tmp_path, "passed")
    query = "select position_m, speed_kmh from samples where t_s > ? and t_s < ? order by t_ms"
    run = [(it["position_m"], it["speed_kmh"]) for it in (first, last)]
    run[1:1] = rows(tmp_path, query, first["t_s"], last["t_s"])
    work_j = 1.08 * 400_000 * (run[-1][1] ** 2 - run[0][1] ** 2) / 3.6**2 / 2
    work_j += 400_000 * 9.81 * 0.006 * (run[-1][0] - run[0][0])
    for (from_m, before), (to_m, after) in pairwise(run):
        speed = (before + after) / 2 / 3.6
        work_j += (4000 + 60 * speed + 8 * speed**2) * (to_m - from_m)
    assert train.energy_kwh == pytest.approx(work_j / 3.6e6, rel=0.01)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (flying(105), 'enters at 105 km/h, but at stop "A" the line allows it 100 km/h'),
        (flying(90, stock=EMU | {"max_speed_kmh": 80}), '"stock" runs at most 80 km/h'),
        (
            flying(
                90,
                stock=FREIGHT,
                track={"speeds": [{"from_m": 0, "kmh": 100, "by_category": {"freight_g": 70}}]},
            ),
            "the line allows it 70 km/h",
        ),
    ],
)
def test_too_high_an_entry_speed_is_refused_with_its_line(tmp_path, line, words):
    path = written(tmp_path, line)
    number = next(
        n for n, text in enumerate(path.read_text().splitlines(), 1) if "enters_kmh" in text
    )
    with pytest.raises(InputError, match=f"line.yaml:{number}: .*{words}"):
        load_plan(path)


@pytest.mark.parametrize(
    ("stops", "words"),
    [
        ([{"stop": "A", "pass": True}, "C"], "passes its first stop needs enters_kmh"),
        (["A", {"stop": "C", "pass": True}, "B"], 'if it passes "C": it must change ends there'),
        (["A", {"stop": "C", "passes": True}], 'did you mean "pass"'),
    ],
)
def test_a_stop_that_cannot_be_passed_is_refused(tmp_path, stops, words):
    with pytest.raises(InputError, match=words):
        load_plan(written(tmp_path, short_line(stops=stops)))


def test_a_train_with_no_time_to_get_ready_is_warned_of(tmp_path):
    warnings = []
    load_plan(written(tmp_path, flying(train={"depart_s": 0})), warn=warnings.append)
    assert ["later than 0 s" in each for each in warnings] == [True]


def test_the_added_tracks_are_added_once(tmp_path):
    plan = engineer(Scenario.model_validate(flying(track=ENDS)))
    assert list(plan.network.lengths_m) == ["main", "main-after", "main-before"]
    again = engineer(Scenario.model_validate_json(plan.scenario.model_dump_json()))
    (tmp_path / "plan.yaml").write_text(plan_text(plan.scenario))
    for other in (again, load_plan(tmp_path / "plan.yaml")):
        assert (other.routes, other.trains) == (plan.routes, plan.trains)
