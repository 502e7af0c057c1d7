"""Junctions from net relations. Switches and crossings only add names, branches and speeds."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from etcsim.importing.draft import Draft, Junction, Way
from etcsim.importing.railml3.elements import label, quantity, ref
from etcsim.importing.railml3.locations import NetElements
from etcsim.importing.xml_times import seconds
from etcsim.scenario.model.values import TrackEnd
from etcsim.scenario.reading.xml import XmlElement

Legs = dict[tuple[str, str], tuple[TrackEnd, TrackEnd]]
"""The way over a switch, by the switch's id and its position: left or right."""


def add_junctions(root: XmlElement, net: NetElements, closed: set[str], draft: Draft) -> Legs:
    """`closed` has the ids of whatever is not in use."""
    relations = list(_relations(root, net, closed, draft))
    ways = {name: way for name, way, is_navigable in relations if is_navigable}
    touching = [way for _, way, is_navigable in relations if not is_navigable]
    switches = sorted(
        root.find("switchIS", "crossing"), key=lambda each: bool(each.get("belongsToParent"))
    )
    throws_s = {ref(s, "refersTo"): seconds(s, "typicalThrowTime") for s in root.find("switchIL")}
    legs: Legs = {}
    owners: dict[TrackEnd, XmlElement] = {}
    for switch in switches:
        branches = [b for b in switch.children if b.get("netRelationRef") in ways]
        for branch in branches:
            relation = branch.get("netRelationRef")
            if (way := ways.get(relation)) is None:
                continue
            legs[switch.get("id"), branch.tag.removesuffix("Branch")] = way.a, way.b
            owners.setdefault(way.a, switch)
            ways[relation] = _over(way, branch, switch, branches)
            if switch.get("id") in closed and ways[relation].is_curved:
                draft.leave_out("one leg of the switches that are not in use", label(switch))
                del ways[relation]
        over = [each.get("netRelationRef") or each.get("ref") for each in switch.children]
        touching += [Way(ways[a].a, ways[b].a) for a, b in pairwise(filter(ways.get, over))]
        for track, at_m, _ in net.spots(switch):
            side = TrackEnd(track.id, "start" if at_m < track.length_m / 2 else "end")
            owners.setdefault(side, switch)
    for group in _meeting(_merged(ways.values()), touching):
        found = [owners[end] for way in group for end in (way.a, way.b) if end in owners]
        owner = min(found, key=lambda each: bool(each.get("belongsToParent")), default=None)
        throw_s = max((throws_s.get(each.get("id")) or 0 for each in found), default=0)
        name = label(owner) if owner else str(group[0].a).replace(".", " ")
        draft.junctions.append(Junction(name, group, min(throw_s, 600) or None))
    return legs


def _relations(
    root: XmlElement, net: NetElements, closed: set[str], draft: Draft
) -> Iterator[tuple[str, Way, bool]]:
    """Those between tracks: the id, the way, and whether trains can take it."""
    for relation in root.find("netRelation"):
        names = [ref(relation, "elementA"), ref(relation, "elementB")]
        navigability = relation.get("navigability").lower()
        if navigability not in ("both", "ab", "ba", "none"):
            raise relation.mistake("needs a navigability of Both, AB, BA or None")
        if not all(name in net.tracks for name in names):
            if not all(map(net.is_known, names)):
                draft.leave_out("net relations that lead nowhere", relation.get("id"))
            continue
        a, b = (
            TrackEnd(net.tracks[name].id, "end" if relation.number(key, 0, 1) > 0.5 else "start")
            for name, key in zip(names, ("positionOnA", "positionOnB"), strict=True)
        )
        ends = (b, a) if navigability == "ba" else (a, b)
        is_navigable = navigability != "none" and relation.get("id") not in closed
        yield relation.get("id"), Way(*ends, is_one_way=navigability != "both"), is_navigable


def _over(way: Way, branch: XmlElement, switch: XmlElement, branches: list[XmlElement]) -> Way:
    """The way, with what a switch says of its branch."""
    speeds = (quantity(branch, key, 9999) for key in ("branchingSpeed", "joiningSpeed"))
    kmh = min((max(each, 5) for each in (way.kmh, *speeds) if each and each <= 600), default=None)
    if switch.get("belongsToParent"):
        return way._replace(kmh=kmh)
    side = branch.tag.removesuffix("Branch")
    if side in ("straight", "turning"):
        is_curved = side == "turning"
    elif switch.get("branchCourse") in ("left", "right"):
        is_curved = side == switch.get("branchCourse")
    elif switch.get("continueCourse") in ("left", "right"):
        is_curved = side != switch.get("continueCourse")
    else:
        is_curved = branch is min(
            branches, key=lambda b: quantity(b, "branchingSpeed", 9999) or 999
        )
    return way._replace(is_curved=is_curved, kmh=kmh)


def _meeting(ways: list[Way], touching: list[Way]) -> Iterator[list[Way]]:
    """The ways in groups that lie at one place. Those over a diamond share no end: they touch."""
    linked: dict[TrackEnd, list[TrackEnd]] = defaultdict(list)
    for way in (*ways, *touching):
        linked[way.a].append(way.b)
        linked[way.b].append(way.a)
    place_of: dict[TrackEnd, TrackEnd] = {}
    groups: dict[TrackEnd, list[Way]] = defaultdict(list)
    for way in ways:
        waiting = [way.a]
        while waiting:
            if (end := waiting.pop()) not in place_of:
                place_of[end] = way.a
                waiting += linked[end]
        groups[place_of[way.a]].append(way)
    return iter(groups.values())


def _merged(ways: Iterable[Way]) -> list[Way]:
    """One way for each pair of ends. A file may give each direction a relation of its own."""
    merged: dict[frozenset[TrackEnd], Way] = {}
    for way in ways:
        first = merged.setdefault(frozenset(way[:2]), way)
        merged[frozenset(way[:2])] = first._replace(
            is_curved=first.is_curved or way.is_curved,
            kmh=min(filter(None, (first.kmh, way.kmh)), default=None),
            is_one_way=first.is_one_way and way.is_one_way and first.a == way.a,
        )
    return list(merged.values())
