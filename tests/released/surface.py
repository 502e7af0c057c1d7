"""Lists the public names, arguments, options and scenario keys, and says what a change breaks.

The list is flat: a path such as "etcsim.recording.Summary.train", "command run" or
"scenario.trains.stock", and what a user may rely on about it. Adding to it breaks nobody, unless
the addition is required.
"""

import dataclasses
import enum
import importlib
import inspect

import typer

from etcsim.cli.app import build_app
from etcsim.scenario import Scenario

PACKAGES = (
    *("language", "language.packets", "language.messages", "eurobalise", "juridical"),
    *("recording", "scenario", "headway", "testing", "conformance", "ports"),
)
SINGLE_NAMES = {
    "federation.core": ("Core", "Assignment", "NEVER"),
    "errors": ("EtcsimError", "InputError", "ServiceError"),
}
DEEPEST_KEY = 8
PROTOCOL_METHODS = ("__call__", "__enter__", "__exit__", "__iter__", "__len__", "__getitem__")


def surface():
    """Of the etcsim that is imported. docs/api.md says what is public."""
    found = {}
    names = _public_names()
    classes = {it: path for path, it in names.items() if inspect.isclass(it)}
    for path, it in names.items():
        found |= _class(path, it, classes) if inspect.isclass(it) else {path: _member(it)}
    for name, command in typer.main.get_group(build_app()).commands.items():
        found |= _command(f"command {name}", command)
    schema = Scenario.model_json_schema()
    _scenario_keys("scenario", schema, schema["$defs"], found)
    return found


def breaks(released, now):
    """A sentence for each thing that a user of `released` can no longer do."""
    found = []
    for path, old in released.items():
        if path not in now:
            found.append(f"{path} is gone")
            continue
        new = now[path]
        for aspect, was in old.items():
            faults = _COMPARISONS.get(aspect, _same)(was, new.get(aspect))
            found += [f"{path}, {aspect}: {fault}" for fault in faults]
    return found


def _public_names():
    names = {}
    for package in (*PACKAGES, *SINGLE_NAMES):
        module = importlib.import_module(f"etcsim.{package}")
        for name in SINGLE_NAMES.get(package) or module.__all__:
            names[f"etcsim.{package}.{name}"] = getattr(module, name)
    return names


def _class(path, cls, public):
    own = [base for base in cls.__mro__ if base.__module__.startswith("etcsim")]
    about = {"bases": sorted(public[base] for base in own[1:] if base in public)}
    if issubclass(cls, enum.Enum):
        members = cls.__members__.items()
        return {path: about} | {f"{path}.{n}": {"value": repr(it.value)} for n, it in members}
    defined = {name for base in own for name in vars(base)}
    methods = {name for name in defined if name[0] != "_" or name in PROTOCOL_METHODS}
    methods -= {"model_config"}
    if getattr(cls, "_is_protocol", False):
        about["required"] = sorted(methods)  # Users implement these, so there can be no more.
    elif defined & {"__init__", "__new__"}:
        about["arguments"] = _arguments(cls)
    fields = [it.name for it in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    fields += list(getattr(cls, "model_fields", ()))
    members = {name: _member(getattr(cls, name, None)) for name in methods}
    members |= {name: {} for name in fields if name[0] != "_"}
    return {path: about} | {f"{path}.{name}": members[name] for name in sorted(members)}


def _member(it):
    if inspect.isroutine(it) and callable(it):
        return {"arguments": _arguments(it), "async": inspect.iscoroutinefunction(it)}
    return {"value": repr(it)} if type(it) in (bool, int, float, str) else {}


def _arguments(function):
    """Each as [name, kind], with its default after them if it has one."""
    return [
        [it.name, it.kind.name.lower(), *([] if it.default is it.empty else [_default(it.default)])]
        for it in inspect.signature(function).parameters.values()
    ]


def _default(value):
    """A default that is an object may grow, so only a plain one is held to."""
    if isinstance(value, enum.Enum):
        return value.name
    return repr(value) if value is None or isinstance(value, bool | int | float | str) else "..."


def _command(path, command):
    arguments = [it for it in command.params if it.param_type_name == "argument"]
    options = [it for it in command.params if it not in arguments]
    found = {
        path: {
            "arguments": [
                [str(index), "positional_only", *([] if it.required else ["..."])]
                for index, it in enumerate(arguments)
            ],
            "required": sorted(it.opts[0] for it in options if it.required),
        }
    }
    for it in options:
        about = {"flag": it.is_flag, "repeats": it.multiple, "default": _default(it.default)}
        about |= {"variable": it.envvar} if it.envvar else {}
        if isinstance(it.default, enum.Enum):
            about["choices"] = [choice.value for choice in type(it.default)]
        found |= {f"{path} {name}": about for name in (*it.opts, *it.secondary_opts)}
    return found


def _scenario_keys(path, schema, definitions, found):
    """Where a key may hold one of several things, each with a `kind` has its own path."""
    if "$ref" in schema:
        schema = definitions[schema["$ref"].rpartition("/")[2]]
    properties = schema.get("properties", {})
    if kind := properties.get("kind", {}).get("const"):
        path = f"{path}[{kind}]"
    about = found.setdefault(path, {})
    if "enum" in schema:
        about["choices"] = about.get("choices", []) + list(map(str, schema["enum"]))
    if properties:
        # Of several forms, one that asks for no more than before is enough.
        required = set(schema.get("required", ()))
        about["required"] = sorted(required & set(about.get("required", required)))
    for key, inner in properties.items():
        _scenario_keys(f"{path}.{key}", inner, definitions, found)
    inside = [schema.get("items"), schema.get("additionalProperties")]
    for inner in (*schema.get("anyOf", ()), *schema.get("oneOf", ()), *inside):
        if isinstance(inner, dict) and path.count(".") < DEEPEST_KEY:
            _scenario_keys(path, inner, definitions, found)


def _same(was, now):
    return [] if was == now else [f"was {was}, and is {now}"]


def _none_lost(was, now):
    return [f"{it} is gone" for it in was if it not in (now or ())]


def _none_added(was, now):
    return [f"{it} is new" for it in now or () if it not in was]


def _calls_still_fit(was, now):
    now = now or []
    by_name = {it[0]: it for it in now}
    for index, (name, kind, *default) in enumerate(was):
        in_place = now[index] if index < len(now) and "positional" in now[index][1] else None
        new = in_place if kind == "positional_only" else by_name.get(name)
        if new is None:
            yield f"{name} is gone"
        elif kind == "positional_or_keyword" and (new is not in_place or new[1] != kind):
            yield f"{name} has moved"
        elif default and new[2:] != default and not (new[2:] and default == ["..."]):
            yield f"{name} no longer defaults to {default[0]}"
    known = {it[0] for it in was}
    for name, kind, *default in now:
        if name not in known and not default and not kind.startswith("var_"):
            yield f"{name} is new, and required"


_COMPARISONS = {
    "arguments": _calls_still_fit,
    "bases": _none_lost,
    "choices": _none_lost,
    "required": _none_added,
}
