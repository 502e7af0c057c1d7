"""Reads a recording on another thread. SQLite lets go of Python's lock, so that is another core."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import TypeVar

from etcsim.recording.reader import Recording

_Found = TypeVar("_Found")


def meanwhile(recording: Recording, read: Callable[[Recording], _Found]) -> Callable[[], _Found]:
    """Start to `read`. What is returned waits for the result, or raises what `read` has raised.

    A recording that may still grow is read only then, since a second connection would see more.
    """
    if not recording.complete:
        return partial(read, recording)

    def read_apart() -> _Found:
        with Recording(recording.path) as own:
            return read(own)

    thread = ThreadPoolExecutor(1)
    result = thread.submit(read_apart).result
    thread.shutdown(wait=False)
    return result
