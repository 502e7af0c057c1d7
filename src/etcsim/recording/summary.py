"""summary.json: the verdict of a run, and each train's figures."""

import json
import os
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Final

from pydantic import TypeAdapter

from etcsim.errors import ServiceError

SUMMARY: Final = "summary.json"


@dataclass(frozen=True)
class Violation:
    """A finding of the safety monitor."""

    t_s: float
    kind: str
    trains: list[str]
    detail: str
    at_fault: str | None = None
    """train, driver, rbc, leu, interlocking, or fault: one that the scenario injected."""
    culprit: str | None = None
    """The name of that train, RBC or balise group, or the kind of that fault."""
    message_id: int | None = None
    """The `id`, in the view `messages`, of the message or telegram that was wrong."""
    rule: str | None = None
    """The rule that was broken."""


@dataclass(frozen=True)
class ExpectationResult:
    """One key of one entry of the scenario's `expect`, and how it turned out."""

    train: str
    expectation: str
    met: bool
    detail: str
    context: list[str] = field(default_factory=list)
    """For a condition that was not met: the train's messages and events around that time."""


@dataclass(frozen=True)
class Loss:
    """All the time that a train has lost to one cause."""

    kind: str
    """train, disturbance, fault, action or other."""
    cause: str
    """The name of that train, or the kind of that disturbance, fault or action."""
    lost_s: float


@dataclass(frozen=True)
class Coupling:
    """A join or a split, as one of the two trains has made it."""

    kind: str
    """joins, joined_by, splits_off or splits_from."""
    other_train: str
    stop: str
    t_s: float


@dataclass(frozen=True)
class TrainSummary:
    """How one train fared."""

    id: str
    departed_s: float | None
    arrived_s: float | None
    modes: list[str]
    levels: list[str]
    trips: int
    emergency_brakes: int
    service_brakes: int
    running_s: float | None = None
    """From departure to arrival."""
    delay_s: float | None = None
    """How late it first moved, plus the time that it stood beyond its booked dwells."""
    held_by: str | None = None
    """Why it had not arrived when the run ended."""
    missed_stops: int = 0
    """How many of its stops it ran through or overran, its last included."""
    lateness_s: float | None = None
    """How long after its booked time it arrived at its last stop; below 0 if it was early."""
    energy_kwh: float | None = None
    """The work of its traction at the wheel, up to its arrival."""
    knock_on_s: float | None = None
    """The time that it lost to other trains. None in a recording that has no `losses`."""
    losses: list[Loss] = field(default_factory=list)
    """The time that it lost, by cause, the most first."""
    couplings: list[Coupling] = field(default_factory=list)
    """Each time that it has joined another train or been split from one, in order."""


@dataclass(frozen=True)
class ServiceTime:
    """How one process spent the run's wall time."""

    name: str
    computed_s: float
    waited_s: float
    exchanges: int


@dataclass(frozen=True)
class Summary:
    """The outcome of a run."""

    name: str
    seed: int
    digest: str
    complete: bool
    simulated_s: float
    wall_s: float
    train_seconds: float
    violations: list[Violation]
    trains: list[TrainSummary]
    messages: dict[str, int]
    expectations: list[ExpectationResult] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    services: list[ServiceTime] = field(default_factory=list)
    failure: str | None = None
    """Why the run broke off."""
    strict: bool = False
    """Whether a train that does not arrive, or misses a stop, fails the run."""

    @property
    def passed(self) -> bool:
        """Whether there was no safety violation and every expectation was met.

        In a strict run, every train must also have arrived and missed no stop.
        """
        if self.strict and any(it.arrived_s is None or it.missed_stops for it in self.trains):
            return False
        return not self.violations and all(result.met for result in self.expectations)

    def train(self, train_id: str) -> TrainSummary:
        """One train's figures. Raises KeyError if the run had no such train."""
        return {train.id: train for train in self.trains}[train_id]

    def to_json(self) -> str:
        """The text of summary.json."""
        return json.dumps(self, indent=2, default=vars)

    @staticmethod
    def from_json(text: str | bytes) -> "Summary":
        """The reverse of `to_json`. Raises ValueError on any other text."""
        return _reader().validate_json(text)


@cache
def _reader() -> TypeAdapter[Summary]:
    return TypeAdapter(Summary)


def write_summary(summary: Summary, out: Path) -> None:
    """Put summary.json into a run's folder."""
    write_whole(out / SUMMARY, summary.to_json() + "\n")


def write_whole(path: Path, text: str) -> None:
    """Write a file so that nobody ever finds half of it."""
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        draft.write_text(text, encoding="utf-8")
        draft.replace(path)
    except OSError as error:
        if draft.is_file():
            draft.unlink()
        raise ServiceError(f"the disk failed under {path}: {error.strerror}") from error
