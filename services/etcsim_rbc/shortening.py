"""Co-operative shortening of an authority (SUBSET-026 3.8.6)."""

import math
from functools import partial
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.federation.timers import Timers
from etcsim.federation.topology import INTERLOCKING
from etcsim.language.messages import ShorteningRequest
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import ShorteningAnswer
from etcsim_rbc.authority import AuthorityEvent
from etcsim_rbc.composer import Composer
from etcsim_rbc.train import SupervisedTrain
from etcsim_rbc.way import SAME_PLACE_M

_ANSWER_WITHIN_MS: Final = 15_000


class Shortening:
    """Only the train's own word frees a route: silence counts as a refusal."""

    def __init__(self, composer: Composer, link_ms: int, timers: Timers, outbox: Outbox) -> None:
        self._composer = composer
        self._link_ms = link_ms
        self._timers = timers
        self._outbox = outbox
        self._asked: dict[SupervisedTrain, int] = {}
        """The time stamp of the request that each train has still to answer."""

    def request(self, train: SupervisedTrain, to_m: float, now_ms: int) -> None:
        """The interlocking wants back what lies beyond a signal."""
        way, location, visit = train.way, train.location, train.visit
        train.authority.described_m = 0.0
        ends = [end for end in way.ends if abs(end.at_m - to_m) < SAME_PLACE_M] if way else []
        if not ends or train.handing_over is not None or visit.goes_by_signals:
            self._answer(train, now_ms, agreed=False)
        elif visit.granted_m <= to_m + SAME_PLACE_M and not _may_hold_anothers(train):
            visit.ceiling = ends[0]
            self._answer(train, now_ms, agreed=True)
        elif (
            way is None
            or location is None
            or location.shift_m is not None  # Message 9 has no D_REF.
            or not train.is_responsible
            or location.max_front_m > to_m
        ):
            self._answer(train, now_ms, agreed=False)
        else:
            visit.ceiling, visit.ceiling_until_ms = ends[0], math.inf
            train.authority.handle(AuthorityEvent.SHORTENING_ASKED)
            authority = self._composer.authority(ends[0], location.group_m, location.validity)
            # A new authority without a mode profile deletes the old one (3.8.6.1 a, 3.12.4.3).
            modes = self._composer.mode_profile(
                way, location.group_m, ends[0], location.validity, train
            )
            request = partial(ShorteningRequest, authority, packets=tuple(modes))
            stamp_ms = train.link.send(request, now_ms).time_ms
            self._asked[train] = stamp_ms
            give_up = partial(self.hear, train, stamp_ms, granted=False)
            self._timers.at(now_ms + _ANSWER_WITHIN_MS, give_up)

    def hear(self, train: SupervisedTrain, stamp_ms: int, now_ms: int, *, granted: bool) -> None:
        """Message 137 or 138."""
        if self._asked.get(train) != stamp_ms:
            return
        del self._asked[train]
        visit = train.visit
        if granted and visit.ceiling is not None:
            train.authority.handle(AuthorityEvent.SHORTENING_GRANTED)
            train.authority.end = visit.ceiling
            visit.granted_m = visit.ceiling.at_m
            self._answer(train, now_ms, agreed=True)
        else:
            visit.ceiling = None
            train.authority.handle(AuthorityEvent.SHORTENING_REFUSED)
            self._answer(train, now_ms, agreed=False)

    def _answer(self, train: SupervisedTrain, now_ms: int, *, agreed: bool) -> None:
        train.visit.route_asked_m = -1.0
        train.visit.ceiling_until_ms = float(now_ms + 2 * self._link_ms)
        answer = ShorteningAnswer(train=train.name, agreed=agreed)
        self._outbox.send(now_ms, INTERLOCKING, Envelope(shortening_answer=answer))


def _may_hold_anothers(train: SupervisedTrain) -> bool:
    """Whether a train may still run on an authority from the RBC or the balises before a border."""
    has_ours = train.is_in_radio_level and train.authority.is_current
    has_come_in = train.way is not None and train.territory.entry_m > SAME_PLACE_M
    return bool(train.accepting) or (has_come_in and not has_ours)
