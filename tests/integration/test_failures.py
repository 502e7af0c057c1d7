"""Runs that lose a part, as real processes."""

import os
import resource
import signal
from xml.etree import ElementTree

import pytest

from etcsim.recording import read_summary
from tests.federation import toys
from tests.federation.toys import CORES, TOY_LINE, spec
from tests.integration.processes import SHORT_RUN, free_port, recorded_s, until
from tests.simulation import simulate

pytestmark = pytest.mark.slow


async def assert_salvaged(machine, beyond_s=5):
    summary = read_summary(machine.out)
    assert not summary.complete
    assert summary.simulated_s > beyond_s
    report = await machine.etcsim("report", machine.out)
    assert await report.exit_code() in (0, 1), report.errors
    assert (machine.out / "report.html").stat().st_size > 0


@pytest.mark.parametrize("victim", ["onboard", "rbc", "leu", "interlocking", "recorder", "Redis"])
async def test_a_killed_process_ends_the_run_within_10_s_and_is_named(machine, victim):
    run = await machine.run_toys("--realtime=20")
    await run.under_way(machine.out)
    run.child("valkey" if victim == "Redis" else f"serve {victim}").kill()
    assert await run.exit_code(timeout_s=10) == 3
    assert run.errors == f"{victim} has died: it was killed by SIGKILL\n"
    assert (run.summary["complete"], run.summary["failure"]) == (False, run.errors.strip())
    assert run.survivors() == []
    if victim == "recorder":
        await assert_salvaged(machine)


@pytest.mark.parametrize("paused_first", [False, True])
async def test_the_death_of_an_outside_redis_ends_the_run_within_10_s(machine, paused_first):
    server = await machine.redis()
    run = await machine.run_toys("--realtime=20", f"--redis={server.url}")
    await run.under_way(machine.out)
    if paused_first:
        server.process.send_signal(signal.SIGSTOP)
        await until(lambda: "which does not answer" in run.errors)
    server.process.kill()
    assert await run.exit_code(timeout_s=10) == 3
    assert f"Redis at 127.0.0.1:{server.port} has died" in run.errors
    assert run.survivors() == []


async def test_no_process_outlives_a_killed_run_not_even_a_paused_one(machine):
    run = await machine.run_toys("--realtime=20")
    await run.under_way(machine.out)
    assert len(run.family) == 7
    run.child("serve leu").suspend()
    run.process.kill()
    await until(lambda: not run.survivors(), timeout_s=10)
    await assert_salvaged(machine)


@pytest.mark.parametrize("runtime", ["--inline", "--workers=1"])
async def test_ctrl_c_keeps_the_recording(machine, runtime):
    run = await machine.run_toys("--realtime=20", runtime)
    await run.under_way(machine.out)
    os.killpg(run.process.pid, signal.SIGINT)
    assert await run.exit_code(timeout_s=10) == 130
    assert run.errors == "the run was interrupted by SIGINT\n"
    assert run.survivors() == []
    assert not run.summary["complete"]
    assert recorded_s(machine.out) > 5


async def test_a_service_that_stays_paused_fails_the_run_after_the_time_out(machine):
    run = await machine.run_toys("--realtime=20", "--timeout=3", "--workers=2")
    await run.under_way(machine.out)
    run.child("serve onboard --shard 1").suspend()
    assert await run.exit_code(timeout_s=15) == 3
    notice, failure = run.errors.splitlines()
    assert "for onboard-2, which does not answer" in notice
    assert failure == "onboard-2 does not answer: it is paused or cut off (waited 3 s)"
    assert run.survivors() == []


async def test_a_core_that_never_returns_fails_the_run_and_all_before_is_on_disk(machine):
    run = await machine.run_toys("--timeout=3", cores={"rbc": toys.HangingRbc})
    await run.under_way(machine.out, beyond_s=27)
    assert await run.exit_code(timeout_s=15) == 3
    assert "rbc hangs" in run.errors
    assert run.survivors() == []


@pytest.mark.parametrize("runtime", ["--inline", "--workers=1"])
async def test_a_core_that_raises_is_named_with_the_cause_and_no_traceback(machine, runtime):
    run = await machine.run_toys(runtime, "--junit=junit.xml", cores={"rbc": toys.CrashingRbc})
    assert await run.exit_code() == 3
    [line] = run.errors.splitlines()
    assert line.startswith("rbc failed after ")
    assert "KeyError: 'no such train'" in line
    junit = ElementTree.parse(machine.folder / "junit.xml")
    assert junit.find(".//error").get("message") == line


@pytest.mark.parametrize("runtime", ["--inline", "--workers=1"])
async def test_a_full_disk_is_named_and_the_recording_still_opens(machine, runtime):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (600_000, 600_000))

    many = "--set=trains.2.repeat.count=200", "--set=trains.2.repeat.every_s=2"
    run = await machine.run_toys(runtime, *many, "--realtime=200", preexec_fn=small_disk)
    assert await run.exit_code() == 3
    assert run.errors.startswith("recorder: the disk failed")
    await assert_salvaged(machine)


async def test_a_redis_that_is_not_there_is_named_without_its_password(machine):
    port = free_port()
    run = await machine.run_toys(f"--redis=redis://:sesame@127.0.0.1:{port}", "--timeout=2")
    assert await run.exit_code() == 3
    assert f"Redis at 127.0.0.1:{port} has not answered" in run.errors
    assert "sesame" not in run.errors + run.output


async def test_served_services_end_within_10_s_of_the_death_of_their_conductor(machine):
    common = f"--redis={(await machine.redis()).url}"
    services = [await machine.etcsim("serve", "recorder", f"--out={machine.out}", common)]
    for service, core in CORES.items():
        services.append(await machine.etcsim("serve", service, f"--core={spec(core)}", common))
    start = await machine.etcsim("start", TOY_LINE, "--realtime=5", common)
    await start.under_way(machine.out)

    rival = await machine.etcsim("start", TOY_LINE, common)
    spare = await machine.etcsim("serve", "leu", common)
    scaled = await machine.etcsim("serve", "onboard", common)
    assert [await each.exit_code() for each in (rival, spare, scaled)] == [2, 2, 2]
    assert "under Compose, set ETCSIM_WORKERS in place of --scale" in scaled.errors
    assert 'a run named "default" is going on' in rival.errors
    assert "has no place for this leu" in spare.errors

    start.process.kill()
    await until(lambda: not any(each.survivors() for each in services), timeout_s=10)
    for service in services:
        assert await service.exit_code() == 3
        assert service.errors.endswith("the process that started the run has died\n")


async def test_an_export_to_a_full_disk_gives_the_message_alone(machine):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    simulate(SHORT_RUN, machine.out)
    # Python would cache a module cut short, and break every later test that imports it.
    env = {"PYTHONDONTWRITEBYTECODE": "1"}
    export = await machine.etcsim("export", machine.out, env=env, preexec_fn=small_disk)
    assert await export.exit_code() == 3
    [line] = export.errors.splitlines()
    assert line.startswith("the disk failed: ")
