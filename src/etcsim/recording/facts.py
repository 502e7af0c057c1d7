"""What a condition can be about: one train's records, from the wire or from a recording."""

import json
from collections.abc import Iterator
from typing import Any, Final, NamedTuple

from etcsim.recording.reader import Recording
from etcsim.units import KMH
from etcsim.wire.v1.envelope_pb2 import Envelope

FOREVER: Final = 2**52


class Sampled(NamedTuple):
    """A train's true state, at a whole second."""

    t_ms: int
    run_m: float
    speed_kmh: float
    mode: str
    level: str


class Placed(NamedTuple):
    """Its front end has come onto a track, and has covered it from `from_m` to `to_m`."""

    t_ms: int
    run_m: float
    track: str
    from_m: float
    to_m: float
    down: bool


class Happened(NamedTuple):
    """An event."""

    t_ms: int
    kind: str
    detail: dict[str, Any]


class Carried(NamedTuple):
    """A radio message."""

    t_ms: int
    sender: str
    receiver: str
    data: bytes
    is_own: bool
    """The train has sent it."""


Fact = Sampled | Placed | Happened | Carried


def in_order(fact: Fact) -> tuple[int, int]:
    """Within an instant, a train hears, moves, decides, answers, and is then sampled."""
    if isinstance(fact, Carried):
        return fact.t_ms, 3 if fact.is_own else 0
    return fact.t_ms, 1 if isinstance(fact, Placed) else 2 if isinstance(fact, Happened) else 4


def fact_of(record: Envelope, train: str) -> Fact | None:
    """What a record about a train says, as exactly as a recording would keep it."""
    t_ms, payload = record.deliver_ms, record.WhichOneof("payload")
    if payload == "sample" and not record.sample.lead_in:
        it = record.sample
        return Sampled(t_ms, round(it.run_m, 3), round(it.speed_ms / KMH, 2), it.mode, it.level)
    if payload == "event":
        return Happened(t_ms, record.event.kind, json.loads(record.event.detail or "{}"))
    if payload == "body" and record.body.stretches:
        front = record.body.stretches[-1]
        return Placed(t_ms, record.body.run_m, front.track, front.from_m, front.to_m, front.down)
    heard = record.transmission
    if payload == "transmission" and heard.channel != "balise" and not heard.lost:
        return Carried(t_ms, heard.sender, heard.receiver, heard.data, heard.sender == train)
    return None


def is_about(data: bytes, nid_engine: int | None) -> bool:
    """Whether a message between RBCs concerns the train with that identity."""
    from etcsim.scenario.radio_messages import value_in

    return nid_engine is not None and value_in(data, "NID_ENGINE") == nid_engine


class FactReader:
    """Reads one train's facts from a recording that may still grow."""

    def __init__(self, train: str, nid_engine: int | None) -> None:
        self._train = train
        self._nid_engine = nid_engine
        self._from_ms = 0
        self._last_event = 0

    def read(self, recording: Recording, until_ms: int = FOREVER) -> list[Fact]:
        """Those that have been added since the last call. None may be missing before `until_ms`."""
        facts = [*self._timed(recording, until_ms), *self._events(recording)]
        self._from_ms = until_ms
        return sorted(facts, key=in_order)

    def _timed(self, recording: Recording, until_ms: int) -> Iterator[Fact]:
        train = self._train

        def rows(columns: str, table: str, own: str = "train = ?3") -> Iterator[Any]:
            query = f"SELECT t_ms, {columns} FROM {table} WHERE t_ms >= ?1 AND t_ms < ?2 AND {own}"
            return recording.rows(query, self._from_ms, until_ms, train)

        yield from map(Sampled._make, rows("run_m, speed_kmh, mode, ifnull(level, '')", "samples"))
        for t_ms, run_m, stretches in rows("run_m, stretches", "body_rows"):
            for front in json.loads(stretches)[-1:]:
                yield Placed(t_ms, run_m, *front)
        own = (
            "(channel = 'rbc' OR channel = 'radio' AND ?3 IN (sender, receiver)) ORDER BY t_ms, id"
        )
        for t_ms, channel, sender, to, data in rows(
            "channel, sender, receiver, data", "messages", own
        ):
            if channel == "radio" or is_about(data, self._nid_engine):
                yield Carried(t_ms, sender, to, data, sender == train)

    def _events(self, recording: Recording) -> Iterator[Fact]:
        """These go by their number, since the monitor finds a violation after its time."""
        train = self._train
        query = """SELECT id, t_ms, source, kind, detail FROM events
            WHERE id > ? AND (source = ? OR instr(detail, ?) OR instr(detail, ?)) ORDER BY id"""
        quoted = json.dumps(train), json.dumps(train, ensure_ascii=False)
        for self._last_event, t_ms, source, kind, text in recording.rows(  # noqa: B020
            query, self._last_event, train, *quoted
        ):
            detail = json.loads(text)
            if train in detail.get("trains", [detail.get("train", source)]):
                yield Happened(t_ms, kind, detail)
