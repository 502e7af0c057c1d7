"""Reads a file of authentication keys. No error quotes the file, since any word may be a key."""

import re
import shlex
from collections.abc import Collection
from pathlib import Path
from typing import Final

from etcsim.errors import InputError
from etcsim.euroradio import Key

_ANY: Final = "*"
_LARGEST_BYTES: Final = 2**24
_FORM: Final = "write a train, an RBC and a key of 48 hex digits"


def read_keys(file: Path, pairs: Collection[tuple[str, str]]) -> dict[tuple[str, str], Key]:
    """The key of each of these pairs of a train and an RBC. Lines for others are passed over."""
    listed: dict[tuple[str, str], Key] = {}
    for number, line in enumerate(_text(file).splitlines(), 1):
        try:
            words = shlex.split(line, comments=True)
        except ValueError:
            raise InputError(f"{file}:{number}: a quotation is not closed; {_FORM}") from None
        if not words:
            continue
        if len(words) != 3 or not re.fullmatch("[0-9A-Fa-f]{48}", words[2]):
            raise InputError(f"{file}:{number}: this is not a key's line; {_FORM}")
        if (words[0], words[1]) in listed:
            raise InputError(f"{file}:{number}: this train and RBC already have a key")
        listed[words[0], words[1]] = Key(bytes.fromhex(words[2]))
    keys = {}
    for train, rbc in pairs:
        choices = ((train, rbc), (train, _ANY), (_ANY, rbc), (_ANY, _ANY))
        key = next((listed[each] for each in choices if each in listed), None)
        if key is None:
            raise InputError(
                f'{file}: there is no key for train "{train}" and RBC "{rbc}"; add a line with '
                f"their names, or {_ANY} for either, and the key"
            )
        keys[train, rbc] = key
    return keys


def _text(file: Path) -> str:
    try:
        with file.open("rb") as opened:
            content = opened.read(_LARGEST_BYTES + 1)
        if len(content) > _LARGEST_BYTES:
            raise InputError(f"{file}: is too large to be a key file")
        return content.decode("utf-8-sig")
    except OSError as error:
        raise InputError(f"{file}: cannot be read: {error.strerror}") from None
    except UnicodeDecodeError:
        raise InputError(f"{file}: is not UTF-8 text; on each line, {_FORM}") from None
