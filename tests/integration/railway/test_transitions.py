"""A train changes level at line speed (SUBSET-026 5.10)."""

from itertools import permutations

import pytest

from tests.integration.railway.runs import Run
from tests.railway.layouts import scenario, track

pytestmark = pytest.mark.slow

MODES = {"0": "UN", "ntc": "SN", "1": "FS", "2": "FS", "3": "FS"}


def line(west, east, border_m, journey, kmh=160):
    levels = [{"from_m": 0, "level": west}, {"from_m": border_m, "level": east}]
    signals = {"every_m": 1200, "direction": "both"}
    stops = {"W": 300, "E": 11700}
    main = track("main", 12000, kmh=kmh, stops=stops, levels=levels) | {"signals": signals}
    return scenario([main], journey, national_values={"V_NVUNFIT": kmh})


@pytest.mark.parametrize(("before", "after"), list(permutations(MODES, 2)))
def test_no_border_slows_a_train(before, after, tmp_path):
    """Half of the pairs are run going up with the border at a signal, half going down without."""
    if before < after:
        border_m, document = 6000, line(before, after, 6000, ["W", "E"])
    else:
        border_m, document = 6500, line(after, before, 6500, ["E", "W"])
    run = Run(document, tmp_path)

    assert run.train().levels == [before.upper(), after.upper()]
    assert run.interventions() == (0, 0, 0)
    assert min(run.values("speed_kmh", 3500, 8500)) > 155
    west, east = (before, after) if before < after else (after, before)
    assert set(run.values("level, mode", 3500, border_m - 100)) == {(west.upper(), MODES[west])}
    assert set(run.values("level, mode", border_m + 100, 8500)) == {(east.upper(), MODES[east])}


@pytest.mark.parametrize(("level", "journey"), [(1, ["W", "E"]), (2, ["E", "W"]), (3, ["W", "E"])])
def test_a_train_enters_level_0_at_the_speed_of_unfitted(level, journey, tmp_path):
    """V_NVUNFIT is 100 km/h by default (SUBSET-026 A.3.2)."""
    west, east = (level, 0) if journey[0] == "W" else (0, level)
    run = Run(line(west, east, 6000, journey) | {"national_values": {}}, tmp_path)
    assert run.interventions() == (0, 0, 0)
    assert max(run.values("speed_kmh", 3000, 9000)) > 155
    assert max(run.values("speed_kmh", 5990, 6020)) <= 100 * 1.02  # The odometer may be 2 % out.


@pytest.mark.parametrize("between", [{"level": 1}, {"level": 2, "rbc": "other"}])
def test_a_train_that_comes_back_to_an_rbc_keeps_its_session(between, tmp_path):
    """SUBSET-026 3.5.5.1 e) ends a session with an RBC that was left, not one that took over."""
    home = {"level": 2, "rbc": "home"}
    levels = [{"from_m": 0, **home}, {"from_m": 2000, **between}, {"from_m": 3000, **home}]
    main = track("main", 9000, kmh=100, stops={"W": 300, "E": 8900}, levels=levels)
    run = Run(scenario([main | {"signals": {"every_m": 800}}], ["W", "E"]), tmp_path)
    assert set(run.values("mode, level, radio", 3200, 8800)) == {("FS", "2", "up")}
    assert min(run.values("speed_kmh", 1500, 7000)) > 95


def test_a_train_sets_off_under_a_low_staff_responsible_speed(tmp_path):
    main = track("main", 1000, level=2, stops={"W": 300, "E": 900})
    run = Run(scenario([main], ["W", "E"], national_values={"V_NVSTFF": 10}), tmp_path)
    assert run.train().departed_s < 20


@pytest.mark.parametrize("level", [1, 2])
def test_a_restriction_just_beyond_level_0_binds_even_a_reckless_driver(level, tmp_path):
    levels = [{"from_m": 0, "level": 0}, {"from_m": 3000, "level": level}]
    main = track("main", 4500, kmh=100, up={"S": 3800}, stops={"A": 300, "B": 4200}, levels=levels)
    works = {"id": "works", "track": "main", "from_m": 3020, "to_m": 3200, "kmh": 20}
    document = scenario(
        [main],
        ["A", "B"],
        actions=[{"kind": "impose_tsr", "at_s": 0, **works}],
        faults=[{"kind": "reckless_driver", "train": "T1", "from_s": 30, "to_s": 200}],
    )
    assert max(Run(document, tmp_path).values("speed_kmh", 3020, 3200)) < 20 + 7.5
