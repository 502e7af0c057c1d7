"""Which points protect a route's flank."""

from tests.railway.layouts import passing_loop, plan_of, scenario, track


def crossover(*journeys, **keys):
    """Two lines, a to b and c to d. The points P on the first lead over x to Q on the second."""
    tracks = [
        track("a", 1000, up={"A": 800}, stops={"SA": 400}),
        track("b", 2000, up={"B": 500}, stops={"SB": 1800}),
        track("c", 1060, up={"C": 800}, stops={"SC": 400}),
        track("d", 2000, up={"D": 500}, stops={"SD": 1800}),
        track("x", 80),
    ]
    points = [
        {"id": "P", "toe": "a.end", "normal": "b.start", "reverse": "x.start"},
        {"id": "Q", "toe": "d.start", "normal": "c.end", "reverse": "x.end"},
    ]
    return scenario(tracks, *(journeys or [["SA", "SB"], ["SC", "SD"]]), points=points, **keys)


def test_each_end_of_a_crossover_protects_the_other_line():
    routes = plan_of(crossover()).routes
    assert routes["A>B"].flank == (("Q", "normal", "P"),)
    assert routes["C>D"].flank == (("P", "normal", "Q"),)
    assert routes["A>D"].flank == ()


def test_a_loop_is_protected_by_its_signals_so_its_two_ends_work_apart():
    assert not any(route.flank for route in plan_of(passing_loop()).routes.values())


def test_trap_points_lie_for_their_stub_whichever_branch_that_is():
    for to_stub, to_line in (("normal", "reverse"), ("reverse", "normal")):
        document = crossover(["SC", "SD"])
        document["points"][0] |= {to_stub: "b.start", to_line: "x.start"}
        document["tracks"][1] = track("b", 50)
        assert plan_of(document).routes["C>D"].flank == (("P", to_stub, "Q"),)
