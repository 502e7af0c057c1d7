"""How a run ended, and what that adds to its summary."""

import logging
import signal
import traceback
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from etcsim.errors import EtcsimError, InputError, ServiceError
from etcsim.recording import ServiceTime, Summary, read_summary
from etcsim.recording.summary import write_summary

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Outcome:
    """Whether the services did their work. How the trains fared is for the summary to say."""

    failure: str | None = None
    exit_code: int = 0
    wall_s: float | None = None

    @classmethod
    def of_error(cls, error: Exception, who: str, now_ms: int) -> "Outcome":
        """The outcome when the member `who` raised."""
        if isinstance(error, EtcsimError):
            named = who in str(error) or isinstance(error, InputError)
            return cls(str(error) if named else f"{who}: {error}", error.exit_code)
        _log.error("%s failed", who, exc_info=error)
        frame = traceback.extract_tb(error.__traceback__)[-1]
        return cls(
            f"{who} failed after {now_ms / 1000:.1f} s of simulated time: {type(error).__name__}: "
            f"{error} ({frame.filename}:{frame.lineno}; --log-level error shows the traceback)",
            ServiceError.exit_code,
        )

    @classmethod
    def of_signal(cls, number: int) -> "Outcome":
        """The outcome when the user stopped the run. The exit code is the one that shells use."""
        return cls(f"the run was interrupted by {signal.Signals(number).name}", 128 + number)


@dataclass(frozen=True)
class Result:
    """All that the process which started a run learns of it."""

    outcome: Outcome
    folder: Path | None = None
    summary: Summary | None = None
    """None if the run failed before anything was recorded, or the recorder is out of reach."""

    @property
    def exit_code(self) -> int:
        """The verdict."""
        return self.outcome.exit_code or (0 if self.summary and self.summary.passed else 1)


def seal(folder: Path, outcome: Outcome, services: Sequence[ServiceTime]) -> Result:
    """Add to summary.json what only the runtime knows."""
    if outcome.exit_code == InputError.exit_code:
        return Result(outcome)  # What the folder holds may be another run's.
    summary = None
    try:
        summary = read_summary(folder)
        summary = replace(
            summary,
            wall_s=round(outcome.wall_s or summary.wall_s, 3),
            services=list(services),
            failure=outcome.failure,
        )
        write_summary(summary, folder)
    except EtcsimError as error:
        if not outcome.failure:
            outcome = Outcome(f"recorder: {error}", ServiceError.exit_code)
    return Result(outcome, folder, summary)
