"""Many random scenarios, on several processes, with each failing one saved."""

import textwrap
from collections.abc import Generator, Iterable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import yaml

from etcsim.scenario.saving import save
from etcsim.studies.fuzzing.generator import random_scenario
from etcsim.studies.fuzzing.reduction import reduced
from etcsim.studies.fuzzing.tracklaying import Data
from etcsim.studies.fuzzing.trial import Failure, OnTurn, judge
from etcsim.studies.fuzzing.watchdog import Lost, WatchedProcess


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
    seeds: Iterable[int], *, jobs: int, reduce: bool, cores: Mapping[str, str], hang_s: float
) -> Generator[Trial, None, None]:
    """The trial of each seed, as soon as it is over. With `reduce`, a failure is cut down.

    Each job is a process that does the work, and a thread here that waits for it.
    """
    processes = [WatchedProcess(hang_s) for _ in range(jobs)]
    idle, to_come = processes.copy(), iter(seeds)
    busy: dict[Future[Trial], WatchedProcess] = {}
    threads = ThreadPoolExecutor(jobs)
    try:
        while True:
            for seed in islice(to_come, len(idle)):
                process = idle.pop()
                busy[threads.submit(_attempt, process, seed, reduce, cores)] = process
            if not busy:
                return
            # On Windows, Ctrl-C does not interrupt a wait that has no time-out.
            for attempt in wait(busy, timeout=1, return_when=FIRST_COMPLETED).done:
                idle.append(busy.pop(attempt))
                yield attempt.result()
    finally:
        for process in processes:
            process.call_off()
        threads.shutdown()
        for process in processes:
            process.stop()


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
