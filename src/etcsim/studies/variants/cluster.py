"""Hands work to a Dask cluster, whose machines share no files with this one.

A task carries all that it needs, and its result comes back by the same way. The scheduler gives
the tasks of a worker that dies to another, which changes no result.
"""

import asyncio
import logging
from collections.abc import Callable, Generator, Mapping
from concurrent.futures import CancelledError, Future
from importlib.metadata import version
from multiprocessing import current_process
from threading import Thread
from typing import TYPE_CHECKING, Final, TypeVar

from etcsim.errors import EtcsimError, InputError, ServiceError
from etcsim.scenario.reading.text import Warn

if TYPE_CHECKING:
    from distributed import Client

K = TypeVar("K")
R = TypeVar("R")

_CONNECT_S: Final = 10


def on_cluster(
    address: str, tasks: Mapping[K, Callable[[], R]], lost: Callable[[str], R], warn: Warn
) -> Generator[tuple[K, R], None, None]:
    """Each result as soon as it is there; for a task whose workers all died, that of `lost`.

    Raises ServiceError if the cluster cannot be reached, or cannot run etcsim.
    """
    with _connect(address) as client:
        from distributed import KilledWorker, as_completed

        if not client.nthreads():
            warn(f"the Dask scheduler at {address} has no workers yet; waiting for one")
        ours = version("etcsim")
        keys = {client.submit(_work, ours, task, pure=False): key for key, task in tasks.items()}
        for future in as_completed(keys, loop=client.loop):
            try:
                result = future.result()
            except KilledWorker:
                result = lost("crash: each Dask worker that tried this run died")
            except EtcsimError:
                raise
            except (CancelledError, asyncio.CancelledError, OSError):
                raise ServiceError(
                    f"the Dask scheduler at {address} has gone; the same command goes on from the "
                    "finished runs"
                ) from None
            except Exception as error:
                raise ServiceError(
                    f"the Dask cluster at {address} cannot run etcsim {ours}; install it on the "
                    f"scheduler and on every worker. {type(error).__name__}: {error}"
                ) from None
            yield keys.pop(future), result


def _connect(address: str) -> "Client":
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'etcsim[cluster]'") from None
    for name in ("distributed", "distributed.client"):  # Each failure is told once, by us.
        logging.getLogger(name).setLevel(logging.CRITICAL)
    if not address.strip():
        raise InputError("--scheduler: the address is empty; write it as tcp://HOST:PORT")
    connected: Future[Client] = Future()

    def connect() -> None:
        try:
            connected.set_result(Client(address, timeout=_CONNECT_S, set_as_default=False))
        except Exception as error:
            connected.set_exception(error)

    # Dask's own time-out does not cover a port that takes the call and then says nothing.
    Thread(target=connect, daemon=True).start()
    try:
        return connected.result(_CONNECT_S + 1)
    except (ValueError, TypeError) as error:
        raise InputError(f"--scheduler {address}: {error}; write it as tcp://HOST:PORT") from None
    except OSError:
        raise ServiceError(
            f"no Dask scheduler answered at {address} within {_CONNECT_S} s; start one with "
            "`dask scheduler`, or leave out --scheduler to run on this machine"
        ) from None


def _work(wanted: str, task: Callable[[], R]) -> R:
    if (found := version("etcsim")) != wanted:
        raise ServiceError(
            f"a Dask worker has etcsim {found}, whose figures may differ; install {wanted} there"
        )
    # Dask makes its workers daemons, and Python would not let those start a watched process.
    current_process().daemon = False
    return task()
