"""Routes that are set, cancelled and refused by hand."""

import pytest

from tests.interlocking.bench import Bench
from tests.interlocking.test_routes import LOOP, THROUGH, followers, merging
from tests.railway.layouts import passing_loop, plain_line, scenario, track


def automatic(at_s, *, enabled, **keys):
    return {"kind": "automatic_route_setting", "at_s": at_s, "enabled": enabled, **keys}


def set_route(at_s, route, **keys):
    return {"kind": "set_route", "at_s": at_s, "route": route, **keys}


def refusals(bench):
    return [event["cause"] for event in bench.events("dispatcher", action="refused")]


def test_with_automatic_route_setting_off_a_train_gets_only_the_routes_set_by_hand():
    by_signals = {"kind": "set_route", "at_s": 30, "signal": "S1", "to_signal": "S2"}
    actions = [automatic(0, enabled=False), by_signals, automatic(60, enabled=True)]
    bench = Bench(plain_line(actions=actions))
    bench.train("T1").start().stand()
    shown = []
    for time_s in (29, 32, 62):
        bench.wait_until(time_s)
        shown.append(bench.aspects["S1"][:2])
    assert shown == [[], ["S1>S2"], ["S1>S2", "S2>S3"]]
    assert bench.events("waiting")[0]["cause"] == "automatic route setting is off at signal S1"


def test_it_can_be_switched_off_for_one_signal():
    bench = Bench(plain_line(actions=[automatic(0, enabled=False, signal="S2")]))
    bench.train("T1").start()
    assert (bench.aspects["S1"], bench.aspects["S2"]) == (["S1>S2"], [])


def test_a_route_that_is_set_ahead_of_time_sends_the_next_train_through_the_loop():
    bench = Bench(passing_loop(actions=[set_route(0, "A>N2")]))
    bench.wait(10)
    assert bench.lies["W1"] == "LIE_REVERSE"
    bench.train("T1", LOOP).start()
    assert bench.aspects["A"][0] == "A>N2"


def test_a_route_that_is_set_for_one_train_keeps_the_junction_from_another():
    bench = merging(actions=[set_route(0, "B>S1", train="T2")])
    bench.train("T1", ("main", "onward")).start().stand()
    assert bench.events("waiting", train="T1")[-1]["cause"] == "section P is locked by route B>S1"
    bench.train("T2", ("branch", "onward")).start()
    assert (bench.aspects["M"], bench.aspects["B"][0]) == ([], "B>S1")


def test_a_route_that_waits_for_a_train_is_released_at_once_when_cancelled():
    cancel = {"kind": "cancel_route", "at_s": 30, "signal": "B"}
    bench = merging(actions=[set_route(0, "B>S1"), cancel])
    bench.train("T1", ("main", "onward")).start()
    bench.wait_until(40)
    assert bench.aspects["M"][0] == "M>S1"


@pytest.mark.parametrize(
    ("actions", "reason"),
    [
        ([set_route(20, "A>N2")], "section west/2 is held by T1"),
        ([set_route(20, "[W]>A")], "the route table has no such route from a signal"),
        (
            [{"kind": "cancel_route", "at_s": 0, "signal": "N2"}, set_route(20, "N2>east.end")],
            "the dispatcher holds signal N2 at stop",
        ),
    ],
)
def test_a_route_that_cannot_be_set_is_refused_with_the_reason_and_the_train_goes_on(
    actions, reason
):
    bench = Bench(passing_loop(actions=actions))
    bench.train("T1", THROUGH).start()
    bench.wait_until(25)
    assert [cause.partition(": ")[2] for cause in refusals(bench)] == [reason]
    assert bench.aspects["A"][0] == "A>N1"


def test_a_route_that_would_take_a_train_past_its_stop_is_refused():
    actions = [automatic(0, enabled=False), set_route(20, "A>N1")]
    bench = Bench(passing_loop(["W", "L", "E"], actions=actions))
    bench.train("T1", LOOP).start()
    bench.wait_until(25)
    assert refusals(bench) == ["route A>N1 cannot be set: it does not lead T1 to its next stop"]


def test_a_route_that_would_lead_into_a_deadlock_is_refused():
    stops = {"W": 400, "M": 3000, "E": 5500}
    main = track("main", 6000, up={"U1": 1000, "U2": 3500}, down={"D": 5000}, stops=stops)
    main["signals"].append({"id": "D2", "at_m": 2000, "direction": "down"})
    actions = [automatic(0, enabled=False), set_route(20, "D>D2")]
    bench = Bench(scenario([main], ["W", "M"], ["E", "W"], actions=actions))
    bench.train("T1").start()
    at_east = bench.plan.routes[bench.plan.trains["T2"].missions[0].route].sections[0]
    bench.train("T2").ask_to_start().tell(axles={"section": at_east, "entering": True})
    bench.wait_until(25)
    assert refusals(bench) == ["route D>D2 cannot be set: route D>D2 could deadlock with T1"]


def test_a_cancelled_route_is_timed_out_and_then_goes_to_another_train():
    """Level 0, where no train holds an authority."""
    cancel = {"kind": "cancel_route", "at_s": 20, "signal": "M", "hold_s": 600}
    bench = merging(level=0, actions=[cancel])
    bench.train("T1", ("main", "onward")).start()
    bench.train("T2", ("branch", "onward")).start()
    bench.wait_until(139)
    assert (bench.aspects["M"], bench.lies["P"]) == ([], "LIE_NORMAL")
    bench.wait(10)
    assert bench.routes("T1", "cancelled")[0] == "M>S1"
    assert bench.aspects["B"][0] == "B>S1"


def test_a_train_that_has_left_cannot_be_stopped():
    bench = followers(actions=[{"kind": "stop_train", "at_s": 30, "train": "T1"}])
    bench.train("T1").start().leave()
    bench.wait_until(35)
    assert refusals(bench) == ["T1 cannot be stopped: it has left"]
