import threading

import pytest

from etcsim.errors import InputError
from etcsim.recording import Recording
from etcsim.recording.meanwhile import meanwhile
from etcsim.recording.writer import RecordingWriter


def count_events(recording):
    return recording.query("SELECT count(*) FROM events")[0][0]


@pytest.fixture
def writer(tmp_path):
    writer = RecordingWriter(tmp_path, {"complete": False})
    writer.event(0, "A", "entered", "")
    writer.commit({})
    yield writer
    writer.close()


def test_a_complete_recording_is_read_before_anyone_asks_for_the_result(writer, tmp_path):
    writer.commit({"complete": True})
    begun = threading.Event()
    with Recording(tmp_path) as recording:
        result = meanwhile(recording, lambda it: begun.set() or count_events(it))
        assert begun.wait(20)
        assert result() == 1


def test_a_recording_that_grows_is_read_as_it_was_opened(writer, tmp_path):
    with Recording(tmp_path) as recording:
        writer.event(1000, "A", "departed", "")
        writer.commit({"complete": True})
        assert meanwhile(recording, count_events)() == 1


def test_a_failure_reaches_whoever_asks_for_the_result(writer, tmp_path):
    writer.commit({"complete": True})
    with Recording(tmp_path) as recording, pytest.raises(InputError, match="no such table"):
        meanwhile(recording, lambda it: it.query("SELECT * FROM absent"))()
