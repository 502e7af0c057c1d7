"""What the user asks of a run, and what the user is told while it goes on."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Final, Protocol

from etcsim.federation.pace import Pace
from etcsim.federation.roster import Roster

if TYPE_CHECKING:
    from etcsim.federation.helm import Helm
    from etcsim.federation.radio.outside import Outside
    from etcsim.federation.units import Units

LOOPBACK: Final = "127.0.0.1"


@dataclass(frozen=True)
class Request:
    """One run, whichever runtime carries it out."""

    roster: Roster
    title: str
    """The start of the name of a new folder for it."""
    realtime: float | None = None
    ui_port: int | None = None
    timeout_s: float = 30.0
    cores: Mapping[str, str] = field(default_factory=dict)
    """By service, what `find_core` is to look for in place of the standard core."""
    log_level: str = "off"
    started_s: float = field(default_factory=time.monotonic)
    outside: "Outside | None" = None
    units: "Units | None" = None
    helm: "Helm | None" = None
    """The program that steps the run, if any."""
    brief: bool = False
    """Whether it is `--record summary`."""
    junit: str | None = None
    """The name of a JUnit file that a served recorder is to write among the results."""


def pace_for(realtime: float | None, ui_port: int | None) -> Pace | None:
    """A run that somebody watches goes in real time, unless told otherwise."""
    return Pace(realtime or 1.0) if realtime or ui_port else None


class Observer(Protocol):
    """The user's side of a run."""

    def progress(self, now_ms: int, arrived: int) -> None:
        """The whole run has reached this time, and so many trains their last stop."""

    def notice(self, text: str) -> None:
        """Something that the user should read now."""

    def interruption(self) -> int | None:
        """The signal with which the user has asked for the run to stop, if any."""
