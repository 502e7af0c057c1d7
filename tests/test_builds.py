"""The compiled build does what the source does. A machine without a compiler gets the source."""

import json
import os
import shutil
import subprocess
import sys
from contextlib import suppress
from random import Random

import pytest

from etcsim.juridical.layouts import RECORDS
from etcsim.language import DecodeError
from tests.integration.processes import inline_digest
from tests.language import meanings
from tests.language.bits import drawn
from tests.language.test_properties import EVERY_MESSAGE, EVERY_PACKET, a_message, a_telegram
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

    def python(*words, also=None):
        done = subprocess.run(
            [sys.executable, "-m", *map(str, words)],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, filter(None, (site, also))))},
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


def test_the_compiled_codec_reads_and_writes_everything_as_the_source_does(compiled, tmp_path):
    """Compiled code would also turn an int into a float, or a flag into an int, without a word."""
    file = tmp_path / "bits.json"
    file.write_text(json.dumps(every_layout()))
    shutil.copy(meanings.__file__, tmp_path / "meanings.py")
    found = compiled("meanings", file, also=tmp_path).splitlines()
    assert found == list(meanings.of(json.loads(file.read_text())))
    assert sum("Error" not in line for line in found) > 1000


def every_layout():
    """Sound bits for every packet, message and juridical record, and as many with a bit flipped."""
    random, sound = Random(1), []
    for _ in range(6):
        sound += [("message", x, a_message(random, x, n)[1]) for x, n in EVERY_MESSAGE]
        sound += [
            ("telegram", x, a_telegram(random, x, n)[1])
            for x, from_train, n in EVERY_PACKET
            if not from_train
        ]
        for number in RECORDS.layouts:
            with suppress(DecodeError):  # Those that end in free data have no length to draw.
                sound.append(("record", 2, drawn(random, RECORDS.read, NID_MESSAGE=[number])[1]))
    return [
        (kind, major, (int.from_bytes(data) ^ flip).to_bytes(len(data)).hex())
        for kind, major, data in sound
        for flip in (0, 1 << random.randrange(len(data) * 8))
    ]


def test_without_a_compiler_the_install_is_pure_and_says_so(tmp_path):
    pure = install(tmp_path, CC="no-such-compiler")
    assert "pure Python" in pure("etcsim", "--version")
    scenario = CONFIG / "terminus.yaml"
    assert digest(pure, scenario, "--inline") == inline_digest(scenario)
