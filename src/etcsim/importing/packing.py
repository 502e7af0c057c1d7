"""Takes a file out of its archive, and names the kinds of file that are not text.

Nothing is written to disk, so the name of an archive's member is only ever part of a message.
"""

import bz2
import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Callable, Container
from typing import IO, Any, Final

from etcsim.errors import InputError
from etcsim.importing.names import some, tidy_name
from etcsim.scenario import limits

_ZIP: Final = b"PK\x03\x04"
_EMPTY_ZIP: Final = b"PK\x05\x06"
_STREAMS: Final[dict[bytes, tuple[str, Callable[[IO[bytes]], Any]]]] = {
    b"\x1f\x8b": ("gzip", gzip.open),
    b"BZh": ("bzip2", bz2.open),
    b"\xfd7zXZ\x00": ("xz", lzma.open),
}
_OTHERS: Final = {
    (0, b"7z\xbc\xaf"): "a 7z archive; unpack it",
    (0, b"Rar!\x1a"): "a RAR archive; unpack it",
    (0, b"\x28\xb5\x2f\xfd"): "a Zstandard file; unpack it",
    (257, b"ustar"): "a tar archive; unpack it",
    (0, b"\xd0\xcf\x11\xe0"): "an old or a protected workbook; save it as xlsx or CSV",
    (0, b"\xff\xe0\x04o5"): "OpenStreetMap data as o5m; convert it to PBF",
    (0, b"%PDF"): "a PDF document",
    (0, b"\x89PNG"): "a picture",
    (0, b"\xff\xd8\xff"): "a picture",
    (0, b"SQLite format"): "an SQLite database or a GeoPackage",
    (0, b"\x00\x00\x27\x0a"): "a shapefile",
}
_ZIPS_BY_MEMBER: Final = {
    "content.xml": "an OpenDocument file; save it as xlsx or CSV",
    "document.xml": "a Word document",
    "workbook.bin": "a binary workbook; save it as xlsx or CSV",
}
_DAMAGE: Final = (OSError, EOFError, ValueError, RuntimeError, zlib.error, lzma.LZMAError)


def unpacked(data: bytes, name: str) -> tuple[bytes, str]:
    """The one file in an archive, and its name for messages. Other data is returned as it is."""
    kind, opened = next((v for k, v in _STREAMS.items() if data.startswith(k)), ("zip", None))
    try:
        if opened:
            return _within_limit(opened(io.BytesIO(data)), name), name
        if data.startswith((_ZIP, _EMPTY_ZIP)) and not is_workbook(data):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if len(members := _members(archive)) == 1:
                    inner = f"{name}[{tidy_name(members[0].filename)}]"
                    return _within_limit(archive.open(members[0]), name), inner
    except (*_DAMAGE, zipfile.BadZipFile) as error:
        raise InputError(f"{name}: this {kind} file cannot be unpacked: {error}") from None
    return data, name


def named_members(data: bytes, name: str, wanted: Container[str], advice: str) -> dict[str, bytes]:
    """Those files of a zip archive that have one of the names, in any case and any one folder.

    The limit holds for all of them together. Other data has none.
    """
    files: dict[str, bytes] = {}
    room = limits.FILE_BYTES
    if not data.startswith(_ZIP) or is_workbook(data):
        return files
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            for member in _members(archive):
                last = member.filename.replace("\\", "/").rpartition("/")[2].lower()
                if last in files:
                    raise InputError(f"{name}: the archive has two files named {last}; keep one")
                if last in wanted:
                    with archive.open(member) as stream:
                        files[last] = stream.read(room + 1)
                    if (room := room - len(files[last])) < 0:
                        raise over_the_limit(name, advice)
    except InputError:
        raise
    except (*_DAMAGE, zipfile.BadZipFile) as error:
        raise InputError(f"{name}: this zip file cannot be unpacked: {error}") from None
    return files


def is_workbook(data: bytes) -> bool:
    """It goes by the names of the members, which even a workbook that is cut short has."""
    is_office = data.startswith(_ZIP) and (b"xl/work" in data or b"docProps/app.xml" in data)
    return is_office and b"xl/workbook.bin" not in data and b"word/document.xml" not in data


def described(data: bytes) -> str | None:
    """What a file is, if it is of a well-known kind that cannot be imported."""
    if data.startswith((_ZIP, _EMPTY_ZIP)):
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                names = [tidy_name(member.filename) for member in _members(archive)]
        except (*_DAMAGE, zipfile.BadZipFile):
            return "a damaged zip archive"
        for member in names:
            if kind := _ZIPS_BY_MEMBER.get(member.rpartition("/")[2]):
                return kind
        if not names:
            return "an empty zip archive"
        return f"a zip archive of {some(names)}; unpack it, and give one file"
    if data.startswith(tuple(_STREAMS)):
        return "an archive within an archive; unpack it"
    return next((kind for (at, magic), kind in _OTHERS.items() if data.startswith(magic, at)), None)


def over_the_limit(name: str, advice: str = "") -> InputError:
    limit = f"the limit of {limits.FILE_BYTES >> 20} MiB"
    return InputError(f"{name}: unpacked, the file is over {limit}{advice}")


def _members(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    """Without folders, and without what macOS adds."""
    return [
        member
        for member in archive.infolist()
        if not member.filename.endswith(("/", ".DS_Store"))
        and not member.filename.startswith("__MACOSX/")
    ]


def _within_limit(stream: IO[bytes], name: str) -> bytes:
    with stream:
        data = stream.read(limits.FILE_BYTES + 1)
    if len(data) > limits.FILE_BYTES:
        raise over_the_limit(name)
    if not data.strip():
        raise InputError(f"{name}: unpacked, the file is empty")
    return data
