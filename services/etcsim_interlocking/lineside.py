"""The equipment on the line: axle counters, point machines and signals, and how they fail."""

from collections import Counter
from functools import partial

from etcsim.federation.outbox import Outbox
from etcsim.federation.timers import Timers
from etcsim.federation.topology import INTERLOCKING, LEU, ONBOARD, RBC, RECORDER, Latencies, address
from etcsim.railway.geometry import Lie
from etcsim.railway.trackside import Trackside
from etcsim.wire.v1.coupling_pb2 import CallOn
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import LevelCrossingState, SectionState
from etcsim.wire.v1.trackside_pb2 import Axles, Obstacle, PointsPosition
from etcsim_interlocking.vital.interlocking import Interlocking
from etcsim_interlocking.vital.signals import Aspect

_ON_THE_WIRE = {
    Lie.NORMAL: PointsPosition.LIE_NORMAL,
    Lie.REVERSE: PointsPosition.LIE_REVERSE,
    None: PointsPosition.LIE_MOVING,
}


class Lineside:
    """Obeys the vital interlocking, and tells it what is detected."""

    def __init__(
        self, trackside: Trackside, latencies: Latencies, timers: Timers, outbox: Outbox
    ) -> None:
        self.interlocking = Interlocking(trackside, timers, self)
        self._sections, self._areas = trackside.sections, trackside.area_profile
        self._nodes = trackside.network.nodes
        groups = trackside.groups.values()
        self._with_leu = {duty.signal for each in groups for duty in each.duties}
        self._with_leu |= {each.given.signal(trackside.routes) for each in groups if each.given}
        self._timers = timers
        self._outbox = outbox
        self._latency_ms = latencies[INTERLOCKING, ONBOARD]
        quickest_ms = min(latencies[INTERLOCKING, RBC], latencies[INTERLOCKING, LEU])
        self._proving_ms = max(self._latency_ms - quickest_ms, 0)
        """So that no authority over points is given before trains see them lie right."""
        self._trains: dict[str, int] = {}
        self._left_by: dict[str, list[str]] = {}
        self._detection_failures: dict[str, int] = {}
        self._points_failures: Counter[str] = Counter()
        self._crossing_failures: Counter[str] = Counter()

    def count(self, section: str, now_ms: int, *, entering: bool) -> None:
        """Some train has entered a section, or left one."""
        self._detect(section, 1 if entering else -1, 0, now_ms)

    def count_parted(self, axles: Axles, left_by: list[str], now_ms: int) -> None:
        """The same for the rear of a train. `left_by` says whose rears are now in the section."""
        section = axles.section
        self._left_by[section] = left_by
        self.count(section, now_ms, entering=axles.entering)
        is_occupied = self._trains[section] + self._detection_failures.get(section, 0) > 0
        self._tell_rbcs(section, now_ms, occupied=is_occupied)

    def reveal(self, obstacle: Obstacle, now_ms: int) -> None:
        """Drivers can see it. The interlocking itself makes no use of that."""
        self._outbox.send(now_ms, ONBOARD, Envelope(obstacle=obstacle))

    def fail_detection(self, section: str, now_ms: int, *, ends: bool) -> None:
        """A failure of train detection begins or ends."""
        self._detect(section, 0, -1 if ends else 1, now_ms)

    def fail_points(self, points: str, now_ms: int, *, ends: bool) -> None:
        """A failure of points begins or ends."""
        self._points_failures[points] += -1 if ends else 1
        failed = self._points_failures[points] > 0
        self.interlocking.detect_points_failure(points, now_ms, failed=failed)

    def fail_crossing(self, crossing: str, now_ms: int, *, ends: bool) -> None:
        """A failure of a level crossing begins or ends. Routes over it are still set."""
        self._crossing_failures[crossing] += -1 if ends else 1
        state = LevelCrossingState(
            crossing=crossing, protected=not self._crossing_failures[crossing]
        )
        for receiver in (LEU, RBC):
            self._outbox.send(now_ms, receiver, Envelope(crossing=state))

    def throw(self, points: str, lie: Lie, now_ms: int) -> None:
        self._show_lie(points, None, now_ms)
        self._timers.at(now_ms + self._nodes[points].throw_ms, partial(self._land, points, lie))

    def show(self, signal: str, aspect: Aspect, now_ms: int) -> None:
        for envelope in self._open(now_ms, to_leu=signal in self._with_leu):
            shown = envelope.aspect
            shown.signal = signal
            if aspect:
                shown.routes.extend(aspect)

    def call_on(self, route: str, now_ms: int, *, locked: bool) -> None:
        self._outbox.send(now_ms, LEU, Envelope(call_on=CallOn(route=route, locked=locked)))

    def _detect(self, section: str, more_trains: int, more_failures: int, now_ms: int) -> None:
        trains, failures = self._trains.get(section, 0), self._detection_failures.get(section, 0)
        self._trains[section] = trains + more_trains
        if more_failures:
            self._detection_failures[section] = failures + more_failures
        occupied, failed = trains + more_trains > 0, failures + more_failures > 0
        if (occupied or failed) != (trains > 0 or failures > 0):
            self._outbox.record(now_ms, "section", section=section, occupied=occupied or failed)
            if self._sections[section].sub_sections:
                self._tell_rbcs(section, now_ms, occupied=occupied or failed)
        if occupied != (trains > 0) or failed != (failures > 0):
            self.interlocking.detect(section, now_ms, occupied=occupied, failed=failed)

    def _tell_rbcs(self, section: str, now_ms: int, *, occupied: bool) -> None:
        stretches = self._sections[section].stretches
        areas = [area for stretch in stretches for _, area in self._areas.on_stretch(stretch)]
        for rbc in dict.fromkeys(area.rbc for area in areas if area.rbc):
            left_by = self._left_by.get(section)
            state = SectionState(section=section, occupied=occupied, left_by=left_by)
            self._outbox.send(now_ms, address(RBC, rbc), Envelope(section=state))

    def _land(self, points: str, lie: Lie, now_ms: int) -> None:
        self._show_lie(points, lie, now_ms)
        detect = partial(self.interlocking.detect_points, points, lie)
        self._timers.at(now_ms + self._proving_ms, detect)

    def _show_lie(self, points: str, lie: Lie | None, now_ms: int) -> None:
        for envelope in self._open(now_ms):
            position = envelope.points
            position.points, position.lie = points, _ON_THE_WIRE[lie]

    def _open(self, now_ms: int, *, to_leu: bool = False) -> list[Envelope]:
        """The recorder is told for the instant at which trains see the change."""
        outbox = self._outbox
        opened = [outbox.open(now_ms, ONBOARD), outbox.open(now_ms, RECORDER, self._latency_ms)]
        if to_leu:
            opened.append(outbox.open(now_ms, LEU))
        return opened
