"""The life of one service process, from joining a run to leaving it."""

import logging
import os
import signal
import threading
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Final

from etcsim.errors import EtcsimError, ServiceError
from etcsim.federation.core import Assignment
from etcsim.federation.discovery import find_core
from etcsim.federation.distributed.access import Access, Tls
from etcsim.federation.distributed.clock import ClockClient, SharedClock
from etcsim.federation.distributed.heartbeat import Heartbeat
from etcsim.federation.distributed.joining import Options, await_run, roster_of, take_seat
from etcsim.federation.distributed.participant import Participant
from etcsim.federation.distributed.receiver import Receiver
from etcsim.federation.distributed.roll import CONDUCTOR, Manifest, MemberStatus, Roll
from etcsim.federation.distributed.sender import Sender
from etcsim.federation.distributed.store import Store, host_and_port
from etcsim.federation.federate import Federate
from etcsim.federation.folders import named_folder, new_folder
from etcsim.federation.logs import start_logging
from etcsim.federation.outcome import Outcome, seal
from etcsim.federation.pace import TICK_S, Pace
from etcsim.federation.request import pace_for
from etcsim.federation.roster import Member, Roster
from etcsim.federation.stopwatch import Stopwatch

_LAST_WORDS_S: Final = 4.0
"""After a failure, a process whose core does not return is ended after this."""

_ANY_HOST: Final = ("0.0.0.0", "::")

_log = logging.getLogger(__name__)


def serve(options: Options, roster: Roster | None = None) -> Outcome:
    """Take part in one run. A `roster` saves engineering the line once more."""
    logs = start_logging(options.log_level)
    logs.service = options.service
    stop = _StopSignal(options.service)
    find_core(options.core or options.service)
    tls = Tls.from_environment()

    def still_waiting(for_s: float = 0) -> None:
        stop.check()
        if options.health_file:
            options.health_file.touch()

    store = Store(options.redis, options.join_timeout_s, still_waiting)
    manifest = await_run(store, options, still_waiting)
    store.patience_s = manifest.timeout_s
    roll = Roll(store, manifest)
    roster = roster or roster_of(roll, manifest)
    member = take_seat(roll, roster, options)
    stop.name = logs.service = member.name
    service = _Service(options, manifest, roster, member, roll, Access(manifest.secret, tls), stop)
    logs.now_ms = service.now_ms
    return service.run()


class _StopSignal:
    """Puts SIGTERM and SIGINT off until the service is between two steps."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._signal: str | None = None
        for number in (signal.SIGTERM, signal.SIGINT):
            if signal.getsignal(number) is not signal.SIG_IGN:
                signal.signal(number, self._note)

    def check(self) -> None:
        if self._signal:
            raise ServiceError(f"{self.name} was stopped by {self._signal}")

    def _note(self, number: int, frame: object) -> None:
        self._signal = signal.Signals(number).name


class _Service:
    """A seated member."""

    def __init__(
        self,
        options: Options,
        manifest: Manifest,
        roster: Roster,
        member: Member,
        roll: Roll,
        access: Access,
        stop: _StopSignal,
    ) -> None:
        self._options = options
        self._manifest = manifest
        self._roster = roster
        self._member = member
        self._roll = roll
        self._access = access
        self._stop = stop
        self._heartbeat = Heartbeat(roll, member.name, self._describe, options.health_file)
        self._status = MemberStatus()
        self._place: object = None
        self._standing = Stopwatch()
        self._receiver: Receiver | None = None
        self._participant: Participant | None = None
        self._folder: Path | None = None
        roll.store.waiting = self._bear_with_redis

    def now_ms(self) -> int:
        return self._participant.federate.now_ms if self._participant else 0

    def run(self) -> Outcome:
        heartbeat = self._heartbeat
        threading.Thread(target=self._see_out, daemon=True).start()
        try:
            self._take_part()
            # Others may still need batches repeated, so everyone stays until all are done.
            while not heartbeat.over.wait(0.2):
                self._stop.check()
        except Exception as error:
            outcome = Outcome.of_error(error, self._member.name, self.now_ms())
            heartbeat.fail(outcome.failure or "", outcome.exit_code)
            if self._participant and self._status.phase == "running":
                with suppress(Exception):  # The first failure is the one to report.
                    self._participant.federate.finish(complete=False)
        outcome = self._hand_in(self._folder) if self._folder else heartbeat.outcome
        self._leave()
        if not outcome.failure:
            self._let_the_conductor_go_first()
        return outcome

    def _take_part(self) -> None:
        options, member, roster = self._options, self._member, self._roster
        listening = host_and_port(options.host, options.port)
        self._receiver = Receiver(member, roster, self._access, listening)
        self._heartbeat.start()
        _log.info("joined at %s, with %d entities", self._status.address, len(member.hosts))
        assignment = self._assignment()
        federate = Federate(member, roster, find_core(options.core or options.service), assignment)
        self._folder = assignment.out
        store = Store(options.redis, self._manifest.timeout_s, lambda for_s: self._check())
        clock = ClockClient(self._clock(store), member.index)
        self._participant = Participant(
            federate, roster, clock, self._receiver, self._connect, self._check
        )
        self._status.phase = "running"
        if assignment.pace:
            threading.Thread(target=self._keep_pace, args=[assignment.pace], daemon=True).start()
        self._participant.run()
        self._status.phase = "finishing"
        federate.finish(complete=True)
        self._status.phase = "done"
        self._heartbeat.report(urgent=True)

    def _assignment(self) -> Assignment:
        options, manifest, roster = self._options, self._manifest, self._roster
        if self._member is not roster.recorder:
            return Assignment(
                roster.plan,
                roster.latencies,
                self._member.hosts,
                outside=options.outside,
                units=options.units,
            )
        return Assignment(
            roster.plan,
            roster.latencies,
            out=named_folder(options.out)
            if options.out
            else new_folder(options.runs, manifest.title),
            ui=(options.host, manifest.ui_port) if manifest.ui_port else None,
            pace=pace_for(manifest.realtime, manifest.ui_port),
            brief=manifest.brief,
            steered=manifest.steered,
        )

    def _clock(self, store: Store) -> SharedClock:
        return SharedClock(store, self._manifest.prefix, len(self._roster.members))

    def _keep_pace(self, pace: Pace) -> None:
        clock = self._clock(self._roll.store)
        with suppress(EtcsimError):  # The heartbeat reports a failure of Redis.
            while not self._heartbeat.over.wait(TICK_S):
                if (reached_ms := clock.reached_ms()) >= 0:
                    clock.limit(pace.limit_ms(reached_ms))

    def _connect(self, target: Member) -> Sender:
        def locate(name: str) -> str:
            return (self._roll.status(name) or MemberStatus()).address

        return Sender(self._member, target, self._access, locate, self._heartbeat.fail)

    def _check(self) -> None:
        self._stop.check()
        if self._heartbeat.over.is_set():
            raise ServiceError("the run is over")

    def _bear_with_redis(self, for_s: float) -> None:
        self._stop.check()
        if for_s > 0.5:
            self._check()

    def _describe(self) -> MemberStatus:
        """The heartbeat's thread calls this, and only reads what the main thread writes."""
        status, participant, options = self._status, self._participant, self._options
        host = self._roll.store.local_host() if options.host in _ANY_HOST else options.host
        port = self._receiver.port if self._receiver else 0
        status.address = host_and_port(options.advertise or host, port)
        busy = status.phase in ("starting", "finishing")
        if participant:
            busy |= participant.busy
            status.awaited = awaited.name if (awaited := participant.awaited) else None
            troubles = (sender.trouble for sender in list(participant.senders.values()))
            status.link_trouble = next(filter(None, troubles), None)
            status.computed_s = round(participant.federate.computed_s, 3)
            status.waited_s = round(participant.waited_s, 3)
            status.exchanges = participant.clock.grants
            status.arrived = participant.federate.arrived
        place = (status.phase, status.exchanges, status.awaited, busy, self.now_ms())
        stood_s = self._standing.time(time.monotonic(), running=place == self._place)
        self._place = place
        status.busy_s = stood_s if busy else 0.0
        status.awaited_s = stood_s if status.awaited else 0.0
        return status

    def _hand_in(self, folder: Path) -> Outcome:
        times = []
        with suppress(EtcsimError):
            times = self._roll.times(self._roster.members)
        result = seal(folder, self._heartbeat.outcome, times)
        manifest, write_junit = self._manifest, self._options.write_junit
        if manifest.junit and write_junit:
            try:
                write_junit(folder / Path(manifest.junit).name, manifest.title, result)
            except ServiceError as error:
                if not result.outcome.failure:
                    result = replace(result, outcome=Outcome(str(error), error.exit_code))
        with suppress(EtcsimError):
            self._roll.hand_in(result)
        return result.outcome

    def _leave(self) -> None:
        if self._participant:
            for sender in self._participant.senders.values():
                sender.close()
        if self._receiver:
            self._receiver.close()
        status = self._status
        times = {"computed_s": status.computed_s, "waited_s": status.waited_s}
        _log.info("left", extra={"fields": times | {"exchanges": status.exchanges}})

    def _let_the_conductor_go_first(self) -> None:
        """`--exit-code-from` makes Compose stop showing output once any container has ended."""
        deadline_s = time.monotonic() + _LAST_WORDS_S
        with suppress(EtcsimError):
            while time.monotonic() < deadline_s and self._roll.present([CONDUCTOR]):
                self._stop.check()
                time.sleep(0.02)

    def _see_out(self) -> None:
        self._heartbeat.over.wait()
        if self._heartbeat.outcome.failure:
            time.sleep(_LAST_WORDS_S)
            _log.error("ended by force: %s", self._heartbeat.outcome.failure)
            os._exit(ServiceError.exit_code)
