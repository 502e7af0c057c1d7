"""What the commands that take bits have in common."""

import sys
from enum import Enum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from etcsim.errors import InputError

if TYPE_CHECKING:
    from etcsim.language.inspection import Decoding
    from etcsim.language.states import Version


class Kind(Enum):
    """What a string of bits is."""

    BALISE = "balise"
    RADIO = "radio"
    JRU = "jru"
    PACKET = "packet"


KindArgument = Annotated[
    Kind,
    typer.Argument(
        case_sensitive=False,
        help="A telegram's user bits, a radio message, juridical records, or one packet.",
    ),
]
HexArgument = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="HEX",
        help="Either case, with any spaces, line breaks and 0x; - reads standard input.",
    ),
]
VersionOption = Annotated[
    str | None,
    typer.Option(
        "--system-version",
        metavar="X.Y",
        help="Of a radio message or a packet: 1.0 to 3.0. Default: the one that fits.",
    ),
]
FromTrainOption = Annotated[
    bool, typer.Option("--from-train", help="The packet goes from train to track.")
]


def hex_text(words: list[str] | None) -> str:
    """What was typed, or what standard input holds."""
    if not words:
        raise InputError("give the bits in hexadecimal, or - to read them from standard input")
    return as_text(read_file(Path("-"))) if words == ["-"] else " ".join(words)


def as_text(content: bytes) -> str:
    """ASCII, in whichever encoding of Unicode a shell or an editor saved it."""
    import json

    return content.decode(json.detect_encoding(content), errors="replace")


def read_file(path: Path) -> bytes:
    """A file's content; - is standard input."""
    try:
        return sys.stdin.buffer.read() if str(path) == "-" else path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


def system_version(text: str | None, kind: Kind, from_train: bool) -> "Version | None":
    """The value of --system-version, once the options are found to suit the kind."""
    from etcsim.language.states import Version

    if from_train and kind is not Kind.PACKET:
        raise InputError("--from-train is for a packet; anything else shows its own direction")
    if text is None:
        return None
    major, _, minor = text.strip().partition(".")
    if major not in ("1", "2", "3") or minor not in ("", *map(str, range(16))):
        raise InputError(f"--system-version {text}: give 1.0, 1.1, 2.0, 2.1, 2.2, 2.3 or 3.0")
    if kind in (Kind.BALISE, Kind.JRU):
        print("warning: --system-version is ignored: M_VERSION says it", file=sys.stderr)
    return Version(int(major), int(minor or 0))


def inspect(kind: Kind, data: bytes, version: "Version | None", from_train: bool) -> "Decoding":
    """Every variable."""
    from etcsim.language import inspection

    if kind is Kind.BALISE:
        return inspection.inspect_telegram(data)
    if kind is Kind.RADIO:
        return inspection.inspect_message(data, version)
    if kind is Kind.PACKET:
        return inspection.inspect_packet(data, version, from_train=from_train)
    from etcsim.juridical.inspection import inspect_records

    return inspect_records(data)


def warn(data: bytes, decoding: "Decoding", place: str = "") -> None:
    """What equipment would refuse the bits for, and what was left unread, on standard error."""
    from etcsim.language.lines import surplus

    for problem in (*decoding.problems, surplus(data, decoding)):
        if problem:
            print(f"warning: {place}{problem}", file=sys.stderr)
