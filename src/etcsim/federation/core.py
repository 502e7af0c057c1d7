"""What a runtime asks of a service's logic.

What a core sends follows from its assignment and its inbox alone: never from the machine, the
time of day or chance beyond the seed, nor from how simulated time is cut into calls.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from typing import TYPE_CHECKING, Final, Protocol

from etcsim.wire.v1.envelope_pb2 import Envelope

if TYPE_CHECKING:
    from etcsim.federation.pace import Pace
    from etcsim.federation.radio.outside import Outside
    from etcsim.federation.topology import Latencies
    from etcsim.federation.units import Units
    from etcsim.railway.plan import Plan

NEVER: Final = 2**52
"""A time after every run's end, and still exact as the double that Redis scripts compute with."""


@dataclass(frozen=True)
class Assignment:
    """One process's share of a run. A core's class is called with this."""

    plan: "Plan"
    latencies: "Latencies"
    names: tuple[str, ...] = ()
    """The trains or RBCs that this process hosts, in the scenario's order."""
    out: Path | None = None
    """The run's folder. Only the recorder has it."""
    ui: tuple[str, int] | None = None
    """The host and port at which the recorder is to serve the live view."""
    pace: "Pace | None" = None
    """The live view's hold on the clock. The recorder has it whenever it has `ui`."""
    report: bool = True
    """False for the runs of a study: no report.html, and the recording need not outlive a crash."""
    brief: bool = False
    """Whether the recorder is to store no samples, messages or juridical data, and no report."""
    steered: bool = False
    """Whether a program steps the run, and so reads samples and messages while it goes on."""
    subscriptions: set[str] = field(default_factory=set, compare=False)
    """The payloads that a core gets only because it has asked for them."""
    outside: "Outside | None" = None
    """The real equipment that takes part, and its keys. An RBC core is not told."""
    units: "Units | None" = None
    """The on-board units that take the place of etcsim's kernel in some trains."""
    packed: list[bytes] = field(default_factory=list, compare=False)
    """Where etcsim's own trains put their packed records, for the runtime to take away."""

    def take_commands(self) -> None:
        """Ask for the actions and faults that concern this core. Call it in the constructor."""
        self.subscriptions.add("command")

    def random(self, purpose: str) -> Random:
        """The random stream of one entity, such as "onboard/IC1/odometer"."""
        return Random(f"{self.plan.scenario.seed}/{purpose}")


class Core(Protocol):
    """The logic of one service."""

    def advance(self, until_ms: int, inbox: Sequence[Envelope]) -> list[Envelope]:
        """Do everything that happens before `until_ms`, and return what that sends.

        `inbox` holds all the envelopes delivered since the last call's `until_ms` and before this
        one's, in the order in which to handle them. Nothing may be sent at a time before both the
        first of these and `next_wake_ms()`.
        """

    def next_wake_ms(self) -> int:
        """The earliest time at which it might send without hearing anything first, or NEVER."""

    def finish(self, end_ms: int, *, complete: bool) -> None:
        """The run is over: it reached its end, or it broke off."""
