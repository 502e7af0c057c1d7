"""Violations, and who answers for each."""

from enum import Enum
from typing import NamedTuple

from etcsim_recorder.monitor.forgeries import Forgeries
from etcsim_recorder.monitor.trace import Trace


class Party(Enum):
    """Who can be at fault."""

    TRAIN = "train"
    DRIVER = "driver"
    RBC = "rbc"
    LEU = "leu"
    INTERLOCKING = "interlocking"
    FAULT = "fault"


class Blame(NamedTuple):
    """A party, which one of its kind, and the row of `messages` that shows it."""

    party: Party
    culprit: str
    message_id: int | None = None


def interlocking(message_id: int | None = None) -> Blame:
    """There is only one."""
    return Blame(Party.INTERLOCKING, "interlocking", message_id)


class Rule(NamedTuple):
    """What must hold, and the kind of violation if it does not."""

    kind: str
    text: str


class Finding(NamedTuple):
    """A violation, at the place of the first train's front end."""

    t_ms: int
    rule: Rule
    trains: tuple[str, ...]
    cause: str
    blame: Blame
    track: str
    position_m: float


class Findings:
    """Gathers violations. One that follows from another has the same party at fault."""

    def __init__(self) -> None:
        self._new: list[Finding] = []
        self._latest: dict[str, Blame] = {}
        self.forgeries = Forgeries()

    def add(
        self, rule: Rule, trace: Trace, t_ms: int, cause: str, blame: Blame, other: str = ""
    ) -> None:
        """Report a violation by or against a train, where it was at that time."""
        trains = (trace.name, other) if other else (trace.name,)
        if blame.party is Party.RBC or blame.party is Party.INTERLOCKING:
            by_rbc = blame.party is Party.RBC
            if kind := self.forgeries.behind(
                rule.kind, trains, t_ms, blame.message_id, by_rbc=by_rbc
            ):
                blame = Blame(Party.FAULT, kind, blame.message_id)
        track, position_m = trace.place_of(trace.run_at(t_ms))
        self._new.append(Finding(t_ms, rule, trains, cause, blame, track, position_m))
        for name in trains:
            self._latest[name] = blame

    def earlier(self, *traces: Trace) -> Blame | None:
        """Who was at fault when one of these trains was last in a violation."""
        for trace in traces:
            if trace.name in self._latest:
                return self._latest[trace.name]
        return None

    def take(self) -> list[Finding]:
        """The violations found since the last call."""
        found, self._new = self._new, []
        return found
