"""The real track along a train's way: its limits, gradients, signals and points."""

from math import inf
from typing import Final, NamedTuple, get_args

from etcsim.bisection import count_below
from etcsim.railway.geometry import Position
from etcsim.railway.graph import Passage
from etcsim.railway.plan import Plan
from etcsim.railway.trackside import Signal
from etcsim.scenario.model.features import Condition, ReversingArea
from etcsim.scenario.model.layout import SpeedStep, Track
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


class _Tables:
    """One track's speeds and gradients, in the form that is quickest to read."""

    def __init__(self, track: Track) -> None:
        self._steps: list[SpeedStep] = list(track.speeds)
        self.speeds_from_m: list[float] = [step.from_m for step in self._steps]
        self.speeds_to_m: list[float] = [*self.speeds_from_m[1:], track.length_m]
        self.slopes_from_m: list[float] = [step.from_m for step in track.gradients]
        self.permille = [float(step.permille) for step in track.gradients]
        self._is_general = [
            not (step.by_cant_deficiency_mm or step.by_category or step.by_axle_load)
            for step in self._steps
        ]
        self._up_kmh: list[float] = [step.kmh for step in self._steps]
        self._down_kmh: list[float] = [
            step.kmh if step.down_kmh is None else step.down_kmh for step in self._steps
        ]

    def limit_ms(self, index: int, stock: RollingStock, down: bool) -> float:
        if self._is_general[index]:
            return (self._down_kmh if down else self._up_kmh)[index] * KMH
        return _limit_kmh(self._steps[index], stock, down) * KMH


class Line:
    """Reads the scenario's own tables, not what engineering made of them for ETCS."""

    def __init__(self, plan: Plan) -> None:
        scenario = plan.scenario
        self._plan = plan
        self._network = plan.network
        self._tracks = {track.id: track for track in scenario.tracks}
        self._tables: dict[str, _Tables] = {}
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

    def limits(
        self, trace: Trace, from_run_m: float, to_run_m: float
    ) -> list[tuple[float, float, float]]:
        """The limits of track and points that touch a part of a train's way, each in full.

        Each has the fields of a `Limit`.
        """
        found: list[tuple[float, float, float]] = []
        for leg, low_m, high_m in trace.pieces(from_run_m, to_run_m):
            tables = self._tables_of(leg.track)
            first, end = _touching(tables.speeds_from_m, low_m, high_m)
            for index in range(first, end):
                one_m = leg.run_m(tables.speeds_from_m[index])
                other_m = leg.run_m(tables.speeds_to_m[index])
                speed_ms = tables.limit_ms(index, trace.stock, leg.down)
                found.append((min(one_m, other_m), max(one_m, other_m), speed_ms))
        legs = trace.legs + trace.ahead
        for index in range(1, len(legs)):
            run_m = legs[index].start_run_m
            if from_run_m <= run_m <= to_run_m:
                for passage in self._passages_between(legs[index - 1], legs[index]):
                    if passage.speed_ms < inf:
                        found.append((run_m, run_m, passage.speed_ms))
        return found

    def gradients(
        self, trace: Trace, from_run_m: float, to_run_m: float
    ) -> list[tuple[float, float]]:
        """Each gradient on the known part of a stretch, after the run at which it begins."""
        steps: list[tuple[float, float]] = []
        for leg, low_m, high_m in trace.pieces(from_run_m, to_run_m):
            tables = self._tables_of(leg.track)
            starts_m = tables.slopes_from_m
            first, end = _touching(starts_m, low_m, high_m)
            for count in range(end - first):
                index = end - 1 - count if leg.down else first + count
                permille = tables.permille[index]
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
        return sorted(found, key=_run_m) if len(found) > 1 else found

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
            for passage in self._passages_between(legs[index - 1], legs[index]):
                found.append((legs[index].start_run_m, passage))
        return found

    def _passages_between(self, before: Leg, after: Leg) -> list[Passage]:
        return [
            passage
            for passage in self._network.exits(before.track, not before.down)
            if passage.onto.track == after.track and passage.onto.up != after.down
        ]

    def _tables_of(self, track: str) -> _Tables:
        tables = self._tables.get(track)
        if tables is None:
            tables = self._tables[track] = _Tables(self._tracks[track])
        return tables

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


def _touching(starts_m: list[float], low_m: float, high_m: float) -> tuple[int, int]:
    """The index of the first step, and that after the last."""
    first = max(count_below(starts_m, low_m, or_at=True) - 1, 0)
    return first, count_below(starts_m, high_m, or_at=True)


def _limit_kmh(step: SpeedStep, stock: RollingStock, down: bool) -> float:
    """The limit for one kind of train (SUBSET-026 3.11.3.2, 3.11.4)."""
    cants = [mm for mm in step.by_cant_deficiency_mm if mm <= stock.cant_deficiency_mm]
    basic_kmh = step.by_cant_deficiency_mm[max(cants)] if cants else step.kmh
    loads = AXLE_LOADS[: AXLE_LOADS.index(stock.axle_load) + 1]
    return min(
        step.down_kmh if down and step.down_kmh is not None else basic_kmh,
        step.by_category.get(stock.brakes.position, inf),
        *(kmh for load, kmh in step.by_axle_load.items() if load in loads),
    )
