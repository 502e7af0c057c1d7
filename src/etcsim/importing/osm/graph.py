"""Which track leads to which at a node. OpenStreetMap does not say, so the angles decide."""

import cmath
import math
from collections import defaultdict
from itertools import combinations, pairwise
from typing import Final, NamedTuple

from etcsim.importing.draft import Draft
from etcsim.importing.geography import offset_m
from etcsim.importing.osm.extract import Extract, OsmWay

_SHARPEST_TURN: Final = math.radians(75)
"""No train turns by more than this at one node, however coarsely a curve is mapped."""
_SAME_PLACE: Final = 6
"""Decimals of a degree: about 10 cm."""


class Arm(NamedTuple):
    """The straight from a node to the next of a way."""

    node: int
    to: int
    way: OsmWay
    is_forward: bool
    number: int
    """Its place along the way."""

    def reversed(self) -> "Arm":
        return Arm(self.to, self.node, self.way, not self.is_forward, self.number)


class Passage(NamedTuple):
    a: Arm
    b: Arm
    is_curved: bool = False


def arms_of(extract: Extract, ways: list[OsmWay], draft: Draft) -> dict[int, list[Arm]]:
    """The arms at each node."""
    same = _coinciding(extract, ways, draft)
    arms: dict[int, list[Arm]] = defaultdict(list)
    for way in ways:
        if any(node not in extract.places for node in way.nodes):
            draft.leave_out("the parts whose nodes are not in the file, of the ways", str(way.id))
        for number, (a, b) in enumerate(pairwise(same.get(node, node) for node in way.nodes)):
            if a == b or a not in extract.places or b not in extract.places:
                continue
            if any(arm.to == b for arm in arms[a]):
                draft.leave_out("track that lies on other track, at the nodes", str(a))
                continue
            arms[a].append(Arm(a, b, way, True, number))
            arms[b].append(Arm(b, a, way, False, number))
    return arms


def _coinciding(extract: Extract, ways: list[OsmWay], draft: Draft) -> dict[int, int]:
    """Nodes that stand for another in the same place. Tracks on a bridge only cross."""

    def place(node: int) -> tuple[float, ...]:
        return tuple(round(degrees, _SAME_PLACE) for degrees in extract.places[node])

    known = [[node for node in way.nodes if node in extract.places] for way in ways]
    ends = {node for nodes in known for node in nodes[:1] + nodes[-1:]}
    at: dict[tuple[float, ...], dict[int, None]] = defaultdict(dict)
    for nodes in known:
        for node in nodes:
            at[place(node)][node] = None
        ends.update(b for a, b in pairwise(nodes) if place(a) == place(b))
    same = {}
    for nodes_there in at.values():
        first, *others = sorted(nodes_there, key=lambda node: node in ends)
        for node in (other for other in others if other in ends):
            same[node] = first
            extract.tags[first] = extract.tags.pop(node, {}) | extract.tags.get(first, {})
            draft.mend("two nodes in one place are one", f"{first} and {node}")
    return same


def passages(extract: Extract, arms: list[Arm]) -> tuple[list[Passage], str]:
    """The ways through a node, and what had to be assumed to find them."""
    tags = extract.tags.get(arms[0].node, {})
    if len(arms) < 2 or tags.get("railway") == "buffer_stop":
        return [], ""
    here = extract.places[arms[0].node]
    bearings = {arm: offset_m(here, extract.places[arm.to]) or 1 for arm in arms}

    def leftwards(a: Arm, b: Arm) -> float:
        """The turn of a train that comes in by one arm and leaves by the other."""
        return cmath.phase(bearings[b] / -bearings[a])

    def turn(pair: tuple[Arm, Arm]) -> float:
        return abs(leftwards(*pair))

    possible = sorted((p for p in combinations(arms, 2) if turn(p) < _SHARPEST_TURN), key=turn)
    toes = [arm for arm in arms if all(arm in pair for pair in possible)]
    if len(possible) < 2:
        return [Passage(*pair) for pair in possible], ""
    if toes and not (len(arms) == 3 and tags.get("railway") == "railway_crossing"):
        toe, side = toes[0], {"left": 1, "right": -1}.get(tags.get("railway:turnout_side", ""), 0)
        legs = [b if a == toe else a for a, b in possible]
        normal = min(legs, key=lambda leg: (side * leftwards(toe, leg), "service" in leg.way.tags))
        return [Passage(toe, leg, leg != normal) for leg in legs], ""
    if len(arms) == 4:
        around = sorted(arms, key=lambda arm: cmath.phase(bearings[arm]))
        straight = [p for p in possible if (around.index(p[0]) - around.index(p[1])) % 2 == 0]
    else:
        straight = []
        for pair in possible:
            straight += [] if any(arm in taken for taken in straight for arm in pair) else [pair]
    curves = [Passage(*pair, True) for pair in possible if pair not in straight]
    through, kind = [Passage(*pair) for pair in straight], tags.get("railway:switch")
    if kind == "double_slip":
        return through + curves, ""
    if kind == "single_slip":
        return through + curves, "single slips are double, as their side is not mapped"
    if tags.get("railway") == "switch":
        return through + curves, "switches where four tracks or more meet are double slips"
    is_tagged = tags.get("railway") == "railway_crossing"
    return through, "" if is_tagged else "where tracks cross at a node with no tag, none can turn"
