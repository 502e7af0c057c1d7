"""Trains keep to their own line."""

import pytest

from etcsim.scenario import ScenarioError
from tests.integration.railway.runs import Run
from tests.railway.layouts import plan_of, scenario, track


def double_track(*journeys, down_line=None):
    """U is signalled up and D down. Two crossovers make D1 a way round U1, and a shorter one."""
    tracks = [
        track("U0", 1500, level=2, up={"u0": 1200}, stops={"Au": 400}),
        track("U1", 2300, level=2, up={"u1": 2000}, stops={"Halt": 1000}),
        track("U2", 1500, level=2, up={"u2": 600}, stops={"Bu": 1300}),
        track("D0", 1500, level=2, down={"d0": 900}, stops={"Ad": 200}),
        track("D1", 2000, level=2, down={"d1": 300}, stops={"Works": 900}) | (down_line or {}),
        track("D2", 1500, level=2, down={"d2": 300}, stops={"Bd": 1100}),
        track("x1", 100, level=2),
        track("x2", 100, level=2),
    ]
    points = [
        {"id": "P1", "toe": "U0.end", "normal": "U1.start", "reverse": "x1.start"},
        {"id": "P2", "toe": "D1.start", "normal": "D0.end", "reverse": "x1.end"},
        {"id": "P3", "toe": "D1.end", "normal": "D2.start", "reverse": "x2.start"},
        {"id": "P4", "toe": "U2.start", "normal": "U1.end", "reverse": "x2.end"},
    ]
    return scenario(tracks, *journeys, points=points)


def headings(plan):
    return {(s.track, s.up) for route in plan.routes.values() for s in route.path.stretches}


def test_no_route_leads_against_the_signals_of_a_track():
    plan = plan_of(double_track(["Au", "Bu"], ["Bd", "Ad"]))
    assert headings(plan) == {(f"{line}{n}", line == "U") for line in "UD" for n in range(3)}


def test_a_track_for_both_directions_has_routes_both_ways():
    plan = plan_of(double_track(["Au", "Bu"], ["Bd", "Ad"], down_line={"direction": "both"}))
    assert {("D1", True), ("D1", False)} <= headings(plan)


def test_a_stop_that_lies_against_the_direction_is_refused():
    with pytest.raises(ScenarioError, match='against the direction of track "D1"'):
        plan_of(double_track(["Au", "Works", "Bu"], down_line={"direction": "down"}))


@pytest.mark.slow
def test_only_the_train_whose_stops_leave_no_choice_takes_the_wrong_line(tmp_path):
    """T3 catches up with T2, which dwells on the up line, and does not go round it."""
    dwelling = ["Au", {"stop": "Halt", "dwell_s": 200}, "Bu"]
    run = Run(double_track(["Au", "Works", "Bu"], dwelling, ["Au", "Bu"]), tmp_path)
    assert run.values("speed_kmh", train="T1", track="D1")
    assert run.values("speed_kmh", train="T3", track="U1")
