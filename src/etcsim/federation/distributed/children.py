"""Keeps child processes from outliving their parent, and says how one ended."""

import ctypes
import os
import signal
import sys
from typing import Final

_PR_SET_PDEATHSIG: Final = 1


def die_with(parent_pid: int) -> None:
    """In a new child: have Linux kill it when its parent ends, in whatever way."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() != parent_pid:
        os._exit(1)


def obituary(name: str, exit_code: int) -> str:
    """The message for a process that should not have ended."""
    if exit_code < 0:
        return f"{name} has died: it was killed by {signal.Signals(-exit_code).name}"
    return f"{name} has died: it ended with exit code {exit_code}"
