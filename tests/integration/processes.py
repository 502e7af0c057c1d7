"""Starts real etcsim processes and real Redis servers for a test, and ends them afterwards."""

import asyncio
import json
import os
import shutil
import socket
import sqlite3
import sys
import tempfile
import time
from contextlib import closing, suppress
from functools import cache
from pathlib import Path

import psutil
import pytest

from etcsim.federation.inline import InlineRun
from etcsim.federation.roster import Roster
from etcsim.railway.loading import load_plan
from etcsim.recording import read_summary
from tests.federation.toys import CORES, TOY_LINE, core_options
from tests.simulation import simulate

SHORT_RUN = Path(__file__).with_name("short_run.yaml")


def need(present, what):
    """Skip without it, unless ETCSIM_REQUIRE_ALL is set, as it is in CI."""
    if not present:
        (pytest.fail if os.environ.get("ETCSIM_REQUIRE_ALL") else pytest.skip)(f"needs {what}")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


async def until(condition, timeout_s=60):
    deadline_s = time.monotonic() + timeout_s
    while not (found := condition()):
        assert time.monotonic() < deadline_s, "it did not happen in time"
        await asyncio.sleep(0.05)
    return found


def recorded_s(folder):
    """How far a recording has got, as another program sees it."""
    uri = f"file:{folder / 'run.sqlite'}?mode=ro"
    with suppress(sqlite3.Error), closing(sqlite3.connect(uri, uri=True)) as database:
        latest = "select max(t_s) t from events union select max(t_s) from samples"
        return database.execute(f"select max(t) from ({latest})").fetchone()[0] or 0
    return 0


def toy_digest(folder, **loading):
    return simulate(TOY_LINE, folder / "inline", cores=CORES, **loading).digest


@cache
def inline_digest(scenario, level=None):
    """With the real cores."""
    with tempfile.TemporaryDirectory() as folder:
        InlineRun(Roster(load_plan(scenario, level=level)), Path(folder), report=False).run()
        return read_summary(Path(folder)).digest


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


class Command:
    """One running command, whose output goes to files."""

    def __init__(self, process, stem):
        self.process = process
        self.stem = stem
        self.family = [psutil.Process(process.pid)]

    @property
    def output(self):
        return self.stem.with_suffix(".out").read_text()

    @property
    def errors(self):
        return self.stem.with_suffix(".err").read_text()

    @property
    def summary(self):
        return json.loads(self.output)

    async def exit_code(self, timeout_s=90):
        return await asyncio.wait_for(self.process.wait(), timeout_s)

    async def under_way(self, folder, beyond_s=5):
        """Wait until the recording shows progress, and note the children."""
        await until(lambda: recorded_s(folder) > beyond_s or self.process.returncode is not None)
        assert self.process.returncode is None, self.errors
        self.family[1:] = self.family[0].children(recursive=True)

    def child(self, word):
        [found] = [each for each in self.family[1:] if word in " ".join(each.cmdline())]
        return found

    def survivors(self):
        return list(filter(is_alive, self.family))


class Machine:
    """The fixture `machine`."""

    def __init__(self, folder):
        self.folder = folder
        self.out = folder / "out"
        self.commands = []

    async def launch(self, *words, env=None, **options):
        stem = self.folder / f"command-{len(self.commands)}"
        with stem.with_suffix(".out").open("w") as out, stem.with_suffix(".err").open("w") as err:
            process = await asyncio.create_subprocess_exec(
                *map(str, words),
                stdout=out,
                stderr=err,
                cwd=self.folder,
                env=os.environ | (env or {}),
                start_new_session=True,
                **options,
            )
        self.commands.append(Command(process, stem))
        return self.commands[-1]

    async def etcsim(self, *words, **options):
        return await self.launch(sys.executable, "-m", "etcsim", *words, **options)

    async def run_toys(self, *words, cores=None, out=None, **options):
        words = (*core_options(**cores or {}), "--json", f"--out={out or self.out}", *words)
        return await self.etcsim("run", TOY_LINE, *words, **options)

    async def redis(self, *settings, port=None):
        """The system's own Redis server. Its command has a `port` and a `url`."""
        need(shutil.which("redis-server"), "redis-server")
        port = port or free_port()
        words = ("--bind", "127.0.0.1", "--port", port, "--save", "", *settings)
        server = await self.launch("redis-server", *words)
        await until(lambda: "Ready to accept" in server.output)
        server.port, server.url = port, f"redis://127.0.0.1:{port}"
        return server

    async def clear(self):
        for command in self.commands:
            for process in command.survivors():
                with suppress(psutil.NoSuchProcess):
                    process.kill()
            await command.process.wait()
