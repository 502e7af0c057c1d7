"""Judges from the roll whether a member has died, hangs or is cut off, or the clock has stopped."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from etcsim.federation.distributed.clock import Reading
from etcsim.federation.distributed.roll import MemberStatus
from etcsim.federation.distributed.store import DEATH_S
from etcsim.federation.stopwatch import Stopwatch
from etcsim.federation.topology import RECORDER
from etcsim.federation.watchdog import NOT_RETURNED, USUAL_CALL_S


class Holdup(NamedTuple):
    """A member that keeps the others waiting."""

    name: str
    cause: str
    for_s: float
    allowed_s: float
    usual_s: float = 2.0
    """Up to this it is not worth a word."""

    @property
    def failure(self) -> str | None:
        """The message that ends the run, if it has lasted too long."""
        if self.for_s < self.allowed_s:
            return None
        return f"{self.name} {self.cause} (waited {self.allowed_s:g} s)"


class Watch:
    """Is shown the roll several times a second."""

    def __init__(self, names: Sequence[str], timeout_s: float, join_timeout_s: float) -> None:
        self._names = names
        self._timeout_s = timeout_s
        self._join_timeout_s = join_timeout_s
        self._place: object = None
        self._beats: dict[str, int] = {}
        self._stopwatches: dict[tuple[str, str], Stopwatch] = defaultdict(Stopwatch)

    def look(
        self, now_s: float, statuses: Mapping[str, MemberStatus], present: Collection[str]
    ) -> list[Holdup]:
        """The hold-ups that are worth a word."""
        lost: list[Holdup] = []
        slow: list[Holdup] = []
        for name in self._names:
            status = statuses.get(name)
            lost += self._lost(now_s, name, status, name in present)
            if status:
                slow += self._slow(name, status, statuses)
        # Whoever waits for a lost member is not to blame, and a lost member's word is stale.
        for holdups in (lost, slow):
            if noticed := [h for h in holdups if h.for_s >= min(h.usual_s, h.allowed_s)]:
                return noticed
        return []

    def standstill(
        self,
        now_s: float,
        statuses: Mapping[str, MemberStatus],
        clock: Reading,
        redis: str,
        *,
        is_excused: bool,
    ) -> list[Holdup]:
        """The hold-up if time does not pass, though nobody computes and nobody holds the run.

        It `is_excused` while a member is known to keep the others waiting.
        """
        members = [statuses[name] for name in self._names if name in statuses]
        place = clock.reached_ms, [(each.phase, each.exchanges) for each in members]
        is_idle = len(members) == len(self._names) and not any(each.busy_s for each in members)
        stands = is_idle and not (clock.is_held or is_excused) and place == self._place
        self._place = place
        stood_s = self._stopwatches[redis, "standing"].time(now_s, running=stands)
        if stood_s < min(USUAL_CALL_S, self._timeout_s):
            return []
        awaited = ", ".join(self._names[index] for index in clock.awaited)
        cause = "grants no more time" + (f": its clock waits for {awaited}" if awaited else "")
        return [Holdup(redis, cause, stood_s, self._timeout_s)]

    def _lost(
        self, now_s: float, name: str, status: MemberStatus | None, present: bool
    ) -> list[Holdup]:
        def lasted_s(condition: str, holds: bool) -> float:
            return self._stopwatches[name, condition].time(now_s, running=holds)

        if status is None:
            missed_s = lasted_s("missed", True)
            return [Holdup(name, "has not joined", missed_s, self._join_timeout_s, usual_s=10)]
        silent_s = lasted_s("silent", status.beat == self._beats.get(name))
        absent_s = lasted_s("absent", not present)
        self._beats[name] = status.beat
        if not present:
            return [Holdup(name, "has died", min(absent_s, silent_s), DEATH_S)]
        return [Holdup(name, "does not answer: it is paused or cut off", silent_s, self._timeout_s)]

    def _slow(
        self, name: str, status: MemberStatus, statuses: Mapping[str, MemberStatus]
    ) -> list[Holdup]:
        if status.awaited:
            trouble = statuses.get(status.awaited, MemberStatus()).link_trouble
            cause = f"cannot get through to {name}" + (f"; {trouble}" if trouble else "")
            return [Holdup(status.awaited, cause, status.awaited_s, self._timeout_s)]
        if name == RECORDER and status.phase == "finishing":
            return []  # The report of a long run takes its time.
        return [Holdup(name, NOT_RETURNED, status.busy_s, self._timeout_s, USUAL_CALL_S)]
