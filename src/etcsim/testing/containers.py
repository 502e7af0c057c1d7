"""Runs a scenario with each service in a container, through the Docker SDK."""

import asyncio
import os
import secrets
import threading
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Final

from etcsim.errors import InputError, ServiceError
from etcsim.federation.topology import RECORDER, SERVICES

try:
    import docker
    from docker.errors import DockerException, ImageNotFound
    from docker.models.containers import Container
    from docker.types import Mount
except ImportError as error:
    raise InputError("containers need the Docker SDK: pip install 'etcsim[containers]'") from error

_IMAGE_USER: Final = 10001


async def run_in_containers(
    image: str,
    scenario: Path,
    folder: Path,
    options: Sequence[str],
    counts: Mapping[str, int],
    cores: Mapping[str, str],
) -> tuple[int, str]:
    """The exit code of `etcsim start`, and its standard error. Nothing is left behind."""
    if not scenario.is_file():
        raise InputError(f"{scenario}: no such file")
    cancelled = threading.Event()

    def run() -> tuple[int, str]:
        with ExitStack() as cleanup:
            fleet = _Fleet(image, folder, cleanup)
            fleet.launch("redis", ["serve", "redis", "--host=0.0.0.0"])
            for service in SERVICES:
                command = ["serve", service, "--host=0.0.0.0", "--out=/results"]
                command += [f"--core={cores[service]}"] if service in cores else []
                mount = Mount("/results", str(folder), "bind") if service == RECORDER else None
                for shard in range(counts.get(service, 1)):
                    fleet.launch(f"{service}-{shard + 1}", command, mount)
            inside = f"/scenario/{scenario.name}"
            mount = Mount(inside, str(scenario.resolve()), "bind", read_only=True)
            start = fleet.launch("start", ["start", inside, *options], mount)
            while start.status != "exited" and not cancelled.wait(0.2):
                start.reload()
            errors = start.logs(stdout=False).decode(errors="replace")
            return start.attrs["State"]["ExitCode"], errors.replace(inside, str(scenario))

    try:
        return await asyncio.to_thread(run)
    except ImageNotFound as error:
        raise InputError(
            f'there is no image "{image}"; `docker compose build` makes it, and --etcsim-image '
            "names another"
        ) from error
    except DockerException as error:
        raise ServiceError(f"Docker failed: {error}") from error
    finally:
        cancelled.set()


class _Fleet:
    """The containers of one run, on a network of their own that leads nowhere else."""

    def __init__(self, image: str, folder: Path, cleanup: ExitStack) -> None:
        self._client = docker.from_env()
        cleanup.callback(self._client.close)
        self._image = self._client.images.get(image)
        self._cleanup = cleanup
        self._name = f"etcsim-{secrets.token_hex(4)}"
        cleanup.callback(self._client.networks.create(self._name, internal=True).remove)
        self._environment = {
            "ETCSIM_REDIS": f"redis://{self._name}-redis:6379",
            "ETCSIM_REDIS_PASSWORD": secrets.token_urlsafe(),
        }
        # As the user who owns the results, but never as root.
        self._user = os.getuid() or _IMAGE_USER
        os.chown(folder, self._user, -1)

    def launch(self, name: str, command: list[str], mount: Mount | None = None) -> Container:
        container = self._client.containers.create(
            self._image,
            command,
            name=f"{self._name}-{name}",
            network=self._name,
            dns=["127.0.0.1"],
            environment=self._environment,
            user=self._user,
            mounts=[mount] if mount else [],
            cap_drop=["ALL"],
        )
        self._cleanup.callback(container.remove, force=True)
        container.start()
        return container
