"""The part of a scenario that waits for something to happen, as one member of a run plays it.

A trigger is watched by the member that hosts its train, in the records of that train, so it works
with any core. When it fires, that member gives the entry a time, one link latency on, and sends it
to the schedules that need it (`commands.py`). From there it is a command like any other.

What the trackside records of a train, such as a handover, first goes to the train's member over
their link. Each trigger is thus counted in one place, in an order that no spreading changes.

A run without triggers and that leaves the messages between RBCs alone has no script, and pays
nothing for it.
"""

import json
from collections import defaultdict
from typing import Final, NamedTuple

from etcsim.federation.commands import COMMANDS, TRIGGERS, Entry, entries, sequence_of, text_of
from etcsim.federation.neighbours import NeighbourFaults
from etcsim.federation.roster import Member, Roster
from etcsim.federation.topology import INTERLOCKING, ONBOARD, RBC, RECORDER, address, name_of
from etcsim.recording.facts import Fact, fact_of, in_order, is_about
from etcsim.recording.records import to_wire
from etcsim.recording.watching import Search
from etcsim.scenario.model.actions import Send
from etcsim.scenario.model.conditions import BETWEEN_RBCS_FROM
from etcsim.scenario.model.message_fault import MessageFault
from etcsim.wire.v1.command_pb2 import Command
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.recording_pb2 import Event

_RELAYED: Final = "relayed/"


def needs_script(entry: Entry) -> bool:
    """Whether the schedule and the cores cannot carry it out alone."""
    is_sent_between = isinstance(entry, Send) and entry.from_rbc is not None
    is_struck_between = isinstance(entry, MessageFault) and entry.is_between_rbcs
    return entry.when is not None or is_sent_between or is_struck_between


class _Trigger(NamedTuple):
    id: str
    entry: Entry
    search: Search


class Script:
    """Stands between a core and its mail."""

    def __init__(self, member: Member, roster: Roster) -> None:
        self._service = member.service
        self._roster = roster
        self._neighbours = NeighbourFaults(roster.plan)
        self._triggers: dict[str, list[_Trigger]] = defaultdict(list)
        """By the address of one of this member's trains."""
        self._relayed: list[Envelope] = []
        self._events: set[tuple[str, str]] = set()
        self._messages: dict[int, list[str]] = defaultdict(list)
        """What triggers wait for that the trackside may record, and of which trains."""
        for name, entry in entries(roster.plan.scenario):
            if entry.when is None:
                self.add(name, entry)
                continue
            when, train = entry.when, entry.when.train or ""
            if member.service == ONBOARD and train in member.hosts:
                self._triggers[address(ONBOARD, train)].append(_Trigger(name, entry, Search(when)))
            if when.event:
                self._events.add((when.event, train))
            number = when.nid_message or 0
            if number >= BETWEEN_RBCS_FROM and train not in self._messages[number]:
                self._messages[number].append(train)

    def add(self, name: str, entry: Entry) -> None:
        """Take note of an entry that has its time."""
        if self._service == RBC and isinstance(entry, MessageFault) and entry.is_between_rbcs:
            self._neighbours.add(name, entry)

    def incoming(self, inbox: list[Envelope]) -> list[Envelope]:
        """What of the inbox is for the core."""
        if self._service == RBC:
            return self._neighbours.inject(inbox)
        if self._service != ONBOARD:
            return inbox
        self._relayed = [each for each in inbox if each.sender.startswith(_RELAYED)]
        return [each for each in inbox if not each.sender.startswith(_RELAYED)]

    def outgoing(self, sent: list[Envelope], packed: list[bytes], until_ms: int) -> list[Envelope]:
        """What is truly sent, when the core has sent and packed this in advancing to `until_ms`."""
        if self._service == ONBOARD:
            return sent + self._watch(sent, packed, until_ms) if self._triggers else sent
        if self._service == RBC:
            sent = self._neighbours.strike(sent)
        if self._service in (RBC, INTERLOCKING) and (self._events or self._messages):
            return sent + [self._relay(each, to) for each in sent for to in self._awaiting(each)]
        return sent

    def _awaiting(self, record: Envelope) -> list[str]:
        """The trains that have a trigger which may be waiting for it."""
        if record.HasField("event"):
            train = json.loads(record.event.detail or "{}").get("train")
            return (
                [train]
                if isinstance(train, str) and (record.event.kind, train) in self._events
                else []
            )
        data, trains = record.transmission.data, self._roster.plan.trains
        waiting = self._messages.get(data[0], []) if data else []
        return [name for name in waiting if is_about(data, trains[name].nid_engine)]

    def _relay(self, record: Envelope, train: str) -> Envelope:
        copy = Envelope()
        copy.CopyFrom(record)
        copy.sender, copy.receiver = _RELAYED + record.sender, address(ONBOARD, train)
        copy.deliver_ms += self._roster.latencies[self._service, ONBOARD]
        return copy

    def _watch(self, sent: list[Envelope], packed: list[bytes], until_ms: int) -> list[Envelope]:
        facts: dict[str, list[Fact]] = defaultdict(list)
        records = [(each.receiver, each) for each in self._relayed]
        records += [(each.sender, each) for each in sent if each.receiver == RECORDER]
        records += [(each.sender, each) for each in to_wire(packed, self._triggers)]
        for train, record in records:
            if train in self._triggers and (fact := fact_of(record, name_of(train))):
                facts[train].append(fact)
        fired = []
        for train, new in facts.items():
            new.sort(key=in_order)
            for trigger in self._triggers.pop(train):
                if seen := trigger.search.take(new, until_ms):
                    fired += self._fire(trigger, name_of(train), seen.t_ms)
                else:
                    self._triggers[train].append(trigger)
        return fired

    def _fire(self, trigger: _Trigger, train: str, seen_ms: int) -> list[Envelope]:
        name, entry = trigger.id, trigger.entry
        due_ms, sequence = seen_ms + self._roster.trigger_ms, sequence_of(name)
        command = Command(id=name, entry=text_of(entry.timed(due_ms)))
        cause = f"{entry.when} sets off {name}, {entry.kind}"
        event = Event(kind="trigger", detail=json.dumps({"cause": cause, "command": name}))
        source = address(COMMANDS, train)
        return [
            Envelope(
                deliver_ms=seen_ms, sender=source, sequence=sequence, receiver=RECORDER, event=event
            ),
            *(
                Envelope(
                    deliver_ms=due_ms,
                    sender=TRIGGERS,
                    sequence=sequence,
                    receiver=to,
                    command=command,
                )
                for to in dict.fromkeys((*entry.told, INTERLOCKING, RECORDER))
            ),
        ]
