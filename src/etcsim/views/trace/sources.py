"""Which kind of trace a file is. Its name does not count."""

import json
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Final

from etcsim.views.trace import pcap
from etcsim.views.trace.capture import read_capture
from etcsim.views.trace.found import Found, Skipped
from etcsim.views.trace.juridical import read_juridical
from etcsim.views.trace.log import read_log

_SQLITE: Final = b"SQLite format 3\0"
_GZIP: Final = b"\x1f\x8b\x08"
_MOST_UNPACKED: Final = 1 << 30
_SAMPLE: Final = 1 << 16


def is_run(path: Path) -> bool:
    """Whether it is a folder or a database, and so no other kind of trace."""
    try:
        if not path.is_file():
            return path.is_dir()
        with path.open("rb") as file:
            return file.read(len(_SQLITE)) == _SQLITE
    except OSError:
        return False


def read_file(content: bytes) -> Iterator[Found | Skipped]:
    """The records of a capture, a log or a juridical file, which may be packed by gzip."""
    if content.startswith(_GZIP):
        content, is_whole = _unpacked(content)
        if not is_whole:
            cause = "from here on the packed file is damaged, or beyond 1 GiB"
            yield Skipped(f"byte {len(content)}", cause)
    if pcap.is_capture(content):
        yield from read_capture(content)
    elif _is_text(content[:_SAMPLE]):
        yield from read_log(_text(content))
    else:
        yield from read_juridical(content)


def _unpacked(packed: bytes) -> tuple[bytes, bool]:
    """In pieces, so that what comes before any damage is kept."""
    content, unpacker = bytearray(), zlib.decompressobj(wbits=31)
    try:
        for start in range(0, len(packed), 1024):
            piece = packed[start : start + 1024]
            while piece and len(content) < _MOST_UNPACKED:
                if unpacker.eof:
                    unpacker = zlib.decompressobj(wbits=31)
                content += unpacker.decompress(piece)
                piece = unpacker.unused_data
    except zlib.error:
        return bytes(content), False
    return bytes(content), unpacker.eof and len(content) < _MOST_UNPACKED


def _text(content: bytes) -> str:
    """A logger that lost power leaves zeros."""
    encoding = "utf-8" if content.startswith(bytes(4)) else json.detect_encoding(content)
    return content.decode(encoding, errors="replace").replace("\0", " ")


def _is_text(sample: bytes) -> bool:
    """About half of the other bytes of a juridical file are no characters."""
    letters = "".join(_text(sample).split())
    return 5 * sum(c == "\ufffd" or not c.isprintable() for c in letters) <= len(letters)
