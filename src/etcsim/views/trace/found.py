"""What the readers of traces yield."""

from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Final, NamedTuple

from etcsim.baselines import Baseline

DAY_S: Final = 86_400


@dataclass(frozen=True, slots=True)
class Found:
    """One record of a trace, not yet decoded.

    `channel` is balise, radio, rbc or jru for bits of the language. A record of any other
    channel comes with its `title`.
    """

    place: str
    channel: str
    data: bytes
    t_s: float | None = None
    time: str = ""
    sender: str = ""
    receiver: str = ""
    title: str = ""
    note: str = ""
    baseline: Baseline | None = None
    """Of the unit that wrote a juridical record, as far as its file has shown."""


class Skipped(NamedTuple):
    """A part of a trace that could not be read."""

    place: str
    cause: str


class Guessed(Skipped):
    """A part of a trace that was read, in the likelier of two ways."""


class Calendar:
    """Counts seconds from the midnight before the first time stamp, as a run's exports do."""

    def __init__(self) -> None:
        self._midnight: datetime | None = None

    def seconds(self, moment: datetime) -> float:
        """A moment without a time zone is taken to be in that of the first."""
        if self._midnight is None:
            zone = moment.tzinfo or UTC
            self._midnight = moment.replace(hour=0, minute=0, second=0, microsecond=0, tzinfo=zone)
        zoned = moment.replace(tzinfo=moment.tzinfo or self._midnight.tzinfo)
        return (zoned - self._midnight).total_seconds()
