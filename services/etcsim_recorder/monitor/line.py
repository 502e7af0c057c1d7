"""The real track along a train's way: its limits, gradients, signals and points."""

from bisect import bisect_right
from math import inf
from typing import Final, NamedTuple, get_args

from etcsim.railway.geometry import Position
from etcsim.railway.graph import Passage
from etcsim.railway.plan import Plan
from etcsim.railway.trackside import Signal
from etcsim.scenario.model.features import Condition, ReversingArea
from etcsim.scenario.model.layout import SpeedStep
from etcsim.scenario.model.stock import RollingStock
from etcsim.scenario.model.values import AxleLoad
from etcsim.units import KMH
from etcsim_recorder.monitor.allowance import stopping_distance_m
from etcsim_recorder.monitor.trace import Leg, Trace

AXLE_LOADS: Final = get_args(AxleLoad)
"""From light to heavy."""

_BY_SIGHT_FACTOR: Final = 2.0
"""A driver's service braking takes at most this many times the bound for an emergency stop."""


class Limit(NamedTuple):
    """A speed limit between two runs. It holds until the rear has left it."""

    from_m: float
    to_m: float
    speed_ms: float


class Line:
    """Reads the scenario's own tables, not what engineering made of them for ETCS."""

    def __init__(self, plan: Plan) -> None:
        scenario = plan.scenario
        self._plan = plan
        self._network = plan.network
        self._tracks = {track.id: track for track in scenario.tracks}
        self._speeds_from_m = {t.id: [s.from_m for s in t.speeds] for t in scenario.tracks}
        self._slopes_from_m = {t.id: [g.from_m for g in t.gradients] for t in scenario.tracks}
        self._overlaps_m = {s.id: s.overlap_m for t in scenario.tracks for s in t.signals}
        self._dangers_m = {s.id: s.danger_point_m for t in scenario.tracks for s in t.signals}
        self.signalled_kmh = {s.id: s.signalled_kmh for t in scenario.tracks for s in t.signals}
        self._steepest_permille: float = max(
            abs(step.permille) for track in scenario.tracks for step in track.gradients
        )
        kinds = {area.kind for track in scenario.tracks for area in track.conditions}
        self.has_conditions = bool(kinds)
        national = scenario.national_values
        slippery_ms2 = (national.A_NVMAXREDADH1, national.A_NVMAXREDADH2, national.A_NVMAXREDADH3)
        self._adhesion_ms2 = float(min(slippery_ms2)) if "low_adhesion" in kinds else inf

    def limits(self, trace: Trace, from_run_m: float, to_run_m: float) -> list[Limit]:
        """The limits of track and points that touch a part of a train's way, each in full."""
        found: list[Limit] = []
        for leg, low_m, high_m in trace.pieces(from_run_m, to_run_m):
            track, starts_m = self._tracks[leg.track], self._speeds_from_m[leg.track]
            for index in _touching(starts_m, low_m, high_m):
                end_m = starts_m[index + 1] if index + 1 < len(starts_m) else track.length_m
                one_m, other_m = leg.run_m(starts_m[index]), leg.run_m(end_m)
                kmh = _limit_kmh(track.speeds[index], trace.stock, leg.down)
                found.append(Limit(min(one_m, other_m), max(one_m, other_m), kmh * KMH))
        legs = trace.legs + trace.ahead
        for index in range(1, len(legs)):
            if from_run_m <= legs[index].start_run_m <= to_run_m:
                for run_m, passage in self.passages(legs[index - 1 : index + 1]):
                    if passage.speed_ms < inf:
                        found.append(Limit(run_m, run_m, passage.speed_ms))
        return found

    def gradients(
        self, trace: Trace, from_run_m: float, to_run_m: float
    ) -> list[tuple[float, float]]:
        """Each gradient on the known part of a stretch, after the run at which it begins."""
        steps: list[tuple[float, float]] = []
        for leg, low_m, high_m in trace.pieces(from_run_m, to_run_m):
            gradients, starts_m = self._tracks[leg.track].gradients, self._slopes_from_m[leg.track]
            touching = _touching(starts_m, low_m, high_m)
            for index in reversed(touching) if leg.down else touching:
                permille = float(gradients[index].permille)
                if leg.down:
                    at_m = starts_m[index + 1] if index + 1 < len(starts_m) else high_m
                    steps.append((leg.run_m(min(at_m, high_m)), -permille))
                else:
                    steps.append((leg.run_m(max(starts_m[index], low_m)), permille))
        return steps

    def areas_beginning(
        self, trace: Trace, from_run_m: float, to_run_m: float
    ) -> list[tuple[float, float, Condition, bool]]:
        """(from, to, condition, whether the train goes up) of each that begins between two runs."""
        found: list[tuple[float, float, Condition, bool]] = []
        for leg, _, _ in trace.pieces(from_run_m, to_run_m):
            for area in self._tracks[leg.track].conditions:
                first_m, last_m = sorted((leg.run_m(area.from_m), leg.run_m(area.to_m)))
                is_for_it = area.direction != ("up" if leg.down else "down")
                if is_for_it and from_run_m <= first_m < to_run_m:
                    found.append((first_m, last_m, area, not leg.down))
        return found

    def is_for_shunting(self, trace: Trace) -> bool:
        """Whether a train's front is in a shunting area."""
        track, at_m = trace.place_of(trace.run_m)
        return any(
            area.kind == "shunting_area" and area.from_m <= at_m <= area.to_m
            for area in self._tracks[track].conditions
        )

    def reversing_areas(self, track: str) -> list[ReversingArea]:
        return [it for it in self._tracks[track].conditions if isinstance(it, ReversingArea)]

    def fall_permille(self, trace: Trace, from_run_m: float, to_run_m: float) -> float:
        """The steepest descent on the known part of a stretch of a train's way."""
        return max([-up for _, up in self.gradients(trace, from_run_m, to_run_m)], default=0.0)

    def signals(
        self, trace: Trace, from_run_m: float, to_run_m: float
    ) -> list[tuple[float, Signal]]:
        """Those that face a train, from one run up to but not at another, each after its run."""
        found: list[tuple[float, Signal]] = []
        for leg, low_m, high_m in trace.pieces(from_run_m - 1.0, to_run_m + 1.0):
            for signal in self._plan.signal_marks.between(leg.track, low_m - 1e-3, high_m + 1e-3):
                run_m = leg.run_m(signal.position.at_m)
                if signal.position.up != leg.down and from_run_m <= run_m < to_run_m:
                    found.append((run_m, signal))
        return sorted(found, key=_run_m)

    def overlap_m(self, signal: Signal) -> float:
        """From a signal to its danger point. Engineering may shorten that, but not lengthen it."""
        given_m = self._overlaps_m.get(signal.id)
        wanted_m = self._plan.engineering.overlap_m if given_m is None else given_m
        return min(signal.overlap.length_m, float(wanted_m))

    def danger_point_m(self, signal: Signal) -> float:
        """How much stays locked beyond a signal once its overlap has been released."""
        given_m = self._dangers_m.get(signal.id)
        wanted_m = self._plan.engineering.danger_point_m if given_m is None else given_m
        return min(self.overlap_m(signal), float(wanted_m))

    def passages(self, legs: list[Leg]) -> list[tuple[float, Passage]]:
        """The nodes between legs, each after the run at which the front end passes it."""
        found: list[tuple[float, Passage]] = []
        for index in range(1, len(legs)):
            before, after = legs[index - 1], legs[index]
            for passage in self._network.exits(before.track, not before.down):
                if passage.onto.track == after.track and passage.onto.up != after.down:
                    found.append((after.start_run_m, passage))
        return found

    def rbc_at(self, trace: Trace, run_m: float) -> str | None:
        """The RBC in whose area a run is."""
        return self._plan.area_profile.ahead_of(_position(trace, run_m)).rbc

    def is_moving_block(self, trace: Trace, run_m: float) -> bool:
        """Whether it is the RBC, and not the interlocking, that keeps trains apart at a run."""
        return self._plan.section_profile.ahead_of(_position(trace, run_m)).moving_block

    def braking_m(self, trace: Trace, speed_ms: float) -> float:
        """A distance in which ETCS surely stops a train from a speed, anywhere on the line."""
        return stopping_distance_m(
            trace.stock, speed_ms, self._steepest_permille, self._adhesion_ms2
        )

    def can_stop_by_m(self, trace: Trace, *, by_sight: bool = False) -> float:
        """The run by which a train surely stands, if it is told now. A sample is up to 1 s old."""
        braking_m = self.braking_m(trace, trace.speed_ms) * (_BY_SIGHT_FACTOR if by_sight else 1.0)
        return trace.run_m + trace.speed_ms + braking_m


def _run_m(found: tuple[float, Signal]) -> float:
    return found[0]


def _position(trace: Trace, run_m: float) -> Position:
    leg = trace.leg_at(run_m)
    return Position(leg.track, leg.position_m(run_m), not leg.down)


def _touching(starts_m: list[float], low_m: float, high_m: float) -> range:
    return range(max(bisect_right(starts_m, low_m) - 1, 0), bisect_right(starts_m, high_m))


def _limit_kmh(step: SpeedStep, stock: RollingStock, down: bool) -> float:
    """The limit for one kind of train (SUBSET-026 3.11.3.2, 3.11.4)."""
    if not (step.by_cant_deficiency_mm or step.by_category or step.by_axle_load):
        return step.down_kmh if down and step.down_kmh is not None else step.kmh
    cants = [mm for mm in step.by_cant_deficiency_mm if mm <= stock.cant_deficiency_mm]
    basic_kmh = step.by_cant_deficiency_mm[max(cants)] if cants else step.kmh
    loads = AXLE_LOADS[: AXLE_LOADS.index(stock.axle_load) + 1]
    return min(
        step.down_kmh if down and step.down_kmh is not None else basic_kmh,
        step.by_category.get(stock.brakes.position, inf),
        *(kmh for load, kmh in step.by_axle_load.items() if load in loads),
    )
