"""An RBC of one's own, behind the gRPC contract."""

import sys

import pytest

from tests.integration.processes import SHORT_RUN, free_port
from tests.simulation import CONFIG

pytestmark = pytest.mark.slow

SERVER = CONFIG.parent / "examples/own_rbc/server.py"
TRACED = {"ETCSIM_CORE_SECRET": "sesame", "PYTHONPROFILEIMPORTTIME": "1"}


@pytest.fixture
async def example(machine):
    address = f"127.0.0.1:{free_port()}"
    server = await machine.launch(sys.executable, SERVER, address, env=TRACED)
    server.option = f"--core=rbc=grpc://{address}"
    return server


async def test_the_example_replaces_the_standard_rbc_without_importing_it(machine, example):
    line = CONFIG / "line.yaml"
    run = await machine.etcsim("run", line, example.option, "--json", env=TRACED)
    assert await run.exit_code(180) == 0, run.output
    for train in run.summary["trains"]:
        assert train["arrived_s"]
        assert (train["modes"], train["emergency_brakes"]) == (["SB", "SR", "FS", "SB"], 0)
    assert run.summary["messages"]["radio"] > 50
    assert "etcsim_interlocking." in run.errors, "imports are traced"
    assert "etcsim_rbc" not in run.errors + example.errors


@pytest.mark.parametrize(
    ("option", "secret", "reason"),
    [
        ("--level=3", "sesame", "INVALID_ARGUMENT: this RBC knows only a single track"),
        ("--level=2", "a guess", "UNAUTHENTICATED: ETCSIM_CORE_SECRET differs"),
    ],
)
async def test_its_refusal_is_shown(machine, example, option, secret, reason):
    words = ("run", SHORT_RUN, "--inline", example.option, option)
    run = await machine.etcsim(*words, env={"ETCSIM_CORE_SECRET": secret})
    assert await run.exit_code() == 3
    assert run.errors.startswith("rbc: the core at 127.0.0.1:")
    assert reason in run.errors
