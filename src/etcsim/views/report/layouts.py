"""The language's layout tables as plain data, from which the pages list a message's fields.

A page decodes a message only when somebody looks at it, so a run does not wait for that.
"""

from functools import cache
from typing import Any

from etcsim.language.raw import framing, layout
from etcsim.language.raw.between_rbcs import BETWEEN_RBCS
from etcsim.language.raw.messages import MESSAGES, MESSAGES_2_Y
from etcsim.language.raw.telegram import HEADER, packet_set
from etcsim.language.raw.variable import Variable
from etcsim.language.raw.variables import L_PACKET, NID_PACKET, Q_DIR, Q_UPDOWN
from etcsim.views.report.railway import Json

_Item = int | list[Any]
"""A variable's index, or a part: its kind, then what that kind needs."""


class _Tables:
    """Variables and packets are listed once, and referred to by their index."""

    def __init__(self) -> None:
        self.variables: dict[Variable, int] = {}
        self.packet_sets: list[Json] = []
        self._packet_set_index: dict[framing.PacketSet, int] = {}

    def variable(self, variable: Variable) -> int:
        return self.variables.setdefault(variable, len(self.variables))

    def items(self, part: layout.Part) -> list[_Item]:
        match part:
            case layout.Plain():
                return [self.variable(variable) for variable in part.run.variables]
            case layout.Series():
                return [item for inner in part.parts for item in self.items(inner)]
            case layout.Nested():
                return self.items(part.body)
            case layout.Conditional():
                return [["when", part.name, sorted(part.values), self.items(part.body)]]
            case layout.Repeated():
                body, count = self.items(part.body), self.variable(part.count)
                return [*body * part.leading, ["repeat", count, part.implied, body]]
            case layout.OtherData():
                return [["data"]]
            case framing.RequiredPacket():
                return [["packet", self.packet_set(part.packets)]]
            case framing.OptionalPackets():
                return [["packets", self.packet_set(part.packets)]]
        raise TypeError(f"a page cannot read a {type(part).__name__}")

    def packet_set(self, packets: framing.PacketSet) -> int:
        if packets not in self._packet_set_index:
            found = {str(number): self._packet(it) for number, it in packets.layouts.items()}
            self._packet_set_index[packets] = len(self.packet_sets)
            self.packet_sets.append(found)
        return self._packet_set_index[packets]

    def messages(self, messages: framing.MessageSet) -> Json:
        length = self.variable(messages.length)
        layouts = {
            number: (message.title, [length, *self.items(message.body)])
            for number, message in messages.layouts.items()
        }
        return {"number": self.variable(messages.number), "layouts": layouts}

    def _packet(self, packet: framing.PacketLayout) -> tuple[str, list[_Item]]:
        header = [Q_DIR] * packet.directed + [L_PACKET] * packet.measured
        return packet.title, [*map(self.variable, header), *self.items(packet.body)]


@cache
def layouts() -> Json:
    """What web/decoder.js reads. `radio` has the newest system version first."""
    tables = _Tables()
    return {
        "packet_number": tables.variable(NID_PACKET),
        "header": [tables.variable(Q_UPDOWN), *tables.items(HEADER)],
        "telegram": {major: tables.packet_set(packet_set(major)) for major in MESSAGES},
        "radio": [tables.messages(MESSAGES_2_Y), tables.messages(MESSAGES[1])],
        "rbc": [tables.messages(BETWEEN_RBCS)],
        "packet_sets": tables.packet_sets,
        "variables": [_variable(variable) for variable in tables.variables],
    }


def _variable(variable: Variable) -> Json:
    """A short one has all its values in words. A long one has its form, and its special values."""
    found: Json = {"name": variable.name, "bits": variable.bits}
    if variable.form or variable.bits > 8:
        spare = variable.spare
        spares = (spare.start, spare.stop) if isinstance(spare, range) else None
        words = {str(raw): text for raw, text in variable.special.items()}
        return found | {"form": variable.form, "words": words, "spare": spares}
    meanings = ((raw, variable.describe(raw)) for raw in range(1 << variable.bits))
    return found | {"words": {raw: text for raw, text in meanings if text}}
