"""What the dispatcher has imposed, and which faults have been injected."""

from collections.abc import Sequence
from typing import Final, NamedTuple

from etcsim.federation.commands import entry_of
from etcsim.federation.core import NEVER
from etcsim.scenario.model.actions import ConditionalStop, ImposeTsr, RevokeTsr, StopTrain
from etcsim.scenario.model.faults import LevelCrossingFailure, RbcRestart
from etcsim.scenario.model.layout import Track
from etcsim.scenario.model.timed_fault import TimedFault
from etcsim.units import KMH, milliseconds
from etcsim.wire.v1.command_pb2 import Command
from etcsim_recorder.monitor.findings import Blame, Party
from etcsim_recorder.monitor.trace import Trace

_MISLEADING: Final = ("wrong_train_data", "displaced_balise")
"""These give ETCS a wrong idea of where a train is."""
_DEFEATING: Final = (*_MISLEADING, "weak_brakes")
"""ETCS does not claim to protect a train from these."""
_AFTERMATH_MS: Final = 300_000
"""How long after its end a fault may still be why a train is too fast, or not where it thinks."""


class Restriction(NamedTuple):
    """A temporary speed restriction, between two positions on its track."""

    name: str
    from_m: float
    to_m: float
    speed_ms: float
    imposed_ms: int
    failure: str = ""
    """For a level crossing that is not protected: the command of its fault."""
    needs_stop: bool = False


class Stop(NamedTuple):
    """An emergency stop, from when it was ordered to when it was revoked."""

    from_ms: int
    to_ms: int
    place: tuple[str | None, float] | None
    """Of a conditional one: the track, if there are several, and the position on it."""


class Orders:
    """Follows the run's commands themselves, not what any equipment makes of them."""

    def __init__(self, tracks: Sequence[Track]) -> None:
        self._tracks = tracks
        self.restrictions: dict[str, list[Restriction]] = {}
        """By track. A track without any is left out."""
        self.stops: dict[str, list[Stop]] = {}
        """By train: those in force, and those that have only just ended."""
        self.rbcs_down: list[str] = []
        self._faults: dict[str, dict[str, tuple[str, int]]] = {}
        """By train, and then by command: the kind of fault, and when it ended."""

    def take(self, t_ms: int, command: Command) -> None:
        entry = entry_of(command)
        if isinstance(entry, ImposeTsr):
            self._revoke(entry.id)
            from_m, to_m = sorted((float(entry.from_m), float(entry.to_m)))
            restriction = Restriction(entry.id, from_m, to_m, entry.kmh * KMH, t_ms)
            self.restrictions.setdefault(entry.track, []).append(restriction)
        elif isinstance(entry, RevokeTsr):
            self._revoke(entry.id)
        elif isinstance(entry, LevelCrossingFailure):
            self._revoke(entry.crossing, command.id)
            for track in () if command.ends else self._tracks:
                for it in track.level_crossings:
                    if it.id == entry.crossing:
                        limit = Restriction(
                            it.id, it.from_m, it.to_m, it.kmh * KMH, t_ms, command.id, it.stop
                        )
                        self.restrictions.setdefault(track.id, []).append(limit)
        elif isinstance(entry, StopTrain | ConditionalStop):
            place = (entry.track, entry.at_m) if isinstance(entry, ConditionalStop) else None
            stop = Stop(t_ms, t_ms + milliseconds(entry.hold_s), place)
            self.stops.setdefault(entry.train, []).append(stop)
        elif isinstance(entry, RbcRestart):
            (self.rbcs_down.remove if command.ends else self.rbcs_down.append)(entry.rbc)
        elif isinstance(entry, TimedFault) and entry.entity:
            ended_ms = t_ms if command.ends else NEVER
            self._faults.setdefault(entry.entity, {})[command.id] = entry.kind, ended_ms

    def expire(self, t_ms: int) -> None:
        """Forget the stops that ended before a time."""
        for train, stops in list(self.stops.items()):
            self.stops[train] = [stop for stop in stops if stop.to_ms >= t_ms]
            if not self.stops[train]:
                del self.stops[train]

    def read_displaced(self, trace: Trace) -> None:
        """A train has read a balise that does not lie where the plan has it."""
        kind = "displaced_balise"
        self._faults.setdefault(trace.name, {})[kind] = kind, trace.t_ms

    def misled(self, trace: Trace) -> Blame | None:
        """The injected fault, if any, by which ETCS is wrong about where a train is."""
        return self._injected(trace, _MISLEADING)

    def blame(self, trace: Trace, message_id: int | None = None, *, etcs: bool = False) -> Blame:
        """Who answers for a train's own movement. With `etcs`, that supervises it in any mode."""
        by_sight = trace.is_by_sight() and not etcs
        kinds = (*_DEFEATING, "reckless_driver") if by_sight else _DEFEATING
        own = Blame(Party.DRIVER if by_sight else Party.TRAIN, trace.name, message_id)
        return self._injected(trace, kinds) or own

    def _injected(self, trace: Trace, kinds: tuple[str, ...]) -> Blame | None:
        for kind, ended_ms in self._faults.get(trace.name, {}).values():
            if kind in kinds and trace.t_ms < ended_ms + _AFTERMATH_MS:
                return Blame(Party.FAULT, kind)
        return None

    def _revoke(self, name: str, failure: str = "") -> None:
        left = {
            track: [each for each in restrictions if (each.name, each.failure) != (name, failure)]
            for track, restrictions in self.restrictions.items()
        }
        self.restrictions = {track: each for track, each in left.items() if each}
