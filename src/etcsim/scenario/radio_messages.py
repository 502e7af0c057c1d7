"""Radio messages as a scenario speaks of them: by a few of their variables."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Final

from etcsim.language.errors import DecodeError, EncodeError
from etcsim.language.hexadecimal import parse_hex
from etcsim.language.inspection import UnfinishedDecodingError, assemble_message, inspect_message
from etcsim.language.raw import layout
from etcsim.language.raw import variables as v
from etcsim.language.raw.between_rbcs import BETWEEN_RBCS
from etcsim.language.raw.framing import OptionalPackets, PacketLayout, RequiredPacket
from etcsim.language.raw.messages import MESSAGES
from etcsim.language.raw.tracing import Entry
from etcsim.language.raw.variable import Variable
from etcsim.language.states import VERSION_2_0, Validity
from etcsim.scenario.composing import UNKNOWN_LRBG, Scope, fill, packet_scope
from etcsim.scenario.model.actions import Message
from etcsim.scenario.model.conditions import BETWEEN_RBCS_FROM
from etcsim.scenario.problems import KeyPath, Problem, ScenarioError

_IMPLIED: Final = {"NID_LRBG": UNKNOWN_LRBG, "Q_DIR": Validity.BOTH.value}
_LONGEST_BYTES: Final = (1 << v.L_MESSAGE.bits) - 1


def compose(message: Message | str, known: Mapping[str, int], path: KeyPath = ()) -> bytes:
    """The bits. `known` has values for variables that the message leaves out.

    A mistake is a ScenarioError, with its path below `path`.
    """
    try:
        if isinstance(message, str):
            data = parse_hex(message, whole_bytes=True)
            if len(data) > _LONGEST_BYTES:
                raise EncodeError(f"it has {len(data):,} bytes; the most is {_LONGEST_BYTES:,}")
            return data
        layouts = BETWEEN_RBCS if message.NID_MESSAGE >= BETWEEN_RBCS_FROM else MESSAGES[2]
        implied = {**_IMPLIED, **known}
        header = Scope(
            path, message.model_extra or {}, implied | {layouts.number.name: message.NID_MESSAGE}
        )
        packets = [
            packet_scope(
                (*path, "packets", index), it.NID_PACKET, it.X_TEXT, it.model_extra or {}, implied
            )
            for index, it in enumerate(message.packets)
        ]
        return assemble_message(fill(layouts.read, header, packets, closed=False), VERSION_2_0)
    except (DecodeError, EncodeError) as error:
        cause = error.cause if isinstance(error, DecodeError) else error
        raise ScenarioError(Problem(path, f"message: {cause}")) from None


def entries_of(data: bytes) -> tuple[Entry, ...]:
    """The variables of a message, as far as it can be read."""
    try:
        return inspect_message(data).entries
    except UnfinishedDecodingError as error:
        return error.entries


def value_in(data: bytes, name: str) -> int | None:
    """The first value of a variable."""
    return next((entry.raw for entry in entries_of(data) if entry.name == name), None)


def holds(data: bytes, values: Mapping[str, int]) -> bool:
    """Whether each of these variables has its value somewhere in a message."""
    return set(values.items()) <= {(entry.name, entry.raw) for entry in entries_of(data)}


def with_values(data: bytes, values: Mapping[str, int]) -> bytes:
    """The same bits, but for these variables. What depends on one of them does not follow it."""
    number, size = int.from_bytes(data), 8 * len(data)
    wanted = {name.upper(): value for name, value in values.items()}
    for entry in entries_of(data):
        if entry.name in wanted:
            bits = entry.variable.bits
            number ^= (entry.raw ^ wanted[entry.name] % (1 << bits)) << size - entry.bit - bits
    return number.to_bytes(len(data))


def name_of_message(number: int) -> str:
    """Such as "message 3 (Movement authority)"."""
    found = MESSAGES[2].layouts.get(number) or BETWEEN_RBCS.layouts.get(number)
    return f"message {number} ({found.name if found else 'unknown'})"


@cache
def widths_in(number: int) -> dict[str, int]:
    """The bits of each variable that a message may hold. Empty if there is no such message."""
    return {
        variable.name: variable.bits
        for known in (BETWEEN_RBCS, *MESSAGES.values())
        if number in known.layouts
        for variable in (known.length, *_variables(known.layouts[number].body))
    }


def _variables(part: object) -> Iterator[Variable]:
    if isinstance(part, layout.Plain):
        yield from part.run.variables
    elif isinstance(part, layout.Series):
        for each in part.parts:
            yield from _variables(each)
    elif isinstance(part, RequiredPacket | OptionalPackets):
        for number in part.numbers:
            yield from _variables(part.packets.layouts.get(number))
    elif isinstance(part, PacketLayout):
        yield from (v.NID_PACKET, v.L_PACKET, *([v.Q_DIR] if part.directed else []))
        yield from _variables(part.body)
    elif isinstance(part, layout.Conditional | layout.Nested | layout.Repeated):
        yield from [part.count] if isinstance(part, layout.Repeated) else []
        yield from _variables(part.body)
