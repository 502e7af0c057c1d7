"""A freight train waits in a loop for an express that is booked to pass it there."""

import pytest

from tests.onboard.short_line import EMU, FREIGHT, events
from tests.simulation import simulate

pytestmark = pytest.mark.slow

LEAVES_S = 430


def loop(level, express_s, priority, **keys):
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
            track("east", 4000, 160, {"every_m": 1200}, [("C", 3000)]),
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


def order_of_arrival(scenario, out):
    summary = simulate(scenario, out)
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
    scenario = loop(2, 390, priority=1)
    scenario["trains"][1]["stops"] = ["A", {"stop": "L", "dwell_s": 0}, "C"]
    assert order_of_arrival(scenario, tmp_path) == ["G", "IC"]
    assert not gave_way(tmp_path)


def test_the_wait_ends_when_the_express_breaks_down(tmp_path):
    stall = {"kind": "train_stall", "train": "IC", "from_s": 425}
    assert order_of_arrival(loop(2, 390, priority=1, faults=[stall]), tmp_path) == ["G"]
    assert gave_way(tmp_path)
    onward = [it["t_s"] for it in events(tmp_path, "route") if it["route"].startswith("N2")]
    assert LEAVES_S + 15 < onward[0] < LEAVES_S + 90
