"""Figures of the ERA braking curves tool, met by `etcsim curves` and by the tests' calculator."""

import json

import pytest

from etcsim.cli.commands.curves import curves
from tests.braking.calculator import solve

TOLERANCE = {"m": 1.0, "kmh": 0.2, "s": 0.01}


def is_flagged(case, key, kmh):
    return any(
        key in flag["columns"] and (kmh is None or flag["from_kmh"] <= kmh <= flag["to_kmh"])
        for flag in case["flagged"]
    )


def misses(case, limits, points):
    pairs = [*zip(case["expected"], limits, strict=True), (case["expected_points"], points)]
    return [
        (key, expected.get("speed_kmh"), value, found.get(key))
        for expected, found in pairs
        for key, value in expected.items()
        if not is_flagged(case, key, expected.get("speed_kmh"))
        and found.get(key) != pytest.approx(value, rel=0, abs=TOLERANCE[key.rpartition("_")[2]])
    ]


@pytest.fixture
def cases(reference):
    found = {path: json.loads(path.read_text()) for path in (reference / "braking").glob("*.json")}
    assert len(found) >= 40
    return found


def test_the_command_meets_every_figure(cases, capsys):
    for path, case in cases.items():
        curves(path, as_json=True)
        printed = json.loads(capsys.readouterr().out)
        assert misses(case, printed["limits"], printed["points"]) == [], path.name


def test_the_calculator_meets_every_figure(cases):
    for path, case in cases.items():
        speeds = [row["speed_kmh"] for row in case["expected"]]
        assert misses(case, *solve(case, speeds)) == [], path.name
