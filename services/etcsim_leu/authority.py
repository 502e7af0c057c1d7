"""How far a Level 1 authority reaches, and its packet (SUBSET-026 3.8.3)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from etcsim.language.packets import DangerPoint, LevelOneAuthority, ReleaseSpeed, Section
from etcsim.railway.geometry import Path
from etcsim.railway.trackside import Signal, Trackside
from etcsim.units import KMH

_NO_SIGNAL_SPEED_MS = 600 * KMH
"""V_MAIN restricts nothing: the speed over points is in the static speed profile."""


@dataclass(frozen=True)
class Reach:
    """The way from a balise group to an end of authority."""

    path: Path
    end: Signal | None
    """None at the line's end."""

    @staticmethod
    def over(plan: Trackside, way: Path, signal: str | None, routes: Sequence[str]) -> "Reach":
        """Along `way` to a signal, and on over its routes as far as they are fixed block."""
        for name in routes:
            route = plan.routes[name]
            if route.moving_block or route.entry != signal:
                break
            way += route.path
            signal = route.exit
        return Reach(way, None if signal is None else plan.signals[signal])

    @property
    def supervised(self) -> Path:
        """The path on to the danger point."""
        return self.path + self.end.overlap if self.end else self.path

    def packet(self, *, stop: bool = False) -> LevelOneAuthority:
        """Packet 12. With `stop`, it trips the train (SUBSET-026 3.11.6.4)."""
        danger_point = None
        if self.end and not stop:
            release = self.end.release
            speed = ReleaseSpeed(release) if isinstance(release, str) else release
            danger_point = DangerPoint(_tidy(self.supervised.length_m), speed)
        return LevelOneAuthority(
            (Section(_tidy(self.path.length_m)),),
            danger_point,
            signal_speed_ms=0.0 if stop else _NO_SIGNAL_SPEED_MS,
        )


def _tidy(length_m: float) -> float:
    """Down to the millimetre, but for the dust of adding up floats."""
    return math.floor(length_m * 1000 + 0.01) / 1000
