"""The kinds of value that a case is made of."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated, Any, Final

from pydantic import PlainValidator

from etcsim.language.states import Level, Mode
from etcsim.scenario.problems import likely

NOTHING: Final = "none"
"""What is seen where nothing is displayed."""
LEVELS: Final = {f"L{level.label}": level for level in Level}
MODES: Final = {mode.name: mode for mode in Mode}

_NUMBER: Final = r"\d{1,20}(?:\.\d{1,20})?"
_FIGURE: Final = re.compile(rf"([-+]?{_NUMBER})(?:\s*(?:\+/?-|±)\s*({_NUMBER}))?", re.ASCII)

Seen = str | float


@dataclass(frozen=True)
class Figure:
    """A number, written `120` or `120 +- 1.5`."""

    value: float
    tolerance: float = 0

    def accepts(self, seen: Seen) -> bool:
        return not isinstance(seen, str) and abs(seen - self.value) <= self.tolerance + 1e-9

    def __str__(self) -> str:
        return f"{self.value:.10g}" + (f" +- {self.tolerance:g}" if self.tolerance else "")


@dataclass(frozen=True)
class Words:
    """A name or a text, or any of several."""

    choices: tuple[str, ...]

    def accepts(self, seen: Seen) -> bool:
        return seen in self.choices

    def __str__(self) -> str:
        return " or ".join(map(shown, self.choices))


Wanted = Figure | Words


def shown(seen: Seen) -> str:
    if isinstance(seen, str):
        return seen if seen.isidentifier() else f'"{seen}"'
    return f"{round(seen, 1):.10g}"


def printable(text: str) -> str:
    """A unit may display characters that are fit for neither a terminal nor XML."""
    return "".join(each if each.isprintable() else repr(each)[1:-1] for each in text)


@dataclass(frozen=True)
class Only:
    """Some of a case's combinations. Where no level is named any will do, and so for modes."""

    levels: frozenset[Level] = frozenset()
    modes: frozenset[Mode] = frozenset()

    def includes(self, level: Level, mode: Mode) -> bool:
        return level in (self.levels or {level}) and mode in (self.modes or {mode})


def listed(value: object) -> list[Any]:
    """Lets one value stand for a list of one."""
    return value if isinstance(value, list) else [value]


def names(value: object, known: Iterable[str]) -> tuple[str, ...]:
    """One or more of `known`, in either case."""
    by_folded = {name.casefold(): name for name in known}
    given = [str(each) for each in listed(value)]
    for name in given or [""]:
        if name.casefold() not in by_folded:
            choices = ", ".join(by_folded.values())
            subject = f'"{name[:40]}" is unknown; ' if isinstance(value, list) and value else ""
            raise ValueError(f"{subject}expected {choices}{likely(name, by_folded.values())}")
    return tuple(by_folded[name.casefold()] for name in given)


def one_of(known: Iterable[str]) -> PlainValidator:
    choices = tuple(known)
    return PlainValidator(lambda value: Words(names(value, choices)))


def figure(value: object) -> Figure:
    if isinstance(value, str) and (match := _FIGURE.fullmatch(value.strip())):
        return Figure(float(match[1]), float(match[2] or 0))
    raise ValueError("expected a number, or one with its tolerance, such as 120 +- 1.5")


def _text(value: object) -> Words:
    if not isinstance(value, str) or not value:
        raise ValueError("expected a text")
    return Words((value,))


def _only(value: object) -> Only:
    given = names(value, (*LEVELS, *MODES))
    return Only(
        frozenset(LEVELS[name] for name in given if name in LEVELS),
        frozenset(MODES[name] for name in given if name in MODES),
    )


Toleranced = Annotated[Figure, PlainValidator(figure)]
Displayed = Annotated[
    Any, PlainValidator(lambda value: Words((NOTHING,)) if value == NOTHING else figure(value))
]
Flag = Annotated[Any, one_of(("true", "false"))]
Text = Annotated[Any, PlainValidator(_text)]
Selection = Annotated[Only, PlainValidator(_only)]
