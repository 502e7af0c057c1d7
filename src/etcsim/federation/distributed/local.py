"""Runs the services as processes on this machine."""

import gc
import importlib
import multiprocessing
import os
import secrets
import signal
import sys
import threading
import time
from contextlib import ExitStack, suppress
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Final

from setproctitle import setproctitle

from etcsim.errors import EtcsimError, ServiceError
from etcsim.federation.discovery import entry_point, find_core
from etcsim.federation.distributed.access import Tls
from etcsim.federation.distributed.children import die_with, obituary
from etcsim.federation.distributed.conductor import Conductor
from etcsim.federation.distributed.joining import Options
from etcsim.federation.distributed.service import serve
from etcsim.federation.distributed.store import DEATH_S, RedisAddress
from etcsim.federation.distributed.valkey import Valkey
from etcsim.federation.outcome import Result, seal
from etcsim.federation.request import Observer, Request
from etcsim.federation.roster import Roster
from etcsim.federation.topology import SERVICES

_LEAVING_S: Final = 2.0
_IMPORTED_LATE: Final = ("grpc._channel", "grpc._interceptor", "grpc._server")
"""gRPC imports these at its first use, so each service would do so for itself."""


def run_locally(
    request: Request, out: Path, observer: Observer, redis_url: str | None = None
) -> Result:
    """Carry out a request, with an embedded Redis unless one is given."""
    for service in SERVICES:
        if service in request.cores:
            find_core(request.cores[service])
        else:
            entry_point(service)
    Tls.from_environment()
    processes: list[BaseProcess] = []
    with ExitStack() as cleanup:
        valkey = None
        if redis_url:
            redis = RedisAddress.from_environment(redis_url)
        else:
            valkey = Valkey()
            cleanup.callback(valkey.stop)
            redis = valkey.address

        def casualty() -> str | None:
            ended = (obituary(p.name, p.exitcode) for p in processes if p.exitcode)
            return (valkey.casualty() if valkey else None) or next(ended, None)

        name = secrets.token_hex(8)
        conductor = Conductor(
            request, redis, name, observer, join_timeout_s=request.timeout_s, casualty=casualty
        )
        cleanup.callback(_end, processes)
        cleanup.callback(conductor.close)
        conductor.open(patience_s=min(DEATH_S, request.timeout_s))
        _start(processes, request, redis, name, out)
        result = conductor.conduct()
    return result if result.summary else seal(out, result.outcome, [])


def _start(
    processes: list[BaseProcess], request: Request, redis: RedisAddress, name: str, out: Path
) -> None:
    """Forking spares each service the imports and the engineering, which take most of a short run.

    It is safe because this process has one thread and never starts gRPC. A service imports its own
    core, so that it holds no other. One that several share is imported here, while the rest start.
    """
    forks = sys.platform == "linux" and threading.active_count() == 1
    roster = request.roster
    with suppress(ImportError):
        for module in _IMPORTED_LATE:
            importlib.import_module(module)
    for member in reversed(roster.members):
        seats = roster.receivers[member.service]
        if forks and len(seats) > 1:
            find_core(request.cores.get(member.service, member.service))
        gc.freeze()
        options = Options(
            member.service,
            redis,
            name,
            shard=member.index - seats[0],
            core=request.cores.get(member.service),
            out=out,
            join_timeout_s=request.timeout_s,
            log_level=request.log_level,
            outside=request.outside,
            units=request.units,
        )
        context = (
            multiprocessing.get_context("fork") if forks else multiprocessing.get_context("spawn")
        )
        arguments = (options, roster if forks else None, os.getpid())
        process = context.Process(target=_be_a_service, name=member.name, args=arguments)
        try:
            process.start()
        except OSError as error:
            raise ServiceError(f"{member.name} cannot be started: {error.strerror}") from error
        processes.append(process)


def _be_a_service(options: Options, roster: Roster | None, parent_pid: int) -> None:
    die_with(parent_pid)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the conductor to act on.
    os.dup2(2, 1)  # Standard output is for the result, whatever a core prints.
    setproctitle(f"etcsim serve {options.service} --shard {options.shard}")
    find_core(options.core or options.service)  # If a damaged install fails here, that is shown.
    gc.freeze()
    exit_code = ServiceError.exit_code
    with suppress(EtcsimError):  # What stops a service from joining, the conductor sees too.
        serve(options, roster)
        exit_code = 0  # Even after a failure, such as that of Redis, for which it is not to blame.
    sys.stdout.flush()
    os._exit(exit_code)


def _end(processes: list[BaseProcess]) -> None:
    for process in processes:
        process.terminate()
    deadline_s = time.monotonic() + _LEAVING_S
    for process in processes:
        process.join(max(0, deadline_s - time.monotonic()))
    for process in processes:
        process.kill()
        process.join()
