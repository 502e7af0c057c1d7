"""Saves a new scenario without losing a file that is there."""

from pathlib import Path

from etcsim.errors import InputError, ServiceError


def save(text: str, path: Path, *, replace: bool) -> None:
    """Raises InputError if `path` exists or cannot be made, ServiceError if the disk fails."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        file = path.open("w" if replace else "x", encoding="utf-8", newline="\n")
    except OSError as error:
        if path.is_file() and isinstance(error, FileExistsError):
            raise InputError(f"{path}: the file exists; give another, or --force") from None
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    try:
        with file:
            file.write(text)
    except OSError as error:
        raise ServiceError(f"{path}: the disk failed: {error.strerror}") from None
