"""The process in which a `Simulation` runs: `python -m etcsim.testing.steered`.

It reads one request a line from standard input, and writes one answer a line, both as JSON. The
first request says what to run. When its input ends, it breaks the run off.

The run has a process to itself so that it can fork its services, whatever threads the test has,
and so that its heartbeat goes on while the test stands at a breakpoint.
"""

import json
import os
import signal
import sys
import threading
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any, Final, TextIO

from etcsim.errors import EtcsimError, InputError
from etcsim.federation.commands import Entry
from etcsim.federation.discovery import find_core
from etcsim.federation.folders import named_folder, new_folder
from etcsim.federation.logbook import Logbook
from etcsim.federation.outcome import Outcome, Result
from etcsim.federation.request import Request
from etcsim.federation.roster import Roster
from etcsim.federation.units import Units
from etcsim.railway.loading import load_plan

_WAIT_S: Final = 0.1


class _Bridge:
    """The run's helm and its observer."""

    def __init__(self, logbook: Logbook, folder: Path, answers: TextIO) -> None:
        self.limit_ms = 0
        self._logbook = logbook
        self._answers = answers
        self._owed: dict[str, Any] | None = {"folder": str(folder)}
        """The answer that is due once the run stands at the limit."""
        self._requests: SimpleQueue[dict[str, Any]] = SimpleQueue()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._is_abandoned = False

    def hold(self, *, is_ending: bool) -> list[tuple[str, Entry]]:
        if self._reader.ident is None:
            self._reader.start()  # Not before the services have been forked.
        if self._owed is not None:
            _write(self._answers, self._owed)
            self._owed = None
        try:
            request = self._requests.get(timeout=_WAIT_S)
        except Empty:
            return []
        self._owed = {}
        if "limit_ms" in request:
            self.limit_ms = request["limit_ms"]
            return []
        try:
            if is_ending:
                raise InputError("the run is ending, so nothing more can be done in it")
            return [self._logbook.add(request["entry"], self.limit_ms)]
        except InputError as error:
            self._owed = {"refusal": str(error)}
            return []

    def progress(self, now_ms: int, arrived: int) -> None:
        """The test asks for itself."""

    def notice(self, text: str) -> None:
        print(text, file=sys.stderr)

    def interruption(self) -> int | None:
        return signal.SIGTERM if self._is_abandoned else None

    def _read(self) -> None:
        # Not through sys.stdin, whose lock a daemon thread must not hold when Python exits.
        with open(0, "rb", buffering=0, closefd=False) as requests:
            for line in requests:
                self._requests.put(json.loads(line))
        self._is_abandoned = True
        self._requests.put({"limit_ms": self.limit_ms})


def _write(answers: TextIO, answer: dict[str, Any]) -> None:
    with suppress(BrokenPipeError):
        print(json.dumps(answer), file=answers, flush=True)


def _run(asked: dict[str, Any], answers: TextIO) -> Result:
    file = Path(asked["scenario"])
    plan = load_plan(file, level=asked["level"], seed=asked["seed"], settings=asked["settings"])
    for core in asked["cores"].values():
        find_core(core)
    units = Units(asked["units"], asked["timeout_s"])
    units.check_trains(plan.trains)
    out = asked["out"]
    folder = named_folder(Path(out)) if out else new_folder(Path("runs"), file.stem)
    bridge = _Bridge(Logbook(plan.scenario, folder), folder, answers)
    roster = Roster(plan, asked["workers"], asked["rbc_workers"])
    request = Request(
        roster,
        file.stem,
        timeout_s=asked["timeout_s"],
        cores=asked["cores"],
        units=units,
        helm=bridge,
        brief=asked["brief"],
    )
    if asked["runtime"] == "inline":
        from etcsim.federation.inline import run_inline

        return run_inline(request, folder, bridge)
    from etcsim.federation.distributed.local import run_locally

    return run_locally(request, folder, bridge)


def main() -> None:
    """Carry out one run."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the test to act on.
    answers = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(2, 1)  # Whatever a core prints must not pass for an answer.
    try:
        outcome = _run(json.loads(sys.stdin.readline()), answers).outcome
    except EtcsimError as error:
        outcome = Outcome(str(error), error.exit_code)
    _write(answers, {"over": True, "failure": outcome.failure, "exit_code": outcome.exit_code})


if __name__ == "__main__":
    main()
