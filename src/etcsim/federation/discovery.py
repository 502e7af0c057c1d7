"""Finds the class that is a service's core."""

import pkgutil
import sys
from collections.abc import Callable
from functools import cache
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Any, Final

from etcsim.errors import InputError
from etcsim.federation.core import Assignment, Core

GROUP: Final = "etcsim.services"

CoreClass = Callable[[Assignment], Core]


@cache
def find_core(name: str) -> CoreClass:
    """An entry point of `etcsim.services`, "module:Class", "file.py:Class", or a gRPC URL."""
    if "://" in name:
        from etcsim.federation.remote import remote_core

        return remote_core(name)
    found: CoreClass = load_class(name if ":" in name else entry_point(name), "core")
    return found


@cache
def load_class(target: str, what: str) -> Any:
    """Loads "module:Class" or "file.py:Class". `what` it is to be is said in an InputError."""
    try:
        found = _load(target)
    except Exception as error:  # Importing somebody's code can raise anything.
        raise InputError(
            f'the {what} "{target}" cannot be loaded: {type(error).__name__}: {error}'
        ) from error
    if not callable(found):
        raise InputError(f'the {what} "{target}" is not a class')
    return found


def _load(target: str) -> Any:
    source, _, attribute = target.rpartition(":")
    if not source.endswith(".py"):
        return pkgutil.resolve_name(target)
    # As when Python runs a script, the file can import its neighbours.
    file = Path(source).resolve(strict=True)
    sys.path.append(str(file.parent))
    spec = spec_from_file_location(f"etcsim_core_{file.stem}", file)
    assert spec and spec.loader
    module = sys.modules[spec.name] = module_from_spec(spec)
    spec.loader.exec_module(module)
    return getattr(module, attribute)


def entry_point(name: str) -> str:
    """The "module:Class" of an installed core, which is not imported. Raises InputError."""
    installed = _installed()
    if name not in installed:
        known = ", ".join(sorted(installed))
        raise InputError(f'no core "{name}" is installed; give module:Class, or one of {known}')
    return installed[name]


@cache
def _installed() -> dict[str, str]:
    """Looking reads a file of every package that is installed."""
    from importlib.metadata import entry_points

    found = entry_points(group=GROUP)
    return {name: found[name].value for name in found.names}
