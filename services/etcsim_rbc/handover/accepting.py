"""The accepting RBC (SUBSET-026 3.15.1.4, SUBSET-039 4.6.3)."""

import math
from collections.abc import Callable
from enum import IntEnum, auto
from typing import Final

from etcsim.language.mapping.fields import ANY_COUNTRY
from etcsim.language.mapping.track_packets import write_track_packet
from etcsim.language.mapping.train_packets import read_train_packet
from etcsim.language.packets import RunningNumber, TrainData
from etcsim.language.raw.between_rbcs import Kind
from etcsim.language.raw.bits import Row
from etcsim.language.states import GroupId, Mode
from etcsim.railway.description import validity_along
from etcsim.railway.geometry import SAME_PLACE_M
from etcsim.railway.trackside import BaliseGroup
from etcsim_rbc.authority import AuthorityEvent, AuthorityState
from etcsim_rbc.composer import MOST_RESTRICTIONS, PROFILE_OVERHANG_M, Composer
from etcsim_rbc.handover.link import Heard, NeighbourLink
from etcsim_rbc.handover.transactions import Accepting, AcceptingState
from etcsim_rbc.limits import Limits
from etcsim_rbc.location import Location
from etcsim_rbc.occupancy import Occupancy
from etcsim_rbc.pacing import Pacing
from etcsim_rbc.table import Table
from etcsim_rbc.train import SupervisedTrain
from etcsim_rbc.way import End, Territory, Way

_UNCHANGED: Final = 0
_CREATED: Final = 1
_EXTENDED: Final = 2
_SHORTENED: Final = 3
"""Q_RRIMACHANGE"""
_REVERSING: Final = (138, 139)
"""Message 221 cannot carry these packets."""


class AcceptingEvent(IntEnum):
    PRE_ANNOUNCED = auto()
    """Message 201"""
    REQUESTED = auto()
    """Message 202"""
    OFFERED = auto()
    OUTDATED = auto()
    FRONT_PASSED = auto()
    CANCELLED = auto()
    """Message 204, or train detection shows that the train has passed without a word."""


_S: Final = AcceptingState
_E: Final = AcceptingEvent
_ASKED: Final = (_S.REQUESTED, _S.OFFERED, _S.OUTDATED)
_ONGOING: Final = (_S.PRE_ANNOUNCED, *_ASKED)
_Action = Callable[[SupervisedTrain, Accepting, int], None]


class AcceptingRole:
    """Offers the previous RBC an authority from the border, then takes the train over."""

    def __init__(
        self,
        link: NeighbourLink,
        limits: Limits,
        occupancy: Occupancy,
        composer: Composer,
        pacing: Pacing,
    ) -> None:
        self._link = link
        self._limits = limits
        self._occupancy = occupancy
        self._composer = composer
        self._pacing = pacing
        # fmt: off
        self._table = Table[AcceptingState, AcceptingEvent, _Action](
            # states              event             next state        action
            ((_S.IDLE,),          _E.PRE_ANNOUNCED, _S.PRE_ANNOUNCED, self._begin),
            ((_S.PRE_ANNOUNCED,), _E.REQUESTED,     _S.REQUESTED,     None),
            (_ASKED,              _E.OFFERED,       _S.OFFERED,       None),
            ((_S.OFFERED,),       _E.OUTDATED,      _S.OUTDATED,      None),  # 3.15.1.4.1
            (_ONGOING,            _E.FRONT_PASSED,  _S.IDLE,          self._take_over),
            (_ONGOING,            _E.CANCELLED,     _S.IDLE,          self._end),
        )
        # fmt: on

    def hear(self, train: SupervisedTrain, heard: Heard, now_ms: int) -> None:
        """Take a message from a handing over RBC."""
        kind, content = heard.kind, heard.content
        if kind is Kind.PRE_ANNOUNCEMENT:
            self._handle(_E.PRE_ANNOUNCED, train, Accepting(heard.rbc, heard.border), now_ms)
        accepting = train.accepting.get(heard.border)
        if accepting is None:
            return
        if kind in (Kind.PRE_ANNOUNCEMENT, Kind.TRAIN_DATA, Kind.RUNNING_NUMBER):
            self._take_train_packets(train, content)
        if kind is Kind.TRAIN_DATA:
            self._handle(_E.OUTDATED, train, accepting, now_ms)  # SUBSET-039 4.5.2.6
        elif kind is Kind.ROUTE_REQUEST:
            accepting.remaining_m = float(content["D_REMAINDISTANCE"])
            accepting.remaining_restrictions = min(content["N_REMAINTSR"], MOST_RESTRICTIONS)
            self._handle(_E.REQUESTED, train, accepting, now_ms)
        elif kind is Kind.CANCELLATION:
            self._handle(_E.CANCELLED, train, accepting, now_ms)
        elif kind is Kind.ACKNOWLEDGEMENT and content["T_RBCACK"] == accepting.shortened_stamp:
            accepting.shortened_stamp = None

    def outdate(self, train: SupervisedTrain, now_ms: int) -> None:
        """The track that has been offered for a train is no longer as it was described."""
        for accepting in train.accepting.values():
            self._handle(_E.OUTDATED, train, accepting, now_ms)

    def follow_way(self, train: SupervisedTrain, way: Way, now_ms: int) -> None:
        """Forget the borders that the train has passed without a word."""
        for accepting in list(train.accepting.values()):
            if accepting.entry_m < way.rear_m:
                self._handle(_E.CANCELLED, train, accepting, now_ms)

    def offer(self, train: SupervisedTrain, way: Way, now_ms: int) -> None:
        """Send route related information whenever it has changed (3.15.1.4.1).

        Round a ring a way may pass a border twice. The handover there is for the first time.
        """
        borders: set[str] = set()
        for territory in way.territories:
            is_ahead = territory.entry_m > train.visit.taken_over_m + SAME_PLACE_M
            found = way.border_group(territory.entry_m) if is_ahead else None
            if territory.previous_rbc and found is not None and found[0].id not in borders:
                borders.add(found[0].id)
                self._offer(train, way, territory, found[0], found[1], now_ms)

    def follow(self, train: SupervisedTrain, way: Way, location: Location, now_ms: int) -> None:
        """Note the territories that a train has left, and take it over at a border (3.15.1.4.2)."""
        visit, behind_m = train.visit, -math.inf
        for territory in way.territories:
            if territory.previous_rbc is None:
                has_come = location.min_front_m > behind_m
            else:
                has_come = _has_switched(train, territory, location)
                if has_come and territory.entry_m > visit.taken_over_m + SAME_PLACE_M:
                    self._pass_border(train, way, territory, now_ms)
            if has_come and behind_m > visit.left_m:
                visit.left_m = behind_m
            behind_m = territory.exit_m
            # A mission may begin with only its rear in this area, and so under another RBC.
            is_anothers = bool(train.accepting) and visit.handover_from(territory) is None
            if (is_anothers or not train.is_in_radio_level) and location.max_front_m > behind_m:
                visit.left_m = max(visit.left_m, behind_m)

    def _pass_border(
        self, train: SupervisedTrain, way: Way, territory: Territory, now_ms: int
    ) -> None:
        train.visit.taken_over_m = territory.entry_m
        train.authority.handle(AuthorityEvent.OUTDATED)
        if (found := way.border_group(territory.entry_m)) is not None:
            accepting = train.accepting.get(GroupId(found[0].nid_c, found[0].nid_bg))
            if accepting is not None:
                self._handle(_E.FRONT_PASSED, train, accepting, now_ms)

    def _handle(
        self, event: AcceptingEvent, train: SupervisedTrain, accepting: Accepting, now_ms: int
    ) -> None:
        accepting.state, action = self._table.step(accepting.state, event)
        if action is not None:
            action(train, accepting, now_ms)

    def _begin(self, train: SupervisedTrain, accepting: Accepting, now_ms: int) -> None:
        train.accepting[accepting.border], train.is_anothers = accepting, True

    def _end(self, train: SupervisedTrain, accepting: Accepting, now_ms: int) -> None:
        del train.accepting[accepting.border]

    def _take_over(self, train: SupervisedTrain, accepting: Accepting, now_ms: int) -> None:
        self._end(train, accepting, now_ms)
        if accepting.offered is not None and train.mode in (Mode.FS, Mode.OS, Mode.LS):
            train.authority.handle(AuthorityEvent.TAKEN_OVER)
            train.authority.end = accepting.offered
        self._link.send(Kind.TAKING_OVER, accepting.rbc, train.engine, accepting.border, now_ms, {})

    def _take_train_packets(self, train: SupervisedTrain, content: Row) -> None:
        """What the train itself has said in this session takes precedence (3.15.1.4.3)."""
        rows = [content[key] for key in ("train", "number") if key in content]
        for packet in map(read_train_packet, [*rows, *content.get("packets", ())]):
            if isinstance(packet, RunningNumber):
                train.running_number = packet.running_number
            elif isinstance(packet, TrainData) and (train.data is None or train.report is None):
                train.data, train.reach_m = packet, self._pacing.typical_reach_m(packet)

    def _offer(
        self,
        train: SupervisedTrain,
        way: Way,
        territory: Territory,
        group: BaliseGroup,
        group_m: float,
        now_ms: int,
    ) -> None:
        accepting = train.accepting.get(GroupId(group.nid_c, group.nid_bg))
        if accepting is None or accepting.state not in _ASKED:
            return
        accepting.entry_m, before = territory.entry_m, accepting.offered
        # Nothing in the message may lie beyond what was asked for (SUBSET-039 5.3.1.2).
        at_most_m = group_m + accepting.remaining_m - PROFILE_OVERHANG_M
        end = self._limits.find(train, way, territory, at_most_m, now_ms)
        if end.at_m > (before.at_m if before else max(group_m, territory.entry_m)) + SAME_PLACE_M:
            change = _EXTENDED if before else _CREATED
        elif before and before.danger_m > way.end.danger_m + SAME_PLACE_M and end.at_m > group_m:
            change = _SHORTENED
        elif before and accepting.state is AcceptingState.OUTDATED:
            end, change = before, _UNCHANGED
        else:
            return
        if accepting.shortened_stamp is not None:
            change = _SHORTENED  # SUBSET-039 5.3.1.11
        accepting.offered = end
        self._handle(_E.OFFERED, train, accepting, now_ms)
        self._occupancy.extend(train, way, end.danger_m)
        train.visit.granted_m = max(train.visit.granted_m, end.at_m)
        train.visit.untimed_m = max(train.visit.untimed_m, end.at_m)
        content = self._information(way, group, group_m, end, accepting.remaining_restrictions)
        content["Q_RRIMACHANGE"] = change
        if change == _UNCHANGED:
            content["Q_TDCHANGE"] = 1
        stamp = self._link.send(
            Kind.ROUTE_INFORMATION, accepting.rbc, train.engine, accepting.border, now_ms, content
        )
        accepting.shortened_stamp = stamp if change == _SHORTENED else None

    def _information(
        self, way: Way, group: BaliseGroup, group_m: float, end: End, restrictions: int
    ) -> Row:
        """The packets of message 221. None may reset what a train has (SUBSET-039 5.3.1.4)."""
        validity = validity_along(group, way.between(group_m, end.danger_m))
        authority = self._composer.authority(end, group_m, validity)
        packets = self._composer.describe(way, group, group_m, end.danger_m, restrictions)
        packets += self._composer.mode_profile(way, group_m, end, validity)
        rows = [write_track_packet(packet, ANY_COUNTRY) for packet in packets]
        required = {row["NID_PACKET"]: row for row in rows if row["NID_PACKET"] in (21, 27)}
        left_out = {*required, *_REVERSING}
        optional = [row for row in rows if row["NID_PACKET"] not in left_out]
        return {
            "Q_MATIMER": 0,
            "authority": write_track_packet(authority, ANY_COUNTRY),
            "gradients": required[21],
            "speeds": required[27],
            "packets": [row for row in optional if not row.get("Q_TRACKINIT")],
        }


def _has_switched(train: SupervisedTrain, territory: Territory, location: Location) -> bool:
    """A trip deletes the order to change RBC (SUBSET-026 4.10), so the place is not enough then.

    The border's balise group gives the order anew, and Start goes to the supervising RBC only.
    """
    if location.max_front_m < territory.entry_m:
        return False
    has_read_border = location.group_m > territory.entry_m - SAME_PLACE_M
    wants_start = train.authority.state is AuthorityState.REQUESTED
    return train.mode not in (Mode.TR, Mode.PT) or has_read_border or wants_start
