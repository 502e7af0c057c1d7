"""A mission that begins with little room ahead brings no intervention."""

import pytest

from tests.integration.railway.runs import Run
from tests.railway.layouts import passing_loop, plan_of, scenario, track


def before_a_border(outside, border_m):
    levels = [{"from_m": 0, "level": outside}, {"from_m": 300 + border_m, "level": 2}]
    main = track("main", 1500, up={"S": 800}, stops={"A": 300, "B": 1300}, levels=levels)
    return scenario([main], ["A", "B"])


@pytest.mark.slow
@pytest.mark.parametrize(("outside", "border_m"), [(0, 14), (0, 30), ("ntc", 80)])
def test_a_train_that_starts_close_to_level_2_waits_for_its_authority(outside, border_m, tmp_path):
    """SUBSET-026 4.6.3 [39]"""
    run = Run(before_a_border(outside, border_m), tmp_path)
    assert (run.interventions(), run.plan.warnings) == ((0, 0, 0), ())


def test_a_start_with_no_room_to_call_the_rbc_is_warned_of():
    (warning,) = plan_of(before_a_border(0, 6)).warnings
    assert warning.message.startswith('trains will be tripped after stop "A"')


@pytest.mark.slow
@pytest.mark.parametrize("level", [1, 2, 3])
@pytest.mark.parametrize("room_m", [25, 50])
def test_a_train_that_changes_ends_close_to_points_is_not_braked(level, room_m, tmp_path):
    document = passing_loop(["W", "L", "W"], level=level, signals=False)
    document["tracks"][0]["stops"] = [{"id": "W", "at_m": 2400}]
    document["tracks"][2]["stops"] = [{"id": "L", "at_m": 150 + room_m}]
    assert Run(document, tmp_path).interventions() == (0, 0, 0)
