"""The helm of a driven run: it follows the wall clock, and takes the page's commands."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any, Final

from etcsim.errors import InputError
from etcsim.federation.commands import Entry
from etcsim.federation.logbook import Logbook
from etcsim.federation.pace import TICK_S, Pace
from etcsim.railway.plan import Plan

_LONGEST_STRIDE_MS: Final = 10_000
"""Even flat out, the run stops this often to take commands."""
_ENDING: Final = "the run is ending, so nothing more can be done in it"


class LiveHelm:
    """The runtime's thread calls `hold`, and the server's threads `do`."""

    def __init__(self, plan: Plan, folder: Path, pace: Pace, begin: Callable[[], None]) -> None:
        """`begin` is called when the run first stands, with its services started."""
        self.limit_ms = 0
        self._plan = plan
        self._pace = pace
        self._begin: Callable[[], None] | None = begin
        self._logbook = Logbook(plan.scenario, folder)
        self._asked: SimpleQueue[tuple[dict[str, Any], Future[float]]] = SimpleQueue()
        self._lock = threading.Lock()
        self._is_over = False
        self._driven = [each.id for each in plan.scenario.trains if each.driver.kind == "manual"]
        self._due_ms = min((plan.trains[name].depart_ms for name in self._driven), default=0)
        """Nobody is kept waiting for a train that is booked hours into the run."""

    def do(self, entry: dict[str, Any]) -> float:
        """Wait until an action or a fault is in the run, and return the run's time then.

        Raises InputError if a scenario could not hold it.
        """
        answer: Future[float] = Future()
        with self._lock:
            if self._is_over:
                raise InputError(_ENDING)
            self._asked.put((entry, answer))
        return answer.result()

    def signal_box(self) -> dict[str, Any]:
        """What the page offers its driver and its signaller."""
        restrictions: dict[str, bool] = {}
        actions = self._logbook.actions
        for action in sorted(actions, key=lambda each: each.get("at_s", 0)):
            if action["kind"] in ("impose_tsr", "revoke_tsr"):
                restrictions[action["id"]] = action["kind"] == "impose_tsr"
        return {
            "driven": self._driven,
            "routes": [(it.id, it.entry, it.exit) for it in self._plan.routes.values() if it.entry],
            "restrictions": list(restrictions.items()),
        }

    def hold(self, *, is_ending: bool) -> list[tuple[str, Entry]]:
        if self._begin is not None:
            begin, self._begin = self._begin, None
            begin()
        try:
            entry, answer = self._asked.get(timeout=0 if self._is_flat_out() else TICK_S)
        except Empty:
            allowed_ms = self._pace.limit_ms(self.limit_ms)
            allowed_ms = allowed_ms if self._pace.paused else max(allowed_ms, self._due_ms)
            self.limit_ms = min(allowed_ms, self.limit_ms + _LONGEST_STRIDE_MS)
            return []
        try:
            if is_ending:
                raise InputError(_ENDING)
            added = self._logbook.add(entry, self.limit_ms)
        except InputError as error:
            lines = [line.removeprefix("do: ") for line in str(error).splitlines()]
            answer.set_exception(InputError("\n".join(lines)))
            return []
        except BaseException as error:
            answer.set_exception(InputError(f"the run has failed: {error}"))
            raise
        answer.set_result(self.limit_ms / 1000)
        if entry["kind"] == "end_run":
            self._pace.resume()
        return [added]

    def close(self, *, is_complete: bool) -> None:
        """Refuse what still waits. The repeat of a run that was broken off is to end there too."""
        with self._lock:
            self._is_over = True
        while not self._asked.empty():
            self._asked.get()[1].set_exception(InputError(_ENDING))
        if not is_complete:
            self._logbook.add({"kind": "end_run"}, self.limit_ms)

    def _is_flat_out(self) -> bool:
        return (self._pace.factor is None or self.limit_ms < self._due_ms) and not self._pace.paused
