"""Runs that succeed, as real processes. With toy cores, any fault shows in the digest."""

import asyncio
import json
import random
import signal
import sys

import psutil
import pytest
import redis
import trustme

from etcsim.federation.distributed.store import SOCKET_TIMEOUT_S
from tests.federation import toys
from tests.federation.toys import CORES, TOY_LINE, core_options, spec
from tests.integration.processes import SHORT_RUN, free_port, inline_digest, toy_digest, until

pytestmark = pytest.mark.slow


async def test_the_digest_is_that_of_an_inline_run_with_uneven_latencies_and_many_workers(machine):
    settings = ["latency.radio_ms=1", "latency.leu_ms=2500", "max_duration_s=40"]
    options = [f"--set={each}" for each in settings]
    run = await machine.run_toys("--workers=7", "--rbc-workers=3", *options)
    assert await run.exit_code() == 0, run.errors
    assert run.summary["digest"] == toy_digest(machine.folder, settings=settings)
    assert run.summary == json.loads((machine.out / "summary.json").read_text())
    times = {each["name"]: each for each in run.summary["services"]}
    assert len(times) == 13
    assert times["onboard-1"]["computed_s"] > 0
    assert times["onboard-1"]["waited_s"] > 0


async def test_served_services_start_in_any_order_and_all_exit_0(machine):
    """One of them is slow, Redis comes last, and trains join and leave meanwhile."""
    port = free_port()
    common = [f"--redis=redis://127.0.0.1:{port}", "--run=nightly"]
    cores = CORES | {"rbc": toys.SlowRbc}
    commands = [
        *(["serve", service, f"--core={spec(cores[service])}"] for service in [*cores, "onboard"]),
        ["serve", "recorder", f"--out={machine.out}"],
        ["start", TOY_LINE, "--json", "--workers=2", "--timeout=17"],
    ]
    random.Random(3).shuffle(commands)
    services = [await machine.etcsim(*words, *common) for words in commands]
    running = {tuple(words[:2]): each for words, each in zip(commands, services, strict=True)}
    await asyncio.sleep(2)
    await machine.redis(port=port)
    assert [await each.exit_code() for each in services] == [0] * 7
    summary = running["start", TOY_LINE].summary
    assert summary["complete"]
    assert summary["digest"] == toy_digest(machine.folder)
    last = json.loads(running["serve", "leu"].errors.splitlines()[-1])
    assert (last["service"], last["t_s"]) == ("leu", summary["simulated_s"])
    assert last["waited_s"] > last["computed_s"]


async def test_two_runs_share_one_redis_without_touching_each_other(machine):
    server = await machine.redis()
    client = redis.Redis(port=server.port, host="127.0.0.1")
    client.set("somebody-else", "keep")
    words = ("run", SHORT_RUN, "--json", f"--redis={server.url}", "--realtime=50")
    runs = {level: await machine.etcsim(*words, f"--level={level}") for level in (1, 3)}
    await until(lambda: len(client.keys("etcsim:named:*")) == 2)
    for level, run in runs.items():
        assert await run.exit_code() == 0, run.errors
        assert run.summary["digest"] == inline_digest(SHORT_RUN, level)
    exchanges = {each["name"]: each["exchanges"] for each in runs[1].summary["services"]}
    assert exchanges["rbc"] == 1, "in Level 1 the RBC is woken only to finish"
    lasting = [key for key in client.scan_iter() if client.ttl(key) == -1]
    assert lasting == [b"somebody-else"]
    client.close()


async def test_pauses_and_broken_connections_change_nothing(machine):
    server = await machine.redis()
    run = await machine.run_toys(f"--redis={server.url}", "--realtime=40")
    await run.under_way(machine.out)

    run.child("serve rbc").suspend()
    await until(lambda: "for rbc, which does not answer" in run.errors)
    run.child("serve rbc").resume()

    server.process.send_signal(signal.SIGSTOP)  # Blocking reads now outlast the socket's time-out.
    await asyncio.sleep(SOCKET_TIMEOUT_S + 1)
    server.process.send_signal(signal.SIGCONT)

    with redis.Redis(port=server.port, host="127.0.0.1") as client:
        for _ in range(5):
            await asyncio.sleep(0.15)
            client.script_flush()
            assert client.client_kill_filter(_type="normal") > 0
            client.client_kill_filter(_type="pubsub")
    assert await run.exit_code() == 0, run.errors
    assert run.summary["digest"] == toy_digest(machine.folder)
    assert f"for Redis at 127.0.0.1:{server.port}, which does not answer" in run.errors


async def test_a_local_run_listens_on_loopback_only_and_its_redis_needs_a_password(machine):
    run = await machine.run_toys("--realtime=40", f"--ui={free_port()}")
    await run.under_way(machine.out)
    listening = [
        (process, connection.laddr)
        for process in run.family
        for connection in process.net_connections()
        if connection.status == psutil.CONN_LISTEN
    ]
    assert len(listening) == 7
    assert {address.ip for _, address in listening} <= {"127.0.0.1", "::ffff:127.0.0.1"}
    [port] = [address.port for process, address in listening if process == run.child("valkey")]
    with pytest.raises(redis.AuthenticationError):
        redis.Redis(host="127.0.0.1", port=port, retry=None).ping()
    assert await run.exit_code() == 0, run.errors
    assert run.survivors() == []
    assert run.summary["wall_s"] >= run.summary["simulated_s"] / 40
    assert run.summary["digest"] == toy_digest(machine.folder)


async def test_a_run_over_tls_and_rediss(machine):
    authority = trustme.CA()
    own = authority.issue_cert("etcsim", "127.0.0.1")
    ca, cert, key = (machine.folder / name for name in ("ca.pem", "cert.pem", "key.pem"))
    authority.cert_pem.write_to_path(ca)
    own.cert_chain_pems[0].write_to_path(cert)
    own.private_key_pem.write_to_path(key)
    port = free_port()
    await machine.redis(
        *("--port", 0, "--tls-port", port, "--requirepass", "sesame", "--tls-ca-cert-file", ca),
        *("--tls-cert-file", cert, "--tls-key-file", key),
    )
    env = {
        "ETCSIM_TLS_CA": str(ca),
        "ETCSIM_TLS_CERT": str(cert),
        "ETCSIM_TLS_KEY": str(key),
        "ETCSIM_REDIS_PASSWORD": "sesame",
    }
    run = await machine.run_toys(f"--redis=rediss://127.0.0.1:{port}", env=env)
    assert await run.exit_code() == 0, run.errors
    assert run.summary["digest"] == toy_digest(machine.folder)


async def test_two_runs_back_to_back_in_one_process_leave_standard_error_clean(machine):
    words = ["run", str(TOY_LINE), *core_options()]
    script = f"""if True:
        from etcsim.cli.app import build_app
        for _ in range(2):
            assert build_app()({words!r}, standalone_mode=False) == 0
    """
    run = await machine.launch(sys.executable, "-c", script)
    assert await run.exit_code() == 0, run.errors
    assert [line for line in run.errors.splitlines() if not line.startswith("warning: ")] == []
    assert run.output.count(toy_digest(machine.folder)) == 2
    assert sorted(p.name for p in machine.folder.glob("runs/*")) == ["toy_line-1", "toy_line-2"]


async def test_a_process_with_threads_does_not_fork_its_services(machine):
    words = ["run", str(TOY_LINE), *core_options()]
    script = f"""if True:
        import os, threading
        from etcsim.cli.app import build_app
        threading.Thread(target=threading.Event().wait, daemon=True).start()
        del os.fork
        assert build_app()({words!r}, standalone_mode=False) == 0
    """
    run = await machine.launch(sys.executable, "-c", script)
    assert await run.exit_code() == 0, run.errors
    assert toy_digest(machine.folder) in run.output
