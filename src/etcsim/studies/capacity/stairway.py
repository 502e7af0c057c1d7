"""The blocking times of one train that runs unhindered."""

import math
from bisect import bisect_right
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Final, Literal, NamedTuple

from etcsim.railway.geometry import SAME_PLACE_M, Lie, Path
from etcsim.railway.plan import Plan, TimetabledTrain
from etcsim.railway.signalling.start import CLEARANCE_M, SAFETY_MARGIN_M, staff_responsible_m
from etcsim.railway.trackside import Purpose, Route
from etcsim.recording import Recording
from etcsim.scenario.model.stock import RollingStock
from etcsim.studies.capacity.indication import Indication
from etcsim.views.ways import Leg, Span, Way, legs_of, spans_of, ways_of

BAND_M: Final = 20.0
"""Moving block has no sections to block, so its blocking time is found at places so far apart."""
_AUTHORITY_BITS: Final = 800
"""A typical message 3 with its track description."""
_REPORT_BITS: Final = 200
_UNDER_WAY: Final = ("SR", "OS", "LS", "FS", "UN", "SN")
_SETS_OFF_S: Final = 3.0
"""From the end of Start of Mission until a train moves."""
_DRAWN_IN_S: Final = 6.0
"""The same for one that enters at speed, which is first drawn over a balise group."""


class Times(NamedTuple):
    """When each part of a blocking time begins, and when the last ends."""

    setting_s: float
    """The route is asked for; in moving block, the RBC sends the authority."""
    approach_s: float
    """The train must have the authority, or brake."""
    running_s: float
    """Its front enters the block."""
    clearing_s: float
    """Its front leaves the block, or this section of it."""
    release_s: float
    """Its rear leaves the section."""
    free_s: float


class Step(NamedTuple):
    """The blocking time of a section or a sub-section, or of one place in moving block."""

    section: str
    part: Hashable
    """What of the section is blocked: None for all of it."""
    from_m: float
    to_m: float
    times: Times
    route: Route
    is_overlap: bool = False
    """It is first needed as the overlap of `route`."""
    direction: bool | None = None
    """Set where moving block is locked for trains going up (True) or down, which share it."""
    is_held: bool = False
    """The train does not clear it before its mission ends."""

    @property
    def blocks(self) -> Literal["section", "direction", "sub-section", "place"]:
        if self.part is None:
            return "section" if self.direction is None else "direction"
        return "sub-section" if self.to_m > self.from_m else "place"


@dataclass(frozen=True)
class Stairway:
    """One mission's steps, in the order of travel."""

    way: Way
    steps: Sequence[Step]
    stock: RollingStock
    destination: str
    lies: dict[str, Lie]
    """How it leaves the points that it locks."""
    layover_s: float
    """How much longer than it must the train stands before its next mission."""


def stairways_of(plan: Plan, train: TimetabledTrain, recording: Recording) -> list[Stairway]:
    """From a run in which the train was alone."""
    ways, stairways = ways_of(recording, legs_of(recording, plan)), []
    read = recording.query("SELECT t_s, sender FROM messages WHERE channel = 'balise' ORDER BY id")
    started_s = [it.t_s for it in recording.events("mode") if it.detail["mode"] in _UNDER_WAY]
    for index, (mission, way) in enumerate(zip(train.missions, ways, strict=True)):
        if not way.t_s:
            continue
        layover_s = 0.0
        if (later := ways[index + 1 : index + 2]) and later[0].t_s:
            stood_s = later[0].leaves_s(later[0].front_m[0]) - _arrives_s(way)
            layover_s = max(stood_s - mission.calls[-1].dwell_ms / 1000, 0.0)
        starts_s = _starts_s(way, started_s, is_at_speed=not index and train.entry_speed_ms > 0)
        builder = _Builder(plan, train, way, read, starts_s)
        steps = sorted(builder.steps(), key=lambda step: step.from_m)
        lies = {name: lie for leg in way.legs for name, lie in points_of(leg.route)}
        last = next(call for call in reversed(mission.calls) if not call.is_run_out)
        stairways.append(Stairway(way, steps, train.stock, last.stop, lies, layover_s))
    return stairways


def points_of(route: Route) -> list[tuple[str, Lie]]:
    """Those that a route runs over, and those that protect its flank."""
    return [*route.points, *((each.points, each.lie) for each in route.flank)]


def _starts_s(way: Way, started_s: Sequence[float], *, is_at_speed: bool) -> float:
    """When the start route is needed: a train with a booked time is ready before it must be."""
    set_s = way.legs[0].set_s
    moves_s = next(t_s for t_s, speed_ms in zip(way.t_s, way.speed_ms, strict=True) if speed_ms)
    ready_s = next((t_s for t_s in started_s if t_s >= set_s), moves_s)
    return set_s + max(moves_s - 1 - ready_s - (_DRAWN_IN_S if is_at_speed else _SETS_OFF_S), 0.0)


def _arrives_s(way: Way) -> float:
    return max(t_s for t_s, speed_ms in zip(way.t_s, way.speed_ms, strict=True) if speed_ms) + 1


class _Builder:
    """Goes along a way, route by route."""

    def __init__(
        self,
        plan: Plan,
        train: TimetabledTrain,
        way: Way,
        read: Sequence[tuple[float, str]],
        starts_s: float,
    ) -> None:
        """`read` has the time and the group of each telegram that the train read."""
        self._plan, self._way, self._starts_s = plan, way, starts_s
        self._length_m = train.stock.length_m
        self._reports_rear = train.stock.integrity_monitoring
        self._indication = Indication(plan, train, way)
        self._end_s = way.legs[-1].released_s
        latency, radio = plan.latency, plan.radio
        radio_s = (latency.radio_ms + radio.jitter_ms) / 1000
        self._detection_s = latency.detection_ms / 1000
        self._to_rbc_s = latency.rbc_ms / 1000
        self._to_train_s = radio_s + _AUTHORITY_BITS / radio.bit_rate_bps
        self._report_s = radio_s + _REPORT_BITS / radio.bit_rate_bps
        self._report_s += plan.engineering.position_report_s
        telling = {
            group.id
            for _, group, up in plan.group_marks.on_path(way.path)
            for duty in group.duties
            if duty.up == up and duty.way is not None and duty.purpose is not Purpose.REPOSITIONING
        }
        self._told_s = [t_s for t_s, group in read if group in telling]
        """When it read a balise group that gives an authority."""
        first = way.legs[0].route
        start = next(each for each in train.every_mission() if each.route == first.id)
        front_m = first.path.offset_of(start.start.track, start.start.at_m) or 0.0
        self._admitted_m = front_m + staff_responsible_m(plan, start) + SAFETY_MARGIN_M
        self._needed_s = way.legs[0].set_s
        """In moving block, when the last place was needed. None further on is needed earlier."""

    def steps(self) -> Iterator[Step]:
        """A section that is first an overlap and then part of a route has one step."""
        overlap: dict[str, Step] = {}
        for start_m, leg in self._way.placed_legs():
            route, end_m = leg.route, start_m + leg.route.path.length_m
            needed = self._route_needed(leg, start_m)
            entered_s = self._passes_s(start_m) if route.entry else self._starts_s
            before, overlap = overlap, {}
            for span in spans_of(self._plan, route.path, start_m):
                if span.section.id in before:
                    yield before.pop(span.section.id)
                elif needed:
                    step = self._section(route, span, needed, entered_s, span.to_m)
                    up = self._is_up(span) if span.section.moving_block else None
                    yield step._replace(direction=up)
                if span.section.moving_block:
                    yield from self._moving_block(leg, span)
            # The overlap at the far end of moving block is shared by all the trains in it.
            for span in () if route.moving_block else spans_of(self._plan, route.overlap, end_m):
                if needed and not span.section.moving_block:
                    step = self._section(route, span, needed, entered_s, end_m)
                    overlap[span.section.id] = before.pop(
                        span.section.id, step._replace(is_overlap=True)
                    )
            yield from before.values()
        yield from overlap.values()

    def _route_needed(self, leg: Leg, start_m: float) -> tuple[float, float] | None:
        """When a route must be asked for, and when the train must know of it; None: never.

        The train is not hindered by a signal that was still at stop when it ran alone, such as
        that at the end of a platform before its departure.
        """
        if leg.route.entry is None:
            return self._starts_s, self._starts_s
        signal = self._plan.signals[leg.route.entry]
        told_s = self._indication.needs_s(start_m, start_m + signal.overlap.length_m, leg.set_s)
        if told_s is None:
            return None
        if signal.area.rbc is not None:
            return max(told_s - self._to_rbc_s - self._to_train_s, leg.set_s), told_s
        # In Level 1 it learns of the route from the last balise group that it reads by then.
        if (count := bisect_right(self._told_s, told_s)) and self._told_s[count - 1] >= leg.set_s:
            told_s = self._told_s[count - 1]
        return max(told_s - self._plan.latency.leu_ms / 1000, leg.set_s), told_s

    def _section(
        self, route: Route, span: Span, needed: tuple[float, float], entered_s: float, end_m: float
    ) -> Step:
        cleared_s = self._way.passes_s(span.to_m + self._length_m)
        free_s = self._end_s if cleared_s is None else cleared_s + self._detection_s
        times = _in_order(*needed, entered_s, self._passes_s(end_m), cleared_s or free_s, free_s)
        return Step(span.section.id, None, *span[1:], times, route, is_held=cleared_s is None)

    def _moving_block(self, leg: Leg, span: Span) -> Iterator[Step]:
        """The rear of a claim moves by a report of integrity, or else by train detection."""
        detected_s = self._way.passes_s(span.to_m + self._length_m)
        for part, from_m, to_m in self._parts(span):
            setting_s = told_s = self._starts_s
            if from_m > self._admitted_m:
                danger_m, since_s = from_m - CLEARANCE_M, max(self._needed_s, leg.set_s)
                found_s = self._indication.needs_s(danger_m - SAFETY_MARGIN_M, danger_m, since_s)
                if found_s is None:
                    return
                self._needed_s = told_s = found_s
                setting_s = max(told_s - self._to_train_s, leg.set_s)
            rear_m = to_m + self._length_m
            proofs_s = (
                [] if detected_s is None else [detected_s + self._detection_s + self._to_rbc_s]
            )
            safe_s = self._way.passes_s(rear_m + self._indication.doubt_m(rear_m))
            if self._reports_rear and safe_s is not None:
                proofs_s.append(safe_s + self._report_s)
            fronts_s = map(self._passes_s, (from_m, to_m, rear_m))
            times = _in_order(setting_s, told_s, *fronts_s, min([self._end_s, *proofs_s]))
            yield Step(span.section.id, part, from_m, to_m, times, leg.route, is_held=not proofs_s)

    def _parts(self, span: Span) -> list[tuple[Hashable, float, float]]:
        """The sub-sections of hybrid Level 3, or the places of a band, in the order of travel."""
        parts: list[tuple[Hashable, float, float]] = []
        for offset_m, stretch in self._path(span):
            low_m, high_m = stretch.low_m, stretch.high_m
            edges_m = [
                (each.from_m, each.to_m)
                for each in span.section.sub_sections
                if each.track == stretch.track
                and each.to_m > low_m + SAME_PLACE_M
                and each.from_m < high_m - SAME_PLACE_M
            ]
            if not span.section.sub_sections:
                counts = range(math.ceil(low_m / BAND_M), math.ceil(high_m / BAND_M))
                edges_m = [(count * BAND_M, count * BAND_M) for count in counts]
            for ends_m in edges_m if stretch.up else reversed(edges_m):
                along_m = sorted(span.from_m + offset_m + stretch.start.ahead_m(m) for m in ends_m)
                parts.append(((stretch.track, ends_m[0]), max(along_m[0], span.from_m), along_m[1]))
        return parts

    def _path(self, span: Span) -> Path:
        return self._way.path.between(span.from_m, span.to_m)

    def _is_up(self, span: Span) -> bool:
        return self._way.path.position_at((span.from_m + span.to_m) / 2).up

    def _passes_s(self, at_m: float) -> float:
        return self._way.passes_s(at_m) or self._end_s


def _in_order(*times_s: float) -> Times:
    """A part that the train does not come to, or begins beyond, takes no time."""
    ordered = [times_s[0]]
    for time_s in times_s[1:]:
        ordered.append(max(min(time_s, times_s[-1]), ordered[-1]))
    return Times(*ordered)
