"""Actions and faults as timed commands, and the one scheduler that hands them out.

An action is one command. A fault is a command to begin and, if it ends, one to end. Each kind's
model names the services that carry it out, and the train or RBC if it concerns only one.

A command is an envelope like any other, and takes effect when it is delivered. Every member of a
run draws the same schedule from the scenario and keeps what is addressed to it, so a command
costs no exchange and is the same in one process or many. At one instant, commands come before all
other mail, because their sender sorts first: faults, then actions, each in the scenario's order.

What must stay true:
- Nothing knows of a command before it is delivered, so one could as well come over a link.
- A core gets commands only if it has asked for them (`Assignment.take_commands`). One that was
  written before there were any never sees an envelope that it does not know.
- The `fault` event is written here, and by no service.
"""

import json
from collections import deque
from collections.abc import Collection, Iterator
from functools import cache
from operator import attrgetter
from typing import TYPE_CHECKING, Annotated, Final

from pydantic import Field, TypeAdapter

from etcsim.federation.core import NEVER
from etcsim.federation.topology import RECORDER, address, name_of, service_of
from etcsim.scenario.model.actions import Action
from etcsim.scenario.model.faults import Fault, TimedFault
from etcsim.wire.v1.command_pb2 import Command
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.recording_pb2 import Event

if TYPE_CHECKING:
    from etcsim.scenario import Scenario

COMMANDS: Final = "commands"
"""The sender of a scenario's commands."""


def entry_of(command: Command) -> Action | Fault:
    """The action or fault that a command carries."""
    return _entries().validate_json(command.entry)


def settled_ms(scenario: "Scenario") -> int:
    """When the last of a scenario's commands has had its effect. A run waits for that."""
    return max((entry.settled_ms for entry in scenario.faults + scenario.actions), default=0)


class Schedule:
    """What the scenario has yet to send to one member of a run."""

    def __init__(
        self, scenario: "Scenario", service: str, hosts: Collection[str] = (), *, takes: bool = True
    ) -> None:
        """`hosts` are the member's trains or RBCs, and `takes` is whether it asked for commands."""
        own = (
            envelope
            for envelope in _envelopes(scenario)
            if service_of(envelope.receiver) == service
            and (envelope.receiver == service or name_of(envelope.receiver) in hosts)
            and (takes or envelope.HasField("event"))
        )
        self._to_come = deque(sorted(own, key=attrgetter("deliver_ms", "sender", "sequence")))

    def next_ms(self) -> int:
        """When the next envelope is due."""
        return self._to_come[0].deliver_ms if self._to_come else NEVER

    def take_before(self, until_ms: int) -> list[Envelope]:
        """The envelopes that are due before that time, in the order in which to handle them."""
        due = []
        while self.next_ms() < until_ms:
            due.append(self._to_come.popleft())
        return due


def envelopes_of(command: Command, entry: Action | Fault, at_ms: int) -> Iterator[Envelope]:
    """A command for whom it concerns, its copy for the recorder, and the event of a fault."""
    receivers = [address(each, entry.entity) if entry.entity else each for each in entry.services]
    for each in (*receivers, RECORDER):
        yield Envelope(deliver_ms=at_ms, sender=COMMANDS, receiver=each, command=command)
    if isinstance(entry, TimedFault):
        source = address(COMMANDS, name_of(receivers[0]))
        event = _fault_event(command, entry)
        yield Envelope(deliver_ms=at_ms, sender=source, receiver=RECORDER, event=event)


def _fault_event(command: Command, fault: Fault) -> Event:
    own = fault.model_dump(mode="json", exclude={"kind", "from_s", "to_s"}, exclude_none=True)
    subject = f" of {fault.equipment}" if fault.equipment else ""
    detail = own | {
        "fault": fault.kind,
        "active": not command.ends,
        "cause": f"{fault.kind}{subject} {'ends' if command.ends else 'begins'}",
        "command": command.id,
    }
    return Event(kind="fault", detail=json.dumps(detail, sort_keys=True))


def _envelopes(scenario: "Scenario") -> Iterator[Envelope]:
    unnumbered = (each for timed in _timed(scenario) for each in envelopes_of(*timed))
    for sequence, envelope in enumerate(unnumbered, 1):
        envelope.sequence = sequence
        yield envelope


def _timed(scenario: "Scenario") -> Iterator[tuple[Command, Action | Fault, int]]:
    for index, fault in enumerate(scenario.faults):
        name, entry = f"faults[{index}]", fault.model_dump_json()
        yield Command(id=name, entry=entry), fault, fault.from_ms
        if fault.to_ms is not None:
            yield Command(id=name, entry=entry, ends=True), fault, fault.to_ms
    for index, action in enumerate(scenario.actions):
        yield Command(id=f"actions[{index}]", entry=action.model_dump_json()), action, action.at_ms


@cache
def _entries() -> TypeAdapter[Action | Fault]:
    return TypeAdapter(Annotated[Action | Fault, Field(discriminator="kind")])
