"""The schematic's geometry, as a page draws it: ramps in the margins, and straight between."""

from fractions import Fraction
from itertools import combinations, pairwise
from pathlib import Path
from random import Random

import pytest

from etcsim.recording import layout as stored
from etcsim.scenario.loading import load_scenario
from etcsim.studies.fuzzing.networks import shape_of
from etcsim.views.report.diagram import draw
from tests.interlocking.networks import station
from tests.simulation import CONFIG

FLAT_JUNCTION = Path(__file__).with_name("flat-junction.yaml")


def layout_of(data):
    def end(text):
        track, side = text.rsplit(".", 1)
        return track, side == "end"

    def ends(texts):
        return tuple(map(end, texts))

    return stored.Layout.model_construct(
        tracks=[
            stored.Track.model_construct(
                id=t["id"], length_m=t["length_m"], coordinates=t.get("coordinates", [])
            )
            for t in data["tracks"]
        ],
        stops=[
            stored.Place(id="", track=t["id"], at_m=0) for t in data["tracks"] if t.get("stops")
        ],
        joins=[ends(join) for join in data.get("joins", ())],
        points=[
            stored.Points(id=p["id"], **{leg: end(p[leg]) for leg in ("toe", "normal", "reverse")})
            for p in data.get("points", ())
        ],
        crossings=[
            stored.Crossing(id=c["id"], first=ends(c["first"]), second=ends(c["second"]), slip="")
            for c in data.get("crossings", ())
        ],
    )


def from_file(path):
    return layout_of(load_scenario(path).model_dump(mode="json"))


def courses(drawn):
    """Each track's four corners, with the columns 3 apart."""
    columns = sorted({x for it in drawn.values() for x in (it.start_x, it.end_x)})
    found = {}
    for track, it in drawn.items():
        a, b = (3 * columns.index(x) for x in (it.start_x, it.end_x))
        assert a != b
        step = 1 if a < b else -1
        lanes = (it.start_lane, it.lane, it.lane, it.end_lane)
        found[track] = list(zip((a, a + step, b - step, b), map(Fraction, lanes), strict=True))
    return found


def common_points(one, other):
    """Where two courses meet. They may not run together."""
    found = set()
    for piece in pairwise(one):
        for other_piece in pairwise(other):
            pieces = sorted(piece), sorted(other_piece)
            left, right = max(p[0][0] for p in pieces), min(p[1][0] for p in pieces)
            if left <= right:
                (a, b), (c, d) = (
                    [y0 + (y1 - y0) * (x - x0) / (x1 - x0) for x in (left, right)]
                    for (x0, y0), (x1, y1) in pieces
                )
                if (a - c) * (b - d) <= 0:
                    assert left == right or (a, b) != (c, d)
                    share = (a - c) / (a - c - b + d) if a != c else 0
                    found.add((left + share * (right - left), a + share * (b - a)))
    return found


def bridges_of(drawn, course):
    found = []
    for high, *lanes in drawn.bridges:
        ramp = (course[::-1] if high else course)[:2]
        found += common_points(
            ramp, [(x, Fraction(y)) for (x, _), y in zip(ramp, lanes, strict=True)]
        )
    return found


def assert_true_to_the_network(layout):
    """Returns the number of bridges."""
    drawn = draw(layout)
    course = courses(drawn)
    nodes = [*layout.joins, *((p.toe, p.normal, p.reverse) for p in layout.points)]
    nodes += [(*c.first, *c.second) for c in layout.crossings]
    joined = set()
    for ends in nodes:
        uncut = [(track, high) for track, high in ends if high not in dict(drawn[track].cuts)]
        places = {course[track][-high] for track, high in uncut}
        assert len(places) <= 1
        joined |= {(frozenset((a[0], b[0])), *places) for a, b in combinations(uncut, 2)}
    bridges = 0
    for a, b in combinations(drawn, 2):
        if drawn[a].line != drawn[b].line:
            continue
        unjoined = [
            p for p in common_points(course[a], course[b]) if (frozenset((a, b)), p) not in joined
        ]
        for point in unjoined:
            assert point in bridges_of(drawn[a], course[a]) + bridges_of(drawn[b], course[b])
        bridges += len(unjoined)
    assert bridges == sum(len(it.bridges) for it in drawn.values())
    return bridges


@pytest.mark.parametrize("name", ["overtaking", "junction", "crossing", "terminus", "corridor"])
def test_the_examples_are_drawn_flat_and_whole(name):
    layout = from_file(CONFIG / f"{name}.yaml")
    assert assert_true_to_the_network(layout) == 0
    assert not any(it.cuts for it in draw(layout).values())


def test_in_random_railways_tracks_touch_only_where_they_are_joined():
    layouts = [layout_of(shape_of(seed)(Random(seed)).data) for seed in range(150)]
    assert sum(map(assert_true_to_the_network, layouts)) == 0
    assert any(layout.crossings for layout in layouts)


def test_a_tangle_gets_a_bridge_wherever_tracks_cross_and_do_not_meet():
    """Ends that are joined at random make rings, triangles and flyovers."""
    bridges = 0
    for seed in range(25):
        random = Random(seed)
        ends = [f"t{n}.{side}" for n in range(14) for side in ("start", "end")]
        random.shuffle(ends)
        data = {
            "tracks": [
                {"id": f"t{n}", "length_m": random.choice((50, 100, 900))} for n in range(14)
            ],
            "joins": [ends[:2]],
            "crossings": [{"id": "X", "first": ends[2:4], "second": ends[4:6]}],
            "points": [
                dict(zip(("id", "toe", "normal", "reverse"), (f"P{n}", *ends[n:]), strict=False))
                for n in range(6, 25, 3)
            ],
        }
        bridges += assert_true_to_the_network(layout_of(data))
    assert bridges > 0


def test_the_diamond_of_a_flat_junction_is_on_the_line_that_is_crossed():
    layout = from_file(FLAT_JUNCTION)
    assert assert_true_to_the_network(layout) == 0
    drawn = draw(layout)
    assert drawn["Jx"].end_lane == drawn["D2"].lane
    lanes = [drawn[track].lane for track in ("U2", "D2", "Ku", "Kd")]
    assert lanes in ([0, 1, 2, 3], [0, -1, -2, -3])


def test_the_two_lines_of_double_track_lie_abreast_whatever_their_ends():
    tracks = {"up1": 1000, "up2": 5000, "down1": 9000, "down2": 1000, "link": 100}
    data = {
        "tracks": [{"id": track, "length_m": length_m} for track, length_m in tracks.items()],
        "points": [
            {"id": "P", "toe": "up1.end", "normal": "up2.start", "reverse": "link.start"},
            {"id": "Q", "toe": "down2.start", "normal": "down1.end", "reverse": "link.end"},
        ],
    }
    assert {t: it.end_x - it.start_x for t, it in draw(layout_of(data)).items()} == tracks


@pytest.mark.parametrize("north", [1, -1])
def test_a_branch_leaves_to_the_side_to_which_it_does_on_the_ground(north):
    points = {"id": "P", "toe": "a.end", "normal": "b.start", "reverse": "c.start"}
    courses = {
        "a": [(0, -0.01), (0, 0)],
        "b": [(0, 0), (0, 0.01)],
        "c": [(0, 0), (north / 500, 0.01)],
    }
    tracks = [{"id": t, "length_m": 1100, "coordinates": it} for t, it in courses.items()]
    assert draw(layout_of({"tracks": tracks, "points": [points]}))["c"].lane == -north


def test_each_of_24_platforms_has_a_lane_in_its_turn():
    layout = layout_of(station(2, 24, 1, 60))
    assert assert_true_to_the_network(layout) == 0
    drawn = draw(layout)
    assert [abs(drawn[f"p{n}"].lane) for n in range(24)] == list(range(23, -1, -1))


def test_a_ring_is_cut_open_and_a_separate_track_is_a_line_of_its_own():
    tracks = [{"id": it, "length_m": 100} for it in "abc"]
    drawn = draw(
        layout_of({"tracks": tracks, "joins": [["a.end", "b.start"], ["b.end", "a.start"]]})
    )
    assert sorted((drawn[it].start_x, drawn[it].end_x) for it in "ab") == [(0, 100), (100, 200)]
    assert [[name for _, name in drawn[it].cuts] for it in "abc"] == [["b"], ["a"], []]
    assert [drawn[it].line for it in "abc"] == [0, 0, 1]
