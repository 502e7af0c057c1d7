"""`etcsim report`, on the recordings of scripted trains."""

import sqlite3
from contextlib import closing

import pytest
from typer.testing import CliRunner

from etcsim.cli.app import build_app
from etcsim.errors import InputError
from etcsim.language import messages, packets
from tests.recorder.bench import Bench, railway


def etcsim(*words):
    return CliRunner().invoke(build_app(), list(map(str, words)), catch_exceptions=False)


def run(folder, kmh=36, end_m=5000):
    bench = Bench(railway(), folder)
    authority = packets.RadioAuthority((packets.Section(end_m),))
    train = bench.train("A", 900).drive(10, 36).reads().hears(messages.MovementAuthority, authority)
    train.drive(10, 36).drive(10, kmh)
    bench.finish()
    return folder


def test_an_interrupted_run_is_reported_as_incomplete(tmp_path):
    result = etcsim("report", run(tmp_path))
    assert result.stdout == f"{tmp_path / 'report.html'}\n"
    assert "the recording is incomplete: it ends at 30.0 s" in result.stderr
    page = (tmp_path / "report.html").read_text()
    assert "No violation so far" in page
    assert "Safe" not in page


@pytest.mark.parametrize(
    ("change", "lines"),
    [
        ({}, ["The runs do not differ: their digests are equal."]),
        (
            {"kmh": 54},
            [
                "First difference, at 21.0 s: in run A, A has position_m 1110.0, speed_kmh 36.0;"
                " but in run B, A has position_m 1115.0, speed_kmh 54.0.",
                "The trains first run differently at 23 s: A is at 1,130 m on main in A,"
                " and at 1,145 m on main in B.",
            ],
        ),
        (
            {"end_m": 6000},
            [
                "First difference, at 10.0 s: in run A, rbc sends A message 3 with"
                " L_ENDSECTION = 5000; but in run B, rbc sends A message 3 with"
                " L_ENDSECTION = 6000.",
                "No train is ever more than 10 m apart in the two.",
            ],
        ),
    ],
)
def test_a_comparison_names_the_first_difference(tmp_path, change, lines):
    result = etcsim("report", run(tmp_path / "a"), run(tmp_path / "b", **change))
    assert result.stdout.splitlines() == [*lines, str(tmp_path / "b" / "comparison.html")]
    assert (tmp_path / "b" / "comparison.html").is_file()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--train", "Z"], 'there is no train "Z"; there are A, B'),
        (["--out", "run.sqlite"], "ends in .html"),
        (["--out", "nowhere/report.html"], "there is no folder nowhere"),
        (["nowhere"], "nowhere: no recording here"),
    ],
)
def test_bad_arguments_are_refused(tmp_path, words, message):
    with pytest.raises(InputError, match=message):
        etcsim("report", run(tmp_path), *words)


@pytest.mark.parametrize("command", ["report", "replay"])
def test_what_is_no_recording_of_this_format_is_refused(tmp_path, command):
    with closing(sqlite3.connect(run(tmp_path) / "run.sqlite")) as db:
        db.execute("PRAGMA user_version = 2")
    with pytest.raises(InputError, match="has format 2"):
        etcsim(command, tmp_path)
    (tmp_path / "run.sqlite").write_text("Not a database, though long enough to look for a header.")
    with pytest.raises(InputError, match="cannot be read as a recording"):
        etcsim(command, tmp_path)
