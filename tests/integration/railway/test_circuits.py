"""Trains that come round to where they have been."""

import pytest

from etcsim.scenario import ScenarioError
from tests.integration.railway.runs import Run
from tests.railway.layouts import plan_of, scenario, track


def oval(level, *, turnout):
    """A train runs once round and a little further. Engineering puts up all the signals."""
    tracks = [track("main", 2500, level=level, stops={"A": 300, "B": 1200, "C": 2100})]
    journey = ["A", "B", "C", "A", "B"]
    if not turnout:
        return scenario(tracks, journey, joins=[["main.end", "main.start"]])
    points = {"id": "P", "toe": "main.end", "normal": "main.start", "reverse": "spur.start"}
    return scenario([*tracks, track("spur", 300, level=level)], journey, points=[points])


@pytest.mark.slow
@pytest.mark.parametrize(("level", "turnout"), [(1, True), (2, False), (3, True), (3, False)])
def test_a_train_goes_round_a_circuit_without_waiting_for_itself(level, turnout, tmp_path):
    run = Run(oval(level, turnout=turnout), tmp_path)
    assert [event.detail["stop"] for event in run.events("stopped")] == ["B", "C", "A", "B"]
    assert run.events("waiting") == []
    assert run.interventions() == (0, 0, 0)


def test_a_train_too_long_for_a_turning_loop_is_refused():
    tracks = [track("main", 2000, stops={"A": 500}), track("loop", 430, stops={"L": 420})]
    points = [{"id": "P", "toe": "main.end", "normal": "loop.start", "reverse": "loop.end"}]
    assert plan_of(scenario(tracks, ["A", "L", "A"], train_m=300, points=points))
    with pytest.raises(ScenarioError, match=r'"T1" is 415 m long.* its own rear at "P"'):
        plan_of(scenario(tracks, ["A", "L", "A"], train_m=415, points=points))
