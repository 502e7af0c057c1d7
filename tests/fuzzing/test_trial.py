"""The search can fail, says why, and leaves a scenario that shows it."""

import json

import pytest
from typer.testing import CliRunner

from etcsim.cli.app import build_app
from etcsim.errors import InputError
from etcsim.railway.loading import load_plan
from etcsim.studies.fuzzing.reduction import reduced
from etcsim.studies.fuzzing.trial import judge
from tests.railway.layouts import scenario, track

BROKEN_LEU = """
from etcsim_leu.core import LeuCore

class Broken(LeuCore):
    def advance(self, until_ms, inbox):
        raise KeyError("no such aspect")
"""


def short_line(*journeys, **keys):
    main = track("main", 900, up={"S1": 500}, stops={"A": 200, "B": 800})
    return scenario([main], *(journeys or [["A", "B"]]), **keys)


def overrun():
    """With next to no brakes, a train runs off the line's end."""
    weak = {"kind": "weak_brakes", "train": "T1", "factor": 0.01}
    stall = {"kind": "train_stall", "train": "T2", "from_s": 0, "to_s": 5}
    document = short_line(["A", "B"], ["A", "B"], faults=[stall, weak])
    return document | {"max_duration_s": 120, "engineering": {"throw_s": 3}}


def fuzz(*arguments):
    return CliRunner().invoke(build_app(), ["fuzz", *map(str, arguments)])


def test_a_train_that_does_not_arrive_is_a_deadlock_unless_a_fault_holds_it():
    assert judge(short_line(max_duration_s=20)).kind == "deadlock"
    stall = {"kind": "train_stall", "train": "T1"}
    assert judge(short_line(max_duration_s=20, faults=[stall])) is None


def test_a_brake_that_no_fault_explains_is_a_failure():
    document = short_line()
    document["trains"][0]["driver"] = {"kind": "unsupervised", "braking_ms2": 0.9}
    assert judge(document).kind == "intervention"


def test_a_violation_is_reduced_to_what_causes_it():
    failure = judge(overrun())
    assert failure.kind == "violation"
    smaller, still = reduced(overrun(), failure, judge)
    assert still.kind == "violation"
    assert [train["id"] for train in smaller["trains"]] == ["T1"]
    assert [fault["kind"] for fault in smaller["faults"]] == ["weak_brakes"]
    assert "engineering" not in smaller


def test_each_crash_is_saved_as_a_scenario_that_loads(tmp_path):
    (tmp_path / "broken.py").write_text(BROKEN_LEU)
    options = ("--runs", 2, "--seed", 40, "--jobs", 1, "--out", tmp_path / "found")
    result = fuzz(*options, "--json", "--core", f"leu={tmp_path}/broken.py:Broken")

    assert result.exit_code == 1
    failures = json.loads(result.stdout)["failures"]
    assert [(each["seed"], each["kind"]) for each in failures] == [(40, "crash"), (41, "crash")]
    assert failures[0]["detail"].startswith("leu at 0 s: KeyError: 'no such aspect'")
    assert load_plan(failures[1]["file"], warn=print).scenario.seed == 41
    assert isinstance(fuzz(*options).exception, InputError)


@pytest.mark.slow
def test_a_clean_search_on_two_processes_leaves_nothing(tmp_path):
    result = fuzz("--runs", 2, "--jobs", 2, "--out", tmp_path / "found")
    assert (result.exit_code, result.stdout) == (0, "Seeds 0 to 1: 0 of 2 failed\n")
    assert not (tmp_path / "found").exists()
