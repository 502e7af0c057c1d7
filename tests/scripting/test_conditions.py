"""Conditions, as triggers and in expectations."""

import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from etcsim.errors import InputError
from etcsim.railway.loading import load_plan
from etcsim.recording import read_summary
from etcsim.recording.facts import Carried, Happened, Placed, Sampled
from etcsim.recording.watching import Search, Watch
from etcsim.scenario.model.conditions import Condition
from tests.scripting.lines import HELLO, TWO_RBCS, Run, line, written
from tests.simulation import CONFIG

STOP = {"kind": "stop_train", "train": "T", "when": {"train": "T", "passes_m": 1100}}


def occurrences(facts, **keys):
    watch = Watch(Condition(**keys))
    return [fact.t_ms // 1000 for fact in facts if watch.occurs(fact)]


def running(*runs_m, from_s=1, kmh=50, mode="FS"):
    return [Sampled(1000 * t_s, run_m, kmh, mode, "2") for t_s, run_m in enumerate(runs_m, from_s)]


def test_a_state_occurs_each_time_that_it_comes_to_hold():
    facts = [Sampled(1000 * t_s, 0, kmh, "FS", "NTC") for t_s, kmh in enumerate((0, 50, 60, 9, 70))]
    assert occurrences(facts, speed_above_kmh=40) == [1, 4]
    assert occurrences(facts, speed_above_kmh=40, speed_below_kmh=65, level="NTC") == [1]
    assert occurrences(facts, speed_above_kmh=40, mode="OS") == []


def test_a_moment_counts_only_while_the_states_hold():
    trip = [Happened(t_ms, "trip", {}) for t_ms in (1500, 2500)]
    facts = [*running(0, mode="SR"), trip[0], *running(9, from_s=2), trip[1]]
    assert occurrences(facts, event="trip") == [1, 2]
    assert occurrences(facts, event="trip", mode="FS") == [2]


def test_a_place_is_passed_on_a_track_so_short_that_no_sample_lies_on_it():
    facts = [
        Placed(0, 0, "a", 0, 100, down=False),
        *running(20),
        Placed(1200, 25, "b", 10, 9, down=True),
        Placed(1600, 35, "c", 0, 1, down=False),
        *running(45, 70, from_s=2),
    ]
    assert occurrences(facts, track="b", passes_m=4) == [1]
    assert occurrences(facts, track="c", passes_m=0) == [2]
    assert occurrences(facts, track="c", passes_m=30) == [3]
    assert occurrences(facts, track="a", passes_m=50) == []  # It stood there from the start.


def test_the_time_at_which_a_place_was_passed_is_interpolated():
    search = Search(Condition(passes_m=125))
    search.take([Placed(0, 0, "a", 0, 100, down=False), *running(20, 40)], 9000)
    assert search.found_ms == 1250


def test_a_search_counts_a_state_that_already_holds_but_not_its_own_cause():
    reports = [Carried(t_ms, "T", "rbc", b"\x88", is_own=True) for t_ms in (2000, 7000)]
    facts = [*running(0), *reports]
    state = Search(Condition(mode="FS"), 2000, reports[0])
    assert state.take(facts, 9000) and state.found_ms == 2000
    assert Search(Condition(nid_message=136), 2000, reports[0]).take(facts, 9000) == reports[1]


@pytest.fixture(scope="module")
def stopped(tmp_path_factory):
    expect = [
        {"after": {"nid_message": 16}, "then": {"nid_message": 147}, "within_s": 2},
        {"eventually": {"mode": "TR"}},
        {"never": {"speed_above_kmh": 100}},
        {"after": {"event": "trip"}, "never": {"mode": "FS"}},
        {"after": {"nid_message": 16}, "then": {"speed_below_kmh": 1}, "within_s": 2},
        {"after": {"nid_message": 15}, "then": {"nid_message": 147}},
        {"eventually": {"nid_message": 147, "Q_EMERGENCYSTOP": 0}},
        {"eventually": {"mode": "TR", "nth": 2}},
        {"never": {"mode": "TR"}},
    ]
    never = {"kind": "train_stall", "train": "T", "when": {"train": "T", "mode": "SH"}}
    document = line(actions=[STOP], faults=[never], expect=[{"train": "T"} | it for it in expect])
    folder = tmp_path_factory.mktemp("stopped")
    options = ["--inline", f"--out={folder}", f"--junit={folder / 'junit.xml'}"]
    command = [sys.executable, "-m", "etcsim", "run", written(document, folder), *options]
    return folder, subprocess.run(command, capture_output=True, text=True, check=False)


def test_each_kind_of_expectation_is_met_or_says_what_happened_instead(stopped):
    results = read_summary(stopped[0]).expectations
    assert [each.met for each in results] == [True] * 4 + [False] * 5
    late, no_cause, other_value, once, forbidden = (each.detail for each in results[4:])
    assert "{speed_below_kmh: 1} only at" in late
    assert no_cause.startswith("{nid_message: 15} never happened: its messages were 2, 3, 6, 8, 16")
    assert other_value.endswith("in message 147, Q_EMERGENCYSTOP was 2")  # SUBSET-026 7.5.1.107
    assert once.endswith("it happened only once")
    assert forbidden.startswith("it happened at")


def test_the_messages_around_a_failure_are_in_the_terminal_the_report_and_junit(stopped):
    folder, result = stopped
    around = "message 16 (Unconditional emergency stop)"
    assert result.returncode == 1
    assert f"rbc -> T: {around}" in result.stdout
    assert around in (folder / "report.html").read_text()
    assert around in ElementTree.parse(folder / "junit.xml").findall(".//failure")[-1].text
    warning = "faults[0] never came: its trigger {train: T, mode: SH} did not occur"
    assert warning in result.stderr
    assert warning in (folder / "report.html").read_text()


def test_a_trigger_acts_one_link_latency_after_it_is_seen(tmp_path):
    stall = {"kind": "train_stall", "train": "T", "when": STOP["when"], "after_s": 3, "for_s": 4}
    run = Run(tmp_path, line(55, actions=[STOP], faults=[stall], latency={"radio_ms": 700}))
    [(passed_s,)] = run.rows("SELECT min(t_s) FROM samples WHERE position_m >= 1100")
    assert [each["t_s"] - passed_s for each in run.events("trigger")] == [0, 0]
    assert [each["t_s"] - passed_s for each in run.events("dispatcher")] == pytest.approx([0.7])
    assert [each["t_s"] - passed_s for each in run.events("fault")] == pytest.approx([3.7, 7.7])


def triggers_for_everyone():
    """They act on another train, an LEU and an RBC, and two are seen by the trackside."""
    document = line(
        100,
        TWO_RBCS,
        faults=[
            {"kind": "integrity_loss", "train": "U", "when": {"train": "T", "mode": "FS"}},
            {"kind": "leu_failure", "signal": "main-1", "when": {"train": "U", "event": "entered"}},
            {
                "kind": "rbc_restart",
                "rbc": "east",
                "when": {"train": "T", "event": "handover"},
                "after_s": 40,
                "for_s": 2,
            },
            {
                "kind": "message",
                "nid_message": 205,
                "rbc": "east",
                "do": "duplicate",
                "when": {"train": "T", "mode": "SB"},
            },
        ],
        actions=[
            {
                "kind": "send",
                "train": "T",
                "message": HELLO,
                "when": {"train": "T", "nid_message": 201},
            }
        ],
    )
    document["trains"].append({"id": "U", "stock": "stock", "stops": ["A", "C"]})
    return document


def test_triggers_give_one_digest_however_the_run_is_shared_out(tmp_path):
    document = triggers_for_everyone()
    whole = Run(tmp_path / "whole", document)
    assert len(whole.events("trigger")) == 5
    assert len(whole.events("injected")) == 2
    shared = Run(tmp_path / "shared", document, workers=2, rbc_workers=2, step_ms=70)
    assert shared.summary.digest == whole.summary.digest


@pytest.mark.slow
async def test_triggers_give_the_same_digest_as_processes(etcsim_run, tmp_path):
    document = triggers_for_everyone()
    file = written(document, tmp_path)
    apart = await etcsim_run(file, runtime="processes", workers=2, rbc_workers=2)
    assert apart.digest == Run(tmp_path / "inline", document).summary.digest


@pytest.mark.slow
def test_a_place_is_passed_again_after_changing_ends(tmp_path):
    place = {"track": "line", "passes_m": 2990}
    expect = [
        {"train": "A", "eventually": place | {"nth": 2}},
        {"train": "A", "never": place | {"nth": 3}},
        {"train": "A", "after": place, "then": {"track": "one", "passes_m": 0}, "within_s": 1.5},
        {"train": "A", "never": {"track": "two", "passes_m": 0}},
    ]
    run = Run(tmp_path, CONFIG / "terminus.yaml", settings=[f"expect={json.dumps(expect)}"])
    assert [each.met for each in run.summary.expectations] == [True] * 4


@pytest.mark.slow
def test_the_run_waits_for_the_end_of_what_a_trigger_began(tmp_path):
    """It would otherwise be given up after 300 s in which nothing could move."""
    summary = Run(tmp_path, line(1000, actions=[STOP | {"hold_s": 500}])).summary
    assert summary.train("T").arrived_s > 500


@pytest.mark.parametrize(
    ("entry", "complaint"),
    [
        ("when: {train: X, mode: FS}", 'unknown train "X"'),
        ("when: {train: T, mode: TRIP}", "expected FS, OS"),
        ("when: {train: T, nid_message: 147, Q_EMERGENCY: 1}", 'did you mean "Q_EMERGENCYSTOP"'),
        ("when: {train: T, nid_message: 16, V_TRAIN: 1}", 'message 16 has no variable "V_TRAIN"'),
        ("when: {train: T, nid_message: 16, NID_EM: 16}", "4 bits hold 0 to 15"),
        ("when: {train: T, nid_message: 16, NID_EM: [1]}", "expected a whole number"),
        ("when: {train: T, nid_message: 17}", "there is no message 17"),
        ("when: {train: T, pases_m: 17}", 'did you mean "passes_m"'),
        ("when: {train: T, passes_m: 9000}", "only 3000 m long"),
        ("when: {train: T, passes_m: 900, track: side}", 'unknown track "side"'),
        ("when: {train: T, event: violation}", "cannot be a trigger"),
        ("when: {train: T}", "give passes_m"),
        ("when: {mode: FS}", "when needs a train"),
        ("when: {train: T, mode: FS}, at_s: 1", "either at_s or when"),
        ("after_s: 5, at_s: 1", "after_s goes with when"),
    ],
)
def test_a_wrong_condition_is_refused_with_its_line(entry, complaint, tmp_path):
    file = written(line(), tmp_path)
    text = file.read_text() + f"actions:\n- {{kind: stop_train, train: T, {entry}}}\n"
    file.write_text(text)
    with pytest.raises(InputError, match=f"line.yaml:{len(text.splitlines())}: .*{complaint}"):
        load_plan(file)


def test_an_event_that_etcsim_never_records_is_warned_of(tmp_path):
    warnings = []
    file = written(line(expect=[{"train": "T", "never": {"event": "tripped"}}]), tmp_path)
    load_plan(file, warn=warnings.append)
    assert any('no event "tripped" for a train; did you mean "trip"' in it for it in warnings)
