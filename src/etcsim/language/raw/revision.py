"""The tables of one system version, and how those of the next are made from them."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from etcsim.language.raw import layout
from etcsim.language.raw.framing import (
    MessageLayout,
    MessageSet,
    OptionalPackets,
    PacketLayout,
    PacketSet,
    RequiredPacket,
)
from etcsim.language.raw.variable import Variable
from etcsim.language.states import Version


class Tables(NamedTuple):
    """Every layout of one system version."""

    version: Version
    to_train: PacketSet
    to_track: PacketSet
    messages: MessageSet


@dataclass(frozen=True, kw_only=True)
class Revision:
    """Where a system version differs from the one before. A layout replaces that of its number."""

    variables: Mapping[str, Variable] = field(default_factory=dict)
    """What takes the place of a variable of this name, wherever it occurs."""
    to_train: Sequence[PacketLayout] = ()
    to_track: Sequence[PacketLayout] = ()
    messages: Sequence[MessageLayout] = ()
    """Their packets are those of the new version, whichever set they name."""
    renumbered_to_train: Mapping[int, int] = field(default_factory=dict)
    dropped_to_train: Collection[int] = ()
    dropped_to_track: Collection[int] = ()
    dropped_messages: Collection[int] = ()
    now_optional: Mapping[int, Collection[int]] = field(default_factory=dict)
    """For a message, the further packets that it may carry."""
    no_longer_optional: Mapping[int, Collection[int]] = field(default_factory=dict)

    def applied_to(self, earlier: Tables, version: Version) -> Tables:
        """The tables of the new version."""
        to_train = self._packets(
            [*earlier.to_train.layouts.values(), *self.to_train],
            self.dropped_to_train,
            self.renumbered_to_train,
        )
        to_track = self._packets(
            [*earlier.to_track.layouts.values(), *self.to_track], self.dropped_to_track, {}
        )
        messages = [
            self._message(each, to_train if each.number < 128 else to_track)
            for each in (*earlier.messages.layouts.values(), *self.messages)
            if each.number not in self.dropped_messages
        ]
        number, length = earlier.messages.number, earlier.messages.length
        return Tables(version, to_train, to_track, MessageSet(number, length, messages))

    def _packets(
        self, packets: Iterable[PacketLayout], dropped: Collection[int], numbers: Mapping[int, int]
    ) -> PacketSet:
        return PacketSet(
            PacketLayout(
                numbers.get(each.number, each.number),
                each.name,
                self._part(each.body),
                each.directed,
                each.measured,
            )
            for each in packets
            if each.number not in dropped
        )

    def _message(self, message: MessageLayout, packets: PacketSet) -> MessageLayout:
        number, body = message.number, message.body
        parts: list[layout.Part] = []
        for part in body.parts if isinstance(body, layout.Series) else [body]:
            if isinstance(part, RequiredPacket):
                parts.append(RequiredPacket(part.key, packets, *part.numbers))
            elif isinstance(part, OptionalPackets):
                renumbered = self.renumbered_to_train if number < 128 else {}
                allowed = {renumbered.get(each, each) for each in part.numbers}
                allowed |= set(self.now_optional.get(number, ()))
                allowed -= set(self.no_longer_optional.get(number, ()))
                parts.append(OptionalPackets(packets, *allowed & packets.layouts.keys()))
            else:
                parts.append(self._part(part))
        return MessageLayout(number, message.name, *parts)

    def _part(self, part: layout.Part) -> layout.Part:
        if isinstance(part, layout.Plain):
            return layout.Plain([self._variable(each) for each in part.run.variables])
        if isinstance(part, layout.Series):
            return layout.Series([self._part(each) for each in part.parts])
        if isinstance(part, layout.Conditional):
            qualifier = self._variable(part.qualifier)
            return layout.Conditional(qualifier, part.values, self._part(part.body))
        if isinstance(part, layout.Repeated):
            body = self._part(part.body)
            return layout.Repeated(part.key, part.count, body, part.leading, part.implied)
        if isinstance(part, layout.Nested):
            return layout.Nested(part.key, self._part(part.body))
        return part

    def _variable(self, variable: Variable) -> Variable:
        return self.variables.get(variable.name, variable)
