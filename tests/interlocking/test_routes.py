"""Setting, locking and releasing routes."""

from etcsim.federation.outbox import Outbox
from etcsim.federation.timers import Timers
from etcsim.federation.topology import link_latencies
from etcsim.wire.v1.trackside_pb2 import PermissionRequest, TrainProgress
from etcsim_interlocking.lineside import Lineside
from etcsim_interlocking.vital.states import State
from tests.interlocking.bench import Bench
from tests.railway.layouts import passing_loop, plain_line, plan_of, scenario, track

THROUGH = ("west", "through", "east")
LOOP = ("west", "loop", "east")


def followers(**keys):
    """T1 and T2 from A to B, past signals at 1,000, 2,200, 3,400 and 4,600 m."""
    document = plain_line(**keys)
    document["trains"].append({"id": "T2", "stock": "emu", "stops": ["A", "B"]})
    return Bench(document)


def merging(level=1, **keys):
    """T1 on the main line and T2 on the branch both want the points P."""
    tracks = [
        track("main", 1000, level=level, up={"M": 800}, stops={"A": 400}),
        track("branch", 1000, level=level, up={"B": 800}, stops={"Q": 400}),
        track("onward", 3000, level=level, up={"S1": 400, "S2": 1400}, stops={"Z": 2800}),
    ]
    points = [{"id": "P", "toe": "onward.start", "normal": "main.end", "reverse": "branch.end"}]
    return Bench(scenario(tracks, ["A", "Z"], ["Q", "Z"], points=points, **keys))


def test_a_signal_clears_only_once_its_points_have_been_thrown():
    bench = merging(engineering={"throw_s": 20})
    bench.train("T2", ("branch", "onward")).start()
    bench.wait_until(23)
    assert (bench.lies["P"], bench.aspects["B"]) == ("LIE_MOVING", [])
    bench.wait_until(26)
    assert (bench.lies["P"], bench.aspects["B"][0]) == ("LIE_REVERSE", "B>S1")


def test_a_signal_goes_back_to_stop_behind_the_front_of_the_train():
    bench = Bench(plain_line())
    train = bench.train("T1").start()
    train.move_to(995)
    assert bench.aspects["S1"][0] == "S1>S2"
    train.move_to(1005)
    assert bench.aspects["S1"] == []


def test_a_block_is_free_only_when_the_train_ahead_has_cleared_its_overlap():
    bench = followers()
    first, second = bench.train("T1").start(), bench.train("T2")
    first.move_to(1300)
    second.start()
    first.move_to(2200 + 100 + 149)
    assert bench.aspects["S1"] == []
    first.move_to(2200 + 100 + 151)
    assert bench.aspects["S1"] == ["S1>S2"]


def test_points_stay_locked_until_the_rear_of_the_train_has_cleared_them():
    bench = merging()
    first = bench.train("T1", ("main", "onward")).start()
    bench.train("T2", ("branch", "onward")).start()
    for front_m in (790, 1010, 1140):
        first.move_to(front_m)
        bench.wait(60)
        assert (bench.lies["P"], bench.aspects["B"]) == ("LIE_NORMAL", [])
    first.move_to(1700)
    bench.wait(10)
    assert (bench.lies["P"], bench.aspects["B"]) == ("LIE_REVERSE", ["B>S1"])


def test_a_train_with_no_stop_there_takes_the_free_track_of_a_loop():
    document = passing_loop(["M", "E"], ["W", "E"])
    document["tracks"][1]["stops"] = [{"id": "M", "at_m": 450}]
    document["actions"] = [{"kind": "cancel_route", "at_s": 0, "signal": "N1", "hold_s": 900}]
    bench = Bench(document)
    bench.train("T1", THROUGH).start().stand()
    bench.train("T2", LOOP).start()
    bench.wait(10)
    assert bench.aspects["A"][0] == "A>N2"


def test_a_train_with_no_stop_there_follows_one_that_draws_out_of_the_platform():
    document = passing_loop(["W", "M", "E"], ["W", "E"])
    document["tracks"][0]["signals"] += [{"id": "Z", "at_m": 1200}]
    document["tracks"][1]["stops"] = [{"id": "M", "at_m": 450}]
    document["tracks"][3]["signals"] += [{"id": "Y", "at_m": 1200}]
    bench = Bench(document)
    first = bench.train("T1", THROUGH).start()
    first.move_to(2000)
    bench.wait(10)
    first.move_to(3450)
    first.tell(progress=TrainProgress(state=TrainProgress.STATE_DWELLING, stop=1, until_ms=0))
    bench.wait(30)
    bench.train("T2", THROUGH).start()
    for front_m in (3500, 3600, 3720, 3760):
        first.move_to(front_m)
        bench.wait(10)
        assert "A>N2" not in bench.routes("T2", "set")
    first.move_to(4200)
    bench.wait(10)
    assert "A>N1" in bench.routes("T2", "set")


def test_a_route_over_failed_points_waits_for_their_repair():
    failure = {"kind": "points_failure", "points": "W1", "to_s": 100}
    bench = Bench(passing_loop(["W", "L", "E"], faults=[failure]))
    bench.train("T1", LOOP).start().stand()
    bench.wait_until(99)
    assert bench.aspects["A"] == []
    assert bench.events("waiting", train="T1")[-1]["cause"] == "points W1 have failed"
    bench.wait(10)
    assert bench.aspects["A"] == ["A>N2"]


def test_a_train_is_not_let_onto_a_single_line_against_another():
    main = track("main", 6000, up={"U": 1000}, down={"D": 5000}, stops={"A": 500, "B": 5500})
    bench = Bench(scenario([main], ["A", "B"], ["B", "A"]))
    first, second = bench.train("T1").ask_to_start(), bench.train("T2").ask_to_start()
    assert (first.is_granted, second.is_granted) == (True, False)
    assert "T1" in bench.events("waiting", train="T2")[0]["cause"]


def test_a_train_enters_only_when_its_place_is_free_and_the_recording_says_why():
    bench = followers()
    first, second = bench.train("T1").start(), bench.train("T2").ask_to_start()
    first.move_to(1200)
    assert not second.is_granted
    assert bench.events("waiting", train="T2")[0]["cause"] == "section main/1 is held by T1"
    first.move_to(1260)
    assert second.is_granted


def test_a_train_that_the_dispatcher_has_stopped_does_not_enter():
    bench = Bench(plain_line(actions=[{"kind": "stop_train", "at_s": 0, "train": "T1"}]))
    train = bench.train("T1").ask_to_start()
    bench.wait_until(59)
    assert not train.is_granted
    bench.wait()
    assert train.is_granted


def test_cancelling_a_level_1_route_puts_the_signal_back_and_keeps_the_route_locked():
    bench = Bench(plain_line(actions=[{"kind": "cancel_route", "at_s": 20, "signal": "S2"}]))
    train = bench.train("T1").start()
    assert bench.aspects["S1"][:2] == ["S1>S2", "S2>S3"]
    bench.wait_until(25)
    assert (bench.aspects["S1"], bench.aspects["S2"]) == (["S1>S2"], [])
    assert (bench.routes("T1", "kept"), bench.routes("T1", "cancelled")) == (["S2>S3"], [])

    train.move_to(2180)
    train.tell(permission_request=PermissionRequest())
    bench.wait()
    assert [each.to_signal for each in train.permissions] == ["S2"]
    bench.wait_until(85)
    assert bench.aspects["S2"][0] == "S2>S3"


def test_a_driver_gets_no_permission_to_pass_a_signal_that_protects_another_train():
    bench = followers()
    first, second = bench.train("T1").start(), bench.train("T2")
    first.move_to(1500)
    second.start().move_to(980)
    for front_m, to_signal in ((1500, "S1"), (2500, "S2")):
        first.move_to(front_m)
        second.tell(permission_request=PermissionRequest())
        bench.wait()
        assert second.permissions[-1].to_signal == to_signal


def test_a_level_1_signal_does_not_clear_over_failed_detection():
    failure = {"kind": "detection_failure", "section": "main/5", "to_s": 200}
    bench = Bench(plain_line(faults=[failure]))
    assert "main/5" in bench.plan.routes["S2>S3"].sections
    bench.train("T1").start()
    bench.wait_until(199)
    assert (bench.aspects["S1"], bench.aspects["S2"]) == (["S1>S2"], [])
    bench.wait()
    assert bench.aspects["S2"][0] == "S2>S3"


def test_a_run_in_which_nothing_can_move_ends_early_and_says_who_waits_for_whom():
    bench = followers()
    first, second = bench.train("T1").start(), bench.train("T2")
    first.move_to(1500)
    first.stand("it has stalled")
    second.start().stand()
    bench.wait(290)
    assert bench.end_of_run is None
    bench.wait(20)
    assert bench.end_of_run == "nothing can move any more"
    assert [(each["train"], each["cause"]) for each in bench.events("not_arrived")] == [
        ("T1", "it has stalled"),
        ("T2", "it is at the end of its authority; section main/3 is held by T1"),
    ]


def test_a_follower_in_moving_block_does_not_hold_up_the_train_ahead_at_a_short_block():
    """The overlap of S1, which both have, reaches into that of S2."""
    stops = {"A": 300, "M": 1500, "B": 4800}
    main = track("main", 5000, up={"S1": 2000, "S2": 2060, "S3": 3500}, stops=stops)
    main["levels"] = [{"from_m": 0, "level": 3}, {"from_m": 2010, "level": 2}]
    bench = Bench(scenario([main], ["M", "B"], ["A", "B"]))
    first, second = bench.train("T1").ask_to_start(), bench.train("T2").ask_to_start()
    second.start()
    assert first.start().end_of_authority_m() > 3000


def test_an_rbc_far_beyond_the_last_stop_hears_nothing_of_the_train():
    main = track("main", 90_000, stops={"A": 500, "B": 29_000})
    main["levels"] = [{"from_m": 30_000 * n, "level": 3, "rbc": f"R{n}"} for n in range(3)]
    bench = Bench(scenario([main], ["A", "B"]))
    bench.train("T1").start()
    assert bench.told_of_ways == {"R0", "R1"}


def test_a_signal_that_is_clear_goes_to_stop_when_detection_fails_beyond_it():
    failure = {"kind": "detection_failure", "section": "main/5", "from_s": 20, "to_s": 40}
    bench = Bench(plain_line(faults=[failure]))
    bench.train("T1").start()
    shown = []
    for time_s in (19, 22, 42):
        bench.wait_until(time_s)
        shown.append(bench.aspects["S2"][:1])
    assert shown == [["S2>S3"], [], ["S2>S3"]]


def test_a_train_takes_the_parallel_track_if_failed_points_lie_for_it():
    document = passing_loop(["W", "L", "E"], ["W", "E"])
    document["faults"] = [{"kind": "points_failure", "points": "W1", "from_s": 20}]
    bench = Bench(document)
    first = bench.train("T1", LOOP).start()
    bench.wait_until(30)
    first.move_to(3450)
    first.leave()
    bench.train("T2", LOOP).start()
    assert bench.aspects["A"][0] == "A>N2"


def test_a_later_change_of_ends_does_not_hold_back_the_block_beyond_a_halt():
    stops = {"A": 700, "B": 4500, "C": 8000}
    main = track("main", 9000, up={"S1": 2000, "S2": 4550, "S3": 6500}, stops=stops)
    bench = Bench(scenario([main], ["A", {"stop": "B", "dwell_s": 30}, "C", "A"]))
    bench.train("T1").start().move_to(2500)
    assert bench.aspects["S2"] == ["S2>S3"]


def test_in_level_3_a_train_follows_another_onto_a_platform_track_once_the_points_are_clear():
    bench = Bench(passing_loop(["W", "L", "E"], ["W", "L", "E"], level=3))
    first, second = bench.train("T1", LOOP).start(), bench.train("T2", LOOP)
    first.run_to(2000)
    second.start()
    for front_m in (2900, 3100):
        first.run_to(front_m)
    second.run_to(2000)
    assert "A>N2" not in bench.routes("T2", "set")
    first.run_to(3450)
    second.run_to(2600)
    assert 3030 < second.end_of_authority_m() < 3450 - 150


def test_no_route_is_set_before_trains_can_see_its_points_lie_right():
    plan = plan_of(passing_loop(["W", "L", "E"]))
    lineside_ms = 3000
    latencies = link_latencies(detection_ms=lineside_ms, rbc_ms=500)
    timers, sent = Timers(), []
    lineside = Lineside(
        plan.trackside(), latencies, timers, Outbox("interlocking", latencies, sent)
    )
    locking = lineside.interlocking.lock(plan.routes["A>N2"], 0)
    timers.run_before(6000 + lineside_ms - 500)
    assert locking.state is State.LOCKED
    timers.run_before(6000 + lineside_ms)
    assert locking.state is State.SET
