"""Actions and faults as timed commands, and the one scheduler that hands them out.

An action is one command. A fault is a command to begin and, if it ends, one to end. Each kind's
model names the services that carry it out, and the train or RBC if it concerns only one.

A command is an envelope like any other, and takes effect when it is delivered. Every member of a
run draws the same schedule from the scenario and keeps what is addressed to it, so a command
costs no exchange and is the same in one process or many. At one instant, commands come before all
other mail, because their sender sorts first: faults, then actions, each in the scenario's order.

An entry may also get its time in mid-run, from a trigger (`script.py`) or from a program
(`helm.py`). It is then added to the schedules, and gives the envelopes that it would have given
had it stood in the file with that time. That is why such a run can be repeated.

What must stay true:
- Nothing knows of a command before it is delivered, so one could as well come over a link.
- A core gets commands only if it has asked for them (`Assignment.take_commands`). One that was
  written before there were any never sees an envelope that it does not know.
- The `fault` event is written here, and by no service.
"""

import json
from collections.abc import Collection, Iterable, Iterator
from functools import partial
from heapq import heappop, heappush
from itertools import count
from typing import TYPE_CHECKING, Final, get_args

from etcsim.federation.core import NEVER
from etcsim.federation.topology import INTERLOCKING, RBC, RECORDER, address, name_of, service_of
from etcsim.scenario.model.actions import Action, Send
from etcsim.scenario.model.faults import Fault
from etcsim.scenario.model.timed_fault import TimedFault
from etcsim.wire.v1.command_pb2 import Command
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.recording_pb2 import Event

if TYPE_CHECKING:
    from etcsim.scenario import Scenario

COMMANDS: Final = "commands"
"""The sender of a scenario's commands."""
TRIGGERS: Final = "triggers"
"""The sender of an entry whose trigger has fired. It is for a schedule, and reaches no core."""
_SEQUENCES_EACH: Final = 16

Entry = Action | Fault

MODELS: Final[dict[str, type[Entry]]] = {
    get_args(model.model_fields["kind"].annotation)[0]: model
    for union in (Action, Fault)
    for model in get_args(get_args(union)[0])
}
"""By kind. Each builds its validator when first used, which is quicker than one for them all."""


def entry_of(command: Command) -> Entry:
    """The action or fault that a command carries."""
    data = json.loads(command.entry)
    return MODELS[data["kind"]].model_validate(data)


def text_of(entry: Entry) -> str:
    """An entry that has its time, as a command carries it."""
    unset = {key for key in ("for_s", "from_rbc") if not getattr(entry, key, None)}
    unused = {"when", "after_s"} | unset
    return entry.model_dump_json(exclude=unused)


def entries(scenario: "Scenario") -> Iterator[tuple[str, Entry]]:
    """Each fault and each action, after its id."""
    yield from ((f"faults[{index}]", each) for index, each in enumerate(scenario.faults))
    yield from ((f"actions[{index}]", each) for index, each in enumerate(scenario.actions))


def sequence_of(name: str) -> int:
    """The first of an entry's sequence numbers. They depend on no other entry."""
    section, _, index = name.removesuffix("]").partition("[")
    return ((section == "actions") << 32 | int(index)) * _SEQUENCES_EACH + 1


def settled_ms(scenario: "Scenario") -> int:
    """When the last of a scenario's timed commands has had its effect. A run waits for that."""
    return max((it.settled_ms for _, it in entries(scenario) if it.when is None), default=0)


class Schedule:
    """The commands that have yet to go to one member of a run."""

    def __init__(
        self, scenario: "Scenario", service: str, hosts: Collection[str] = (), *, takes: bool = True
    ) -> None:
        """`hosts` are the member's trains or RBCs, and `takes` is whether it asked for commands."""
        self._service, self._hosts, self._takes = service, hosts, takes
        self._to_come: list[tuple[int, str, int, Envelope]] = []
        for name, entry in entries(scenario):
            if entry.when is None:
                self._keep(entry, _envelopes(name, entry))

    def add(self, name: str, entry: Entry, now_ms: int) -> None:
        """An entry has been given its time, `now_ms` or later, while the run goes on."""
        notice = Envelope(deliver_ms=now_ms, sender=COMMANDS, sequence=sequence_of(name))
        notice.receiver, notice.pending.settled_ms = INTERLOCKING, entry.settled_ms
        self._keep(entry, [notice, *_envelopes(name, entry)])

    def next_ms(self) -> int:
        """When the next envelope is due."""
        return self._to_come[0][0] if self._to_come else NEVER

    def take_before(self, until_ms: int) -> list[Envelope]:
        """The envelopes that are due before that time, in the order in which to handle them."""
        due = []
        while self.next_ms() < until_ms:
            due.append(heappop(self._to_come)[-1])
        return due

    def _keep(self, entry: Entry, envelopes: Iterable[Envelope]) -> None:
        is_for_the_link = self._service == RBC and isinstance(entry, Send)  # It reaches no core.
        for it in envelopes:
            is_own = service_of(it.receiver) == self._service and (
                it.receiver == self._service or name_of(it.receiver) in self._hosts
            )
            if is_own and (self._takes or is_for_the_link or it.HasField("event")):
                heappush(self._to_come, (it.deliver_ms, it.sender, it.sequence, it))


def _envelopes(name: str, entry: Entry) -> Iterator[Envelope]:
    """Each command for whom it concerns, its copy for the recorder, and the event of a fault."""
    receivers = [address(each, entry.entity) if entry.entity else each for each in entry.told]
    times_ms = (entry.from_ms, entry.to_ms) if isinstance(entry, TimedFault) else (entry.at_ms,)
    numbers, text = count(sequence_of(name) + 1), text_of(entry)
    for index, at_ms in enumerate(time_ms for time_ms in times_ms if time_ms is not None):
        command = Command(id=name, entry=text, ends=index > 0)
        stamped = partial(Envelope, deliver_ms=at_ms)
        for each in (*receivers, RECORDER):
            yield stamped(sender=COMMANDS, sequence=next(numbers), receiver=each, command=command)
        if isinstance(entry, TimedFault):
            source, event = address(COMMANDS, name_of(receivers[0])), _fault_event(command, entry)
            yield stamped(sender=source, sequence=next(numbers), receiver=RECORDER, event=event)


def _fault_event(command: Command, fault: Fault) -> Event:
    timing = {"kind", "from_s", "to_s", "for_s", "after_s"}
    own = fault.model_dump(mode="json", exclude=timing, exclude_none=True)
    subject = f" of {fault.equipment}" if fault.equipment else ""
    detail = own | {
        "fault": fault.kind,
        "active": not command.ends,
        "cause": f"{fault.kind}{subject} {'ends' if command.ends else 'begins'}",
        "command": command.id,
    }
    return Event(kind="fault", detail=json.dumps(detail, sort_keys=True))
