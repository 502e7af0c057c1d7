"""The track graph, the areas and the RBCs that a scenario describes."""

import math
from collections.abc import Iterator

from etcsim.language.states import Level
from etcsim.railway.along import DirectedProfile, Profile
from etcsim.railway.geometry import Lie, Position
from etcsim.railway.graph import Graph, Leg, Node, NodeKind, TrackEnd
from etcsim.railway.network import Network
from etcsim.railway.trackside import Area, Border, Rbc
from etcsim.scenario import Problem, Scenario, ScenarioError
from etcsim.scenario.model import values
from etcsim.scenario.model.layout import Crossing, LevelStep
from etcsim.scenario.problems import KeyPath
from etcsim.units import KMH, milliseconds


def build_network(scenario: Scenario) -> Network:
    """The graph, refused if a track end does not exist or is connected twice."""
    tracks = scenario.tracks
    lengths_m = {track.id: track.length_m for track in tracks}
    used: dict[TrackEnd, str] = {}
    nodes = []
    for key, node, ends in _nodes(scenario):
        for end in ends:
            if end.track not in lengths_m:
                raise ScenarioError(Problem(key, f'"{node.id}" joins {end}, which does not exist'))
            if end in used:
                message = f'"{node.id}" joins {end}, which is already joined by "{used[end]}"'
                raise ScenarioError(Problem(key, message))
            used[end] = node.id
        nodes.append(node)
    speeds_ms = {
        up: {t.id: [(s.from_m, s.kmh_going(up) * KMH) for s in t.speeds] for t in tracks}
        for up in (True, False)
    }
    return Network(
        Graph(lengths_m, nodes),
        DirectedProfile(speeds_ms),
        Profile({t.id: [(g.from_m, g.permille) for g in t.gradients] for t in tracks}),
    )


def _nodes(scenario: Scenario) -> Iterator[tuple[KeyPath, Node, list[TrackEnd]]]:
    def throw_ms(own_s: float | None) -> int:
        return milliseconds(scenario.engineering.throw_s if own_s is None else own_s)

    for index, pair in enumerate(scenario.joins):
        a, b = map(_end, pair)
        yield ("joins", index), Node(f"{a}-{b}", NodeKind.JOIN, (Leg(a, b),)), [a, b]
    for index, points in enumerate(scenario.points):
        toe, normal, reverse = map(_end, (points.toe, points.normal, points.reverse))
        legs = (
            Leg(toe, normal, Lie.NORMAL),
            Leg(toe, reverse, Lie.REVERSE, _limit_ms(points.reverse_kmh)),
        )
        node = Node(points.id, NodeKind.POINTS, legs, throw_ms(points.throw_s))
        yield ("points", index), node, [toe, normal, reverse]
    for index, crossing in enumerate(scenario.crossings):
        ends = [_end(end) for end in crossing.first + crossing.second]
        yield ("crossings", index), _crossing(crossing, ends, throw_ms(crossing.throw_s)), ends


def _crossing(crossing: Crossing, ends: list[TrackEnd], throw_ms: int) -> Node:
    a, across_a, b, across_b = ends
    if crossing.slip == "none":
        return Node(crossing.id, NodeKind.CROSSING, (Leg(a, across_a), Leg(b, across_b)))
    limit_ms = _limit_ms(crossing.slip_kmh)
    legs = [
        Leg(a, across_a, Lie.NORMAL),
        Leg(b, across_b, Lie.NORMAL),
        Leg(a, across_b, Lie.REVERSE, limit_ms),
    ]
    if crossing.slip == "double":
        legs.append(Leg(b, across_a, Lie.REVERSE, limit_ms))
    return Node(crossing.id, NodeKind.SLIP, tuple(legs), throw_ms)


def _end(end: values.TrackEnd) -> TrackEnd:
    return TrackEnd(end.track, end.side == "end")


def _limit_ms(kmh: float | None) -> float:
    return math.inf if kmh is None else kmh * KMH


def build_areas(scenario: Scenario) -> Profile[Area]:
    """The level and the RBC everywhere."""

    def area(step: LevelStep) -> Area:
        return Area(Level.from_label(step.level), step.rbc if step.level in ("2", "3") else None)

    return Profile({t.id: [(s.from_m, area(s)) for s in t.levels] for t in scenario.tracks})


def find_borders(network: Network, areas: Profile[Area]) -> list[Border]:
    """Every change of area in both directions. One at a node lies on the track entered."""
    borders = []
    for track in network.lengths_m:
        for up in (True, False):
            entry = network.entry(track, up)
            ways_in = network.exits(track, not up)
            for before in dict.fromkeys(areas.ahead_of(way.onto) for way in ways_in):
                borders.append(Border(entry, before, areas.ahead_of(entry)))
            for at_m in areas.on_track(track)[0][1:]:
                place = Position(track, at_m, up)
                borders.append(Border(place, areas.behind(place), areas.ahead_of(place)))
    return [border for border in borders if border.before != border.after]


def number_rbcs(scenario: Scenario) -> dict[str, Rbc]:
    """The RBCs in the order of first mention, numbered from 1 unless the file says otherwise."""
    names = dict.fromkeys(
        step.rbc for track in scenario.tracks for step in track.levels if step.level in ("2", "3")
    )
    given = scenario.engineering.nid_rbc
    owners: dict[int, str] = {}
    for name, number in given.items():
        if owners.setdefault(number, name) != name:
            message = f'RBCs "{owners[number]}" and "{name}" both have NID_RBC {number}'
            raise ScenarioError(Problem(("engineering", "nid_rbc", name), message))
    free = (number for number in range(1, 2**14 - 1) if number not in owners)
    rbcs = {}
    for name in names:
        number = given[name] if name in given else next(free)
        rbcs[name] = Rbc(name, scenario.engineering.nid_c, number, f"{number:05d}")
    return rbcs
