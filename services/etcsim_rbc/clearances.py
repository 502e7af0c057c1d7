"""Answers the interlocking when a train is to move without an authority."""

import math
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import INTERLOCKING
from etcsim.language.states import GroupId, Mode
from etcsim.railway.geometry import SAME_PLACE_M
from etcsim.railway.signalling.start import places_m
from etcsim.railway.trackside import Trackside
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import ClearanceAnswer, ClearanceRequest
from etcsim_rbc.authority import AuthorityEvent
from etcsim_rbc.occupancy import Occupancy
from etcsim_rbc.train import SupervisedTrain
from etcsim_rbc.way import Way

_AUTHORITY_TAKEN_WITHIN_MS: Final = 80_000
"""Time for a driver to ask three times, and to select Start after each."""


class Clearances:
    """Admission to moving block, and the check before a driver gets permission."""

    def __init__(self, trackside: Trackside, occupancy: Occupancy, outbox: Outbox) -> None:
        self._occupancy = occupancy
        self._outbox = outbox
        self._trackside = trackside
        self._starts = {start.route: start for start in trackside.starts}
        self._entering: dict[SupervisedTrain, tuple[Way, ClearanceRequest, str | None]] = {}

    def admit(
        self, train: SupervisedTrain, way: Way, request: ClearanceRequest, now_ms: int
    ) -> None:
        """A train is to begin a mission."""
        self._entering[train] = (way, request, None)
        self.retry(train, now_ms)

    def retry(self, train: SupervisedTrain, now_ms: int) -> None:
        """Admit a train that waits for it, if its place has come free."""
        if train not in self._entering:
            return
        way, request, told = self._entering.pop(train)
        start = self._starts.get(way.first_route)
        front_m = places_m(self._trackside, start)[0] if start else request.to_m
        held_by = self._occupancy.admit(train, way, front_m, request)
        if held_by is None:
            self._answer(train, ClearanceAnswer.VERDICT_GRANTED, now_ms)
            return
        self._entering[train] = (way, request, held_by)
        if held_by != told:
            self._answer(train, ClearanceAnswer.VERDICT_HELD, now_ms, held_by)

    def permit(
        self, train: SupervisedTrain, way: Way, request: ClearanceRequest, now_ms: int
    ) -> None:
        """A driver asks to go on."""
        to_m, is_heard = request.to_m, train.link.is_heard(now_ms)
        is_supervised = (
            is_heard and train.location and train.is_in_radio_level and train.is_responsible
        )
        has_it_all = _has_it_all(train, way)
        has_had_it_all = train.visit.by_override_m >= way.end.at_m
        if is_supervised and request.short_of_stop and (has_it_all or has_had_it_all):
            train.visit.by_override_m = way.end.at_m
            self._grant(train, to_m, now_ms)
        elif is_supervised and (has_had_it_all or not _is_stranded(train, now_ms)):
            # Whatever it was sent, it may have lost or rejected.
            train.authority.handle(AuthorityEvent.OUTDATED)
            self._answer(train, ClearanceAnswer.VERDICT_SUPERVISED, now_ms)
        elif (ahead := self._occupancy.first_ahead(train, way, to_m)) is not None:
            self._answer(train, ClearanceAnswer.VERDICT_HELD, now_ms, ahead[1], ahead[0])
        else:
            self._occupancy.extend(train, way, to_m)
            if start := self._starts.get(way.first_route):
                first = self._trackside.groups[start.group]
                train.visit.credence.doubt_first(GroupId(first.nid_c, first.nid_bg))
            self._grant(train, to_m, now_ms)

    def _grant(self, train: SupervisedTrain, to_m: float, now_ms: int) -> None:
        # Where a permission leads out of the area, this RBC is not told where it ends.
        ends_here = to_m < train.territory.exit_m - SAME_PLACE_M
        train.visit.permitted_m = to_m if ends_here else -math.inf
        self._answer(train, ClearanceAnswer.VERDICT_GRANTED, now_ms)

    def _answer(
        self,
        train: SupervisedTrain,
        verdict: ClearanceAnswer.Verdict.ValueType,
        now_ms: int,
        by: str = "",
        free_to_m: float = 0.0,
    ) -> None:
        answer = ClearanceAnswer(train=train.name, verdict=verdict, held_by=by, free_to_m=free_to_m)
        self._outbox.send(now_ms, INTERLOCKING, Envelope(clearance_answer=answer))


def _is_stranded(train: SupervisedTrain, now_ms: int) -> bool:
    """Note a driver's request. True if the RBC has long failed to get the train an authority.

    It may be listening to another RBC, having been tripped before a border group that it missed.
    """
    if train.mode not in (Mode.SR, Mode.PT) or train.is_stopped:
        train.stranded_ms = None
        return False
    if train.stranded_ms is None:
        train.stranded_ms = now_ms
    return now_ms >= train.stranded_ms + _AUTHORITY_TAKEN_WITHIN_MS


def _has_it_all(train: SupervisedTrain, way: Way) -> bool:
    """Whether no longer authority can be given on this way.

    If only the last overlap lies in the next RBC's area, there is no handover, and the authority
    ends short of the border.
    """
    held, end = train.authority.end, way.end
    if held is None or not train.authority.is_current:
        return False
    exit_m = train.territory.exit_m
    is_free_to_border = end.at_m <= exit_m < end.danger_m and train.visit.claim.to_m >= exit_m
    return held.at_m >= end.at_m or is_free_to_border
