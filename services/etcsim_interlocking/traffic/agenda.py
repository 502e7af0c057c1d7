"""Which trains need another look, and what those that must wait are waiting for."""

from collections.abc import Callable
from typing import NamedTuple

from etcsim.federation.timers import Timers
from etcsim_interlocking.traffic.journey import Journey


class Obstacle(NamedTuple):
    """Why a route cannot be locked."""

    cause: str
    watched: tuple[tuple[str, str], ...]
    """What must change, by kind and name: "section", "points", "signal", "train" or "order"."""
    train: str | None = None
    """The train that holds what is needed."""


def held_by(train: str, element: str, name: str) -> Obstacle:
    """A section, points or a signal that another train holds."""
    cause = f"{element} {name} {'are' if element == 'points' else 'is'} held by {train}"
    return Obstacle(cause, ((element, name), ("train", train)), train)


def at_signal(signal: str, cause: str) -> Obstacle:
    """Something that the dispatcher has done at a signal."""
    return Obstacle(cause, (("signal", signal),))


def barred_signal(signal: str) -> Obstacle:
    """A signal from which the dispatcher allows no route."""
    return at_signal(signal, f"the dispatcher holds signal {signal} at stop")


class Agenda:
    """Gathers the trains that an instant's messages concern, and has them looked at together."""

    def __init__(self, timers: Timers, look_at: Callable[[list[Journey], int], None]) -> None:
        self._timers = timers
        self._look_at = look_at
        self._due: dict[Journey, None] = {}
        self._waiting: dict[tuple[str, str], dict[Journey, None]] = {}

    def attend(self, journey: Journey, now_ms: int) -> None:
        """Look at a train once this instant's messages are in."""
        if not self._due:
            self._timers.at(now_ms, self._work)
        self._due[journey] = None

    def attend_at(self, journey: Journey, time_ms: int) -> None:
        """Look at a train later."""
        self._timers.at(time_ms, lambda now_ms: self.attend(journey, now_ms))

    def wait(self, journey: Journey, obstacle: Obstacle) -> None:
        """Look at a train when something happens to the obstacle."""
        for key in obstacle.watched:
            self._waiting.setdefault(key, {})[journey] = None

    def is_awaited(self, journey: Journey) -> bool:
        """Whether any train waits for what this one holds."""
        return ("train", journey.name) in self._waiting

    def changed(self, kind: str, name: str, now_ms: int) -> None:
        """Something has happened to what may have been an obstacle."""
        if self._waiting and (key := (kind, name)) in self._waiting:
            for journey in self._waiting.pop(key):
                self.attend(journey, now_ms)

    def _work(self, now_ms: int) -> None:
        journeys, self._due = list(self._due), {}
        self._look_at(journeys, now_ms)
