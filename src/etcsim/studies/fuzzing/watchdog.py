"""Works in a process of its own, which is ended if the work hangs.

Nothing inside a process can interrupt an endless loop in compiled code, so the system does it: a
timer counts the CPU time that the process uses, and ends it unless the run winds the timer up again
by getting on. Waiting for a busy machine uses no CPU time, so load cannot set it off. A second,
much longer limit is on wall time. It ends a core that waits for ever, and is the only limit on
Windows, which has no such timer. The process keeps a note in shared memory of whose turn it is.
"""

import ctypes
import gc
import shutil
import signal
import sys
import tempfile
import traceback
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from itertools import islice
from multiprocessing import get_context
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Final, TypeVar

from etcsim.federation.inline import OnTurn
from etcsim.studies.fuzzing.trial import Failure, FailureKind

T = TypeVar("T")
R = TypeVar("R")

_STRIDE_MS: Final = 60_000
"""A run gets on when it completes a simulated minute, which takes well under a CPU second."""
_WALL_FACTOR: Final = 15
"""The limit on wall time, as a multiple of that on CPU time."""
_LEAST_START_S: Final = 120
"""A process has at least this much wall time to start."""
_POLL_S: Final = 0.25
_OBJECTS_BETWEEN_COLLECTIONS: Final = 100_000
"""A run leaves hardly any cycles of garbage before it ends, so searching often only costs time."""


class Lost(Exception):
    """The process hung or died."""

    def __init__(self, failure: Failure) -> None:
        self.failure = failure


class _Note(ctypes.Structure):
    _fields_ = (
        ("holder", ctypes.c_char * 128),
        ("now_ms", ctypes.c_int64),
        ("strides", ctypes.c_int64),
    )


class WatchedProcess:
    """Does one piece of work at a time. It starts when first needed, and again after a loss."""

    def __init__(self, hang_s: float) -> None:
        self._hang_s = hang_s
        self._context = get_context("spawn")
        self._note = self._context.RawValue(_Note)
        self._running: tuple[BaseProcess, Connection] | None = None
        self._scratch = ""
        """For its temporary files, which a process that is ended cannot remove."""
        self._called_off = False

    def call(self, work: Callable[[OnTurn], R]) -> R:
        """What `work` returns or raises over there. It must tell `OnTurn` how it gets on."""
        process, pipe = self._running or self._start()
        note = self._note
        note.holder, note.now_ms = b"engineering", 0
        result: R
        try:
            pipe.send(work)
            self._await_answer(pipe)
            result, error = pipe.recv()
        except (EOFError, OSError):
            process.join()
            if sys.platform != "win32" and process.exitcode == -signal.SIGPROF:
                cause = f"one simulated minute took over {self._hang_s:g} s of CPU time"
                raise self._lost("hang", cause) from None
            raise self._lost("crash", f"the process ended with code {process.exitcode}") from None
        if error is not None:
            raise error
        return result

    def call_off(self) -> None:
        """From any thread: have the present call and all later ones end at once."""
        self._called_off = True

    def stop(self) -> None:
        """End the process."""
        if self._running:
            (process, pipe), self._running = self._running, None
            process.kill()
            process.join()
            pipe.close()
            shutil.rmtree(self._scratch, ignore_errors=True)

    def _start(self) -> tuple[BaseProcess, Connection]:
        self._note.strides = 0
        self._scratch = tempfile.mkdtemp(prefix="etcsim-")
        ours, theirs = self._context.Pipe()
        process = self._context.Process(
            target=_serve, args=(theirs, self._note, self._hang_s, self._scratch), daemon=True
        )
        process.start()
        theirs.close()
        self._running = process, ours
        return self._running

    def _await_answer(self, pipe: Connection) -> None:
        """Polls are counted in place of time, so that a suspended machine counts for nothing."""
        limit_s, strides, idle_s = _WALL_FACTOR * self._hang_s, -1, 0.0
        while not self._called_off:
            if pipe.poll(_POLL_S):
                return
            idle_s = idle_s + _POLL_S if self._note.strides == strides else 0.0
            strides = self._note.strides
            if idle_s > (limit_s if strides else max(limit_s, _LEAST_START_S)):
                cause = f"one simulated minute took over {limit_s:g} s of wall time"
                raise self._lost("hang", cause)
        raise CancelledError

    def _lost(self, kind: FailureKind, cause: str) -> Lost:
        self.stop()
        holder = self._note.holder.decode(errors="replace")
        return Lost(Failure(kind, f"{holder} at {self._note.now_ms / 1000:g} s: {cause}"))


def on_watched_processes(
    attempt: Callable[[WatchedProcess, T], R], items: Iterable[T], jobs: int, hang_s: float
) -> Generator[R, None, None]:
    """The result for each item, as soon as it is there.

    Each job is a process that does the work, and a thread here that waits for it in `attempt`.
    """
    processes = [WatchedProcess(hang_s) for _ in range(jobs)]
    idle, to_come = processes.copy(), iter(items)
    busy: dict[Future[R], WatchedProcess] = {}
    threads = ThreadPoolExecutor(jobs)
    try:
        while True:
            for item in islice(to_come, len(idle)):
                process = idle.pop()
                busy[threads.submit(attempt, process, item)] = process
            if not busy:
                return
            # On Windows, Ctrl-C does not interrupt a wait that has no time-out.
            for future in wait(busy, timeout=1, return_when=FIRST_COMPLETED).done:
                idle.append(busy.pop(future))
                yield future.result()
    finally:
        for process in processes:
            process.call_off()
        threads.shutdown()
        for process in processes:
            process.stop()


def _serve(pipe: Connection, note: _Note, hang_s: float, scratch: str) -> None:
    def wind_up(seconds: float) -> None:
        note.strides += 1
        if sys.platform != "win32":
            signal.setitimer(signal.ITIMER_PROF, seconds)

    def on_turn(holder: str, now_ms: int) -> None:
        if now_ms // _STRIDE_MS != note.now_ms // _STRIDE_MS:
            wind_up(hang_s)
        note.holder, note.now_ms = holder.encode()[:128], now_ms

    tempfile.tempdir = scratch
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
    with suppress(EOFError, BrokenPipeError):
        while True:
            work = pipe.recv()
            wind_up(hang_s)
            result = failure = None
            try:
                result = work(on_turn)
            except Exception as error:
                failure = error
                error.add_note(traceback.format_exc())
            wind_up(0)
            pipe.send((result, failure))
            gc.collect(0)  # While it is in the cache, a run's garbage costs a third as much.
