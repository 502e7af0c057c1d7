"""Train detection sections: cut at signals, danger points and fouling points."""

from itertools import pairwise
from typing import Any

from etcsim.railway.engineering.overlaps import lasting_m
from etcsim.railway.engineering.rules import SAME_PLACE_M
from etcsim.railway.engineering.signalling import Signalling
from etcsim.railway.engineering.site import Site, unique
from etcsim.railway.geometry import Position
from etcsim.scenario.model.plan import SectionStep

_Cuts = dict[str, dict[float, dict[str, str]]]
"""By track and place: the key that ties the cut to a signal, if it has one."""


def cut_sections(site: Site, signalling: Signalling) -> dict[str, tuple[SectionStep, ...]]:
    """The sections of each track, unless it gives its own.

    One at a junction has the junction's name. The others are TRACK/1, TRACK/2, ... going up.
    Where only an RBC border divides one, its further part is TRACK/N#2, so that no number shifts.
    """
    cuts, tracks = _cuts(site, signalling), site.scenario.tracks
    borders = set()
    for track_id, at_m, _ in _borders_in_hybrid_level_3(site, signalling):
        if all(abs(cut_m - at_m) > SAME_PLACE_M for cut_m in cuts[track_id]):
            cuts[track_id][at_m] = {}
            borders.add((track_id, at_m))
    names = {node.id for node in site.network.nodes.values() if node.is_junction}
    names.update(step.id for track in tracks for step in track.sections)

    def cut(track: str) -> tuple[SectionStep, ...]:
        steps, number = [], 0
        for from_m, to_m in pairwise(sorted(cuts[track])):
            way, s_m = site.lines.locate(Position(track, (from_m + to_m) / 2))
            moving = False
            if way.node_ahead and s_m > signalling.fouling_m[way]:
                name = way.node_ahead.id
            elif way.node_behind and -s_m >= signalling.fouling_m[way.opposite]:
                name = way.node_behind.id
            else:
                number += (track, from_m) not in borders
                moving = any(a < s_m < b for a, b in signalling.moving_spans(way))
                name = unique(f"{track}/{number}", names)
            start: dict[str, Any] = cuts[track][from_m] or {"from_m": from_m}
            steps.append(SectionStep.model_construct(None, id=name, moving_block=moving, **start))
        return tuple(steps)

    return {track.id: track.sections or cut(track.id) for track in tracks}


def _cuts(site: Site, signalling: Signalling) -> _Cuts:
    """A cut follows its signal or danger point, unless something fixed lies there too."""
    cuts: _Cuts = {track: {} for track in site.network.lengths_m}

    def cut(place: Position, **tie: str) -> None:
        cuts[place.track][place.at_m] = tie

    signals = [(way, signal) for way in site.ways for signal in signalling.signals[way]]
    for way, signal in signals:
        cut(way.position(lasting_m(site, way, signal)))
    for way, signal in signals:
        cut(way.position(signal.danger_m), from_danger_point=signal.id)
    for way in site.ways:
        cut(way.position(signalling.fouling_m[way]))
        for _, to_m in signalling.moving_spans(way):
            cut(way.position(to_m))
    for way, signal in signals:
        cut(way.position(signal.s_m), from_signal=signal.id)
    for track in site.scenario.tracks:
        for at_m in (0.0, *track.detection_m, track.length_m):
            cut(Position(track.id, at_m))
    return cuts


def _borders_in_hybrid_level_3(site: Site, signalling: Signalling) -> list[Position]:
    """An RBC would take a train in its neighbour's part of a section for a ghost train."""
    return [
        border.position
        for way in (site.ways if site.scenario.engineering.hybrid_level_3 else ())
        for s_m, border in site.borders[way]
        if any(from_m < s_m < to_m for from_m, to_m in signalling.moving_spans(way))
    ]
