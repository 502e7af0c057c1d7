"""A train that is driven by hand backs out of a reversing area, in whole runs."""

import pytest

from tests.integration.trackside.runs import Run
from tests.railway.layouts import plain_line

pytestmark = pytest.mark.slow

AREA = {"kind": "reversing", "from_m": 600, "to_m": 1500, "distance_m": 1000, "kmh": 25}


def drive(at_s, **keys):
    return {"kind": "drive", "train": "T1", "at_s": at_s, **keys}


def press(at_s, button):
    return {"kind": "press", "train": "T1", "at_s": at_s, "button": button}


def backing(tmp_path, level, area=AREA, **more):
    """It stops within the area. From 135 s it is under power backwards, and never brakes."""
    document = plain_line(level=level) | {"max_duration_s": 330} | more
    document["tracks"][0]["conditions"] = [area] if area else []
    document["trains"] = [document["trains"][0] | {"driver": "manual"}]
    enter = {"kind": "enter", "train": "T1"}
    rbc = {"rbc_id": "own"} if level > 1 else {}
    document["actions"] = [
        enter | {"at_s": 5, "driver_id": "7", "level": level, **rbc},
        enter | {"at_s": 20, "train_data": {}, "running_number": 1},
        *(press(25, "start"), press(30, "acknowledge")),
        *(drive(31, direction="forward", handle=0.4), drive(55, handle=0), drive(110, handle=-1)),
        *(drive(130, direction="backward"), press(132, "acknowledge")),
        *(drive(135, handle=0.3), drive(160, handle=0.02)),
    ]
    return Run(document, tmp_path)


@pytest.mark.parametrize("level", [1, 2, 3])
def test_it_runs_back_until_etcs_stops_it_beyond_its_distance(tmp_path, level):
    run = backing(tmp_path, level)
    assert run.summary.violations == []
    assert run.summary.train("T1").modes == ["SB", "SR", "FS", "RV"]
    (brake,) = run.events("emergency_brake")
    assert "overran its distance in Reversing" in brake.detail["cause"]
    ((length_m,),) = run.query(
        "SELECT json_extract(value, '$.trains[0].length_m') FROM run WHERE key = 'layout'"
    )
    assert brake.detail["position_m"] + length_m == pytest.approx(1500 - 1000, abs=15)
    assert run.samples("T1")[-1].speed_kmh == 0


def test_outside_an_area_it_does_not_move_back(tmp_path):
    run = backing(tmp_path, 2, area=None)
    assert "RV" not in run.summary.train("T1").modes
    assert len({it.position_m for it in run.samples("T1") if it.t_s > 130}) == 1


def test_the_monitor_holds_it_to_its_distance(tmp_path):
    weak = {"kind": "weak_brakes", "train": "T1", "from_s": 140, "factor": 0.01}
    run = backing(tmp_path, 2, faults=[weak])
    assert "beyond its distance in Reversing" in run.summary.violations[0].detail
