"""Lays the network out on paper, so that tracks touch only where they are joined.

    spans      from left to right: each track gets a *line*, which is a connected part of the
               network, and a span of metres along it. What cannot run that way is cut open
    strands    tracks that lead straight on form a *strand*, which keeps to one *lane*. Where it
               branches off another, it begins with a *ramp*
    sides      to which side it does so on the ground, if the tracks have coordinates
    stacking   the order of the strands from top to bottom in which the fewest ramps cross one
    lanes      the lane of each strand, and a *bridge* wherever a ramp still crosses a track

Every junction lies on a *column*, and a ramp lies in the margin beside its column. So a page may
make each margin, and each gap between two columns, as wide as it likes: no tracks come to touch.
"""

from etcsim.recording.layout import Layout
from etcsim.views.report.diagram.lanes import lay_out
from etcsim.views.report.diagram.spans import Drawn, lines_of
from etcsim.views.report.diagram.strands import strands_of

__all__ = ["Drawn", "draw"]


def draw(layout: Layout) -> dict[str, Drawn]:
    """The place of every track."""
    drawn: dict[str, Drawn] = {}
    with_stops = {stop.track for stop in layout.stops}
    ground = {track.id: track for track in layout.tracks}
    for line in lines_of(layout):
        lay_out(line, strands_of(line, with_stops, ground))
        drawn |= line.tracks
    return drawn
