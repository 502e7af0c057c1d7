"""What was found in a trace, decoded and put into words."""

from collections.abc import Iterator, Sequence
from typing import Final, NamedTuple

from etcsim.language.errors import DecodeError
from etcsim.language.inspection import (
    Decoding,
    UnfinishedDecodingError,
    inspect_message,
    inspect_telegram,
)
from etcsim.language.lines import surplus
from etcsim.language.raw.tracing import Entry
from etcsim.language.states import GroupId, Version
from etcsim.views.export.wording import title_of
from etcsim.views.trace.found import Found
from etcsim.views.trace.juridical import inspect_remembered

_SYSTEM_VERSION: Final = 32
"""The message in which an RBC names the version of the session (SUBSET-026 8.7.12)."""
# fmt: off
_TELLING: Final = frozenset((
    "D_LEVELTR", "D_LRBG", "D_RBCTR", "D_TSR", "L_ENDSECTION", "L_SECTION", "L_TRAIN", "L_TSR",
    "M_ERROR", "M_LEVEL", "M_LEVELTR", "M_MAMODE", "M_MODE", "M_VERSION", "NID_LRBG",
    "NID_OPERATIONAL", "NID_RBC", "NID_TSR", "Q_RBC", "Q_TEXT", "V_MAIN", "V_MAXTRAIN", "V_TRAIN",
    "V_TSR",
))
"""What a summary shows of a packet."""
_ROUTINE: Final = frozenset((
    "DATA", "DAY", "DRIVER_ID", "D_LRBG", "HOUR", "L_DOUBTOVER", "L_DOUBTUNDER", "L_MESSAGE",
    "L_TEXT", "MINUTES", "MONTH", "M_DUP", "M_MCOUNT", "NID_ENGINE", "NID_LRBG", "NID_MESSAGE",
    "NID_NRBCMESSAGE", "N_ITER", "N_TOTAL", "Q_DIRLRBG", "Q_DLRBG", "Q_LINK", "Q_MEDIA", "Q_SCALE",
    "Q_UPDOWN", "SECONDS", "TTS", "T_TRAIN", "X_TEXT", "YEAR",
))
"""What it leaves out of a header, a message or a record."""
# fmt: on
_MOST_SHOWN: Final = 12


class Row(NamedTuple):
    """One record of a trace. Of one that is not readable, `entries` has what came first."""

    found: Found
    title: str
    entries: Sequence[Entry] = ()
    problems: Sequence[DecodeError] = ()
    is_readable: bool = True

    @property
    def summary(self) -> str:
        """The main variables, with their meanings, part by part."""
        starts = [index for index, entry in enumerate(self.entries) if entry.title]
        ends = [*starts[1:], len(self.entries)]
        parts = (self.entries[start:end] for start, end in zip(starts, ends, strict=False))
        return "; ".join(filter(None, (self._part_in_words(part) for part in parts)))

    def _part_in_words(self, part: Sequence[Entry]) -> str:
        is_packet = part[0].name == "NID_PACKET"
        words = ", ".join(list(_telling(part, is_packet))[:_MOST_SHOWN])
        name = part[0].title.partition(": ")[2]
        if is_packet and part[0].raw == 255:
            return ""
        if not name or part[0] is self.entries[0]:
            return words
        name = f"packet {part[0].raw} {name}" if is_packet else part[0].title
        return f"{name} ({words})" if words else name


def _telling(part: Sequence[Entry], is_packet: bool) -> Iterator[str]:
    if text := bytes(entry.raw for entry in part if entry.name == "X_TEXT"):
        yield repr(text.decode("latin-1"))
    is_record = any(entry.name == "YEAR" for entry in part[:3])
    for entry in part:
        name = entry.name
        is_usual = (name == "M_ACK" and not entry.raw) or (name == "M_VERSION" and is_record)
        if name in _TELLING if is_packet else not (name in _ROUTINE or is_usual):
            is_group = name == "NID_LRBG" and entry.raw not in entry.variable.special
            meaning = GroupId(*divmod(entry.raw, 1 << 14)) if is_group else entry.meaning
            yield f"{name} {meaning or entry.raw}"


class Decoder:
    """Reads radio messages in the version given, or else in that which their RBC has named."""

    def __init__(self, version: Version | None = None) -> None:
        self._given = version
        self._sessions: dict[frozenset[str], Version] = {}

    def row(self, found: Found) -> Row:
        """Bits that make no sense give a row too."""
        if found.title:
            return Row(found, found.title)
        is_telegram = found.channel == "balise"
        try:
            decoding = self._decoding(found)
        except DecodeError as error:
            entries = error.entries if isinstance(error, UnfinishedDecodingError) else ()
            title = "Unreadable telegram" if is_telegram else "Unreadable message"
            return Row(found, title, entries, (error,), is_readable=False)
        unread = surplus(found.data, decoding) if is_telegram else None
        problems = (*decoding.problems, unread) if unread else decoding.problems
        title = title_of(decoding, is_telegram)
        is_skipped = found.channel == "jru" and title.endswith((": unknown", ": not readable"))
        return Row(found, title, decoding.entries, problems, not is_skipped)

    def _decoding(self, found: Found) -> Decoding:
        if found.channel == "balise":
            return inspect_telegram(found.data)
        if found.channel == "jru":
            return inspect_remembered(found.data, found.baseline)
        peers = frozenset((found.sender, found.receiver))
        decoding = self._in_session(found.data, peers) or inspect_message(found.data, self._given)
        if found.data[0] == _SYSTEM_VERSION:
            self._sessions[peers] = Version(*divmod(decoding["M_VERSION"], 16))
        return decoding

    def _in_session(self, data: bytes, peers: frozenset[str]) -> Decoding | None:
        """If it is sound there. An RBC speaks an earlier version to an older unit (6.5.2.3)."""
        if self._given or peers not in self._sessions:
            return None
        try:
            decoding = inspect_message(data, self._sessions[peers])
        except DecodeError:
            return None
        return None if decoding.problems else decoding
