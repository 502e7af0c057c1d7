import csv
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from etcsim.juridical import decode_record, events, split_records
from etcsim.language import parse_hex
from etcsim.views.export.names import as_cell, file_stems
from tests.onboard.short_line import rows, short_line
from tests.simulation import simulate

FIRST, SECOND = "Zürich 1", "=SUM(A1)/../x"


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """Two trains, the second of which gets a name that no scenario may give."""
    out = tmp_path_factory.mktemp("export") / "run"
    trains = [
        {"id": FIRST, "stock": "stock", "stops": ["B", "C"]},
        {"id": "SECOND", "stock": "stock", "stops": ["A", "B"]},
    ]
    simulate(short_line(max_duration_s=40, trains=trains), out)
    with closing(sqlite3.connect(out / "run.sqlite")) as db, db:
        for table, column in (
            ("sample_rows", "train"),
            ("message_rows", "sender"),
            ("message_rows", "receiver"),
            ("juridical_rows", "train"),
        ):
            db.execute(f"update {table} set {column} = ? where {column} = 'SECOND'", (SECOND,))
        db.execute(
            "update run set value = replace(value, 'SECOND', ?) where key = 'layout'", (SECOND,)
        )
    return out


def table(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_tables_hold_what_the_recording_holds(etcsim, run):
    code, out, err = etcsim("export", run, "--out", "a/b")
    assert (code, err) == (0, "")
    names = ["samples.csv", "messages.csv", "calls.csv", "losses.csv", "blocking.csv"]
    names += ["_SUM_A1_____x.jru", "Zurich_1.jru"]
    assert out.split() == [f"a/b/{name}" for name in names]
    assert sorted(each.name for each in Path().rglob("*.*")) == sorted(names)
    assert Path("a/b/samples.csv").read_bytes().startswith(b"\xef\xbb\xbft_s,train,track,")
    samples = table("a/b/samples.csv")
    assert {each["train"] for each in samples} == {FIRST, f"'{SECOND}"}
    recorded = rows(run, "select t_s, position_m, speed_kmh from samples order by t_ms, train")
    assert [
        tuple(float(each[k]) for k in ("t_s", "position_m", "speed_kmh")) for each in samples
    ] == recorded
    messages = table("a/b/messages.csv")
    recorded = rows(run, "select data from messages order by t_ms, id")
    assert [(parse_hex(each["hex"]),) for each in messages] == recorded
    assert messages[0]["message"] == "155: Initiation of a communication session"
    assert messages[0]["fields"].startswith("NID_MESSAGE=155 L_MESSAGE=10 T_TRAIN=")


def test_a_trains_juridical_file_holds_its_telegrams_and_messages(etcsim, run):
    etcsim("export", run, "--out", ".", "--train", FIRST)
    assert [each.name for each in Path().glob("*.jru")] == ["Zurich_1.jru"]
    assert {each["train"] for each in table("samples.csv")} == {FIRST}
    file = Path("Zurich_1.jru").read_bytes()
    records = [decode_record(each) for each in split_records(file)]
    times = [each.header.time_ms for each in records]
    assert times == sorted(times) and records[-1].header.mode.name == "FS"
    carried = [each.event for each in records if each.number in (6, 9, 10)]
    telegrams = [each.data for each in carried if isinstance(each, events.BaliseTelegram)]
    messages = table("messages.csv")
    assert telegrams == [parse_hex(each["hex"]) for each in messages if each["channel"] == "balise"]
    assert {each.data for each in carried} >= {parse_hex(each["hex"]) for each in messages[:-3]}
    _, document, problems = etcsim("decode", "jru", "--file", "Zurich_1.jru", "--json")
    assert not problems
    assert parse_hex(etcsim("encode", "jru", "-", stdin=document)[1]) == file


def test_an_interrupted_run_is_exported_as_far_as_it_got(etcsim, run):
    shutil.copytree(run, "cut")
    with closing(sqlite3.connect("cut/run.sqlite")) as db, db:
        db.execute("update run set value = 0 where key = 'complete'")
        db.execute("update message_rows set data = x'03' where id = 1")
    code, _, err = etcsim("export", "cut")
    assert code == 0 and err.startswith("warning: the recording is incomplete")
    assert "L_MESSAGE" in table("cut/export/messages.csv")[0]["problems"]


def test_bad_input_writes_nothing(etcsim, run):
    Path("file").write_text("mine")
    for arguments, cause in (
        (("absent",), "no recording here"),
        (("file",), "cannot be"),
        ((run, "--out", "new", "--train", "Zurich"), "no such train; it has Zürich 1"),
        ((run, "--out", "file"), "file: cannot be made a folder"),
    ):
        code, out, err = etcsim("export", *arguments)
        assert (code, out) == (2, "") and cause in err
    assert [(each.name, each.read_text()) for each in Path().iterdir()] == [("file", "mine")]


def test_no_name_becomes_a_path_and_no_two_share_a_file():
    names = ["a/b", "a_b", "A_B", "..", "", "NUL", "-rf", "x" * 300, "x" * 301, "列车", "RE-1"]
    stems = ["a_b_3", "a_b", "A_B_2", "__", "_", "NUL_", "_rf", "x" * 80, "x" * 80 + "_2", "___2"]
    assert file_stems(names) == dict(zip(names, [*stems, "RE-1"], strict=True))


@pytest.mark.parametrize(
    "name", ["=1+1", " +x", "-x", "@x", "\tx", "'x", "007", "1E5", "3-1", "1.10"]
)
def test_a_name_that_a_spreadsheet_would_alter_is_marked_as_text(name):
    assert as_cell(name) == f"'{name}"


@pytest.mark.parametrize("name", ["RE-1", "4711", "0", "1A", "0x1E5", "Zürich", ""])
def test_other_names_stay_as_they_are(name):
    assert as_cell(name) == name
