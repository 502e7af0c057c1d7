"""The parts from which layouts are written. Each part reads and writes its share of a row."""

from collections.abc import Iterable
from itertools import groupby
from typing import Final

from etcsim.language.errors import DecodeError, EncodeError
from etcsim.language.raw.bits import Reader, Row, Run, Writer
from etcsim.language.raw.variable import Variable
from etcsim.language.raw.variables import L_PACKET, N_ITER


class Part:
    """A piece of a layout."""

    def read(self, reader: Reader, row: Row) -> None:
        """Put what comes next into `row`."""
        raise NotImplementedError

    def write(self, writer: Writer, row: Row) -> None:
        """Append this part's share of `row`."""
        raise NotImplementedError


Item = Variable | Part


class Plain(Part):
    """Variables that are always there."""

    def __init__(self, variables: list[Variable]) -> None:
        self.run = Run(variables)

    def read(self, reader: Reader, row: Row) -> None:
        reader.take_run(self.run, row)

    def write(self, writer: Writer, row: Row) -> None:
        writer.put_run(self.run, row)


class Series(Part):
    """Parts, one after another."""

    def __init__(self, parts: list[Part]) -> None:
        self.parts = parts

    def read(self, reader: Reader, row: Row) -> None:
        for part in self.parts:
            part.read(reader, row)

    def write(self, writer: Writer, row: Row) -> None:
        for part in self.parts:
            part.write(writer, row)


def series(*items: Item) -> Part:
    """Variables and parts in the order of transmission."""
    parts: list[Part] = []
    for plain, alike in groupby(items, lambda item: isinstance(item, Variable)):
        if plain:
            parts.append(Plain([item for item in alike if isinstance(item, Variable)]))
        else:
            parts.extend(item for item in alike if isinstance(item, Part))
    return parts[0] if len(parts) == 1 else Series(parts)


class Conditional(Part):
    """What is there only for some values of an earlier variable (SUBSET-026 7.3.3.9)."""

    def __init__(self, qualifier: Variable, values: Iterable[int], body: Part) -> None:
        self.qualifier = qualifier
        self.name = qualifier.name
        self.values = frozenset(values)
        self.body = body

    def read(self, reader: Reader, row: Row) -> None:
        if row[self.name] in self.values:
            self.body.read(reader, row)

    def write(self, writer: Writer, row: Row) -> None:
        if row[self.name] in self.values:
            self.body.write(writer, row)


def when(qualifier: Variable, value: int | tuple[int, ...], *items: Item) -> Part:
    """Items that follow only if the qualifier has this value, or one of these."""
    return Conditional(qualifier, value if isinstance(value, tuple) else (value,), series(*items))


def unless(qualifier: Variable, value: int, *items: Item) -> Part:
    """Items that follow for every other value of the qualifier."""
    return Conditional(qualifier, set(range(1 << qualifier.bits)) - {value}, series(*items))


class Repeated(Part):
    """A count and that many iterations (SUBSET-026 7.3.3.6).

    The count leaves out `leading` iterations before it, and `implied` ones after it.
    """

    def __init__(
        self, key: str, count: Variable, body: Part, leading: int = 0, implied: int = 0
    ) -> None:
        self.implied = implied
        self.key = key
        self.count = count
        self.leading = leading
        self.body = body

    def read(self, reader: Reader, row: Row) -> None:
        rows: list[Row] = []
        if self.leading:
            rows.append({})
            self.body.read(reader, rows[0])
        for index in range(reader.take(self.count) + self.implied):
            iteration: Row = {}
            reader.enter("", index + 1)
            self.body.read(reader, iteration)
            reader.leave()
            rows.append(iteration)
        row[self.key] = rows

    def write(self, writer: Writer, row: Row) -> None:
        rows: list[Row] = row[self.key]
        least = self.leading + self.implied
        most = (1 << self.count.bits) - 1 + least
        if not least <= len(rows) <= most:
            raise EncodeError(
                f"there are {len(rows)} {self.key}, but {self.count.name} allows {least} to {most}"
            )
        if self.leading:
            self.body.write(writer, rows[0])
        writer.put(self.count, len(rows) - least)
        for iteration in rows[self.leading :]:
            self.body.write(writer, iteration)


def repeated(key: str, *items: Item, count: Variable = N_ITER) -> Part:
    """N_ITER, then the items that many times: a list of rows under `key`."""
    return Repeated(key, count, series(*items))


def one_or_more(key: str, *items: Item, count: Variable = N_ITER) -> Part:
    """The items, N_ITER, then the items that many times more: one list of rows under `key`."""
    return Repeated(key, count, series(*items), leading=1)


class Nested(Part):
    """A row of its own, for variables whose names occur twice."""

    def __init__(self, key: str, body: Part) -> None:
        self.key = key
        self.body = body

    def read(self, reader: Reader, row: Row) -> None:
        inner: Row = {}
        self.body.read(reader, inner)
        row[self.key] = inner

    def write(self, writer: Writer, row: Row) -> None:
        self.body.write(writer, row[self.key])


def nested(key: str, *items: Item) -> Part:
    """The items, as a row under `key`."""
    return Nested(key, series(*items))


class Trailing(Part):
    """A variable at the end of a message, which is there if the length leaves room for it."""

    def __init__(self, variable: Variable) -> None:
        self.variable = variable

    def read(self, reader: Reader, row: Row) -> None:
        if reader.has_more():
            row[self.variable.name] = reader.take(self.variable)

    def write(self, writer: Writer, row: Row) -> None:
        if self.variable.name in row:
            writer.put(self.variable, row[self.variable.name])


DATA: Final = "DATA"
_PIECE_BITS: Final = 32


def _piece(bits: int) -> Variable:
    return Variable(DATA, bits, lambda raw, _: f"{raw:0{bits}b}")


_PIECES: Final = [_piece(bits) for bits in range(_PIECE_BITS + 1)]


def take_data(reader: Reader, end: int) -> str:
    """The bits up to `end` as a string of 0 and 1. They are listed in pieces named DATA."""
    pieces = []
    while reader.position < end:
        bits = min(_PIECE_BITS, end - reader.position)
        pieces.append(f"{reader.take(_PIECES[bits]):0{bits}b}")
    return "".join(pieces)


def put_data(writer: Writer, bits: str) -> None:
    """Append a string of 0 and 1."""
    if bits.strip("01"):
        raise EncodeError(f"other data must be a string of 0 and 1, not {bits!r}")
    writer.append(int(bits or "0", 2), len(bits))


class OtherData(Part):
    """The rest of a packet, which the language does not define."""

    def read(self, reader: Reader, row: Row) -> None:
        if reader.packet_end < reader.position:
            raise DecodeError(
                reader.position, L_PACKET.name, "it must be given, and cover the packet's header"
            )
        row[DATA] = take_data(reader, reader.packet_end)

    def write(self, writer: Writer, row: Row) -> None:
        put_data(writer, row[DATA])


OTHER_DATA: Final = OtherData()
