"""`etcsim serve redis`: the embedded Redis as a service that ends with its run."""

import logging
import secrets
import signal
import threading
import time
from pathlib import Path
from typing import Final

from etcsim.errors import InputError, ServiceError
from etcsim.federation.distributed.joining import Options, await_run
from etcsim.federation.distributed.roll import CANCELLED_EXPIRY_S, CONDUCTOR, Roll
from etcsim.federation.distributed.store import DEATH_S, Store
from etcsim.federation.distributed.valkey import Valkey
from etcsim.federation.logs import start_logging

_LOOK_S: Final = 0.25

_log = logging.getLogger(__name__)


def keep_redis(options: Options) -> None:
    """Serve one run. The password is the one given, or a new one that goes into the named file."""
    start_logging(options.log_level).service = options.service
    stopped = threading.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: stopped.set())
    valkey = Valkey(options.host, options.port or 6379, _password(options))
    _log.info("%s is ready", valkey.address)

    def check(for_s: float = 0) -> None:
        if casualty := valkey.casualty():
            raise ServiceError(casualty)
        if stopped.is_set():
            raise SystemExit(0)
        if options.health_file:
            options.health_file.touch()

    store = Store(valkey.address, options.join_timeout_s, check)
    try:
        roll = Roll(store, await_run(store, options, check))
        absent_s = 0.0
        while absent_s < 2 * DEATH_S and not roll.outcome():
            check()
            time.sleep(_LOOK_S)
            absent_s = 0.0 if roll.present([CONDUCTOR]) else absent_s + _LOOK_S
        _see_clients_off(store, stopped)
    except InputError:  # The run was cancelled. Services still starting must hear that too.
        stopped.wait(CANCELLED_EXPIRY_S)
    finally:
        valkey.stop()


def _see_clients_off(store: Store, stopped: threading.Event) -> None:
    """A paused or cut-off client never leaves, so it is not waited for long."""
    deadline_s = time.monotonic() + DEATH_S
    while time.monotonic() < deadline_s and not stopped.wait(_LOOK_S):
        if len(store.one("CLIENT", "LIST").splitlines()) == 1:
            return


def _password(options: Options) -> str:
    if options.redis.password:
        return options.redis.password
    file: Path | None = options.redis.password_file
    if file is None:
        raise InputError(
            "serve redis needs ETCSIM_REDIS_PASSWORD, or ETCSIM_REDIS_PASSWORD_FILE to write a new "
            "password to"
        )
    password = secrets.token_urlsafe()
    try:
        file.touch(0o640)
        file.write_text(password, encoding="utf-8")
    except OSError as error:
        raise InputError(f"{file}: cannot write the password: {error.strerror}") from error
    return password
