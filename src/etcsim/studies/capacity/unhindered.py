"""Runs one train of each kind alone, on the line as it is engineered for them all."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Final, NamedTuple

from etcsim.errors import InputError
from etcsim.federation.inline import InlineRun
from etcsim.federation.roster import Roster
from etcsim.federation.workers import in_processes
from etcsim.railway.engineering import engineer
from etcsim.recording import Recording, Summary, read_summary
from etcsim.scenario import Scenario
from etcsim.scenario.disturbing import undisturbed
from etcsim.scenario.limits import DURATION_S
from etcsim.scenario.model.timetable import Driver, Train
from etcsim.studies.capacity.stairway import Stairway, stairways_of

_LEAVES_S: Final = 300.0
"""When each train leaves in its own run: late enough for any Start of Mission or lead-in."""
_NAME: Final = "train"
_SEED: Final = 11_271
"""A wheel's error is drawn from the seed and the train's name. These two draw next to none,
in each of the first three missions."""


class Kind(NamedTuple):
    """Trains that run alike, at different times."""

    offsets_s: dict[str, float]
    """By train: how much later than in the stairways it runs in the timetable."""
    stairways: list[Stairway]
    """One for each mission."""


def run_unhindered(scenario: Scenario, jobs: int = 1) -> Iterator[Kind]:
    """Raises InputError if a train cannot make its journey alone."""
    alike: dict[Train, dict[str, float]] = {}
    for train in scenario.trains:
        alike.setdefault(_pattern(train), {})[train.id] = train.leaves_s - _LEAVES_S
    firsts = [each.model_copy(update={"id": next(iter(names))}) for each, names in alike.items()]
    plain = undisturbed(scenario, tuple(firsts), DURATION_S)
    found = in_processes(partial(_run_alone, plain), range(len(firsts)), min(jobs, len(firsts)))
    return map(Kind, alike.values(), found)


def _pattern(train: Train) -> Train:
    """The train without what cannot change how it runs alone."""
    by_s = _LEAVES_S - train.leaves_s
    stops = [call.later(by_s) for call in train.stops]
    # A time to wait for may lie before the train sets off, if it has no booked times.
    stops = [c.model_copy(update={"depart_s": 0}) if (c.depart_s or 0) < 0 else c for c in stops]
    is_early = train.depart_s < train.due_s and train.enters_kmh is None
    return train.model_copy(
        update={
            **{key: Train.model_fields[key].default for key in ("category", "priority")},
            "id": _NAME,
            "nid_engine": None,
            "depart_s": 0 if is_early else max(train.depart_s + by_s, 0),
            "stops": tuple(stops),
            "driver": Driver() if train.driver.kind == "manual" else train.driver,
        }
    )


def _run_alone(scenario: Scenario, index: int) -> list[Stairway]:
    plan, name = engineer(scenario), scenario.trains[index].id
    entry = plan.scenario.trains[index].model_copy(update={"id": _NAME})
    train = replace(plan.trains[name], id=_NAME, entry=0, nid_engine=1)
    alone = plan.scenario.model_copy(update={"trains": (entry,), "seed": _SEED})
    plan = replace(plan, scenario=alone, trains={_NAME: train})
    with TemporaryDirectory(prefix="etcsim-") as folder:
        InlineRun(Roster(plan), Path(folder), report=False).run()
        if trouble := _trouble(read_summary(folder)):
            raise InputError(f'train "{name}" has no blocking times. When it runs alone, {trouble}')
        with Recording(folder) as recording:
            return stairways_of(plan, train, recording)


def _trouble(summary: Summary) -> str | None:
    if summary.violations:
        return f"there is a violation: {summary.violations[0].detail}"
    [train] = summary.trains
    return f"it does not arrive: {train.held_by}" if train.arrived_s is None else None
