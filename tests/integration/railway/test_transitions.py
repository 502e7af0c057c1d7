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
