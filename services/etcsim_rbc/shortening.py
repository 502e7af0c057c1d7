"""Co-operative shortening of an authority (SUBSET-026 3.8.6)."""

import math
from functools import partial
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.federation.timers import Timers
from etcsim.federation.topology import INTERLOCKING
from etcsim.language.messages import ShorteningRequest
from etcsim.language.states import Mode
from etcsim.railway.geometry import SAME_PLACE_M
from etcsim.railway.signalling.timers import STOPPING_MS, with_section_timers
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import ShorteningAnswer
from etcsim_rbc.authority import AuthorityEvent
from etcsim_rbc.composer import Composer
from etcsim_rbc.location import Location
from etcsim_rbc.sections import timed_signals, timers_m
from etcsim_rbc.train import SupervisedTrain
from etcsim_rbc.way import End, Way

_ANSWER_WITHIN_MS: Final = 15_000
_ABLE_TO_ANSWER: Final = frozenset({Mode.FS, Mode.OS, Mode.LS})


class Shortening:
    """The train's own word frees a route, or else the section timer that it holds for that.

    Without such a timer, silence counts as a refusal. With one the train is asked again and
    again, and is sent nothing that would start the timer afresh.
    """

    def __init__(self, composer: Composer, link_ms: int, timers: Timers, outbox: Outbox) -> None:
        self._composer = composer
        self._link_ms = link_ms
        self._timers = timers
        self._outbox = outbox
        self._asked: dict[SupervisedTrain, int] = {}
        """The time stamp of the request that each train has still to answer."""

    def request(self, train: SupervisedTrain, to_m: float, now_ms: int) -> None:
        """The interlocking wants back what lies beyond a signal."""
        way = train.way
        timer_s = way.trackside.engineering.section_timer_s if way else None
        free_ms: int | None = None
        if way and timer_s and train.visit.untimed_m <= to_m + SAME_PLACE_M:
            at_signal = timed_signals(way, to_m - SAME_PLACE_M, to_m + 1)
            free_ms = now_ms + 1000 * timer_s + STOPPING_MS if at_signal else None
        self._ask(train, to_m, free_ms, now_ms)

    def _ask(self, train: SupervisedTrain, to_m: float, free_ms: int | None, now_ms: int) -> None:
        """By `free_ms` a train that stays silent has stopped short, or has entered the route."""
        way, location, visit = train.way, train.location, train.visit
        train.authority.described_m = 0.0
        ends = [end for end in way.ends if abs(end.at_m - to_m) < SAME_PLACE_M] if way else []
        can_be_asked = (
            location is not None
            and location.shift_m is None  # Message 9 has no D_REF.
            and location.max_front_m <= to_m
        )
        is_awaited = free_ms is not None and train.report is None and not train.accepting
        if way is None or not ends or train.handing_over is not None or visit.goes_by_signals:
            self._answer(train, now_ms, agreed=False)
        elif visit.granted_m <= to_m + SAME_PLACE_M and not _may_hold_anothers(train):
            visit.ceiling = ends[0]
            self._answer(train, now_ms, agreed=True)
        elif not (train.is_responsible and (can_be_asked or is_awaited)):
            self._answer(train, now_ms, agreed=False)
        else:
            visit.ceiling, visit.ceiling_until_ms = ends[0], math.inf
            train.authority.handle(AuthorityEvent.SHORTENING_ASKED)
            stamp_ms = self._send(train, way, location, ends[0], now_ms) if location else -now_ms
            self._asked[train] = stamp_ms
            unanswered = partial(self._unanswered, train, stamp_ms, free_ms)
            self._timers.at(now_ms + _ANSWER_WITHIN_MS, unanswered)

    def _send(
        self, train: SupervisedTrain, way: Way, location: Location, end: End, now_ms: int
    ) -> int:
        """Message 9. Returns its time stamp."""
        group_m, validity = location.group_m, location.validity
        authority = self._composer.authority(end, group_m, validity)
        if signals_m := timers_m(train, way, location, end):
            authority = with_section_timers(way.trackside, authority, signals_m)
        # A new authority without a mode profile deletes the old one (3.8.6.1 a, 3.12.4.3).
        modes = self._composer.mode_profile(way, group_m, end, validity, train)
        request = partial(ShorteningRequest, authority, packets=tuple(modes))
        return train.link.send(request, now_ms).time_ms

    def _unanswered(
        self, train: SupervisedTrain, stamp_ms: int, free_ms: int | None, now_ms: int
    ) -> None:
        ceiling, authority = train.visit.ceiling, train.authority
        is_able = train.report is None or train.mode in _ABLE_TO_ANSWER
        if free_ms is None or ceiling is None or not is_able:
            self.hear(train, stamp_ms, now_ms, granted=False)
        elif self._asked.get(train) == stamp_ms:
            authority.handle(AuthorityEvent.OUTDATED)
            if now_ms >= free_ms and not train.visit.goes_by_signals:
                self.hear(train, stamp_ms, now_ms, granted=True)
            else:
                self._withdraw(train)
                self._ask(train, ceiling.at_m, free_ms, now_ms)

    def _withdraw(self, train: SupervisedTrain) -> None:
        del self._asked[train]
        train.visit.ceiling = None
        train.authority.handle(AuthorityEvent.SHORTENING_REFUSED)

    def hear(self, train: SupervisedTrain, stamp_ms: int, now_ms: int, *, granted: bool) -> None:
        """Message 137 or 138."""
        if self._asked.get(train) != stamp_ms:
            return
        visit = train.visit
        if granted and visit.ceiling is not None:
            del self._asked[train]
            train.authority.handle(AuthorityEvent.SHORTENING_GRANTED)
            train.authority.end = visit.ceiling
            visit.granted_m = visit.ceiling.at_m
            self._answer(train, now_ms, agreed=True)
        else:
            self._withdraw(train)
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
