"""`etcsim study`, as a user calls it, on a line so short that a run takes under a second."""

import html
import json
import shlex
import signal
import subprocess
import sys
import time
from statistics import mean, stdev

import pytest
import yaml

from etcsim.errors import InputError
from etcsim.studies.variants.definition import load_study
from etcsim.studies.variants.figures import results_of
from etcsim.studies.variants.intervals import Estimate, estimate
from etcsim.studies.variants.running import Outcome, Run
from tests.onboard.short_line import short_line

ETCSIM = [sys.executable, "-m", "etcsim"]
SLOW = {"level": 1, "set": {"tracks.main.speeds.0.kmh": 60}}


def study_file(folder, variants, seeds=3, arrive_s=150):
    stops = [{"stop": "A", "depart_s": 30}, {"stop": "B", "arrive_s": arrive_s}]
    line = short_line(stops=stops, disturbances=[{"kind": "entry_delay", "mean_s": 100}])
    (folder / "a line.yaml").write_text(yaml.safe_dump(line))
    study = {"format": 1, "scenario": "a line.yaml", "seeds": seeds, "variants": variants}
    (folder / "study.yaml").write_text(yaml.safe_dump(study, sort_keys=False))
    return folder / "study.yaml"


def etcsim(folder, *words):
    return subprocess.run([*ETCSIM, *words], cwd=folder, capture_output=True, text=True)


@pytest.mark.parametrize(("count", "t"), [(2, 12.706), (3, 4.303), (6, 2.571), (31, 2.042)])
def test_an_interval_has_the_width_that_tables_of_t_give(count, t):
    values = [100.0 * n for n in range(count)]
    half = t * stdev(values) / count**0.5
    found = estimate(values)
    assert found.mean == mean(values)
    assert (found.mean - found.low, found.high - found.mean) == pytest.approx((half, half), 3e-4)


@pytest.mark.slow
def test_knock_on_delay_is_what_the_second_train_takes_longer_behind_the_first(tmp_path):
    line = short_line(stops=["A", {"stop": "B", "arrive_s": 0}])
    line["trains"].append(line["trains"][0] | {"id": "U", "depart_s": 10})
    (tmp_path / "line.yaml").write_text(yaml.safe_dump(line))
    variants = {"close": None, "apart": {"set": {"trains.U.depart_s": 310}}}
    study = {"scenario": "line.yaml", "seeds": 2, "variants": variants}
    (tmp_path / "study.yaml").write_text(yaml.safe_dump(study, sort_keys=False))
    results = json.loads(etcsim(tmp_path, "study", "study.yaml", "--json", "--jobs", "1").stdout)
    [difference] = results["differences"]
    held_s = 300 / 2 - difference["lateness_s"]["mean"]
    assert held_s > 20
    assert results["variants"][1]["knock_on_s"] == {"mean": 0, "low": 0, "high": 0}
    assert difference["knock_on_s"]["mean"] == pytest.approx(-held_s, abs=5)


def test_figures_count_early_as_on_time_and_pair_only_seeds_that_succeeded(tmp_path):
    study = load_study(study_file(tmp_path, {"a": None, "b": {}}), print)
    late_s = {"a": ([-20, 180], [10, 30], [0, 0]), "b": ([0, 160], None, [-5, -5])}
    outcomes = {
        Run(name, seed): Outcome(lateness_s=each) if each else Outcome(failure="it broke")
        for name, runs in late_s.items()
        for seed, each in enumerate(runs, 1)
    }
    results = results_of(study, outcomes)
    a, b = results.variants
    assert [(run.lateness_s, run.punctual_percent) for run in a.seeds][:2] == [(90, 50), (20, 100)]
    assert (b.runs, b.failed, b.lateness_s.mean, b.lateness_s.low) == (3, 1, 40, 0)
    [difference] = results.differences
    assert (difference.pairs, difference.lateness_s.mean) == (2, -5)
    assert estimate([7.0]) == Estimate(7, None, None)


@pytest.mark.parametrize(
    ("variants", "seeds", "message"),
    [
        ({"a": {}}, 0, r"study.yaml:3: .*at least 1"),
        ({"a": {"levle": 2}}, 1, r"study.yaml:6: .*levle"),
        ({"a": {}, "b": {"set": {"trains.X.depart_s": 1}}}, 1, r'yaml:6: variant "b": .*no entry'),
        ({"a": {"set": {"seed": 4}}}, 1, "cannot set the seed"),
    ],
)
def test_a_mistake_is_refused_with_its_line(tmp_path, variants, seeds, message):
    with pytest.raises(InputError, match=message):
        load_study(study_file(tmp_path, variants, seeds), print)


@pytest.mark.parametrize("name", ["study", pytest.param("corridor-study", marks=pytest.mark.slow)])
def test_the_example_loads_without_a_warning_about_its_timetable(request, name):
    warnings = []
    study = load_study(request.config.rootpath / f"docs/examples/{name}.yaml", warnings.append)
    assert (len(study.variants), warnings) == (4, [])


@pytest.mark.slow
def test_a_study_names_its_failures_and_any_run_can_be_repeated(tmp_path):
    study_file(tmp_path, {"fast": {}, "<slow>": SLOW, "cut": {"set": {"max_duration_s": 60}}}, 2)
    done = etcsim(tmp_path, "study", "study.yaml", "--json", "--jobs", "2")
    assert done.returncode == 1
    assert "FAILED: cut, seed 2: T did not arrive" in done.stderr
    results = json.loads(done.stdout)
    fast, slow, cut = results["variants"]
    assert [(it["runs"], it["failed"]) for it in (fast, slow, cut)] == [(2, 0), (2, 0), (2, 2)]
    assert cut["lateness_s"] == {"mean": None, "low": None, "high": None}
    # The seeds differ, but each gives both variants the same delay.
    assert abs(fast["seeds"][0]["lateness_s"] - fast["seeds"][1]["lateness_s"]) > 5
    lost = results["differences"][0]["lateness_s"]
    assert lost["low"] > 10 and lost["high"] - lost["low"] < 15

    run = slow["seeds"][1]
    page = (tmp_path / "runs/study-results/report.html").read_text(encoding="utf-8")
    assert run["command"] in html.unescape(page) and "<slow>" not in page
    alone = json.loads(etcsim(tmp_path, *shlex.split(run["command"])[1:], "--json").stdout)
    assert (alone["digest"], alone["trains"][0]["lateness_s"]) == (run["digest"], run["lateness_s"])


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
def test_an_interrupted_study_goes_on_but_not_with_the_runs_of_an_edited_scenario(tmp_path):
    study_file(tmp_path, {"a": {}}, seeds=1000)
    kept = tmp_path / "runs/study-results/outcomes"
    words = [*ETCSIM, "study", "study.yaml", "--jobs", "1"]
    with subprocess.Popen(words, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None and not any(kept.glob("*-2.json")):
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        assert "the same command goes on" in process.communicate()[1]
    assert process.returncode == 130
    before = {file: file.stat().st_mtime_ns for file in kept.iterdir()}

    study_file(tmp_path, {"a": {}}, seeds=len(before) + 1)
    resumed = etcsim(tmp_path, "study", "study.yaml", "--json")
    assert f"{len(before)} of {len(before) + 1} runs are already" in resumed.stderr
    assert before == {file: file.stat().st_mtime_ns for file in before}
    assert etcsim(tmp_path, "study", "study.yaml", "--json", "--out", "b").stdout == resumed.stdout

    study_file(tmp_path, {"a": {}}, seeds=1, arrive_s=140)
    [edited] = json.loads(etcsim(tmp_path, "study", "study.yaml", "--json").stdout)["variants"]
    first = json.loads(resumed.stdout)["variants"][0]["seeds"][0]
    assert edited["lateness_s"]["mean"] == pytest.approx(first["lateness_s"] + 10)
