"""The recorder: stores what it is told, has it judged, and sums the run up."""

import hashlib
import json
import time
from bisect import bisect_left
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from etcsim.federation.commands import COMMANDS
from etcsim.federation.core import NEVER, Assignment
from etcsim.federation.topology import name_of, service_of
from etcsim.recording import records
from etcsim.recording.reader import DATABASE, Recording
from etcsim.recording.records import BodyRecord, EventRecord, MessageRecord, SampleRecord
from etcsim.recording.summary import write_summary
from etcsim.recording.verdict import summarise
from etcsim.recording.writer import RecordingWriter
from etcsim.views.blocking import blocking_times
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim_recorder.brief import BriefWriter, trains_in_conditions
from etcsim_recorder.losses.ledger import Ledger
from etcsim_recorder.monitor.monitor import SafetyMonitor
from etcsim_recorder.survey import survey

if TYPE_CHECKING:
    from etcsim.views.live.server import LiveView

_name_of = lru_cache(maxsize=None)(name_of)
_keys_of = lru_cache(maxsize=None)(records.Keys)


class RecorderCore:
    """The one core that does I/O. Each call ends with a commit, so a kill loses next to nothing."""

    def __init__(self, assignment: Assignment) -> None:
        if assignment.out is None:
            raise ValueError("the recorder's assignment needs a folder")
        self._out = assignment.out
        self._reports = assignment.report and not assignment.brief
        self._is_brief = assignment.brief
        self._started_s = time.monotonic()
        self._until_ms = 0
        self._digest = hashlib.sha256()
        plan = self._plan = assignment.plan
        assignment.take_commands()
        assignment.subscriptions.add("packed")
        self._packed: list[bytes] = []
        """In order. A batch comes at the time of its first record, so the rest may have to wait."""
        self._monitor = SafetyMonitor(plan)
        self._messages = 0
        self._rbc_latency_ms: int = plan.latency.rbc_ms
        layout = self._layout = survey(plan)
        fixed = {
            "scenario": plan.scenario.model_dump_json(),
            "layout": layout.model_dump_json(),
        }
        self._live_view = _live_view(assignment, self._out)
        facts = fixed | self._progress(complete=False)
        is_scratch = not (assignment.report or assignment.steered or assignment.ui)
        self._writer: RecordingWriter
        if assignment.brief:
            watched = set(plan.trains) if assignment.steered else trains_in_conditions(layout)
            self._writer = BriefWriter(self._out, facts, watched, is_scratch=is_scratch)
        else:
            self._writer = RecordingWriter(self._out, facts, is_scratch=is_scratch)
        self._ledger = Ledger(plan, self._writer)
        if self._live_view:
            self._live_view.start()

    def advance(self, until_ms: int, inbox: Sequence[Envelope]) -> list[Envelope]:
        """Takes envelopes and packed records in the one order that both have."""
        envelopes, count = [], len(self._packed)
        for envelope in inbox:
            if envelope.HasField("packed"):
                self._packed += envelope.packed.records
            else:
                envelopes.append(envelope)
        packed = self._packed
        if len(packed) > count:
            packed.sort()
        done = 0
        for envelope in envelopes:
            t_ms, sender = envelope.deliver_ms, envelope.sender
            done = self._take_packed(done, _keys_of(sender).at(t_ms, envelope.sequence))
            self._reach(t_ms)
            self._receive(t_ms, _name_of(sender), envelope)
            self._digest.update(envelope.SerializeToString())
        done = self._take_packed(done, records.first_key_at(until_ms))
        del packed[:done]
        self._reach(until_ms)
        self._until_ms = until_ms
        if envelopes or done:
            self._writer.commit(self._progress(complete=False))
        return []

    def next_wake_ms(self) -> int:
        return NEVER

    def finish(self, end_ms: int, *, complete: bool) -> None:
        """A run that broke off must end promptly, so its report is left to `etcsim report`."""
        self._monitor.close_second(NEVER)
        self._record_findings()
        self._until_ms = end_ms if complete else min(end_ms, self._until_ms)
        try:
            self._ledger.close(self._until_ms)
            if complete and not self._is_brief:
                self._record_blocking()
            self._writer.commit(self._progress(complete=complete))
            if isinstance(self._writer, BriefWriter):
                self._writer.discard_watched()
        finally:
            if self._live_view:
                self._live_view.stop()
            self._writer.close()
        with self._read() as recording:
            write_summary(summarise(recording), self._out)
            if complete and self._reports:
                from etcsim.views.report.reports import REPORT, write_report

                write_report(recording, self._out / REPORT)

    def _read(self) -> Recording:
        """It need not parse the layout, which for a large network is megabytes."""
        recording = Recording(self._out)
        recording.layout = self._layout
        return recording

    def _record_blocking(self) -> None:
        self._writer.commit(self._progress(complete=False))
        with self._read() as recording:
            for row in blocking_times(recording, self._plan):
                self._writer.blocking(*row)

    def _reach(self, t_ms: int) -> None:
        if t_ms > self._monitor.second_ms:
            self._monitor.close_second(t_ms)
            self._record_findings()

    def _take_packed(self, first: int, key: bytes) -> int:
        """From an index up to a key. Returns the index of the next."""
        if first == len(self._packed) or self._packed[first] >= key:
            return first
        end = bisect_left(self._packed, key, first)
        taken = self._packed[first:end]
        for packed in taken:
            t_ms, at = records.time_of(packed), records.kind_at(packed)
            self._reach(t_ms)
            if packed[at] == records.MESSAGE:
                self._message(t_ms, records.unpack_message(packed, at))
            elif packed[at] == records.SAMPLE:
                train = _name_of(records.sender_of(packed, at))
                self._sample(t_ms, train, records.unpack_sample(packed, at))
            elif not self._is_brief:
                train = _name_of(records.sender_of(packed, at))
                self._writer.juridical(t_ms, train, records.unpack_juridical(packed, at))
        self._digest.update(b"".join(taken))
        return end

    def _sample(self, t_ms: int, train: str, sample: SampleRecord) -> None:
        self._writer.sample(t_ms, train, sample)
        self._monitor.sample(t_ms, train, sample)
        self._ledger.sample(t_ms, train, sample)

    def _message(self, t_ms: int, message: MessageRecord) -> None:
        if message.lost:
            self._monitor.transmission(t_ms, message, None)
        else:
            self._messages += 1
            self._writer.message(t_ms, message, self._rbc_latency_ms)
            self._monitor.transmission(t_ms, message, self._messages)

    def _receive(self, t_ms: int, sender: str, envelope: Envelope) -> None:
        writer, monitor = self._writer, self._monitor
        match envelope.WhichOneof("payload"):
            case "event":
                told = envelope.event
                event = EventRecord(told.kind, told.detail)
                text = event.text
                if event.kind == "fault" and service_of(envelope.sender) == COMMANDS:
                    text = self._with_place(t_ms, sender, text)
                writer.event(t_ms, sender, event.kind, text)
                monitor.event(t_ms, sender, event)
                self._ledger.event(t_ms, sender, event)
            case "sample":
                self._sample(t_ms, sender, records.from_wire(envelope.sample, SampleRecord()))
            case "transmission":
                self._message(t_ms, records.from_wire(envelope.transmission, MessageRecord()))
            case "frame":
                writer.frame(t_ms, envelope.frame)
            case "juridical":
                writer.juridical(t_ms, sender, envelope.juridical.data)
            case "aspect":
                writer.aspect(t_ms, envelope.aspect)
                monitor.aspect(t_ms, envelope.aspect)
            case "points":
                writer.points(t_ms, envelope.points)
                monitor.points(t_ms, envelope.points)
            case "body":
                body = BodyRecord(envelope.body)
                writer.body(t_ms, sender, body)
                monitor.body(t_ms, sender, body)
                self._ledger.body(sender, body)
            case "command":
                monitor.command(t_ms, envelope.command)
                self._ledger.command(t_ms, envelope.command)

    def _with_place(self, t_ms: int, source: str, text: str) -> str:
        """A train's events say where it was, which the scheduler of its faults cannot know."""
        detail = json.loads(text)
        if detail.get("train") == source:
            place = self._monitor.place_of(t_ms, source)
            detail["track"] = place[0] if place else None
            detail["position_m"] = round(place[1], 1) if place else None
        return json.dumps(detail, sort_keys=True)

    def _record_findings(self) -> None:
        for t_ms, rule, trains, cause, blame, track, at_m in self._monitor.findings.take():
            detail = {
                "kind": rule.kind,
                "rule": rule.text,
                "trains": trains,
                "cause": cause,
                "at_fault": blame.party.value,
                "culprit": blame.culprit,
                "message_id": blame.message_id,
                "train": trains[0],
                "track": track,
                "position_m": round(at_m, 1),
            }
            self._writer.event(t_ms, "monitor", "violation", json.dumps(detail, sort_keys=True))

    def _progress(self, *, complete: bool) -> dict[str, object]:
        return {
            "complete": complete,
            "digest": self._digest.hexdigest(),
            "simulated_ms": self._until_ms,
            "wall_s": time.monotonic() - self._started_s,
        }


def _live_view(assignment: Assignment, out: Path) -> "LiveView | None":
    if assignment.ui is None:
        return None
    from etcsim.views.live.server import LiveView

    return LiveView(out / DATABASE, *assignment.ui, assignment.pace)
