"""Answers a driver's request for Shunting (SUBSET-026 5.6)."""

from functools import partial
from typing import Final

from etcsim.language.messages import ShuntingAuthorised, ShuntingRefused
from etcsim.language.packets import ShuntingGroups, TrackPacket
from etcsim.language.states import GroupId, Mode, Validity
from etcsim.railway.geometry import Position
from etcsim.railway.signalling.shunting import reaches_level_3, shunting_area_at, stretches_of
from etcsim.railway.trackside import Trackside
from etcsim_rbc.train import SupervisedTrain

_MOST_LISTED: Final = 15
"""SUBSET-040 4.3.2.1.1"""


class Shunting:
    """A train may shunt in a shunting area. It then hangs up, so not in moving block."""

    def __init__(self, trackside: Trackside) -> None:
        self._trackside = trackside
        self._starts = {start.route: start.body.end for start in trackside.starts}

    def answer(self, train: SupervisedTrain, asked_ms: int, now_ms: int) -> None:
        """Message 28, or 27."""
        front = self._front(train)
        area = None if front is None else shunting_area_at(self._trackside.tracks, front)
        if area is None or train.is_stopped or reaches_level_3(self._trackside, area.id):
            train.link.send(partial(ShuntingRefused, asked_ms), now_ms)
        else:
            packets = self._listed(area.id)
            train.link.send(partial(ShuntingAuthorised, asked_ms, packets=packets), now_ms)

    def _front(self, train: SupervisedTrain) -> Position | None:
        """By its report or, at Start of Mission, by where the interlocking has admitted it."""
        way, location = train.way, train.location
        if way is None:
            return None
        if location is not None:
            return way.between(location.front_m, location.front_m).start
        has_not_moved = train.mode is Mode.SB and not train.visit.has_moved
        return self._starts.get(way.first_route) if has_not_moved else None

    def _listed(self, area: str) -> tuple[TrackPacket, ...]:
        """Packet 49, if the area's groups fit one. Those at its limits protect it in any case."""
        groups = {
            GroupId(group.nid_c, group.nid_bg): None
            for stretch in stretches_of(self._trackside.tracks, area)
            for _, group in self._trackside.group_marks.on_stretch(stretch)
        }
        if len(groups) > _MOST_LISTED:
            return ()
        return (ShuntingGroups(tuple(groups), validity=Validity.BOTH),)
