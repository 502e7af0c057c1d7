"""Follows each train's location (3.3), its integrity (3.5) and its waiting timers (3.4.1)."""

import math
from functools import partial

from etcsim.federation.timers import Timers
from etcsim.railway.geometry import SAME_PLACE_M
from etcsim.scenario.model.equipment import HybridTimers
from etcsim.units import milliseconds
from etcsim_rbc.hybrid.states import NOTHING_NEW, States
from etcsim_rbc.hybrid.track import Detection, Place, Report, State, Train
from etcsim_rbc.hybrid.transitions import Event


class Machine:
    """Each event is handled whole, the front end first and then the rear end (5.1.1.2)."""

    def __init__(
        self, settings: HybridTimers, report_s: int, timers: Timers, states: States
    ) -> None:
        """`report_s` is how often trains report, which the waiting timers must allow for."""
        self._mute_ms = milliseconds(settings.mute_s or max(30, 3 * report_s))
        self._wait_integrity_ms = milliseconds(settings.wait_integrity_s or max(60, 3 * report_s))
        self._shadow_ms = milliseconds(settings.shadow_train_s or report_s + 5)
        self._timers = timers
        self._states = states

    def detect(self, detection: Detection, now_ms: int, *, occupied: bool) -> None:
        """A section has become occupied, or free."""
        detection.is_occupied = occupied
        trains = detection.trains()
        if not occupied:
            for train in trains:
                self._clear(train, detection, now_ms)
            self._states.run(detection.parts, now_ms)
            self._check_timer_b(detection, now_ms)
            self._states.ghost_has_gone(detection, now_ms)
            return
        for train in trains:
            if train.is_connected:
                self._move_front(train, now_ms, NOTHING_NEW)
        self._states.run(detection.parts, now_ms, Event(is_unexpected=not trains))
        if not trains:
            self._states.start_ghost_timer(detection, now_ms)

    def authorise(self, train: Train, to_m: float, now_ms: int) -> None:
        """A train may now run so far, be that further than before or less far."""
        train.authority_m = to_m
        places = train.places
        while places and places[-1].from_m > to_m - SAME_PLACE_M and not places[-1].is_located:
            place = places.pop()
            place.sub_section.places.remove(place)
            train.surveyed_m = place.from_m
            train.last_part_m = -math.inf if place.is_entry else place.from_m
        self._survey(train, to_m, now_ms)

    def put_down(self, train: Train, front_m: float, now_ms: int) -> None:
        """A mission begins at a known place. Only on free track is nothing behind it (3.11.1.1)."""
        self.authorise(train, max(front_m, train.authority_m), now_ms)
        train.max_front_m = front_m
        for place in train.places:
            if place.is_on_sight and place.from_m < front_m - SAME_PLACE_M:
                train.state, place.is_on_sight = State.AMBIGUOUS, False
        self._move_front(train, now_ms, NOTHING_NEW)

    def report(self, train: Train, report: Report, now_ms: int) -> None:
        """Take a position report. One from a train that was not connected restores its location."""
        was_integer, length_m = train.is_integer and train.confirmed_ms is not None, train.length_m
        self._take_integrity(train, report, now_ms)
        event = NOTHING_NEW if train.is_connected else self._reconnect(train, report)
        self.hear(train, now_ms)
        train.min_front_m, train.max_front_m = report.min_front_m, report.max_front_m
        if report.min_front_m < train.authority_m:  # 3.3.2.1.1
            train.max_front_m = min(report.max_front_m, train.authority_m)
        self._survey(train, train.max_front_m, now_ms)
        self._states.run(train.location(), now_ms, event)
        self._move_front(train, now_ms, event)
        if event.reconnects is not None:
            self._states.run([place.sub_section for place in train.places], now_ms, event)
        if was_integer and not train.is_integer:
            train.whole_length_m = length_m
            for part in train.location():
                self._states.start_integrity_timer(part, now_ms)
        elif train.is_integer and report.length_m == train.whole_length_m:
            for part in train.location():
                part.integrity_ms = None  # 3.4.2.4.2 a
        self._check_timer_a(train, report, now_ms)
        self._move_rear(train, report, now_ms)

    def hear(self, train: Train, now_ms: int) -> None:
        """Start a train's mute timer anew (3.4.1.2)."""
        is_running, train.mute_ms = train.mute_ms is not None, now_ms + self._mute_ms
        if not is_running:
            self._timers.at(now_ms + self._mute_ms, partial(self._look_at_mute_timer, train))

    def disconnect(self, train: Train, now_ms: int, *, may_move: bool) -> None:
        """Its mute timer has expired, or it stands and has ended its mission (4.2.1)."""
        train.mute_ms = None
        if train.is_connected and train.places:
            _note_state(train)
            train.is_connected, train.is_mute, train.confirmed_ms = False, may_move, None
            train.shadow_a = train.shadow_b = None
            self._states.run([place.sub_section for place in train.places], now_ms)
            self.see_pass(train, train.passed_m, now_ms)

    def see_pass(self, train: Train, rear_m: float, now_ms: int) -> None:
        """The train describer has all of it beyond a place. That ends its authority up to there."""
        train.passed_m = rear_m
        places = [] if train.is_connected else train.places
        while places and places[0].to_m < rear_m + SAME_PLACE_M:
            self._drop_rear(train, now_ms)

    def remove(self, train: Train, now_ms: int, *, whole: bool) -> None:
        """A train is no longer taken into account. `whole`: it has gone with all its vehicles."""
        if not whole:
            self.disconnect(train, now_ms, may_move=True)
        is_proved = whole and train.is_integer and train.state is State.OCCUPIED
        location = train.location() if is_proved and not train.is_mute else []
        while train.places:
            self._drop_rear(train, now_ms)
        self._states.run(location, now_ms, Event(is_taken_away=True))
        train.mute_ms = None

    def _take_integrity(self, train: Train, report: Report, now_ms: int) -> None:
        """3.5.1.2, 3.5.1.3"""
        has_changed = train.length_m is not None and train.length_m != report.length_m
        train.length_m, confirmed_ms = report.length_m, train.confirmed_ms
        if report.confirmed_rear_m is not None and not has_changed:
            train.is_integer, train.confirmed_ms = True, now_ms
        elif (
            has_changed
            or report.has_lost_integrity
            or confirmed_ms is None
            or now_ms > confirmed_ms + self._wait_integrity_ms
        ):
            train.is_integer = False
            train.shadow_a = train.shadow_b = None

    def _reconnect(self, train: Train, report: Report) -> Event:
        """3.9.2. A train that has ended its mission has no authority left to vouch for."""
        behind, was_mute = train.behind, train.is_mute
        is_alone = (
            behind is not None and behind.state is State.FREE and behind.detection.is_occupied
        )
        train.is_connected, train.is_mute, train.state = True, False, State.UNKNOWN
        for place in train.places:
            place.sub_section.disconnect_ms = None  # 3.4.2.2.2 a
        if not was_mute:
            return NOTHING_NEW
        return Event(reconnects=train, is_vouched_for=is_alone and train.is_integer)

    def _look_at_mute_timer(self, train: Train, now_ms: int) -> None:
        if train.mute_ms is not None and train.mute_ms > now_ms:
            self._timers.at(train.mute_ms, partial(self._look_at_mute_timer, train))
        elif train.mute_ms is not None:
            self.disconnect(train, now_ms, may_move=True)

    def _survey(self, train: Train, to_m: float, now_ms: int) -> None:
        if to_m < train.surveyed_m + SAME_PLACE_M:
            return
        for part in train.survey(train.surveyed_m, to_m):
            if part.to_m > train.last_part_m + SAME_PLACE_M:
                place = Place(train, part, is_entry=part.from_m > train.last_part_m + SAME_PLACE_M)
                train.places.append(place)
                part.sub_section.places.append(place)
                train.last_part_m = part.to_m
                if train.is_mute:
                    self._states.run([part.sub_section], now_ms)
        train.surveyed_m = max(to_m, train.last_part_m)

    def _move_front(self, train: Train, now_ms: int, event: Event) -> None:
        """3.3.2. A train that comes from outside has been alone in a block, or in a claim."""
        for place in train.places:
            part = place.sub_section
            if place.from_m > train.max_front_m - SAME_PLACE_M:
                break
            if not place.is_located and part.detection.is_occupied:
                place.is_located = True
                came_from = State.OCCUPIED if place.is_entry else train.state
                self._states.run([part], now_ms, event._replace(came_from=came_from))
                if len(trains := part.located()) > 1:
                    for each in trains:
                        self._states.run(each.location(), now_ms)
            if place.is_located and part.state is not State.FREE:
                train.state = part.state

    def _move_rear(self, train: Train, report: Report, now_ms: int) -> None:
        """By the confirmed rear end, or on an ambiguous sub-section by the assumed (3.3.4.5)."""
        assumed_m, confirmed_m = report.min_front_m - report.length_m, report.confirmed_rear_m
        while train.places:
            place = train.places[0]
            part = place.sub_section
            rear_m = confirmed_m if part.state is State.OCCUPIED else assumed_m
            if rear_m is None or rear_m < place.to_m:
                break
            is_ambiguous = part.state is State.AMBIGUOUS
            self._drop_rear(train, now_ms)
            is_last = not train.places or (
                train.places[0].sub_section.detection is not part.detection
            )
            if is_ambiguous and is_last and confirmed_m is not None and report.speed_ms > 0:
                spent_ms = round(1000 * max(confirmed_m - place.to_m, 0.0) / report.speed_ms)
                train.shadow_b = (part.detection, now_ms + self._shadow_ms - spent_ms)  # 3.4.1.5
                part.detection.left_by = train

    def _drop_rear(self, train: Train, now_ms: int) -> None:
        place = train.places.pop(0)
        train.behind = place.sub_section
        place.sub_section.places.remove(place)
        self._states.run([place.sub_section], now_ms)

    def _clear(self, train: Train, detection: Detection, now_ms: int) -> None:
        """A section is free. The train has left it, or had only seemed to be on it."""
        own = [place for place in train.places if place.sub_section.detection is detection]
        if not own[0].is_located:
            return
        if own[0] is not train.places[0] or train.min_front_m < own[0].from_m:
            for place in own:
                place.is_located = False
            return
        _note_state(train)
        end_m, was_ambiguous = own[0].to_m, False
        while train.places and train.places[0].sub_section.detection is detection:
            end_m = train.places[0].to_m
            was_ambiguous |= train.places[0].sub_section.state is State.AMBIGUOUS
            self._drop_rear(train, now_ms)
        if was_ambiguous:
            train.shadow_a = (end_m, now_ms + self._shadow_ms)  # 3.4.1.4
        if train.is_connected:
            # 3.3.3.6, 3.3.4.4: a train that has jumped is on the next sub-section.
            train.min_front_m = max(train.min_front_m, end_m + 2 * SAME_PLACE_M)
            train.max_front_m = max(train.max_front_m, train.min_front_m)
            self._move_front(train, now_ms, NOTHING_NEW)

    def _check_timer_a(self, train: Train, report: Report, now_ms: int) -> None:
        rear_m = report.confirmed_rear_m
        if train.shadow_a is not None and rear_m is not None:
            border_m, until_ms = train.shadow_a
            if now_ms <= until_ms and rear_m - border_m <= report.speed_ms * self._shadow_ms / 1000:
                self._states.run(train.location(), now_ms, Event(shadow_timer="A"))

    def _check_timer_b(self, detection: Detection, now_ms: int) -> None:
        train, detection.left_by = detection.left_by, None
        if train is not None and train.shadow_b is not None:
            left, until_ms = train.shadow_b
            if left is detection and now_ms <= until_ms:
                self._states.run(train.location(), now_ms, Event(shadow_timer="B"))


def _note_state(train: Train) -> None:
    for part in train.location()[-1:]:
        train.state = part.state
