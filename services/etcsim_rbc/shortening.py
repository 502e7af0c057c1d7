"""Co-operative shortening of an authority (SUBSET-026 3.8.6)."""

from functools import partial
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.federation.timers import Timers
from etcsim.federation.topology import INTERLOCKING
from etcsim.language.messages import ShorteningRequest
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import ShorteningAnswer
from etcsim_rbc.composer import Composer
from etcsim_rbc.session import Topic
from etcsim_rbc.train import Train

_ANSWER_WITHIN_MS: Final = 15_000


class Shortening:
    """Only the train's own word frees a route: silence counts as a refusal."""

    def __init__(self, composer: Composer, timers: Timers, outbox: Outbox) -> None:
        self._composer = composer
        self._timers = timers
        self._outbox = outbox
        self._asked: dict[Train, int] = {}
        """The time stamp of the request that each train has still to answer."""

    def request(self, train: Train, to_m: float, now_ms: int) -> None:
        """The interlocking wants back what lies beyond a signal."""
        way, location, visit = train.way, train.location, train.visit
        train.dialogue.described_m = 0.0
        end = next((e for e in way.ends if abs(e.at_m - to_m) < 0.01), None) if way else None
        if way is None or end is None or train.handing_over is not None:
            self._answer(train, now_ms, agreed=False)
        elif visit.granted_m <= end.at_m + 0.01 and not train.accepting:
            visit.ceiling = end
            self._answer(train, now_ms, agreed=True)
        elif location is None or not train.is_responsible or location.max_front_m > end.at_m:
            self._answer(train, now_ms, agreed=False)
        else:
            visit.ceiling = end
            train.session.settle(Topic.AUTHORITY)
            authority = self._composer.authority(end, location.group_m, location.validity)
            stamp_ms = train.session.send(partial(ShorteningRequest, authority), now_ms).time_ms
            self._asked[train] = stamp_ms
            give_up = partial(self.hear, train, stamp_ms, granted=False)
            self._timers.at(now_ms + _ANSWER_WITHIN_MS, give_up)

    def is_asking(self, train: Train) -> bool:
        """Whether the train has still to answer. It is sent no authority meanwhile."""
        return train in self._asked

    def hear(self, train: Train, stamp_ms: int, now_ms: int, *, granted: bool) -> None:
        """Message 137 or 138."""
        if self._asked.get(train) != stamp_ms:
            return
        del self._asked[train]
        visit = train.visit
        if granted and visit.ceiling is not None:
            train.dialogue.authority = visit.ceiling
            visit.granted_m = visit.ceiling.at_m
            self._answer(train, now_ms, agreed=True)
        else:
            visit.ceiling = None
            train.dialogue.must_resend = True
            self._answer(train, now_ms, agreed=False)

    def _answer(self, train: Train, now_ms: int, *, agreed: bool) -> None:
        train.visit.route_asked_m = -1.0
        answer = ShorteningAnswer(train=train.name, agreed=agreed)
        self._outbox.send(now_ms, INTERLOCKING, Envelope(shortening_answer=answer))
