"""A train's day: it enters the network, runs its missions, and leaves."""

from functools import partial
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.federation.timers import Timers
from etcsim.federation.topology import INTERLOCKING
from etcsim.railway.along import Marks
from etcsim.railway.plan import TimetabledTrain
from etcsim.scenario.model.actions import CabAction, Send
from etcsim.scenario.model.timetable import PREPARATION_S
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.trackside_pb2 import StartRequest
from etcsim_onboard.cab import DrivingCab
from etcsim_onboard.depot import Depot
from etcsim_onboard.driver.orders import no_driver
from etcsim_onboard.train.detection import Occupation
from etcsim_onboard.train.lineside import Displaced
from etcsim_onboard.train.outbox import TrainOutbox
from etcsim_onboard.train.parted import PartedRear
from etcsim_onboard.train.tap import NOT_THERE, Tap, refusal
from etcsim_onboard.train.vehicle import CYCLE_MS

_PREPARATION_MS: Final = 1000 * PREPARATION_S
_ROUNDING_M: Final = 0.01


class Working:
    """One train, from the time that it is due."""

    def __init__(self, depot: Depot, train: TimetabledTrain, outbox: Outbox) -> None:
        self.name = train.id
        self.has_left = False
        self.cycle_ms = 0
        """The time of its next cycle."""
        self._depot = depot
        self._train = train
        self._outbox = TrainOutbox(train.id, outbox)
        self._rear_outbox = TrainOutbox(train.id, outbox)
        self._rear: PartedRear | None = None
        self._timers = Timers()
        self._tap = Tap(self._outbox, self._timers, train.nid_engine)
        self._occupation = Occupation(depot.plan.section_profile, self._outbox)
        self._cab: DrivingCab | None = None
        self._mission = -1
        self._requested = -1
        self._departed = train.entry_speed_ms > 0
        """A train that enters at speed departs when its driver passes the first stop."""

    def ask_to_start(self, now_ms: int) -> None:
        """Ask the trackside to admit the train to its next mission."""
        self._outbox.now_ms = now_ms
        self._requested = self._mission + 1
        self._outbox.send(
            INTERLOCKING, Envelope(start_request=StartRequest(mission=self._requested))
        )

    def hear(self, envelope: Envelope) -> None:
        """Take a message for this train. It has its effect in the next cycle."""
        payload = envelope.WhichOneof("payload")
        if payload == "start_grant":
            if envelope.start_grant.mission == self._requested > self._mission:
                self._mission = self._requested
                self._train = self._train.starting_at(self._mission, envelope.start_grant.stop)
                self._timers.at(envelope.deliver_ms, self._begin_mission)
        elif self._cab is None:
            return
        elif payload == "radio":
            self._cab.modem.hear(envelope)
        elif payload == "permission":
            self._cab.hear_signaller(envelope.deliver_ms, envelope.permission)

    def review_faults_at(self, now_ms: int) -> None:
        """A fault has begun or ended. That has its effect in the next cycle."""
        self._timers.at(now_ms, self._review_faults)

    def send_at(self, now_ms: int, command: str, send: Send) -> None:
        """Have a message injected in the next cycle."""
        self._timers.at(now_ms, partial(self._send, command, send))

    def act_at(self, now_ms: int, command: str, action: CabAction) -> None:
        """Have the driver do something in the next cycle."""
        self._timers.at(now_ms, partial(self._act, command, action))

    def look_out_for(self, moved: Marks[Displaced]) -> None:
        """Balises have just been moved, perhaps onto the track that the train is on."""
        if self._cab is not None:
            self._cab.look_out_for(moved)

    def run_before(self, until_ms: int) -> None:
        while self.cycle_ms < until_ms and not self.has_left:
            self._cycle(self.cycle_ms)
            self.cycle_ms += CYCLE_MS

    def _cycle(self, now_ms: int) -> None:
        self._outbox.now_ms = now_ms
        self._timers.run_before(now_ms + 1)
        cab = self._cab
        if cab is None:
            return
        cab.cycle(now_ms)
        if self._rear is not None and self._rear.speed_ms:
            self._rear.roll(now_ms, cab.course.last_step_m)
        if not self._departed and cab.course.front_m > 0:
            self._depart()
        calls = cab.driver.calls
        if (
            calls.over
            and now_ms % 1000 == 0
            and (calls.has_run_out or cab.driver.desk.has_signed_off())
        ):
            self._after_mission(cab, now_ms)

    def _depart(self) -> None:
        self._departed, origin = True, self._train.missions[0].origin
        if origin.platforms:
            self._outbox.record("departed", stop=origin.stop)
        else:
            self._outbox.record("departed")

    def _begin_mission(self, _granted_ms: int) -> None:
        before = self._cab
        body = self._train.missions[self._mission].body
        rear = None if before is None or self._depot.is_outside(self._train) else before.rear_unit
        woken = None if rear is None else rear.kept()
        self._cab = cab = DrivingCab(
            self._depot, self._train, self._mission, self._outbox, self._timers, self._tap, woken
        )
        if before is not None:
            cab.take_over_from(before)
        cab.place(body if before is None else before.course.body().reversed(), self._occupation)
        self._occupation.settle()
        self._outbox.record("entered" if before is None else "changed_ends")
        self._review_faults(self._outbox.now_ms)

    def _send(self, command: str, send: Send, _due_ms: int) -> None:
        why = NOT_THERE if self._cab is None else self._cab.modem.inject(command, send)
        if why:
            self._outbox.record("dispatcher", **refusal(command, send, why))

    def _act(self, command: str, action: CabAction, _due_ms: int) -> None:
        if self._cab is None:
            self._outbox.record("dispatcher", **no_driver(command, action))
        else:
            self._cab.act(action)

    def _review_faults(self, _due_ms: int) -> None:
        self._tap.faults = self._depot.message_faults_of(self._train)
        if self._cab is not None:
            faults = self._depot.faults_of(self._train)
            self._cab.apply_faults(faults)
            if faults.parted_m and self._rear is None:
                self._part(self._cab, faults.parted_m)

    def _part(self, cab: DrivingCab, rear_m: float) -> None:
        """A train that still hangs over the line's end parts once all of it is on the line."""
        now_ms = self._rear_outbox.now_ms = self._outbox.now_ms
        if cab.course.body().length_m < cab.course.length_m - _ROUNDING_M:
            self.review_faults_at(now_ms + 1000)
            return
        self._rear = cab.part(self._depot, rear_m, self._occupation, self._rear_outbox)
        self._depot.rears[self.name] = self._rear

    def _after_mission(self, cab: DrivingCab, now_ms: int) -> None:
        if self._mission == len(self._train.missions) - 1:
            self._leave_network(cab, now_ms)
        elif (
            self._requested == self._mission
            and now_ms >= cab.driver.calls.dwells_until_ms - _PREPARATION_MS
        ):
            self.ask_to_start(now_ms)

    def _leave_network(self, cab: DrivingCab, now_ms: int) -> None:
        self._outbox.record("left")
        if self._rear is not None and self._rear.speed_ms:
            self._rear.come_to_rest(now_ms)
        cab.modem.hang_up()
        cab.sampler.record_departure_from_network()
        self._occupation.clear()
        cab.driver.calls.report_left()
        self.has_left = True
