"""A shunting move keeps within its area."""

import pytest

from etcsim.scenario import ScenarioError
from tests.railway.layouts import passing_loop, plan_of


def move_past_a_loop(*covered):
    document = passing_loop([{"stop": "W", "shunts": True}, "E"])
    for track in document["tracks"]:
        if track["id"] in covered:
            area = {"kind": "shunting_area", "id": "Yard", "from_m": 0, "to_m": track["length_m"]}
            track["conditions"] = [area]
    return document


@pytest.mark.parametrize(("inside", "signal"), [("through", "N1"), ("loop", "N2")])
def test_only_the_routes_within_the_area_lead_to_its_stop(inside, signal):
    plan = plan_of(move_past_a_loop("west", inside, "east"))
    (mission,) = plan.trains["T1"].missions
    assert [it.exit for it in plan.routes_from["A"] if mission.run_m(it, 0) < 10_000] == [signal]


def test_a_move_with_no_way_within_the_area_is_refused():
    with pytest.raises(ScenarioError, match='the way to "E" leaves shunting area "Yard"'):
        plan_of(move_past_a_loop("west", "east"))
