"""Finds the class that is a service's core."""

import pkgutil
from collections.abc import Callable
from typing import Final

from etcsim.errors import InputError
from etcsim.federation.core import Assignment, Core

GROUP: Final = "etcsim.services"

CoreClass = Callable[[Assignment], Core]


def find_core(name: str) -> CoreClass:
    """The core that an entry point of `etcsim.services` names, or one given as "module:Class"."""
    target = name if ":" in name else _entry_point(name)
    try:
        found: CoreClass = pkgutil.resolve_name(target)
    except (ImportError, AttributeError, ValueError) as error:
        raise InputError(f'the core "{target}" cannot be loaded: {error}') from error
    if not callable(found):
        raise InputError(f'the core "{target}" is not a class')
    return found


def _entry_point(name: str) -> str:
    from importlib.metadata import entry_points

    installed = entry_points(group=GROUP)
    if name not in installed.names:
        known = ", ".join(sorted(installed.names))
        raise InputError(f'no core "{name}" is installed; give module:Class, or one of {known}')
    return installed[name].value
