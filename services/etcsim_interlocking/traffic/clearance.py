"""Asks the RBCs whether a train may move where it has no authority."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import ClearanceAnswer, ClearanceRequest
from etcsim_interlocking.traffic.journey import Journey
from etcsim_interlocking.traffic.rbc_link import RbcLink, areas_between, way_of

Answered = Callable[[ClearanceAnswer, int], None]


class _Enquiry(NamedTuple):
    requests: list[tuple[str, ClearanceRequest]]
    """With the RBC that each is for: the one that has been made, then those still to make."""
    answered: Answered


class Clearances:
    """One RBC is asked after another, so that none reserves track beyond a train in the way."""

    def __init__(self, link: RbcLink) -> None:
        self._link = link
        self._open: dict[str, _Enquiry] = {}

    def is_open(self, journey: Journey) -> bool:
        """Whether an answer is still to come."""
        return journey.name in self._open

    def ask(
        self,
        journey: Journey,
        to_m: float,
        now_ms: int,
        answered: Answered,
        *,
        admission: bool = False,
        short_of_stop: bool = False,
    ) -> None:
        """Have `answered` called with a refusal, or once all have granted it."""
        request = partial(ClearanceRequest, admission=admission, short_of_stop=short_of_stop)
        if admission:
            origin = journey.train.missions[journey.mission].origin
            portion = origin.joined_by or origin.splits_off
            request = partial(request, uncoupled=bool(origin.host), portion=portion)
        requests = [
            (rbc, request(way=way_of(journey), to_m=end_m))
            for rbc, end_m in areas_between(journey, journey.rear_m, to_m)
        ]
        self._open[journey.name] = _Enquiry(requests, answered)
        self._ask_next(journey.name, now_ms)

    def hear(self, answer: ClearanceAnswer, now_ms: int) -> None:
        """Take an RBC's answer."""
        enquiry = self._open.get(answer.train)
        if enquiry is None:
            return
        if answer.verdict == ClearanceAnswer.VERDICT_GRANTED:
            del enquiry.requests[0]
            self._ask_next(answer.train, now_ms)
            return
        if not enquiry.requests[0][1].admission:
            del self._open[answer.train]
        enquiry.answered(answer, now_ms)

    def _ask_next(self, train: str, now_ms: int) -> None:
        requests, answered = self._open[train]
        if requests:
            rbc, request = requests[0]
            self._link.send(rbc, Envelope(clearance_request=request), now_ms)
        else:
            del self._open[train]
            answered(ClearanceAnswer(train=train, verdict=ClearanceAnswer.VERDICT_GRANTED), now_ms)
