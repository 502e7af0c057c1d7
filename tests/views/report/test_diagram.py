from itertools import combinations

import pytest

from etcsim.railway.loading import load_plan
from etcsim.recording.layout import Layout, Track
from etcsim.views.report.diagram import draw
from etcsim_recorder.survey import survey
from tests.simulation import CONFIG


@pytest.mark.parametrize("name", ["overtaking", "junction", "crossing", "terminus"])
def test_tracks_meet_where_they_are_joined_and_nowhere_else(name):
    layout = survey(load_plan(CONFIG / f"{name}.yaml"))
    drawn = draw(layout)

    def place(end):
        it = drawn[end[0]]
        return (it.end_x, it.end_lane) if end[1] else (it.start_x, it.start_lane)

    nodes = [(it.toe, it.normal, it.reverse) for it in layout.points]
    nodes += [(*it.first, *it.second) for it in layout.crossings]
    assert all(len({place(end) for end in ends}) == 1 for ends in nodes)
    for a, b in combinations(drawn.values(), 2):
        spans = [sorted((it.start_x, it.end_x)) for it in (a, b)]
        assert a.lane != b.lane or min(it[1] for it in spans) <= max(it[0] for it in spans)


def test_a_ring_is_cut_open_and_a_separate_track_is_a_line_of_its_own():
    tracks = [Track(id=it, length_m=100, speeds=[], gradients=[], levels=[]) for it in "abc"]
    joins = [(("a", True), ("b", False)), (("b", True), ("a", False))]
    drawn = draw(Layout.model_construct(tracks=tracks, joins=joins, points=[], crossings=[]))
    assert sorted((drawn[it].start_x, drawn[it].end_x) for it in "ab") == [(0, 100), (100, 200)]
    assert [drawn[it].line for it in "abc"] == [0, 0, 1]
