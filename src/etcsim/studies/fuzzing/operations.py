"""Draws what trains do besides a plain run: a second unit, an on-board failure, shunting."""

from contextlib import suppress
from copy import deepcopy
from random import Random
from typing import Final

from etcsim.railway.engineering import engineer
from etcsim.railway.geometry import Path
from etcsim.railway.plan import Mission, Plan
from etcsim.scenario import Scenario, ScenarioError
from etcsim.studies.fuzzing.mishaps import BUSY_S
from etcsim.studies.fuzzing.tracklaying import Data

_LONGEST_MOVE_M: Final = 4000
_AREA_MARGIN_M: Final = 60
"""Around a move: a train that has changed ends stands only roughly where it should."""


def add_rear_units(random: Random, data: Data) -> None:
    """On one railway in two, most trains that change ends have one, and some of the others."""
    if random.random() < 0.5:
        for train in data["trains"]:
            if random.random() < (0.8 if len(train["stops"]) > 2 else 0.2):
                train["rear_unit"] = random.choice(("sleeping", "sleeping", "non_leading"))


def random_breakdown(random: Random, data: Data) -> list[Data]:
    """On one railway in five a unit fails for a while. Its driver may isolate it before that."""
    if random.random() >= 0.2:
        return []
    train, from_s = random.choice(data["trains"])["id"], random.randint(0, BUSY_S)
    fault = {"kind": "onboard_failure", "train": train, "from_s": from_s}
    fault["to_s"] = from_s + random.randint(2, 150)
    if random.random() < 0.3 and train not in _recklessly_driven(data):
        fault["isolate_after_s"] = random.randint(5, 60)
    return [fault]


def with_shunting(random: Random, data: Data, plan: Plan) -> Data:
    """On one railway in four a short mission is a shunting move, if engineering takes that."""
    moves = [
        (train.entry, mission.origin.index, path)
        for train in plan.trains.values()
        if train.id not in _recklessly_driven(data)
        for mission in train.missions
        if (path := _way_of(mission)) and path.length_m < _LONGEST_MOVE_M
    ]
    if random.random() >= 0.25 or not moves:
        return data
    entry, origin, path = random.choice(moves)
    drawn = deepcopy(data)
    train = drawn["trains"][entry]
    stops = train["stops"] = list(train["stops"])  # A train that follows it has the same list.
    call = stops[origin]
    stops[origin] = (call if isinstance(call, dict) else {"stop": call}) | {"shunts": True}
    for track in drawn["tracks"]:
        if run := [stretch for stretch in path.stretches if stretch.track == track["id"]]:
            from_m = max(int(min(it.low_m for it in run)) - _AREA_MARGIN_M, 0)
            to_m = min(int(max(it.high_m for it in run)) + _AREA_MARGIN_M, track["length_m"])
            area = {"kind": "shunting_area", "id": "Yard", "from_m": from_m, "to_m": to_m}
            track.setdefault("conditions", []).append(area)
    with suppress(ScenarioError):
        engineer(Scenario.model_validate(drawn))
        return drawn
    return data


def _way_of(mission: Mission) -> Path | None:
    """From the rear of the train to its last stop."""
    path = mission.body
    for call in mission.calls:
        if (onward := mission.network.shortest_path(path.end, call.position)) is None:
            return None
        path += onward
    return path


def _recklessly_driven(data: Data) -> list[str]:
    """ETCS does not protect against such a driver in SH or IS."""
    return [fault["train"] for fault in data["faults"] if fault["kind"] == "reckless_driver"]
