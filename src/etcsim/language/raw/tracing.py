"""A reader that notes every variable, and reads on wherever it can."""

from typing import NamedTuple

from etcsim.language.errors import DecodeError
from etcsim.language.raw.bits import Reader, Row, Run
from etcsim.language.raw.variable import Variable


class Entry(NamedTuple):
    """One variable as it was found. `title` names the packet or message that it begins, if any.

    `depth` is that of the parts around it, and `iteration` its place in each repetition.
    """

    bit: int
    variable: Variable
    raw: int
    scale: int
    depth: int
    iteration: tuple[int, ...]
    title: str = ""

    @property
    def name(self) -> str:
        """The name in the specification."""
        return self.variable.name

    @property
    def meaning(self) -> str:
        """The value in words, such as "140 km/h". It is empty for a plain number."""
        return self.variable.describe(self.raw, self.scale)


class TracingReader(Reader):
    """Keeps `entries`, and collects in `problems` what equipment would refuse the bits for."""

    def __init__(self, data: bytes) -> None:
        super().__init__(data)
        self.entries: list[Entry] = []
        self.problems: list[DecodeError] = []
        self._scale = 1
        self._iteration: tuple[int, ...] = ()
        self._outer: list[tuple[int, ...]] = []

    def take(self, variable: Variable) -> int:
        bit = self.position
        raw = super().take(variable)
        if variable.name == "Q_SCALE":
            self._scale = raw
        self.entries.append(
            Entry(bit, variable, raw, self._scale, len(self._outer), self._iteration)
        )
        return raw

    def take_run(self, run: Run, row: Row) -> None:
        self.take_each(run, row)

    def breach(self, bit: int, variable: str, cause: str) -> None:
        self.problems.append(DecodeError(bit, variable, cause))

    def enter(self, title: str, iteration: int = -1) -> None:
        self._outer.append(self._iteration)
        if title:
            bit, variable, raw, scale, _, place, _ = self.entries[-1]
            self.entries[-1] = Entry(bit, variable, raw, scale, len(self._outer), place, title)
        else:
            self._iteration = (*self._iteration, iteration)

    def leave(self) -> None:
        self._iteration = self._outer.pop()
