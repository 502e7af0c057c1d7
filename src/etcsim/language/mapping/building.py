"""Makes the objects that decoding gives.

A frozen dataclass takes longer over its `__init__` than all the rest of decoding does. So one that
has nothing to check or work out has its slots filled directly.
"""

from collections.abc import Callable
from dataclasses import MISSING, fields, is_dataclass
from types import MemberDescriptorType
from typing import Any, Final

_new: Final[Any] = object.__new__
_MISSING: Final[Any] = MISSING


class _Slot:
    def __init__(self, name: str, fill: Callable[[Any, Any], None], default: Any) -> None:
        self.name = name
        self.fill = fill
        self.default = default


class Builder:
    """`Builder(kind).build(attributes)` gives what `kind(**attributes)` does."""

    def __init__(self, kind: Any) -> None:
        self._kind = kind
        self._slots = _slots(kind)

    def build(self, attributes: dict[str, Any]) -> Any:
        if not self._slots:
            return self._kind(**attributes)
        value = _new(self._kind)
        for slot in self._slots:
            attribute = attributes.get(slot.name, slot.default)
            if attribute is _MISSING:
                return self._kind(**attributes)
            slot.fill(value, attribute)
        return value


def _slots(kind: Any) -> list[_Slot]:
    """None, unless every attribute is a plain slot."""
    if not is_dataclass(kind) or hasattr(kind, "__post_init__"):
        return []
    slots = []
    for each in fields(kind):
        descriptor = getattr(kind, each.name, None)
        if not isinstance(descriptor, MemberDescriptorType):
            return []
        slots.append(_Slot(each.name, descriptor.__set__, each.default))
    return slots
