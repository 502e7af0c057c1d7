"""Mistakes and doubts about a scenario, each tied to the key that it concerns."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

from etcsim.errors import InputError

_CANDIDATES = 5000
"""Among more names than these, the search for a likely one would take too long."""

KeyPath = tuple[str | int, ...]
"""The way to a value of a `Scenario`, such as `("tracks", 0, "stops", 2, "at_m")`."""


@dataclass(frozen=True)
class Problem:
    """A mistake or a warning. The loader turns `path` into a file and a line."""

    path: KeyPath
    message: str


class ScenarioError(InputError):
    """One or more mistakes in a scenario."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__("\n".join(f"{dotted(p.path)}: {p.message}" for p in problems))
        self.problems = problems


def refuse(problems: Iterable[Problem]) -> None:
    """Raises ScenarioError with those mistakes, if there are any."""
    if found := list(problems):
        raise ScenarioError(*found)


def dotted(path: KeyPath) -> str:
    """A path as `--set` takes it: `tracks.0.length_m`."""
    return ".".join(map(str, path))


def likely(name: str, known: Iterable[str]) -> str:
    """'; did you mean "X"?' if one of `known` is close to `name`, else nothing."""
    by_folded = {each.casefold(): each for each in islice(known, _CANDIDATES)}
    folded = name.casefold()[:200]
    close = difflib.get_close_matches(folded, by_folded)
    close.sort(key=lambda each: sorted(each) != sorted(folded))  # Swapped letters are likeliest.
    return f'; did you mean "{by_folded[close[0]]}"?' if close else ""
