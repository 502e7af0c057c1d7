"""Makes a study's runs, and keeps the outcome of each as soon as it is over."""

import hashlib
from collections.abc import Generator
from contextlib import closing, suppress
from functools import partial
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Final, NamedTuple

from pydantic import BaseModel

from etcsim.federation.inline import InlineRun, OnTurn
from etcsim.federation.outcome import Outcome as Ending
from etcsim.federation.roster import Roster
from etcsim.railway.engineering import engineer
from etcsim.recording import Summary, read_summary
from etcsim.recording.summary import write_whole
from etcsim.recording.wording import account, finding
from etcsim.scenario import Scenario
from etcsim.scenario.reading.text import Warn
from etcsim.studies.fuzzing.watchdog import Lost, WatchedProcess, on_watched_processes
from etcsim.studies.variants.cluster import on_cluster
from etcsim.studies.variants.definition import Study, Variant

_HANG_S: Final = 300.0
"""CPU time for one simulated minute. The largest railways take a small part of this."""


class Run(NamedTuple):
    """One variant, by its name, with one seed."""

    variant: str
    seed: int


class Outcome(BaseModel):
    """What a study keeps of one run."""

    failure: str | None = None
    digest: str | None = None
    lateness_s: list[float] = []
    """Of each train that has a booked arrival at its last stop."""
    energy_kwh: float = 0
    """Of all the trains."""
    knock_on_s: float = 0
    """The time lost to other trains, as a mean over all the trains."""


class Runs:
    """The runs of a study, of which `outcomes` has those that are over."""

    def __init__(self, study: Study, folder: Path) -> None:
        self._variants = {variant.name: variant for variant in study.variants}
        stems = {name: _fingerprint(variant) for name, variant in self._variants.items()}
        self._files = {
            Run(name, seed): folder / f"{stem}-{seed}.json"
            for seed in study.seeds
            for name, stem in stems.items()
        }
        self.count = len(self._files)
        self.outcomes: dict[Run, Outcome] = {}
        for run, file in self._files.items():
            with suppress(OSError, ValueError):
                kept = Outcome.model_validate_json(file.read_bytes())
                if kept.digest:
                    self.outcomes[run] = kept

    def finish(self, jobs: int) -> Generator[Run, None, None]:
        """Make the runs that are missing, and name each when it is over."""

        def attempt(process: WatchedProcess, run: Run) -> Run:
            return self._keep(run, _attempt(self._scenario(run), process))

        yield from on_watched_processes(attempt, self._missing(), jobs, _HANG_S)

    def finish_on_cluster(self, address: str, warn: Warn) -> Generator[Run, None, None]:
        """As `finish`, on the workers of a Dask scheduler."""
        tasks = {run: partial(_attempt_alone, self._scenario(run)) for run in self._missing()}
        with closing(on_cluster(address, tasks, lambda why: Outcome(failure=why), warn)) as over:
            for run, outcome in over:
                yield self._keep(run, outcome)

    def _missing(self) -> list[Run]:
        return [run for run in self._files if run not in self.outcomes]

    def _scenario(self, run: Run) -> Scenario:
        changes = {"seed": run.seed, "strict": True}
        return self._variants[run.variant].scenario.model_copy(update=changes)

    def _keep(self, run: Run, outcome: Outcome) -> Run:
        """A run that broke off gets no file: the cause may be the machine's, so it is made anew."""
        if outcome.digest:
            write_whole(self._files[run], outcome.model_dump_json())
        self.outcomes[run] = outcome
        return run


def _attempt(scenario: Scenario, process: WatchedProcess) -> Outcome:
    try:
        return process.call(partial(_simulate, scenario))
    except Lost as lost:
        return Outcome(failure=": ".join(lost.failure))


def _attempt_alone(scenario: Scenario) -> Outcome:
    """In a process of its own, so that nothing is left behind on a worker."""
    process = WatchedProcess(_HANG_S)
    try:
        return _attempt(scenario, process)
    finally:
        process.stop()


def _fingerprint(variant: Variant) -> str:
    text = version("etcsim") + variant.scenario.model_dump_json(exclude={"seed"})
    return hashlib.sha256(text.encode()).hexdigest()[:20]


def _simulate(scenario: Scenario, on_turn: OnTurn) -> Outcome:
    with TemporaryDirectory(prefix="etcsim-") as folder:
        run = InlineRun(Roster(engineer(scenario)), Path(folder), report=False, brief=True)
        run.on_turn = on_turn
        try:
            run.run()
            summary = read_summary(folder)
        except Exception as error:
            return Outcome(failure=Ending.of_error(error, run.acting.name, run.reached_ms).failure)
    if not summary.passed:
        return Outcome(failure=_why_failed(summary), digest=summary.digest)
    return Outcome(
        digest=summary.digest,
        lateness_s=[it.lateness_s for it in summary.trains if it.lateness_s is not None],
        energy_kwh=sum(train.energy_kwh or 0 for train in summary.trains),
        knock_on_s=sum(train.knock_on_s or 0 for train in summary.trains) / len(summary.trains),
    )


def _why_failed(summary: Summary) -> str:
    if summary.violations:
        return f"violation at {account(summary.violations[0])}"
    if any(train.arrived_s is None or train.missed_stops for train in summary.trains):
        return summary.warnings[0]
    unmet = next(result for result in summary.expectations if not result.met)
    return f"not met: {unmet.train}, {unmet.expectation}: {finding(unmet)}"
