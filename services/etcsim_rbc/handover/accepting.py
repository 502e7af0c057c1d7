"""The accepting RBC (SUBSET-026 3.15.1.4)."""

import math
from typing import Final

from etcsim.language.mapping.fields import ANY_COUNTRY
from etcsim.language.mapping.track_packets import write_track_packet
from etcsim.language.mapping.train_packets import read_train_packet
from etcsim.language.packets import TrainData
from etcsim.language.raw.between_rbcs import Kind
from etcsim.language.raw.bits import Row
from etcsim.language.states import GroupId, Mode
from etcsim.railway.description import validity_along
from etcsim_rbc.composer import Composer, mode_profile
from etcsim_rbc.handover.link import Heard, NeighbourLink
from etcsim_rbc.limits import Limits
from etcsim_rbc.location import Location
from etcsim_rbc.occupancy import Occupancy
from etcsim_rbc.train import Accepting, Train
from etcsim_rbc.way import Territory, Way

_UNCHANGED: Final = 0
_CREATED: Final = 1
_EXTENDED: Final = 2
"""Q_RRIMACHANGE"""


class AcceptingRole:
    """Offers the previous RBC an authority from the border, then takes the train over."""

    def __init__(
        self,
        link: NeighbourLink,
        limits: Limits,
        occupancy: Occupancy,
        composer: Composer,
    ) -> None:
        self._link = link
        self._limits = limits
        self._occupancy = occupancy
        self._composer = composer

    def hear(self, train: Train, heard: Heard, now_ms: int) -> None:
        """Take a message from a handing over RBC."""
        if heard.kind is Kind.PRE_ANNOUNCEMENT:
            train.accepting[heard.border] = Accepting(heard.rbc)
            if "train" in heard.content and train.data is None:
                data = read_train_packet(heard.content["train"])
                train.data = data if isinstance(data, TrainData) else None
        elif heard.kind is Kind.ROUTE_REQUEST and heard.border in train.accepting:
            train.accepting[heard.border].remaining_m = heard.content["D_REMAINDISTANCE"]
        elif heard.kind is Kind.CANCELLATION:
            train.accepting.pop(heard.border, None)

    @staticmethod
    def follow_way(train: Train, way: Way) -> None:
        """Forget the borders that the train has passed without a word."""
        for border, accepting in list(train.accepting.items()):
            if accepting.entry_m < way.rear_m:
                del train.accepting[border]

    def offer(self, train: Train, way: Way, now_ms: int) -> None:
        """Send route related information whenever it grows or changes (3.15.1.4.1)."""
        for territory in way.territories:
            if territory.previous_rbc and territory.entry_m > train.visit.taken_over_m + 0.01:
                self._offer(train, way, territory, now_ms)

    def _offer(self, train: Train, way: Way, territory: Territory, now_ms: int) -> None:
        if (found := way.border_group(territory.entry_m)) is None:
            return
        group, group_m = found
        border = GroupId(group.nid_c, group.nid_bg)
        accepting = train.accepting.get(border)
        if accepting is None or not accepting.remaining_m:
            return
        accepting.entry_m = territory.entry_m
        end = self._limits.find(train, way, territory, group_m + accepting.remaining_m, now_ms)
        before = accepting.offered
        if end.at_m > (before.at_m if before else max(group_m, territory.entry_m)) + 0.01:
            change = {"Q_RRIMACHANGE": _EXTENDED if before else _CREATED}
        elif before and accepting.is_outdated:
            end, change = before, {"Q_RRIMACHANGE": _UNCHANGED, "Q_TDCHANGE": 1}
        else:
            return
        accepting.offered, accepting.is_outdated = end, False
        self._occupancy.extend(train, way, end.danger_m)
        train.visit.granted_m = max(train.visit.granted_m, end.at_m)
        validity = validity_along(group, way.between(group_m, end.danger_m))
        authority = self._composer.authority(end, group_m, validity)
        packets = self._composer.describe(way, group, group_m, end.danger_m)
        packets += mode_profile(way, group_m, end, validity)
        rows = [write_track_packet(packet, ANY_COUNTRY) for packet in packets]
        required = {row["NID_PACKET"]: row for row in rows if row["NID_PACKET"] in (21, 27)}
        content: Row = {
            **change,
            "Q_MATIMER": 0,
            "authority": write_track_packet(authority, ANY_COUNTRY),
            "gradients": required[21],
            "speeds": required[27],
            "packets": [row for row in rows if row["NID_PACKET"] not in required],
        }
        self._link.send(Kind.ROUTE_INFORMATION, accepting.rbc, train.name, border, now_ms, content)

    def follow(self, train: Train, way: Way, location: Location, now_ms: int) -> None:
        """Take responsibility for a train that has passed the border (3.15.1.4.2)."""
        visit, behind_m = train.visit, -math.inf
        for territory in way.territories:
            if territory.previous_rbc is None:
                has_come = location.min_front_m > behind_m
            else:
                has_come = _has_switched(train, territory, location)
                if has_come and territory.entry_m > visit.taken_over_m + 0.01:
                    self._take_over(train, way, territory, now_ms)
            if has_come and behind_m > visit.left_m:
                visit.left_m = behind_m
            behind_m = territory.exit_m

    def _take_over(self, train: Train, way: Way, territory: Territory, now_ms: int) -> None:
        train.visit.taken_over_m = territory.entry_m
        train.dialogue.must_resend = True
        if (found := way.border_group(territory.entry_m)) is not None:
            border = GroupId(found[0].nid_c, found[0].nid_bg)
            if (accepting := train.accepting.pop(border, None)) is not None:
                train.dialogue.authority = accepting.offered
                self._link.send(Kind.TAKING_OVER, accepting.rbc, train.name, border, now_ms, {})


def _has_switched(train: Train, territory: Territory, location: Location) -> bool:
    """A trip deletes the order to change RBC (SUBSET-026 4.10), so the place is not enough then.

    The border's balise group gives the order anew, and Start goes to the supervising RBC only.
    """
    if location.max_front_m < territory.entry_m:
        return False
    has_read_border = location.group_m > territory.entry_m - 0.01
    return train.mode not in (Mode.TR, Mode.PT) or has_read_border or train.dialogue.wants_start
