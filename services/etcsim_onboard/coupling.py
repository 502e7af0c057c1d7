"""The day of a train that joins or splits (SUBSET-026 5.14).

The *host* is the train in front, and a *portion* joins it or splits off at its rear. The host ends
its mission there, and begins the next from the same cab with new train data.

| | the portion | the host |
|---|---|---|
| Join | Couples, ends its mission, sleeps, and tells the interlocking | Stands, and asks to start |
| | Gives up its vehicles and its unit, and leaves | Is granted the start, and takes them on |
| Split | Takes them on, and stands until its own start | Is granted the start, and gives them up |

The interlocking sends both their word for the same instant. One process has both trains, and
brings both up to that instant first. So what one puts in the depot on hearing, the other finds
there in its next cycle, whatever the order of their cycles. The one that gives up vehicles keeps
their sections for a cycle more, so that no section under them ever shows free.
"""

from functools import partial
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import INTERLOCKING
from etcsim.language.states import Level, Mode
from etcsim.ports import RadioStatus
from etcsim.railway.geometry import Path
from etcsim.railway.plan import Mission, TimetabledTrain
from etcsim.units import KMH
from etcsim.wire.v1.coupling_pb2 import Coupling
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim_onboard.cab import DrivingCab
from etcsim_onboard.depot import Depot
from etcsim_onboard.driver.joining import JoiningPattern
from etcsim_onboard.train.parted import obstacle_of
from etcsim_onboard.train.rear_unit import KeptUnit, Portion
from etcsim_onboard.train.vehicle import CYCLE_MS
from etcsim_onboard.working import Working

_APART_M: Final = 0.01
"""The couplers push the two trains so far apart."""
_GIVES_UP_MS: Final = 60_000
"""A unit that is not asleep and off the air by then is hauled as it is, and begins afresh."""


class CouplingWorking(Working):
    """A host, or a portion."""

    def __init__(self, depot: Depot, train: TimetabledTrain, outbox: Outbox) -> None:
        super().__init__(depot, train, outbox)
        self._is_asleep = self._can_wake = self._is_absorbed = False

    def hear(self, envelope: Envelope) -> None:
        cab, now_ms = self._cab, envelope.deliver_ms
        if envelope.coupling.uncoupled:
            self._timers.at(now_ms, self._stand_alone)
        elif envelope.HasField("coupling") and cab is not None:
            unit = (
                cab.kept_unit()
                if self._can_wake and not self._depot.is_outside(self._train)
                else None
            )
            self._depot.portions[self.name] = Portion(cab.course.body(), unit)
            self._is_absorbed = True
            self._timers.at(now_ms + CYCLE_MS, self._leave_as_portion)
        elif not self._is_absorbed:
            super().hear(envelope)
            split = self._train.missions[self._mission].origin.splits_off
            if envelope.HasField("start_grant") and cab is not None and split:
                self._give_up(cab, split)

    def _cycle(self, now_ms: int) -> None:
        if self._is_absorbed:
            self._outbox.now_ms = now_ms
            self._timers.run_before(now_ms + 1)
            return
        super()._cycle(now_ms)
        cab = self._cab
        calls = None if cab is None else cab.driver.calls
        if cab is not None and isinstance(calls, JoiningPattern) and cab.is_against_host():
            speed_kmh = round(cab.hold_fast() / KMH, 1)
            if not calls.has_coupled:
                calls.has_coupled = True
                host = self._train.missions[-1].calls[-1].host
                self._outbox.record("coupled", other=host, speed_kmh=speed_kmh)

    def _after_mission(self, cab: DrivingCab, now_ms: int) -> None:
        if self._mission < 0 or self._is_asleep:
            return
        last = self._train.missions[self._mission].calls[-1]
        if last.host:
            self._is_asleep = True  # 5.14.3.4
            cab.driver.desk.sleep()
            self._report_asleep(cab, now_ms, False, now_ms)
        elif not last.joined_by:
            super()._after_mission(cab, now_ms)
        elif self._requested == self._mission:
            self._outbox.send(INTERLOCKING, obstacle_of(self.name, cab.course.body().stretches))
            self.ask_to_start(now_ms)

    def _report_asleep(self, cab: DrivingCab, since_ms: int, has_called: bool, now_ms: int) -> None:
        """In Levels 2 and 3 the unit first tells its RBC of the new mode (4.4.6.1.10 b)."""
        display = cab.display
        has_called = has_called or display.radio is RadioStatus.UP
        has_reported = has_called or display.level not in (Level.TWO, Level.THREE)
        self._can_wake = (
            display.mode is Mode.SL and has_reported and display.radio is RadioStatus.NONE
        )
        if self._can_wake or now_ms >= since_ms + _GIVES_UP_MS:
            self._timers.at(max(now_ms, cab.driver.calls.dwells_until_ms), self._report_coupled)
        else:
            self._timers.at(
                now_ms + CYCLE_MS, partial(self._report_asleep, cab, since_ms, has_called)
            )

    def _report_coupled(self, _due_ms: int) -> None:
        """The links are made and tested, which takes the portion's dwell (5.14.3.2)."""
        self._outbox.send(INTERLOCKING, Envelope(coupling=Coupling()))

    def _leave_as_portion(self, now_ms: int) -> None:
        if self._cab is not None:
            self._leave_network(self._cab, now_ms)

    def _give_up(self, cab: DrivingCab, portion: str) -> None:
        length_m = self._depot.plan.trains[portion].stock.length_m
        body = cab.course.body().between(0.0, length_m - _APART_M)
        self._depot.portions[portion] = Portion(body, cab.hauled.pop().kept())

    def _stand_alone(self, _due_ms: int) -> None:
        """5.14.2.3. A portion that goes back the way it came has a unit at that end."""
        body, unit = self._depot.portions.pop(self.name)
        mission = self._train.missions[0]
        if not mission.goes_on:
            body, unit = body.reversed(), None
            body += self._depot.plan.network.walk(body.end, _APART_M)
        cab = self._new_cab(0, None if self._depot.is_outside(self._train) else unit)
        cab.driver.calls.over = True
        cab.driver.desk.close()
        self._place(cab, body)
        self._outbox.record("uncoupled", other=mission.origin.host)
        if (level := cab.display.level) is not None:
            self._outbox.record("level", level=level.label, cause="it kept that while it slept")
        self._review_faults(self._outbox.now_ms)

    def _begin_mission(self, granted_ms: int) -> None:
        before, mission = self._cab, self._train.missions[self._mission]
        if before is not None and not self._mission:
            before.driver.calls.over = False
            before.driver.desk.open()
            self._outbox.record("entered")
        elif before is not None and (mission.origin.joined_by or mission.origin.splits_off):
            self._reform(before, mission)
        else:
            super()._begin_mission(granted_ms)

    def _reform(self, before: DrivingCab, mission: Mission) -> None:
        """5.14.2.2, 5.14.3.3. At a change of ends, every unit begins afresh."""
        origin, stock, body = mission.origin, self._train.stock, before.course.body()
        units = [each.kept() for each in before.hauled]
        if origin.joined_by:
            behind, unit = self._depot.portions.pop(origin.joined_by)
            units.append(unit)
            touch_m = behind.offset_of(body.start.track, body.start.at_m)
            if touch_m is not None:
                body = behind.between(0.0, touch_m) + body
            self._outbox.send(INTERLOCKING, obstacle_of(self.name, ()))
        self._outbox.record(
            "joined" if origin.joined_by else "split",
            other=origin.joined_by or origin.splits_off,
            length_m=stock.length_m,
            mass_t=stock.mass_t,
        )
        body = body.between(body.length_m - stock.length_m, body.length_m)
        leading = None if self._depot.is_outside(self._train) else before.kept_unit()
        if mission.goes_on:
            cab = self._new_cab(self._mission, leading, units)
        else:
            cab, body = self._new_cab(self._mission, None), body.reversed()
        cab.take_over_from(before)
        self._place(cab, body)
        self._outbox.record("new_mission" if mission.goes_on else "changed_ends")
        self._review_faults(self._outbox.now_ms)

    def _new_cab(
        self, mission: int, leading: KeptUnit | None, hauled: list[KeptUnit | None] | None = None
    ) -> DrivingCab:
        self._cab = DrivingCab(
            self._depot,
            self._train,
            mission,
            self._outbox,
            self._timers,
            self._tap,
            leading,
            hauled,
        )
        return self._cab

    def _place(self, cab: DrivingCab, body: Path) -> None:
        cab.place(body, self._occupation)
        self._timers.at(self._outbox.now_ms + CYCLE_MS, lambda _: self._occupation.settle())
