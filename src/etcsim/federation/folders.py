"""Chooses a run's folder, so that no recording is ever overwritten."""

import re
import tempfile
from itertools import count
from pathlib import Path
from typing import Final

from etcsim.errors import InputError

RESULTS: Final = ("run.sqlite", "summary.json", "report.html")


def new_folder(parent: Path, name: str) -> Path:
    """Make `parent/name-N`, with an N above every earlier one. Runs may race for it."""
    stem = re.sub(r"[^\w.-]+", "-", name).strip("-.")[:100] or "run"
    pattern = re.compile(re.escape(stem) + r"-([0-9]+)")
    try:
        parent.mkdir(parents=True, exist_ok=True)
        taken = [int(match[1]) for p in parent.iterdir() if (match := pattern.fullmatch(p.name))]
        for number in count(max(taken, default=0) + 1):
            folder = parent / f"{stem}-{number}"
            try:
                folder.mkdir()
            except FileExistsError:
                continue
            break
    except OSError as error:
        raise InputError(f"{parent}: cannot make a run's folder here: {error.strerror}") from error
    return folder


def named_folder(folder: Path) -> Path:
    """Make the folder that the user asked for, unless it holds results already."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except FileExistsError as error:
        raise InputError(f"{folder}: is a file; --out takes a folder") from error
    except OSError as error:
        raise InputError(f"{folder}: cannot write results here: {error.strerror}") from error
    for name in RESULTS:
        if (folder / name).exists():
            raise InputError(
                f"{folder}: already holds {name} of an earlier run; choose another --out, "
                "or leave it out to get a new folder"
            )
    return folder
