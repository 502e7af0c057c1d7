"""Reading and writing variables, most significant bit first (SUBSET-026 7.3.2.10)."""

from typing import Any, Final

from etcsim.language.errors import DecodeError, EncodeError
from etcsim.language.raw.variable import Variable

Row = dict[str, Any]
"""Raw values by the names of their variables; lists of rows, and rows, by a layout's own keys."""

_WORD_BITS: Final = 60
"""Compiled code keeps a number of this size in a register."""


class Cut:
    """Where a variable lies in its word."""

    def __init__(self, variable: Variable, shift: int) -> None:
        self.variable = variable
        self.name = variable.name
        self.shift = shift
        self.mask = (1 << variable.bits) - 1
        self.surely_sound = variable.lowest_spare()
        """No value below this is spare."""

    def holds(self, value: int) -> bool:
        """Whether the value fits, and is not spare."""
        if value < self.surely_sound:
            return value >= 0
        return value <= self.mask and not self.variable.is_spare(value)


class Word:
    """Neighbouring variables that are read and written as one number."""

    def __init__(self, variables: list[Variable]) -> None:
        self.bits = shift = sum(variable.bits for variable in variables)
        self.mask = (1 << self.bits) - 1
        self.cuts: list[Cut] = []
        for variable in variables:
            shift -= variable.bits
            self.cuts.append(Cut(variable, shift))


class Run:
    """Variables that always follow one another. Their shifts and masks are worked out once."""

    def __init__(self, variables: list[Variable]) -> None:
        self.variables = variables
        self.bits = sum(variable.bits for variable in variables)
        groups: list[list[Variable]] = [[]]
        for variable in variables:
            if groups[-1] and sum(each.bits for each in groups[-1]) + variable.bits > _WORD_BITS:
                groups.append([])
            groups[-1].append(variable)
        self.words = [Word(group) for group in groups]


class Reader:
    """Reads a bit string as on-board equipment does: any breach of the language is an error."""

    def __init__(self, data: bytes, size: int | None = None) -> None:
        self.size = len(data) * 8 if size is None else min(size, len(data) * 8)
        self.value = int.from_bytes(data, "big") >> (len(data) * 8 - self.size)
        self.position = 0
        self.limit = self.size
        """Where the innermost message ends."""
        self.packet_end = 0
        """Where the packet being read ends, by its own account."""
        self.skips_unknown = False
        """Whether the sender's version is a later compatible one (SUBSET-026 3.17.3.11)."""

    def take(self, variable: Variable) -> int:
        """The next variable."""
        left = self.size - self.position - variable.bits
        if self.position + variable.bits > self.limit:
            raise DecodeError(
                self.position,
                variable.name,
                f"it takes {variable.bits} bits, but the data ends at bit {self.limit}",
            )
        value = self.value >> left & ((1 << variable.bits) - 1)
        if variable.spare is not None and value in variable.spare:
            self.breach(self.position, variable.name, f"{value} is a spare value")
        self.position += variable.bits
        return value

    def take_run(self, run: Run, row: Row) -> None:
        """The next variables, into `row`."""
        end = self.position + run.bits
        if end > self.limit:
            return self.take_each(run, row)
        left = self.size - self.position
        for word in run.words:
            left -= word.bits
            chunk = self.value >> left & word.mask
            for cut in word.cuts:
                value = chunk >> cut.shift & cut.mask
                if not cut.holds(value):
                    return self.take_each(run, row)
                row[cut.name] = value
        self.position = end
        return None

    def take_each(self, run: Run, row: Row) -> None:
        """The slow way through a run, which knows where each variable is."""
        for variable in run.variables:
            row[variable.name] = self.take(variable)

    def has_more(self) -> bool:
        """Whether anything but padding is left."""
        return self.limit - self.position >= 8

    def announce_bytes(self, variable: Variable, start: int, stated: int) -> None:
        """Check the length of a message, just read, against the data (SUBSET-026 8.4.4.2.1)."""
        there = (self.limit - start) // 8
        if stated != there:
            raise DecodeError(
                self.position - variable.bits,
                variable.name,
                f"it says {stated} bytes, but the data ends after {there}, at bit {self.limit}",
            )
        self.limit = start + stated * 8

    def skip_to(self, position: int) -> None:
        """Pass over padding."""
        self.position = position

    def check_length(self, variable: Variable, bit: int, stated: int, found: int) -> None:
        """Compare a length that was read at `bit` with the content that it should measure."""
        if stated != found:
            raise DecodeError(
                bit,
                variable.name,
                f"it says {variable.describe(stated)}, but the content takes {found}",
            )

    def breach(self, bit: int, variable: str, cause: str) -> None:
        """Something is against the language, though it would be possible to read on."""
        raise DecodeError(bit, variable, cause)

    def enter(self, title: str, iteration: int = -1) -> None:
        """A part begins: a titled one with the variable just read, or an iteration."""

    def leave(self) -> None:
        """The latest part ends."""


class Writer:
    """Builds a bit string, and refuses values that are spare or do not fit."""

    def __init__(self) -> None:
        self.value = 0
        self.size = 0

    def append(self, value: int, bits: int) -> None:
        """Bits as they are."""
        self.value = self.value << bits | value
        self.size += bits

    def put(self, variable: Variable, value: int) -> None:
        """One variable."""
        check_value(variable, value)
        self.append(value, variable.bits)

    def put_run(self, run: Run, row: Row) -> None:
        """The variables of a run, from `row`."""
        for word in run.words:
            chunk = 0
            for cut in word.cuts:
                value: int = row.get(cut.name, -1)
                if not cut.holds(value):
                    _refuse(run, row)
                chunk |= value << cut.shift
            self.append(chunk, word.bits)

    def fill_in(self, variable: Variable, bit: int, value: int) -> None:
        """Give a length that was written as zero at `bit` its value."""
        check_value(variable, value)
        self.value |= value << (self.size - bit - variable.bits)

    def fill(self, size: int) -> None:
        """Ones up to `size` bits, as real equipment sends."""
        self.append((1 << size - self.size) - 1, size - self.size)

    def to_bytes(self) -> bytes:
        """The bits, with zeros up to a whole byte."""
        return (self.value << -self.size % 8).to_bytes((self.size + 7) // 8, "big")


def check_value(variable: Variable, value: int) -> None:
    """Refuse a value that the variable cannot carry."""
    highest = (1 << variable.bits) - 1
    if not 0 <= value <= highest:
        raise EncodeError(
            f"{variable.name} cannot be {value}: its {variable.bits} bits hold 0 to {highest}"
        )
    if variable.is_spare(value):
        raise EncodeError(f"{variable.name} cannot be {value}: that is a spare value")


def _refuse(run: Run, row: Row) -> None:
    for variable in run.variables:
        if variable.name not in row:
            raise EncodeError(f"{variable.name} needs a value")
        check_value(variable, row[variable.name])
