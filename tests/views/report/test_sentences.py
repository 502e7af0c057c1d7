import pytest

from etcsim.recording import Event, Recording
from etcsim.views.report.incidents import incidents, sentence
from tests.recorder.bench import Bench, railway

PLACE = {"track": "main", "position_m": 12410.2, "speed_kmh": 31.0}


@pytest.mark.parametrize(
    ("kind", "detail", "text"),
    [
        (
            "trip",
            PLACE | {"cause": "passed the end of authority", "clause": "SUBSET-026 4.6.3 [12]"},
            "tripped at 12,410 m: passed the end of authority (4.6.3 [12])",
        ),
        (
            "rejected",
            {"subject": "linking", "cause": "not used in Level 0", "clause": "SUBSET-026 4.8.3"},
            "rejected linking: not used in Level 0 (4.8.3)",
        ),
        (
            "rejected",
            {"train": "A", "cause": "too short", "clause": "SUBSET-039 5.1"},
            "message rejected by east: too short (SUBSET-039 5.1)",
        ),
        ("text", {"text": "{source} {0}"}, 'text "{source} {0}"'),
        ("my_own_kind", {"held": True, "by": ["A", "B"]}, "my own kind: held yes, by A and B"),
    ],
)
def test_an_event_reads_as_a_sentence(kind, detail, text):
    assert sentence(Event(1, "east", kind, detail)) == text


def test_when_there_are_too_many_events_the_gravest_stay(tmp_path):
    bench = Bench(railway(), tmp_path)
    train = bench.train("A", 900)
    for kind in ("mode", "waiting", "section", "service_brake", "mode", "trip"):
        train.drive(1, 0).record(kind, mode="FS")
    bench.finish()
    with Recording(tmp_path) as recording:
        found, note = incidents(recording, most=3)
        assert incidents(recording, ["B"]) == ([], None)
    assert [it["kind"] for it in found] == ["waiting", "service_brake", "trip"]
    assert note == "These events are left out: 1 entered, 2 mode."
