"""`etcsim run`."""

import gc
import time
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from etcsim.cli import run_options as shared
from etcsim.cli.baseline import BaselineOption
from etcsim.errors import InputError


def run(
    scenario: shared.Scenario,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Where the results go; by default runs/NAME-N."),
    ] = None,
    seed: shared.Seed = None,
    level: shared.Level = None,
    settings: shared.Settings = None,
    strict: shared.Strict = False,
    workers: shared.Workers = 1,
    rbc_workers: shared.RbcWorkers = 1,
    inline: Annotated[
        bool, typer.Option("--inline", help="Run every service in this one process.")
    ] = False,
    redis: Annotated[
        str | None, typer.Option(metavar="URL", help="Use this Redis, not an embedded one.")
    ] = None,
    core: Annotated[
        list[str] | None,
        typer.Option(
            metavar="SERVICE=CORE",
            help="Replace a service's logic, as in rbc=my_rbc.py:MyRbc or rbc=grpc://HOST:PORT.",
        ),
    ] = None,
    unit: shared.Unit = None,
    realtime: shared.Realtime = None,
    ui: shared.Ui = None,
    drive: Annotated[
        list[str] | None,
        typer.Option(metavar="TRAIN", help="Drive this train by hand, in the live view."),
    ] = None,
    signaller: Annotated[
        bool, typer.Option("--signaller", help="Act as signaller in the live view, as --drive can.")
    ] = False,
    timeout: shared.Timeout = 30,
    as_json: shared.AsJson = False,
    junit: shared.Junit = None,
    timing: shared.Timing = False,
    log_level: shared.Logging = shared.LogLevel.OFF,
    call: Annotated[
        list[str] | None,
        typer.Option(metavar="RBC=HOST:PORT", help="This RBC is real: call it there, over TCP."),
    ] = None,
    listen: Annotated[
        list[str] | None,
        typer.Option(
            metavar="RBC=HOST:PORT",
            help="Take real units' calls for this RBC; by default at 127.0.0.1:7911.",
        ),
    ] = None,
    outside: Annotated[
        list[str] | None,
        typer.Option(metavar="TRAIN", help="This train's unit is real, and calls --listen."),
    ] = None,
    keys: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Euroradio keys, for --call and --listen.")
    ] = None,
    baseline: BaselineOption = None,
    record: shared.Record = shared.Extent.FULL,
) -> None:
    """Run a scenario and record it, with each service as a process on this machine.

    \b
    Examples:
      etcsim run line.yaml --level 3 --out runs/moving-block
      etcsim run line.yaml --ui --realtime 10
      etcsim run line.yaml --drive T1
      etcsim run busy.yaml --workers 4 --timing --junit verdict.xml
    """
    started_s = time.monotonic()
    from etcsim.cli import running
    from etcsim.federation.folders import named_folder, new_folder
    from etcsim.federation.outcome import Result
    from etcsim.federation.request import Observer, Request
    from etcsim.federation.roster import Roster
    from etcsim.federation.units import Units
    from etcsim.railway.loading import load_plan

    if inline and redis:
        raise InputError("--inline uses no Redis; leave out --inline or --redis")
    brief = shared.is_brief(record, is_watched=bool(ui or drive or signaller))
    settings = [*(settings or ()), *(["strict=true"] if strict else ())]
    settings += [f"baseline={baseline}"] if baseline else []
    has_equipment = bool(call or listen or outside or keys)
    settings += ["radio.euroradio=true"] if has_equipment else []
    gc.freeze()  # What has been imported lasts, and need not be searched for garbage.
    plan = load_plan(scenario, level=level, seed=seed, settings=settings)
    gc.collect()  # Every forked service would keep what engineering has left behind.
    if drive or signaller:
        from etcsim.cli.driving import with_manual_drivers

        plan, ui = (
            with_manual_drivers(plan, drive or (), outside or ()),
            ui or shared.DEFAULT_UI_PORT,
        )
    equipment = None
    if has_equipment:
        from etcsim.cli.outside import outside_of

        equipment = outside_of(
            plan,
            calls=call or (),
            listens=listen or (),
            trains=outside or (),
            keys=keys,
            paced=bool(realtime or ui),
        )
    if units := Units.chosen(unit or (), timeout):
        units.check_trains(plan.trains)
    request = Request(
        Roster(plan, workers, rbc_workers),
        scenario.stem,
        realtime=realtime,
        ui_port=ui,
        timeout_s=timeout,
        cores=running.chosen_cores(core or ()),
        log_level=log_level,
        started_s=started_s,
        outside=equipment,
        units=units,
        brief=brief,
    )
    if ui:
        running.check_port(ui)
    if junit:
        running.check_writable(junit)
    folder = named_folder(out) if out else new_folder(Path("runs"), request.title)

    def play(request: Request, observer: Observer) -> Result:
        if inline:
            from etcsim.federation.inline import run_inline

            gc.freeze()  # The plan lasts, and a large one is slow to search for garbage.
            return run_inline(request, folder, observer)
        from etcsim.federation.distributed.local import run_locally

        return run_locally(request, folder, observer, redis)

    def runtime(observer: Observer) -> Result:
        if drive or signaller:
            from etcsim.cli.driving import run_driven

            return run_driven(request, folder, observer, play)
        return play(request, observer)

    try:
        exit_code = running.carry_out(request, runtime, as_json=as_json, timing=timing, junit=junit)
    finally:
        if not out:
            with suppress(OSError):
                folder.rmdir()  # Succeeds only if nothing was recorded.
    raise typer.Exit(exit_code)


def register(app: typer.Typer) -> None:
    app.command(cls=shared.WithOptionalPort)(run)
