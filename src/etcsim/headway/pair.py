"""Runs two trains of a scenario at a given headway, with nothing else to disturb them."""

from bisect import bisect_left
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Final, NamedTuple

from etcsim.errors import InputError
from etcsim.federation.inline import InlineRun
from etcsim.federation.roster import Roster
from etcsim.railway.engineering import engineer
from etcsim.railway.plan import Plan
from etcsim.recording import Recording, read_summary
from etcsim.scenario import Scenario
from etcsim.scenario.disturbing import undisturbed
from etcsim.scenario.model.timetable import Train
from etcsim.scenario.problems import likely

APART_S: Final = 86_400
"""A headway at which the first train has left before the second is due."""

_READY_S: Final = 600
"""A train that enters at speed gets ready before its time."""

_LEADER: Final = "leader"
_FOLLOWER: Final = "follower"


class Sample(NamedTuple):
    """A train at one whole second, counted from when the follower is due."""

    t_s: float
    track: str
    position_m: float
    run_m: float
    speed_kmh: float
    authority_m: float | None


class Runs(NamedTuple):
    """How both trains ran at one headway."""

    leader: list[Sample]
    follower: list[Sample]
    running_s: float
    """The follower's, from departure to arrival."""


class Pair:
    """A leader and a follower. They keep their dwells, but no booked times."""

    def __init__(self, scenario: Scenario, leader: str | None, follower: str | None) -> None:
        self.leader = _named(scenario, leader) if leader else scenario.trains[0]
        self.follower = _named(scenario, follower) if follower else self.leader
        if self.leader.stops[0].stop != self.follower.stops[0].stop:
            raise InputError(
                f'train "{self.follower.id}" cannot follow "{self.leader.id}": '
                "they begin at different stops"
            )
        self._scenario = scenario
        self._first_s = _READY_S if self.leader.enters_kmh or self.follower.enters_kmh else 0

    def plan(self, headway_s: int) -> Plan:
        """The line as engineered for these two."""
        first_s = self._first_s
        trains = (
            _due(self.leader, _LEADER, first_s),
            _due(self.follower, _FOLLOWER, first_s + headway_s),
        )
        return engineer(undisturbed(self._scenario, trains, 2 * APART_S))

    def run(self, headway_s: int) -> Runs:
        """Raises InputError if either train does not arrive safely."""
        with TemporaryDirectory(prefix="etcsim-") as folder:
            InlineRun(Roster(self.plan(headway_s)), Path(folder), report=False).run()
            summary = read_summary(folder)
            with Recording(folder) as recording:
                due_s = self._first_s + headway_s
                samples = [_samples(recording, name, due_s) for name in (_LEADER, _FOLLOWER)]
        troubles = [f"{each.kind}: {each.detail}" for each in summary.violations] + [
            f"the {train.id} does not arrive: {train.held_by}"
            for train in summary.trains
            if train.arrived_s is None
        ]
        if troubles:
            raise InputError(f"no headway can be measured, because {troubles[0]}")
        return Runs(samples[0], samples[1], summary.train(_FOLLOWER).running_s or 0.0)


def state_at(samples: list[Sample], run_m: float) -> tuple[float, float]:
    """The time and the speed at which a train had first run so far."""
    index = min(bisect_left(samples, run_m, key=lambda sample: sample.run_m), len(samples) - 1)
    before, after = samples[max(index - 1, 0)], samples[index]
    if after.run_m <= before.run_m:
        return after.t_s, after.speed_kmh
    share = (run_m - before.run_m) / (after.run_m - before.run_m)
    return (
        before.t_s + share * (after.t_s - before.t_s),
        before.speed_kmh + share * (after.speed_kmh - before.speed_kmh),
    )


def _named(scenario: Scenario, name: str) -> Train:
    trains = {train.id: train for train in scenario.trains}
    if name not in trains:
        raise InputError(f'there is no train "{name}"{likely(name, trains)}')
    return trains[name]


def _due(train: Train, name: str, depart_s: int) -> Train:
    unbooked = {"arrive_s": None, "depart_s": None}
    stops = tuple(call.model_copy(update=unbooked) for call in train.stops)
    changes = {"id": name, "depart_s": depart_s, "stops": stops, "nid_engine": None}
    return train.model_copy(update=changes)


def _samples(recording: Recording, train: str, due_s: int) -> list[Sample]:
    rows = recording.rows(
        "SELECT t_s - ?, track, position_m, run_m, speed_kmh, authority_m"
        " FROM samples WHERE train = ? ORDER BY t_s",
        due_s,
        train,
    )
    return [Sample(*row) for row in rows]
