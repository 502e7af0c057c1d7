"""From a file to a scenario, with every mistake traced to its line."""

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from etcsim.errors import InputError
from etcsim.scenario import limits
from etcsim.scenario.consistency import inconsistencies
from etcsim.scenario.model.scenario import FORMAT, Scenario
from etcsim.scenario.model.timetable import Repeat
from etcsim.scenario.overrides import apply_setting, at_level
from etcsim.scenario.problems import KeyPath, Problem, ScenarioError, refuse
from etcsim.scenario.reading.document import Document, parse
from etcsim.scenario.reading.mistakes import abridged, explain, refusal
from etcsim.scenario.reading.text import Warn, decode, read_bytes
from etcsim.scenario.scripting import misfits


def to_standard_error(message: str) -> None:
    """Where warnings go unless the caller takes them."""
    print(message, file=sys.stderr)


def load_scenario(
    path: str | Path,
    *,
    level: int | None = None,
    seed: int | None = None,
    settings: Sequence[str] = (),
    warn: Warn = to_standard_error,
) -> Scenario:
    """Reads and checks a scenario. `settings` are `key=value` overrides, as `--set` takes them.

    Raises InputError, which lists every mistake with its file and line.
    """
    return ScenarioFile(read_document(Path(path), warn), level, seed, settings).scenario


def checked_scenario(data: dict[str, Any], name: str) -> Scenario:
    """Checks data that was built by a program, and so has no lines. Messages begin with `name`."""
    try:
        return _validate(data)
    except ScenarioError as error:
        raise refusal([f"{name}: {problem.message}" for problem in error.problems]) from None


def _validate(data: dict[str, Any]) -> Scenario:
    problems = inconsistencies(data)
    try:
        scenario = Scenario.model_validate(data)
    except ValidationError as error:
        raise ScenarioError(*explain(error, Scenario, data), *problems) from None
    refuse([*problems, *misfits(scenario)])
    return scenario


def read_document(path: Path, warn: Warn) -> Document:
    """The data of a YAML or JSON file, with the line of each value."""
    return parse(decode(read_bytes(path), str(path), warn), str(path))


class ScenarioFile:
    """A checked scenario that still knows where each of its values came from."""

    def __init__(
        self,
        document: Document,
        level: int | None = None,
        seed: int | None = None,
        settings: Sequence[str] = (),
    ) -> None:
        self._document = document
        self._options: dict[KeyPath, str] = {}
        self._data = _scenario_data(document)
        for setting in settings:
            self._data, path = apply_setting(self._data, setting)
            self._options[path] = f"--set {setting}"
        if seed is not None:
            self._data["seed"] = seed
            self._options[("seed",)] = "--seed"
        try:
            scenario = _validate(self._data)
        except ScenarioError as error:
            raise refusal(self._located(list(error.problems))) from None
        self.scenario = scenario if level is None else at_level(scenario, level)

    def refusal(self, problems: Iterable[Problem]) -> InputError:
        """The error that lists these mistakes in `scenario`, each with its line."""
        return refusal(self._located(self._as_written(problems)))

    def warnings(self, problems: Iterable[Problem]) -> list[str]:
        """These doubts about `scenario`, each with its line."""
        located = self._located(self._as_written(problems), "warning: ")
        return abridged(located, limits.WARNINGS_SHOWN)

    def _as_written(self, problems: Iterable[Problem]) -> list[Problem]:
        """Points problems of a repeated train at the entry that it was made from."""
        origins = [
            index
            for index, entry in enumerate(self._data["trains"])
            for _ in range(Repeat(**entry["repeat"]).count if entry.get("repeat") else 1)
        ]
        return [
            Problem(("trains", origins[int(p.path[1])], *p.path[2:]), p.message)
            if p.path[:1] == ("trains",) and len(p.path) > 1
            else p
            for p in problems
        ]

    def _located(self, problems: list[Problem], prefix: str = "") -> list[str]:
        in_order = sorted(problems, key=lambda problem: self._document.line(problem.path))
        return [f"{self._where(p.path)}: {prefix}{p.message}" for p in in_order]

    def _where(self, path: KeyPath) -> str:
        for changed, option in reversed(self._options.items()):
            inside = path[: len(changed)] == changed
            made_by_it = changed[: len(path)] == path and not self._document.has(path)
            if inside or made_by_it:
                return option
        return self._document.where(path)


def _scenario_data(document: Document) -> dict[str, Any]:
    data = document.data
    if not isinstance(data, dict) or not data.keys() & {"format", "tracks", "rolling_stock"}:
        raise InputError(
            f"{document.name}:1: this is not a scenario, which has keys such as tracks and "
            "trains; `etcsim import` converts other formats"
        )
    if str(data.get("format") or FORMAT).removesuffix(".0") != str(FORMAT):
        raise InputError(
            f"{document.where(('format',))}: format is {data['format']}, but this version of "
            f"etcsim reads format {FORMAT}"
        )
    # A section whose entries are all commented out is as good as none.
    return {
        key: value
        for key, value in data.items()
        if key != "$schema" and (value is not None or key not in Scenario.model_fields)
    }
