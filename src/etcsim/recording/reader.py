"""Opens run.sqlite, of a finished, an interrupted or a running run."""

import json
import os
import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Final, Self

from etcsim.errors import InputError
from etcsim.recording.layout import Layout

DATABASE: Final = "run.sqlite"
FORMAT: Final = 1
ONLY_A_SUMMARY: Final = (
    "the run was recorded with --record summary, so it has no samples, messages or juridical data"
)


@dataclass(frozen=True)
class Event:
    """Something that happened in a run."""

    t_s: float
    source: str
    kind: str
    detail: dict[str, Any]

    @property
    def train(self) -> str:
        """The train that it concerns; the source, if it names none."""
        return str(self.detail.get("train", self.source))


class Recording:
    """A run's recording, read-only, as it was at the moment of opening.

    `path` is the run's folder, or the run.sqlite in it.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        given = Path(path)
        self.path = given / DATABASE if given.is_dir() else given
        if not self.path.is_file():
            raise InputError(f"{given}: no recording here; give a folder that holds {DATABASE}")
        self._db = _open(self.path)
        try:
            self._check_format()
        except InputError:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Let go of the file."""
        self._db.close()

    def rows(self, sql: str, *parameters: object) -> Iterator[Any]:
        """The rows of a query, one by one."""
        try:
            # `yield from` a cursor would close it, which fails once the recording is closed.
            yield from iter(self._db.execute(sql, parameters).fetchone, None)
        except sqlite3.DatabaseError as error:
            raise self._unreadable(error) from None

    def query(self, sql: str, *parameters: object) -> list[Any]:
        """All the rows of a query."""
        try:
            return self._db.execute(sql, parameters).fetchall()
        except sqlite3.DatabaseError as error:
            raise self._unreadable(error) from None

    def events(self, *kinds: str, train: str | None = None) -> list[Event]:
        """The events of these kinds, or of all, in order; with `train`, those that concern it."""
        where = f"WHERE kind IN ({','.join('?' * len(kinds))})" if kinds else ""
        rows = self.rows(
            f"SELECT t_s, source, kind, detail FROM events {where} ORDER BY id", *kinds
        )
        events = (Event(t_s, source, kind, json.loads(text)) for t_s, source, kind, text in rows)
        return [event for event in events if train is None or event.train == train]

    def fact(self, key: str) -> Any:
        """One value of the table `run`."""
        found = self.query("SELECT value FROM run WHERE key = ?", key)
        if not found:
            raise InputError(f'{self.path}: the recording is damaged: table run has no "{key}"')
        return found[0][0]

    @property
    def complete(self) -> bool:
        """Whether the run reached its end."""
        return bool(self.fact("complete"))

    @property
    def is_summary(self) -> bool:
        """Whether it was made with `--record summary`: no samples, messages or juridical data."""
        return bool(self.query("SELECT 1 FROM run WHERE key = 'record' AND value = 'summary'"))

    @property
    def simulated_s(self) -> float:
        """The recording covers the times before this one."""
        return float(self.fact("simulated_ms")) / 1000

    @cached_property
    def layout(self) -> Layout:
        """The railway and its trains."""
        try:
            return Layout.model_validate_json(self.fact("layout"))
        except ValueError:
            raise InputError(f"{self.path}: the recording's layout is damaged") from None

    def _unreadable(self, error: sqlite3.DatabaseError) -> InputError:
        return InputError(f"{self.path}: cannot be read as a recording: {error}")

    def _check_format(self) -> None:
        [(version,)] = self.query("PRAGMA user_version")
        if version == 0:
            raise InputError(f"{self.path}: not an etcsim recording")
        if version > FORMAT:
            raise InputError(
                f"{self.path}: the recording has format {version}, and this etcsim reads up to"
                f" {FORMAT}; upgrade etcsim"
            )


def _open(path: Path) -> sqlite3.Connection:
    uri = f"{path.resolve().as_uri()}?mode=ro"
    has_log = path.with_name(f"{path.name}-wal").exists()
    if not has_log and not os.access(path.parent, os.W_OK):
        uri += "&immutable=1"  # SQLite would otherwise want to create its log files there.
    elif path.with_name(f"{path.name}-journal").exists() and os.access(path, os.W_OK):
        uri = uri.removesuffix("ro") + "rw"  # SQLite must undo a commit that a kill has cut short.
    try:
        db = sqlite3.connect(uri, uri=True)
        db.execute("PRAGMA query_only = ON")
        db.execute("BEGIN")  # One snapshot for every query, even while the run goes on.
    except sqlite3.Error as error:
        raise InputError(f"{path}: cannot be opened: {error}") from None
    return db
