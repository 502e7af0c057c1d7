"""A run that the released version recorded still opens whole."""

import csv
import html
import json
import shutil
import sqlite3
from contextlib import closing
from dataclasses import asdict
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

from etcsim.errors import InputError
from etcsim.recording import Recording, read_summary
from etcsim.views.live.server import LiveView
from tests.language.command_line import etcsim  # noqa: F401
from tests.released.comparing import columns_of_views, lost

KEPT = Path(__file__).with_name("kept")
SUMMARY = json.loads((KEPT / "run/summary.json").read_text())


@pytest.fixture
def run(tmp_path):
    """A copy, because SQLite puts files beside a database that it reads."""
    return shutil.copytree(KEPT / "run", tmp_path / "run")


def test_the_kept_run_has_something_of_everything(run):
    assert SUMMARY["violations"] and SUMMARY["warnings"]
    assert {it["met"] for it in SUMMARY["expectations"]} == {True, False}
    assert all(SUMMARY["messages"][channel] for channel in ("balise", "radio", "rbc"))


def test_its_summary_is_read(run):
    summary = read_summary(run)
    assert lost(SUMMARY, asdict(summary)) == []
    assert not summary.passed
    assert [train.missed_stops for train in summary.trains] == [0, 1], "only the recording has it"


def test_its_summary_is_made_again_from_the_recording(run):
    (run / "summary.json").unlink()
    recorded = {key: it for key, it in SUMMARY.items() if key not in ("wall_s", "services")}
    assert lost(recorded, asdict(read_summary(run))) == []


def test_a_changed_or_missing_value_is_noticed():
    now = json.loads(json.dumps(SUMMARY))
    now["trains"][1]["trips"] += 1
    del now["seed"]
    now["violations"].pop()
    assert lost(SUMMARY, now | {"new": 1}) == [".seed", ".violations[1]", ".trains[1].trips"]


def test_every_view_is_read(run):
    views = columns_of_views(run)
    assert set(views) == {"samples", "messages", "events", "aspects", "points", "juridical"}
    with closing(sqlite3.connect(run / "run.sqlite")) as database, Recording(run) as recording:
        for view, columns in views.items():
            query = f"SELECT {', '.join(columns)} FROM {view}"
            assert recording.query(query) == database.execute(query).fetchall() != []
        assert len(recording.events()) == len(recording.query("SELECT * FROM events"))
        assert recording.complete and recording.simulated_s == SUMMARY["simulated_s"]
        assert [train.id for train in recording.layout.trains] == ["IC", "RB"]


def test_it_is_reported(run, etcsim):  # noqa: F811
    assert etcsim("report", run)[0] == 0
    page = html.unescape((run / "report.html").read_text())
    assert SUMMARY["digest"] in page and "Not safe" in page
    assert all(it["detail"] in page for it in SUMMARY["violations"] + SUMMARY["expectations"][:1])


def test_it_is_exported(run, etcsim):  # noqa: F811
    assert etcsim("export", run)[0] == 0
    for name, (heading, lines) in json.loads((KEPT / "export.json").read_text()).items():
        rows = list(csv.reader((run / "export" / name).read_text().splitlines()))
        assert len(rows) == lines
        assert rows[0][: heading.count(",") + 1] == heading.split(",")
    with (run / "export/messages.csv").open() as file:
        assert all(row["fields"] and not row["problems"] for row in csv.DictReader(file))
    code, output, errors = etcsim("decode", "jru", "--file", run / "export/IC.jru")
    assert (code, errors) == (0, "") and "4711" in output


def test_it_is_replayed(run):
    view = LiveView(run / "run.sqlite", "127.0.0.1", 0)
    view.start()

    def get(target):
        with build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{view.port}{target}") as answer:
            return answer.read().decode()

    try:
        assert "<html" in get("/") and "Quarry" in get("/api/railway")
        assert SUMMARY["violations"][0]["detail"] in get("/api/troubles")
        for second in (20, 130, 210, 280):
            assert '"IC"' in get(f"/api/frame?t={second}&train=IC")
    finally:
        view.stop()


def test_a_recording_that_does_not_open_is_noticed(run):
    (run / "summary.json").unlink()
    with closing(sqlite3.connect(run / "run.sqlite")) as database:
        database.execute("ALTER TABLE sample_rows RENAME TO elsewhere")
    with pytest.raises(InputError, match="cannot be read as a recording"):
        read_summary(run)
