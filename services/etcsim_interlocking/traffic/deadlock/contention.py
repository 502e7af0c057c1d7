"""Whether a timetable can deadlock at all."""

import math
from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise, product

from etcsim.railway.geometry import Position
from etcsim.railway.graph import Heading
from etcsim.railway.network import Network
from etcsim.railway.plan import TimetabledTrain


def can_deadlock(network: Network, trains: Iterable[TimetabledTrain]) -> bool:
    """False where all traffic flows one way: a train then waits only for one further on.

    But a train that is to be joined waits for one in rear.
    """
    headings: set[Heading] = set()
    runs: set[tuple[Heading, Heading, bool]] = set()
    for train in trains:
        if train.couples:
            return True
        for mission in train.every_mission():
            headings.update((stretch.track, stretch.up) for stretch in mission.body.stretches)
            places = [[mission.start], *([p for _, p in call.choices] for call in mission.calls)]
            for start, goal in (pair for each in pairwise(places) for pair in product(*each)):
                is_ahead = start.track == goal.track and start.ahead_m(goal.at_m) >= 0
                run = ((start.track, start.up), (goal.track, goal.up), is_ahead)
                if run not in runs:
                    runs.add(run)
                    found = _between(network, start, goal, is_ahead)
                    headings.update(found)
                    if any((track, not up) in headings for track, up in found):
                        return True
    return any((track, not up) in headings for track, up in headings) or _has_circle(
        network, headings
    )


def _between(network: Network, start: Position, goal: Position, is_ahead: bool) -> set[Heading]:
    headings = {(start.track, start.up)}
    if not is_ahead:
        headings.update(
            (entry.track, entry.up)
            for _, entry in network.reachable(start)
            if network.distance_m(entry, goal) < math.inf
        )
    # The route that holds the stop may run on over plain joins.
    exits = network.exits(goal.track, goal.up)
    while exits and not exits[0].node.is_junction:
        heading = (exits[0].onto.track, exits[0].onto.up)
        if heading in headings:
            break
        headings.add(heading)
        exits = network.exits(*heading)
    return headings


def _has_circle(network: Network, headings: set[Heading]) -> bool:
    flow: TopologicalSorter[tuple[str, str]] = TopologicalSorter()
    for track, up in headings:
        for passage in network.exits(track, up):
            if (passage.onto.track, passage.onto.up) in headings:
                flow.add(("node", passage.node.id), ("track", track))
                flow.add(("track", passage.onto.track), ("node", passage.node.id))
    try:
        flow.prepare()
    except CycleError:
        return True
    return False
