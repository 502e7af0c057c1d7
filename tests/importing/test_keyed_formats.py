"""TTOBench, RailJSON and railtoolkit."""

# ruff: noqa: E501  (one case to a line)

import json

import pytest

from tests.importing.networks import random_network
from tests.importing.results import both_ways
from tests.scenario.samples import (
    LINE,
    SAVED_AS,
    edited,
    gradients,
    imported,
    refusal,
    speeds,
    stops,
    written,
)

TTOBENCH = """\
{"metadata": {"id": "Zürich"},
 "stops": {"unit": "km", "values": [0, 2.5, 6]},
 "speed limits": {"units": {"position": "m", "velocity": "m/s"}, "values": [[0, 25], [700.5, 35]]},
 "gradients": {"values": [[0, 0], [100, 0], [900, -12.5]]},
 "curvatures": {"values": []}}
"""

RAILJSON = json.dumps(
    {
        "track_sections": [
            {"id": "a", "length": 3000, "slopes": [{"begin": 500, "end": 900, "gradient": 5}]},
            {"id": "b", "length": 2000},
            {"id": "c", "length": 1000},
        ],
        "switches": [
            {
                "id": "P",
                "switch_type": "point_switch",
                "group_change_delay": 4,
                "ports": {
                    "B2": {"track": "c", "endpoint": "END"},
                    "A": {"track": "a", "endpoint": "END"},
                    "B1": {"track": "b", "endpoint": "BEGIN"},
                },
            }
        ],
        "speed_sections": [
            {"speed_limit": 50, "track_ranges": [{"track": "a", "begin": 0, "end": 3000}]},
            {"speed_limit": 25, "track_ranges": [{"track": "a", "begin": 100, "end": 400}]},
        ],
        "signals": [{"id": "S", "track": "b", "position": 200, "direction": "STOP_TO_START"}],
        "detectors": [{"track": "b", "position": 180}],
        "operational_points": [{"id": "Süd", "parts": [{"track": "b", "position": 1500}]}],
        "electrifications": [{}, {}],
    },
    indent=1,
    ensure_ascii=False,
)

RAILJSON_STOCK = """\
{"name": "Ré 460", "length": 300, "mass": 500000, "max_speed": 75, "inertia_coefficient": 1.05,
 "const_gamma": 0.5, "rolling_resistance": {"type": "davis", "A": 5000, "B": 100, "C": 10},
 "effort_curves": {"default_mode": "AC", "modes": {
  "DC": {"default_curve": {"speeds": [0], "max_efforts": [1]}},
  "AC": {"default_curve": {"speeds": [0, 50], "max_efforts": [300000, 120000]}}}}}
"""

PATH = """\
%YAML 1.2
---
paths:
  - name: Görlitz
    characteristic_sections:
      - [-200, 60, 0]
      - [800, 100, 4.5]
      - [5000, 40, 9]
"""

TRAIN = """\
trains: [{id: Güterzug, formation: [loco, wagon, loco, wagon]}]
vehicles:
  - {id: loco, vehicle_type: traction unit, length: 15, mass: 80, speed_limit: 120,
     rotation_mass: 1.1, base_resistance: 2, air_resistance: 10,
     tractive_effort: [[0, 200000], [100, 50000]]}
  - {id: wagon, vehicle_type: freight, length: 20, mass: 20, load_limit: 60, speed_limit: 100,
     rotation_mass: 1.05, base_resistance: 1.5, air_resistance: 4}
"""


def test_ttobench_keeps_its_positions_and_gets_run_out_and_signals(tmp_path):
    scenario, notes = imported(tmp_path, TTOBENCH)
    [track] = scenario.tracks
    assert (track.length_m, stops(track)) == (6500, {"A": 0, "B": 2500, "C": 6000})
    assert speeds(track) == [(0, 90), (700.5, 126)]
    assert gradients(track) == [(0, 0), (900, -12.5)]
    assert [signal.at_m for signal in track.signals] == [50, 1300, 2550, 3717, 4883]
    assert [len(train.stops) for train in scenario.trains] == [3, 2, 3]
    assert "left out: curvatures" in notes


def test_railjson_infrastructure(tmp_path):
    scenario, notes = imported(tmp_path, RAILJSON)
    a, b, _ = scenario.tracks
    [points] = scenario.points
    legs = [str(end) for end in (points.toe, points.normal, points.reverse)]
    assert (legs, points.throw_s) == (["a.end", "b.start", "c.end"], 4)
    assert speeds(a) == [(0, 180), (100, 90), (400, 180)]
    assert gradients(a) == [(0, 0), (500, 5), (900, 0)]
    assert [(s.id, s.at_m, s.direction) for s in b.signals] == [("S", 200, "down")]
    assert (b.detection_m, stops(b)) == ((180,), {"Süd": 1500})
    assert "160 km/h where there is no limit, on b, c" in notes
    assert "left out: electrifications (2)" in notes


def test_a_railjson_speed_section_may_be_for_one_direction(tmp_path):
    network = json.loads(RAILJSON)
    network["speed_sections"][1]["track_ranges"][0]["applicable_directions"] = "STOP_TO_START"
    scenario, _ = imported(tmp_path, json.dumps(network))
    assert both_ways(scenario.tracks[0]) == [(0, 180, 180), (100, 180, 90), (400, 180, 180)]


@pytest.mark.parametrize(
    ("distant", "kept"), [(["true"], False), ([True], False), (["false"], True), (["true", "false"], True)]
)  # fmt: skip
def test_a_railjson_distant_signal_bounds_no_block(tmp_path, distant, kept):
    network = json.loads(RAILJSON)
    network["signals"][0]["logical_signals"] = [{"settings": {"distant": d}} for d in distant]
    scenario, notes = imported(tmp_path, json.dumps(network))
    assert ("S" in [signal.id for signal in scenario.tracks[1].signals]) is kept
    assert ("left out: distant signals, which bound no block (1): S" in notes) is not kept


def test_what_lies_beyond_a_railjson_track_is_left_out(tmp_path):
    scenario, notes = imported(tmp_path, edited(RAILJSON, {"1500": "2500"}))
    assert "Süd" not in stops(scenario.tracks[1])
    assert "left out: operational points that lie beyond their track's end (1): Süd" in notes


def test_railjson_rolling_stock(tmp_path):
    stock = imported(tmp_path, RAILJSON_STOCK)[0].rolling_stock["Ré 460"]
    assert (stock.mass_t, stock.max_speed_kmh, stock.rotating_mass_percent) == (500, 270, 5)
    assert [(point.kmh, point.kn) for point in stock.traction.effort] == [(0, 300), (180, 120)]
    assert stock.brakes.model == "gamma"


def test_an_older_railjson_defines_its_switch_types_and_links(tmp_path):
    network = json.loads(edited(RAILJSON, {"point_switch": "Y", '"A"': '"base"'}))
    ways = {"L": [{"src": "B1", "dst": "base"}], "R": [{"src": "base", "dst": "B2"}]}
    network["switch_types"] = [{"id": "Y", "groups": ways}]
    network["track_sections"].append({"id": "d", "length": 900})
    network["track_section_links"] = [
        {"src": {"track": "b", "endpoint": "END"}, "dst": {"track": "d", "endpoint": "BEGIN"}}
    ]
    scenario, _ = imported(tmp_path, json.dumps(network))
    assert scenario.points == imported(tmp_path, RAILJSON)[0].points
    assert scenario.joins == ((("b", "end"), ("d", "start")),)


@pytest.mark.parametrize("version", ["3.3", "3.4"])
def test_railjson_brake_data_for_etcs_is_used(tmp_path, version):
    def curve(*values, at=()):
        return {"boundaries": at, "values": values}

    train = json.loads(RAILJSON_STOCK) | {"primary_category": "FREIGHT_TRAIN"}
    train["etcs_brake_params"] = {
        "gamma_emergency": curve(1.2, 1.0, at=[50]),
        "k_dry": curve(0.8, 0.7, at=[10]),
        "k_wet": curve(0.9),
        "gamma_service": curve(0.75),
        "gamma_normal_service": curve(0.5),
        "k_n_pos": curve(2),
        "k_n_neg": curve(3),
        **{"t_traction_cut_off": 0.5, "t_bs1": 2, "t_bs2": 3, "t_be": 2.5},
    }
    train["supported_signaling_systems"] = ["BAL", "ETCS_LEVEL2"]
    if version == "3.4":
        etcs = {"type": "ETCS_LEVEL2", "brake_params": train.pop("etcs_brake_params")}
        train["supported_signaling_systems"] = [{"type": "BAL"}, etcs]
    stock = imported(tmp_path, json.dumps(train))[0].rolling_stock["Ré 460"]
    brakes, [normal] = stock.brakes, stock.normal_service
    assert [(s.from_kmh, s.a_ms2, s.kdry_rst[9], s.kwet_rst) for s in brakes.emergency] == [
        (0, 1.2, 0.8, 0.9),
        (36, 1.2, 0.7, 0.9),
        (180, 1.0, 0.7, 0.9),
    ]
    assert (brakes.emergency_build_up_s, brakes.service_build_up_s) == (2.5, 3)
    assert (brakes.position, normal.kn_plus, normal.kn_minus) == ("freight_p", 2, 3)


WITH_A_LOOP_SHORTER_THAN_A_TRAIN = (2, 9)


@pytest.mark.parametrize("seed", WITH_A_LOOP_SHORTER_THAN_A_TRAIN)
def test_a_network_that_no_train_fits_is_refused(tmp_path, seed):
    [message] = refusal(imported, tmp_path, random_network(seed))
    assert "would come round to its own rear" in message


@pytest.mark.parametrize("seed", sorted(set(range(40)) - set(WITH_A_LOOP_SHORTER_THAN_A_TRAIN)))
def test_any_network_gets_trains_that_can_reach_their_stops(tmp_path, seed):
    scenario, _ = imported(tmp_path, random_network(seed), level=1 + seed % 3)
    assert len(scenario.trains) == 3


def test_railtoolkit_of_schema_2022_04_has_one_path_or_vehicle(tmp_path):
    path = edited(PATH, {"paths:\n  - ": "path:\n    "})
    assert imported(tmp_path, path) == imported(tmp_path, PATH)
    vehicle = "vehicle: {id: V, vehicle_type: multiple unit, length: 40, mass: 70}"
    assert imported(tmp_path, vehicle)[0].rolling_stock["V"].mass_t == 70


def test_wagons_that_are_in_no_train_are_left_out(tmp_path):
    scenario, notes = imported(tmp_path, TRAIN.split("\n", 1)[1].replace("n unit", "n_unit"))
    assert list(scenario.rolling_stock) == ["loco"]
    assert "left out: the vehicles that are in no train: wagon" in notes


def test_a_speed_that_etcs_cannot_send_becomes_the_nearest(tmp_path):
    scenario, notes = imported(tmp_path, edited(PATH, {"-200, 60": "-200, 3"}))
    assert speeds(scenario.tracks[0])[0] == (0, 5)
    assert "assumed: a speed under 5 km/h is 5 km/h" in notes


def test_a_running_path_ends_at_its_last_row(tmp_path):
    [track] = imported(tmp_path, PATH)[0].tracks
    assert stops(track) == {"Start": 0, "End": 5200}
    assert speeds(track) == [(0, 60), (1000, 100)]
    assert gradients(track) == [(0, 0), (1000, 4.5)]


def test_a_running_path_with_keys_for_columns(tmp_path):
    keyed = {"[800, 100, 4.5]": "{position: 800, speed: 100, resistance: 4.5}"}
    assert imported(tmp_path, edited(PATH, keyed)) == imported(tmp_path, PATH)


def test_a_formation_adds_up(tmp_path):
    stock = imported(tmp_path, TRAIN)[0].rolling_stock["Güterzug"]
    assert (stock.length_m, stock.mass_t, stock.max_speed_kmh) == (70, 320, 100)
    assert (stock.rotating_mass_percent, stock.traction.effort[0].kn) == (9, 400)
    speed_ms, davis = 85 / 3.6, stock.resistance
    locomotives_n, wagons_n = 160 * 9.81 * (2 + 10), 160 * 9.81 * (1.5 + 4 * 0.85**2)
    assert davis.a_n + davis.b_n_per_ms * speed_ms + davis.c_n_per_ms2 * speed_ms**2 == (
        pytest.approx(locomotives_n + wagons_n, rel=1e-4)
    )


def test_a_train_with_no_speed_limit_runs_as_far_as_its_effort_curve(tmp_path):
    text = edited(TRAIN, {" speed_limit: 120,": "", " speed_limit: 100,": "", "[100, 5": "[170, 5"})
    scenario, notes = imported(tmp_path, text)
    assert scenario.rolling_stock["Güterzug"].max_speed_kmh == 170
    assert "up to 170 km/h, where its effort curve ends" in notes


def test_imported_trains_run_on_an_imported_line(tmp_path):
    stock = [written(tmp_path, TRAIN, "a"), written(tmp_path, RAILJSON_STOCK, "b")]
    scenario, _ = imported(tmp_path, RAILJSON, stock=stock)
    assert [train.stock for train in scenario.trains] == ["Güterzug", "Ré 460", "Güterzug"]


@pytest.mark.parametrize("form", SAVED_AS)
def test_any_encoding(tmp_path, form):
    for text in (TTOBENCH, RAILJSON, RAILJSON_STOCK, PATH, TRAIN):
        assert imported(tmp_path, SAVED_AS[form](text)) == imported(tmp_path, text)


@pytest.mark.parametrize(
    ("text", "old", "new", "expected"),
    [
        (TTOBENCH, "-12.5", "NaN", '4: gradients.values.2.1 is "NaN": expected a finite number'),
        (TTOBENCH, "[100, 0]", "[1000, 0]", "4: gradients.values.2: 900 follows 1000"),
        (TTOBENCH, '"m/s"', '"mph"', '3: speed limits.units.velocity is "mph": expected km/h or m/s'),
        (TTOBENCH, "[]}}", "[", "6: not valid JSON"),
        (RAILJSON, '"track": "c"', '"track": "cc"', 'ports.B2.track: unknown track "cc"; did you mean "c"?'),
        (RAILJSON, '"B2"', '"C"', "a point_switch has the ports A, B1, B2"),
        (RAILJSON_STOCK, "[0, 50]", "[0]", "5: effort_curves.modes.AC.default_curve: 1 speeds, but 2"),
        (PATH, "100, 4.5", "fast, 4.5", '7: paths.0.characteristic_sections.1 is "fast": expected a'),
        (TRAIN, "[loco, wagon,", "[loco, wgaon,", '1: trains.0.formation.1: unknown vehicle "wgaon"'),
        (LINE, "IC1", "IC2", "this is a scenario already"),
    ],
    ids=range(10),
)  # fmt: skip
def test_a_bad_file_is_refused_with_its_line(tmp_path, text, old, new, expected):
    [message] = refusal(imported, tmp_path, edited(text, {old: new}))
    assert expected in message
