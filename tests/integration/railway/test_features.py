"""Whole runs over level crossings and track conditions."""

from itertools import pairwise

import pytest

from etcsim.language.codec import decode_track_message
from etcsim.recording import Recording
from tests.integration.railway.runs import Run
from tests.railway.layouts import passing_loop, plain_line, scenario, stock, track
from tests.simulation import simulate

pytestmark = pytest.mark.slow


def failure(name="LX", **keys):
    return {"kind": "level_crossing_failure", "crossing": name} | keys


def crossing_line(level, faults, **crossing):
    crossings = [{"id": "LX", "at_m": 3000} | crossing]
    return plain_line(level=level, track_keys={"level_crossings": crossings}, faults=faults)


def line_with(*conditions, level=2, **keys):
    return plain_line(level=level, track_keys={"conditions": conditions}, **keys)


def area(kind, from_m, to_m, **keys):
    return {"kind": kind, "from_m": from_m, "to_m": to_m} | keys


def hold(signal, hold_s):
    return [{"kind": "cancel_route", "at_s": 0, "signal": signal, "hold_s": hold_s}]


def symbols(out):
    with Recording(out) as recording:
        return " ".join(row[0] for row in recording.query("SELECT symbols FROM indication_rows"))


@pytest.mark.parametrize("level", [0, "ntc", 1, 2, 3])
def test_a_failed_crossing_is_passed_at_20_kmh(level, tmp_path):
    run = Run(crossing_line(level, [failure()]), tmp_path)
    assert 17 < max(run.values("speed_kmh", 2995, 3005)) <= 20.5
    assert max(run.values("speed_kmh", 3005, 3155)) > 40, "the limit is for the front end alone"
    assert run.interventions() == (0, 0, 0)


def reckless_in_staff_responsible(level, crossing_m, from_s, **keys):
    """In Level 2 the train sets off without radio; in Level 1 it is tripped at a dead signal."""
    cause = {"kind": "radio_outage", "train": "T1"}
    if level == 1:
        cause = {"kind": "leu_failure", "signal": "S"}
    reckless = {"kind": "reckless_driver", "train": "T1", "from_s": from_s, "to_s": from_s + 100}
    main = track("main", 2500, level=level, stops={"A": 300, "B": 2200}, up={"S": 1200})
    main["level_crossings"] = [{"id": "LX", "at_m": crossing_m}]
    faults = [cause, reckless, *keys.pop("faults", ())]
    return scenario([main], ["A", "B"], faults=faults, **keys)


@pytest.mark.parametrize("is_crossing", [True, False], ids=["crossing", "restriction"])
@pytest.mark.parametrize(("level", "at_m", "from_s"), [(1, 1700, 110), (2, 600, 80)])
def test_the_speed_of_a_written_order_is_supervised_in_staff_responsible(
    level, at_m, from_s, is_crossing, tmp_path
):
    place = {"track": "main", "from_m": at_m - 5, "to_m": at_m + 5}
    # In Level 1 it comes after the last group that could have told of it.
    restriction = {"kind": "impose_tsr", "at_s": 85 * (level == 1), "id": "R", "kmh": 20} | place
    keys = {"faults": [failure()]} if is_crossing else {"actions": [restriction]}
    run = Run(reckless_in_staff_responsible(level, at_m, from_s, **keys), tmp_path)
    assert max(run.values("speed_kmh", at_m - 100, at_m + 5)) < 20 + 7.5 + 2  # dV_ebi, odometry
    assert run.train().service_brakes + run.train().emergency_brakes > 0


@pytest.mark.parametrize("level", [1, 2])
def test_a_crossing_that_is_mended_in_time_is_passed_at_line_speed(level, tmp_path):
    run = Run(crossing_line(level, [failure(to_s=40)]), tmp_path)
    assert min(run.values("speed_kmh", 2900, 3100)) > 115


def test_the_time_lost_at_a_failed_crossing_is_charged_to_the_fault(tmp_path):
    sound = Run(crossing_line(2, []), tmp_path / "sound")
    failed = Run(crossing_line(2, [failure()]), tmp_path / "failed")
    with Recording(tmp_path / "failed") as recording:
        [(cause, lost_s)] = recording.query("SELECT cause, sum(lost_s) FROM losses GROUP BY cause")
    assert cause == "level_crossing_failure (faults[0])"
    assert lost_s == pytest.approx(failed.train().arrived_s - sound.train().arrived_s, abs=2)


@pytest.mark.parametrize("level", [0, 1, 2])
def test_a_train_stops_once_before_a_crossing_that_asks_for_it(level, tmp_path):
    run = Run(crossing_line(level, [failure()], stop=True, kmh=10), tmp_path)
    assert min(run.values("speed_kmh", 2895, 2995)) == 0
    assert max(run.values("speed_kmh", 2995, 3005)) <= 10.5
    assert run.interventions() == (0, 0, 0)


@pytest.mark.parametrize("passes_m", [2300, 2900, 2935, 2945, 2955, 2990])
def test_a_crossing_that_fails_too_late_to_brake_for_is_nobodys_fault(passes_m, tmp_path):
    late = failure(when={"train": "T1", "passes_m": passes_m})
    run = Run(crossing_line(2, [late]), tmp_path)
    assert run.train().trips == 0


@pytest.mark.parametrize(
    "levels",
    [
        [{"level": 2, "rbc": "west"}, {"level": 2, "rbc": "east"}],
        [{"level": 1}, {"level": 2}],
        [{"level": 3}, {"level": 1}],
        [{"level": 0}, {"level": 2}],
        [{"level": 2}, {"level": 0}],
    ],
    ids=lambda levels: " to ".join(str(each["level"]) for each in levels),
)
def test_features_just_beyond_a_border_are_met(levels, tmp_path):
    keys = {
        "levels": [{"from_m": 0} | levels[0], {"from_m": 2800} | levels[1]],
        "level_crossings": [{"id": "LX", "at_m": 3000}],
        "conditions": [area("low_adhesion", 2850, 3300), area("powerless_section", 3600, 3700)],
        "texts": [{"from_m": 2850, "to_m": 3000, "text": "Beyond"}],
    }
    run = Run(plain_line(track_keys=keys, faults=[failure()]), tmp_path)
    assert max(run.values("speed_kmh", 2995, 3005)) <= 20.5
    assert [it.detail["text"] for it in run.events("text")].count("Beyond") == 1
    assert ("neutral section" in symbols(tmp_path)) == (levels[1]["level"] != 0)
    assert run.interventions() == (0, 0, 0)


@pytest.mark.parametrize("level", [1, 2])
def test_only_the_train_that_is_routed_over_a_failed_crossing_slows_for_it(level, tmp_path):
    document = passing_loop(["W", "L", "E"], ["W", "E"], level=level, faults=[failure()])
    document["tracks"][2]["level_crossings"] = [{"id": "LX", "at_m": 250}]
    document["trains"][1]["depart_s"] = 400
    run = Run(document, tmp_path)
    assert max(run.values("speed_kmh", 245, 255, track="loop")) <= 20.5
    assert min(run.values("speed_kmh", train="T2", track="through")) > 110


@pytest.mark.parametrize(("systems", "is_slowed"), [([], True), (["diesel"], False)])
def test_an_electric_train_coasts_through_a_powerless_section(systems, is_slowed, tmp_path):
    document = line_with(area("powerless_section", 2500, 3300))
    document["tracks"][0]["gradients"] = [{"from_m": 0, "permille": 10}]
    document["rolling_stock"]["emu"]["traction_systems"] = systems
    speeds = Run(document, tmp_path).values("speed_kmh", 2500, 3300)
    # 10 per mille and the resistance take 0.12 m/s², which over 800 m leaves 109 of 119.5 km/h.
    assert speeds[-1] == pytest.approx(109 if is_slowed else 119.5, abs=1.5)


def test_a_train_that_stops_without_power_is_stranded_until_it_is_rescued(tmp_path):
    stall = {"kind": "train_stall", "train": "T1", "when": {"train": "T1", "passes_m": 2000}}
    document = line_with(
        area("powerless_section", 2100, 3000, rescue_s=200), faults=[stall | {"for_s": 60}]
    )
    run = Run(document, tmp_path)
    assert run.values("speed_kmh", 2100, 3000).count(0) == pytest.approx(200, abs=5)
    assert "it stands in a powerless section" in [
        it.detail["cause"] for it in run.events("waiting")
    ]


@pytest.mark.parametrize("level", [1, 2])
@pytest.mark.parametrize(
    ("kind", "before_m"), [("non_stopping_area", 10), ("powerless_section", 200)]
)
def test_the_driver_waits_before_an_area_that_the_authority_ends_in(
    kind, before_m, level, tmp_path
):
    run = Run(line_with(area(kind, 3200, 3450), level=level, actions=hold("S3", 250)), tmp_path)
    stood_m = {at_m for at_m, kmh in run.values("position_m, speed_kmh", 600, 5700) if kmh == 0}
    assert list(stood_m) == [pytest.approx(3200 - before_m, abs=5)]


@pytest.mark.parametrize("level", [0, 1, 2])
def test_a_train_makes_its_stops_on_a_slippery_rail(level, tmp_path):
    document = line_with(area("low_adhesion", 1500, 6000), level=level, actions=hold("S3", 200))
    document["national_values"] = {"A_NVMAXREDADH2": 0.4}
    run = Run(document, tmp_path)
    speeds = run.values("speed_kmh", 1700, 6000)
    assert max(a - b for a, b in pairwise(speeds)) / 3.6 < 0.4 * 1.15 + 0.03
    assert run.interventions() == (0, 0, 0)


def test_a_brake_that_may_not_be_used_is_not(tmp_path):
    def brakes(a_ms2):
        steps = [{"from_kmh": 0, "a_ms2": a_ms2}]
        times = {"emergency_build_up_s": 2, "service_build_up_s": 2}
        return {"emergency": steps, "service": steps} | times

    special = [brakes(1.4) | {"using": ["magnetic_shoe"]}]
    emu = stock() | {"brakes": brakes(0.7) | {"model": "gamma", "special": special}}
    stop = {"kind": "stop_train", "train": "T1", "when": {"train": "T1", "passes_m": 2500}}
    document = line_with(
        area("no_magnetic_shoe_brake", 2000, 4000), actions=[stop], rolling_stock={"emu": emu}
    )
    speeds = Run(document, tmp_path).values("speed_kmh", 2500, 4000)
    steepest_ms2 = max(a - b for a, b in pairwise(speeds)) / 3.6
    assert steepest_ms2 == pytest.approx(0.72, abs=0.03)


@pytest.mark.parametrize("level", [0, 1, 3])
@pytest.mark.parametrize(
    ("condition", "own", "why"),
    [
        (
            area("route_suitability", 3000, 3100, max_axle_load="C2"),
            {"axle_load": "D4"},
            "up to C2",
        ),
        (
            area("route_suitability", 3000, 3100, loading_gauges=["G1"]),
            {"loading_gauge": "GC"},
            "GC",
        ),
        (
            area("change_of_traction", 3000, 3100, before="ac_25kv", after="dc_3kv"),
            {"traction_systems": ["ac_25kv"]},
            "dc_3kv",
        ),
    ],
    ids=["axle load", "gauge", "traction"],
)
def test_a_train_is_held_before_track_that_it_does_not_suit(condition, own, why, level, tmp_path):
    document = line_with(condition, level=level, max_duration_s=400)
    document["rolling_stock"]["emu"] |= own
    run = Run(document, tmp_path, arrives=False)
    assert 2900 < max(run.values("position_m")) < 3000
    assert why in run.train().held_by
    assert why in run.plan.warnings[0].message
    assert run.interventions() == (0, 0, 0)


def test_a_reckless_driver_who_runs_onto_such_track_without_etcs_is_a_violation(tmp_path):
    reckless = [{"kind": "reckless_driver", "train": "T1"}]
    light = area("route_suitability", 800, 900, max_axle_load="C2")
    document = line_with(light, level=0, faults=reckless, max_duration_s=60)
    document["rolling_stock"]["emu"]["axle_load"] = "D4"
    found = simulate(document, tmp_path).violations[0]
    assert (found.kind, found.at_fault) == ("unsuitable_route", "fault")


@pytest.mark.parametrize("is_announced", [True, False])
def test_an_announced_radio_hole_does_not_brake_the_train(is_announced, tmp_path):
    hole = {"from_m": 2000, "to_m": 3500}
    document = line_with(
        *[hole | {"kind": "radio_hole"}] * is_announced, level=3, max_duration_s=200
    )
    document["radio"] = {"holes": [] if is_announced else [hole | {"track": "main"}]}
    document["national_values"] = {"T_NVCONTACT": 20, "M_NVCONTACT": "service_brake"}
    run = Run(document, tmp_path, arrives=False)
    assert run.events("message_lost")
    assert (min(run.values("speed_kmh", 2000, 4000)) > 115) == is_announced


@pytest.mark.parametrize("level", [1, 2, 3])
def test_an_area_is_run_in_limited_supervision_at_its_ceiling(level, tmp_path):
    run = Run(line_with(area("limited_supervision", 2500, 4000, kmh=60), level=level), tmp_path)
    assert set(run.values("mode", 2500, 4000)) == {"LS"}
    assert 58 < max(run.values("speed_kmh", 2500, 4000)) <= 60.5
    assert set(run.values("mode", 4200, 5700)) == {"FS"}
    assert run.interventions() == (0, 0, 0)


@pytest.mark.parametrize("level", [1, 2])
def test_each_ceiling_holds_where_areas_overlap_or_are_too_many_for_a_packet(level, tmp_path):
    """SUBSET-040 4.3.2.1.1 c"""
    given = [(1500, 3000, 80), (2000, 2400, 40), (3100, 3300, 60), (4400, 4600, 40)]
    areas = [area("limited_supervision", a, b, kmh=kmh) for a, b, kmh in given]
    run = Run(line_with(*areas, level=level), tmp_path)
    for from_m, to_m, kmh in given:
        assert set(run.values("mode", from_m, to_m)) == {"LS"}
        assert max(run.values("speed_kmh", from_m, to_m)) <= kmh + 0.5
    assert run.interventions() == (0, 0, 0)


def test_a_train_enters_the_line_at_speed_in_limited_supervision(tmp_path):
    document = line_with(area("limited_supervision", 0, 2000))
    document["trains"][0] |= {"depart_s": 60, "enters_kmh": 80}
    run = Run(document, tmp_path)
    assert set(run.values("mode", 500, 2000)) == {"LS"}
    assert min(run.values("speed_kmh", 500, 2000)) > 78


def test_a_train_that_stands_in_a_reversing_area_is_shown_that_it_may_reverse(tmp_path):
    Run(line_with(area("reversing", 3200, 3400), actions=hold("S3", 200)), tmp_path)
    assert "reversing permitted" in symbols(tmp_path)


def test_a_text_that_is_not_acknowledged_brings_its_brake(tmp_path):
    text = {
        "from_m": 1500,
        "to_m": 2000,
        "text": "Whistle",
        "acknowledge": True,
        "brake": "service",
    }
    deaf = [{"kind": "driver_ignores", "train": "T1", "what": "text", "to_s": 150}]
    run = Run(plain_line(level=2, track_keys={"texts": [text]}, faults=deaf), tmp_path)
    [brake] = run.events("service_brake")
    assert brake.detail["position_m"] == pytest.approx(2000, abs=15)


@pytest.mark.parametrize("level", [1, 2, 3])
def test_more_features_than_a_message_holds_all_reach_the_train_in_time(level, tmp_path):
    """The monitor reports any that the train was not told of, or any crossing passed too fast."""
    keys = {
        "level_crossings": [{"id": f"LX{n}", "at_m": 1500 + 70 * n, "kmh": 80} for n in range(14)],
        "conditions": [
            area("no_regenerative_brake", 900 + 150 * n, 950 + 150 * n) for n in range(30)
        ],
    }
    faults = [failure(f"LX{n}") for n in range(14)]
    run = Run(plain_line(level=level, track_keys=keys, faults=faults), tmp_path)
    assert max(run.values("speed_kmh", 1500, 2410)) <= 80.5
    with Recording(tmp_path) as recording:
        sent = recording.query(
            "SELECT data FROM messages WHERE channel = 'radio' AND receiver = 'T1'"
        )
    assert all(len(data) <= 500 and decode_track_message(data) for (data,) in sent)
    assert run.train().trips == 0
