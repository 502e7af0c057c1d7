"""A reader whose source is a list of variables, and which builds their bits as it goes."""

from collections.abc import Sequence
from typing import Final

from etcsim.language.errors import DecodeError
from etcsim.language.raw.bits import Reader, Row, Run, Writer
from etcsim.language.raw.variable import Variable

RawField = tuple[str, int | None]
"""A variable's name and raw value. A length may be None, and is then worked out."""

_LENGTHS: Final = ("L_PACKET", "L_MESSAGE")
_NO_LIMIT: Final = 1 << 20


class AssemblingReader(Reader):
    """Checks the list against a layout. Spare values pass, so that faulty bits can be made."""

    def __init__(self, fields: Sequence[RawField]) -> None:
        super().__init__(b"")
        self.limit = _NO_LIMIT
        self.fields = fields
        self.taken = 0
        self.writer = Writer()
        self._open: set[int] = set()
        """Where the lengths are that have yet to be worked out."""

    def take(self, variable: Variable) -> int:
        if self.taken == len(self.fields):
            raise DecodeError(self.position, variable.name, "the fields end where it should come")
        name, raw = self.fields[self.taken]
        if name != variable.name:
            cause = f"it should come next, but field {self.taken + 1} is {name}"
            raise DecodeError(self.position, variable.name, cause)
        if raw is None and name in _LENGTHS:
            self._open.add(self.position)
            raw = 0
        highest = (1 << variable.bits) - 1
        if raw is None or not 0 <= raw <= highest:
            cause = f"{raw} does not fit; its {variable.bits} bits hold 0 to {highest}"
            raise DecodeError(self.position, name, cause)
        self.taken += 1
        self.writer.append(raw, variable.bits)
        self.position += variable.bits
        return raw

    def take_run(self, run: Run, row: Row) -> None:
        self.take_each(run, row)

    def has_more(self) -> bool:
        return self.taken < len(self.fields)

    def announce_bytes(self, variable: Variable, start: int, stated: int) -> None:
        if stated:
            self.limit = start + stated * 8

    def skip_to(self, position: int) -> None:
        if position != _NO_LIMIT:
            self.position = max(self.position, position)

    def check_length(self, variable: Variable, bit: int, stated: int, found: int) -> None:
        if found >> variable.bits:
            raise DecodeError(bit, variable.name, f"it cannot hold the length of {found}")
        if bit in self._open:
            self.writer.fill_in(variable, bit, found)
        elif stated != found:
            cause = (
                f"it says {variable.describe(stated)}, but the content takes {found}; "
                "correct it, or give null to have it worked out"
            )
            raise DecodeError(bit, variable.name, cause)

    def breach(self, bit: int, variable: str, cause: str) -> None:
        pass
