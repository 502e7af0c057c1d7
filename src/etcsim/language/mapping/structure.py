"""Fields that are made of other fields."""

from collections.abc import Callable, Sequence
from typing import Any

from etcsim.language.mapping.building import Builder
from etcsim.language.mapping.fields import Field, Frame
from etcsim.language.raw.bits import Row
from etcsim.language.raw.variable import Variable


class Record(Field):
    """A dataclass whose attributes are all in one row. They are handled in the order given."""

    def __init__(self, dataclass: Callable[..., Any], **fields: Field) -> None:
        self.kind = dataclass
        self.builder = Builder(dataclass)
        self.fields = list(fields.items())

    def attributes(self, row: Row, frame: Frame) -> dict[str, Any]:
        """What the row says, by attribute."""
        attributes = {}
        for attribute, field in self.fields:
            attributes[attribute] = field.read(row, frame)
        return attributes

    def read(self, row: Row, frame: Frame) -> Any:
        return self.builder.build(self.attributes(row, frame))

    def write(self, value: Any, row: Row, frame: Frame) -> None:
        for attribute, field in self.fields:
            field.write(getattr(value, attribute), row, frame)


class Each(Field):
    """A tuple, with one row for each element. Where the list is not sent, it is empty."""

    def __init__(self, key: str, element: Field) -> None:
        self.key = key
        self.element = element

    def read(self, row: Row, frame: Frame) -> tuple[Any, ...]:
        return tuple([self.element.read(each, frame) for each in row.get(self.key, ())])

    def write(self, value: Sequence[Any], row: Row, frame: Frame) -> None:
        rows: list[Row] = [{} for _ in value]
        for element, each in zip(value, rows, strict=True):
            self.element.write(element, each, frame)
        row[self.key] = rows


class Together(Field):
    """A tuple of values from one row."""

    def __init__(self, *fields: Field) -> None:
        self.fields = fields

    def read(self, row: Row, frame: Frame) -> tuple[Any, ...]:
        return tuple(field.read(row, frame) for field in self.fields)

    def write(self, value: Sequence[Any], row: Row, frame: Frame) -> None:
        for field, each in zip(self.fields, value, strict=True):
            field.write(each, row, frame)


class Within(Field):
    """A field in a nested row."""

    def __init__(self, key: str, inner: Field) -> None:
        self.key = key
        self.inner = inner

    def read(self, row: Row, frame: Frame) -> Any:
        return self.inner.read(row[self.key], frame)

    def write(self, value: Any, row: Row, frame: Frame) -> None:
        self.inner.write(value, row.setdefault(self.key, {}), frame)


class Qualified(Field):
    """A value that is there when a qualifier is `present`, and None otherwise."""

    def __init__(self, qualifier: Variable, inner: Field, present: int = 1) -> None:
        self.qualifier = qualifier.name
        self.inner = inner
        self.present = present

    def read(self, row: Row, frame: Frame) -> Any:
        return self.inner.read(row, frame) if row.get(self.qualifier) == self.present else None

    def write(self, value: Any, row: Row, frame: Frame) -> None:
        if value is None:
            # Alternatives share a qualifier, so one that is absent must not undo another.
            row.setdefault(self.qualifier, int(not self.present))
        else:
            row[self.qualifier] = self.present
            self.inner.write(value, row, frame)


class IfSent(Field):
    """A value whose variable the layout may leave out. It then reads as `otherwise`."""

    def __init__(self, variable: Variable, inner: Field, otherwise: object = None) -> None:
        self.name = variable.name
        self.inner = inner
        self.otherwise = otherwise

    def read(self, row: Row, frame: Frame) -> Any:
        return self.inner.read(row, frame) if self.name in row else self.otherwise

    def write(self, value: Any, row: Row, frame: Frame) -> None:
        if value is not None:
            self.inner.write(value, row, frame)


class Verbatim(Field):
    """What the row holds under a key, as it is; `otherwise` where it holds nothing."""

    def __init__(self, key: str, otherwise: object = None) -> None:
        self.key = key
        self.otherwise = otherwise

    def read(self, row: Row, frame: Frame) -> Any:
        return row.get(self.key, self.otherwise)

    def write(self, value: Any, row: Row, frame: Frame) -> None:
        row[self.key] = value
