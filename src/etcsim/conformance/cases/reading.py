"""From files to cases, with every mistake traced to its line before anything runs."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Final

from pydantic import BaseModel, ValidationError

from etcsim.baselines import SRS_3_4_0, Baseline
from etcsim.conformance.cases.baselines import choose
from etcsim.conformance.cases.bits import Composer
from etcsim.conformance.cases.model import FORMAT, Case
from etcsim.conformance.cases.values import Only
from etcsim.errors import InputError
from etcsim.language.states import Level, Mode
from etcsim.scenario.problems import KeyPath, Problem, ScenarioError
from etcsim.scenario.reading.document import parse
from etcsim.scenario.reading.mistakes import explain, refusal
from etcsim.scenario.reading.text import Warn, decode, read_bytes

SHIPPED: Final = Path(__file__).with_name("subset076")
_SUFFIXES: Final = (".yaml", ".yml", ".json")


def read_cases(paths: Sequence[Path], warn: Warn, baseline: Baseline = SRS_3_4_0) -> list[Case]:
    """The cases in these files and folders or, with none, those that come with etcsim."""
    files = {file.resolve(): file for path in paths or [SHIPPED] for file in _files(path)}
    cases: dict[str, tuple[Case, Path]] = {}
    mistakes: list[str] = []
    for file in files.values():
        try:
            case = read_case(file, warn, baseline)
        except InputError as error:
            mistakes += str(error).splitlines()
            continue
        other = cases.setdefault(case.name, (case, file))[1]
        if other != file:
            mistakes.append(f'{file}: the name "{case.name}" is also that of {other}')
    if mistakes:
        raise refusal(mistakes)
    return [case for case, _ in cases.values()]


def _files(path: Path) -> list[Path]:
    """A path that does not exist may be the name of a shipped case, or of its feature."""
    if path.is_dir():
        files = [
            file
            for file in path.rglob("*")
            if file.suffix.lower() in _SUFFIXES and not file.name.startswith(".")
        ]
        if not files:
            raise InputError(f"{path}: the folder holds no case; cases are .yaml files")
    elif path.exists():
        return [path]
    else:
        files = [file for file in SHIPPED.iterdir() if file.name.startswith(f"{path}.")]
    return sorted(files, key=_natural) or [path]


def _natural(file: Path) -> list[str]:
    """Case 2 comes before case 10."""
    return [part.zfill(20) if part.isdigit() else part for part in str(file).split(".")]


def read_case(path: Path, warn: Warn, baseline: Baseline = SRS_3_4_0) -> Case:
    """Raises InputError, which lists every mistake with its file and line."""
    document = parse(decode(read_bytes(path), str(path), warn), str(path))
    data = document.data
    if not isinstance(data, dict) or not data.keys() & {"combinations", "steps"}:
        raise InputError(f"{path}:1: this is not a test case, which has combinations and steps")
    if data.get("format") not in (str(FORMAT), None):
        raise InputError(
            f"{document.where(('format',))}: the case is in format {str(data['format'])[:20]}, "
            f"but this etcsim reads format {FORMAT}"
        )
    problems: list[Problem] = []
    data = choose(data, baseline, problems)
    try:
        case = Case.model_validate(data)
    except ValidationError as error:
        problems = problems or explain(error, Case, data)
    else:
        problems += _unused(case)
        for level, mode in case.combinations:
            problems += _unfit(case, level, mode)
        if not problems:
            places = (document.where(("steps", index)) for index in range(len(case.steps)))
            case.note_source(tuple(place.rpartition(":")[2] for place in places), baseline)
            return case
    raise refusal([f"{document.where(each.path)}: {each.message}" for each in problems])


def _selections(part: object, path: KeyPath = ()) -> Iterator[tuple[KeyPath, Only]]:
    if isinstance(part, Only):
        yield path, part
    elif isinstance(part, BaseModel | tuple):
        for key, value in part if isinstance(part, BaseModel) else enumerate(part):
            yield from _selections(value, (*path, key))


def _unused(case: Case) -> Iterator[Problem]:
    for path, only in _selections(case):
        if not any(only.includes(*combination) for combination in case.combinations):
            yield Problem(path, "only leaves none of the case's combinations")


def _unfit(case: Case, level: Level, mode: Mode) -> Iterator[Problem]:
    composer = Composer(level, mode)
    steps = [(at, step) for at, step in enumerate(case.steps) if step.only.includes(level, mode)]
    if case.end is None and not any(step.expectation for _, step in steps):
        yield Problem(("steps",), f"no step expects anything in {case.label(level, mode)}")
    sent: set[int] = set()
    for index, step in steps:
        try:
            if step.balises is not None:
                sent.add(6)
                composer.telegrams(step.balises, ("steps", index, "balises"))
            elif step.radio is not None:
                sent.add(9)
                composer.message(step.radio, ("steps", index, "radio"))
            elif step.jru is not None and step.jru.content and step.jru.NID_MESSAGE_JRU not in sent:
                yield Problem(("steps", index, "jru"), "no earlier step sends what this records")
        except ScenarioError as error:
            yield from error.problems
    for index, start in enumerate(case.start):
        try:
            if start.only.includes(level, mode):
                composer.meanings(start.packets, ("start", index))
        except ScenarioError as error:
            yield from error.problems
