"""A speed limit that differs by direction: `down_kmh`."""

import pytest

from etcsim.recording import Recording
from etcsim.scenario.model.layout import SpeedStep
from tests.railway.layouts import scenario, track
from tests.simulation import simulate

pytestmark = pytest.mark.slow

SPEEDS = [
    {"from_m": 0, "kmh": 80},
    {"from_m": 1500, "kmh": 80, "down_kmh": 40, "by_cant_deficiency_mm": {80: 80}},
    {"from_m": 2000, "kmh": 80},
]


def line(level, stops):
    main = track("main", 3600, level=level, stops={"A": 300, "B": 3300})
    return scenario([main | {"speeds": SPEEDS}], stops)


@pytest.mark.parametrize("level", [0, 1, 2])
@pytest.mark.parametrize(("stops", "limit_kmh"), [("AB", 80), ("BA", 40)])
def test_a_train_keeps_the_limit_of_its_direction(level, stops, limit_kmh, tmp_path):
    assert simulate(line(level, list(stops)), tmp_path).violations == []
    with Recording(tmp_path) as recording:
        query = "SELECT max(speed_kmh) FROM samples WHERE position_m BETWEEN 1500 AND 2000"
        [(top_kmh,)] = recording.query(query)
    assert limit_kmh - 8 < top_kmh <= limit_kmh + 1


def test_the_monitor_notices_equipment_that_ignores_the_direction(tmp_path, monkeypatch):
    monkeypatch.setattr(SpeedStep, "kmh_going", lambda step, up: step.kmh)
    assert simulate(line(2, ["B", "A"]), tmp_path).violations
