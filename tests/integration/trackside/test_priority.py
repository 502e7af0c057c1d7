"""Who goes first: by priority, and among equals by the booked order."""

import pytest

from tests.interlocking.networks import single_line
from tests.onboard.short_line import EMU, FREIGHT, events, rows
from tests.railway.layouts import scenario, track
from tests.simulation import simulate

pytestmark = pytest.mark.slow

LEAVES_S = 430


def loop(level, express_s, priority, **keys):
    """A freight train waits in a loop for an express that is to pass it there."""

    def track(name, length_m, kmh, signals, stops=()):
        return {
            "id": name,
            "length_m": length_m,
            "speeds": [{"from_m": 0, "kmh": kmh}],
            "levels": [{"from_m": 0, "level": level}],
            "signals": signals,
            "stops": [{"id": stop, "at_m": at_m} for stop, at_m in stops],
        }

    wait = {"stop": "L", "dwell_s": 0, "depart_s": LEAVES_S}
    express = {"id": "IC", "stock": "emu", "depart_s": express_s, "stops": ["A", "C"]}
    return {
        "max_duration_s": 2500,
        "tracks": [
            track("west", 5500, 160, {"every_m": 900}, [("A", 700)]),
            track("through", 1000, 160, [{"id": "N1", "at_m": 850}]),
            track("loop", 1000, 60, [{"id": "N2", "at_m": 850}], [("L", 800)]),
            track("east", 9000, 160, {"every_m": 1200}, [("C", 8000)]),
        ],
        "points": [
            {"id": "P1", "toe": "west.end", "normal": "through.start", "reverse": "loop.start"},
            {"id": "P2", "toe": "east.start", "normal": "through.end", "reverse": "loop.end"},
        ],
        "rolling_stock": {"emu": EMU, "freight": FREIGHT | {"length_m": 400, "mass_t": 600}},
        "trains": [
            {"id": "G", "stock": "freight", "stops": ["A", wait, "C"]},
            express | {"priority": priority},
        ],
        **keys,
    }


def order_of_arrival(document, out):
    summary = simulate(document, out)
    assert not summary.violations
    arrived = [train for train in summary.trains if train.arrived_s]
    return [train.id for train in sorted(arrived, key=lambda train: train.arrived_s)]


def gave_way(out):
    return [it["cause"] for it in events(out, "waiting") if "gives way" in it["cause"]]


@pytest.mark.parametrize("level", [1, 2, 3])
def test_a_late_express_is_let_past(tmp_path, level):
    assert order_of_arrival(loop(level, 390, priority=1), tmp_path) == ["IC", "G"]
    assert gave_way(tmp_path) == ["it gives way to IC, which has priority"]


def test_with_equal_priorities_whoever_asks_first_goes_first(tmp_path):
    assert order_of_arrival(loop(2, 390, priority=5), tmp_path) == ["G", "IC"]


def test_a_train_does_not_wait_for_one_that_is_behind_it_on_its_own_track(tmp_path):
    document = loop(2, 390, priority=1)
    document["trains"][1]["stops"] = ["A", {"stop": "L", "dwell_s": 0}, "C"]
    assert order_of_arrival(document, tmp_path) == ["G", "IC"]
    assert not gave_way(tmp_path)


def test_the_wait_ends_when_the_express_breaks_down(tmp_path):
    stall = {"kind": "train_stall", "train": "IC", "from_s": 425}
    assert order_of_arrival(loop(2, 390, priority=1, faults=[stall]), tmp_path) == ["G"]
    assert gave_way(tmp_path)
    onward = [it["t_s"] for it in events(tmp_path, "route") if it["route"].startswith("N2")]
    assert LEAVES_S + 15 < onward[0] < LEAVES_S + 90


def waits(out):
    """Those that dispatching decided, each with the train that it was for."""
    decided = [it for it in events(out, "waiting") if "held_by" in it]
    return list(dict.fromkeys((it["train"], it["held_by"]) for it in decided))


def arrivals_s(document, out):
    out.mkdir()
    summary = simulate(document, out)
    assert not summary.violations
    return {train.id: train.arrived_s for train in summary.trains}


def alone_s(document, name, out):
    trains = [train for train in document["trains"] if train["id"] == name]
    return arrivals_s(document | {"trains": trains}, out / "alone")[name]


def without_a_stop(level, express_s):
    document = loop(level, express_s, priority=1)
    document["rolling_stock"]["freight"]["max_speed_kmh"] = 60
    document["trains"][0]["stops"] = ["A", "C"]
    return document


@pytest.mark.parametrize("level", [1, 2, 3])
def test_a_slow_train_is_sent_into_a_loop_where_it_has_no_stop(tmp_path, level):
    document = without_a_stop(level, 340)
    express_s = arrivals_s(document, tmp_path / "both")["IC"]
    assert express_s == pytest.approx(alone_s(document, "IC", tmp_path), abs=15)
    routes = [it["route"] for it in events(tmp_path / "both", "route") if it["train"] == "G"]
    assert any(route.endswith(">N2") for route in routes)
    assert waits(tmp_path / "both") == [("G", "IC")]


def test_it_runs_through_if_the_express_would_not_catch_it(tmp_path):
    assert order_of_arrival(without_a_stop(2, 700), tmp_path) == ["G", "IC"]
    assert not waits(tmp_path)


def test_it_is_not_held_in_a_loop_that_is_too_short_for_it(tmp_path):
    document = without_a_stop(2, 420)
    document["rolling_stock"]["freight"]["length_m"] = 900
    document["tracks"][0]["stops"][0]["at_m"] = 1500
    order = order_of_arrival(document, tmp_path)
    assert order == ["IC", "G"]  # With nowhere to stand aside, it has waited to enter.
    assert events(tmp_path, "entered")[0]["t_s"] > 420


@pytest.mark.parametrize("level", [2, 3])
def test_a_slow_train_enters_after_an_express_that_is_due_just_behind_it(tmp_path, level):
    document = without_a_stop(level, 40)
    express_s = arrivals_s(document, tmp_path / "both")["IC"]
    assert express_s == pytest.approx(alone_s(document, "IC", tmp_path), abs=1)
    assert waits(tmp_path / "both") == [("G", "IC")]


def diamond(second_s):
    """Two lines that cross. T1 would get there first, and T2 would have to stop for it."""
    tracks = [
        *(track(f"{n}-in", 4000, level=2, up={f"{n}1": 1000, f"{n}2": 3800}) for n in "ab"),
        *(track(f"{n}-out", 2500, level=2, up={f"{n}3": 800}) for n in "ab"),
    ]
    for each, at_m in zip(tracks, (500, 500, 2000, 2000), strict=True):
        each["stops"] = [{"id": each["id"], "at_m": at_m}]
    crossing = {"id": "X", "first": ["a-in.end", "a-out.start"]}
    crossing["second"] = ["b-in.end", "b-out.start"]
    document = scenario(tracks, ["a-in", "a-out"], ["b-in", "b-out"], crossings=[crossing])
    document["trains"][1]["depart_s"] = second_s
    return document


def test_priority_holds_where_trains_cross(tmp_path):
    document = diamond(10)
    assert order_of_arrival(document, tmp_path) == ["T1", "T2"]
    document["trains"][1]["priority"] = 1
    arrived_s = arrivals_s(document, tmp_path / "both")["T2"]
    assert arrived_s == pytest.approx(alone_s(document, "T2", tmp_path), abs=1)
    assert waits(tmp_path / "both") == [("T1", "T2")]


@pytest.mark.parametrize(("late_s", "order"), [(10, ["T2", "T1"]), (200, ["T1", "T2"])])
def test_equals_keep_their_booked_order_unless_one_is_very_late(tmp_path, late_s, order):
    document = diamond(late_s)
    for train, arrive_s in zip(document["trains"], (300, 200), strict=True):
        train["stops"][1] = {"stop": train["stops"][1], "arrive_s": arrive_s}
    assert order_of_arrival(document, tmp_path) == order


@pytest.mark.parametrize("level", [1, 2, 3])
def test_on_single_track_the_less_important_train_waits_in_the_loop(tmp_path, level):
    document = single_line(level, 2, 2, 0)
    document["trains"][1] |= {"priority": 1, "depart_s": 70}
    arrived_s = arrivals_s(document, tmp_path / "both")["T2"]
    assert arrived_s == pytest.approx(alone_s(document, "T2", tmp_path), abs=10)
    assert waits(tmp_path / "both") == [("T1", "T2")]


def test_nobody_waits_for_ever_for_a_stream_of_expresses(tmp_path):
    document = loop(2, 390, priority=1) | {"max_duration_s": 4000}
    document["trains"][1]["repeat"] = {"count": 10, "every_s": 150}
    order = order_of_arrival(document, tmp_path)
    assert len(order) == 11
    assert 2 < order.index("G") < 8


@pytest.mark.parametrize("level", [1, 2, 3])
def test_a_timetable_that_can_be_kept_is_left_alone(tmp_path, level):
    """The express is booked to follow the freight train to the loop, and to pass it there."""
    document = loop(level, 0, priority=1)
    freight, express = document["trains"]
    freight["stops"] = [
        {"stop": "A", "depart_s": 30},
        {"stop": "L", "arrive_s": 400, "depart_s": 640},
        {"stop": "C", "arrive_s": 1100},
    ]
    express["stops"] = [{"stop": "A", "depart_s": 330}, {"stop": "C", "arrive_s": 800}]
    freight["driver"] = express["driver"] = "punctual"
    summary = simulate(document, tmp_path)
    assert not waits(tmp_path)
    assert all(-30 <= train.lateness_s <= 5 for train in summary.trains)
    left = "select departure_s - booked_departure_s from calls where departure_s is not null"
    assert all(0 <= late_s <= 3 for (late_s,) in rows(tmp_path, left))


@pytest.mark.parametrize(("is_whole", "decided"), [(True, []), (False, [("G", "IC")])])
def test_in_moving_block_a_train_that_cannot_confirm_its_integrity_needs_more_room(
    tmp_path, is_whole, decided
):
    document = loop(3, 520, priority=1)
    document["rolling_stock"]["freight"]["integrity_monitoring"] = is_whole
    order_of_arrival(document, tmp_path)
    assert waits(tmp_path) == decided
