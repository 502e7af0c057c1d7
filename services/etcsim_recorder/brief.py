"""`--record summary`: a recording without samples, messages or juridical data.

Every record still reaches the monitor, the ledger of losses and the digest. This writer only
declines to store it, and keeps what the summary would have counted from it: when each train
stood, and how many messages there were.

A condition is judged from the samples and messages of its train. So those of the *watched* trains
are stored while the run goes on, and discarded once the conditions have been judged.
"""

import json
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Final

from etcsim.recording.layout import Layout
from etcsim.recording.reader import Recording
from etcsim.recording.records import BodyRecord, MessageRecord, SampleRecord
from etcsim.recording.verdict import conduct_of
from etcsim.recording.writer import RecordingWriter
from etcsim.wire.v1.recording_pb2 import EuroradioFrame

_SAMPLE_MS: Final = 1000
_STANDS: Final = """CREATE TABLE stand_rows (
    train TEXT, from_ms INTEGER, to_ms INTEGER, PRIMARY KEY (train, from_ms) ON CONFLICT REPLACE
) WITHOUT ROWID;"""
"""The first and the last of a series of samples in which a train stood."""


def trains_in_conditions(layout: Layout) -> set[str]:
    """Those whose conduct the scenario's `expect` asks about."""
    return {
        part.get("train") or entry["train"]
        for entry in layout.conduct
        for part in entry.values()
        if isinstance(part, dict)
    }


class BriefWriter(RecordingWriter):
    """Leaves out what is kept of each train second by second, which is most of a recording."""

    def __init__(
        self, out: Path, facts: Mapping[str, object], watched: set[str], *, is_scratch: bool
    ) -> None:
        facts = {**facts, "record": "summary", "messages": "{}"}
        super().__init__(out, facts, _STANDS, is_scratch=is_scratch)
        self._out = out
        self._watched = watched
        self._counts: dict[str, int] = {}
        self._stands = self._table("stand_rows", "?, ?, ?")
        self._last_stand: dict[str, tuple[int, int]] = {}
        self._grown: dict[tuple[str, int], int] = {}
        """The stands that have got longer since the last commit, and their ends."""

    def sample(self, t_ms: int, train: str, sample: SampleRecord) -> None:
        if sample.lead_in:
            return
        if abs(sample.speed_ms * 360) < 0.5:  # A full recording stores this as 0.
            last = self._last_stand.get(train)
            from_ms = last[0] if last is not None and last[1] + _SAMPLE_MS == t_ms else t_ms
            self._last_stand[train] = from_ms, t_ms
            self._grown[train, from_ms] = t_ms
        if train in self._watched:
            self._sample(t_ms, train, sample)

    def message(self, t_ms: int, it: MessageRecord, rbc_latency_ms: int = 0) -> None:
        channel, watched = it.channel, self._watched
        self._counts[channel] = self._counts.get(channel, 0) + 1
        if watched and (channel == "rbc" or it.sender in watched or it.receiver in watched):
            super().message(t_ms, it, rbc_latency_ms)

    def body(self, t_ms: int, train: str, body: BodyRecord) -> None:
        if train in self._watched:
            super().body(t_ms, train, body)

    def frame(self, t_ms: int, it: EuroradioFrame) -> None:
        pass

    def juridical(self, t_ms: int, train: str, data: bytes) -> None:
        pass

    def commit(self, facts: Mapping[str, object]) -> None:
        for (train, from_ms), to_ms in self._grown.items():
            self._stands.add([train, from_ms, to_ms])
        self._grown.clear()
        super().commit({**facts, "messages": json.dumps(self._counts, sort_keys=True)})

    def discard_watched(self) -> None:
        """After the last commit: judge the conditions, and keep only their results."""
        if not self._watched:
            return
        with Recording(self._out) as recording:
            results = json.dumps([asdict(result) for result in conduct_of(recording)])
        with self._disk():
            for table in ("sample_rows", "message_rows", "body_rows"):
                self._db.execute(f"DELETE FROM {table}")
            self.commit({"conduct": results})
            self._db.execute("VACUUM")
