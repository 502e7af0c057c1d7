"""What the recorder is told of a train's place, its speed and its display."""

import math
from typing import Final

from etcsim.federation.topology import RECORDER
from etcsim.language.states import Mode
from etcsim.ports import Display, OnboardUnit, Planning, RadioStatus, Text
from etcsim.railway.geometry import Path, Stretch
from etcsim.recording.records import SampleRecord
from etcsim.wire.v1 import recording_pb2 as wire
from etcsim.wire.v1.recording_pb2 import Body
from etcsim_onboard.train.course import Course
from etcsim_onboard.train.outbox import TrainOutbox

_MODES: Final = tuple([mode.name for mode in Mode])
_MONITORING: Final = ("CSM", "PIM", "TSM", "RSM")
_STATUS: Final = ("NoS", "IndS", "OvS", "WaS", "IntS")


class Sampler:
    """Records one mission."""

    def __init__(self, course: Course, unit: OnboardUnit, outbox: TrainOutbox) -> None:
        self._course = course
        self._display, self._commands = unit.display, unit.commands
        self._outbox = outbox
        self._planning = Planning()
        self._revision = -1
        self._indicated: object = None
        self._texts_since_ms: dict[Text, int] = {}
        self._tracks_entered = 0
        course.add_surveyor(self._survey)

    def record_body(self) -> None:
        self._record_body(self._course.body())

    def _record_body(self, body: Path) -> None:
        stretches = self._open_body().stretches
        for track, from_m, to_m, up in body.stretches:
            stretch = stretches.add()
            stretch.track, stretch.from_m, stretch.to_m, stretch.down = track, from_m, to_m, not up

    def record_departure_from_network(self) -> None:
        self._open_body()

    def record_sample(self, speed_ms: float, *, lead_in: bool) -> None:
        display, commands = self._display, self._commands
        sample = SampleRecord()
        sample.track, sample.position_m = self._course.front()
        sample.run_m = self._outbox.run_m(self._course.front_m)
        sample.speed_ms = speed_ms
        sample.estimated_ms = display.speed_ms
        sample.mode = _MODES[display.mode]
        sample.lead_in = lead_in
        if display.level is not None:
            sample.level = display.level.label
        if display.radio is not RadioStatus.NONE:
            sample.radio = "up" if display.radio is RadioStatus.UP else "lost"
        if commands.emergency_brake or commands.service_brake:
            sample.brake = "emergency" if commands.emergency_brake else "service"
        if display.supervised:
            self._add_supervision(sample)
        if display.planning is not self._planning:
            self._add_planning(sample)
        if display.revision != self._revision or display.kilometre_post_m is not None:
            self._revision = display.revision
            self._add_indications(sample)
        self._outbox.record_sample(sample)

    def _add_supervision(self, sample: SampleRecord) -> None:
        display = self._display
        supervision = display.supervision
        sample.monitoring = _MONITORING[supervision.monitoring]
        sample.status = _STATUS[supervision.status]
        sample.permitted_ms = supervision.permitted_speed_ms
        sample.mrsp_ms = supervision.mrsp_speed_ms
        if supervision.limit_speeds_ms is not None:
            sample.warning_ms, sample.intervention_ms = supervision.limit_speeds_ms()
        sample.target_ms = supervision.target_speed_ms
        sample.target_distance_m = supervision.target_distance_m
        sample.release_ms = supervision.release_speed_ms
        if display.planning.end_m < math.inf:
            sample.authority_m = display.planning.end_m - display.front_m

    def _add_planning(self, sample: SampleRecord) -> None:
        display = self._display
        before, planning = self._planning, display.planning
        self._planning = planning
        if (
            planning.speeds == before.speeds
            and planning.gradients == before.gradients
            and planning.end_speed_ms == before.end_speed_ms
        ):
            return
        sample.planning = drawn = wire.Planning(end_speed_ms=planning.end_speed_ms)
        behind_m = -self._course.length_m
        for from_m, speed_ms in planning.speeds:
            drawn.speeds.add(from_m=max(from_m - display.front_m, behind_m), value=speed_ms)
        for from_m, permille in planning.gradients:
            drawn.gradients.add(from_m=max(from_m - display.front_m, behind_m), value=permille)

    def _add_indications(self, sample: SampleRecord) -> None:
        display = self._display
        acknowledgement, level = display.acknowledgement, display.announced_level
        symbols = _symbols(display)
        indicated = (display.texts, acknowledgement, level, symbols)
        if indicated == self._indicated:
            return
        self._indicated = indicated
        known, now_ms = self._texts_since_ms, self._outbox.now_ms
        self._texts_since_ms = {text: known.get(text, now_ms) for text in display.texts}
        sample.indications = indications = wire.Indications()
        for text, since_ms in self._texts_since_ms.items():
            indications.texts.add(text=text.text, important=text.important, since_ms=since_ms)
        indications.acknowledgement = "" if acknowledgement is None else acknowledgement.value
        indications.announced_level = "" if level is None else level.label
        indications.symbols.extend(symbols)

    def _survey(self, _offset_m: float, stretch: Stretch) -> None:
        if self._tracks_entered != self._course.tracks_entered:
            self._tracks_entered = self._course.tracks_entered
            body = self._course.body()
            # A front that is only a rounding error beyond a node is on the new track all the same.
            is_on_it = body.end.track == stretch.track
            self._record_body(body if is_on_it else body + Path.at(stretch.start))

    def _open_body(self) -> Body:
        body = self._outbox.open(RECORDER).body
        body.run_m = self._outbox.run_m(min(self._course.front_m, self._course.laid_m()))
        return body


def _symbols(display: Display) -> list[str]:
    flags = (
        ("override", display.override),
        ("slippery rail", display.slippery_rail),
        ("reversing permitted", display.reversing_permitted),
        ("track ahead free", display.track_ahead_free_request),
        ("level crossing not protected", display.level_crossing_not_protected),
    )
    symbols = [*(name for name, shown in flags if shown), *display.track_conditions]
    if display.kilometre_post_m is not None:
        symbols.append(f"geographical position {display.kilometre_post_m:.0f}")
    return symbols
