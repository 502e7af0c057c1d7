"""The handing over RBC (SUBSET-026 3.15.1.2)."""

import math
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.language.mapping.track_packets import read_track_packet
from etcsim.language.mapping.train_packets import write_train_packet
from etcsim.language.packets import RadioAuthority
from etcsim.language.raw.between_rbcs import Kind
from etcsim.language.raw.bits import Row
from etcsim.language.states import GroupId, Mode
from etcsim_rbc.handover.link import Heard, NeighbourLink
from etcsim_rbc.location import Location
from etcsim_rbc.train import HandingOver, Train
from etcsim_rbc.way import End, Territory, Way

_ASK_AGAIN_M: Final = 500.0
"""The next RBC is asked anew when the train has use for this much more."""
_LONGEST_M: Final = 32_766
_NO_RESTRICTION: Final = 31
_ANNOUNCED_MODES: Final = frozenset({Mode.FS, Mode.OS, Mode.SR, Mode.TR, Mode.PT, Mode.LS})
"""SUBSET-039 5.2.1.1. A train in another mode comes to the border in FS."""


class HandingOverRole:
    """No authority leads over a border further than the next RBC has offered (3.15.1.2.2)."""

    def __init__(self, link: NeighbourLink, outbox: Outbox) -> None:
        self._link = link
        self._outbox = outbox

    def offer_for(
        self, train: Train, way: Way, territory: Territory, wanted_m: float, now_ms: int
    ) -> End | None:
        """What the next RBC has offered so far. It is asked for more if more is wanted."""
        handover = train.visit.handover_from(territory) or self._pre_announce(
            train, way, territory, now_ms
        )
        if handover is None:
            return None
        if wanted_m > handover.asked_m + _ASK_AGAIN_M or not handover.asked_m:
            handover.asked_m = wanted_m
            remaining_m = max(math.ceil(wanted_m - handover.border_m), 0)
            content: Row = {
                "D_REMAINDISTANCE": min(remaining_m, _LONGEST_M),
                "N_REMAINEOAINTERVALS": _NO_RESTRICTION,
                "N_REMAINTSR": _NO_RESTRICTION,
                "Q_ADDRESTRICTIONS": 0,
            }
            self._send(Kind.ROUTE_REQUEST, train, handover, now_ms, content)
        return handover.offered

    def follow(self, train: Train, location: Location, now_ms: int) -> None:
        """Announce a train whose max safe front end has passed the border (3.15.1.2.6)."""
        for handover in train.visit.handovers:
            if handover.announced_ms is None and location.max_front_m > handover.exit_m:
                handover.announced_ms = now_ms
                self._send(Kind.ANNOUNCEMENT, train, handover, now_ms, {})

    def cancel(self, train: Train, now_ms: int) -> None:
        """The train will not come to the border after all (3.15.1.2.9)."""
        for handover in list(train.visit.handovers):
            if not handover.is_taken_over and handover.announced_ms is None:
                train.visit.handovers.remove(handover)
                self._send(Kind.CANCELLATION, train, handover, now_ms, {})
                self._record(train, handover, "cancelled", "3.15.1.2.9", now_ms)

    def hear(self, train: Train, heard: Heard, now_ms: int) -> None:
        """Take a message from an accepting RBC."""
        at_border = (
            each for each in reversed(train.visit.handovers) if each.border == heard.border
        )
        handover = next(at_border, None)
        if handover is None or handover.rbc != heard.rbc:
            return
        if heard.kind is Kind.TAKING_OVER:
            handover.is_taken_over = True
            self._record(train, handover, "taken over", "3.15.1.2.8", now_ms)
        elif heard.kind is Kind.ROUTE_INFORMATION:
            authority = read_track_packet(heard.content["authority"], heard.border.country)
            if isinstance(authority, RadioAuthority):
                danger = authority.danger_point
                danger_m = authority.end_m if danger is None else danger.at_m
                end = End(handover.border_m + authority.end_m, handover.border_m + danger_m)
                handover.offered = end._replace(is_open=end.danger_m > handover.asked_m - 1)

    def _pre_announce(
        self, train: Train, way: Way, territory: Territory, now_ms: int
    ) -> HandingOver | None:
        found, rbc = way.border_group(territory.exit_m), territory.next_rbc
        if found is None or rbc is None or train.data is None:
            return None
        group, group_m = found
        handover = HandingOver(rbc, GroupId(group.nid_c, group.nid_bg), group_m, territory.exit_m)
        train.visit.handovers.append(handover)
        mode = train.mode if train.mode in _ANNOUNCED_MODES else Mode.FS
        content: Row = {"M_MODE": mode.value, "train": write_train_packet(train.data)}
        self._send(Kind.PRE_ANNOUNCEMENT, train, handover, now_ms, content)
        self._record(train, handover, "pre-announced", "3.15.1.2.1", now_ms)
        return handover

    def _send(
        self, kind: Kind, train: Train, handover: HandingOver, now_ms: int, content: Row
    ) -> None:
        self._link.send(kind, handover.rbc, train.name, handover.border, now_ms, content)

    def _record(
        self, train: Train, handover: HandingOver, state: str, clause: str, now_ms: int
    ) -> None:
        detail = {"to": handover.rbc, "state": state, "clause": f"SUBSET-026 {clause}"}
        self._outbox.record(now_ms, "handover", train=train.name, **detail)
