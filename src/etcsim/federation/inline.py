"""The runtime that takes turns among all the cores in one process."""

import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

from etcsim.errors import EtcsimError
from etcsim.federation.core import NEVER, Assignment
from etcsim.federation.discovery import CoreClass, find_core
from etcsim.federation.federate import RECORDS_AGE_S, RECORDS_PER_BATCH, Federate
from etcsim.federation.pace import TICK_S, Pace
from etcsim.federation.roster import Member, Roster


class InlineRun:
    """One run. A core's exception passes through, after the recording has been closed."""

    def __init__(
        self,
        roster: Roster,
        out: Path,
        *,
        cores: Mapping[str, CoreClass] | None = None,
        pace: Pace | None = None,
        ui: tuple[str, int] | None = None,
        step_ms: int = NEVER,
    ) -> None:
        self._roster = roster
        self._out = out
        self._cores = cores or {}
        self._pace = pace
        self._ui = ui
        self._step_ms = step_ms
        self._end_ms = roster.max_duration_ms
        self._reached_ms = 0
        self._railway: list[Federate] = []
        self._stop_wanted = False
        self.federates: list[Federate] = []
        self.acting = roster.recorder
        """The member whose turn it is, and so the one to blame for an exception."""

    def stop(self) -> None:
        """Have `run` break off at the end of the present turn. A signal handler may call this."""
        self._stop_wanted = True

    def run(self, progress: Callable[[int], None] = lambda now_ms: None) -> None:
        """Run to the end. `progress` is told the simulated time a few times a second."""
        recorder = self._build(self._roster.recorder)
        complete = False
        try:
            self._railway = [self._build(member) for member in self._roster.members[:-1]]
            self.federates = [*self._railway, recorder]
            complete = self._take_turns(recorder, progress)
        finally:
            if not complete:
                self._break_off(recorder)
        if complete:
            self.acting = recorder.member
            recorder.finish(complete=True)

    def _build(self, member: Member) -> Federate:
        self.acting = member
        roster = self._roster
        if member is roster.recorder:
            share = Assignment(roster.plan, roster.latencies, (), self._out, self._ui, self._pace)
        else:
            share = Assignment(roster.plan, roster.latencies, member.hosts)
        core = self._cores.get(member.service) or find_core(member.service)
        return Federate(member, roster, core(share), self._step_ms)

    def _take_turns(self, recorder: Federate, progress: Callable[[int], None]) -> bool:
        next_ms = [federate.next_ms() for federate in self._railway]
        recorded_s = time.monotonic()
        while self._reached_ms < self._end_ms:
            if self._stop_wanted:
                return False
            limit_ms = self._pace.limit_ms(self._reached_ms) if self._pace else NEVER
            for federate in self._railway:
                self._turn(federate, next_ms, limit_ms)
            self._reached_ms = min(*next_ms, self._end_ms, limit_ms)
            held = self._reached_ms == limit_ms
            if (
                held
                or time.monotonic() - recorded_s > RECORDS_AGE_S
                or any(len(each.records) >= RECORDS_PER_BATCH for each in self._railway)
            ):
                self._record(recorder, self._reached_ms)
                recorded_s = time.monotonic()
                progress(self._reached_ms)
            if held:
                time.sleep(TICK_S)
        for federate in self._railway:
            self.acting = federate.member
            federate.catch_up(self._end_ms)
            federate.finish(complete=True)
        self._railway, finished = [], self._railway
        for federate in finished:
            recorder.accept(federate.records)
        self._record(recorder, self._end_ms)
        return True

    def _turn(self, federate: Federate, next_ms: list[int], limit_ms: int) -> None:
        index = federate.member.index
        horizon_ms = min(limit_ms, self._end_ms)
        if next_ms[index] >= horizon_ms:
            return
        for other, reach_ms in enumerate(self._roster.reach_ms[:-1]):
            if other != index:
                horizon_ms = min(horizon_ms, next_ms[other] + reach_ms[index])
        if next_ms[index] >= horizon_ms:
            return
        self.acting = federate.member
        federate.run(horizon_ms)
        self._end_ms = min(self._end_ms, federate.end_ms)
        next_ms[index] = federate.next_ms()
        while federate.outgoing:
            receiver, envelopes = federate.outgoing.popitem()
            self._railway[receiver].accept(envelopes)
            next_ms[receiver] = self._railway[receiver].next_ms()

    def _record(self, recorder: Federate, until_ms: int) -> None:
        self.acting = recorder.member
        recorder.accept(record for each in self._railway for record in each.records)
        for federate in self._railway:
            federate.records.clear()
        recorder.catch_up(until_ms)

    def _break_off(self, recorder: Federate) -> None:
        """Save what can be saved, without hiding the first failure behind a second."""
        failed = self.acting
        if self._railway and failed is not recorder.member:
            with suppress(EtcsimError):
                self._record(recorder, self._reached_ms)
        for federate in (recorder, *self._railway):
            with suppress(EtcsimError):
                federate.finish(complete=False)
        self.acting = failed
