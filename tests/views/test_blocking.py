"""The view `blocking`, against what train detection saw in the same run."""

from itertools import combinations

from etcsim.federation.inline import InlineRun
from etcsim.federation.roster import Roster
from etcsim.railway.engineering import engineer
from etcsim.recording import Recording
from etcsim.views.blocking import read_blocking
from etcsim.views.report.blocks import occupations
from tests.studies.capacity.lines import plain, scenario


def recorded(folder, level):
    trains = [
        {"id": "T", "stock": "emu", "stops": ["A", "B"], "repeat": {"count": 2, "every_s": 40}}
    ]
    InlineRun(Roster(engineer(scenario(plain(trains, level)))), folder, report=False).run()
    return Recording(folder)


def assert_covers_each_occupation(recording, rows, within_s=0.0):
    spans, _ = occupations(recording)
    for section, times in spans.items():
        held = [row for row in rows if row[1] == section]
        for from_s, to_s in times:
            assert any(row[2] <= from_s < row[3] for row in held)
            assert any(abs(row[3] - to_s) <= within_s for row in held)


def test_a_fixed_block_is_held_by_one_train_from_before_it_comes_until_it_has_left(tmp_path):
    with recorded(tmp_path, "L2") as recording:
        rows = recording.query("SELECT train, section, from_s, to_s FROM blocking")
        assert_covers_each_occupation(recording, rows)
    assert len({row[:2] for row in rows}) == len(rows)
    for first, second in combinations(rows, 2):
        assert first[1] != second[1] or first[3] <= second[2]


def test_in_hybrid_level_3_trains_share_a_section_and_each_leaves_it_in_its_own_time(tmp_path):
    with recorded(tmp_path, "hybrid") as recording:
        rows = read_blocking(recording)
        assert_covers_each_occupation(recording, rows, within_s=0.7)
    shared = [(a, b) for a, b in combinations(rows, 2) if a[1] == b[1] and b.from_s < a.to_s]
    assert shared and all(a.to_s < b.to_s for a, b in shared)


def test_a_recording_of_the_first_release_has_them_from_its_routes(request):
    with Recording(request.config.rootpath / "tests/released/kept/run") as recording:
        rows = read_blocking(recording)
        assert {row.train for row in rows} == {train.id for train in recording.layout.trains}
        assert_covers_each_occupation(recording, rows, within_s=0.7)
