"""`etcsim serve`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from etcsim.cli import run_options as shared
from etcsim.errors import InputError, ServiceError


class Service(StrEnum):
    """What can be served."""

    ONBOARD = "onboard"
    RBC = "rbc"
    LEU = "leu"
    INTERLOCKING = "interlocking"
    RECORDER = "recorder"
    REDIS = "redis"


def serve(
    service: Annotated[Service, typer.Argument(help="A service, or the embedded Redis.")],
    redis: Annotated[
        str, typer.Option(metavar="URL", envvar="ETCSIM_REDIS", help="The Redis of the run.")
    ] = "redis://127.0.0.1:6379",
    name: shared.RunName = "default",
    shard: Annotated[
        int | None,
        typer.Option(min=0, metavar="N", help="Which share to take, from 0; by default any."),
    ] = None,
    core: Annotated[
        str | None,
        typer.Option(
            "--core", metavar="CORE", help="Other logic: FILE.py:Class, grpc://HOST:PORT."
        ),
    ] = None,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Listen here; 0.0.0.0 for every network.")
    ] = "127.0.0.1",
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="0 is any port, or 6379 for redis.")
    ] = 0,
    advertise: Annotated[
        str | None,
        typer.Option(metavar="HOST", help="Where the others reach this one, if not as Redis does."),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Recorder: where the results go.")
    ] = None,
    runs: Annotated[
        Path, typer.Option(metavar="DIR", help="Recorder: without --out, make a folder in here.")
    ] = Path("runs"),
    join_timeout: shared.JoinTimeout = 120,
    health_file: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", envvar="ETCSIM_HEALTH_FILE", help="Touched while the service is well."
        ),
    ] = None,
    log_level: shared.Logging = shared.LogLevel.INFO,
) -> None:
    """Be one service of one run, which `etcsim start` starts. This is what a container runs.

    \b
    Example:
      etcsim serve onboard --redis redis://clock:6379 --host 0.0.0.0
    """
    from etcsim.cli.running import check_writable, write_junit
    from etcsim.federation.distributed.joining import Options
    from etcsim.federation.distributed.store import RedisAddress

    if health_file:
        check_writable(health_file)
    options = Options(
        service.value,
        RedisAddress.from_environment(redis),
        name,
        shard=shard,
        core=core,
        host=host,
        port=port,
        advertise=advertise,
        out=out,
        runs=runs,
        join_timeout_s=join_timeout,
        health_file=health_file,
        log_level=log_level,
        write_junit=write_junit,
    )
    if service is Service.REDIS:
        from etcsim.federation.distributed.keeper import keep_redis

        keep_redis(options)
        return
    from etcsim.federation.distributed.service import serve

    outcome = serve(options)
    if outcome.failure:
        bad_input = outcome.exit_code == InputError.exit_code
        raise (InputError if bad_input else ServiceError)(outcome.failure)


def register(app: typer.Typer) -> None:
    app.command()(serve)
