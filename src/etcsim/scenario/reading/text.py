"""From a path to text, whatever the encoding and the line ends."""

import codecs
import re
import unicodedata
from collections.abc import Callable
from pathlib import Path

from etcsim.errors import InputError
from etcsim.scenario import limits

Warn = Callable[[str], None]

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)["']""")
_UTF8_LETTER = re.compile(rb"[\xc3-\xc5][\x80-\xbf]")
_NOT_TEXT = re.compile(r"[\x00-\x08\x0b\x0e-\x1f]")


def read_bytes(path: Path) -> bytes:
    """The content of a file that is neither empty nor over the limit."""
    try:
        with path.open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if len(data) > limits.FILE_BYTES:
        raise InputError(f"{path}: the file is over the limit of {limits.FILE_BYTES >> 20} MiB")
    if not data.strip():
        raise InputError(f"{path}: the file is empty")
    return data


def decode(data: bytes, name: str, warn: Warn) -> str:
    """Text with LF line ends, composed accents and no no-break spaces.

    Bytes that are not Unicode are Windows-1252, with a warning.
    """
    encoding = _unicode_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if encoding or _UTF8_LETTER.search(data):
            raise InputError(
                f"{name}:{line}: byte 0x{data[error.start]:02X} is not "
                f"{(encoding or 'utf-8').upper()}, though the rest is; save the file as UTF-8"
            ) from None
        text = _decode_code_page(data, f"{name}:{line}", warn)
    text = text.lstrip("\ufeff").rstrip("\x00\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if control := _NOT_TEXT.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(f"{name}:{line}: this is not text: it holds character {ord(control[0])}")
    return unicodedata.normalize("NFC", text).replace("\xa0", " ")


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 4 and min(even, odd) == 0:
        return "utf-16-le" if odd else "utf-16-be"
    return None


def _decode_code_page(data: bytes, where: str, warn: Warn) -> str:
    declared = _XML_ENCODING.match(data)
    if declared and not declared[1].lower().startswith(b"utf"):
        encoding = declared[1].decode()
    else:
        encoding = "Windows-1252"
    try:
        text = data.decode(encoding)
    except (UnicodeError, LookupError):
        raise InputError(
            f"{where}: this is neither Unicode nor {encoding} text; save the file as UTF-8"
        ) from None
    if encoding == "Windows-1252" and not _NOT_TEXT.search(text):
        warn(f"{where}: warning: the file is not UTF-8, and was read as Windows-1252")
    return text
