"""Many random scenarios, on several processes, with each failing one saved."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import yaml

from etcsim.federation.workers import in_processes
from etcsim.scenario.saving import save
from etcsim.studies.fuzzing.generator import random_scenario
from etcsim.studies.fuzzing.networks import Data
from etcsim.studies.fuzzing.reduction import reduced
from etcsim.studies.fuzzing.trial import Failure, judge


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
    seeds: Sequence[int], *, jobs: int, reduce: bool, cores: Mapping[str, str]
) -> Iterator[Trial]:
    """The trial of each seed, in order. With `reduce`, a failing scenario is cut down."""
    return in_processes(partial(_attempt, reduce=reduce, cores=cores), seeds, jobs)


def _attempt(seed: int, reduce: bool, cores: Mapping[str, str]) -> Trial:
    data = random_scenario(seed)
    failure = judge(data, cores)
    if failure and reduce:
        data, failure = reduced(data, failure, partial(judge, cores=cores))
    return Trial(seed, failure, data)
