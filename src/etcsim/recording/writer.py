"""Writes run.sqlite, so that it can be read at any moment and after any kind of end."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from importlib.resources import files
from pathlib import Path
from typing import Final

from etcsim.errors import InputError, ServiceError
from etcsim.recording.reader import DATABASE, FORMAT
from etcsim.wire.v1.recording_pb2 import Body, Indications, Planning, Sample, Transmission
from etcsim.wire.v1.trackside_pb2 import PointsPosition, SignalAspect

_LIES: Final = {
    PointsPosition.LIE_NORMAL: "normal",
    PointsPosition.LIE_REVERSE: "reverse",
}

# SQLite does the scaling: it is several times quicker at it than Python.
_MM, _SPEED = "round(? * 1000)", "round(? * 360)"
_INSERT_SAMPLE: Final = (
    f"INSERT INTO sample_rows VALUES (?, ?, ?, {_MM}, {_MM}, {_SPEED}, ?, ?, {_SPEED}, {_SPEED},"
    f" {_SPEED}, {_SPEED}, {_SPEED}, {_MM}, {_SPEED}, {_MM}, ?, ?, {_SPEED}, ?, ?)"
)
_INSERT_MESSAGE: Final = "INSERT INTO message_rows VALUES (NULL, ?, ?, ?, ?, ?, ?)"
_INSERT_EVENT: Final = "INSERT INTO event_rows VALUES (NULL, ?, ?, ?, ?)"
_INSERT_ASPECT: Final = "INSERT INTO aspect_rows VALUES (?, ?, ?)"
_INSERT_POINTS: Final = "INSERT INTO points_rows VALUES (?, ?, ?)"
_INSERT_JURIDICAL: Final = "INSERT INTO juridical_rows VALUES (?, ?, ?)"
_INSERT_BODY: Final = "INSERT INTO body_rows VALUES (?, ?, ?, ?)"
_INSERT_PLANNING: Final = "INSERT INTO planning_rows VALUES (?, ?, ?, ?, ?, ?)"
_INSERT_INDICATIONS: Final = "INSERT INTO indication_rows VALUES (?, ?, ?, ?, ?, ?)"

_ABSENT: Final = float("nan")
"""SQLite stores NaN as NULL, and Python binds a float far quicker than it binds None."""


class RecordingWriter:
    """Collects rows, and commits them in batches."""

    def __init__(self, out: Path, facts: Mapping[str, object]) -> None:
        self._path = out / DATABASE
        self._rows: dict[str, list[tuple[object, ...]]] = {}
        self._samples: list[tuple[object, ...]] = []
        self._failure: ServiceError | None = None
        with self._disk():
            self._db = _create(self._path, facts)

    def sample(self, t_ms: int, train: str, sample: Sample) -> None:
        has = sample.HasField
        self._samples.append(
            (
                t_ms,
                train,
                sample.track,
                sample.position_m,
                sample.run_m,
                sample.speed_ms,
                sample.mode,
                sample.level,
                sample.permitted_ms or (0 if has("permitted_ms") else _ABSENT),
                sample.warning_ms or (0 if has("warning_ms") else _ABSENT),
                sample.intervention_ms or (0 if has("intervention_ms") else _ABSENT),
                sample.mrsp_ms or (0 if has("mrsp_ms") else _ABSENT),
                sample.target_ms if has("target_ms") else _ABSENT,
                sample.target_distance_m if has("target_distance_m") else _ABSENT,
                sample.release_ms if has("release_ms") else _ABSENT,
                sample.authority_m or (0 if has("authority_m") else _ABSENT),
                sample.monitoring,
                sample.status,
                sample.estimated_ms or (0 if has("estimated_ms") else _ABSENT),
                sample.brake,
                sample.radio,
            )
        )
        if has("planning"):
            self._planning(t_ms, train, sample.run_m, sample.planning)
        if has("indications"):
            self._indications(t_ms, train, sample.indications)

    def message(self, t_ms: int, it: Transmission) -> None:
        self._add(_INSERT_MESSAGE, t_ms, it.channel, it.sender, it.receiver, it.bits, it.data)

    def event(self, t_ms: int, source: str, kind: str, detail: str) -> None:
        self._add(_INSERT_EVENT, t_ms, source, kind, detail or "{}")

    def aspect(self, t_ms: int, aspect: SignalAspect) -> None:
        self._add(_INSERT_ASPECT, t_ms, aspect.signal, json.dumps(list(aspect.routes)))

    def points(self, t_ms: int, position: PointsPosition) -> None:
        self._add(_INSERT_POINTS, t_ms, position.points, _LIES.get(position.lie, "moving"))

    def juridical(self, t_ms: int, train: str, data: bytes) -> None:
        self._add(_INSERT_JURIDICAL, t_ms, train, data)

    def body(self, t_ms: int, train: str, body: Body) -> None:
        stretches = [(s.track, s.from_m, s.to_m, s.down) for s in body.stretches]
        self._add(_INSERT_BODY, t_ms, train, body.run_m, json.dumps(stretches))

    def commit(self, facts: Mapping[str, object]) -> None:
        """Store the rows collected so far, with `facts` about the run up to the last of them."""
        with self._disk():
            self._db.executemany(_INSERT_SAMPLE, self._samples)
            for statement, rows in self._rows.items():
                self._db.executemany(statement, rows)
            self._db.executemany("REPLACE INTO run VALUES (?, ?)", facts.items())
            self._db.commit()
        self._samples.clear()
        self._rows.clear()

    def close(self) -> None:
        """Fold the log into the database, so that the recording is a single file."""
        # This fails while someone is reading, or on a full disk. Log and database then stay whole.
        with suppress(sqlite3.OperationalError):
            self._db.rollback()
            self._db.execute("PRAGMA wal_checkpoint(TRUNCATE)")
            self._db.execute("PRAGMA journal_mode = DELETE")
        self._db.close()

    def _planning(self, t_ms: int, train: str, run_m: float, it: Planning) -> None:
        profiles = _steps(it.speeds), _steps(it.gradients)
        self._add(_INSERT_PLANNING, t_ms, train, run_m, *profiles, it.end_speed_ms)

    def _indications(self, t_ms: int, train: str, it: Indications) -> None:
        texts = json.dumps([(text.since_ms / 1000, text.text, text.important) for text in it.texts])
        asked = it.acknowledgement, it.announced_level
        self._add(_INSERT_INDICATIONS, t_ms, train, texts, *asked, json.dumps(list(it.symbols)))

    def _add(self, statement: str, *row: object) -> None:
        self._rows.setdefault(statement, []).append(row)

    @contextmanager
    def _disk(self) -> Iterator[None]:
        """After one failure nothing more is written, so the recording has no gap."""
        if self._failure:
            raise self._failure
        try:
            yield
        except (OSError, sqlite3.OperationalError) as error:
            cause = error.strerror if isinstance(error, OSError) else error
            self._failure = ServiceError(f"recorder: the disk failed under {self._path}: {cause}")
            raise self._failure from error


def _steps(steps: Iterable[Planning.Step]) -> str:
    return "[" + ",".join([f"[{step.from_m:.0f},{step.value:.5g}]" for step in steps]) + "]"


def _create(path: Path, facts: Mapping[str, object]) -> sqlite3.Connection:
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        path.touch(exist_ok=False)
    except FileExistsError:
        raise InputError(f"{path} holds an earlier recording; choose another folder") from None
    db = sqlite3.connect(path, timeout=1)
    db.execute("PRAGMA synchronous = NORMAL")
    schema = files(__package__).joinpath("schema.sql").read_text(encoding="utf-8")
    db.executescript(f"BEGIN; {schema} PRAGMA user_version = {FORMAT};")
    db.executemany("INSERT INTO run VALUES (?, ?)", facts.items())
    db.commit()
    # With a write-ahead log, readers never block the run, and a kill needs no repair.
    db.execute("PRAGMA journal_mode = WAL")
    return db
