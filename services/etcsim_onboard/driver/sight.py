"""One look at the way ahead. What lies on it is worked out only if the driver asks."""

import math
from typing import NamedTuple

from etcsim.language.states import Level
from etcsim.railway.geometry import Path
from etcsim.railway.graph import Lane, Walk
from etcsim.railway.network import Network
from etcsim.railway.plan import DETOUR_M, Plan, Platform
from etcsim.railway.trackside import Purpose, Signal
from etcsim_onboard.train.border_speeds import WITHOUT_ETCS

_Within = tuple[Path, float, float]
"""A path, and the offsets along it of the train's rear and its front."""


class SignalAhead(NamedTuple):
    offset_m: float
    signal: Signal


class GuardAhead(NamedTuple):
    """A balise group that orders "stop if in SR"."""

    offset_m: float
    """Of its first balise."""
    name: str


class Borders(NamedTuple):
    """Where ETCS begins and ends on the way ahead."""

    etcs_from_m: float = math.inf
    """Where the way ahead next comes under ETCS."""
    radio_from_m: float = math.inf
    """The same place, if the train needs an authority by radio there."""
    etcs_to_m: float = math.inf
    """Where the way ahead is first without ETCS."""
    level_1_from_m: float = math.inf
    """Where it next enters Level 1."""


class PlatformChoice:
    """The platforms at which a call may be made, by preference."""

    def __init__(self, network: Network, platforms: tuple[Platform, ...]) -> None:
        self.platforms = platforms
        self.tracks = {platform.position.track for platform in platforms}
        self._network = network
        self._best: dict[Lane, Platform | None] = {}
        """It is the same from anywhere on a track that has none of them."""

    def best_beyond(self, walk: Walk) -> Platform | None:
        """The first that is no detour from the end of a walk, if any can be reached."""
        lane = walk.lanes[-1]
        if lane.track in self.tracks or lane not in self._best:
            start = walk.end()
            runs_m = [self._network.distance_m(start, each.position) for each in self.platforms]
            most_m = min(runs_m) + DETOUR_M
            near = [self.platforms[n] for n, run_m in enumerate(runs_m) if run_m < most_m]
            self._best[lane] = near[0] if near else None
        return self._best[lane]


class Sight:
    """The track under the train and ahead of it, in the offsets of the course."""

    def __init__(self, plan: Plan, body: _Within, ahead: Walk, front_m: float) -> None:
        self._plan = plan
        self._within, self._ahead, self._front_m = body, ahead, front_m
        self._body: Path | None = None
        self._way: Path | None = None
        self._signals: list[SignalAhead] | None = None
        self._guards: list[tuple[GuardAhead, float]] | None = None
        self._borders: Borders | None = None
        self._lowest_permille: float | None = None
        self._sought: PlatformChoice | None = None
        self._platforms: list[tuple[float, Platform]] = []
        """Those of the sought that lie on the way, the nearest first."""
        self._beyond: Platform | None = None

    def is_of(self, body: _Within, ahead: Walk, front_m: float) -> bool:
        """Whether a new look would show the same."""
        return front_m == self._front_m and ahead.is_like(self._ahead) and body == self._within

    @property
    def rear_m(self) -> float:
        return self._front_m - self._under_train().length_m

    def way(self) -> Path:
        """From the train's rear on."""
        if self._way is None:
            self._way = self._under_train() + self._ahead.path()
        return self._way

    def signals(self) -> list[SignalAhead]:
        if self._signals is None:
            self._signals = [
                SignalAhead(self._front_m + offset_m, signal)
                for offset_m, signal, up in self._plan.signal_marks.on_path(self._ahead.path())
                if signal.position.up == up
            ]
        return self._signals

    def guards(self) -> list[tuple[GuardAhead, float]]:
        """From the train's rear on, each with the offset of its last balise."""
        if self._guards is None:
            self._guards = []
            for offset_m, group, up in self._plan.group_marks.on_path(self.way()):
                if any(d.purpose is Purpose.STOP_IF_IN_SR and d.up == up for d in group.duties):
                    span_m = abs(group.balises_m[-1] - group.balises_m[0])
                    first_m = self.rear_m + offset_m - (0 if group.position.up == up else span_m)
                    self._guards.append((GuardAhead(first_m, group.id), first_m + span_m))
        return self._guards

    def borders(self) -> Borders:
        if self._borders is None:
            self._borders = self._find_borders()
        return self._borders

    def lowest_permille(self) -> float:
        if self._lowest_permille is None:
            self._lowest_permille = self._plan.network.lowest_permille(self._ahead.path())
        return self._lowest_permille

    def platform(self, choice: PlatformChoice, front_m: float) -> Platform | None:
        """The first that the way leads to beyond an offset, or else the best beyond its end."""
        if choice is not self._sought:
            tracks = choice.tracks
            is_near = any(lane.track in tracks for lane in self._ahead.lanes) or any(
                stretch.track in tracks for stretch in self._within[0].stretches
            )
            self._sought, self._platforms = choice, self._platforms_of(choice) if is_near else []
            self._beyond = choice.best_beyond(self._ahead)
        for offset_m, platform in self._platforms:
            if offset_m >= front_m:
                return platform
        return self._beyond

    def _under_train(self) -> Path:
        if self._body is None:
            laid, rear_m, front_m = self._within
            self._body = laid.between(rear_m, front_m)
        return self._body

    def _platforms_of(self, choice: PlatformChoice) -> list[tuple[float, Platform]]:
        way, found = self.way(), []
        for index, stretch in enumerate(way.stretches):
            for platform in choice.platforms if stretch.track in choice.tracks else ():
                track, at_m, up = platform.position
                if stretch.track == track and stretch.up == up:
                    along_m = stretch.start.ahead_m(at_m)
                    if 0 <= along_m <= stretch.length_m:
                        found.append((self.rear_m + way.offsets_m[index] + along_m, platform))
        return sorted(found)

    def _find_borders(self) -> Borders:
        from_m = radio_m = to_m = level_1_m = math.inf
        before = Level.ONE
        for offset_m, area in self._plan.area_profile.on_path(self._ahead.path()):
            at_m = self._front_m + offset_m
            if area.level in WITHOUT_ETCS:
                to_m = min(to_m, at_m)
            elif to_m < math.inf and from_m == math.inf:
                from_m, radio_m = at_m, at_m if area.rbc else math.inf
            if area.level is Level.ONE and before is not Level.ONE:
                level_1_m = min(level_1_m, at_m)
            before = area.level
        return Borders(from_m, radio_m, to_m, level_1_m)
