"""Headways from blocking times, against whole runs of two trains and against arithmetic."""

import math
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

import pytest

from etcsim.federation.inline import InlineRun
from etcsim.federation.roster import Roster
from etcsim.headway.bottleneck import TOLERANCE_S, delays_s
from etcsim.headway.pair import APART_S, Pair
from etcsim.railway.engineering import engineer
from etcsim.recording import read_summary
from tests.studies.capacity.lines import (
    LEVELS,
    analysed,
    headways,
    junction,
    loop,
    plain,
    scenario,
    train,
)


def bracket_s(headway_s):
    """Bisection ends within 5 % or 5 s if the first of these hinders, and the second does not."""
    margin_s = max(5, 0.05 * headway_s)
    return math.ceil(headway_s - margin_s) - 1, math.floor(headway_s + margin_s)


@pytest.mark.slow
@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize("stops", ["AC", "ABC"], ids=["open line", "station"])
def test_bisection_with_whole_runs_finds_the_same_headway(level, stops):
    line = plain([train("T", stops=stops)], level)
    [headway] = analysed(line).headways()
    pair = Pair(scenario(line), None, None)
    alone = pair.run(APART_S)
    close_s, clear_s = (max(delays_s(pair.run(s), alone)) for s in bracket_s(headway.headway_s))
    assert close_s > TOLERANCE_S >= clear_s


def running_s(data):
    """The second train's, from when it is due to its arrival."""
    with TemporaryDirectory() as folder:
        InlineRun(Roster(engineer(scenario(data))), Path(folder), report=False).run()
        return read_summary(folder).trains[1].arrived_s - data["trains"][1]["depart_s"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("network", "level", "first", "second", "relation"),
    [
        (junction, 2, "WE", "NE", "follows"),
        (junction, 3, "WE", "SF", "crosses"),
        (loop, 1, "WE", "EW", "opposes"),
        (loop, 3, "WE", "EW", "opposes"),
    ],
)
def test_a_conflict_ends_where_whole_runs_lose_no_more_time(
    network, level, first, second, relation
):
    def timetable(later_s):
        return network([train("X", 60, first), train("Y", 60 + later_s, second)], level)

    # Y is put a little too soon behind X, and the conflict says by how much.
    too_soon_s = {"follows": 20, "crosses": 60, "opposes": 130}[relation]
    capacity = analysed(timetable(too_soon_s), *first)
    assert headways(capacity)["X", "Y"].relation == relation
    overlap_s = max(it.overlap_s for it in capacity.conflicts if it.leader == "X")
    alone_s = running_s(timetable(1000))
    close_s, clear_s = (
        running_s(timetable(s)) - alone_s for s in bracket_s(too_soon_s + overlap_s)
    )
    assert close_s > TOLERANCE_S >= clear_s


def test_a_plain_case_agrees_with_a_calculation_from_the_curves():
    """One deceleration for each brake, and level track: the curves are single parabolas."""
    brakes = {
        "model": "gamma",
        "emergency": [{"from_kmh": 0, "a_ms2": 1.0, "kdry_rst": 0.8, "kwet_rst": 1.0}],
        "service": [{"from_kmh": 0, "a_ms2": 1.0}],
        "emergency_build_up_s": 3,
        "service_build_up_s": 4,
    }
    line = plain([train("T", kmh=110)], kmh=110, every_m=1500)
    line["rolling_stock"] = {"emu": {**line["rolling_stock"]["emu"], "brakes": brakes}}
    [headway] = analysed(line).headways()

    v = (110 - 0.5) / 3.6  # The driver keeps just below the limit.
    v_bec = 1.02 * v  # With what the odometer may under-read (SUBSET-026 3.13.9.3.2.10).
    ebd_m = v_bec**2 / (2 * 1.0 * 0.8)  # 3.13.6.2.1.4
    ebi_m = ebd_m + v_bec * 3  # 3.13.9.3.2.12
    indication_m = ebi_m + v * (4 + 4 + 5)  # T_bs, T_driver and T_indication: 3.13.9.3.3 to .6
    overlap_m, block_m, train_m = 100, 1500, 200
    # The danger point is the target. The permitted speed falls 5 s after the indication.
    approach_s = (indication_m - overlap_m) / v - 5
    running_s, clearing_s = block_m / v, (overlap_m + train_m) / v
    setting_s, release_s = 0.5 + 0.5, 0.5  # To the RBC, and on by radio; train detection.
    expected_s = setting_s + approach_s + running_s + clearing_s + release_s
    # The odometer's creep, its confidence interval and the radio's bit rate are left out above.
    assert headway.headway_s == pytest.approx(expected_s, abs=1.5)
    assert headway.place.endswith("with its overlap")


def test_an_unhindered_run_has_no_wheel_error_whatever_the_seed():
    [path] = analysed({**plain([train("T")]), "seed": 7}).paths
    way = path.pattern.stairway.way
    assert mean(way.speed_ms[10:-10]) * 3.6 == pytest.approx(99.5, abs=0.25)
