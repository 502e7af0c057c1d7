"""The performance factor, and the warning for booked times that cannot be kept."""

import re

import pytest
import yaml

from etcsim.railway.loading import load_plan
from tests.onboard.short_line import EMU, rows, short_line
from tests.simulation import simulate

A = {"stop": "A", "depart_s": 100}


def warnings(tmp_path, stops, stock=EMU, **train):
    line = short_line(stops=stops, stock=stock)
    line["trains"][0] |= train
    path, found = tmp_path / "line.yaml", []
    path.write_text(yaml.safe_dump(line))
    load_plan(path, warn=found.append)
    return found


def shortfall_s(warning):
    return int(re.search(r"by (\d+) s", warning)[1])


@pytest.mark.parametrize(
    ("stock", "train", "share"),
    [
        ({}, {}, 1),
        ({"performance": 0.5}, {}, 0.5),
        ({"performance": 0.5}, {"performance": 0.8}, 0.8),
    ],
)
def test_a_train_accelerates_with_its_share_of_the_traction(tmp_path, stock, train, share):
    line = short_line(level=0, stock=EMU | stock, max_duration_s=40)
    line["trains"][0] |= train
    simulate(line, tmp_path)
    [(before,), (after,)] = rows(tmp_path, "select speed_kmh from samples where t_s in (20, 30)")
    assert (after - before) / 3.6 / 10 == pytest.approx(share * 200 / 400, rel=0.01)


def test_the_shortfall_is_that_of_a_calculation_by_hand(tmp_path):
    # 2,000 m at 99.5 km/h take 72.4 s. Reaching that from 36 km/h at 0.25 m/s² costs 22.5 s more.
    stops = [A, {"stop": "B", "pass": True, "arrive_s": 160}, "C"]
    [warning] = warnings(tmp_path, stops, enters_kmh=36, performance=0.5)
    text = (tmp_path / "line.yaml").read_text().splitlines()
    assert "arrive_s: 160" in text[int(re.search(r"line.yaml:(\d+): warning", warning)[1]) - 1]
    assert shortfall_s(warning) == 35


def test_a_run_is_at_least_as_late_as_was_warned_and_its_own_time_gets_no_warning(tmp_path):
    stops = [A, "B", {"stop": "C", "arrive_s": 300}]
    [warning] = warnings(tmp_path, stops, repeat={"count": 3, "every_s": 400})
    [train] = simulate(short_line(stops=stops), tmp_path).trains
    assert 0 <= train.lateness_s - shortfall_s(warning) < 20
    assert not warnings(tmp_path, [A, "B", {"stop": "C", "arrive_s": train.arrived_s}])


def test_a_booked_dwell_below_the_least_is_warned_of(tmp_path):
    [warning] = warnings(tmp_path, [A, {"stop": "B", "arrive_s": 300, "depart_s": 320}, "C"])
    assert 'cannot leave "B" at its booked time, by 10 s: its dwell_s is 30' in warning
