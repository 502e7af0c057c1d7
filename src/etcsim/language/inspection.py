"""Bits variable by variable, as an engineer wants to see and to write them.

Unlike equipment, this reads on past spare values and unknown packets, and lists them as problems.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Final, NamedTuple

from etcsim.language.errors import DecodeError, EncodeError
from etcsim.language.raw.assembling import AssemblingReader, RawField
from etcsim.language.raw.between_rbcs import BETWEEN_RBCS
from etcsim.language.raw.bits import Reader
from etcsim.language.raw.framing import MessageSet, PacketSet
from etcsim.language.raw.layout import put_data
from etcsim.language.raw.revision import Tables
from etcsim.language.raw.telegram import read_telegram
from etcsim.language.raw.tracing import Entry, TracingReader
from etcsim.language.raw.versions import (
    RENAMED,
    VERSION_1_1,
    VERSIONS,
    read_any_telegram,
    tables_of,
)
from etcsim.language.states import VERSION_2_0, VERSION_2_1, Version
from etcsim.language.telegram import LONG_TELEGRAM_BITS


@dataclass(frozen=True)
class Decoding:
    """Every variable of a telegram, message or record. `decoding["NID_BG"]` is the first's value.

    `padding` is what follows the last variable, as a string of 0 and 1. `version` is the system
    version in whose layouts a radio message was read, and `major_version` its X. A variable that
    a later version renames, such as V_LOA, is also found by its first name.
    """

    entries: tuple[Entry, ...]
    problems: tuple[DecodeError, ...]
    padding: str
    major_version: int | None = None
    version: Version | None = None

    @property
    def fields(self) -> list[tuple[str, int]]:
        """The names and raw values, in the order of transmission."""
        return [(entry.variable.name, entry.raw) for entry in self.entries]

    def __contains__(self, name: str) -> bool:
        names = name, RENAMED.get(name)
        return any(entry.variable.name in names for entry in self.entries)

    def __getitem__(self, name: str) -> int:
        names = name, RENAMED.get(name)
        for entry in self.entries:
            if entry.variable.name in names:
                return entry.raw
        raise KeyError(name)


class UnfinishedDecodingError(DecodeError):
    """An error past which nothing can be read, with the `entries` that came before it."""

    def __init__(self, bit: int, variable: str, cause: str, entries: Sequence[Entry] = ()) -> None:
        super().__init__(bit, variable, cause)
        self.entries = tuple(entries)

    def __reduce__(self) -> tuple[type[DecodeError], tuple[int, str, str]]:
        """The entries refer to the tables, and stay behind when it goes to another process."""
        return DecodeError, (self.bit, self.variable, self.cause)


class Reading(NamedTuple):
    """One way to read bits, and the system version that it stands for."""

    read: Callable[[Reader], object]
    version: Version | None = None
    only_if_sound: bool = False
    """Whether it counts only if it finds nothing wrong."""


_USUAL: Final = (VERSION_2_0, VERSION_1_1)
_TELEGRAM: Final = Reading(read_any_telegram)
_TELEGRAM_BYTES: Final = (LONG_TELEGRAM_BITS + 7) // 8


def inspect_telegram(data: bytes) -> Decoding:
    """Every variable of a balise telegram or a loop message."""
    if len(data) > _TELEGRAM_BYTES:
        cause = (
            f"a telegram has at most {LONG_TELEGRAM_BITS} user bits, but here are {len(data) * 8}; "
            "if these come from the air gap, unshape them first"
        )
        raise DecodeError(LONG_TELEGRAM_BITS, "padding", cause)
    return inspect_as(data, [_TELEGRAM])


def inspect_message(data: bytes, version: Version | None = None) -> Decoding:
    """Every variable of a radio message, or of one between RBCs.

    By default, a version other than 2.0 is used only if it fits better.
    """
    number = data[0] if data else None
    if number in BETWEEN_RBCS.layouts:
        return inspect_as(data, [Reading(BETWEEN_RBCS.read)])
    return inspect_as(data, _readings(version, number, _messages))


def inspect_packet(
    data: bytes, version: Version | None = None, *, from_train: bool = False
) -> Decoding:
    """Every variable of the one packet with which the data begins."""
    return inspect_as(data, _readings(version, data[0] if data else None, _packets(from_train)))


def readings_in(
    preferred: Sequence[Version], read_in: Callable[[Tables], Callable[[Reader], object]]
) -> Iterator[Reading]:
    """In each of these versions, and then in any other in which the bits are sound."""
    for version in dict.fromkeys((*preferred, *VERSIONS)):
        tables = tables_of(version)
        yield Reading(read_in(tables), tables.version, version not in preferred)


def _readings(
    version: Version | None,
    number: int | None,
    known: Callable[[Tables], MessageSet | PacketSet],
) -> Iterable[Reading]:
    """In the version given. Else 2.0 and 1.y come first, if they have `number` at all."""

    def read_in(tables: Tables) -> Callable[[Reader], object]:
        layouts = known(tables)
        return layouts.read if isinstance(layouts, MessageSet) else layouts.read_next

    def having(versions: Sequence[Version]) -> list[Version]:
        return [each for each in versions if number in known(tables_of(each)).layouts]

    if version is not None:
        tables = tables_of(version)
        return [Reading(read_in(tables), tables.version)]
    return readings_in(_USUAL if having(_USUAL) else having(VERSIONS) or _USUAL, read_in)


def _messages(tables: Tables) -> MessageSet:
    return tables.messages


def _packets(from_train: bool) -> Callable[[Tables], PacketSet]:
    return lambda tables: tables.to_track if from_train else tables.to_train


def _assemblies(
    version: Version | None, known: Callable[[Tables], MessageSet | PacketSet]
) -> Iterator[Reading]:
    """2.1 has the bits of 2.0, and so takes its names too."""
    versions = (version, VERSION_2_0) if version == VERSION_2_1 else (version,)
    for each in (*_USUAL, *VERSIONS[2:]) if version is None else versions:
        yield from _readings(each, None, known)


def inspect_as(
    data: bytes, readings: Iterable[Reading], fallback: Decoding | None = None
) -> Decoding:
    """The first reading with the fewest problems.

    If none gets to the end, the error is that of the one which got furthest. With a fallback,
    that error is added to its problems instead.
    """
    complete: list[Decoding] = []
    failed: list[tuple[int, DecodeError]] = []
    for reading in readings:
        reader = TracingReader(data)
        try:
            reading.read(reader)
        except DecodeError as error:
            if not reading.only_if_sound:
                failed.append((_progress(reader), _unfinished(error, reader)))
            continue
        if not (reading.only_if_sound and reader.problems):
            complete.append(_decoding(reader, reading.version))
        if not reader.problems:
            break
    if complete:
        return min(complete, key=lambda decoding: len(decoding.problems))
    _, furthest = max(failed, key=lambda failure: failure[0])
    if fallback is None:
        raise furthest
    return replace(fallback, problems=(*fallback.problems, furthest))


def _progress(reader: TracingReader) -> int:
    """Where the last part began that was read without a problem."""
    sound = reader.problems[0].bit if reader.problems else reader.position
    return max(
        (entry.bit for entry in reader.entries if entry.title and entry.bit <= sound), default=0
    )


def _unfinished(error: DecodeError, reader: TracingReader) -> UnfinishedDecodingError:
    """An earlier problem is often the real cause."""
    earlier = [problem for problem in reader.problems if problem.bit < error.bit]
    cause = f"{error.cause} (before that, {earlier[0]})" if earlier else error.cause
    entries = [entry for entry in reader.entries if entry.bit <= error.bit]
    return UnfinishedDecodingError(error.bit, error.variable, cause, entries)


def _decoding(reader: TracingReader, version: Version | None) -> Decoding:
    last = reader.entries[-1]
    left = reader.size - last.bit - last.variable.bits
    padding = f"{reader.value & (1 << left) - 1:0{left}b}" if left else ""
    major = version.major if version else None
    return Decoding(tuple(reader.entries), tuple(reader.problems), padding, major, version)


def assemble_telegram(fields: Sequence[RawField], padding: str | None = None) -> bytes:
    """The telegram with these raw variables, as `inspect_telegram` lists them.

    The layouts of 2.0 are taken under a later M_VERSION too, to test a unit that knows no other.
    """
    return assemble(fields, [_TELEGRAM, Reading(read_telegram)], padding, room=LONG_TELEGRAM_BITS)


def assemble_message(
    fields: Sequence[RawField], version: Version | None = None, padding: str | None = None
) -> bytes:
    """The radio message with these raw variables, in whichever version they fit by default."""
    if fields and fields[0][0] == BETWEEN_RBCS.number.name:
        return assemble(fields, [Reading(BETWEEN_RBCS.read)], padding)
    return assemble(fields, _assemblies(version, _messages), padding)


def assemble_packet(
    fields: Sequence[RawField],
    version: Version | None = None,
    padding: str | None = None,
    *,
    from_train: bool = False,
) -> bytes:
    """The one packet with these raw variables."""
    return assemble(fields, _assemblies(version, _packets(from_train)), padding)


def assemble(
    fields: Sequence[RawField], readings: Iterable[Reading], padding: str | None, room: int = 0
) -> bytes:
    """The bits of the first reading that the fields fit.

    The padding is used if it still fits; otherwise ones fill the last byte. Where no length says
    how long the bits are, `room` is the most that the fields may take.
    """
    failed: list[tuple[int, str]] = []
    for reading in readings:
        reader = AssemblingReader(fields)
        try:
            reading.read(reader)
        except DecodeError as error:
            failed.append((reader.taken, str(error)))
            continue
        if not reader.has_more():
            return _padded(reader, padding or "", room)
        extra = (
            f"field {reader.taken + 1} is {fields[reader.taken][0]}, but nothing more may follow"
        )
        failed.append((reader.taken, f"bit {reader.position}: {extra}"))
    raise EncodeError(max(failed, key=lambda failure: failure[0])[1])


def _padded(reader: AssemblingReader, padding: str, room: int) -> bytes:
    writer = reader.writer
    size = (reader.position + 7) // 8 * 8
    padded = writer.size + len(padding)
    if room:
        if writer.size > room:
            raise EncodeError(f"the telegram takes {writer.size} bits, but at most {room} fit")
        if padded % 8 == 0 and padded < room + 8:
            size = padded
    if padded == size:
        put_data(writer, padding)
    else:
        writer.fill(min(size, room or size))
    return writer.to_bytes()
