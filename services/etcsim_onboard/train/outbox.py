"""What a train sends, stamped with the time of its present cycle."""

from etcsim.federation.outbox import Outbox
from etcsim.recording.records import (
    MessageRecord,
    SampleRecord,
    pack_juridical,
    pack_message,
    pack_sample,
)
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim_onboard.train.course import Course


class TrainOutbox:
    """One train's outbox, its clock, and the place that its events are recorded at."""

    def __init__(self, train: str, outbox: Outbox) -> None:
        self.train = train
        self.now_ms = 0
        self._outbox = outbox
        self._course: Course | None = None
        self._earlier_missions_m = 0.0

    def follow(self, course: Course) -> None:
        """Take the train's place from the course of a new mission."""
        self._earlier_missions_m = self.run_m(self._course.front_m) if self._course else 0.0
        self._course = course

    def run_m(self, offset_m: float) -> float:
        """An offset on the present course, as a distance run since entering the network."""
        return self._earlier_missions_m + offset_m

    def send(self, receiver: str, envelope: Envelope) -> None:
        self._outbox.send(self.now_ms, receiver, envelope)

    def open(self, receiver: str, delay_ms: int = 0) -> Envelope:
        return self._outbox.open(self.now_ms, receiver, delay_ms)

    def record(self, kind: str, /, **detail: object) -> None:
        if self._course is not None:
            track, at_m = self._course.front()
            detail.update(track=track, position_m=round(at_m, 2))
        self._outbox.record(self.now_ms, kind, **detail)

    def record_radio(
        self,
        sender: str,
        receiver: str,
        data: bytes,
        sent_ms: int,
        injected: str = "",
        *,
        lost: bool = False,
        received_ms: int = 0,
    ) -> None:
        heard = MessageRecord()
        heard.channel, heard.sender, heard.receiver = "radio", sender, receiver
        heard.data, heard.bits, heard.injected = data, 8 * len(data), injected
        heard.sent_ms, heard.received_ms, heard.lost = sent_ms, received_ms, lost
        self._outbox.record_packed(self.now_ms, pack_message(heard))

    def record_balise(self, group: str, data: bytes, bits: int, offset_m: float) -> None:
        heard = MessageRecord()
        heard.channel, heard.sender, heard.receiver = "balise", group, self.train
        heard.data, heard.bits, heard.run_m = data, bits, self.run_m(offset_m)
        self._outbox.record_packed(self.now_ms, pack_message(heard))

    def record_sample(self, sample: SampleRecord) -> None:
        self._outbox.record_packed(self.now_ms, pack_sample(sample))

    def record_juridical(self, data: bytes) -> None:
        self._outbox.record_packed(self.now_ms, pack_juridical(data))
