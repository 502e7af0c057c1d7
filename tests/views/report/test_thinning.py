import pytest

from etcsim.recording import Recording
from etcsim.views.report.blocks import occupations
from etcsim.views.report.messages import conversations
from etcsim.views.report.series import series
from tests.recorder.bench import Bench, railway


def opened(bench):
    bench.finish()
    return Recording(bench.out)


@pytest.mark.parametrize("points", [10, 60])
def test_thinning_keeps_a_single_second_s_extreme(tmp_path, points):
    bench = Bench(railway(), tmp_path)
    train = bench.train("A", 900, t_s=0.5, permitted_ms=30).drive(40, 50)
    train.drive(1, 77).drive(12, 50).drive(1, 3).drive(10, 50)
    train.becomes(permitted_ms=5).drive(1, 50).becomes(permitted_ms=30).drive(50, 50)
    train.becomes(brake="service").drive(1, 50).becomes(brake="").drive(84, 50)
    with opened(bench) as recording:
        columns, note = series(recording, points=points)
        whole, no_note = series(recording)
    assert (len(whole["A"]["t_s"]), no_note) == (200, None)
    kept = columns["A"]["t_s"]
    assert {1, 41, 54, 65, 115, 116, 117, 200} <= set(kept)
    assert list(kept) == sorted(set(kept))
    assert len(kept) <= max(points, 20)
    assert f"{len(kept)} of 200 samples" in note


def test_the_approach_to_an_incident_is_not_thinned(tmp_path):
    bench = Bench(railway(), tmp_path)
    bench.train("A", 900).drive(300, 50)
    with opened(bench) as recording:
        columns, note = series(recording, points=10, incidents=[("A", 200.4), ("B", 3)])
    assert set(range(140, 231)) <= set(columns["A"]["t_s"])
    assert f"show {len(columns['A']['t_s'])} of 301" in note


def test_only_the_shortest_gaps_between_occupations_are_closed(tmp_path):
    bench = Bench(railway(), tmp_path)
    for t_s, occupied in ((1, True), (5, False), (7, True), (9, False), (30, True), (35, False)):
        bench.interlocking.record(t_s * 1000, "section", section="S", occupied=occupied)
    with opened(bench) as recording:
        assert occupations(recording) == ({"S": [[1, 5], [7, 9], [30, 35]]}, None)
        spans, note = occupations(recording, most=2)
    assert spans == {"S": [[1, 9], [30, 35]]}
    assert "clear for 2 s or less" in note


@pytest.mark.parametrize(
    ("most", "senders", "left_out"), [(6, "ABABAB", []), (5, "BBB", ["A"]), (2, "BB", ["A"])]
)
def test_conversations_are_kept_whole_where_one_fits(tmp_path, most, senders, left_out):
    bench = Bench(railway(), tmp_path)
    for name, at_m in (("A", 900), ("B", 3000)):
        train = bench.train(name, at_m)
        for _ in range(3):
            train.drive(1, 0).says(b"\x88")
    with opened(bench) as recording:
        found, note = conversations(recording, ["B", "A"], most)
    assert "".join(message[2] for message in found["messages"]) == senders
    assert found["left_out"] == left_out
    assert note is None if most == 6 else f"{len(senders)} of 6 messages" in note
