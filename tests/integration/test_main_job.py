"""Whole lines at each level, as users run them."""

import json
import subprocess
import sys

import pytest
import yaml

from tests.simulation import CONFIG

pytestmark = pytest.mark.slow
LEVELS = pytest.mark.parametrize("level", [1, 2, 3])


def etcsim(*arguments):
    command = [sys.executable, "-m", "etcsim", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=600, check=False)


def run(scenario, out, *options, exit_code=0):
    done = etcsim("run", scenario, "--out", out, "--json", *options)
    assert done.returncode == exit_code, done.stderr
    return json.loads(done.stdout)


def assert_clean(summary):
    assert summary["complete"]
    assert summary["violations"] == []
    assert len(summary["trains"]) == 3
    for train in summary["trains"]:
        assert train["arrived_s"] is not None
        assert (train["trips"], train["emergency_brakes"], train["service_brakes"]) == (0, 0, 0)


def imported(source, tmp_path):
    scenario = tmp_path / "imported.yaml"
    assert etcsim("import", source, "--out", scenario).returncode == 0
    return scenario


@LEVELS
def test_fribourg_to_bern_runs_as_separate_services_near_line_speed(level, reference, tmp_path):
    source = reference / "lines/ttobench/CH_Fribourg_Bern.json"
    summary = run(imported(source, tmp_path), tmp_path / "run", "--level", level)
    assert_clean(summary)
    track = json.loads(source.read_text())
    limits = track["speed limits"]["values"]
    ends_m = [from_m for from_m, _ in limits[1:]] + [track["stops"]["values"][-1]]
    least_s = sum((to - at) / (kmh / 3.6) for (at, kmh), to in zip(limits, ends_m, strict=True))
    assert least_s < summary["trains"][0]["arrived_s"] <= 1.3 * least_s


@LEVELS
@pytest.mark.parametrize(
    "name", ["00_reference", "00_var_speed_limit_wind", "CH_Stadelhofen_Altstetten"]
)
def test_the_other_ttobench_tracks_run_cleanly(name, level, reference, tmp_path):
    scenario = imported(reference / f"lines/ttobench/{name}.json", tmp_path)
    assert_clean(run(scenario, tmp_path / "run", "--level", level, "--inline"))


@LEVELS
def test_the_digest_depends_on_the_seed_and_not_on_the_processes(level, tmp_path):
    def digest(name, *options):
        summary = run(CONFIG / "line.yaml", tmp_path / name, "--level", level, *options)
        assert_clean(summary)
        return summary["digest"]

    inline = digest("inline", "--inline")
    assert digest("one", "--workers", 1) == inline
    assert digest("three", "--workers", 3) == inline
    assert digest("reseeded", "--inline", "--seed", 2) != inline


def reckless_behind_stalled(tmp_path, *further_faults):
    scenario = yaml.safe_load((CONFIG / "line.yaml").read_text())
    scenario["trains"] = scenario["trains"][:2]
    scenario |= {"max_duration_s": 900, "strict": False}
    scenario["faults"] = [
        {"kind": "train_stall", "train": "RE1", "from_s": 150},
        {"kind": "reckless_driver", "train": "IC2", "from_s": 0},
        *further_faults,
    ]
    path = tmp_path / "reckless.json"
    path.write_text(json.dumps(scenario))
    return path


@LEVELS
def test_etcs_stops_a_reckless_driver_behind_a_stalled_train(level, tmp_path):
    summary = run(reckless_behind_stalled(tmp_path), tmp_path / "run", "--level", level, "--inline")
    reckless = summary["trains"][1]
    assert summary["violations"] == []
    assert reckless["arrived_s"] is None
    assert reckless["emergency_brakes"] + reckless["service_brakes"] > 0


@LEVELS
def test_with_weak_brakes_the_monitor_reports_a_violation(level, tmp_path):
    weak = {"kind": "weak_brakes", "train": "IC2", "from_s": 0, "factor": 0.3}
    scenario = reckless_behind_stalled(tmp_path, weak)
    summary = run(scenario, tmp_path / "run", "--level", level, "--inline", exit_code=1)
    kinds = {each["kind"] for each in summary["violations"] if "IC2" in each["trains"]}
    assert kinds & {"danger_point_passed", "collision"}
