"""Loads a second kernel from source, with one change to its text.

Patching attributes would have no effect on compiled modules, and could leak into other tests.
"""

import importlib
import sys
from functools import cache
from importlib.machinery import SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path

import etcsim
import etcsim_onboard

FOLDERS = {
    "etcsim.braking": Path(etcsim.__file__).with_name("braking"),
    "etcsim_onboard.kernel": Path(etcsim_onboard.__file__).with_name("kernel"),
}
SHARED = ("etcsim.braking", "etcsim.braking.train", "etcsim.braking.supervision")
"""Their classes cross the ports, so the bench and the copy must have the same ones."""


def source_of(name):
    """None for a module that is not copied."""
    for package, folder in FOLDERS.items():
        if name not in SHARED and f"{name}.".startswith(f"{package}."):
            path = folder.joinpath(*name.removeprefix(package).split("."))
            return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")
    return None


@cache
def _compiled(text, path):
    return compile(text, path, "exec")


class _Copier:
    def __init__(self, module, old, new):
        self.module, self.old, self.new = module, old, new
        self.planted = False

    def find_spec(self, name, path=None, target=None):
        if (file := source_of(name)) is None:
            return None
        text = file.read_text(encoding="utf-8")
        if name == self.module:
            assert text.count(self.old) == 1, f"{file} no longer has this once: {self.old}"
            text, self.planted = text.replace(self.old, self.new), True
        loader = SourceFileLoader(name, str(file))
        loader.get_code = lambda _: _compiled(text, str(file))
        return spec_from_file_location(name, file, loader=loader)


def kernel_with(module, old, new):
    """The class Kernel, as it would be with `new` in the place of `old` in that module."""
    importlib.import_module("etcsim_onboard.kernel")
    parents = {parent: dict(vars(parent)) for parent in (etcsim.braking, etcsim_onboard)}
    real = {name: sys.modules.pop(name) for name in list(sys.modules) if source_of(name)}
    for name in real:
        if name.startswith("etcsim.braking."):
            vars(etcsim.braking).pop(name.rpartition(".")[2], None)
    copier = _Copier(module, old, new)
    sys.meta_path.insert(0, copier)
    try:
        kernel = importlib.import_module("etcsim_onboard.kernel").Kernel
    finally:
        sys.meta_path.remove(copier)
        for name in [name for name in sys.modules if source_of(name)]:
            del sys.modules[name]
        sys.modules.update(real)
        for parent, attributes in parents.items():
            vars(parent).update(attributes)
    assert copier.planted, f"the kernel does not use {module}"
    return kernel
