"""Train detection sections: cut at signals, danger points and fouling points."""

import math
from collections import defaultdict
from itertools import pairwise

from etcsim.railway.along import Profile
from etcsim.railway.engineering.lines import Line
from etcsim.railway.engineering.signalling import Signalling
from etcsim.railway.engineering.site import Site, unique
from etcsim.railway.geometry import Position, Stretch
from etcsim.railway.network import Node
from etcsim.railway.trackside import Section


def cut_sections(site: Site, signalling: Signalling) -> tuple[dict[str, Section], Profile[Section]]:
    """The sections by name, and by place.

    One at a junction has the junction's name. The others are TRACK/1, TRACK/2, ... going up.
    """
    cuts_m = _cuts(site, signalling)
    names = {node.id for node in site.network.nodes.values() if node.is_junction}
    at_junctions: dict[Node, list[Stretch]] = defaultdict(list)
    sections = []
    for track in site.network.lengths_m:
        number = 0
        for from_m, to_m in pairwise(sorted(cuts_m[track])):
            stretch = Stretch(track, from_m, to_m)
            way, s_m = site.lines.locate(Position(track, (from_m + to_m) / 2))
            if way.node_ahead and s_m > signalling.fouling_m[way]:
                at_junctions[way.node_ahead].append(stretch)
            elif way.node_behind and -s_m >= signalling.fouling_m[way.opposite]:
                at_junctions[way.node_behind].append(stretch)
            else:
                number += 1
                moving = any(a < s_m < b for a, b in signalling.moving_spans(way))
                parts = _sub_sections(site, stretch) if moving else ()
                name = unique(f"{track}/{number}", names)
                sections.append(Section(name, (stretch,), None, moving, parts))
    sections += [Section(node.id, tuple(legs), node.id) for node, legs in at_junctions.items()]

    steps: dict[str, list[tuple[float, Section]]] = defaultdict(list)
    for section in sections:
        for stretch in section.stretches:
            steps[stretch.track].append((stretch.from_m, section))
    for each in steps.values():
        each.sort(key=lambda step: step[0])
    return {section.id: section for section in sections}, Profile(steps)


def _cuts(site: Site, signalling: Signalling) -> dict[str, set[float]]:
    cuts_m = {track: {0.0, length_m} for track, length_m in site.network.lengths_m.items()}
    for line in site.lines.all:
        for x_m in _line_cuts(line, signalling):
            track, at_m, _ = line.position(x_m)
            cuts_m[track].add(min(at_m, site.network.lengths_m[track]))
    for given in site.scenario.tracks:
        for at_m in given.detection_m:
            cuts_m[given.id].add(at_m)
    return cuts_m


def _line_cuts(line: Line, signalling: Signalling) -> list[float]:
    cuts_m = [x_m for span in signalling.moving[line] for x_m in span]
    for way in line.ways:
        cuts_m.append(way.flip(signalling.fouling_m[way]))
        for post in signalling.posts[way]:
            cuts_m += [way.flip(post.s_m), way.flip(post.danger_m)]
    return cuts_m


def _sub_sections(site: Site, stretch: Stretch) -> tuple[Stretch, ...]:
    engineering = site.scenario.engineering
    if not engineering.hybrid_level_3:
        return ()
    count = math.ceil(stretch.length_m / engineering.sub_section_m)
    bounds_m = [stretch.from_m + stretch.length_m * n / count for n in range(count)]
    return tuple(Stretch(stretch.track, a, b) for a, b in pairwise([*bounds_m, stretch.to_m]))
