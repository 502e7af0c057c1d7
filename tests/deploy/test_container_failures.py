"""Runs under Compose that lose a container, for a while or for good."""

import json
import time
from contextlib import contextmanager
from urllib.request import Request, urlopen

import pytest

from tests.deploy.engine import ended_s, errors, exit_code
from tests.integration.processes import SHORT_RUN, inline_digest, recorded_s, until

pytestmark = pytest.mark.containers


@contextmanager
def paused(project, service):
    project.container(service).pause()
    yield
    project.container(service).unpause()


@contextmanager
def disconnected(project, service):
    container = project.container(service)
    project.network().disconnect(container)
    yield
    project.network().connect(container, aliases=[service])


async def paced_run(project, options):
    up = await project.compose("up", scenario=SHORT_RUN, options=options)
    await project.under_way(up)
    return up, project.container("start")


@pytest.mark.parametrize(("victim", "named"), [("rbc", "rbc"), ("redis", "Redis at redis:6379")])
async def test_a_killed_container_ends_the_run_within_10_s_and_is_named(project, victim, named):
    up, start = await paced_run(project, "--realtime 5")
    project.container(victim).kill()
    killed_s = time.time()
    await up.exit_code(60)
    assert ended_s(start) - killed_s < 10
    assert exit_code(start) == 3
    assert f"{named} has died" in errors(start).splitlines()[-1]

    assert not project.summary.complete
    assert project.summary.simulated_s > 10
    report = await project.machine.etcsim("report", project.results)
    assert await report.exit_code() in (0, 1), report.errors
    assert (project.results / "report.html").is_file()


async def assert_locked_down(project):
    """Healthy, not root, and with nothing published but the live view."""
    containers = project.containers()
    published = [port for it in containers for ports in it.ports.values() for port in ports or ()]
    assert published == [{"HostIp": "127.0.0.1", "HostPort": str(project.ui_port)}]
    for each in containers:
        users = {user for user, _ in each.top(ps_args="-o uid,pid")["Processes"]}
        assert users
        assert "0" not in users, each.name
    await until(lambda: [each.health for each in project.containers()].count("healthy") == 6)
    ping = "exec 3<>/dev/tcp/redis/6379; echo PING >&3; head -1 <&3"
    assert project.container("leu").exec_run(["bash", "-c", ping]).output.startswith(b"-NOAUTH")


def live_view(project, path, method="GET"):
    origin = f"http://127.0.0.1:{project.ui_port}"
    with urlopen(Request(origin + path, None, {"Origin": origin}, method=method)) as answer:
        return answer.read()


async def test_watching_a_short_pause_and_a_short_disconnection_change_nothing(project):
    project.probe_health()
    up, start = await paced_run(project, "--ui --realtime 2 --timeout 60")
    assert json.loads(live_view(project, "/api/frame"))["t_s"] >= 9
    assert f"Live view: http://127.0.0.1:{project.ui_port}/" in errors(start)
    await assert_locked_down(project)
    for trouble, service, named in (
        (paused, "interlocking", "interlocking"),
        (disconnected, "onboard", "onboard"),
        (disconnected, "redis", "Redis at redis:6379"),
    ):
        with trouble(project, service):
            await until(lambda named=named: f"for {named}, which does not answer" in errors(start))
        reached_s = recorded_s(project.results)
        await until(lambda reached_s=reached_s: recorded_s(project.results) > reached_s + 3)
    live_view(project, "/api/control/speed?factor=200", "POST")
    await up.exit_code(200)
    assert [exit_code(each) for each in project.containers()] == [0] * 7, up.output
    assert project.summary.digest == inline_digest(SHORT_RUN)


@pytest.mark.parametrize("trouble", [paused, disconnected])
async def test_a_container_that_stays_away_fails_the_run_after_the_time_out(project, trouble):
    up, start = await paced_run(project, "--realtime 5 --timeout 8")
    with trouble(project, "rbc"):
        await until(lambda: project.container("start").status == "exited")
    assert exit_code(start) == 3
    *_, notice, failure = errors(start).splitlines()
    assert "for rbc, which does not answer" in notice
    assert failure == "rbc does not answer: it is paused or cut off (waited 8 s)"
    await up.exit_code(60)
    assert not project.summary.complete
