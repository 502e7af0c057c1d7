"""Enumerations cross the wire by the names of their members."""

from enum import Enum
from typing import Any, TypeVar

Member = TypeVar("Member", bound=Enum)


def to_wire(enumeration: Any, member: Enum | None) -> Any:
    """A member that the contract lacks, such as NONE, becomes UNSPECIFIED."""
    name = _prefix(enumeration) + ("" if member is None else member.name)
    value = enumeration.DESCRIPTOR.values_by_name.get(name)
    return 0 if value is None else value.number


def from_wire(enumeration: Any, number: int, kind: type[Member]) -> Member:
    """Raises ValueError for a number that stands for no member."""
    name = enumeration.Name(number).removeprefix(_prefix(enumeration))
    if name not in kind.__members__:
        raise ValueError(f"{enumeration.Name(number)} is not allowed here")
    return kind[name]


def _prefix(enumeration: Any) -> str:
    return str(enumeration.Name(0)).removesuffix("UNSPECIFIED")
