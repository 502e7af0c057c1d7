"""`engineering.add_routes`: a route table that is not whole."""

import pytest

from etcsim.errors import InputError
from tests.railway.layouts import passing_loop, plan_of

TO_THE_LOOP = {"id": "R", "entry": "A", "exit": "N2"}


def plan(row, *, west_signal_m=2700):
    document = passing_loop(["W", "E"], level=2, engineering={"add_routes": True})
    document["tracks"][0]["signals"][0]["at_m"] = west_signal_m
    [entry] = [points["id"] for points in document["points"] if points["toe"] == "west.end"]
    return plan_of(document | {"routes": [row | {"points": {entry: "reverse"}}]})


def test_only_signals_with_no_route_get_engineered_ones():
    routes_from = plan(TO_THE_LOOP).routes_from
    assert [(route.id, route.exit) for route in routes_from["A"]] == [("R", "N2")]
    assert routes_from["N2"]


def test_a_route_ends_at_a_signal_that_is_added_on_it():
    """The train sets off beyond A, so it needs a signal before the points."""
    engineered = plan(TO_THE_LOOP, west_signal_m=100)
    assert engineered.signals[engineered.routes["R"].exit].added


def test_a_wrong_route_is_still_refused():
    with pytest.raises(InputError, match='does not reach signal "N1"'):
        plan(TO_THE_LOOP | {"exit": "N1"})
