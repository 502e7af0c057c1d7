"""An RBC of one's own, behind the gRPC contract."""

import sys
from pathlib import Path

import pytest

from etcsim.recording import Recording
from tests.integration.processes import SHORT_RUN, free_port
from tests.simulation import CONFIG

pytestmark = pytest.mark.slow

SERVER = CONFIG.parent / "examples/own_rbc/server.py"
DISPATCHED = Path(__file__).with_name("verdict") / "restriction-and-stop.yaml"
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


async def obeying(machine, example, *options):
    """The train's figures, and its speed by time and place, in a strict run that passes."""
    words = ("--inline", "--strict", "--json", f"--out={machine.out}", example.option, *options)
    run = await machine.etcsim("run", DISPATCHED, *words, env={"ETCSIM_CORE_SECRET": "sesame"})
    assert await run.exit_code() == 0, run.output + run.errors
    with Recording(machine.out) as recording:
        samples = recording.query("SELECT t_s, position_m, speed_kmh FROM samples")
    return run.summary["trains"][0], samples


async def test_it_obeys_a_speed_restriction_and_an_emergency_stop(machine, example):
    train, samples = await obeying(machine, example)
    assert train["modes"] == ["SB", "SR", "FS", "TR", "PT", "FS", "SB"]
    assert {kmh for t_s, _, kmh in samples if 140 <= t_s <= 160} == {0}
    assert 35 < max(kmh for _, at_m, kmh in samples if 5000 <= at_m <= 6000 + 150) <= 40


@pytest.mark.parametrize(
    "stop", ["at_s: 100, hold_s: 3", "at_s: 1, hold_s: 40", "at_s: 8, hold_s: 40"]
)
async def test_it_lets_a_train_go_once_they_are_revoked(machine, example, stop):
    """The stop ends before the train stands, or begins before or during its start of mission."""
    actions = (
        "{kind: impose_tsr, at_s: 0, id: w, track: main, from_m: 5000, to_m: 6000, kmh: 40}",
        "{kind: revoke_tsr, at_s: 150, id: w}",
        "{kind: cancel_route, at_s: 90, signal: main-4, hold_s: 10}",
        f"{{kind: stop_train, train: T1, {stop}}}",
    )
    _, samples = await obeying(machine, example, f"--set=actions=[{', '.join(actions)}]")
    assert min(kmh for _, at_m, kmh in samples if 5000 <= at_m <= 6000) > 100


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
