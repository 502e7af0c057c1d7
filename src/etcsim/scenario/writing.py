"""Writes a scenario's data as YAML that a person can read and edit."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import yaml


class Row(dict[str, Any]):
    """Written on one line."""


def yaml_text(data: dict[str, Any], *, exact: bool = False) -> str:
    """Numbers have 12 digits at most, unless they are to read back `exact`."""
    return "".join(f"{line}\n" for line in _block(data, exact))


def _block(data: dict[str, Any], exact: bool) -> Iterator[str]:
    """YAML's lines. PyYAML is ten times slower, and cannot put a short list beside its key."""
    for key, value in data.items():
        only = value[0] if isinstance(value, list) and len(value) == 1 else value
        if key == "coordinates" or (_is_flat(only) and not isinstance(only, Row)):
            yield f"{_scalar(key)}: {_flow(value, exact)}"
        else:
            yield f"{_scalar(key)}:"
            lines = _block(value, exact) if isinstance(value, dict) else _entries(value, exact)
            yield from (f"  {line}" for line in lines)


def _entries(entries: list[Any], exact: bool) -> Iterator[str]:
    for entry in entries:
        is_one_line = _is_flat(entry) or isinstance(entry, list)
        first, *others = [_flow(entry, exact)] if is_one_line else _block(entry, exact)
        yield f"- {first}"
        yield from (f"  {line}" for line in others)


def _is_flat(value: Any) -> bool:
    if isinstance(value, Row) or not isinstance(value, dict | list):
        return True
    parts = value.values() if isinstance(value, dict) else value
    return not any(isinstance(part, dict | list) for part in parts)


def _flow(value: Any, exact: bool) -> str:
    if isinstance(value, dict):
        pairs = (f"{_scalar(key)}: {_flow(each, exact)}" for key, each in value.items())
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, list):
        return f"[{', '.join(_flow(each, exact) for each in value)}]"
    if value is None or isinstance(value, str | bool):
        return _scalar(value)
    short = str(value) if isinstance(value, int) else f"{value + 0:.12g}"
    return repr(value) if exact and float(short) != value else short


@lru_cache(maxsize=1024, typed=True)
def _scalar(value: str | bool | None) -> str:
    """Quoted wherever any YAML reader could take it for something else."""
    return yaml.safe_dump([value], default_flow_style=True, allow_unicode=True, width=10**6)[1:-2]
