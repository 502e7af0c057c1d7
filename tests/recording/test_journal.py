"""The choice of journal, with a made-up table of mounts."""

import shutil
import sqlite3
from contextlib import closing

import pytest

from etcsim.recording import Recording, journal
from etcsim.recording.writer import RecordingWriter


@pytest.mark.parametrize(
    ("folder", "mode"), [("my share/run", "delete"), ("my share/disk", "wal"), ("my", "wal")]
)
def test_there_is_no_write_ahead_log_over_a_network(tmp_path, monkeypatch, folder, mode):
    mounts = tmp_path / "mounts"
    mounts.write_text(
        "/dev/sda1 / ext4 rw 0 0\n"
        f"files:/all {tmp_path}/my\\040share nfs4 rw 0 0\n"
        f"/dev/sdb1 {tmp_path}/my\\040share/disk xfs rw 0 0\n"
    )
    monkeypatch.setattr(journal, "MOUNTS", mounts)
    with closing(RecordingWriter(tmp_path / folder, {"complete": False})) as writer:
        writer.commit({"complete": True})
        with Recording(tmp_path / folder) as recording:
            assert recording.query("PRAGMA journal_mode") == [(mode,)]
            assert recording.complete


def test_a_recording_that_was_killed_within_a_commit_opens_as_it_was_before(tmp_path):
    RecordingWriter(tmp_path / "run", {"complete": False}).close()
    with closing(sqlite3.connect(tmp_path / "run/run.sqlite")) as db:
        db.execute("PRAGMA cache_size = 1")  # So that it writes before the commit.
        db.execute("REPLACE INTO run VALUES ('complete', 1), ('large', zeroblob(200000))")
        shutil.copytree(tmp_path / "run", tmp_path / "killed")
    with Recording(tmp_path / "killed") as recording:
        assert not recording.complete
