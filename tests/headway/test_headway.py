"""The least headway, checked against whole runs of the timetable that it stands for."""

import json

import pytest
import yaml
from typer.testing import CliRunner

from etcsim.cli.app import build_app
from etcsim.errors import InputError
from etcsim.headway import measure_headway
from etcsim.scenario import Scenario
from tests.integration.railway.runs import Run
from tests.railway.layouts import scenario, track

CALLS = ["A", {"stop": "M", "dwell_s": 40}, "B"]


def line(level, *journeys, **keys):
    stops = {"A": 300, "M": 2300, "B": 3900}
    main = track("main", 4000, kmh=100, level=level, stops=stops, signals={"every_m": 800})
    return scenario([main], *(journeys or [CALLS]), **keys)


def headway(tmp_path, document, *options):
    file = tmp_path / "line.yaml"
    file.write_text(yaml.safe_dump(json.loads(json.dumps(document))))
    return CliRunner().invoke(build_app(), ["headway", str(file), *options])


@pytest.fixture(scope="module")
def levels(tmp_path_factory):
    result = headway(tmp_path_factory.mktemp("headway"), line(1), "--json")
    assert result.exit_code == 0
    return {row["level"]: row for row in json.loads(result.stdout)["levels"]}


@pytest.mark.slow
def test_each_level_lets_trains_follow_at_least_as_closely_as_the_one_below(levels):
    assert 40 < levels[3]["headway_s"] < levels[2]["headway_s"] <= levels[1]["headway_s"]


@pytest.mark.slow
def test_the_bottleneck_is_the_approach_to_the_stop(levels):
    """The signal 100 m beyond M stays at stop until the leader's rear is past 3,300 m."""
    for level, signal in ((1, "main-3"), (2, "main-3"), (3, None)):
        bottleneck = levels[level]["bottleneck"]
        assert bottleneck["signal"] == signal
        assert 1000 < bottleneck["position_m"] < 2300 < bottleneck["leader_position_m"] < 3500
        assert bottleneck["cause"].endswith("behind the leader's stop at M")


@pytest.mark.slow
@pytest.mark.parametrize("level", [1, 3])
def test_a_timetable_at_that_headway_loses_no_time_and_a_tighter_one_does(level, levels, tmp_path):
    def journey_s(headway_s):
        document = line(level, CALLS, CALLS)
        document["trains"][1]["depart_s"] = headway_s
        (tmp_path / str(headway_s)).mkdir()
        return Run(document, tmp_path / str(headway_s)).train("T2").arrived_s - headway_s

    # These trains have other odometer errors than those measured, which is worth a few seconds.
    alone_s, least_s = journey_s(1000), levels[level]["headway_s"]
    assert journey_s(least_s + 3) <= alone_s + 1
    assert journey_s(least_s - 25) > alone_s + 2


@pytest.mark.slow
def test_a_fast_train_must_leave_later_behind_a_stopping_one(tmp_path):
    document = line(2, CALLS, ["A", "B"])
    behind_fast = measure_headway(Scenario.model_validate(document), "T2", "T1")
    table = headway(tmp_path, document, "--follower", "T2", "--level", "2").stdout.splitlines()
    assert table[0] == "T1, followed by T2"
    assert int(table[2].split()[1]) > behind_fast.headway_s + 20


@pytest.mark.slow
def test_in_level_3_a_train_closes_to_within_400_m_of_a_standing_one(tmp_path):
    stall = {"kind": "train_stall", "train": "T1", "from_s": 90, "to_s": 400}
    run = Run(line(3, ["A", "B"], ["A", "B"], faults=[stall]), tmp_path)
    leader_m, follower_m = (
        dict(run.values("t_s, position_m", train=train))[399] for train in ("T1", "T2")
    )
    assert follower_m > 1000
    assert 0 < leader_m - 150 - follower_m < 250


@pytest.mark.parametrize(
    ("follower", "message"),
    [("T9", 'there is no train "T9"'), ("T2", "they begin at different stops")],
)
def test_trains_that_cannot_follow_one_another_are_refused(follower, message):
    document = line(1, ["A", "B"], ["M", "B"])
    with pytest.raises(InputError, match=message):
        measure_headway(Scenario.model_validate(document), follower=follower)
