"""Where one train truly is, and was during the last second."""

from collections.abc import Mapping
from math import inf
from typing import Final

from etcsim.recording.records import BodyRecord
from etcsim.scenario.model.stock import RollingStock

SUPERVISED: Final = frozenset({"FS", "OS", "LS"})
"""The modes that supervise an authority and its speed profile (SUBSET-026 4.5.2)."""
DRIVEN_BY_SIGHT: Final = frozenset({"SR", "UN", "SN", "IS", "SH"})
"""The modes in which the driver answers for signals and for the line's speeds."""
BRAKED: Final = frozenset({"TR", "SF"})
"""The modes of a permanent emergency brake, in which a train is held to what it had before."""
RADIO_LEVELS: Final = frozenset({"2", "3"})


class Leg:
    """A whole track, as part of a train's way. A run is a distance along that way."""

    def __init__(self, track: str, down: bool, start_run_m: float, end_run_m: float) -> None:
        self.track, self.down = track, down
        self.start_run_m, self.end_run_m = start_run_m, end_run_m

    def position_m(self, run_m: float) -> float:
        return self.end_run_m - run_m if self.down else run_m - self.start_run_m

    def run_m(self, position_m: float) -> float:
        return self.end_run_m - position_m if self.down else self.start_run_m + position_m


class Trace:
    """The front end ran from `since_run_m` at `since_ms` to `run_m` at `t_ms`."""

    def __init__(self, name: str, stock: RollingStock, t_ms: int, run_m: float) -> None:
        self.name = name
        self.stock = stock
        self.length_m: float = stock.length_m
        self.mode = self.level = ""
        self._by_sight_to_m = run_m
        self.legs: list[Leg] = []
        """From the one that the rear has only just left to that of the front end."""
        self.ahead: list[Leg] = []
        """Those beyond, as the points lay when the train's way was last looked at."""
        self.reach_m = run_m
        """The run up to which its authority says that the track is clear."""
        self.since_ms = self.t_ms = t_ms
        self.since_run_m = self.run_m = run_m
        self.speed_ms = 0.0
        self.gone = False

    def enter_mode(self, mode: str) -> None:
        """On entry in FS, the driver still answers for the rear (SUBSET-026 4.4.9.3.3)."""
        if self.mode in DRIVEN_BY_SIGHT:
            self._by_sight_to_m = self.run_m + self.length_m if mode in SUPERVISED else inf
        elif mode not in BRAKED:
            self._by_sight_to_m = self.run_m
        self.mode = mode

    def is_by_sight(self) -> bool:
        """Whether the driver answers for the train, or did when it was tripped."""
        return self.mode in DRIVEN_BY_SIGHT or self.run_m < self._by_sight_to_m

    def changes_ends(self, body: BodyRecord) -> bool:
        """Whether the rear of this body is what was the front."""
        (track, _, _, down), front = body.stretches[0], self.legs[-1]
        return track == front.track and down != front.down

    def turn(self, t_ms: int) -> None:
        """The train has changed ends. Its run goes on from the other one."""
        self.legs, self.ahead = [], []
        self.since_ms, self.since_run_m, self.reach_m = t_ms, self.run_m, self.run_m

    def follow(self, body: BodyRecord, lengths_m: Mapping[str, float]) -> None:
        """Take the tracks of a new body, keeping those that the rear has only just left."""
        legs, run_m = [], body.run_m
        for track, _, to_m, down in reversed(body.stretches):
            length_m = lengths_m[track]
            start_m = run_m - (length_m - to_m if down else to_m)
            legs.append(Leg(track, down, start_m, start_m + length_m))
            run_m = start_m
        rear_m = self.since_run_m - self.length_m
        behind = [leg for leg in self.legs if rear_m < leg.end_run_m < run_m + 1e-3]
        self.legs = behind + legs[::-1]
        self.ahead = [leg for leg in self.ahead if leg.start_run_m > legs[0].end_run_m - 1e-3]

    def run_at(self, t_ms: int) -> float:
        """Straight between samples, which is within a / 8: some 15 cm under the hardest braking."""
        if t_ms >= self.t_ms or self.t_ms == self.since_ms:
            return self.run_m
        share = max(t_ms - self.since_ms, 0) / (self.t_ms - self.since_ms)
        return self.since_run_m + share * (self.run_m - self.since_run_m)

    def pieces(self, from_run_m: float, to_run_m: float) -> list[tuple[Leg, float, float]]:
        """The track between two runs, each piece with its lower and its higher position."""
        found: list[tuple[Leg, float, float]] = []
        for leg in self.legs + self.ahead if self.ahead else self.legs:
            start_m, end_m = max(from_run_m, leg.start_run_m), min(to_run_m, leg.end_run_m)
            if start_m < end_m:
                first_m, last_m = leg.position_m(start_m), leg.position_m(end_m)
                found.append((leg, min(first_m, last_m), max(first_m, last_m)))
        return found

    def pieces_at(self, t_ms: int) -> list[tuple[Leg, float, float]]:
        """The track under the train at an instant of the last second."""
        run_m = self.run_at(t_ms)
        return self.pieces(run_m - self.length_m, run_m)

    def passed_ms(self, run_m: float) -> int:
        """When the front end passed a run, if that was in the last second; otherwise now."""
        if not self.since_run_m <= run_m < self.run_m:
            return self.t_ms
        share = (self.run_m - run_m) / (self.run_m - self.since_run_m)
        return self.t_ms - round(share * (self.t_ms - self.since_ms))

    def leg_at(self, run_m: float) -> Leg:
        """The leg that a run is on, or the nearest that is known."""
        legs = self.legs + self.ahead
        return next((leg for leg in legs if run_m <= leg.end_run_m), legs[-1])

    def place_of(self, run_m: float) -> tuple[str, float]:
        """The track, and the position on it."""
        leg = self.leg_at(run_m)
        return leg.track, leg.position_m(run_m)

    def where(self, run_m: float) -> str:
        """Such as: 4,500 m on main."""
        track, position_m = self.place_of(run_m)
        return f"{position_m:,.0f} m on {track}"
