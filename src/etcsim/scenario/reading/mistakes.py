"""Turns pydantic's findings into sentences about the file."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from etcsim.errors import InputError
from etcsim.scenario import limits
from etcsim.scenario.model.layout import Signal, SignalSpacing
from etcsim.scenario.model.values import StepError
from etcsim.scenario.problems import KeyPath, Problem, dotted, likely
from etcsim.scenario.reading.document import holds

_EXPECTED = {
    "float_parsing": "expected a number",
    "float_type": "expected a number",
    "finite_number": "expected a finite number",
    "int_parsing": "expected a whole number",
    "int_parsing_size": "expected a smaller number",
    "int_type": "expected a whole number",
    "int_from_float": "expected a whole number",
    "bool_parsing": "expected true or false",
    "bool_type": "expected true or false",
    "string_type": "expected a name",
    "tuple_type": "expected a list",
    "list_type": "expected a list",
    "dict_type": "expected keys with values",
    "model_type": "expected keys with values",
    "model_attributes_type": "expected keys with values",
    "greater_than": "must be above {gt:,.10g}",
    "greater_than_equal": "must be at least {ge:,.10g}",
    "less_than": "must be below {lt:,.10g}",
    "less_than_equal": "must be at most {le:,.10g}",
    "multiple_of": "must be a multiple of {multiple_of:g}",
    "too_short": "needs {min_length} or more entries",
    "too_long": "may have at most {max_length} entries",
    "value_error": "{error}",
}
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+")


def refusal(messages: list[str]) -> InputError:
    """One error that lists every mistake, up to a limit."""
    return InputError("\n".join(abridged(messages, limits.MISTAKES_SHOWN)))


def abridged(messages: list[str], most: int) -> list[str]:
    """The first few different messages, and a count of the others."""
    different = list(dict.fromkeys(messages))
    others = [f"... and {len(different) - most:,} more"] if len(different) > most else []
    return different[:most] + others


def explain(failure: ValidationError, model: type[BaseModel], data: Any) -> list[Problem]:
    """What is wrong with `data`, which `model` has refused: one problem for each value."""
    problems: dict[KeyPath, Problem] = {}
    meant: set[KeyPath] = set()
    for count, error in enumerate(failure.errors(include_url=False)):
        path = _path_in(data, error["loc"])
        if error["type"] == "missing":
            path = (*_path_in(data, error["loc"][:-1]), error["loc"][-1])
            problem = Problem(path, f"{_label(path)} is missing")
        elif error["type"] == "extra_forbidden":
            keys = _keys_at(model, error["loc"][:-1]) if count < limits.MISTAKES_SHOWN else []
            problem = _unknown_key(path, keys, error["input"])
            meant.update((*path[:-1], key) for key in keys if f'"{key}"?' in problem.message)
        elif error["type"] == "too_short" and len(error["input"]) >= error["ctx"]["min_length"]:
            continue  # It is short only for want of entries that have their own message.
        else:
            problem = _bad_value(error, path, data)
        if problem.path in problems and error["type"] == "literal_error":
            either = f"{problems[problem.path].message}, or {_choices(error['ctx']['expected'])}"
            problems[problem.path] = Problem(problem.path, either)
        problems.setdefault(problem.path, problem)
    return [problem for path, problem in problems.items() if path not in meant]


def _unknown_key(path: KeyPath, keys: list[str], value: Any) -> Problem:
    key = str(path[-1])
    if key.isdigit() and value is None:
        hint = "; if it follows a decimal comma, write a point instead"
    else:
        hint = likely(key, keys) or next(
            (f'; did you mean "{known}"?' for known in keys if known.startswith(f"{key}_")), ""
        )
    if not hint and 0 < len(keys) <= 20:
        hint = f"; the keys here are {', '.join(keys)}"
    place = f" in {_label(path[:-1])}" if len(path) > 1 else ""
    return Problem(path, f"unknown key {_shown(key)}{place}{hint}")


def _bad_value(error: ErrorDetails, path: KeyPath, data: Any) -> Problem:
    kind, context, value = error["type"], error.get("ctx", {}), error["input"]
    if isinstance(context.get("error"), StepError):
        path = (*path, *context["error"].path)
        value = _value_at(data, path)
    if kind.startswith("union_tag"):
        path = (*path, context["discriminator"].strip("'"))
        if kind == "union_tag_not_found":
            return Problem(path, f"{_label(path)} is missing")
        value, cause = context["tag"], _one_of(context["tag"], context["expected_tags"])
    elif kind == "literal_error":
        cause = _one_of(str(value), context["expected"])
    else:
        cause = _EXPECTED[kind].format(**context) if kind in _EXPECTED else error["msg"]
    if kind == "float_parsing" and _DECIMAL_COMMA.fullmatch(value):
        cause += ", with a decimal point and no comma"
    if value is None:
        return Problem(path, f"{_label(path)} has no value: {cause}")
    if isinstance(value, str | int | float):
        return Problem(path, f"{_label(path)} is {_shown(str(value))}: {cause}")
    return Problem(path, f"{_label(path)}: {cause}")


def _one_of(value: str, quoted_choices: str) -> str:
    choices = re.findall(r"'([^']*)'", quoted_choices)
    return f"expected {_choices(quoted_choices)}{likely(value, choices)}"


def _choices(quoted: str) -> str:
    return quoted.replace("'", "")


def _shown(text: str) -> str:
    printable = "".join(c if c.isprintable() else repr(c)[1:-1] for c in text[:60])
    return f'"{printable}{"..." if len(text) > 60 else ""}"'


def _label(path: KeyPath) -> str:
    return dotted(path) or "the file"


def _path_in(data: Any, location: KeyPath) -> KeyPath:
    """Pydantic's location, without the names that it gives to the members of a union."""
    path: list[str | int] = []
    for key in location:
        if holds(data, key):
            data = data[key]
            path.append(key)
    return tuple(path)


def _value_at(data: Any, path: KeyPath) -> Any:
    for key in _path_in(data, path):
        data = data[key]
    return data


def _keys_at(model: type[BaseModel], location: KeyPath) -> list[str]:
    models = [model]
    for key in location:
        fields = [m.model_fields[str(key)] for m in models if key in m.model_fields]
        tagged = [m for m in models if _has_tag(m, key)]
        models = list(_models_in(f.annotation for f in fields)) or tagged or models
    if models == [Signal] and location[-1] == "signals":
        models = [SignalSpacing]
    return list(dict.fromkeys(f.alias or key for m in models for key, f in m.model_fields.items()))


def _has_tag(model: type[BaseModel], tag: str | int) -> bool:
    return any(get_args(field.annotation) == (tag,) for field in model.model_fields.values())


def _models_in(annotations: Iterable[Any]) -> Iterator[type[BaseModel]]:
    for annotation in annotations:
        if isinstance(annotation, type) and issubclass(annotation, BaseModel):
            yield annotation
        else:
            yield from _models_in(get_args(annotation))
