"""A decoding as text: a tree for people, and a JSON document that can be encoded again."""

import json
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any, Final

from etcsim.errors import InputError
from etcsim.language.inspection import Decoding
from etcsim.language.raw.assembling import RawField
from etcsim.language.raw.tracing import Entry

_EXACT_FLOATS: Final = 2**53
_SHAPE: Final = 'it should hold what `etcsim decode --json` prints: {"fields": [["NAME", 1], ...]}'


def tree(entries: Sequence[Entry]) -> str:
    """Each variable with its bit offset, raw value and meaning, under its packet or message."""
    return "\n".join(_tree_lines(entries))


def _tree_lines(entries: Sequence[Entry]) -> Iterator[str]:
    for is_text, run in groupby(entries, lambda entry: entry.name == "X_TEXT"):
        alike = list(run)
        for entry in alike:
            indent = "  " * entry.depth
            if entry.title:
                yield f"{'':5}{indent}{entry.title}"
            index = f"({','.join(map(str, entry.iteration))})" if entry.iteration else ""
            meaning = f" = {entry.meaning}" if entry.meaning else ""
            yield f"{entry.bit:5}  {indent}{entry.name}{index} {entry.raw}{meaning}"
        if is_text:
            text = bytes(entry.raw for entry in alike).decode("latin-1")
            yield f"{'':7}{'  ' * alike[0].depth}the text is {text!r}"


def document(decoding: Decoding) -> str:
    """JSON, with one field to a line. Only `fields` and `padding` count when it is encoded."""
    fields = ",\n".join(f"    {json.dumps(field)}" for field in decoding.fields)
    rest = {
        "padding": decoding.padding,
        "problems": [
            {"bit": problem.bit, "variable": problem.variable, "cause": problem.cause}
            for problem in decoding.problems
        ],
        "major_version": decoding.major_version,
        "system_version": decoding.version and str(decoding.version),
        "offsets": [entry.bit for entry in decoding.entries],
        "meanings": [entry.meaning for entry in decoding.entries],
    }
    lines = "".join(f',\n  "{key}": {json.dumps(value)}' for key, value in rest.items())
    return f'{{\n  "fields": [\n{fields}\n  ]{lines}\n}}'


def read_documents(content: bytes) -> list[tuple[list[RawField], str | None]]:
    """The fields and the padding of such a document, or of each in a list of them.

    A bare list of fields will do for a document.
    """
    parsed = _parse(content)
    is_list = isinstance(parsed, list) and parsed and isinstance(parsed[0], dict)
    return [_read_document(each) for each in (parsed if is_list else [parsed])]


def _read_document(parsed: Any) -> tuple[list[RawField], str | None]:
    keys = parsed if isinstance(parsed, dict) else {"fields": parsed}
    fields, padding = keys.get("fields"), keys.get("padding")
    if not isinstance(fields, list) or not fields:
        raise InputError(f"there is no list of fields; {_SHAPE}")
    if padding is not None and (not isinstance(padding, str) or padding.strip("01")):
        raise InputError("padding must be a string of 0 and 1")
    return [_field(number, field) for number, field in enumerate(fields, 1)], padding


def _parse(content: bytes) -> Any:
    # All that counts is ASCII, so a code page need not be guessed.
    text = content.decode(json.detect_encoding(content), errors="replace")
    if not text.strip():
        raise InputError(f"it is empty; {_SHAPE}")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{where}: this is not JSON ({error.msg}); {_SHAPE}") from None
    except (ValueError, RecursionError):
        raise InputError(f"a number or a list is far too large; {_SHAPE}") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    for key, value in pairs:
        if key in keys:
            raise InputError(f"the key {key!r} is given twice")
        keys[key] = value
    return keys


def _field(number: int, field: Any) -> RawField:
    if not (isinstance(field, list) and len(field) == 2 and isinstance(field[0], str)):
        raise InputError(f'field {number} is {json.dumps(field):.60}, not a pair like ["Q_DIR", 1]')
    name, raw = field[0].strip().upper(), field[1]
    is_whole = isinstance(raw, float) and raw.is_integer() and abs(raw) < _EXACT_FLOATS
    if is_whole or (isinstance(raw, str) and raw.strip().isdecimal() and len(raw) < 60):
        raw = int(raw)
    if raw is not None and type(raw) is not int:
        raise InputError(
            f"field {number}, {name}: {json.dumps(raw):.60} is not a raw value; give a whole "
            "number, with all its digits"
        )
    return name, raw
