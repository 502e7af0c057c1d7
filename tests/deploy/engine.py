"""Builds the image, and drives Compose and single containers for a test."""

import fcntl
import os
import secrets
import shlex
import shutil
import subprocess
import sys
from contextlib import suppress
from datetime import datetime
from functools import cache
from pathlib import Path

import docker
import pytest
import yaml

from etcsim.recording import read_summary
from tests.integration.processes import free_port, need, recorded_s, until

ROOT = Path(__file__).resolve().parents[2]
IMAGE = "etcsim-test"
BUILD = {"ETCSIM_BASE": os.environ.get("ETCSIM_BASE", "etcsim-base"), "ETCSIM_PURE": "1"}
"""Unless ETCSIM_BASE names a base, the tests make the stand-in, and so need no registry."""
UNPROBED = "docker-compose.override.yml"
"""A health probe that meets a container's exit is a race in Docker 20.10, and may hang the engine.

So only the test of the probes has them.
"""


def connect():
    with suppress(docker.errors.DockerException):
        return docker.from_env(timeout=180)
    return need(False, "a Docker engine")


@cache
def compose_command():
    """ETCSIM_COMPOSE chooses among several."""
    for command in (os.environ.get("ETCSIM_COMPOSE"), "docker compose", "docker-compose"):
        with suppress(OSError, subprocess.CalledProcessError):
            if words := shlex.split(command or ""):
                subprocess.run([*words, "version"], capture_output=True, check=True)
                return words
    return need(False, "Docker Compose")


def build_image(shared_folder):
    """Once for all the workers of a pytest session, which share that folder."""
    steps = [[*compose_command(), "build"]]
    if "ETCSIM_BASE" not in os.environ:
        need(shutil.which("debootstrap") and os.getuid() == 0, "debootstrap and root")
        steps.insert(0, ["sh", "deploy/offline.sh"])
    environment = os.environ | BUILD | {"ETCSIM_IMAGE": IMAGE, "PYTHON": sys.executable}
    with (shared_folder / "image").open("a") as marker:
        fcntl.flock(marker, fcntl.LOCK_EX)
        if not os.fstat(marker.fileno()).st_size:
            for step in steps:
                done = subprocess.run(step, cwd=ROOT, env=environment, capture_output=True)
                if done.returncode:
                    pytest.fail((done.stdout + done.stderr).decode()[-4000:])
            marker.write("built")


def ended_s(container):
    container.reload()
    return datetime.fromisoformat(container.attrs["State"]["FinishedAt"]).timestamp()


def exit_code(container):
    container.reload()
    assert container.status == "exited"
    return container.attrs["State"]["ExitCode"]


def errors(container):
    return container.logs(stdout=False).decode()


class Project:
    """A Compose project of one test, in a folder with the checkout's Compose file and examples."""

    def __init__(self, client, machine):
        self.client = client
        self.machine = machine
        self.folder = machine.folder
        self.name = f"etcsim-test-{secrets.token_hex(4)}"
        self.ui_port = free_port()
        self._label = {"label": f"com.docker.compose.project={self.name}"}
        self.copy("docker-compose.yml", "config")
        services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
        unprobed = {name: {"healthcheck": {"disable": True}} for name in services}
        (self.folder / UNPROBED).write_text(yaml.safe_dump({"services": unprobed}))

    def probe_health(self):
        (self.folder / UNPROBED).unlink()

    def copy(self, *names):
        for name in names:
            copy = shutil.copytree if (ROOT / name).is_dir() else shutil.copy
            copy(ROOT / name, self.folder / name)

    async def compose(self, *words, **variables):
        """`workers=3` sets ETCSIM_WORKERS."""
        variables = {"image": IMAGE, "ui_port": self.ui_port} | variables
        env = {f"ETCSIM_{name.upper()}": str(value) for name, value in variables.items()}
        return await self.machine.launch(
            *compose_command(), "--project-name", self.name, *words, env=BUILD | env
        )

    @property
    def results(self):
        return next(self.folder.glob("runs/**/run.sqlite"), self.folder / "nothing").parent

    @property
    def summary(self):
        return read_summary(self.results)

    async def under_way(self, up):
        await until(lambda: recorded_s(self.results) > 10 or up.process.returncode is not None, 180)
        assert up.process.returncode is None, up.output + up.errors

    def containers(self):
        return self.client.containers.list(all=True, filters=self._label)

    def container(self, service):
        label = "com.docker.compose.service"
        return next(each for each in self.containers() if each.labels[label] == service)

    def network(self):
        [network] = self.client.networks.list(filters=self._label)
        return network

    def remove(self):
        for container in self.containers():
            container.remove(force=True)
        for kind in (self.client.networks, self.client.volumes):
            for each in kind.list(filters=self._label):
                each.remove()
