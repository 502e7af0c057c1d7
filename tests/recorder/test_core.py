import json
import shutil
import subprocess
import sys
from contextlib import closing
from sqlite3 import connect

import pytest

from etcsim.errors import InputError
from etcsim.recording import Recording, read_summary
from tests.recorder.bench import Bench, railway


def journey(out, kmh=36, text="Mind the gap", **more):
    """A arrives after 20 s standing at no stop; B runs into it and stays."""
    bench = Bench(railway(trains="ABC", **more), out)
    train = bench.train("A", 900, t_s=2, permitted_ms=0)
    train.record("mode", mode="SB").record("level", level="2").drive(3, 0).record("departed")
    train.record("mode", mode="FS").record("mode", mode="FS").drive(10, kmh).reads().says(b"\x88")
    train.record("service_brake").record("text", text=text).drive(20, 0).drive(5.5, 36)
    train.record("arrived").record("mode", mode="SB").drive(1.5, 0).leave()
    bench.train("B", 700).drive(25, 36).drive(25, 0)
    bench.interlocking.record(50_000, "not_arrived", train="B", cause="signal S1 is at stop")
    return bench


def test_the_summary_has_each_train_s_figures(tmp_path):
    journey(tmp_path).finish()
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert summary["trains"][0] == {
        "knock_on_s": 0,
        "losses": [],
        "couplings": [],
        "id": "A",
        "departed_s": 5,
        "arrived_s": 40.5,
        "running_s": 35.5,
        "delay_s": 25,
        "modes": ["SB", "FS", "SB"],
        "levels": ["2"],
        "trips": 0,
        "emergency_brakes": 0,
        "service_brakes": 1,
        "held_by": None,
        "missed_stops": 0,
        "lateness_s": None,
        "energy_kwh": None,
    }
    assert summary["train_seconds"] == pytest.approx(40 + 50, abs=0.01)
    assert summary["messages"] == {"balise": 2, "radio": 1}
    assert [set(it) for it in summary["violations"]] == [
        {"t_s", "kind", "trains", "detail", "at_fault", "culprit", "message_id", "rule"}
    ]
    assert summary["warnings"][0] == "B did not arrive: signal S1 is at stop"
    assert "C did not arrive: it was still waiting to enter" in summary["warnings"][1]


@pytest.mark.parametrize(
    ("wish", "met"),
    [
        ({"train": "A", "arrives_by_s": 40.5}, [True]),
        ({"train": "A", "arrives_by_s": 40.4}, [False]),
        ({"train": "B", "arrives_by_s": 9000}, [False]),
        ({"train": "A", "trips": 0, "service_brakes": 0}, [True, False]),
        ({"train": "A", "emergency_brakes": 1}, [False]),
    ],
)
def test_each_expectation_is_judged(tmp_path, wish, met):
    assert [it.met for it in journey(tmp_path, expect=[wish]).finish().expectations] == met


def test_the_views_have_the_promised_columns(tmp_path):
    journey(tmp_path).finish()
    with closing(connect(tmp_path / "run.sqlite")) as db:
        assert db.execute("PRAGMA user_version").fetchone() == (1,)
        samples = "t_s, train, track, position_m, speed_kmh, permitted_kmh, mode, level"
        assert db.execute(f"SELECT {samples} FROM samples WHERE t_s = 7").fetchall() == [
            (7, "A", "main", 920, 36, 0, "FS", "2"),
            (7, "B", "main", 770, 36, None, "FS", "2"),
        ]
        query = "SELECT t_s, sender, receiver, bits, data FROM messages WHERE channel = 'radio'"
        assert db.execute(query).fetchall() == [(15, "A", "rbc", 8, b"\x88")]
        query = "SELECT t_s, source, detail ->> 'text' FROM events WHERE kind = 'text'"
        assert db.execute(query).fetchall() == [(15, "A", "Mind the gap")]
    assert sorted(it.name for it in tmp_path.iterdir()) == ["run.sqlite", "summary.json"]


def test_a_level_that_is_not_yet_chosen_is_null(tmp_path):
    bench = Bench(railway(), tmp_path)
    bench.train("A", 900, mode="SB", level="")
    bench.finish()
    with Recording(tmp_path) as recording:
        assert recording.query("SELECT level, monitoring, status FROM samples") == [(None,) * 3]


def test_nothing_depends_on_how_time_is_cut(tmp_path):
    dumps = set()
    for step_ms in (None, 70, 1000, 1001):
        summary = journey(tmp_path / str(step_ms)).finish(step_ms=step_ms)
        with Recording(tmp_path / str(step_ms)) as recording:
            dumps.add((summary.digest, str(recording.query("SELECT * FROM events"))))
    assert len(dumps) == 1


def test_every_sample_is_stored_whatever_their_number(tmp_path):
    for seconds in (38, 39, 40, 85):
        bench = Bench(railway(), tmp_path / str(seconds))
        bench.train("A", 900).drive(seconds, 36)
        bench.finish()
        with Recording(bench.out) as recording:
            stored = recording.query("SELECT t_s, position_m FROM samples")
        assert stored == [(t_s, 900 + 10 * t_s) for t_s in range(seconds + 1)]


def test_the_digest_covers_samples_events_and_messages(tmp_path):
    benches = [journey(tmp_path / "plain"), journey(tmp_path / "event", text="Mind the step")]
    benches += [journey(tmp_path / "sample"), journey(tmp_path / "message")]
    next(it for it in benches[2].sent if it.HasField("sample")).sample.status = "OvS"
    next(it for it in benches[3].sent if it.transmission.bits == 8).transmission.data = b"\x89"
    assert len({bench.finish().digest for bench in benches}) == 4


def test_an_earlier_recording_is_never_overwritten(tmp_path):
    digest = journey(tmp_path).finish().digest
    with pytest.raises(InputError, match="earlier recording"):
        journey(tmp_path, kmh=20).finish()
    with Recording(tmp_path) as recording:
        assert recording.fact("digest") == digest


def test_what_a_killed_recorder_leaves_opens_and_is_incomplete(tmp_path):
    bench = journey(tmp_path / "run")
    core = bench.core()
    core.advance(30_000, [it for it in bench.inbox() if it.deliver_ms < 30_000])
    shutil.copytree(tmp_path / "run", tmp_path / "killed")
    core.finish(30_000, complete=False)
    summary = read_summary(tmp_path / "killed")
    assert (summary.complete, summary.simulated_s) == (False, 30)
    assert [it.kind for it in summary.violations] == ["collision"]
    assert summary.digest == read_summary(tmp_path / "run").digest


FULL_DISK = """
import resource, sys
from pathlib import Path
from etcsim.errors import ServiceError
from tests.recorder.bench import Bench, railway

bench = Bench(railway(), Path(sys.argv[1]))
train = bench.train("A", 900)
for _ in range(200):
    train.record("text", text="x" * 2000).drive(1, 0)
resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))
try:
    bench.finish(step_ms=5000)
except ServiceError as error:
    sys.exit(str(error))
"""


@pytest.mark.slow
def test_a_full_disk_is_named_and_what_was_written_can_be_read(tmp_path, pytestconfig):
    command = [sys.executable, "-c", FULL_DISK, tmp_path]
    result = subprocess.run(command, capture_output=True, text=True, cwd=pytestconfig.rootpath)
    assert result.stderr.startswith(f"recorder: the disk failed under {tmp_path}")
    summary = read_summary(tmp_path)
    assert not summary.complete
    with Recording(tmp_path) as recording:
        assert 0 < len(recording.events("text")) == summary.simulated_s < 200
