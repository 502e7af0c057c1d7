"""What a run leaves behind: its recording and its summary."""

from etcsim.recording.reader import Event, Recording
from etcsim.recording.summary import (
    ExpectationResult,
    Loss,
    ServiceTime,
    Summary,
    TrainSummary,
    Violation,
)
from etcsim.recording.verdict import read_summary

__all__ = [
    "Event",
    "ExpectationResult",
    "Loss",
    "Recording",
    "ServiceTime",
    "Summary",
    "TrainSummary",
    "Violation",
    "read_summary",
]
