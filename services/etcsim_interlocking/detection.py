"""Train detection, and what the interlocking does when it shows what it should not."""

from collections.abc import Mapping

from etcsim.federation.outbox import Outbox
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import EmergencyStop
from etcsim.wire.v1.trackside_pb2 import Axles
from etcsim_interlocking.agenda import Agenda
from etcsim_interlocking.journey import SAME_PLACE_M, Journey, Stage
from etcsim_interlocking.locking import Locking
from etcsim_interlocking.rbc_link import RbcLink
from etcsim_interlocking.sections import Sections


class Detection:
    """Counts trains into sections and out of them."""

    def __init__(
        self,
        journeys: Mapping[str, Journey],
        sections: Sections,
        locking: Locking,
        link: RbcLink,
        agenda: Agenda,
        outbox: Outbox,
    ) -> None:
        self._journeys = journeys
        self._sections = sections
        self._states = sections.states
        self._locking = locking
        self._link = link
        self._agenda = agenda
        self._outbox = outbox
        self._stopped_for: dict[str, list[Journey]] = {}

    def count(self, journey: Journey, axles: Axles, now_ms: int) -> None:
        """A train has entered a section, or left one."""
        section = axles.section
        if axles.entering == (section in journey.occupied):
            return
        self._change(section, now_ms, trains=1 if axles.entering else -1)
        if not axles.entering:
            self._locking.leave(journey, section, now_ms)
            self._revoke_stops(section, now_ms)
        elif not self._locking.enter(journey, section):
            self._stop_others(journey, section, now_ms)
        if journey.stage is Stage.GRANTED:
            journey.stage = Stage.UNDER_WAY
        self._agenda.attend(journey, now_ms)

    def fail(self, section: str, now_ms: int) -> None:
        """A section shows occupied, so a train that has yet to reach it may enter only on sight."""
        self._change(section, now_ms, failures=1)
        state = self._states[section]
        for name in state.in_route | state.in_overlap:
            journey = self._journeys[name]
            reached_m = journey.foremost.from_m if journey.foremost else -1.0
            for leg in journey.legs:
                for failed in self._sections.failed(leg.footprint):
                    span = failed.shifted(leg.start_m)
                    if span.from_m > reached_m + SAME_PLACE_M and span not in leg.unproved:
                        leg.unproved += (span,)
            self._agenda.attend(journey, now_ms)

    def repair(self, section: str, now_ms: int) -> None:
        """The failure is over."""
        self._change(section, now_ms, failures=-1)
        state = self._states[section]
        if state.failures:
            return
        self._agenda.changed("section", section, now_ms)
        for name in state.in_route | state.in_overlap:
            journey = self._journeys[name]
            for leg in journey.legs:
                leg.unproved = tuple(span for span in leg.unproved if span.section.id != section)
            self._agenda.attend(journey, now_ms)

    def _change(self, section: str, now_ms: int, trains: int = 0, failures: int = 0) -> None:
        state = self._states[section]
        before = state.shows_occupied
        state.trains += trains
        state.failures += failures
        if state.shows_occupied != before:
            self._outbox.record(now_ms, "section", section=section, occupied=not before)

    def _stop_others(self, intruder: Journey, section: str, now_ms: int) -> None:
        """A train has run onto the way of others: stop them short of it (SUBSET-026 3.10.2.2)."""
        for name in self._states[section].in_route:
            other = self._journeys[name]
            span = next((span for span in other.locked if span.section.id == section), None)
            if other is not intruder and span and section not in other.occupied:
                stop = EmergencyStop(train=name, at_m=span.from_m)
                self._link.tell_all(other, Envelope(emergency_stop=stop), now_ms)
                self._stopped_for.setdefault(section, []).append(other)

    def _revoke_stops(self, section: str, now_ms: int) -> None:
        if not self._states[section].intruders:
            for journey in self._stopped_for.pop(section, ()):
                stop = EmergencyStop(train=journey.name, at_m=0.0, revoked=True)
                self._link.tell_all(journey, Envelope(emergency_stop=stop), now_ms)
