"""What trains can sense of the trackside. The trains of one process share it."""

import math
from itertools import product
from typing import NamedTuple

from etcsim.federation.core import NEVER
from etcsim.railway.along import Marks
from etcsim.railway.features import Features
from etcsim.railway.geometry import Lie, Stretch
from etcsim.railway.graph import Walk
from etcsim.railway.plan import Plan
from etcsim.railway.trackside import Balise
from etcsim.scenario.model.actions import ImposeTsr
from etcsim.scenario.model.faults import BaliseFault, DisplacedBalise, GroupFault
from etcsim.units import KMH
from etcsim.wire.v1.trackside_pb2 import BaliseTelegram, Obstacle, PointsPosition, SignalAspect
from etcsim_onboard.train.border_speeds import WITHOUT_ETCS, BorderSpeeds


class UserBits(NamedTuple):
    """What a balise sends from `from_ms` on. Without data, it does not answer."""

    from_ms: int
    data: bytes
    bits: int


class Spell:
    """A fault of a balise group, with the times at which it began and ended."""

    def __init__(self, fault: GroupFault, from_ms: int) -> None:
        self.fault = fault
        self.from_ms = from_ms
        self.to_ms = NEVER

    def covers(self, time_ms: int) -> bool:
        return self.from_ms <= time_ms < self.to_ms


class Displaced(NamedTuple):
    """A balise where a fault has put it."""

    balise: Balise
    spell: Spell


class Lineside:
    """Telegrams, faults of balises, aspects, points and speed boards, as last delivered."""

    def __init__(self, plan: Plan, memory_ms: int) -> None:
        """`memory_ms` is how far into the past a telegram may be asked for."""
        self._memory_ms = memory_ms
        self._telegrams: dict[tuple[str, int], list[UserBits]] = {}
        self._lies: dict[str, Lie | None] = {}
        self._routes: dict[str, str] = {}
        self._restrictions: dict[str, ImposeTsr] = {}
        self._failed_crossings: list[str] = []
        self._obstacles: dict[str, Obstacle] = {}
        self.features = Features(plan.tracks)
        self.orders = 0
        """Counts the changes of restrictions and of level crossings."""
        self.has_unfitted_track = any(
            area.level in WITHOUT_ETCS
            for track in plan.network.lengths_m
            for area in plan.area_profile.on_track(track)[1]
        )
        self.has_timers = plan.engineering.section_timer_s is not None or any(
            signal.overlap_timer for signal in plan.signals.values()
        )
        self.has_level_1_signals = any(signal.group for signal in plan.signals.values())
        self.border_speeds = (
            BorderSpeeds(plan, self.route_from) if self.has_unfitted_track else None
        )
        self._groups = plan.groups
        self._spells: dict[str, dict[str, Spell]] = {}
        """By group and command. One that has ended is kept, for a passage in the last cycle."""
        self._moved: list[tuple[str, float, Displaced]] = []
        self.displaced: Marks[Displaced] = Marks(())
        """Where faults have put balises."""

    def begin_fault(self, command_id: str, fault: GroupFault, now_ms: int) -> Marks[Displaced]:
        """Returns the new places of the balises that it moves."""
        spell = self._spells.setdefault(fault.group, {})[command_id] = Spell(fault, now_ms)
        if not isinstance(fault, DisplacedBalise):
            return Marks(())
        group = self._groups[fault.group]
        moved = [
            (group.position.track, at_m + fault.by_m, Displaced(Balise(group, index), spell))
            for index, at_m in enumerate(group.balises_m)
        ]
        self._moved += moved
        self.displaced = Marks(self._moved)
        return Marks(moved)

    def end_fault(self, command_id: str, fault: GroupFault, now_ms: int) -> None:
        self._spells[fault.group][command_id].to_ms = now_ms

    def set_obstacle(self, obstacle: Obstacle) -> None:
        self._obstacles[obstacle.train] = obstacle

    def obstacle_on(self, walk: Walk, train: str = "", *, only: bool = False) -> float:
        """How far along a walk standing vehicles begin: any but a train's, or `only` those."""
        nearest_m = math.inf
        for obstacle in self._obstacles.values():
            if (obstacle.train == train) != only:
                continue
            for piece, (offset_m, stretch) in product(obstacle.pieces, walk.path()):
                meets = piece.low_m < stretch.high_m and piece.high_m > stretch.low_m
                if piece.track == stretch.track and meets:
                    ahead_m = stretch.start.ahead_m(piece.low_m if stretch.up else piece.high_m)
                    nearest_m = min(nearest_m, offset_m + ahead_m)
        return nearest_m

    def set_telegram(self, from_ms: int, telegram: BaliseTelegram) -> None:
        history = self._telegrams.setdefault((telegram.group, telegram.position_in_group), [])
        history.append(UserBits(from_ms, telegram.data, telegram.bits))
        while len(history) > 1 and history[1].from_ms < from_ms - self._memory_ms:
            del history[0]

    def set_aspect(self, aspect: SignalAspect) -> None:
        self._routes[aspect.signal] = aspect.routes[0] if aspect.routes else ""

    def set_points(self, position: PointsPosition) -> None:
        lies = {PointsPosition.LIE_NORMAL: Lie.NORMAL, PointsPosition.LIE_REVERSE: Lie.REVERSE}
        self._lies[position.points] = lies.get(position.lie)

    def set_restriction(self, name: str, restriction: ImposeTsr | None) -> None:
        """Put up the boards of a temporary speed restriction, or with None take them down."""
        self.orders += 1
        self._restrictions.pop(name, None)
        if restriction is not None:
            self._restrictions[name] = restriction

    def fail_crossing(self, crossing: str, *, ends: bool) -> None:
        self.orders += 1
        if ends:
            self._failed_crossings.remove(crossing)
        else:
            self._failed_crossings.append(crossing)

    def has_failed(self, crossing: str) -> bool:
        return crossing in self._failed_crossings

    def restrictions_on(self, stretch: Stretch) -> list[tuple[float, float, float]]:
        """(from_m, to_m, speed_ms) of each, as distances from the stretch's start."""
        found = []
        for each in self._restrictions.values():
            low_m, high_m = max(each.from_m, stretch.low_m), min(each.to_m, stretch.high_m)
            if each.track == stretch.track and low_m < high_m:
                one_m, other_m = abs(low_m - stretch.from_m), abs(high_m - stretch.from_m)
                found.append((min(one_m, other_m), max(one_m, other_m), each.kmh * KMH))
        return found

    def lie_of(self, points: str) -> Lie | None:
        """None while they move."""
        return self._lies.get(points, Lie.NORMAL)

    def route_from(self, signal: str) -> str:
        """The route that a signal shows proceed for. Empty: it shows stop."""
        return self._routes.get(signal, "")

    def telegram_at(self, balise: Balise, time_ms: int) -> UserBits | None:
        """What a sound balise sends at an instant within the last cycle."""
        for each in reversed(self._telegrams.get((balise.group.id, balise.position_in_group), [])):
            if each.from_ms <= time_ms:
                return each if each.data else None
        return None

    def faults_at(self, balise: Balise, time_ms: int) -> list[BaliseFault]:
        faults = [spell.fault for spell in self._spells_at(balise, time_ms)]
        return [
            fault
            for fault in faults
            if isinstance(fault, BaliseFault) and fault.balise in (None, balise.position_in_group)
        ]

    def displacement_at(self, balise: Balise, time_ms: int) -> Spell | None:
        """Of several at once, the first to begin counts."""
        for spell in self._spells_at(balise, time_ms):
            if isinstance(spell.fault, DisplacedBalise):
                return spell
        return None

    def _spells_at(self, balise: Balise, time_ms: int) -> list[Spell]:
        spells = self._spells.get(balise.group.id)
        return [spell for spell in spells.values() if spell.covers(time_ms)] if spells else []
