"""The safety monitor can fail: it catches each defect that is planted alone in the trackside."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from tests.simulation import CONFIG, simulate

PLANTED = Path(__file__).with_name("planted")
DEFECTS = yaml.safe_load((PLANTED / "defects.yaml").read_text())
SCENARIOS = sorted({(it["scenario"], it.get("level", 0)) for it in DEFECTS})


@pytest.mark.slow
@pytest.mark.parametrize("defect", DEFECTS, ids=lambda it: f"{it['part']}: {it['defect']}")
def test_a_planted_defect_is_caught(defect):
    argument = json.dumps(defect | {"scenario": str(PLANTED / f"{defect['scenario']}.yaml")})
    run = subprocess.run(
        [sys.executable, PLANTED / "plant.py", argument], capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    found = json.loads(run.stdout)
    assert found, "the monitor saw nothing"
    assert [found["kind"], found["at_fault"]] == defect["caught"], found["cause"]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "level"), SCENARIOS)
def test_its_scenario_is_clean_without_it(name, level, tmp_path):
    summary = simulate(PLANTED / f"{name}.yaml", tmp_path, level=level or None)
    assert (summary.violations, summary.warnings) == ([], [])


def test_the_manual_lists_them_all():
    manual = (CONFIG.parent / "docs/monitor.md").read_text()
    for it in DEFECTS:
        level = f", Level {it['level']}" if "level" in it else ""
        caught = "`{}` | `{}`".format(*it["caught"])
        assert f"| {it['part']} | {it['defect']} | `{it['scenario']}`{level} | {caught} |" in manual
