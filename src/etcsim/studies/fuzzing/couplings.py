"""Draws trains that join and split."""

from contextlib import suppress
from random import Random
from typing import Final

from etcsim.railway.engineering import engineer
from etcsim.railway.moves.impasses import impasses
from etcsim.scenario import Scenario, ScenarioError
from etcsim.studies.fuzzing.mishaps import random_actions, random_faults
from etcsim.studies.fuzzing.operations import random_breakdown
from etcsim.studies.fuzzing.tracklaying import Data

_SHARE: Final = 0.15
_TRIES: Final = 8


def with_couplings(random: Random, data: Data, share: float = _SHARE) -> Data:
    """In some railways a train that is joined, or splits, takes the place of the first two.

    They get new faults and actions. A pair that `etcsim check` says may deadlock is drawn afresh.
    """
    for _ in range(_TRIES if random.random() < share else 0):
        with suppress(ScenarioError):
            trains = _pair(random, data) + data["trains"][2:]
            drawn: Data = data | {"trains": trains, "faults": [], "actions": []}
            plan = engineer(Scenario.model_validate(drawn))
            if any(impasses(plan)):
                continue
            drawn |= {
                "faults": random_faults(random, plan),
                "actions": random_actions(random, plan),
            }
            drawn["faults"] += random_breakdown(random, drawn)
            return drawn
    return data


def _pair(random: Random, data: Data) -> list[Data]:
    """The host runs from end to end of one of the railway's own journeys."""
    stops = [stop["id"] for track in data["tracks"] for stop in track.get("stops", ())]
    model = random.choice(data["trains"])
    first, *between, last = (it["stop"] if isinstance(it, dict) else it for it in model["stops"])
    others = [it for it in stops if it not in (first, last)]
    if not (between or others):
        raise ScenarioError
    stop = random.choice(between or others)
    elsewhere = random.choice([it for it in stops if it != stop])
    call = {"stop": stop, "dwell_s": random.randint(0, 40)}
    # A host that came back by a loop could find its own portion in the way.
    if random.random() < 0.6 or first == last:
        call["joined_by"], calls = "T2", [random.choice((first, elsewhere)), stop]
    else:
        call["splits_off"], calls = "T2", [stop, random.choice((last, first, elsewhere))]
    return [
        {"id": name, "stock": model["stock"], "depart_s": random.randint(0, 120), "stops": each}
        for name, each in (("T1", [first, call, last]), ("T2", calls))
    ]
