"""The runtime that takes turns among all the cores in one process."""

import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from etcsim.errors import EtcsimError, ServiceError
from etcsim.federation.core import NEVER, Assignment
from etcsim.federation.discovery import CoreClass, find_core
from etcsim.federation.federate import RECORDS_AGE_S, RECORDS_PER_BATCH, Federate
from etcsim.federation.outcome import Outcome, Result, seal
from etcsim.federation.pace import TICK_S, Pace
from etcsim.federation.request import LOOPBACK, Observer, Request, pace_for
from etcsim.federation.roster import Member, Roster
from etcsim.federation.topology import SERVICES
from etcsim.federation.watchdog import Hang, Watchdog
from etcsim.recording import ServiceTime

if TYPE_CHECKING:
    from etcsim.federation.helm import Helm
    from etcsim.federation.radio.outside import Outside
    from etcsim.federation.units import Units

OnTurn = Callable[[str, int], None]
"""Is told which service works next, and the simulated time that all have reached."""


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
        report: bool = True,
        brief: bool = False,
        outside: "Outside | None" = None,
        units: "Units | None" = None,
        helm: "Helm | None" = None,
    ) -> None:
        self._roster = roster
        self._recorder_share = Assignment(
            roster.plan, roster.latencies, (), out, ui, pace, report, brief, helm is not None
        )
        self._cores = cores or {}
        self._outside = outside
        self._pace = pace
        self._helm = helm
        self._units = units
        self._step_ms = step_ms
        self._end_ms = roster.max_duration_ms
        self.reached_ms = 0
        self._railway: list[Federate] = []
        self.federates: list[Federate] = []
        self.acting = roster.recorder
        """The member whose turn it is, and so the one to blame for an exception or a hang."""
        self.on_turn: OnTurn | None = None
        self._turns = 0
        self._rests = False

    def progress(self) -> object:
        """It changes whenever a core returns. None while the run is held, or writes its report."""
        return None if self._rests else (self._turns, [each.now_ms for each in self.federates])

    def run(self, go_on: Callable[[int], bool] = lambda now_ms: True) -> bool:
        """Run to the end, and say whether it got there.

        `go_on` is told the simulated time a few times a second, and may call the run off.
        """
        recorder = self._build(self._roster.recorder)
        complete = False
        try:
            self._railway = [self._build(member) for member in self._roster.members[:-1]]
            self.federates = [*self._railway, recorder]
            complete = self._take_turns(recorder, go_on)
        finally:
            if not complete:
                self._break_off(recorder)
        if complete:
            self._pass_to(recorder.member)
            self._rests = True
            recorder.finish(complete=True)
        return complete

    def _pass_to(self, member: Member) -> None:
        self.acting, self._rests = member, False
        self._turns += 1
        if self.on_turn:
            self.on_turn(member.name, self.reached_ms)

    def _build(self, member: Member) -> Federate:
        self._pass_to(member)
        roster = self._roster
        if member is roster.recorder:
            share = self._recorder_share
        else:
            share = Assignment(
                roster.plan,
                roster.latencies,
                member.hosts,
                outside=self._outside,
                units=self._units,
            )
        core = self._cores.get(member.service) or find_core(member.service)
        return Federate(member, roster, core, share, self._step_ms)

    def _take_turns(self, recorder: Federate, go_on: Callable[[int], bool]) -> bool:
        next_ms = [federate.next_ms() for federate in self._railway]
        recorded_s = time.monotonic()
        while self.reached_ms < self._end_ms:
            limit_ms = self._pace.limit_ms(self.reached_ms) if self._pace else NEVER
            if self._helm:
                limit_ms = self._helm.limit_ms
            for federate in self._railway:
                self._turn(federate, next_ms, limit_ms)
            self.reached_ms = min(*next_ms, self._end_ms, limit_ms)
            held = self.reached_ms == limit_ms < self._end_ms
            if (
                held
                or time.monotonic() - recorded_s > RECORDS_AGE_S
                or any(each.count_records() >= RECORDS_PER_BATCH for each in self._railway)
            ):
                self._record(recorder, self.reached_ms)
                recorded_s = time.monotonic()
                self._rests = True
                if not go_on(self.reached_ms):
                    return False
            if held and self._helm:
                is_ending = self._end_ms < self._roster.max_duration_ms
                for name, entry in self._helm.hold(is_ending=is_ending):
                    for federate in self.federates:
                        federate.schedule(name, entry, limit_ms)
                next_ms = [federate.next_ms() for federate in self._railway]
            elif held:
                time.sleep(TICK_S)
        for federate in self._railway:
            self._pass_to(federate.member)
            federate.catch_up(self._end_ms)
            federate.finish(complete=True)
        self._railway, finished = [], self._railway
        for federate in finished:
            recorder.accept(federate.take_records())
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
        self._pass_to(federate.member)
        federate.run(horizon_ms)
        self._end_ms = min(self._end_ms, federate.end_ms)
        next_ms[index] = federate.next_ms()
        while federate.outgoing:
            receiver, envelopes = federate.outgoing.popitem()
            self._railway[receiver].accept(envelopes)
            next_ms[receiver] = self._railway[receiver].next_ms()

    def _record(self, recorder: Federate, until_ms: int) -> None:
        self._pass_to(recorder.member)
        recorder.accept(chain.from_iterable([each.take_records() for each in self._railway]))
        recorder.catch_up(until_ms)

    def _break_off(self, recorder: Federate) -> None:
        """Save what can be saved, without hiding the first failure behind a second."""
        failed = self.acting
        if self._railway and failed is not recorder.member:
            with suppress(EtcsimError):
                self._record(recorder, self.reached_ms)
        for federate in (recorder, *self._railway):
            self._pass_to(federate.member)
            self._rests = federate is recorder
            with suppress(EtcsimError):
                federate.finish(complete=False)
        self.acting = failed


def run_inline(request: Request, out: Path, observer: Observer) -> Result:
    """Carry out a request. A failure is part of the result."""

    def go_on(now_ms: int) -> bool:
        observer.progress(now_ms, sum(each.arrived for each in run.federates))
        return observer.interruption() is None

    run = InlineRun(
        request.roster,
        out,
        # Imported now, so that the watchdog does not take a slow import for a hang.
        cores={service: find_core(request.cores.get(service, service)) for service in SERVICES},
        pace=pace_for(request.realtime, request.ui_port),
        ui=(LOOPBACK, request.ui_port) if request.ui_port else None,
        brief=request.brief,
        outside=request.outside,
        units=request.units,
        helm=request.helm,
    )
    started_s = time.monotonic()
    try:
        with Watchdog(run.progress, request.timeout_s, observer.notice) as watchdog:
            run.on_turn = watchdog.on_turn
            is_complete = run.run(go_on)
        outcome = Outcome() if is_complete else Outcome.of_signal(observer.interruption() or 0)
    except Hang as hang:
        outcome = Outcome(str(hang), ServiceError.exit_code)
    except Exception as error:
        outcome = Outcome.of_error(error, run.acting.name, run.reached_ms)
    now_s = time.monotonic()
    services = [
        ServiceTime(
            each.member.name,
            round(each.computed_s, 3),
            round(now_s - started_s - each.computed_s, 3),
            exchanges=0,
        )
        for each in run.federates
    ]
    return seal(out, replace(outcome, wall_s=now_s - request.started_s), services)
