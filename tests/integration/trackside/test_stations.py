"""A train that names a station uses whichever of its platforms is to be had."""

import pytest
import yaml

from etcsim.errors import InputError
from etcsim.railway.engineering.writing_out import plan_text
from etcsim.railway.loading import load_plan
from etcsim.scenario import Scenario
from tests.interlocking.networks import station
from tests.onboard.short_line import rows
from tests.railway.layouts import plan_of, stock
from tests.simulation import simulate

slow = pytest.mark.slow


def mid(*journeys, level=2):
    """West, a station whose platforms B0 and B1 have their stops 100 m apart, and East."""
    document = station(level, 2, 1, 0)
    document["tracks"][3]["stops"][0]["at_m"] = 450
    document["stations"] = [{"id": "Mid", "stops": ["B0", "B1"]}]
    document["trains"] = [
        {"id": f"T{n + 1}", "stock": "emu", "depart_s": 10 * n, "stops": stops}
        for n, stops in enumerate(journeys)
    ]
    return document


def platforms(document, call=0):
    [mission] = plan_of(document).trains["T1"].missions
    return [platform.stop for platform in mission.calls[call].choices]


def used(document, out):
    """The stop at which each train made its call at Mid."""
    summary = simulate(document, out)
    assert summary.violations == []
    assert all(train.arrived_s and not train.missed_stops for train in summary.trains)
    return dict(rows(out, "select train, stop from calls where booked_stop = 'Mid'"))


def test_the_booked_platform_is_preferred_and_a_named_stop_is_kept():
    assert platforms(mid(["West", "Mid", "East"])) == ["B0", "B1"]
    assert platforms(mid(["West", {"stop": "Mid", "platform": "B1"}, "East"])) == ["B1", "B0"]
    assert platforms(mid(["West", "B1", "East"])) == ["B1"]


def test_a_platform_that_the_train_does_not_fit_is_left_out():
    document = mid(["West", "Mid", "East"])
    document["rolling_stock"]["emu"] = stock(380)
    assert platforms(document) == ["B1"]


def test_a_platform_for_the_other_direction_is_left_out():
    document = mid(["West", "Mid", "East"])
    signals = document["tracks"][2]["signals"]
    signals[:] = [signal for signal in signals if signal["direction"] == "down"]
    assert platforms(document) == ["B1"]


@pytest.mark.parametrize("level", [2, pytest.param(1, marks=slow), pytest.param(3, marks=slow)])
def test_another_platform_is_used_when_the_first_is_taken(tmp_path, level):
    waits = ["West", {"stop": "Mid", "dwell_s": 300}, "East"]
    document = mid(waits, ["West", "Mid"], level=level)
    assert used(document, tmp_path) == {"T1": "B0", "T2": "B1"}
    stood = "select track, position_m from samples where train = 'T2' order by t_ms desc limit 1"
    assert rows(tmp_path, stood) == [("p1", pytest.approx(450, abs=5))]


@slow
@pytest.mark.parametrize("level", [1, 2, 3])
def test_a_train_turns_round_and_sets_off_at_any_platform(tmp_path, level):
    waits = [{"stop": "Mid", "depart_s": 25}, "East"]
    turns = ["West", {"stop": "Mid", "dwell_s": 400}, "West"]
    document = mid(waits, waits, turns, turns, level=level)
    assert used(document, tmp_path) == {"T1": "B0", "T2": "B1", "T3": "B0", "T4": "B1"}


def test_a_written_plan_keeps_the_choice():
    document = mid(["West", {"stop": "Mid", "platform": "B1"}, "East"])
    written = yaml.safe_load(plan_text(Scenario.model_validate(document)))
    assert platforms(written) == ["B1", "B0"]


@pytest.mark.parametrize(
    ("stations", "call", "message"),
    [
        ({"id": "Mid", "stops": ["B0", "B2"]}, "Mid", 'unknown stop "B2"'),
        ({"id": "Mid", "stops": ["B0", "B0"]}, "Mid", 'lists stop "B0" twice'),
        ({"id": "B1", "stops": ["B0"]}, "B1", "a stop that is not one of its own"),
        ({"id": "Mid", "stops": ["B0"]}, {"stop": "Mid", "platform": "B1"}, 'has no stop "B1"'),
        ({"id": "Mid", "stops": ["B0"]}, {"stop": "B0", "platform": "B0"}, '"B0" is a stop'),
    ],
)
def test_a_mistake_in_a_station_is_refused(tmp_path, stations, call, message):
    path = tmp_path / "line.yaml"
    path.write_text(yaml.safe_dump(mid(["West", call, "East"]) | {"stations": [stations]}))
    with pytest.raises(InputError, match=rf"line.yaml:\d+: .*{message}"):
        load_plan(path)
