"""Stands in for a train whose on-board unit is outside the simulation."""

import math
from contextlib import suppress
from functools import partial
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import INTERLOCKING
from etcsim.language import DecodeError, decode_train_message
from etcsim.language.messages import EndOfMission, LocatedMessage
from etcsim.language.packets import PositionReport
from etcsim.language.states import VERSION_2_1, GroupId
from etcsim.railway.geometry import Position, Stretch
from etcsim.railway.plan import Call, TimetabledTrain
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.radio_pb2 import RadioFrame
from etcsim.wire.v1.trackside_pb2 import TrainProgress
from etcsim_onboard.depot import Depot
from etcsim_onboard.driver.calls import STOPPING_TOLERANCE_M
from etcsim_onboard.train.course import Course
from etcsim_onboard.working import Working

_TRACKS_AHEAD: Final = 50
"""How far a reported balise group is looked for."""
_SIGNING_OFF_MS: Final = 30_000
"""After its last End of Mission a unit has this long to end its session."""


class StandIn(Working):
    """Occupies the track where the unit reports that it is, so that routes are set and released.

    It has no vehicle, and its true place is not known. So it gives the safety monitor nothing.
    """

    def __init__(self, depot: Depot, train: TimetabledTrain, outbox: Outbox) -> None:
        super().__init__(depot, train, outbox)
        self._course: Course | None = None
        self._stops: list[Call] = []
        self._dwells_until_ms = 0
        self._is_signing_off = False
        self._lrbg: GroupId | None = None
        self._lrbg_m = math.inf
        self._said: dict[str, str] = {}

    def hear(self, envelope: Envelope) -> None:
        """A `radio` envelope is a copy of what the RBC has got from the unit."""
        if envelope.HasField("radio"):
            self._timers.at(envelope.deliver_ms, partial(self._overhear, envelope.radio))
        else:
            super().hear(envelope)

    def _begin_mission(self, _granted_ms: int) -> None:
        plan, before = self._depot.plan, self._course
        mission = self._train.missions[self._mission]
        self._course = course = Course(
            plan.network, self._depot.lineside, self._train.stock.length_m
        )
        self._stops, self._lrbg = list(mission.calls), None
        self._outbox.follow(course)
        self._occupation.follow(course)
        course.place(mission.body if before is None else before.body().reversed())
        self._occupation.settle()
        self._outbox.record("entered" if before is None else "changed_ends")
        self._timers.at(max(self._dwells_until_ms, self._outbox.now_ms), self._run_on)

    def _overhear(self, frame: RadioFrame, _now_ms: int) -> None:
        if frame.kind == RadioFrame.KIND_DISCONNECT and self._is_signing_off:
            self._leave(_now_ms)
        elif frame.data and self._course is not None:
            with suppress(DecodeError):
                message = decode_train_message(frame.data, VERSION_2_1)
                if isinstance(message, LocatedMessage):
                    self._follow(self._course, message.position)
                if isinstance(message, EndOfMission) and not self._stops:
                    self._end_mission()

    def _follow(self, course: Course, report: PositionReport) -> None:
        self._say("mode", report.mode.name)
        self._say("level", report.level.label)
        if report.lrbg != self._lrbg or math.isinf(self._lrbg_m):
            self._lrbg, self._lrbg_m = report.lrbg, self._offset_of(course, report.lrbg)
        is_beyond = report.side is report.orientation
        front_m = self._lrbg_m + (report.distance_m if is_beyond else -report.distance_m)
        if not math.isfinite(front_m) or course.derailment or not self._stops:
            return
        stop_m = course.front_m + self._distance_m(course.position(), self._stops[0].position)
        if front_m > course.front_m:
            course.advance(front_m - course.front_m)
            if not self._departed:
                self._depart()
        for platform in self._stops[0].platforms:
            if math.isfinite(to_go_m := self._distance_m(course.position(), platform.position)):
                self._stops[0], stop_m = self._stops[0].at(platform), course.front_m + to_go_m
                break
        is_near = front_m + report.under_reading_m >= stop_m - STOPPING_TOLERANCE_M
        if is_near and report.speed_ms == 0:
            self._call_at(self._stops.pop(0))
        elif front_m > stop_m + STOPPING_TOLERANCE_M and len(self._stops) > 1:
            self._stops.pop(0)
            self._run_on(self._outbox.now_ms)

    def _distance_m(self, front: Position, stop: Position) -> float:
        """It is negative if the train has passed the stop on the same track."""
        if (front.track, front.up) == (stop.track, stop.up):
            return front.ahead_m(stop.at_m)
        return self._depot.plan.network.distance_m(front, stop)

    def _offset_of(self, course: Course, lrbg: GroupId | None) -> float:
        """Where a group lies under the train, or ahead of it as the points now lie."""
        plan = self._depot.plan
        group = None if lrbg is None else plan.groups_by_identity.get(lrbg)
        if group is None:
            return math.inf
        pieces: list[tuple[float, Stretch]] = list(course.pieces())
        offset_m, start = course.laid_m(), pieces[-1][1].end
        for _ in range(_TRACKS_AHEAD):
            rest = plan.network.rest_of_track(start)
            pieces.append((offset_m, rest))
            passage = plan.network.beyond(rest.track, rest.up, self._depot.lineside.lie_of)
            if passage is None:
                break
            offset_m, start = offset_m + rest.length_m, passage.onto
        track, at_m, _ = group.position
        for offset_m, piece in pieces:
            if piece.track == track and piece.low_m <= at_m <= piece.high_m:
                return offset_m + abs(at_m - piece.from_m)
        return math.inf

    def _call_at(self, call: Call) -> None:
        now_ms = self._outbox.now_ms
        self._outbox.record("stopped", stop=call.stop, call=call.index)
        if not self._stops and self._is_last_mission():
            self._outbox.record("arrived", stop=call.stop)
            self._dwells_until_ms = now_ms
        else:
            self._dwells_until_ms = max(now_ms + call.dwell_ms, call.depart_ms)
        self._report(TrainProgress.STATE_DWELLING, call, self._dwells_until_ms)
        if self._stops:
            self._timers.at(self._dwells_until_ms, self._run_on)

    def _run_on(self, _now_ms: int) -> None:
        if self._stops:
            self._report(TrainProgress.STATE_RUNNING, self._stops[0])

    def _end_mission(self) -> None:
        if self._is_last_mission():
            self._is_signing_off = True
            self._timers.at(self._outbox.now_ms + _SIGNING_OFF_MS, self._leave)
        elif self._requested == self._mission:
            self.ask_to_start(self._outbox.now_ms)

    def _leave(self, _now_ms: int) -> None:
        if not self.has_left:
            self.has_left = True
            self._outbox.record("left")
            self._occupation.clear()
            self._report(TrainProgress.STATE_LEFT, self._train.missions[-1].calls[-1])

    def _is_last_mission(self) -> bool:
        return self._mission == len(self._train.missions) - 1

    def _say(self, kind: str, value: str) -> None:
        if self._said.get(kind) != value:
            self._said[kind] = value
            self._outbox.record(kind, **{kind: value})

    def _report(
        self, state: "TrainProgress.State.ValueType", call: Call, until_ms: int = 0
    ) -> None:
        progress = TrainProgress(state=state, stop=call.index, until_ms=until_ms)
        self._outbox.send(INTERLOCKING, Envelope(progress=progress))
