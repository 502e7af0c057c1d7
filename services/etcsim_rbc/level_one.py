"""What a train will be given where it leaves an RBC's area for Level 1.

That authority replaces the RBC's at once (SUBSET-026 3.8.5.1), and would brake a train that had
been counting on more. So the RBC's is never longer, nor faster.
"""

from typing import Final, NamedTuple

from etcsim.language.states import Level
from etcsim.railway.signalling.reach import Reach, SpeedAtSignal, first_authority
from etcsim_rbc.train import SupervisedTrain
from etcsim_rbc.way import End, Territory, Way

_THERE_WITHIN_M: Final = 150.0
"""A train may have to stand so far short of its end of authority."""


class LevelOneEntry(NamedTuple):
    """The first balise group beyond a border that gives an authority, and how far that reaches."""

    group_m: float
    reach: Reach


def entry_beyond(way: Way, territory: Territory) -> LevelOneEntry | None:
    """None unless Level 1 follows a territory, and etcsim's own LEU tells the train of its way."""
    border = way.border_at(territory.exit_m) if territory.exit_m < way.end.at_m else None
    if border is None or border.after.level is not Level.ONE:
        return None
    return _entry_at(way, territory.exit_m)


def _entry_at(way: Way, border_m: float) -> LevelOneEntry | None:
    first = first_authority(way.trackside, way.between(border_m, way.end.at_m))
    if first is None:
        return None
    offset_m, path, signal = first
    group_m = border_m + offset_m
    reach = Reach.over(way.trackside, path, signal, _shown(way, group_m), own=False)
    return LevelOneEntry(group_m, reach)


def within_level_one(entry: LevelOneEntry, train: SupervisedTrain, end: End) -> End:
    """An end of authority, or that of Level 1 if it is nearer and the train has yet to get it."""
    at_m, danger_m, signal = entry.reach.least()
    given = End(entry.group_m + at_m, entry.group_m + danger_m, signal)
    if given.at_m > end.at_m + 1 or given.danger_m > end.danger_m - 1:
        return end
    location, report = train.location, train.report
    if location is None or report is None:
        return given
    # Only Level 1 can lead it on from there, but it may have stopped short of the group.
    is_held = report.speed_ms == 0 and location.front_m > given.at_m - _THERE_WITHIN_M
    return end if is_held or location.group_m > entry.group_m - 1 else given


def signalled_speeds(way: Way) -> list[SpeedAtSignal]:
    """What the Level 1 signals beyond each border show, which belongs in the speed profile.

    That holds for the next RBC's borders too, since this one describes the track of its offer.
    """
    borders = way.trackside.border_marks.on_path(way.between(way.start_m, way.end.at_m))
    entries = [
        _entry_at(way, way.start_m + offset_m)
        for offset_m, border, up in borders
        if border.position.up == up and border.after.level is Level.ONE
    ]
    return [speed for entry in entries if entry for speed in entry.reach.speeds_ahead()]


def _shown(way: Way, group_m: float) -> list[str]:
    """The routes from the next signal on. A lineside signal stays at stop over failed detection."""
    unproved_m = min([way.end.at_m, *[from_m for from_m, to_m in way.unproved if to_m > group_m]])
    return [
        route
        for route, start, end in zip(way.routes[1:], way.ends, way.ends[1:], strict=False)
        if group_m < start.at_m and end.at_m <= unproved_m
    ]
