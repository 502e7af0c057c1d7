"""etcsim as users install it: into an empty environment, away from the checkout."""

import os
import re
import shutil
import sys

import pytest

from tests.integration.processes import SHORT_RUN, inline_digest, need
from tests.simulation import CONFIG

pytestmark = pytest.mark.slow

ROOT = CONFIG.parent
APART = {"ETCSIM_PURE": "1", "PYTHONPATH": "", "PYTHONDONTWRITEBYTECODE": ""}


async def succeed(machine, *words):
    command = await machine.launch(*words, env=APART)
    assert await command.exit_code(600) == 0, command.output + command.errors
    return command


async def passes_the_operational_tests(machine, pip, environment):
    """They include a false expectation of each kind, which must fail."""
    project = shutil.copytree(ROOT / "examples/operational_tests", machine.folder / "project")
    await succeed(machine, *pip, "install", "--no-compile", "pytest", "pytest-asyncio")
    options = (project, f"--basetemp={machine.folder / 'results'}")
    run = await succeed(machine, environment / "bin/python", "-m", "pytest", *options)
    assert int(re.search(r"= (\d+) passed in", run.output)[1]) >= 15


async def test_it_runs_from_a_wheel_and_from_a_git_url(machine):
    """ETCSIM_WHEEL names a wheel that is built already, such as a compiled one."""
    need(shutil.which("git") and (ROOT / ".git").exists(), "a git checkout")
    environment = machine.folder / "environment"
    await succeed(machine, sys.executable, "-m", "venv", "--without-pip", environment)
    pip = (sys.executable, "-m", "pip", "--python", environment / "bin/python")

    wheel = os.environ.get("ETCSIM_WHEEL")
    if not wheel:
        await succeed(machine, "git", "clone", "--quiet", ROOT, "clone")
        await succeed(machine, sys.executable, "-m", "build", "clone")  # By way of the sdist.
        [built] = machine.folder.glob("clone/dist/*.whl")
        wheel = shutil.move(built, machine.folder)
        shutil.rmtree(machine.folder / "clone")

    for number, source in enumerate((wheel, f"git+{ROOT.as_uri()}")):
        await succeed(machine, *pip, "install", "--no-compile", source)
        out = machine.folder / f"run-{number}"
        etcsim = environment / "bin/etcsim"
        run = await succeed(machine, etcsim, "run", SHORT_RUN, "--json", "--out", out)
        assert run.summary["digest"] == inline_digest(SHORT_RUN)
        assert (out / "report.html").is_file()
        await succeed(machine, etcsim, "init", out / "starter.yaml")
        if source is wheel:
            await passes_the_operational_tests(machine, pip, environment)
        await succeed(machine, *pip, "uninstall", "--yes", "etcsim")
        assert not etcsim.exists()
