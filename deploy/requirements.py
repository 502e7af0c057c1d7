"""Prints what a pyproject.toml needs at run time, and with --build what it needs to be built."""

import sys
import tomllib
from pathlib import Path

project = tomllib.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
build = project["build-system"]["requires"] if "--build" in sys.argv else []
print("\n".join([*project["project"]["dependencies"], *build]))
