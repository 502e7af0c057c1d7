"""The search for the least headway, to the second."""

import math
from dataclasses import dataclass

from etcsim.errors import InputError
from etcsim.headway.bottleneck import TOLERANCE_S, Bottleneck, delays_s, find_bottleneck
from etcsim.headway.pair import APART_S, Pair
from etcsim.scenario import Scenario


@dataclass(frozen=True)
class Headway:
    """The least time between two trains' departures at which the second loses no time."""

    leader: str
    follower: str
    headway_s: int
    trains_per_hour: float
    running_s: float
    """The follower's, when it is alone."""
    bottleneck: Bottleneck


def measure_headway(
    scenario: Scenario, leader: str | None = None, follower: str | None = None
) -> Headway:
    """By default the scenario's first train leads, and one like it follows.

    Raises InputError if there are no such trains, or they cannot make their journeys.
    """
    pair = Pair(scenario, leader, follower)
    alone = pair.run(APART_S)
    # The time that a follower loses tells how much later it should have left.
    short_s, enough_s, trial_s = 0, APART_S, 1
    hindered = None
    while enough_s - short_s > 1:
        runs = pair.run(trial_s)
        lost_s = max(delays_s(runs, alone), default=0.0)
        if lost_s > TOLERANCE_S:
            short_s, hindered = trial_s, runs
        else:
            enough_s = trial_s
        if enough_s < APART_S:
            trial_s = (short_s + enough_s) // 2
        elif short_s < alone.leader[-1].t_s + APART_S + 60:
            trial_s = short_s + 2 * math.ceil(lost_s) if short_s > 1 else 1 + math.ceil(lost_s)
        else:
            raise InputError("no headway can be measured: the follower's runs alone differ")
    if hindered is None:
        raise InputError("no headway can be measured: the follower never reaches 10 km/h")
    return Headway(
        pair.leader.id,
        pair.follower.id,
        enough_s,
        round(3600 / enough_s, 1),
        round(alone.running_s, 1),
        find_bottleneck(pair.plan(short_s), hindered, alone),
    )
