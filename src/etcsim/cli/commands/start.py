"""`etcsim start`."""

import os
import signal
import time
from contextlib import ExitStack, suppress
from typing import Annotated

import typer

from etcsim.cli import run_options as shared
from etcsim.cli.baseline import BaselineOption
from etcsim.errors import InputError, ServiceError


def start(
    scenario: shared.Scenario,
    redis: Annotated[
        str,
        typer.Option(metavar="URL", envvar="ETCSIM_REDIS", help="The Redis that the services use."),
    ],
    name: shared.RunName = "default",
    seed: shared.Seed = None,
    level: shared.Level = None,
    settings: shared.Settings = None,
    strict: shared.Strict = False,
    workers: shared.Workers = 1,
    rbc_workers: shared.RbcWorkers = 1,
    realtime: shared.Realtime = None,
    ui: shared.Ui = None,
    timeout: shared.Timeout = 30,
    join_timeout: shared.JoinTimeout = 120,
    as_json: shared.AsJson = False,
    junit: shared.Junit = None,
    timing: shared.Timing = False,
    log_level: shared.Logging = shared.LogLevel.OFF,
    baseline: BaselineOption = None,
    record: shared.Record = shared.Extent.FULL,
    junit_with_results: Annotated[
        bool,
        typer.Option(
            "--junit-with-results",
            help="Have the recorder write the file of --junit, by its name, in the run's folder.",
        ),
    ] = False,
) -> None:
    """Run a scenario on services that `etcsim serve` provides, wherever they are.

    \b
    Example:
      etcsim start line.yaml --redis redis://clock:6379 --workers 3
    """
    started_s = time.monotonic()
    from etcsim.cli import running
    from etcsim.federation.distributed.conductor import Conductor
    from etcsim.federation.distributed.roll import Noticeboard
    from etcsim.federation.distributed.store import DEATH_S, RedisAddress, Store
    from etcsim.federation.folders import RESULTS
    from etcsim.federation.outcome import Result
    from etcsim.federation.request import Observer, Request
    from etcsim.federation.roster import Roster
    from etcsim.railway.loading import load_plan

    address = RedisAddress.from_environment(redis)
    settings = [*(settings or ()), *(["strict=true"] if strict else ())]
    settings += [f"baseline={baseline}"] if baseline else []
    try:
        brief = shared.is_brief(record, is_watched=bool(ui))
        plan = load_plan(scenario, level=level, seed=seed, settings=settings)
        if junit and junit_with_results:
            if junit.name in {"", "..", *RESULTS}:
                raise InputError(f"--junit {junit}: give the file a name of its own, as junit.xml")
        elif junit:
            running.check_writable(junit)
    except InputError as error:
        with suppress(ServiceError):
            Noticeboard(Store(address, min(join_timeout, DEATH_S)), name).cancel(str(error))
        raise
    request = Request(
        Roster(plan, workers, rbc_workers),
        scenario.stem,
        realtime=realtime,
        ui_port=ui,
        timeout_s=timeout,
        log_level=log_level,
        started_s=started_s,
        brief=brief,
        junit=junit.name if junit and junit_with_results else None,
    )

    def runtime(observer: Observer) -> Result:
        conductor = Conductor(request, address, name, observer, join_timeout_s=join_timeout)
        cleanup.callback(conductor.close)
        conductor.open(patience_s=join_timeout)
        return conductor.conduct()

    # Compose stops this container as soon as a service has left. The exit code must survive that.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    own_junit = None if junit_with_results else junit
    with ExitStack() as cleanup:
        exit_code = running.carry_out(
            request,
            runtime,
            as_json=as_json,
            timing=timing,
            junit=own_junit,
            view_at=_published_view(),
        )
    raise typer.Exit(exit_code)


def _published_view() -> str | None:
    """Compose publishes the recorder's port as another of the host's. Empty means any."""
    port = os.environ.get("ETCSIM_PUBLISHED_UI_PORT")
    if port in ("", "0"):
        return f"`docker compose port recorder {shared.DEFAULT_UI_PORT}` shows its address"
    return port and f"http://127.0.0.1:{port}/"


def register(app: typer.Typer) -> None:
    app.command(cls=shared.WithOptionalPort)(start)
