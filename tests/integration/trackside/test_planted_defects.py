"""The safety monitor can fail: it finds a defect that is planted in a copy of a service."""

import importlib
import sys
from pathlib import Path

import pytest

from tests.integration.trackside.runs import Run
from tests.simulation import CONFIG

pytestmark = pytest.mark.slow


@pytest.fixture
def plant(tmp_path, monkeypatch):
    """Copies a service's source, since compiled modules cannot be patched, and alters the copy."""
    monkeypatch.syspath_prepend(tmp_path)

    def plant(package, module, sound, defective):
        source = Path(importlib.import_module(package).__file__).parent
        for file in source.rglob("*.py"):
            text = file.read_text().replace(package, "defective")
            if file == source / module:
                assert text.count(sound) == 1
                text = text.replace(sound, defective)
            copy = tmp_path / "defective" / file.relative_to(source)
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_text(text)
        importlib.invalidate_caches()
        return importlib.import_module("defective.core")

    yield plant
    for name in [name for name in sys.modules if name.partition(".")[0] == "defective"]:
        del sys.modules[name]


def test_an_rbc_that_ignores_train_length_causes_a_collision(plant, example, tmp_path):
    assert example("moving-block").summary.violations == []
    core = plant("etcsim_rbc", "location.py", "front_m - report.safe_length_m", "front_m")
    run = Run(CONFIG / "moving-block.yaml", tmp_path, cores={"rbc": core.RbcCore})
    first = run.summary.violations[0]
    assert (first.kind, sorted(first.trains)) == ("collision", ["RE2", "S1"])


def test_an_interlocking_that_releases_points_early_causes_a_derailment(plant, example, tmp_path):
    assert example("crossing").summary.violations == []
    sound = "is_beyond and span.section.id not in journey.occupied"
    core = plant("etcsim_interlocking", "locking.py", sound, "is_beyond")
    run = Run(CONFIG / "crossing.yaml", tmp_path, cores={"interlocking": core.InterlockingCore})
    first = run.summary.violations[0]
    assert first.kind == "derailment"
    assert "moved under" in first.detail
