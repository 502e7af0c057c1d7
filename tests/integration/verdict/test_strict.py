"""A run in which a train does not arrive, or misses a stop, never looks as if all were well."""

import re
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

from etcsim.recording import read_summary
from etcsim.scenario.loading import load_scenario
from tests.language.command_line import etcsim  # noqa: F401
from tests.simulation import CONFIG

# ruff: noqa: F811

HERE = Path(__file__).parent
MUTE = f"{HERE / 'careless_rbcs.py'}:Mute"
TIMETABLE = "every train arrives, and misses no stop"
SHORT = ("--set=tracks.main.stops.B.at_m=1000", "--set=tracks.main.length_m=2000")


@pytest.fixture
def run(etcsim, tmp_path):
    def run(name, *options):
        code, output, errors = etcsim(
            "run", HERE / f"{name}.yaml", "--inline", "--out=out", "--junit=junit.xml", *options
        )
        [suite] = ElementTree.parse(tmp_path / "junit.xml").getroot()
        page = (tmp_path / "out/report.html").read_text()
        return SimpleNamespace(
            code=code,
            lines=output.splitlines(),
            errors=errors,
            summary=read_summary(tmp_path / "out"),
            cases={
                case.get("name"): [(it.tag, it.get("message")) for it in case] for case in suite
            },
            banner=re.search(r'class="verdict (\w*)">\s*<h2>(.*?)</h2>', page).groups(),
        )

    return run


@pytest.mark.parametrize(
    "words",
    [
        ("plain", f"--core=rbc={MUTE}", "--set=max_duration_s=120"),
        pytest.param(("never-arrives", "--set=max_duration_s=900"), marks=pytest.mark.slow),
    ],
)
class TestATrainThatDoesNotArrive:
    def test_is_named_everywhere_but_does_not_fail_the_run(self, run, words):
        done = run(*words)
        assert (done.code, done.summary.passed) == (0, True)
        assert "No safety violation, but T1 did not arrive." in done.lines
        assert "warning: T1 did not arrive: " in done.errors
        assert done.cases[TIMETABLE] == [("skipped", "T1 did not arrive")]
        assert done.banner == ("incomplete", "No violation, but T1 did not arrive")

    @pytest.mark.parametrize("strict", ["--strict", "--set=strict=true"])
    def test_fails_a_strict_run(self, run, words, strict, tmp_path):
        done = run(*words, strict)
        assert (done.code, done.summary.passed) == (1, False)
        assert any(line.startswith("FAILED") for line in done.lines)
        assert done.cases[TIMETABLE] == [("failure", "T1 did not arrive")]
        assert done.cases["no violation"] == []
        assert done.banner == ("failed", "Failed: no violation, but T1 did not arrive")
        (tmp_path / "out/summary.json").unlink()
        assert not read_summary(tmp_path / "out").passed


def test_a_strict_run_passes_when_every_train_makes_its_stops(run):
    done = run("plain", *SHORT, "--strict", "--set=expect=[{train: T1, missed_stops: 0}]")
    assert (done.code, done.errors) == (0, "")
    assert "No safety violation." in done.lines
    assert done.cases[TIMETABLE] == done.cases["T1: missed_stops: 0"] == []
    assert done.banner == ("", "Safe: no violation")


def test_a_train_that_overshoots_its_last_stop_has_not_arrived_in_time(run, tmp_path):
    done = run("overshoot")
    [train], [expectation] = done.summary.trains, done.summary.expectations
    assert train.missed_stops == 1 and train.arrived_s < 300
    assert (done.code, expectation.met) == (1, False)
    assert re.fullmatch(
        r"it missed its stop B at .* s: it stopped \d+ m beyond it", expectation.detail
    )
    assert "warning: T1 missed its stop B" in done.errors
    assert "No safety violation, but T1 missed a stop." in done.lines


@pytest.mark.slow
@pytest.mark.parametrize(("options", "code"), [((), 0), (("--strict",), 1)])
def test_a_missed_stop_on_the_way_fails_only_a_strict_run(run, options, code):
    done = run(
        "overshoot",
        "--set=tracks.main.stops=[{id: A, at_m: 500}, {id: B, at_m: 2000}, {id: C, at_m: 5000}]",
        "--set=trains.T1.stops=[A, B, C]",
        "--set=faults=[{kind: reckless_driver, train: T1, from_s: 50, to_s: 90}]",
        "--set=expect=[{train: T1, arrives_by_s: 400, missed_stops: 1}]",
        *options,
    )
    assert done.code == code
    assert [it.met for it in done.summary.expectations] == [True, True]
    assert done.cases[TIMETABLE] == [("failure" if code else "skipped", "T1 missed a stop")]


@pytest.mark.slow
async def test_the_fixture_takes_strict(etcsim_run):
    options = {"cores": {"rbc": MUTE}, "settings": {"max_duration_s": 60, "strict": True}}
    lenient = await etcsim_run("plain.yaml", strict=False, **options)
    assert lenient.passed and "passed; T1 did not arrive" in repr(lenient)
    del options["settings"]["strict"]
    strict = await etcsim_run("plain.yaml", strict=True, **options)
    assert not strict.passed and repr(strict).startswith("<T1 did not arrive: ")


@pytest.mark.slow
async def test_start_takes_strict(machine):
    redis = f"--redis={(await machine.redis()).url}"
    await machine.etcsim("serve", "recorder", f"--out={machine.out}", redis)
    for service in ("onboard", "rbc", "leu", "interlocking"):
        await machine.etcsim("serve", service, redis)
    words = ("start", HERE / "plain.yaml", "--set=max_duration_s=20", "--strict", redis)
    start = await machine.etcsim(*words)
    assert await start.exit_code() == 1, start.errors
    assert "No safety violation, but T1 did not arrive.\nFAILED" in start.output


def test_what_etcsim_writes_and_ships_is_strict(etcsim, tmp_path):
    (tmp_path / "line.csv").write_text("position_m,speed_kmh\n0,100\n5000,100\n")
    assert etcsim("init", "new.yaml")[0] == etcsim("import", "line.csv", "--out=old.yaml")[0] == 0
    files = [tmp_path / "new.yaml", tmp_path / "old.yaml", *CONFIG.rglob("*.yaml")]
    assert [file.name for file in files if not load_scenario(file).strict] == []
