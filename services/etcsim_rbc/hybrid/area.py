"""Feeds the state machine with what an RBC learns, and says what the states allow."""

import math
from functools import partial
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.federation.timers import Timers
from etcsim.language.packets import Integrity, PositionReport
from etcsim.language.states import Mode
from etcsim.railway.geometry import Stretch
from etcsim.railway.signalling.start import SAFETY_MARGIN_M
from etcsim.railway.trackside import Trackside
from etcsim_rbc.hybrid.layout import Layout
from etcsim_rbc.hybrid.machine import Machine
from etcsim_rbc.hybrid.states import States
from etcsim_rbc.hybrid.track import Detection, Report, State, SubSection, Train
from etcsim_rbc.location import Location
from etcsim_rbc.train import SupervisedTrain
from etcsim_rbc.way import Way

_LEAST_ON_SIGHT_M: Final = 10.0


class HybridArea:
    """The sub-sections of one RBC. The authority of a train, for the machine, is its claim."""

    def __init__(self, trackside: Trackside, rbc: str, timers: Timers, outbox: Outbox) -> None:
        rules = trackside.engineering
        self._sections = trackside.sections
        self._outbox = outbox
        self._layout = Layout(trackside, rbc)
        states = States(rules.hybrid_timers, timers, self._layout.neighbours, self._record)
        self._machine = Machine(rules.hybrid_timers, rules.position_report_s, timers, states)
        self._trains: dict[SupervisedTrain, Train] = {}
        self._owners: dict[Train, SupervisedTrain] = {}
        self._stood_on: dict[SupervisedTrain, list[SubSection]] = {}
        """Where each train was when its last mission ended."""

    def detect(self, section: str, now_ms: int, *, occupied: bool) -> list[SupervisedTrain]:
        """Take word of a section. Returns the trains that were on it, or bound for it."""
        detection = self._layout.detection(self._sections[section])
        trains = [self._owners[train] for train in detection.trains()]
        if detection.is_occupied != occupied:
            self._machine.detect(detection, now_ms, occupied=occupied)
        return trains

    def first_ahead(
        self, train: SupervisedTrain, way: Way, from_m: float, to_m: float
    ) -> tuple[float, str] | None:
        """Where the first sub-section begins that another train keeps this one out of.

        Unknown ones are swept (3.10.1). But a train waits outside their section while another is
        in it, since they all become free when that one leaves (3.8.3.4).
        """
        own, known = self._trains.get(train), (way.train, way.joins)
        swept: Detection | None = None
        for part in self._layout.survey(way, max(from_m, own.surveyed_m) if own else from_m, to_m):
            sub_section = part.sub_section
            detection = sub_section.detection
            if not detection.is_occupied:
                continue
            others = [it.train for it in sub_section.places if it.train.name not in known]
            if not others and sub_section.state is not State.FREE and detection is not swept:
                swept = detection
                if own is None or not _is_on(own, detection):
                    others = [each for each in detection.trains() if each.name not in known]
            if others:
                return max(part.from_m, from_m), others[0].name
        return None

    def whole(self, stretches: list[tuple[float, Stretch]]) -> list[tuple[float, Stretch]]:
        """Part of a way, drawn out at both ends to the edges of its sub-sections."""
        found = list(stretches)
        if found:
            begin_m, first = found[0]
            edge_m = self._layout.far_edge_m(first.start.reversed())
            found[0] = (begin_m - abs(edge_m - first.from_m), first._replace(from_m=edge_m))
            begin_m, last = found[-1]
            found[-1] = (begin_m, last._replace(to_m=self._layout.far_edge_m(last.end)))
        return found

    def put_down(self, train: SupervisedTrain, way: Way, front_m: float, now_ms: int) -> None:
        """A mission begins. A train that has changed ends is still where it was."""
        if train in self._trains:
            return
        stood_on = self._stood_on.pop(train, [])
        for part in self._layout.survey(way, front_m, way.end.danger_m) if stood_on else []:
            if part.sub_section not in stood_on:
                break
            front_m = part.to_m
        self._machine.put_down(self._train(train, way), front_m, now_ms)

    def authorise(self, train: SupervisedTrain, way: Way, now_ms: int) -> None:
        """Follow a train's claim, and mark on its way what it must run over on sight."""
        own = self._train(train, way)
        self._machine.authorise(own, train.visit.claim.to_m, now_ms)
        is_standing_by = own.min_front_m == -math.inf < own.max_front_m and not way.rear_m
        if own.places and not is_standing_by:
            self.expect_report(train, now_ms)
        # Also one that lies between the end of authority and the danger point needs On Sight.
        spans = [
            (min(place.from_m - SAFETY_MARGIN_M, way.end.at_m) - _LEAST_ON_SIGHT_M, place.to_m)
            for place in own.places
            if place.is_on_sight
        ]
        offered = [span for handover in train.visit.handovers for span in handover.on_sight]
        way.on_sight = way.unproved + spans + offered

    def follow_way(self, train: SupervisedTrain, way: Way, now_ms: int) -> None:
        """The way may have lost a route, or taken another in its place."""
        own = self._train(train, way)
        own.survey = partial(self._layout.survey, way)
        for last in own.places[-1:]:
            parts = own.survey(last.from_m, last.to_m) if last.to_m > way.rear_m + 1 else None
            if parts is not None and last.sub_section not in [it.sub_section for it in parts]:
                self._machine.authorise(own, way.rear_m, now_ms)
        self._machine.see_pass(own, way.rear_m, now_ms)
        self.authorise(train, way, now_ms)

    def lift_on_sight(self, train: SupervisedTrain) -> bool:
        """Whether some track that a train was to sweep has been detected to be free."""
        own = self._trains[train]
        freed = [
            it for it in own.places if it.is_on_sight and not it.sub_section.detection.is_occupied
        ]
        for place in freed:
            place.is_on_sight = False
        return bool(freed)

    def expect_report(self, train: SupervisedTrain, now_ms: int) -> None:
        """A train may be moving, so its mute timer must run."""
        own = self._trains.get(train)
        if own is not None and own.is_connected and own.mute_ms is None:
            self._machine.hear(own, now_ms)

    def follow_report(
        self, train: SupervisedTrain, way: Way, report: PositionReport, at: Location, now_ms: int
    ) -> None:
        """A report in Stand By from a train that has run is its End of Mission."""
        own, data = self._train(train, way), train.data
        is_over = report.mode is Mode.SB
        if data is None or (is_over and not (own.is_connected and own.length_m)):
            return
        is_lost = report.integrity is Integrity.LOST
        news = Report(
            at.min_front_m,
            at.max_front_m,
            report.speed_ms,
            data.length_m,
            at.confirmed_rear_m,
            is_lost,
        )
        self._machine.report(own, news, now_ms)
        if is_over:
            self._machine.disconnect(own, now_ms, may_move=False)

    def lose_connections(self, now_ms: int) -> None:
        """The RBC goes down."""
        for own in self._trains.values():
            self._machine.disconnect(own, now_ms, may_move=True)

    def remove(self, train: SupervisedTrain, now_ms: int, *, has_gone: bool) -> None:
        """Its mission is over, or it `has_gone` from the area with all its vehicles."""
        own = self._trains.pop(train, None)
        if own is not None:
            if not has_gone:
                self._stood_on[train] = own.location()
            self._machine.remove(own, now_ms, whole=has_gone)
            del self._owners[own]

    def _train(self, train: SupervisedTrain, way: Way) -> Train:
        own = self._trains.get(train)
        if own is None:
            survey = partial(self._layout.survey, way)
            own = self._trains[train] = Train(way.train, survey, way.rear_m)
            self._owners[own] = train
        return own

    def _record(self, part: SubSection, transition: str, now_ms: int) -> None:
        track, from_m, to_m, _ = self._layout.stretches[part]
        self._outbox.record(
            now_ms,
            "sub_section",
            sub_section=part.name,
            state=part.state.value,
            transition=transition,
            track=track,
            from_m=round(from_m, 1),
            to_m=round(to_m, 1),
        )


def _is_on(train: Train, detection: Detection) -> bool:
    """One that is not connected may be anywhere within its authority."""
    return any(
        place.sub_section.detection is detection and (place.is_located or not train.is_connected)
        for place in train.places
    )
