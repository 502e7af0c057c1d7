"""A study's file, and the scenario that each of its variants stands for."""

import json
import shlex
from dataclasses import dataclass
from pathlib import Path
from typing import Final

from pydantic import Field, JsonValue, ValidationError

from etcsim.errors import InputError
from etcsim.railway.loading import plan_of
from etcsim.scenario import Scenario
from etcsim.scenario.loading import ScenarioFile, read_document
from etcsim.scenario.model.values import Element, Name
from etcsim.scenario.reading.document import Document
from etcsim.scenario.reading.mistakes import explain, refusal
from etcsim.scenario.reading.text import Warn

MOST_SEEDS: Final = 10_000


class _Changes(Element):
    level: int | None = Field(default=None, ge=1, le=3)
    set: dict[str, JsonValue] = Field(default_factory=dict)


class _File(Element):
    format: int = Field(default=1, ge=1, le=1)
    name: Name | None = None
    scenario: str
    seeds: int = Field(ge=1, le=MOST_SEEDS)
    variants: dict[Name, _Changes | None] = Field(min_length=1)


@dataclass(frozen=True)
class Variant:
    """The scenario with one set of changes."""

    name: str
    scenario: Scenario
    arguments: tuple[str, ...]
    """Those of `etcsim run` that make this scenario."""

    def command(self, seed: int) -> str:
        """What repeats one of its runs, with a full recording."""
        words = ("etcsim", "run", *self.arguments, "--seed", str(seed), "--strict", "--inline")
        return shlex.join(words)


@dataclass(frozen=True)
class Study:
    """Every variant is run with every seed. The others are compared with the first."""

    name: str
    seeds: range
    variants: tuple[Variant, ...]


def load_study(path: Path, warn: Warn) -> Study:
    """Raises InputError, with the file and the line, if the study or any variant is unsound."""
    document = read_document(path, warn)
    file = _checked(document)
    source = (path.parent / file.scenario).resolve()
    try:
        line = read_document(source, warn)
    except InputError as error:
        raise InputError(f"{document.where(('scenario',))}: {error}") from None
    variants, warnings = [], list[str]()
    for name, changes in file.variants.items():
        try:
            variants.append(_variant(name, changes or _Changes(), source, line, warnings.append))
        except InputError as error:
            where = document.where(("variants", name))
            raise InputError(f'{where}: variant "{name}": {error}') from None
    for warning in dict.fromkeys(warnings):
        warn(warning)
    return Study(file.name or variants[0].scenario.name, range(1, file.seeds + 1), tuple(variants))


def _checked(document: Document) -> _File:
    data = document.data
    if not isinstance(data, dict) or "tracks" in data:
        raise InputError(
            f"{document.name}:1: this is not a study, which has the keys scenario, seeds and "
            "variants"
        )
    try:
        return _File.model_validate(data)
    except ValidationError as error:
        problems = explain(error, _File, data)
        raise refusal([f"{document.where(it.path)}: {it.message}" for it in problems]) from None


def _variant(name: str, changes: _Changes, source: Path, line: Document, warn: Warn) -> Variant:
    if "seed" in changes.set:
        raise InputError("a variant cannot set the seed: all are run with the study's seeds")
    settings = [f"{key}={json.dumps(to, ensure_ascii=False)}" for key, to in changes.set.items()]
    scenario = plan_of(ScenarioFile(line, changes.level, None, settings), warn).scenario
    if all(train.stops[-1].booked_arrival_s is None for train in scenario.trains):
        warn(f"{source}: warning: no train has arrive_s at its last stop, so there is no lateness")
    arguments = [str(source), *(("--level", str(changes.level)) if changes.level else ())]
    arguments += [word for setting in settings for word in ("--set", setting)]
    return Variant(name, scenario, tuple(arguments))
