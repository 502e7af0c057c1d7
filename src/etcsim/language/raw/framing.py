"""Packets and messages: a number, a length, and the layout that the number selects."""

from collections.abc import Iterable
from typing import Final

from etcsim.language.errors import DecodeError, EncodeError
from etcsim.language.raw.bits import Reader, Row, Writer
from etcsim.language.raw.layout import OTHER_DATA, Item, Part, series
from etcsim.language.raw.variable import Variable
from etcsim.language.raw.variables import L_PACKET, NID_PACKET, Q_DIR

END_OF_INFORMATION: Final = 255


class PacketLayout:
    """A packet (SUBSET-026 7.3.3.2). Its row holds NID_PACKET, but not the length."""

    def __init__(
        self, number: int, name: str, body: Part, directed: bool, measured: bool = True
    ) -> None:
        self.number = number
        self.name = name
        self.title = f"Packet {number}: {name}"
        self.body = body
        self.directed = directed
        self.measured = measured

    def read(self, reader: Reader) -> Row:
        """The packet whose NID_PACKET has just been read."""
        row: Row = {"NID_PACKET": self.number}
        start = reader.position - NID_PACKET.bits
        reader.enter(self.title)
        if self.directed:
            row["Q_DIR"] = reader.take(Q_DIR)
        if self.measured:
            self._read_measured(reader, row, start)
        else:
            self.body.read(reader, row)
        reader.leave()
        return row

    def _read_measured(self, reader: Reader, row: Row, start: int) -> None:
        bit = reader.position
        stated = reader.take(L_PACKET)
        end = reader.packet_end = start + stated
        try:
            self.body.read(reader, row)
        except DecodeError as error:
            if stated and end <= error.bit and end <= reader.limit:
                cause = f"it says {stated} bits, but the content takes more"
                raise DecodeError(bit, L_PACKET.name, cause) from None
            raise
        reader.check_length(L_PACKET, bit, stated, reader.position - start)

    def write(self, writer: Writer, row: Row) -> None:
        """The whole packet."""
        start = writer.size
        writer.append(self.number, NID_PACKET.bits)
        try:
            if self.directed:
                writer.put(Q_DIR, row["Q_DIR"])
            bit = writer.size
            if self.measured:
                writer.append(0, L_PACKET.bits)
            self.body.write(writer, row)
            if self.measured:
                writer.fill_in(L_PACKET, bit, writer.size - start)
        except EncodeError as error:
            raise EncodeError(f"{self.title}: {error}") from None


def track_packet(number: int, name: str, *items: Item) -> PacketLayout:
    """NID_PACKET, Q_DIR and L_PACKET, then the items."""
    return PacketLayout(number, name, series(*items), directed=True)


def train_packet(number: int, name: str, *items: Item) -> PacketLayout:
    """NID_PACKET and L_PACKET, then the items."""
    return PacketLayout(number, name, series(*items), directed=False)


_END: Final = PacketLayout(END_OF_INFORMATION, "End of information", series(), False, False)


class PacketSet:
    """The packets of one direction and system version. Of two with a number, the later counts."""

    def __init__(self, layouts: Iterable[PacketLayout]) -> None:
        self.layouts = {layout.number: layout for layout in layouts}
        self._directed = any(layout.directed for layout in self.layouts.values())

    def read(self, reader: Reader, number: int) -> Row:
        """The packet whose NID_PACKET has just been read. An unknown one is read as other data."""
        layout = self.layouts.get(number)
        if layout is None:
            if not reader.skips_unknown:
                bit = reader.position - NID_PACKET.bits
                reader.breach(bit, NID_PACKET.name, f"packet {number} is unknown")
            layout = PacketLayout(number, "unknown", OTHER_DATA, self._directed)
        return layout.read(reader)

    def read_next(self, reader: Reader) -> Row:
        """A packet that stands by itself, packet 255 included."""
        number = reader.take(NID_PACKET)
        return _END.read(reader) if number == END_OF_INFORMATION else self.read(reader, number)

    def write(self, writer: Writer, row: Row) -> None:
        """One packet."""
        layout = self.layouts.get(row["NID_PACKET"])
        if layout is None:
            raise EncodeError(f"packet {row['NID_PACKET']} does not exist in this system version")
        layout.write(writer, row)


class RequiredPacket(Part):
    """A packet that must come here: one of `numbers`, as a row under `key`."""

    def __init__(self, key: str, packets: PacketSet, *numbers: int) -> None:
        self.key = key
        self.packets = packets
        self.numbers = numbers
        self._rule = "must be packet " + " or ".join(map(str, numbers))

    def read(self, reader: Reader, row: Row) -> None:
        bit = reader.position
        number = reader.take(NID_PACKET)
        if number not in self.numbers:
            raise DecodeError(bit, NID_PACKET.name, f"it is {number}, but this {self._rule}")
        row[self.key] = self.packets.read(reader, number)

    def write(self, writer: Writer, row: Row) -> None:
        if row[self.key]["NID_PACKET"] not in self.numbers:
            raise EncodeError(f"the {self.key} {self._rule}")
        self.packets.write(writer, row[self.key])


class OptionalPackets(Part):
    """Any of `numbers` up to the end of the message, as a list under "packets" (8.4.4.4)."""

    def __init__(self, packets: PacketSet, *numbers: int) -> None:
        self.packets = packets
        self.numbers = frozenset(numbers)

    def read(self, reader: Reader, row: Row) -> None:
        rows: list[Row] = []
        while reader.has_more():
            bit = reader.position
            number = reader.take(NID_PACKET)
            if number == END_OF_INFORMATION:
                cause = "packet 255 has no place in a radio message; L_MESSAGE may be too long"
                raise DecodeError(bit, NID_PACKET.name, cause)
            if number not in self.numbers and number in self.packets.layouts:
                reader.breach(bit, NID_PACKET.name, f"this message may not carry packet {number}")
            rows.append(self.packets.read(reader, number))
        row["packets"] = rows

    def write(self, writer: Writer, row: Row) -> None:
        for packet in row.get("packets", ()):
            if packet["NID_PACKET"] not in self.numbers:
                raise EncodeError(f"it may not carry packet {packet['NID_PACKET']}")
            self.packets.write(writer, packet)


class MessageLayout:
    """What follows the number and the length of a message."""

    def __init__(self, number: int, name: str, *items: Item) -> None:
        self.number = number
        self.name = name
        self.title = f"Message {number}: {name}"
        self.body = series(*items)
        self.takes_packets = any(isinstance(item, OptionalPackets) for item in items)


class MessageSet:
    """Messages that begin with a number and their length in bytes, and end with padding.

    A message's row holds the number, but not the length. Of two with a number, the later counts.
    """

    def __init__(
        self, number: Variable, length: Variable, layouts: Iterable[MessageLayout]
    ) -> None:
        self.number = number
        self.length = length
        self.layouts = {layout.number: layout for layout in layouts}

    def read(self, reader: Reader) -> Row:
        """The message that fills the reader's data."""
        start = reader.position
        number = reader.take(self.number)
        layout = self.layouts.get(number)
        if layout is None:
            raise DecodeError(start, self.number.name, f"message {number} is unknown")
        row: Row = {self.number.name: number}
        reader.enter(layout.title)
        stated = reader.take(self.length)
        reader.announce_bytes(self.length, start, stated)
        layout.body.read(reader, row)
        found = (reader.position - start + 7) // 8
        reader.check_length(self.length, start + self.number.bits, stated, found)
        reader.skip_to(start + found * 8)
        reader.leave()
        return row

    def decode(self, data: bytes) -> Row:
        """The row of a message. Any breach of the language is a DecodeError."""
        return self.read(Reader(data))

    def encode(self, row: Row) -> bytes:
        """The bits of a message, padded with ones."""
        layout = self.layouts.get(row[self.number.name])
        if layout is None:
            raise EncodeError(
                f"message {row[self.number.name]} does not exist in this system version"
            )
        writer = self.begin(layout.number)
        try:
            if row.get("packets") and not layout.takes_packets:
                raise EncodeError("it may not carry optional packets")
            layout.body.write(writer, row)
            return self.finish(writer)
        except EncodeError as error:
            raise EncodeError(f"{layout.title}: {error}") from None

    def begin(self, number: int) -> Writer:
        """A message's number, and room for its length."""
        writer = Writer()
        writer.append(number << self.length.bits, self.number.bits + self.length.bits)
        return writer

    def finish(self, writer: Writer) -> bytes:
        """What was begun, with its padding and its length."""
        size = (writer.size + 7) // 8
        writer.fill(size * 8)
        writer.fill_in(self.length, self.number.bits, size)
        return writer.to_bytes()
