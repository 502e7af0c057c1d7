"""Runs that make no progress, and runs that only seem to make none."""

import asyncio
from contextlib import closing
from subprocess import PIPE
from xml.etree import ElementTree

import pytest
import redis

from etcsim.recording import read_summary
from etcsim.testing import Simulation
from tests.federation import toys
from tests.federation.toys import CORES, TOY_LINE, spec
from tests.integration.processes import until

pytestmark = pytest.mark.slow

HANGS = "rbc hangs or is overloaded: its core has not returned"
GRANT_THAT_NEVER_ARRIVES = """
local clock = cmsgpack.unpack(redis.call("GET", KEYS[1]))
local leu = clock.members[3]
leu.grants, leu.waiting, leu.next = leu.grants + 1, false, clock.reached
redis.call("SET", KEYS[1], cmsgpack.pack(clock), "KEEPTTL")
"""


async def test_inline_a_core_that_hangs_is_interrupted_and_named(machine):
    words = ("--inline", "--timeout=3", "--junit=junit.xml")
    run = await machine.run_toys(*words, cores={"rbc": toys.HangingRbc})
    assert await run.exit_code() == 3
    assert run.errors.startswith(f"{HANGS} (at ")
    assert "toys.py:" in run.errors
    assert (run.summary["complete"], run.summary["failure"]) == (False, run.errors.strip())
    assert run.summary["simulated_s"] > 25
    error = ElementTree.parse(machine.folder / "junit.xml").find(".//error")
    assert error.get("message") == run.errors.strip()


@pytest.mark.parametrize("core", [toys.StubbornRbc, toys.LoopingRbc])
async def test_inline_a_core_that_cannot_be_interrupted_ends_the_process(machine, core):
    run = await machine.run_toys("--inline", "--timeout=3", cores={"rbc": core})
    assert await run.exit_code() == 3
    assert HANGS in run.errors
    assert not read_summary(machine.out).complete


async def test_inline_a_core_may_stand_at_a_breakpoint(machine):
    (machine.folder / "debugged.py").write_text(
        "from etcsim_leu.core import LeuCore\n"
        "def Debugged(assignment):\n"
        "    breakpoint()\n"
        "    return LeuCore(assignment)\n"
    )
    words = ("--inline", "--timeout=3", "--core=leu=debugged.py:Debugged", "--record=summary")
    run = await machine.etcsim("run", TOY_LINE, *words, "--set=max_duration_s=5", stdin=PIPE)
    await until(lambda: "(Pdb)" in run.output or run.process.returncode is not None)
    await asyncio.sleep(5)
    await run.process.communicate(b"continue\n")
    assert await run.exit_code() == 0, run.errors


@pytest.mark.parametrize("runtime", ["inline", "processes"])
async def test_a_stepped_run_may_stand_for_longer_than_the_time_out(tmp_path, runtime):
    cores = {service: spec(core) for service, core in CORES.items()}
    with Simulation(TOY_LINE, out=tmp_path, runtime=runtime, cores=cores, timeout_s=3) as sim:
        sim.run_for(5)
        await asyncio.sleep(5)
        sim.run_for(5)
        assert sim.now_s == 10


async def test_a_redis_that_restarts_from_its_dump_is_named(machine):
    server = await machine.redis()
    run = await machine.run_toys("--realtime=5", f"--redis={server.url}")
    await run.under_way(machine.out)
    with closing(redis.Redis("127.0.0.1", server.port)) as client:
        client.save()
        keys = list(client.scan_iter())
        assert keys
        assert all(client.ttl(key) > 86_400 for key in keys), "they outlast a night's sleep"
    await asyncio.sleep(1)
    server.process.kill()
    await server.process.wait()
    await machine.redis(port=server.port)
    assert await run.exit_code(timeout_s=15) == 3
    assert f"Redis at 127.0.0.1:{server.port} " in run.errors
    assert "restarted from older data" in run.errors
    assert run.survivors() == []


async def test_a_grant_that_redis_loses_ends_the_run_after_the_time_out(machine):
    server = await machine.redis()
    words = ("--timeout=4", f"--redis={server.url}")
    run = await machine.run_toys(*words, "--realtime=5")
    await run.under_way(machine.out)
    with closing(redis.Redis("127.0.0.1", server.port)) as client:
        client.eval(GRANT_THAT_NEVER_ARRIVES, 1, *client.keys("*:clock"))
    assert await run.exit_code(timeout_s=20) == 3
    assert run.errors.endswith("grants no more time: its clock waits for leu (waited 4 s)\n")
