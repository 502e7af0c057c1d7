"""Writes run.sqlite, so that it can be read at any moment and after any kind of end."""

import json
import sqlite3
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from importlib.resources import files
from json.encoder import encode_basestring_ascii
from pathlib import Path
from typing import Final

from etcsim.errors import InputError, ServiceError
from etcsim.recording.journal import choose_journal
from etcsim.recording.reader import DATABASE, FORMAT
from etcsim.recording.records import BodyRecord, MessageRecord, SampleRecord, or_nan
from etcsim.wire.v1.recording_pb2 import EuroradioFrame, Indications, Planning
from etcsim.wire.v1.trackside_pb2 import PointsPosition, SignalAspect

_LIES: Final = {
    PointsPosition.LIE_NORMAL: "normal",
    PointsPosition.LIE_REVERSE: "reverse",
}

# SQLite does the scaling: it is several times quicker at it than Python.
_MM, _SPEED = "round(? * 1000)", "round(? * 360)"
_SAMPLE: Final = (
    f"?, ?, ?, {_MM}, {_MM}, {_SPEED}, ?, ?, {_SPEED}, {_SPEED}, {_SPEED}, {_SPEED}, {_SPEED},"
    f" {_MM}, {_SPEED}, {_MM}, ?, ?, {_SPEED}, ?, ?"
)
_ROWS_AT_ONCE: Final = 40
"""One statement for many rows saves a quarter of the time. Older SQLite takes 999 parameters."""


class _Table:
    """Inserts rows as soon as they fill a statement, while they are in the processor's cache."""

    def __init__(self, name: str, row: str, execute: Callable[[str, list[object]], None]) -> None:
        self._width = row.count("?")
        self._one = f"INSERT INTO {name} VALUES ({row})"
        self._many = self._one + f", ({row})" * (_ROWS_AT_ONCE - 1)
        self._execute = execute
        self._values: list[object] = []
        """Those of the rows that wait, one after another."""

    def add(self, row: list[object]) -> None:
        self._values += row
        if len(self._values) == self._width * _ROWS_AT_ONCE:
            values, self._values = self._values, []
            self._execute(self._many, values)

    def flush(self) -> None:
        values, self._values = self._values, []
        for first in range(0, len(values), self._width):
            self._execute(self._one, values[first : first + self._width])


class RecordingWriter:
    """Collects rows, and commits them in batches. Python binds a bytearray quicker than bytes."""

    def __init__(
        self,
        out: Path,
        facts: Mapping[str, object],
        more_schema: str = "",
        *,
        is_scratch: bool = False,
    ) -> None:
        """A scratch recording is read only between commits, and never after a crash."""
        self._path = out / DATABASE
        self._tables: list[_Table] = []
        self._samples = self._table("sample_rows", _SAMPLE)
        self._messages = self._table("message_rows", "NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?")
        self._frames = self._table("frame_rows", "?, ?, ?, ?, ?, ?, ?")
        self._events = self._table("event_rows", "NULL, ?, ?, ?, ?")
        self._aspects = self._table("aspect_rows", "?, ?, ?")
        self._lies = self._table("points_rows", "?, ?, ?")
        self._juridical = self._table("juridical_rows", "?, ?, ?")
        self._bodies = self._table("body_rows", "?, ?, ?, ?")
        self._plannings = self._table("planning_rows", "?, ?, ?, ?, ?, ?")
        self._indicated = self._table("indication_rows", "?, ?, ?, ?, ?, ?")
        self._losses = self._table("loss_rows", "?, ?, ?, round(? * 10), ?, ?, ?, round(?)")
        self._blocking = self._table("blocking_rows", "?, ?, round(? * 1000), round(? * 1000)")
        self._failure: ServiceError | None = None
        with self._disk():
            self._db = _create(self._path, facts, more_schema, is_scratch)

    def sample(self, t_ms: int, train: str, sample: SampleRecord) -> None:
        if not sample.lead_in:
            self._sample(t_ms, train, sample)
        if sample.planning is not None:
            self._planning(t_ms, train, sample.run_m, sample.planning)
        if sample.indications is not None:
            self._indications(t_ms, train, sample.indications)

    def _sample(self, t_ms: int, train: str, sample: SampleRecord) -> None:
        """SQLite stores NaN as NULL, and Python binds a float far quicker than it binds None."""
        self._samples.add(
            [
                t_ms,
                train,
                sample.track,
                sample.position_m,
                sample.run_m,
                sample.speed_ms,
                sample.mode,
                sample.level,
                or_nan(sample.permitted_ms),
                or_nan(sample.warning_ms),
                or_nan(sample.intervention_ms),
                or_nan(sample.mrsp_ms),
                or_nan(sample.target_ms),
                or_nan(sample.target_distance_m),
                or_nan(sample.release_ms),
                or_nan(sample.authority_m),
                sample.monitoring,
                sample.status,
                or_nan(sample.estimated_ms),
                sample.brake,
                sample.radio,
            ]
        )

    def message(self, t_ms: int, it: MessageRecord, rbc_latency_ms: int = 0) -> None:
        channel, sent_ms, received_ms = it.channel, it.sent_ms, it.received_ms
        before_ms = t_ms - sent_ms if sent_ms else 0
        after_ms = received_ms - t_ms if received_ms else rbc_latency_ms if channel == "rbc" else 0
        data = bytearray(it.data)
        self._messages.add(
            [t_ms, channel, it.sender, it.receiver, it.bits, data, before_ms, after_ms, it.injected]
        )

    def frame(self, t_ms: int, it: EuroradioFrame) -> None:
        data = bytearray(it.data)
        self._frames.add([t_ms, it.train, it.rbc, it.called_ms, it.to_rbc, it.closes, data])

    def event(self, t_ms: int, source: str, kind: str, detail: str) -> None:
        self._events.add([t_ms, source, kind, detail or "{}"])

    def aspect(self, t_ms: int, aspect: SignalAspect) -> None:
        routes = ", ".join([encode_basestring_ascii(route) for route in aspect.routes])
        self._aspects.add([t_ms, aspect.signal, f"[{routes}]"])

    def points(self, t_ms: int, position: PointsPosition) -> None:
        self._lies.add([t_ms, position.points, _LIES.get(position.lie, "moving")])

    def juridical(self, t_ms: int, train: str, data: bytes) -> None:
        self._juridical.add([t_ms, train, bytearray(data)])

    def body(self, t_ms: int, train: str, body: BodyRecord) -> None:
        stretches = [
            f"[{encode_basestring_ascii(track)}, {from_m}, {to_m}, {'true' if down else 'false'}]"
            for track, from_m, to_m, down in body.stretches
        ]
        self._bodies.add([t_ms, train, body.run_m, f"[{', '.join(stretches)}]"])

    def loss(
        self,
        train: str,
        from_ms: int,
        to_ms: int,
        lost_s: float,
        kind: str,
        cause: str,
        track: str,
        at_m: float,
    ) -> None:
        self._losses.add([train, from_ms, to_ms, lost_s, kind, cause, track, at_m])

    def blocking(self, train: str, section: str, from_s: float, to_s: float) -> None:
        self._blocking.add([train, section, from_s, to_s])

    def commit(self, facts: Mapping[str, object]) -> None:
        """Store the rows collected so far, with `facts` about the run up to the last of them."""
        for table in self._tables:
            table.flush()
        with self._disk():
            self._db.executemany("REPLACE INTO run VALUES (?, ?)", facts.items())
            self._db.commit()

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
        self._plannings.add([t_ms, train, run_m, *profiles, it.end_speed_ms])

    def _indications(self, t_ms: int, train: str, it: Indications) -> None:
        texts = json.dumps([(text.since_ms / 1000, text.text, text.important) for text in it.texts])
        asked = it.acknowledgement, it.announced_level
        self._indicated.add([t_ms, train, texts, *asked, json.dumps(list(it.symbols))])

    def _table(self, name: str, row: str) -> _Table:
        self._tables.append(_Table(name, row, self._execute))
        return self._tables[-1]

    def _execute(self, statement: str, values: list[object]) -> None:
        if self._failure is None:
            try:
                self._db.execute(statement, values)
            except sqlite3.OperationalError as error:
                self._fail(error)  # The next commit raises it.

    @contextmanager
    def _disk(self) -> Iterator[None]:
        """After one failure nothing more is written, so the recording has no gap."""
        if self._failure:
            raise self._failure
        try:
            yield
        except (OSError, sqlite3.OperationalError) as error:
            raise self._fail(error.strerror if isinstance(error, OSError) else error) from error

    def _fail(self, cause: object) -> ServiceError:
        self._failure = ServiceError(f"recorder: the disk failed under {self._path}: {cause}")
        return self._failure


def _steps(steps: Iterable[Planning.Step]) -> str:
    return "[" + ",".join([f"[{step.from_m:.0f},{step.value:.5g}]" for step in steps]) + "]"


def _create(
    path: Path, facts: Mapping[str, object], more_schema: str, is_scratch: bool
) -> sqlite3.Connection:
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        path.touch(exist_ok=False)
    except FileExistsError:
        raise InputError(f"{path} holds an earlier recording; choose another folder") from None
    db = sqlite3.connect(path, timeout=1)
    db.execute("PRAGMA synchronous = OFF")  # As yet it holds nothing worth waiting for the disk.
    if is_scratch:
        db.execute("PRAGMA journal_mode = MEMORY")
    schema = files(__package__).joinpath("schema.sql").read_text(encoding="utf-8")
    db.executescript(f"BEGIN; {schema} {more_schema} PRAGMA user_version = {FORMAT};")
    db.executemany("INSERT INTO run VALUES (?, ?)", facts.items())
    db.commit()
    if not is_scratch:
        choose_journal(db, path)
        db.execute("PRAGMA synchronous = NORMAL")
    return db
