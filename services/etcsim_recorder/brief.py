"""A recording for a run of which only the verdict will be read."""

from etcsim.recording.writer import RecordingWriter
from etcsim.wire.v1.recording_pb2 import Body, Sample


class BriefWriter(RecordingWriter):
    """Leaves out what is kept of each train second by second, which is most of a recording.

    The safety monitor still sees all of it, and the digest is the same. The summary's `delay_s`,
    which is counted from the samples, lacks the time for which a train stood.
    """

    def sample(self, t_ms: int, train: str, sample: Sample) -> None:
        pass

    def juridical(self, t_ms: int, train: str, data: bytes) -> None:
        pass

    def body(self, t_ms: int, train: str, body: Body) -> None:
        pass
