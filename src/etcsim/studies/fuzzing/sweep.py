"""Many random scenarios, on several processes, with each failing one saved."""

import textwrap
from collections.abc import Generator, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

import yaml

from etcsim.federation.inline import OnTurn
from etcsim.scenario.saving import save
from etcsim.studies.fuzzing.generator import random_scenario
from etcsim.studies.fuzzing.reduction import reduced
from etcsim.studies.fuzzing.tracklaying import Data
from etcsim.studies.fuzzing.trial import Failure, judge
from etcsim.studies.fuzzing.watchdog import Lost, WatchedProcess, on_watched_processes


class Trial(NamedTuple):
    """One seed's outcome."""

    seed: int
    failure: Failure | None
    scenario: Data

    def save(self, folder: Path) -> Path:
        """Write the scenario, headed by its failure, as a file that `etcsim run` takes."""
        heading = ": ".join(self.failure or ())
        comment = textwrap.fill(heading, 100, initial_indent="# ", subsequent_indent="# ")
        text = yaml.dump(self.scenario, Dumper=_Dumper, default_flow_style=None, sort_keys=False)
        path = folder / f"seed-{self.seed}.yaml"
        save(f"{comment}\n{text}", path, replace=False)
        return path


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: object) -> bool:
        return True


def sweep(
    seeds: Iterable[int],
    *,
    jobs: int,
    reduce: bool,
    cores: Mapping[str, str],
    hang_s: float,
) -> Generator[Trial, None, None]:
    """The trial of each seed, as soon as it is over. With `reduce`, a failure is cut down."""
    attempt = partial(_attempt, reduce=reduce, cores=cores)
    return on_watched_processes(attempt, seeds, jobs, hang_s)


def _attempt(process: WatchedProcess, seed: int, reduce: bool, cores: Mapping[str, str]) -> Trial:
    def judged(data: Data) -> Failure | None:
        try:
            return process.call(partial(judge, data, cores))
        except Lost as lost:
            return lost.failure

    try:
        data = process.call(partial(_draw, seed))
    except Lost as lost:
        return Trial(seed, lost.failure, {"seed": seed})
    failure = judged(data)
    if failure and reduce:
        data, failure = reduced(data, failure, judged)
    return Trial(seed, failure, data)


def _draw(seed: int, _on_turn: OnTurn) -> Data:
    return random_scenario(seed)
