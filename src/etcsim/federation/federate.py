"""Drives one core: keeps its inbox in order, and advances it as far as is safe.

Both runtimes use this, and differ only in how envelopes and horizons reach it.
"""

import time
from bisect import bisect_left
from collections.abc import Callable, Iterable
from functools import partial
from operator import attrgetter
from typing import Final

from etcsim.errors import ServiceError
from etcsim.federation.commands import TRIGGERS, Entry, Schedule, entry_of
from etcsim.federation.core import NEVER, Assignment, Core
from etcsim.federation.roster import Member, Roster
from etcsim.federation.script import Script, needs_script
from etcsim.federation.topology import INTERLOCKING, RBC, RECORDER, SERVICES, service_of
from etcsim.recording.records import to_wire
from etcsim.scenario.problems import likely
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.trackside_pb2 import TrainProgress

RECORDS_PER_BATCH: Final = 4000
RECORDS_AGE_S: Final = 0.2
"""Records wait for the recorder until there are that many, or for this much wall time."""

_DELIVERY: Final = attrgetter("deliver_ms")
_HANDLING_ORDER: Final = attrgetter("deliver_ms", "sender", "sequence")


class Federate:
    """One member's core, with what it has yet to hear and what it has yet to hand on."""

    def __init__(
        self,
        member: Member,
        roster: Roster,
        make_core: Callable[[Assignment], Core],
        assignment: Assignment,
        step_ms: int = NEVER,
    ) -> None:
        """`step_ms` cuts time into calls of at most that length."""
        self.member = member
        self.now_ms = 0
        self.end_ms = roster.max_duration_ms
        self.computed_s = 0.0
        self.arrived = 0
        """How many of its trains have told the interlocking that they have left the network."""
        self.outgoing: dict[int, list[Envelope]] = {}
        """By the receiving member's index. The runtime takes these away."""
        self._records: list[Envelope] = []
        self._packed = assignment.packed
        """With the above, for the recorder. The runtime takes these away too, but less often."""
        self.earliest_record_ms = NEVER
        if member.service == RBC and roster.plan.scenario.radio.euroradio:
            from etcsim.federation.radio.assembly import behind_euroradio

            make_core = partial(behind_euroradio, make_core)
        self._core = make_core(assignment)
        self._unpacks = member.service == RECORDER and "packed" not in assignment.subscriptions
        takes = "command" in assignment.subscriptions
        self._schedule = Schedule(roster.plan.scenario, member.service, member.hosts, takes=takes)
        self._command_ms = self._schedule.next_ms()
        self._roster = roster
        scenario = roster.plan.scenario
        self._script: Script | None = None
        if any(map(needs_script, scenario.faults + scenario.actions)):
            self._script = Script(member, roster)
        self._inbox: list[Envelope] = []
        self._wake_ms = min(self._core.next_wake_ms(), self._command_ms)
        self._echo_ms = [row[member.index] for row in roster.reach_ms]
        self._step_ms = min(step_ms, self._echo_ms[member.index])
        self._latency_ms = [
            roster.latencies.get((member.service, to.service), NEVER) for to in roster.members
        ]

    def accept(self, envelopes: Iterable[Envelope]) -> None:
        """Keep envelopes until their time comes."""
        if self._unpacks:
            envelopes = _unpacked(envelopes)
        if self._script is None:
            self._inbox.extend(envelopes)
        else:
            for each in envelopes:
                if each.sender == TRIGGERS:
                    self.schedule(each.command.id, entry_of(each.command), each.deliver_ms)
                else:
                    self._inbox.append(each)
        self._inbox.sort(key=_HANDLING_ORDER)
        if self._inbox and self._inbox[0].deliver_ms < self.now_ms:
            late = self._inbox[0]
            raise ServiceError(
                f"{self.member.name} is at {self.now_ms} ms, but got a message from {late.sender} "
                f"for {late.deliver_ms} ms"
            )

    def schedule(self, name: str, entry: Entry, now_ms: int) -> None:
        """Take an action or a fault that has been given its time, `now_ms` or later."""
        self._schedule.add(name, entry, now_ms)
        self._command_ms = self._schedule.next_ms()
        self._wake_ms = min(self._wake_ms, self._command_ms)
        if needs_script(entry):
            self._script = self._script or Script(self.member, self._roster)
            self._script.add(name, entry)

    def count_records(self) -> int:
        """How many wait to be taken."""
        return len(self._records) + len(self._packed)

    def take_records(self) -> list[Envelope]:
        records, packed = self._records, self._packed
        for first in range(0, len(packed), RECORDS_PER_BATCH):
            batch = Envelope(
                deliver_ms=self.earliest_record_ms, sender=self.member.service, receiver=RECORDER
            )
            batch.packed.records.extend(packed[first : first + RECORDS_PER_BATCH])
            records.append(batch)
        packed.clear()
        self._records, self.earliest_record_ms = [], NEVER
        return records

    def next_ms(self) -> int:
        """The earliest time at which it might act on what it knows so far."""
        due_ms = min(self._wake_ms, self._inbox[0].deliver_ms) if self._inbox else self._wake_ms
        return max(self.now_ms, due_ms)

    def run(self, horizon_ms: int) -> None:
        """Advance towards the time before which no other member can start anything that reaches it.

        Its own messages can provoke answers, so each draws the horizon in. While it sends only
        records it needs no exchange at all, and returns once they make a batch.
        """
        started_s = now_s = time.perf_counter()
        while (start_ms := self.next_ms()) < min(horizon_ms, self.end_ms):
            until_ms = min(horizon_ms, self.end_ms, start_ms + self._step_ms)
            horizon_ms = min(horizon_ms, self._advance(start_ms, until_ms))
            now_s = time.perf_counter()
            if self.count_records() >= RECORDS_PER_BATCH or now_s - started_s > RECORDS_AGE_S:
                break
        self.computed_s += now_s - started_s

    def catch_up(self, until_ms: int) -> None:
        """Advance in one call, for a core that sends nothing before `until_ms`."""
        if until_ms > self.now_ms:
            started_s = time.perf_counter()
            self._advance(until_ms, until_ms)
            self.computed_s += time.perf_counter() - started_s

    def finish(self, *, complete: bool) -> None:
        """Tell the core that the run is over."""
        started_s = time.perf_counter()
        self._core.finish(self.now_ms, complete=complete)
        self.computed_s += time.perf_counter() - started_s

    def _advance(self, start_ms: int, until_ms: int) -> int:
        """Make one call. Returns the earliest time at which an answer to it could arrive."""
        if self._command_ms < until_ms:
            self.accept(self._schedule.take_before(until_ms))
            self._command_ms = self._schedule.next_ms()
        count = bisect_left(self._inbox, until_ms, key=_DELIVERY)
        heard = self._inbox[:count]
        del self._inbox[:count]
        script, earlier = self._script, len(self._packed)
        if script is None:
            sent = self._core.advance(until_ms, heard)
        else:
            sent = self._core.advance(until_ms, script.incoming(heard))
            sent = script.outgoing(sent, self._packed[earlier:], until_ms)
        if len(self._packed) > earlier:
            self.earliest_record_ms = min(self.earliest_record_ms, start_ms)
        self.now_ms = until_ms
        self._wake_ms = min(self._core.next_wake_ms(), self._command_ms)
        messages = []
        for envelope in sent:
            if envelope.receiver != RECORDER or envelope.HasField("end_of_run"):
                messages.append(envelope)
            elif (recorded_ms := envelope.deliver_ms) >= start_ms:
                self._records.append(envelope)
                self.earliest_record_ms = min(self.earliest_record_ms, recorded_ms)
            else:
                raise self._sent_too_early(envelope, start_ms)
        return self._route(messages, start_ms) if messages else NEVER

    def _route(self, messages: list[Envelope], start_ms: int) -> int:
        answer_ms = NEVER
        own = []
        endings = []
        for envelope in messages:
            payload = envelope.WhichOneof("payload")
            if payload == "progress" and envelope.progress.state == TrainProgress.STATE_LEFT:
                self.arrived += 1
            elif payload == "telegram":
                self._check_balise(envelope)
            for index in self._receivers(envelope):
                if envelope.deliver_ms < start_ms + self._latency_ms[index]:
                    raise self._sent_too_early(envelope, start_ms)
                if payload == "end_of_run":
                    endings.append(envelope)
                elif index == self.member.index:
                    own.append(envelope)
                else:
                    self.outgoing.setdefault(index, []).append(envelope)
                    answer_ms = min(answer_ms, envelope.deliver_ms + self._echo_ms[index])
        if own:
            self.accept(own)
        if endings:
            self._end(endings)
        return answer_ms

    def _receivers(self, envelope: Envelope) -> tuple[int, ...]:
        indices = self._roster.receivers.get(envelope.receiver, ())
        if not indices or self._latency_ms[indices[0]] == NEVER:
            raise ServiceError(
                f'{self.member.name}: {envelope.sender} wrote to "{envelope.receiver}", '
                "to which it has no link"
            )
        return indices

    def _check_balise(self, envelope: Envelope) -> None:
        """No train could read a telegram for a balise that is not there."""
        telegram, groups = envelope.telegram, self._roster.plan.groups
        group = groups.get(telegram.group)
        if group is None:
            cause = f"which the line does not have{likely(telegram.group, groups)}"
        elif telegram.position_in_group >= len(group.balises_m):
            last = len(group.balises_m) - 1
            cause = f"at position {telegram.position_in_group}, but its balises are 0 to {last}"
        else:
            return
        raise ServiceError(
            f'{self.member.name} sent a telegram for the balise group "{telegram.group}", {cause}'
        )

    def _end(self, endings: list[Envelope]) -> None:
        """An end that keeps every link's latency is in nobody's past, however far they have got."""
        end_ms = min(map(_DELIVERY, endings))
        told = {service_of(each.receiver) for each in endings if each.deliver_ms == end_ms}
        if self.member.service != INTERLOCKING or told != set(SERVICES):
            raise ServiceError(
                f"{self.member.name}: EndOfRun must go from the interlocking to every service, "
                "with one delivery time"
            )
        self.end_ms = min(self.end_ms, end_ms)

    def _sent_too_early(self, envelope: Envelope, start_ms: int) -> ServiceError:
        return ServiceError(
            f"{self.member.name}: {envelope.sender} sent a {envelope.WhichOneof('payload')} to "
            f"reach {envelope.receiver} at {envelope.deliver_ms} ms, which the link's latency does "
            f"not allow: by its inbox and next_wake_ms it was idle until {start_ms} ms"
        )


def _unpacked(envelopes: Iterable[Envelope]) -> list[Envelope]:
    """For a recorder that has not asked for packed records."""
    single: list[Envelope] = []
    for each in envelopes:
        single += to_wire(each.packed.records) if each.HasField("packed") else [each]
    return single
