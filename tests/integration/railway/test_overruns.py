"""A reckless driver runs past the stop at which the mission ends."""

import pytest

from tests.integration.railway.runs import Run
from tests.railway.layouts import scenario, track

pytestmark = pytest.mark.slow


def line(level, *journeys, to_s):
    stops = {"A": 300, "B": 1500, "C": 2100, "D": 3900}
    main = track("main", 4000, kmh=80, level=level, up={"S1": 800, "S2": 2200}, stops=stops)
    reckless = {"kind": "reckless_driver", "train": "T1", "from_s": 40, "to_s": to_s}
    return scenario([main], *journeys, faults=[reckless])


@pytest.mark.parametrize("level", [1, 2])
def test_a_train_that_is_tripped_beyond_its_last_stop_ends_its_mission(level, tmp_path):
    run = Run(line(level, ["A", "B"], to_s=300), tmp_path, missed=1)
    assert run.train().modes[-3:] == ["TR", "PT", "SB"]
    assert [event.detail["stop"] for event in run.events("missed_stop")] == ["B"]


@pytest.mark.parametrize("level", [1, 2, 3])
@pytest.mark.parametrize("to_s", [100, 300])
def test_a_train_that_overruns_the_stop_where_it_changes_ends_comes_back(level, to_s, tmp_path):
    """T2 is due to enter where T1 has come to stand."""
    document = line(level, ["A", "B", "A"], ["C", "D"], to_s=to_s)
    document["trains"][1]["depart_s"] = 120
    run = Run(document, tmp_path, missed=1)
    assert [event.detail["stop"] for event in run.events("missed_stop")] == ["B"]
