"""The compiled build does what the source does. A machine without a compiler gets the source."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from tests.integration.processes import inline_digest
from tests.simulation import CONFIG

pytestmark = pytest.mark.builds

ROOT = CONFIG.parent
SOURCES = ("README.md", "pyproject.toml", "setup.py", "src", "services")
LEFT_OVERS = shutil.ignore_patterns("__pycache__", "*.egg-info")


def install(folder, **environment):
    """Build a copy of the checkout, and return a function that runs the result."""
    source, site = folder / "source", folder / "site"
    source.mkdir()
    for name in SOURCES:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, source / name, ignore=LEFT_OVERS)
        else:
            shutil.copy(ROOT / name, source)
    pip = (sys.executable, "-m", "pip", "install", "--no-deps", "--target", site, source)
    subprocess.run(pip, env=os.environ | {"ETCSIM_PURE": ""} | environment, check=True)

    def python(*words):
        done = subprocess.run(
            [sys.executable, "-m", *map(str, words)],
            env=os.environ | {"PYTHONPATH": str(site)},
            cwd=folder,
            capture_output=True,
            text=True,
            check=False,
        )
        assert done.returncode == 0, done.stdout[-4000:] + done.stderr[-4000:]
        return done.stdout

    return python


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    return install(tmp_path_factory.mktemp("compiled"))


def digest(python, scenario, *options):
    return json.loads(python("etcsim", "run", scenario, "--json", *options))["digest"]


def test_the_normal_build_is_compiled(compiled):
    assert "(compiled)" in compiled("etcsim", "--version")


@pytest.mark.parametrize(
    "name", ["mixed", "overtaking", "hybrid", "terminus", "faults/rbc-restart", "transitions"]
)
def test_compiled_services_give_the_digest_of_the_source(compiled, name):
    scenario = CONFIG / f"{name}.yaml"
    assert digest(compiled, scenario, "--workers", 2) == inline_digest(scenario)


def test_the_compiled_kernel_passes_the_conformance_cases(compiled):
    assert "246" in compiled("etcsim", "conform")


def test_the_compiled_build_runs_random_railways(compiled):
    assert json.loads(compiled("etcsim", "fuzz", "--runs", 20, "--json"))["failures"] == []


def test_the_compiled_build_gets_stairways_back_from_its_workers(compiled):
    words = ("capacity", CONFIG / "line.yaml", "--from=West", "--to=East", "--json")
    assert len(json.loads(compiled("etcsim", *words))["headways"]) == 9


def test_the_compiled_modules_pass_their_own_tests(compiled):
    """Compiled code checks its annotations as it runs, so it can fail where the source does not."""
    parts = (
        "braking",
        "language/test_reference.py",
        "language/test_bad_input.py",
        "onboard",
        "rbc",
    )
    compiled("pytest", "-n", "auto", "-m", "not slow", *(ROOT / "tests" / each for each in parts))


def test_without_a_compiler_the_install_is_pure_and_says_so(tmp_path):
    pure = install(tmp_path, CC="no-such-compiler")
    assert "pure Python" in pure("etcsim", "--version")
    scenario = CONFIG / "terminus.yaml"
    assert digest(pure, scenario, "--inline") == inline_digest(scenario)
