"""YAML and JSON as plain data in which every value is still the text that was typed.

Nothing is guessed here, so `010` and `NO` stay what they are; the model knows which values are
numbers. The line of every key is kept for messages.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import yaml

from etcsim.errors import InputError
from etcsim.scenario import limits
from etcsim.scenario.problems import KeyPath, dotted

_Loader = yaml.CBaseLoader if yaml.__with_libyaml__ else yaml.BaseLoader
_NOTHING = frozenset(("", "~", "null"))
_MOST_ENTRIES = {"trains": limits.TRAINS, "signals": limits.SIGNALS}
_LOOKS_LIKE_JSON = re.compile(r'\s*(\{\s*["}]|\[)')
_SURROGATE_ESCAPE = re.compile(r"\\u[dD][89a-fA-F]")


class _Mapping(dict[str, Any]):
    lines: dict[str, int]


class _Sequence(list[Any]):
    lines: list[int]


@dataclass
class Document:
    """A file's data, and the lines that it came from."""

    name: str
    text: str
    data: Any

    def where(self, path: KeyPath) -> str:
        """`FILE:LINE` of the value, or of the nearest thing around it that is in the file."""
        return f"{self.name}:{self.line(path)}"

    def line(self, path: KeyPath) -> int:
        return self._follow(path)[0]

    def has(self, path: KeyPath) -> bool:
        return self._follow(path)[1]

    def _follow(self, path: KeyPath) -> tuple[int, bool]:
        node, line = self._lined, 1
        for key in path:
            if not holds(node, key):
                return line, False
            node, line = node[key], node.lines[key]
        return line, True

    @cached_property
    def _lined(self) -> Any:
        if isinstance(self.data, _Mapping | _Sequence):
            return self.data
        try:
            return _Builder(self.name, _json_as_yaml(self.text)).build()
        except InputError:
            return None


def holds(node: Any, key: str | int) -> bool:
    """Whether `node` is a mapping or a list with something at `key`."""
    if isinstance(node, list):
        return isinstance(key, int) and key < len(node)
    return isinstance(node, dict) and key in node


def parse(text: str, name: str) -> Document:
    """Raises InputError for bad syntax, a repeated key, or a limit that is passed."""
    if _LOOKS_LIKE_JSON.match(text):
        try:
            return Document(name, text, _parse_json(text))
        except json.JSONDecodeError as error:
            try:
                return Document(name, text, _Builder(name, text).build())
            except InputError:
                cause = error.msg.removesuffix(" at").removesuffix(" starting").lower()
                raise InputError(
                    f"{name}:{error.lineno}: not valid JSON: {cause} at column {error.colno}"
                ) from None
        except (RecursionError, _RepeatedKeyError):
            text = _json_as_yaml(text)  # The builder refuses both, and knows the line.
    return Document(name, text, _Builder(name, text).build())


class _RepeatedKeyError(Exception):
    pass


def _parse_json(text: str) -> Any:
    def mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        result = {k: str(v).lower() if isinstance(v, bool) else v for k, v in pairs}
        if len(result) < len(pairs):
            raise _RepeatedKeyError
        return result

    data = json.loads(
        text, object_pairs_hook=mapping, parse_float=str, parse_int=str, parse_constant=str
    )
    layer = [data]
    for _ in range(limits.NESTING):
        inner = chain.from_iterable(n.values() if isinstance(n, dict) else n for n in layer)
        layer = [node for node in inner if type(node) in (dict, list)]
    if layer:
        raise RecursionError
    return data


def _json_as_yaml(text: str) -> str:
    """JSON is YAML, but for tabs and for characters escaped as surrogate pairs."""
    return _SURROGATE_ESCAPE.sub(r"\\u00", text.replace("\t", " "))


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1


class _Builder:
    """Builds data from the parser's events, within the limits on nesting and aliases."""

    def __init__(self, name: str, text: str) -> None:
        self._name = name
        self._text = text
        self._events: Iterator[Any] = yaml.parse(text, _Loader)
        self._path: list[str | int] = []
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._entries = dict.fromkeys(_MOST_ENTRIES, 0)
        self._values = 0
        self._aliased_values = 0

    def build(self) -> Any:
        try:
            documents = [
                (event, self._value(next(self._events)))
                for event in self._events
                if isinstance(event, yaml.DocumentStartEvent)
            ]
        except yaml.MarkedYAMLError as error:
            raise self._syntax_error(error) from None
        except yaml.YAMLError as error:
            raise InputError(
                f"{self._name}: not valid YAML: {str(error).splitlines()[0]}"
            ) from None
        filled = [(event, data) for event, data in documents if data is not None]
        if len(filled) > 1:
            raise self._error(filled[1][0], "a second YAML document begins here; one is expected")
        return filled[0][1] if filled else None

    def _value(self, event: Any) -> Any:
        kind, values_before = type(event), self._values
        if kind is yaml.AliasEvent:
            return self._alias(event)
        self._values += 1
        value: Any
        if kind is yaml.ScalarEvent:
            value = None if event.value in _NOTHING and not event.style else event.value
        elif len(self._path) >= limits.NESTING:
            raise self._error(event, self._too_deep())
        else:
            value = self._mapping() if kind is yaml.MappingStartEvent else self._sequence()
        if event.anchor is not None:
            self._anchors[event.anchor] = (value, self._values - values_before)
        return value

    def _alias(self, event: Any) -> Any:
        if event.anchor not in self._anchors:
            raise self._error(event, f"the alias *{event.anchor} has no complete anchor before it")
        value, size = self._anchors[event.anchor]
        self._values += size
        self._aliased_values += size
        if self._aliased_values > limits.ALIASED_VALUES:
            raise self._error(
                event,
                f"{dotted(tuple(self._path))}: aliases stand for more values than the limit of "
                f"{limits.ALIASED_VALUES:,}",
            )
        return value

    def _sequence(self) -> _Sequence:
        sequence = _Sequence()
        sequence.lines = []
        while type(event := next(self._events)) is not yaml.SequenceEndEvent:
            if self._path and self._path[-1] in _MOST_ENTRIES:
                self._count_entry(event)
            sequence.lines.append(_line(event))
            self._path.append(len(sequence))
            sequence.append(self._value(event))
            self._path.pop()
        return sequence

    def _count_entry(self, event: Any) -> None:
        """Refuses a list that is past its limit without reading on to its end."""
        key = str(self._path[-1])
        self._entries[key] += 1
        if self._entries[key] > _MOST_ENTRIES[key]:
            cause = f"the file has more {key} than the limit of {_MOST_ENTRIES[key]:,}"
            raise self._error(event, f"{dotted(tuple(self._path))}: {cause}")

    def _mapping(self) -> _Mapping:
        mapping = _Mapping()
        mapping.lines = {}
        while type(event := next(self._events)) is not yaml.MappingEndEvent:
            if type(event) is not yaml.ScalarEvent:
                raise self._error(event, "a key must be plain text; is a } missing before it?")
            key = event.value
            if key in mapping:
                raise self._error(
                    event, f'the key "{key}" is repeated; it is also on line {mapping.lines[key]}'
                )
            mapping.lines[key] = _line(event)
            self._path.append(key)
            mapping[key] = self._value(next(self._events))
            self._path.pop()
        if "<<" in mapping:
            self._merge(mapping)
        return mapping

    def _merge(self, mapping: _Mapping) -> None:
        merged = mapping.pop("<<")
        for source in merged if isinstance(merged, list) else [merged]:
            if not isinstance(source, _Mapping):
                raise InputError(f"{self._name}:{mapping.lines['<<']}: << takes only mappings")
            for key in source:
                if key not in mapping:
                    mapping[key], mapping.lines[key] = source[key], source.lines[key]

    def _too_deep(self) -> str:
        key = f"{self._path[0]}: " if self._path else ""
        return f"{key}nested deeper than the limit of {limits.NESTING}"

    def _error(self, event: Any, cause: str) -> InputError:
        return InputError(f"{self._name}:{_line(event)}: {cause}")

    def _syntax_error(self, error: yaml.MarkedYAMLError) -> InputError:
        line = error.problem_mark.line if error.problem_mark else 0
        cause = error.problem
        if "nesting depth" in str(cause):  # libyaml looks ahead, and has a limit of its own.
            return InputError(f"{self._name}:{line + 1}: {self._too_deep()}")
        begins = error.context_mark.line if error.context_mark else line
        if re.match(r" *\t", "".join(self._text.split("\n")[line : line + 1])):
            cause = "the line is indented with a tab; use spaces"
        elif error.context and begins != line:
            cause = f"{cause}, {error.context} that begins on line {begins + 1}"
        return InputError(f"{self._name}:{line + 1}: not valid YAML: {cause}")
