"""Starts a run among the services, watches over them, and declares its end."""

import json
import logging
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Final

from etcsim.errors import EtcsimError, InputError, ServiceError
from etcsim.federation.commands import text_of
from etcsim.federation.distributed.clock import SharedClock
from etcsim.federation.distributed.roll import CONDUCTOR, Manifest, MemberStatus, Noticeboard, Roll
from etcsim.federation.distributed.store import SOCKET_TIMEOUT_S, RedisAddress, Store
from etcsim.federation.distributed.watch import Watch
from etcsim.federation.helm import Helm
from etcsim.federation.outcome import Outcome, Result
from etcsim.federation.request import Observer, Request
from etcsim.federation.topology import RECORDER

_TICK_S: Final = 0.2
_POLL_S: Final = 0.002
_RENEWAL_S: Final = 60.0
_LAST_RESULT_S: Final = 2.5
"""How long the recorder of a failed run gets to hand in its summary."""

_log = logging.getLogger(__name__)


class Conductor:
    """It takes no part in the simulation, and uses no gRPC."""

    def __init__(
        self,
        request: Request,
        redis: RedisAddress,
        name: str,
        observer: Observer,
        *,
        join_timeout_s: float,
        casualty: Callable[[], str | None] = lambda: None,
    ) -> None:
        """`casualty` tells of a dead process sooner than the roll would."""
        roster = request.roster
        self.reached_ms = 0
        self._request = request
        self._name = name
        self._observer = observer
        self._casualty = casualty
        self._names = [member.name for member in roster.members]
        self._manifest = Manifest(
            request.title,
            roster.workers,
            roster.rbc_workers,
            request.timeout_s,
            request.realtime,
            request.ui_port,
            brief=request.brief,
            steered=request.helm is not None,
            junit=request.junit,
        )
        self._store = Store(redis, request.timeout_s, self._bear_with_redis)
        self._board = Noticeboard(self._store, name)
        self._roll = Roll(self._store, self._manifest)
        self._presence = self._roll.presence(CONDUCTOR)
        self._clock = SharedClock(self._store, self._manifest.prefix, len(roster.members))
        self._watch = Watch(self._names, request.timeout_s, join_timeout_s)
        self._status = MemberStatus()
        self._noticed: set[str] = set()
        self._end_ms = roster.max_duration_ms
        self._commands = 0
        self._renewed_s = time.monotonic()

    def open(self, patience_s: float) -> None:
        """Put the run into Redis, which may take `patience_s` to be there."""
        request = self._request
        self._store.patience_s = patience_s
        if self._board.current():
            raise InputError(
                f'a run named "{self._name}" is going on at {self._store.address}; '
                "give this one another name with --run"
            )
        self._store.patience_s = request.timeout_s
        paced = bool(request.realtime or request.ui_port)
        self._clock.open(request.roster, paced=paced, steered=request.helm is not None)
        self._roll.provide(request.roster.plan.scenario.model_dump_json())
        self._presence.listen(0)
        self._board.announce(self._manifest)

    def conduct(self) -> Result:
        """Stay until the run is over. A failure is part of the result."""
        outcome = None
        try:
            while (outcome := self._look()) is None:
                helm = self._request.helm
                if helm and helm.limit_ms < self._end_ms:
                    self._steer(helm)
                else:
                    self._presence.listen(_TICK_S)
            outcome = self._roll.declare(self._timed(outcome))
            result = self._collect(outcome)
            with suppress(EtcsimError):
                self._board.withdraw()
                self._roll.renew(self._clock.keys, closed=True)
        except EtcsimError as error:
            if not (outcome and outcome.failure):
                outcome = self._called_off() or Outcome(str(error), error.exit_code)
            result = Result(self._timed(outcome))
        _log.info("the run is over: %s", result.outcome.failure or "complete")
        return result

    def close(self) -> None:
        """Leave the roll. After a complete run, served services wait for this."""
        self._presence.close()
        self._store.close()

    def _steer(self, helm: Helm) -> None:
        """Serve the helm for one tick."""
        deadline_s = time.monotonic() + _TICK_S
        while time.monotonic() < deadline_s:
            limit_ms = helm.limit_ms
            recorded_ms, self._end_ms = self._clock.held()
            if limit_ms >= self._end_ms:
                return
            if recorded_ms < limit_ms:
                self._presence.listen(_POLL_S)
                continue
            is_ending = self._end_ms < self._request.roster.max_duration_ms
            for name, entry in helm.hold(is_ending=is_ending):
                self._commands += 1
                self._clock.command(self._commands, json.dumps([name, text_of(entry), limit_ms]))
            if helm.limit_ms != limit_ms:
                self._clock.limit(helm.limit_ms)

    def _look(self) -> Outcome | None:
        roll = self._roll
        statuses = roll.statuses()
        present = roll.present(self._names)
        if outcome := roll.outcome():
            return outcome
        if outcome := self._called_off():
            # Compose stops every container as soon as one has died. The death is the news.
            dead = [name for name in self._names if name in statuses and name not in present]
            blame = dead and outcome.exit_code != ServiceError.exit_code
            return _failure(f"{dead[0]} has died") if blame else outcome
        if all(name in statuses and statuses[name].phase == "done" for name in self._names):
            return Outcome()
        self._keep_the_run_alive()
        clock = self._clock.reading(self._status.beat)
        self.reached_ms = max(0, clock.reached_ms)
        self._observer.progress(self.reached_ms, sum(each.arrived for each in statuses.values()))
        now_s, redis = time.monotonic(), str(self._store.address)
        holdups = self._watch.look(now_s, statuses, present)
        holdups += self._watch.standstill(now_s, statuses, clock, redis, is_excused=bool(holdups))
        if failures := [holdup.failure for holdup in holdups if holdup.failure]:
            return _failure("; ".join(failures))
        self._notice({f"{holdup.name}, which {holdup.cause}" for holdup in holdups})
        return None

    def _called_off(self) -> Outcome | None:
        if casualty := self._casualty():
            return _failure(casualty)
        number = self._observer.interruption()
        return Outcome.of_signal(number) if number else None

    def _keep_the_run_alive(self) -> None:
        self._status.beat += 1
        self._roll.report(CONDUCTOR, self._status)
        if time.monotonic() - self._renewed_s > _RENEWAL_S:
            self._renewed_s = time.monotonic()
            self._roll.renew([self._board.key, *self._clock.keys])

    def _collect(self, outcome: Outcome) -> Result:
        allowed_s = _LAST_RESULT_S if outcome.failure else self._request.timeout_s
        deadline_s = time.monotonic() + allowed_s
        while time.monotonic() < deadline_s:
            present = self._roll.present([RECORDER])
            if result := self._roll.result():
                return result
            if not present:
                break
            self._presence.listen(_TICK_S)
        if not outcome.failure:
            outcome = _failure("recorder was lost before it handed in the summary")
        return Result(outcome)

    def _bear_with_redis(self, for_s: float) -> None:
        if outcome := self._called_off():
            raise ServiceError(outcome.failure)
        if for_s >= SOCKET_TIMEOUT_S:
            self._notice({f"{self._store.address}, which does not answer"})

    def _notice(self, awaited: set[str]) -> None:
        for text in sorted(awaited - self._noticed):
            self._observer.notice(f"waiting at {self.reached_ms / 1000:.1f} s for {text}")
        self._noticed = awaited

    def _timed(self, outcome: Outcome) -> Outcome:
        return replace(outcome, wall_s=time.monotonic() - self._request.started_s)


def _failure(text: str) -> Outcome:
    return Outcome(text, ServiceError.exit_code)
