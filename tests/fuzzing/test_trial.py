"""The search can fail, says why, and leaves a scenario that shows it."""

import json
import sys
import time
from functools import partial

import pytest
from typer.testing import CliRunner

from etcsim.cli.app import build_app
from etcsim.errors import InputError
from etcsim.railway.loading import load_plan
from etcsim.studies.fuzzing.reduction import reduced
from etcsim.studies.fuzzing.trial import judge
from etcsim.studies.fuzzing.watchdog import Lost, WatchedProcess
from tests.railway.layouts import scenario, track

BROKEN_LEU = """
from etcsim_leu.core import LeuCore

class Broken(LeuCore):
    def advance(self, until_ms, inbox):
        raise KeyError("no such aspect")
"""

# Seed 15 is short. The loop is in C, where Python can neither handle a signal nor switch threads.
HANGING_LEU = """
import itertools, os
from etcsim_leu.core import LeuCore

class Hanging(LeuCore):
    def __init__(self, assignment):
        super().__init__(assignment)
        self.seed = assignment.plan.scenario.seed

    def advance(self, until_ms, inbox):
        if self.seed == 13:
            any(itertools.repeat(False))
        if self.seed == 14:
            os._exit(7)
        return super().advance(until_ms, inbox)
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


def test_a_missed_stop_is_a_failure_unless_the_driver_could_not_brake():
    main = track("main", 3000, stops={"A": 200, "M": 900, "B": 2500})
    document = scenario([main], ["A", "M", "B"])
    reckless = {"kind": "reckless_driver", "train": "T1", "to_s": 70}
    assert judge(document | {"faults": [reckless]}) is None

    document["trains"][0]["driver"] = {"kind": "unsupervised", "braking_ms2": 5}
    failure = judge(document)
    assert (failure.kind, failure.detail[:9]) == ("missed_stop", "T1: M at ")


def test_a_violation_is_reduced_to_what_causes_it():
    failure = judge(overrun())
    assert failure.kind == "violation"
    smaller, still = reduced(overrun(), failure, judge)
    assert still.kind == "violation"
    assert [train["id"] for train in smaller["trains"]] == ["T1"]
    assert [fault["kind"] for fault in smaller["faults"]] == ["weak_brakes"]
    assert "engineering" not in smaller


@pytest.mark.slow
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
@pytest.mark.parametrize("jobs", [1, 2])
def test_a_core_that_hangs_or_dies_is_named_and_the_search_goes_on(tmp_path, jobs):
    (tmp_path / "hanging.py").write_text(HANGING_LEU)
    options = ("--runs", 3, "--seed", 13, "--jobs", jobs, "--out", tmp_path, "--hang-after", 2)
    result = fuzz(*options, "--json", "--core", f"leu={tmp_path}/hanging.py:Hanging")

    hang, death = json.loads(result.stdout)["failures"]
    assert (hang["seed"], hang["kind"], hang["detail"][:11]) == (13, "hang", "leu at 0 s:")
    assert load_plan(hang["file"], warn=print).scenario.seed == 13
    assert (death["seed"], death["detail"]) == (14, "leu at 0 s: the process ended with code 7")


def wait(seconds, on_turn):
    on_turn("rbc", 1500)
    time.sleep(seconds)
    return "done"


def get_on(minutes, on_turn):
    for minute in range(minutes):
        on_turn("rbc", minute * 60_000)
        until_s = time.process_time() + 0.01
        while time.process_time() < until_s:
            pass
    return "done"


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no timer of CPU time")
def test_neither_a_long_run_nor_a_wait_for_the_machine_is_a_hang_but_an_endless_wait_is():
    process = WatchedProcess(hang_s=0.2)
    try:
        assert process.call(partial(get_on, 40)) == "done"
        assert process.call(partial(wait, 0.5)) == "done"
        with pytest.raises(Lost) as lost:
            process.call(partial(wait, 3600))
    finally:
        process.stop()
    assert lost.value.failure.kind == "hang"
    assert lost.value.failure.detail.startswith("rbc at 1.5 s")


@pytest.mark.slow
def test_a_clean_search_on_two_processes_leaves_nothing(tmp_path):
    result = fuzz("--runs", 2, "--jobs", 2, "--out", tmp_path / "found")
    assert (result.exit_code, result.stdout) == (0, "Seeds 0 to 1: 0 of 2 failed\n")
    assert not (tmp_path / "found").exists()


def test_a_refusal_comes_back_whole_from_the_watched_process():
    """A reduction tries cuts that leave no valid scenario, and goes on to the next."""
    apart = [track("here", 900, stops={"A": 200}), track("there", 900, stops={"Island": 800})]
    refused = scenario(apart, ["A", "Island"])
    process = WatchedProcess(hang_s=20)
    try:
        with pytest.raises(InputError, match="Island") as caught:
            process.call(partial(judge, refused, {}))
    finally:
        process.stop()
    assert [problem.path[0] for problem in caught.value.problems] == ["trains"]
