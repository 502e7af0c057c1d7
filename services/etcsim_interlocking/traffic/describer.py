"""The train describer: which train is in which section, and how far along its way that is."""

from typing import Final

from etcsim.railway.geometry import SAME_PLACE_M
from etcsim.railway.signalling.footprint import Span
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import EmergencyStop
from etcsim.wire.v1.trackside_pb2 import Axles
from etcsim_interlocking.traffic.agenda import Agenda
from etcsim_interlocking.traffic.allocation import Allocation
from etcsim_interlocking.traffic.journey import Journey, Stage
from etcsim_interlocking.traffic.rbc_link import RbcLink
from etcsim_interlocking.vital.interlocking import Interlocking
from etcsim_interlocking.vital.states import State

_LEGS_REMEMBERED: Final = 2
"""Routes that a train has left, kept because its last balise group may lie on one of them."""


class TrainDescriber:
    """Follows trains by name, and has those stopped onto whose way another has run."""

    def __init__(
        self, interlocking: Interlocking, allocation: Allocation, link: RbcLink, agenda: Agenda
    ) -> None:
        self._interlocking = interlocking
        self._allocation = allocation
        self._link = link
        self._agenda = agenda
        self._present: dict[str, list[Journey]] = {}
        self.left_by: dict[str, list[str]] = {}
        """By section: the trains that have come apart, and whose rears are in it."""
        self._stopped_for: dict[str, list[Journey]] = {}

    def has_train_in(self, section: str) -> bool:
        return bool(self._present.get(section))

    def strangers(self, section: str) -> list[Journey]:
        """The trains that are in a section without a route: they have overrun, or change ends."""
        present = self._present.get(section)
        if not present:
            return []
        return [each for each in present if not self._allocation.is_routed_over(each, section)]

    def enter(self, journey: Journey, section: str, now_ms: int) -> None:
        """A train's first axle is in a section."""
        if section not in journey.occupied:
            journey.occupied.add(section)
            self._present.setdefault(section, []).append(journey)
        self._locate(journey, section, now_ms)
        if span := _first_in(section, journey.spans) or _first_in(section, journey.overlap):
            journey.advance(span)
        elif not journey.is_uncoupled:
            self._stop_others(section, now_ms)
        if journey.stage is Stage.GRANTED:
            journey.stage = Stage.UNDER_WAY
        self._agenda.attend(journey, now_ms)

    def leave(self, journey: Journey, section: str, now_ms: int) -> None:
        """A train's last axle has left a section."""
        if section in journey.occupied:
            journey.occupied.remove(section)
            self._present[section].remove(journey)
        self._locate(journey, section, now_ms)
        self._follow_rear(journey)
        if section in self._stopped_for and not self.strangers(section):
            for other in self._stopped_for.pop(section):
                stop = EmergencyStop(train=other.name, at_m=0.0, revoked=True)
                self._link.tell_all(other, Envelope(emergency_stop=stop), now_ms)
        self._agenda.changed("train", journey.name, now_ms)
        self._agenda.attend(journey, now_ms)

    def follow_parted(self, train: str, axles: Axles, now_ms: int) -> list[str]:
        """A train's rear enters or leaves a section. Returns whose rears are in it now."""
        others = [name for name in self.left_by.get(axles.section, ()) if name != train]
        self.left_by[axles.section] = [*others, train] if axles.entering else others
        self._agenda.changed("section", axles.section, now_ms)
        return self.left_by[axles.section]

    def release_behind(self, train: str, section: str, now_ms: int) -> None:
        """A rear that is cleared away passes into no next section, so nothing else releases it."""
        for journey, locking in self._allocation.routed_over(section):
            for leg in journey.legs if journey.name == train else ():
                if leg.locking is locking:
                    self._interlocking.release_up_to(locking, journey.rear_m - leg.start_m, now_ms)

    def review_detection(self, section: str, now_ms: int) -> None:
        """A train that has yet to reach a section whose detection has failed may enter on sight."""
        sections = self._interlocking.sections
        state = sections[section]
        for journey, _ in self._allocation.owned(state.in_route + state.in_overlap):
            reached_m = journey.foremost.from_m if journey.foremost else -1.0
            for leg in journey.legs:
                failed = [span.shifted(leg.start_m) for span in sections.unproved(leg.footprint)]
                known_m = [span.from_m for span in leg.unproved]
                leg.unproved = [
                    span
                    for span in failed
                    if span.from_m in known_m or span.from_m > reached_m + SAME_PLACE_M
                ]
            self._agenda.attend(journey, now_ms)

    def _locate(self, journey: Journey, section: str, now_ms: int) -> None:
        for owner, locking in self._allocation.routed_over(section):
            if owner is journey:
                inside = section in journey.occupied
                self._interlocking.locate(locking, section, now_ms, inside=inside)

    @staticmethod
    def _follow_rear(journey: Journey) -> None:
        spans, legs, front = journey.spans, journey.legs, journey.foremost
        while (
            spans
            and front is not None
            and front.from_m > spans[0].to_m - SAME_PLACE_M
            and spans[0].section.id not in journey.occupied
        ):
            journey.rear_m = max(journey.rear_m, spans.pop(0).to_m)
        while (
            len(legs) > _LEGS_REMEMBERED + 1
            and legs[_LEGS_REMEMBERED].end_m <= journey.rear_m
            and legs[0].locking.state is State.RELEASED
        ):
            del legs[0]

    def _stop_others(self, section: str, now_ms: int) -> None:
        """A train has run onto the way of others: stop them short of it (SUBSET-026 3.10.2.2)."""
        for other, _ in self._allocation.routed_over(section):
            span = _first_in(section, other.spans)
            if span and section not in other.occupied:
                stop = EmergencyStop(train=other.name, at_m=span.from_m)
                self._link.tell_all(other, Envelope(emergency_stop=stop), now_ms)
                self._stopped_for.setdefault(section, []).append(other)


def _first_in(section: str, spans: list[Span]) -> Span | None:
    return next((span for span in spans if span.section.id == section), None)
