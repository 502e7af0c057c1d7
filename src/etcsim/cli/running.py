"""What `run` and `start` do around a runtime."""

import shlex
import socket
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from etcsim.cli.results import show_result
from etcsim.cli.terminal import Terminal
from etcsim.errors import InputError, ServiceError
from etcsim.federation.discovery import find_core
from etcsim.federation.logs import start_logging
from etcsim.federation.outcome import Outcome, Result
from etcsim.federation.request import LOOPBACK, Observer, Request
from etcsim.federation.topology import SERVICES


def chosen_cores(choices: Sequence[str]) -> dict[str, str]:
    """The values of `--core`, by service, each known to load."""
    cores = {}
    for choice in choices:
        service, _, core = choice.partition("=")
        if service not in SERVICES or not core:
            raise InputError(
                f'--core takes SERVICE=CORE, not "{choice}"; the services are {", ".join(SERVICES)}'
            )
        find_core(core)
        cores[service] = core
    return cores


def check_port(port: int) -> None:
    """Refuse a port for the live view that is not free."""
    try:
        socket.create_server((LOOPBACK, port)).close()
    except OSError as error:
        raise InputError(f"--ui cannot use port {port}: {error.strerror}") from error


def check_writable(file: Path) -> None:
    """Refuse, before the run, a file that could not be written after it."""
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        existed = file.exists()
        file.open("a").close()
        if not existed:
            file.unlink()
    except OSError as error:
        raise InputError(f"{file}: cannot be written: {error.strerror}") from error


def carry_out(
    request: Request,
    runtime: Callable[[Observer], Result],
    *,
    as_json: bool,
    timing: bool,
    junit: Path | None,
    view_at: str | None = None,
) -> int:
    """Run, and tell the user. Returns the exit code.

    `view_at` is where the user finds the live view, if not at the port at which it listens.
    """
    logs = start_logging(request.log_level)
    roster, bar = request.roster, request.log_level == "off"
    with Terminal(roster.max_duration_ms, len(roster.plan.trains), bar=bar) as terminal:
        logs.now_ms = lambda: terminal.now_ms
        if request.ui_port:
            terminal.notice(f"Live view: {view_at or f'http://{LOOPBACK}:{request.ui_port}/'}")
        for rbc, server in request.outside.listeners.items() if request.outside else ():
            terminal.notice("RBC {} listens at {}:{}".format(rbc, *server.getsockname()))
        try:
            result = runtime(terminal)
        except ServiceError as error:
            result = Result(Outcome(str(error), error.exit_code))
    show_result(result, as_json=as_json, timing=timing, has_report=not request.brief)
    if request.ui_port and result.folder and result.summary:
        print(f"Replay it: etcsim replay {shlex.quote(str(result.folder))}", file=sys.stderr)
    if junit:
        write_junit(junit, request.title, result)
    return result.exit_code


def write_junit(file: Path, title: str, result: Result) -> None:
    """Write the verdict as JUnit XML."""
    from etcsim.cli.run_junit import junit_xml

    try:
        file.write_text(junit_xml(title, result), encoding="utf-8")
    except OSError as error:
        raise ServiceError(f"the disk failed under {file}: {error.strerror}") from error
