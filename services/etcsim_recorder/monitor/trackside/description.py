"""What one RBC, or the balises, have told a train of the track. It must be no better than it is."""

from bisect import bisect_right
from math import inf
from typing import Final, NamedTuple

from etcsim.language import packets
from etcsim.language.states import Mode
from etcsim.scenario.model.stock import RollingStock
from etcsim.units import KMH
from etcsim_recorder.monitor.findings import Blame, Findings, Rule
from etcsim_recorder.monitor.line import AXLE_LOADS, Line
from etcsim_recorder.monitor.trace import Trace

_SPEEDS: Final = Rule(
    "track_misdescribed",
    "A speed profile allows a train no more than the line does (SUBSET-026 3.11.3, 3.11.4).",
)
_GRADIENTS: Final = Rule(
    _SPEEDS.kind, "A gradient profile is nowhere more uphill than the line (SUBSET-026 3.11.12)."
)

PLACE_M: Final = 2.0
"""How far out a place may be, by rounding."""
_ROUNDING_PERMILLE: Final = 0.5
_HEIGHT_M: Final = 0.25
"""Beyond rounding, a profile may make the track this much higher. On the level, that is worth
2.5 m of braking at 1 m/s²."""

_CATEGORIES: Final = {
    "passenger_p": packets.TrainCategory.PASSENGER,
    "freight_p": packets.TrainCategory.FREIGHT_P,
    "freight_g": packets.TrainCategory.FREIGHT_G,
}


class _Told(NamedTuple):
    """A speed between two runs, which holds until the front end is `tail_m` beyond."""

    from_m: float
    to_m: float
    tail_m: float
    speed_ms: float


class Description:
    """A new profile replaces the old from where it begins (SUBSET-026 3.7.3.1)."""

    def __init__(self, trace: Trace, line: Line, findings: Findings) -> None:
        self._trace, self._line, self._findings = trace, line, findings
        self._speeds: list[_Told] = []
        self._axle_loads: list[_Told] = []
        self.restrictions: dict[int, _Told] = {}
        self._not_revocable: list[_Told] = []
        self._crossings: dict[int, _Told] = {}
        self._stops_m: dict[int, float] = {}
        """Where each crossing begins that the train must first stop at."""
        self._gradients: list[tuple[float, float]] = []
        self._gradients_to_m = -inf
        self._sources: dict[Rule, Blame] = {}
        self._judged_to_m = -inf
        self._reported: set[tuple[Rule, int]] = set()
        self.ceilings_ms: dict[str, list[float | None]] = {}
        """Of each area in the mode profile, by mode. None is the national value."""

    def take(self, packet: packets.TrackPacket, at_m: float, source: Blame) -> None:
        """Keep a packet, if it describes the track. It measures from the run `at_m`."""
        if isinstance(packet, packets.SpeedProfile) and packet.steps:
            self._take_speeds(packet, at_m)
            self._sources[_SPEEDS], self._judged_to_m = source, -inf
        elif isinstance(packet, packets.GradientProfile) and packet.steps:
            steps = [(at_m + step.start_m, float(step.permille)) for step in packet.steps]
            joins = steps[0][0] <= self._gradients_to_m
            kept = [step for step in self._gradients if joins and step[0] < steps[0][0]]
            behind = bisect_right(kept, (self._trace.run_m, inf))
            self._gradients = kept[max(behind - 1, 0) :] + steps
            self._gradients_to_m = at_m + packet.end_m
            self._sources[_GRADIENTS], self._judged_to_m = source, -inf
        elif isinstance(packet, packets.AxleLoadProfile):
            self._take_axle_loads(packet, at_m)
        elif isinstance(packet, packets.TemporarySpeedRestriction):
            told = self._told(
                at_m + packet.start_m, at_m + packet.end_m, packet.speed_ms, packet.length_delay
            )
            if packet.identity != packets.NOT_REVOCABLE:
                self.restrictions[packet.identity] = told
            elif told not in self._not_revocable:
                self._not_revocable = [*self._kept(self._not_revocable, inf), told]
        elif isinstance(packet, packets.LevelCrossing):
            self._crossings.pop(packet.identity, None)
            self._stops_m.pop(packet.identity, None)
            if packet.unprotected is not None:
                if packet.unprotected.stopping_area_m is not None:
                    self._stops_m[packet.identity] = at_m + packet.start_m
                # It binds only the front end, which `RestrictionWatch` allows for.
                self._crossings[packet.identity] = self._told(
                    at_m + packet.start_m, at_m + packet.end_m, packet.unprotected.speed_ms, True
                )
        elif isinstance(packet, packets.ModeProfile):
            self.ceilings_ms = {
                mode.name: [area.speed_ms for area in packet.areas if area.mode is mode]
                for mode in (Mode.OS, Mode.LS)
            }

    def holds(self, from_m: float, to_m: float, speed_ms: float) -> bool:
        """Whether the train is held to a speed while its front end is between two runs."""
        held_to_m = from_m
        told_of = self._speeds + self._axle_loads + self._not_revocable
        if self.restrictions or self._crossings:
            told_of += [*self.restrictions.values(), *self._crossings.values()]
        slow_enough = [it for it in told_of if it.speed_ms <= speed_ms + 1e-6]
        for told in sorted(slow_enough):
            if told.from_m <= held_to_m + PLACE_M:
                held_to_m = max(held_to_m, told.to_m + told.tail_m)
        return held_to_m >= to_m - PLACE_M

    def stops_at(self, crossing_m: float) -> bool:
        """Whether the train has been told to stop before the crossing that begins at a run."""
        return any(abs(at_m - crossing_m) <= PLACE_M for at_m in self._stops_m.values())

    def judge(self, from_m: float, to_m: float, t_ms: int) -> None:
        """Judge the part that an authority covers. What is not described, the on-board refuses."""
        from_m = max(from_m, self._judged_to_m)
        if from_m < to_m:
            self._judged_to_m = to_m
            if self._speeds:
                first_m, last_m = self._speeds[0].from_m, self._speeds[-1].to_m
                self._judge_speeds(max(from_m, first_m), min(to_m, last_m), t_ms)
            if self._gradients:
                first_m, last_m = self._gradients[0][0], self._gradients_to_m
                self._judge_gradients(max(from_m, first_m), min(to_m, last_m), t_ms)

    def _judge_speeds(self, from_m: float, to_m: float, t_ms: int) -> None:
        trace = self._trace
        top_ms = trace.stock.max_speed_kmh * KMH
        for first_m, last_m, speed_ms in self._line.limits(trace, from_m, to_m):
            if speed_ms >= top_ms or last_m < from_m + PLACE_M or first_m > to_m - PLACE_M:
                continue
            left_m = last_m + trace.length_m if last_m < to_m else to_m
            if not self.holds(max(first_m, from_m), left_m, speed_ms):
                what = f"of the limit of {speed_ms / KMH:.0f} km/h from"
                self._report(_SPEEDS, first_m, what, t_ms)

    def _judge_gradients(self, from_m: float, to_m: float, t_ms: int) -> None:
        """Finds the stretch over which the profile gains the most height on the track."""
        true, told = self._line.gradients(self._trace, from_m, to_m), self._gradients
        edges_m = sorted({at_m for at_m, _ in true + told if from_m <= at_m < to_m}) if true else []
        gained_m, since_m = 0.0, from_m
        for index, at_m in enumerate(edges_m):
            length_m = (edges_m[index + 1] if index + 1 < len(edges_m) else to_m) - at_m
            excess = _at(told, at_m) - _at(true, at_m) - _ROUNDING_PERMILLE
            if gained_m <= 0:
                gained_m, since_m = 0.0, at_m
            gained_m += excess * length_m / 1000
            if gained_m > _HEIGHT_M:
                what = f"of the gradient of {_at(true, since_m):g} per mille from"
                self._report(_GRADIENTS, since_m, what, t_ms)
                return

    def _report(self, rule: Rule, run_m: float, what: str, t_ms: int) -> None:
        """Once for each place ahead, and so not again as the train runs through it."""
        trace = self._trace
        is_new = run_m > trace.run_m or not any(each is rule for each, _ in self._reported)
        if is_new and (rule, round(run_m)) not in self._reported:
            self._reported.add((rule, round(run_m)))
            cause = f"{trace.name} was given an authority without being told {what}"
            cause += f" {trace.where(max(run_m, trace.run_m))}"
            self._findings.add(rule, trace, t_ms, cause, self._sources[rule])

    def _take_speeds(self, packet: packets.SpeedProfile, at_m: float) -> None:
        ends_m = [step.start_m for step in packet.steps[1:]] + [packet.end_m]
        start_m = at_m + packet.steps[0].start_m
        if self._speeds and self._speeds[-1].to_m < start_m:
            self._speeds = []
        self._speeds = self._kept(self._speeds, start_m) + [
            self._told(
                at_m + step.start_m,
                at_m + end_m,
                _speed_ms(step, self._trace.stock),
                step.length_delay,
            )
            for step, end_m in zip(packet.steps, ends_m, strict=True)
        ]

    def _take_axle_loads(self, packet: packets.AxleLoadProfile, at_m: float) -> None:
        start_m = packet.areas[0].start_m if packet.areas else packet.clear_from_m or 0.0
        own = AXLE_LOADS.index(self._trace.stock.axle_load)
        self._axle_loads = self._kept(self._axle_loads, at_m + start_m) + [
            self._told(at_m + area.start_m, at_m + area.end_m, each.speed_ms, area.length_delay)
            for area in packet.areas
            for each in area.speeds
            if each.category <= own
        ]

    def _told(self, from_m: float, to_m: float, speed_ms: float, length_delay: bool) -> _Told:
        return _Told(from_m, to_m, self._trace.length_m if length_delay else 0.0, speed_ms)

    def _kept(self, profile: list[_Told], to_m: float) -> list[_Told]:
        rear_m = self._trace.run_m - self._trace.length_m
        return [
            told if told.to_m <= to_m else _Told(told.from_m, to_m, told.tail_m, told.speed_ms)
            for told in profile
            if told.from_m < to_m and told.to_m > rear_m
        ]


def _at(steps: list[tuple[float, float]], run_m: float) -> float:
    return steps[max(bisect_right(steps, (run_m, inf)) - 1, 0)][1]


def _speed_ms(step: packets.LineSpeed, stock: RollingStock) -> float:
    """The speed of a step for one kind of train (SUBSET-026 3.11.3.2.3, 3.11.3.2.6)."""
    if not step.categories:
        return step.speed_ms
    by_cant, others, is_replaced = {0: step.speed_ms}, [], False
    for each in step.categories:
        if each.kind is packets.CategoryKind.CANT_DEFICIENCY:
            if each.category <= stock.cant_deficiency_mm:
                by_cant[each.category] = each.speed_ms
        elif each.category == _CATEGORIES[stock.brakes.position]:
            others.append(each.speed_ms)
            is_replaced |= each.kind is packets.CategoryKind.REPLACING
    return min(others if is_replaced else [*others, by_cant[max(by_cant)]])
