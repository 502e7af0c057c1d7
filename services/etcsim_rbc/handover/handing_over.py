"""The handing over RBC (SUBSET-026 3.15.1.2, SUBSET-039 4.6.2)."""

import math
from collections.abc import Callable
from enum import IntEnum, auto
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.language.mapping.track_packets import read_track_packet
from etcsim.language.mapping.train_packets import write_train_packet
from etcsim.language.packets import ModeProfile, RadioAuthority, RunningNumber
from etcsim.language.raw.between_rbcs import Kind
from etcsim.language.raw.bits import Row
from etcsim.language.states import GroupId, Mode
from etcsim.railway.geometry import SAME_PLACE_M
from etcsim_rbc.composer import MOST_RESTRICTIONS, PROFILE_OVERHANG_M
from etcsim_rbc.handover.link import Heard, NeighbourLink
from etcsim_rbc.handover.transactions import HandingOver, HandingOverState
from etcsim_rbc.location import Location
from etcsim_rbc.table import Table
from etcsim_rbc.train import SupervisedTrain
from etcsim_rbc.way import End, Territory, Way

_ASK_AGAIN_M: Final = 500.0
"""The next RBC is asked anew when the train has use for this much more."""
_LONGEST_M: Final = 32_766
_ANY_NUMBER_OF_INTERVALS: Final = 31
_MODE_PROFILE: Final = 80
_NOT_CONFIRMED: Final = 1
"""Q_RRICONFSTATUS"""
_ANNOUNCED_MODES: Final = frozenset({Mode.FS, Mode.OS, Mode.SR, Mode.TR, Mode.PT, Mode.LS})
"""SUBSET-039 5.2.1.1. A train in another mode comes to the border in FS."""


class HandingOverEvent(IntEnum):
    BORDER_IN_REACH = auto()
    MORE_WANTED = auto()
    TRAIN_DATA = auto()
    RUNNING_NUMBER = auto()
    FRONT_PASSED = auto()
    TRIPPED_BEYOND = auto()
    ABANDONED = auto()
    """The train will not come to the border after all."""
    CANCELLED = auto()
    """Message 204"""
    TAKEN_OVER = auto()
    """Message 222"""
    RETURNED = auto()
    """The train is back in this area, so the neighbour has had it, message 222 or not."""


_S: Final = HandingOverState
_E: Final = HandingOverEvent
_ONGOING: Final = (_S.PRE_ANNOUNCED, _S.ANNOUNCED, _S.ORPHANED)
_Action = Callable[[SupervisedTrain, HandingOver, int], None]


class HandingOverRole:
    """No authority leads over a border further than the next RBC has offered (3.15.1.2.2)."""

    def __init__(self, link: NeighbourLink, outbox: Outbox) -> None:
        self._link = link
        self._outbox = outbox
        self._latest: dict[GroupId, tuple[SupervisedTrain, HandingOver]] = {}
        """The last handover that was begun at each border."""
        # fmt: off
        self._table = Table[HandingOverState, HandingOverEvent, _Action](
            # states              event               next state        action
            ((_S.IDLE,),          _E.BORDER_IN_REACH, _S.PRE_ANNOUNCED, self._pre_announce),
            (_ONGOING,            _E.MORE_WANTED,     None,             self._request),
            (_ONGOING,            _E.TRAIN_DATA,      None,             self._send_train_data),
            (_ONGOING,            _E.RUNNING_NUMBER,  None,             self._send_running_number),
            ((_S.PRE_ANNOUNCED,), _E.FRONT_PASSED,    _S.ANNOUNCED,     self._announce),
            ((_S.ANNOUNCED,),     _E.TRIPPED_BEYOND,  _S.ORPHANED,      None),
            (_ONGOING,            _E.TAKEN_OVER,      _S.TAKEN_OVER,    self._note_taken_over),
            (_ONGOING,            _E.RETURNED,        _S.TAKEN_OVER,    None),
            ((_S.PRE_ANNOUNCED,), _E.ABANDONED,       _S.IDLE,          self._cancel),
            (_ONGOING,            _E.CANCELLED,       _S.IDLE,          self._note_cancelled),
        )
        # fmt: on

    def offer_for(
        self, train: SupervisedTrain, way: Way, territory: Territory, wanted_m: float, now_ms: int
    ) -> End | None:
        """What the next RBC has offered so far. It is asked for more if more is wanted."""
        handover = train.visit.handover_from(territory) or self._begin(
            train, way, territory, now_ms
        )
        if handover is None:
            return None
        if wanted_m > handover.asked_m + _ASK_AGAIN_M or not handover.asked_m:
            handover.asked_m = wanted_m
            self._handle(_E.MORE_WANTED, train, handover, now_ms)
        return handover.offered

    def follow(self, train: SupervisedTrain, location: Location, now_ms: int) -> None:
        """Take a position report.

        A train that has read the border's group and is then tripped turns to the next RBC for good,
        whether or not it can reach it. It can go on only by the signaller's permission.
        """
        for handover in train.visit.handovers:
            if train.visit.taken_over_m > handover.exit_m:
                self._handle(_E.RETURNED, train, handover, now_ms)
            elif location.max_front_m > handover.exit_m:
                self._handle(_E.FRONT_PASSED, train, handover, now_ms)
                has_read_border = location.group_m > handover.border_m - SAME_PLACE_M
                if has_read_border and train.mode in (Mode.TR, Mode.PT):
                    self._handle(_E.TRIPPED_BEYOND, train, handover, now_ms)

    def forward_train_data(self, train: SupervisedTrain, now_ms: int) -> None:
        """SUBSET-039 4.5.1.6"""
        self._handle_all(_E.TRAIN_DATA, train, now_ms)

    def forward_running_number(self, train: SupervisedTrain, now_ms: int) -> None:
        """SUBSET-039 4.5.1.7"""
        self._handle_all(_E.RUNNING_NUMBER, train, now_ms)

    def cancel(self, train: SupervisedTrain, now_ms: int) -> None:
        """The train will not come to the border after all (3.15.1.2.9)."""
        self._handle_all(_E.ABANDONED, train, now_ms)

    def hear(self, train: SupervisedTrain, heard: Heard, now_ms: int) -> None:
        """Take a message from an accepting RBC."""
        for handover in list(train.visit.handovers):
            is_its = handover.border == heard.border and handover.rbc == heard.rbc
            if not is_its or handover.state not in _ONGOING:
                continue
            if heard.kind is Kind.TAKING_OVER:
                self._handle(_E.TAKEN_OVER, train, handover, now_ms)
            elif heard.kind is Kind.CANCELLATION:
                self._handle(_E.CANCELLED, train, handover, now_ms)
            elif heard.kind is Kind.ROUTE_INFORMATION:
                _take_offer(handover, heard.content)
            elif heard.kind is Kind.CONFIRMATION_REQUEST:
                # No authority is shortened across a border, so the train is not asked (4.5.1.4).
                answer = {"T_RBCCONF": heard.content["T_RBC"], "Q_RRICONFSTATUS": _NOT_CONFIRMED}
                self._send(Kind.CONFIRMATION, train, handover, now_ms, answer)

    def _begin(
        self, train: SupervisedTrain, way: Way, territory: Territory, now_ms: int
    ) -> HandingOver | None:
        """A neighbour takes one handover at a time for a train, and one at a time at a border.

        It would cancel both otherwise (SUBSET-039 4.3.1.5, 4.3.1.6).
        """
        found, rbc = way.border_group(territory.exit_m), territory.next_rbc
        if found is None or rbc is None or train.data is None:
            return None
        if any(each.rbc == rbc and each.state in _ONGOING for each in train.visit.handovers):
            return None
        group, group_m = found
        handover = HandingOver(rbc, GroupId(group.nid_c, group.nid_bg), group_m, territory.exit_m)
        if handover.border in self._latest:
            # This train has a clear way to the border, so the other has passed it or is behind.
            other, earlier = self._latest[handover.border]
            self._handle(_E.ABANDONED, other, earlier, now_ms)
        self._latest[handover.border] = (train, handover)
        train.visit.handovers.append(handover)
        self._handle(_E.BORDER_IN_REACH, train, handover, now_ms)
        return handover

    def _handle_all(self, event: HandingOverEvent, train: SupervisedTrain, now_ms: int) -> None:
        for handover in list(train.visit.handovers):
            self._handle(event, train, handover, now_ms)

    def _handle(
        self, event: HandingOverEvent, train: SupervisedTrain, handover: HandingOver, now_ms: int
    ) -> None:
        handover.state, action = self._table.step(handover.state, event)
        if action is not None:
            action(train, handover, now_ms)

    def _pre_announce(self, train: SupervisedTrain, handover: HandingOver, now_ms: int) -> None:
        handover.pre_announced_ms = now_ms
        mode = train.mode if train.mode in _ANNOUNCED_MODES else Mode.FS
        content: Row = {"M_MODE": mode.value, **_train_data(train)}
        if train.running_number:
            content["packets"] = [write_train_packet(RunningNumber(train.running_number))]
        self._send(Kind.PRE_ANNOUNCEMENT, train, handover, now_ms, content)
        self._record(train, handover, "pre-announced", "3.15.1.2.1", now_ms)

    def _request(self, train: SupervisedTrain, handover: HandingOver, now_ms: int) -> None:
        remaining_m = max(math.ceil(handover.asked_m + PROFILE_OVERHANG_M - handover.border_m), 0)
        content: Row = {
            "D_REMAINDISTANCE": min(remaining_m, _LONGEST_M),
            "N_REMAINEOAINTERVALS": _ANY_NUMBER_OF_INTERVALS,
            "N_REMAINTSR": MOST_RESTRICTIONS,
            "Q_ADDRESTRICTIONS": 0,
        }
        self._send(Kind.ROUTE_REQUEST, train, handover, now_ms, content)

    def _send_train_data(self, train: SupervisedTrain, handover: HandingOver, now_ms: int) -> None:
        self._send(Kind.TRAIN_DATA, train, handover, now_ms, _train_data(train))

    def _send_running_number(
        self, train: SupervisedTrain, handover: HandingOver, now_ms: int
    ) -> None:
        content: Row = {"number": write_train_packet(RunningNumber(train.running_number))}
        self._send(Kind.RUNNING_NUMBER, train, handover, now_ms, content)

    def _announce(self, train: SupervisedTrain, handover: HandingOver, now_ms: int) -> None:
        handover.announced_ms = now_ms
        self._send(Kind.ANNOUNCEMENT, train, handover, now_ms, {})

    def _note_taken_over(self, train: SupervisedTrain, handover: HandingOver, now_ms: int) -> None:
        train.is_anothers = True
        self._record(train, handover, "taken over", "3.15.1.2.8", now_ms)

    def _cancel(self, train: SupervisedTrain, handover: HandingOver, now_ms: int) -> None:
        self._send(Kind.CANCELLATION, train, handover, now_ms, {})
        self._note_cancelled(train, handover, now_ms)

    def _note_cancelled(self, train: SupervisedTrain, handover: HandingOver, now_ms: int) -> None:
        train.visit.handovers.remove(handover)
        self._record(train, handover, "cancelled", "3.15.1.2.9", now_ms)

    def _send(
        self, kind: Kind, train: SupervisedTrain, handover: HandingOver, now_ms: int, content: Row
    ) -> None:
        self._link.send(kind, handover.rbc, train.engine, handover.border, now_ms, content)

    def _record(
        self, train: SupervisedTrain, handover: HandingOver, state: str, clause: str, now_ms: int
    ) -> None:
        detail = {"to": handover.rbc, "state": state, "clause": f"SUBSET-026 {clause}"}
        self._outbox.record(now_ms, "handover", train=train.name, **detail)


def _train_data(train: SupervisedTrain) -> Row:
    return {} if train.data is None else {"train": write_train_packet(train.data)}


def _take_offer(handover: HandingOver, content: Row) -> None:
    country, border_m = handover.border.country, handover.border_m
    rows = [row for row in content.get("packets", ()) if row["NID_PACKET"] == _MODE_PROFILE]
    handover.on_sight = tuple(
        (border_m + area.start_m, border_m + area.end_m)
        for profile in [read_track_packet(row, country) for row in rows]
        if isinstance(profile, ModeProfile)
        for area in profile.areas
        if area.mode is Mode.OS
    )
    authority = read_track_packet(content["authority"], country)
    if isinstance(authority, RadioAuthority):
        danger = authority.danger_point
        danger_m = handover.border_m + (authority.end_m if danger is None else danger.at_m)
        is_open = danger_m > handover.asked_m - 1
        handover.offered = End(handover.border_m + authority.end_m, danger_m, is_open=is_open)
