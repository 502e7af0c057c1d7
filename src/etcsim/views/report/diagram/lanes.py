"""Gives each strand a lane, and each ramp its bridges."""

from collections.abc import Sequence
from statistics import median_low
from typing import Final

from etcsim.views.report.diagram.spans import Line
from etcsim.views.report.diagram.stacking import stacked
from etcsim.views.report.diagram.strands import Strand

_ROUNDS: Final = 4


def lay_out(line: Line, strands: Sequence[Strand]) -> None:
    """Fill in the lanes and bridges of the line's tracks. The longest strand gets lane 0."""
    lanes = _lanes(strands, stacked(strands))
    for strand, lane in zip(strands, lanes, strict=True):
        for track in strand.tracks:
            it = line.tracks[track]
            it.lane = it.start_lane = it.end_lane = lane
    for number, strand in enumerate(strands):
        for (track, high), _, parent, margin, _ in strand.ramps:
            it = line.tracks[track]
            setattr(it, "end_lane" if high else "start_lane", lanes[parent])
            for n, other in enumerate(strands):
                if not other.first <= margin <= other.last:
                    continue
                foot = next((ramp.parent for ramp in other.ramps if ramp.margin == margin), n)
                before, after = lanes[foot] - lanes[parent], lanes[n] - lanes[number]
                # Of two ramps that cross, the shorter strand's passes over.
                if before * after < 0 and (foot == n or n < number):
                    it.bridges.append((high, lanes[foot], lanes[n]))


def _lanes(strands: Sequence[Strand], order: list[int]) -> list[float]:
    """Strands side by side keep their order, and each lies as near its parents as that allows."""
    parents = [[ramp.parent for ramp in strand.ramps] for strand in strands]
    above: list[list[tuple[int, float]]] = [[] for _ in strands]
    below: list[list[tuple[int, float]]] = [[] for _ in strands]
    for place, lower in enumerate(order):
        for upper in order[:place]:
            a, b = strands[upper], strands[lower]
            if a.overlaps(b) or upper in parents[lower] or lower in parents[upper]:
                gap = 0.5 if a.is_link or b.is_link else 1.0
                above[lower].append((upper, gap))
                below[upper].append((lower, gap))
    lanes = [0.0] * len(strands)
    for number in order:
        lanes[number] = max((lanes[n] + gap for n, gap in above[number]), default=0.0)
    near = [list(each) for each in parents]
    for number, each in enumerate(parents):
        for parent in each:
            near[parent].append(number)
    for number in order[::-1] * _ROUNDS:
        if towards := [lanes[n] for n in parents[number] or near[number]]:
            aim = sum(towards) / len(towards) if strands[number].is_link else median_low(towards)
            least = max((lanes[n] + gap for n, gap in above[number]), default=aim)
            most = min((lanes[n] - gap for n, gap in below[number]), default=max(aim, least))
            lanes[number] = min(max(aim, least), most)
    return [lane - lanes[0] for lane in lanes]
