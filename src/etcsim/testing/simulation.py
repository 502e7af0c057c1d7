"""A run that a test steps through: run until, look, act, go on."""

import inspect
import json
import math
import os
import subprocess
import sys
import weakref
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, Final, Literal, Self

from pydantic import ValidationError

from etcsim.errors import EtcsimError, InputError, ServiceError
from etcsim.federation.core import NEVER
from etcsim.federation.topology import SERVICES
from etcsim.recording import Recording
from etcsim.recording.conduct import instead, timeline
from etcsim.recording.facts import Fact, FactReader
from etcsim.recording.watching import Search
from etcsim.scenario.model.conditions import Condition
from etcsim.scenario.model.scenario import Scenario
from etcsim.scenario.problems import likely
from etcsim.scenario.reading.mistakes import explain
from etcsim.scenario.scripting import condition_misfits
from etcsim.testing.runner import Record, RunResult, is_brief, result_in, settings_of

_STEP_MS: Final = 1000
_CLOSING_S: Final = 20.0


class NotReachedError(EtcsimError, AssertionError):
    """The run ended, or the time allowed was up, before it got to what a test waited for."""

    exit_code = 1


@dataclass(frozen=True)
class TrainState:
    """A train's latest row of the view `samples`."""

    t_s: float
    train: str
    track: str
    position_m: float
    speed_kmh: float
    permitted_kmh: float | None
    mode: str
    level: str | None
    run_m: float
    warning_kmh: float | None
    intervention_kmh: float | None
    mrsp_kmh: float | None
    target_kmh: float | None
    target_distance_m: float | None
    release_kmh: float | None
    authority_m: float | None
    monitoring: str | None
    status: str | None
    estimated_kmh: float | None
    brake: str
    radio: str
    t_ms: int


class Simulation:
    """A run that stands still between calls. Use it in a `with` statement.

    The arguments are those of the fixture `etcsim_run`. The results go into the folder `out`, or
    else a new one under runs/. Any call raises ServiceError if a service fails.
    """

    def __init__(
        self,
        scenario: str | os.PathLike[str],
        *,
        out: str | os.PathLike[str] | None = None,
        runtime: Literal["inline", "processes"] | None = None,
        seed: int | None = None,
        level: int | None = None,
        settings: Mapping[str, object] | None = None,
        workers: int = 1,
        rbc_workers: int = 1,
        cores: Mapping[str, str] | None = None,
        timeout_s: float = 30,
        strict: bool | None = None,
        units: Mapping[str, str] | None = None,
        record: Record = "full",
    ) -> None:
        if runtime not in (None, "inline", "processes"):
            raise InputError(f'a Simulation runs "inline" or as "processes", not as "{runtime}"')
        if min(workers, rbc_workers) < 1 or not timeout_s >= 2:
            raise InputError("workers and rbc_workers must be at least 1, and timeout_s at least 2")
        if unknown := (cores or {}).keys() - set(SERVICES):
            raise InputError(f'cores: "{min(unknown)}" is not one of {", ".join(SERVICES)}')
        request = {
            "scenario": os.fspath(scenario),
            "out": None if out is None else os.fspath(out),
            "runtime": runtime or "inline",
            "seed": seed,
            "level": level,
            "settings": settings_of(settings, strict),
            "workers": workers,
            "rbc_workers": rbc_workers,
            "cores": dict(cores or {}),
            "units": dict(units or {}),
            "timeout_s": timeout_s,
            "brief": is_brief(record),
        }
        self._limit_ms = 0
        """All before this time has happened."""
        self._is_over = False
        self._since: tuple[int, Fact | None] = 0, None
        """From when `run_until` looks, and what it last found at that time."""
        self._facts: dict[str, tuple[FactReader, list[Fact]]] = {}
        self._process = subprocess.Popen(
            [sys.executable, "-m", "etcsim.testing.steered"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            encoding="utf-8",
        )
        self._close = weakref.finalize(self, _end, self._process)
        self.folder = Path(self._ask(request)["folder"]).absolute()
        """It holds scenario.yaml and run.sqlite from the start."""
        with self.recording() as recording:
            self._scenario = Scenario.model_validate_json(recording.fact("scenario"))
            self._engines = {train.id: train.nid_engine for train in recording.layout.trains}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def now_s(self) -> float:
        """The latest instant that has happened."""
        return max(self._limit_ms - 1, 0) / 1000

    def run_for(self, seconds: float) -> None:
        """Go on for so long, or to the end of the run if that comes first."""
        self._advance(self._limit_after(seconds))
        self._since = self._limit_ms, None

    def run_until(
        self,
        condition: Mapping[str, object] | Callable[..., object],
        *,
        within_s: float | None = None,
    ) -> None:
        """Go on to the first whole second by which a condition has occurred, or a callable is true.

        A callable may take the simulation as its argument. Raises NotReachedError if the run
        ends first, or `within_s` passes.
        """
        __tracebackhide__ = True
        last_ms = NEVER if within_s is None else self._limit_after(within_s)
        if callable(condition):
            while not self._is_true(condition):
                self._step(last_ms, lambda: "the callable was true")
            self._since = self._limit_ms, None
            return
        wanted = self._checked(condition)
        train, search = wanted.train or "", Search(wanted, *self._since)
        facts, taken = self._facts_of(train), 0

        def missed() -> str:
            since = [fact for fact in facts if fact.t_ms >= self._since[0] - _STEP_MS]
            said = f"{wanted}: {instead(wanted, since, search.count)}"
            return "\n  ".join([said, *timeline(facts, self._limit_ms)])

        # A state that holds at the limit holds when the next instant begins.
        while not search.take(facts[taken:], self._limit_ms + 1):
            taken = len(facts)
            self._step(last_ms, missed)
            self._facts_of(train)
        self._since = search.found_ms, search.found

    def do(self, entry: Mapping[str, object]) -> None:
        """Carry out any action or begin any fault: now, `after_s` from now, or at its own time.

        Raises InputError if a scenario could not hold it. The run can then go on.
        """
        if not isinstance(entry, Mapping):
            raise InputError('do takes an action or a fault, as in {"kind": "stop_train", ...}')
        if self._is_over:
            raise InputError("the run is over, so nothing more can be done in it")
        if refusal := self._ask({"entry": dict(entry)}).get("refusal"):
            raise InputError(refusal)
        self._since = self._limit_ms, None

    def train(self, train_id: str) -> TrainState:
        """How it was at the last whole second, or as it left the network.

        Raises InputError for an unknown train, or one that has not entered yet.
        """
        self._check_train(train_id)
        columns = ", ".join(field.name for field in fields(TrainState))
        query = f"SELECT {columns} FROM samples WHERE train = ? ORDER BY t_ms DESC LIMIT 1"
        with self.recording() as recording:
            rows = recording.query(query, train_id)
            if not rows and recording.is_summary and not self._close.alive:
                raise _NoSampleError('with record="summary", no sample is kept after the run')
        if not rows:
            raise _NoSampleError(
                f"{train_id} has not entered the network by {self.now_s:.10g} s; first call "
                f'run_until({{"train": "{train_id}", "event": "entered"}})'
            )
        return TrainState(*rows[0])

    def recording(self) -> Recording:
        """Open what has been recorded so far; use it in a `with` statement."""
        return Recording(self.folder)

    def finish(self) -> RunResult:
        """Run to the end."""
        self._advance(NEVER)
        return result_in(self.folder)

    def close(self) -> None:
        """End its processes. A run that is not finished is broken off, and keeps its recording."""
        self._close()

    def _is_true(self, condition: Callable[..., object]) -> bool:
        with suppress(_NoSampleError):
            return bool(condition(self) if _takes_an_argument(condition) else condition())
        return False

    def _limit_after(self, seconds: float) -> int:
        if not (math.isfinite(seconds) and seconds >= 0):
            raise InputError(f"{seconds} s is no time to run for")
        return min(max(self._limit_ms, 1) + round(1000 * seconds), NEVER)

    def _step(self, last_ms: int, missed: Callable[[], str]) -> None:
        """Up to the next whole second, which has a sample."""
        __tracebackhide__ = True
        if self._is_over or self._limit_ms >= last_ms:
            why = "the run ended" if self._is_over else "the time was up"
            raise NotReachedError(f"{why} at {self.now_s:.10g} s, before {missed()}")
        self._advance(min(((self._limit_ms - 1) // _STEP_MS + 1) * _STEP_MS + 1, last_ms))

    def _advance(self, limit_ms: int) -> None:
        if self._is_over:
            return
        self._is_over = "over" in self._ask({"limit_ms": limit_ms})
        self._limit_ms = limit_ms
        if self._is_over:
            self.close()
            with self.recording() as recording:
                self._limit_ms = int(recording.fact("simulated_ms")) + 1

    def _ask(self, request: dict[str, Any]) -> dict[str, Any]:
        process = self._process
        assert process.stdin and process.stdout
        if not self._close.alive:
            raise ServiceError("the simulation has been closed, or has failed")
        try:
            text = json.dumps(request)
        except (TypeError, ValueError) as error:
            raise InputError(f"give only what a scenario's file could hold: {error}") from None
        try:
            with suppress(OSError):  # If it has failed, its last answer says why.
                print(text, file=process.stdin, flush=True)
            answer: dict[str, Any] = json.loads(process.stdout.readline() or "null")
            if answer is None:
                raise ServiceError(f"the run's process has died, with exit code {process.wait()}")
            if answer.get("failure"):
                is_input = answer["exit_code"] == InputError.exit_code
                raise (InputError if is_input else ServiceError)(answer["failure"])
        except BaseException:  # After Ctrl-C too, the next answer would be to this request.
            self.close()
            raise
        return answer

    def _facts_of(self, train: str) -> list[Fact]:
        """One list for each train, brought up to now."""
        reader, facts = self._facts.setdefault(train, (FactReader(train, self._engines[train]), []))
        with self.recording() as recording:
            facts += reader.read(recording, self._limit_ms)
        return facts

    def _checked(self, given: Mapping[str, object]) -> Condition:
        data = dict(given) if isinstance(given, Mapping) else given
        try:
            condition = Condition.model_validate(data)
            problems = list(condition_misfits(self._scenario, condition, ("condition",)))
        except ValidationError as error:
            problems = explain(error, Condition, data)
        if problems:
            said = (each.message.replace("the file", "the condition") for each in problems)
            raise InputError("\n".join(f"run_until: {each}" for each in said))
        if condition.train is None:
            raise InputError('run_until: name the train, as in {"train": "T1", "mode": "FS"}')
        self._check_train(condition.train)
        if condition.track not in (None, *(track.id for track in self._scenario.tracks)):
            raise InputError(f'run_until: unknown track "{condition.track}"')
        return condition

    def _check_train(self, name: str) -> None:
        if name not in self._engines:
            raise InputError(f'unknown train "{name}"{likely(str(name), self._engines)}')


class _NoSampleError(InputError):
    """To a callable of `run_until`, a train that has yet to enter only means "not yet"."""


def _takes_an_argument(function: Callable[..., object]) -> bool:
    return bool(inspect.signature(function).parameters)


def _end(process: "subprocess.Popen[str]") -> None:
    assert process.stdin and process.stdout
    with suppress(OSError):
        process.stdin.close()
    try:
        process.wait(_CLOSING_S)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
    process.stdout.close()
