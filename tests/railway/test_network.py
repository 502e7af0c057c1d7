import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from etcsim.railway.along import Marks, Profile
from etcsim.railway.geometry import Lie, Path, Position, Stretch
from etcsim.railway.ordering import Ordering
from tests.railway.layouts import passing_loop, plan_of, scenario, track

BENT = Path([Stretch("a", 100, 300), Stretch("b", 500, 200, up=False)])


@pytest.fixture(scope="module")
def network():
    return plan_of(passing_loop()).network


def test_offsets_run_in_the_direction_of_travel():
    assert BENT.length_m == 500
    assert BENT.position_at(250) == Position("b", 450, up=False)
    assert BENT.offset_of("b", 450) == 250
    assert BENT.offset_of("b", 100) is None
    assert BENT.reversed().position_at(250) == Position("b", 450, up=True)


@pytest.mark.parametrize("cut_m", [0, 50, 200, 350, 500])
def test_a_path_cut_in_two_adds_up_to_itself(cut_m):
    assert BENT.between(0, cut_m) + BENT.between(cut_m, 500) == BENT


def test_marks_are_met_in_order_either_way():
    marks = Marks([("b", 250, "far"), ("a", 100, "first"), ("b", 400, "near"), ("a", 99, "behind")])
    assert marks.on_path(BENT) == [(0, "first", True), (300, "near", False), (450, "far", False)]


def test_a_profile_changes_at_the_same_places_either_way():
    profile = Profile({"a": [(0, 1), (150, 2)], "b": [(0, 4), (200, 3), (400, 2)]})
    assert profile.on_path(BENT) == [(0, 1), (50, 2), (300, 3)]
    assert profile.on_path(BENT.reversed()) == [(0, 3), (200, 2), (450, 1)]
    assert profile.ahead_of(Position("b", 200, up=False)) == 4


def test_the_way_on_follows_the_points(network):
    assert network.beyond("west", True, lambda _: Lie.NORMAL).onto == Position("through", 0)
    turning = network.beyond("west", True, lambda _: Lie.REVERSE)
    assert (turning.onto, turning.speed_ms) == (Position("loop", 0), pytest.approx(40 / 3.6))


def test_there_is_no_way_over_points_that_move_or_are_set_against(network):
    assert network.beyond("west", True, lambda _: None) is None
    assert network.beyond("loop", True, lambda _: Lie.NORMAL) is None


def test_a_walk_without_lies_ends_at_facing_points(network):
    assert network.walk(Position("west", 2900), 500).end == Position("west", 3000)
    assert network.walk(Position("loop", 600), 500).end == Position("east", 400)


def test_distances_never_reverse(network):
    start, goal = Position("west", 400), Position("east", 2600)
    assert network.distance_m(start, goal) == 2600 + 700 + 2600
    assert network.distance_m(goal, start) == math.inf
    assert network.distance_m(goal.reversed(), start.reversed()) == 5900
    assert network.distance_m(Position("through", 0), Position("loop", 10)) == math.inf


def test_of_two_equal_ways_the_straight_one_is_taken(network):
    path = network.shortest_path(Position("west", 400), Position("east", 2600))
    assert network.lies(path) == (("W1", Lie.NORMAL), ("W2", Lie.NORMAL))


@pytest.mark.parametrize(
    ("slip", "from_a", "from_b"),
    [("none", ["c"], ["d"]), ("single", ["c", "d"], ["d"]), ("double", ["c", "d"], ["d", "c"])],
)
def test_the_ways_through_a_crossing(slip, from_a, from_b):
    tracks = [track(name, 1000, stops={name.upper(): 500}) for name in "abcd"]
    crossing = {"id": "X", "first": ["a.end", "c.start"], "second": ["b.end", "d.start"]}
    plan = plan_of(scenario(tracks, ["A", "C"], ["B", "D"], crossings=[crossing | {"slip": slip}]))
    assert [way.onto.track for way in plan.network.exits("a", True)] == from_a
    assert [way.onto.track for way in plan.network.exits("b", True)] == from_b
    assert all("X" in route.sections for route in plan.routes.values() if route.entry)


@given(st.lists(st.tuples(st.integers(0, 7), st.integers(0, 7)), max_size=12))
def test_the_ordering_never_rules_out_a_way_that_exists(edges):
    after = {node: [b for a, b in edges if a == node] for node in range(8)}
    ordering = Ordering(after)
    for start in after:
        reached = {start}
        for _ in after:
            reached |= {b for a, b in edges if a in reached}
        assert all(ordering.may_reach(start, goal) for goal in reached)


def test_the_ordering_rules_out_what_lies_behind_or_apart():
    ordering = Ordering({"a": ["b"], "b": ["c"], "c": ["b"], "x": []})
    assert not any(ordering.may_reach(*pair) for pair in ("ba", "ca", "ax", "xa"))
