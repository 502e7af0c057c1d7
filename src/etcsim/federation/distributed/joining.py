"""How a service finds its run, and its place in it."""

import logging
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Final

from etcsim.errors import InputError, ServiceError
from etcsim.federation.distributed.roll import Manifest, Noticeboard, Roll
from etcsim.federation.distributed.store import RedisAddress, Store
from etcsim.federation.outcome import Result
from etcsim.federation.request import LOOPBACK
from etcsim.federation.roster import Member, Roster
from etcsim.federation.topology import ONBOARD, RBC

if TYPE_CHECKING:
    from etcsim.federation.radio.outside import Outside
    from etcsim.federation.units import Units

_SCALED: Final = {
    ONBOARD: ("--workers", "ETCSIM_WORKERS"),
    RBC: ("--rbc-workers", "ETCSIM_RBC_WORKERS"),
}

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Options:
    """The options of `etcsim serve`, which docs/deployment.md describes."""

    service: str
    redis: RedisAddress
    run: str
    shard: int | None = None
    core: str | None = None
    host: str = LOOPBACK
    port: int = 0
    advertise: str | None = None
    out: Path | None = None
    runs: Path = Path("runs")
    join_timeout_s: float = 120.0
    health_file: Path | None = None
    log_level: str = "off"
    outside: "Outside | None" = None
    """Only `etcsim run` gives this, to its own children. Keys never pass through Redis."""
    units: "Units | None" = None
    write_junit: Callable[[Path, str, Result], None] | None = None
    """For a recorder whose run asks for a JUnit file among the results."""


def await_run(store: Store, options: Options, check: Callable[[], None]) -> Manifest:
    """Wait for the run to be started. `check` is called meanwhile, and may raise."""
    board = Noticeboard(store, options.run)
    deadline_s = time.monotonic() + options.join_timeout_s
    _log.info('waiting for the run "%s" on %s', options.run, options.redis)
    while (manifest := board.current()) is None:
        check()
        if reason := board.cancellation():
            raise InputError(f"the run was not started: {reason}")
        if time.monotonic() > deadline_s:
            raise ServiceError(
                f'nobody started the run "{options.run}" on {options.redis} within '
                f"{options.join_timeout_s:g} s; `etcsim start` does that"
            )
        time.sleep(0.2)
    return manifest


def roster_of(roll: Roll, manifest: Manifest) -> Roster:
    """Engineer the line, as every other member does."""
    from etcsim.railway.engineering import engineer
    from etcsim.scenario import Scenario

    plan = engineer(Scenario.model_validate_json(roll.scenario()))
    return Roster(plan, manifest.workers, manifest.rbc_workers)


def take_seat(roll: Roll, roster: Roster, options: Options) -> Member:
    """The shard that was asked for, or else the first that is free."""
    seats = [member for member in roster.members if member.service == options.service]
    wanted = seats if options.shard is None else seats[options.shard : options.shard + 1]
    member = roll.take_seat(wanted)
    if member is None:
        cause = "taken" if wanted else f"numbered from 0, not --shard {options.shard}"
        if wanted and options.service in _SCALED:
            cause += ". For more, give `etcsim start` {}; under Compose, set {} in place of --scale"
            cause = cause.format(*_SCALED[options.service])
        raise InputError(
            f'the run "{options.run}" has no place for this {options.service}: it was started '
            f"for {len(seats)} of them, {cause}"
        )
    return member
