"""Trains that join and split: which contact is no collision, and how long each train then is."""

from typing import Final

from etcsim.railway.plan import Plan
from etcsim.units import KMH
from etcsim_recorder.monitor.trace import Trace

_WALKING_MS: Final = 5 * KMH
_BUFFERS_M: Final = 0.25
"""How far two couplers give."""
_AT_THE_STOP_M: Final = 10.0


class Couplings:
    """A train may touch only the one that it is booked to join, from behind, at walking pace.

    That one must stand at the booked stop.
    """

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._speeds_ms: dict[str, float] = {}
        """At which each portion has struck its host."""
        self._coupled: set[tuple[str, str]] = set()

    def strike(self, portion: str, speed_kmh: float) -> None:
        """A train has been stopped by another, which its samples are too far apart to show."""
        self._speeds_ms[portion] = speed_kmh * KMH

    def are_coupling(self, a: Trace, b: Trace) -> bool:
        """Whether two trains that share track do so as booked."""
        return self._is_joining(a, b) or self._is_joining(b, a)

    def has_joined(self, portion: str, host: str) -> bool:
        """Whether a portion has been seen to touch its host as booked."""
        return (portion, host) in self._coupled

    def reform(self, host: Trace, portion: str, *, joins: bool) -> None:
        """Give a train the vehicles with which it is booked to leave."""
        for mission in self._plan.trains[host.name].missions:
            origin = mission.origin
            if portion == (origin.joined_by if joins else origin.splits_off) and mission.stock:
                host.stock, host.length_m = mission.stock, mission.stock.length_m

    def _is_joining(self, portion: Trace, host: Trace) -> bool:
        train = self._plan.trains.get(host.name)
        calls = [it.calls[-1] for it in train.missions] if train else []
        call = next((it for it in calls if it.joined_by == portion.name), None)
        if call is None or host.speed_ms or host.run_m != host.since_run_m:
            return False
        stop_m = _run_m(host, call.position.track, call.position.at_m, down=not call.position.up)
        leg = portion.leg_at(portion.run_m)
        front_m = _run_m(host, leg.track, leg.position_m(portion.run_m), down=leg.down)
        mean_ms = (
            1000 * (portion.run_m - portion.since_run_m) / max(portion.t_ms - portion.since_ms, 1)
        )
        is_sound = (
            stop_m is not None
            and abs(host.run_m - stop_m) <= _AT_THE_STOP_M
            and front_m is not None
            and abs(front_m - (host.run_m - host.length_m)) <= _BUFFERS_M
            and max(self._speeds_ms.get(portion.name, 0.0), portion.speed_ms, mean_ms)
            <= _WALKING_MS
        )
        if is_sound:
            self._coupled.add((portion.name, host.name))
        return is_sound


def _run_m(trace: Trace, track: str, at_m: float, *, down: bool) -> float | None:
    """Where a place is on a train's way, if the train passes it in that direction."""
    legs = [leg for leg in trace.legs + trace.ahead if (leg.track, leg.down) == (track, down)]
    return legs[-1].run_m(at_m) if legs else None
