"""Ends an inline run in which a core does not return.

A thread looks twice a second at whose turn it is. After the time-out it takes up to three steps,
each for what the one before cannot reach:

1. A signal raises `Hang` in the core. The run then breaks off as after any other exception, with
   its summary and its JUnit file.
2. If the core catches that, or waits in a library that ignores signals, the thread names it and
   ends the process.
3. A loop in compiled code lets no Python thread run at all. So the thread keeps rewinding a timer
   of the C library, which otherwise names the core and ends the process. That is on Linux only.

The recording is whole up to its last commit in every case.
"""

import ctypes
import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Final, Self

from etcsim.errors import ServiceError
from etcsim.federation.stopwatch import Stopwatch

NOT_RETURNED: Final = "hangs or is overloaded: its core has not returned"
USUAL_CALL_S: Final = 5.0
"""A call of a core that takes less is not worth a word."""

_LOOK_S: Final = 0.5
_LAST_WORDS_S: Final = 5.0
_DEBUGGERS: Final = ("bdb", "pydevd", "_pydevd")
_SIGEV_THREAD: Final = 2


class Hang(BaseException):
    """It is no `Exception`, so that a core's own handlers let it pass."""


class Watchdog:
    """Watches the thread that enters it."""

    def __init__(
        self, progress: Callable[[], object], timeout_s: float, notice: Callable[[str], None]
    ) -> None:
        """`progress` gives something that changes as the run gets on, or None while it rests."""
        self._progress = progress
        self._timeout_s = timeout_s
        self._notice = notice
        self._holder, self._now_ms = "", 0
        self._last_words = ctypes.create_string_buffer(256)
        self._failure: str | None = None
        self._watched = threading.get_ident()
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._watch, name="watchdog", daemon=True)
        is_main = threading.current_thread() is threading.main_thread()
        self._signal: int | None = getattr(signal, "SIGUSR1", None) if is_main else None

    def __enter__(self) -> Self:
        if self._signal:
            self._handler = signal.signal(self._signal, self._interrupt)
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._thread.join()
        if self._signal:
            signal.signal(self._signal, self._handler)

    def on_turn(self, holder: str, now_ms: int) -> None:
        """This member works next, and all have reached this time."""
        self._holder, self._now_ms = holder, now_ms
        self._last_words.value = _accusation(holder)

    def _watch(self) -> None:
        limit_s = self._timeout_s + _LAST_WORDS_S
        fuse = _Fuse(self._last_words)
        stopwatch, last, has_told = Stopwatch(), None, False
        try:
            while not self._failure:
                fuse.rewind(limit_s)
                if self._done.wait(_LOOK_S):
                    return
                place = self._progress()
                stands = place is not None and place == last and not self._is_debugged()
                stood_s, last = stopwatch.time(time.monotonic(), running=stands), place
                when = f"at {self._now_ms / 1000:.1f} s"
                if stood_s >= self._timeout_s:
                    waited = f"{when}, waited {self._timeout_s:g} s"
                    self._failure = f"{self._holder} {NOT_RETURNED} ({waited}{self._where()})"
                elif stood_s >= USUAL_CALL_S and not has_told:
                    self._notice(f"waiting {when} for {self._holder}, which {NOT_RETURNED}")
                has_told = stood_s >= USUAL_CALL_S
            if self._signal and sys.platform != "win32":
                signal.pthread_kill(self._watched, self._signal)
            if not self._done.wait(_LAST_WORDS_S):
                os.write(2, f"{self._failure}\n".encode(errors="replace"))
                os._exit(ServiceError.exit_code)
        finally:
            fuse.remove()

    def _interrupt(self, number: int, frame: object) -> None:
        if self._failure and not self._done.is_set():
            raise Hang(self._failure)

    def _where(self) -> str:
        frame = sys._current_frames()[self._watched]
        return f"; it is at {frame.f_code.co_filename}:{frame.f_lineno}"

    def _is_debugged(self) -> bool:
        """A core that stands at a breakpoint does not hang."""
        stack = traceback.walk_stack(sys._current_frames()[self._watched])
        return any(str(it.f_globals.get("__name__")).startswith(_DEBUGGERS) for it, _ in stack)


@cache
def _accusation(holder: str) -> bytes:
    return f"{holder} {NOT_RETURNED}".encode()


class _Event(ctypes.Structure):
    """Linux's `struct sigevent`, for a function that is called on a thread of its own."""

    _fields_ = (
        ("argument", ctypes.c_void_p),
        ("signal", ctypes.c_int),
        ("notify", ctypes.c_int),
        ("function", ctypes.c_void_p),
        ("rest", ctypes.c_char * 64),
    )


class _Fuse:
    """Timers (timer_create(2)) that call the C library directly, and so need no Python.

    They count the process's CPU time, which does not pass while it is suspended.
    """

    def __init__(self, last_words: "ctypes.Array[ctypes.c_char]") -> None:
        self._timers: list[ctypes.c_void_p] = []
        if sys.platform != "linux":
            return
        with suppress(AttributeError):  # Before glibc 2.34, the timers are in another library.
            libc = self._libc = ctypes.CDLL(None)
            for function, argument in (
                (libc.warnx, ctypes.addressof(last_words)),
                (libc._exit, ServiceError.exit_code),
            ):
                event = _Event(argument, 0, _SIGEV_THREAD, ctypes.cast(function, ctypes.c_void_p))
                timer, clock = ctypes.c_void_p(), time.CLOCK_PROCESS_CPUTIME_ID
                if libc.timer_create(clock, ctypes.byref(event), ctypes.byref(timer)) == 0:
                    self._timers.append(timer)

    def rewind(self, seconds: float) -> None:
        """They go off one after another, the first after so long."""
        for turn, timer in enumerate(self._timers):
            whole, part = divmod(min(seconds, 2**30) + turn / 4, 1)
            once = (ctypes.c_long * 4)(0, 0, int(whole), int(part * 1e9))
            self._libc.timer_settime(timer, 0, once, None)

    def remove(self) -> None:
        for timer in self._timers:
            self._libc.timer_delete(timer)
