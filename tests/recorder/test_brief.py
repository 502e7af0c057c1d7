"""`--record summary`, beside a full recording of the same run."""

import json
from dataclasses import replace

import pytest
from typer.testing import CliRunner

from etcsim.cli.app import build_app
from etcsim.errors import InputError
from etcsim.recording import Recording, read_summary
from etcsim.testing import Runner, Simulation
from tests.scripting.lines import TWO_RBCS, line, written

LEFT_OUT = ("samples", "messages", "juridical", "frame_rows", "body_rows", "planning_rows")
EXPECT = [
    {"after": {"nid_message": 16}, "then": {"nid_message": 147}, "within_s": 2},
    {"eventually": {"passes_m": 1000}},
    {"eventually": {"nid_message": 201}},
    {"never": {"speed_above_kmh": 20}},
    {"trips": 0},
]


def etcsim(*words):
    return CliRunner().invoke(build_app(), list(map(str, words)))


def timeless(folder):
    return replace(read_summary(folder), wall_s=0, services=[])


def stored(folder):
    with Recording(folder) as recording:
        return {name for name in LEFT_OUT if recording.query(f"SELECT 1 FROM {name} LIMIT 1")}


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    """A train that is stopped on its way, and stands there until the run ends."""
    folder = tmp_path_factory.mktemp("brief")
    stop = {"kind": "stop_train", "train": "T", "at_s": 35}
    document = line(70, TWO_RBCS, actions=[stop], expect=[{"train": "T"} | it for it in EXPECT])
    file = written(document, folder)
    for record in ("full", "summary"):
        result = etcsim("run", file, "--inline", "--record", record, "--out", folder / record)
        assert result.exit_code == 1, result.output
    return folder


def test_the_summary_is_that_of_a_full_recording(runs):
    full = timeless(runs / "full")
    assert full.train("T").delay_s > full.train("T").departed_s + 5
    assert [it.met for it in full.expectations] == [False, True, True, True, False]
    assert full.messages.keys() == {"balise", "radio", "rbc"}
    assert timeless(runs / "summary") == full


def test_it_holds_the_events_and_calls_but_no_samples_or_messages(runs):
    assert stored(runs / "full") >= {"samples", "messages", "juridical"}
    assert stored(runs / "summary") == set()
    with Recording(runs / "full") as full, Recording(runs / "summary") as brief:
        assert (full.is_summary, brief.is_summary) == (False, True)
        for view in ("events", "calls", "losses"):
            assert brief.query(f"SELECT * FROM {view}") == full.query(f"SELECT * FROM {view}") != []


def test_the_summary_can_be_worked_out_again_from_the_database_alone(runs, tmp_path):
    (tmp_path / "run.sqlite").write_bytes((runs / "summary/run.sqlite").read_bytes())
    assert timeless(tmp_path) == timeless(runs / "full")


def test_without_conditions_and_with_a_violation(tmp_path):
    faults = [{"kind": kind, "train": "T"} for kind in ("reckless_driver",)]
    faults += [{"kind": "weak_brakes", "train": "T", "factor": 0.1}]
    file = written(line(150, faults=faults), tmp_path)
    for record in ("full", "summary"):
        etcsim("run", file, "--inline", "--record", record, "--out", tmp_path / record)
    assert timeless(tmp_path / "full").violations
    assert timeless(tmp_path / "summary") == timeless(tmp_path / "full")
    assert {path.name for path in (tmp_path / "summary").iterdir()} == {
        "run.sqlite",
        "summary.json",
    }


def test_report_export_and_trace_do_what_they_can_and_say_what_is_missing(runs, tmp_path):
    brief = runs / "summary"
    report = etcsim("report", brief, "--out", tmp_path / "report.html")
    export = etcsim("export", brief, "--out", tmp_path / "export")
    trace = etcsim("trace", brief, "--format", "jsonl")
    for result in (report, export, trace):
        assert result.exit_code == 0
        assert "recorded with --record summary" in result.stderr
    assert '<div class="incident trip">' in (tmp_path / "report.html").read_text()
    assert {path.name for path in (tmp_path / "export").iterdir()} == {"calls.csv", "losses.csv"}
    assert {json.loads(row)["channel"] for row in trace.stdout.splitlines()} == {"event"}


def test_what_needs_samples_or_messages_is_refused(runs, tmp_path):
    for words in (
        ("replay", runs / "summary"),
        ("export", runs / "summary", "--pcap", tmp_path / "run.pcap"),
        ("run", runs / "line.yaml", "--record", "summary", "--ui"),
    ):
        error = etcsim(*words).exception
        assert isinstance(error, InputError)
        assert "--record summary" in str(error)


@pytest.mark.slow
async def test_as_processes(runs, tmp_path):
    result = await Runner(runs, tmp_path, "processes")("line.yaml", record="summary")
    assert timeless(result.folder) == timeless(runs / "full")
    assert stored(result.folder) == set()


@pytest.mark.slow
def test_a_simulation_sees_its_trains_until_the_run_is_over(runs, tmp_path):
    with Simulation(runs / "line.yaml", out=tmp_path, record="summary") as sim:
        sim.run_until({"train": "T", "speed_above_kmh": 20})
        assert sim.train("T").speed_kmh > 20
        sim.finish()
        with pytest.raises(InputError, match="no sample is kept after the run"):
            sim.train("T")
    assert timeless(tmp_path) == timeless(runs / "full")
    assert stored(tmp_path) == set()
