"""A second on-board unit, at the rear of a train (SUBSET-026 4.4.6, 4.4.15).

It has an antenna and an odometer of its own, so it keeps its position. When the train changes ends
it leads, and begins its mission from there. Until then it has no radio and no hold on the brakes.
"""

from random import Random
from typing import Final

from etcsim.language.states import Level
from etcsim.ports import (
    Button,
    Cab,
    EnterDriverId,
    EnterLevel,
    HappeningKind,
    OnboardUnit,
    TrainInputs,
)
from etcsim.railway.along import Marks
from etcsim.railway.trackside import Balise
from etcsim_onboard.train.antenna import ANTENNA_TO_FRONT_M, Antenna
from etcsim_onboard.train.course import Course
from etcsim_onboard.train.lineside import Lineside
from etcsim_onboard.train.odometer import Odometer
from etcsim_onboard.train.outbox import TrainOutbox

_RECORDED: Final = (HappeningKind.MODE, HappeningKind.LEVEL)


class RearUnit:
    """Its cab A is the train's last, so to the unit the train runs backwards."""

    def __init__(
        self,
        unit: OnboardUnit,
        course: Course,
        balises: Marks[Balise],
        lineside: Lineside,
        random: Random,
        outbox: TrainOutbox,
    ) -> None:
        self.unit = unit
        self.odometer = Odometer(random)
        self.odometer.towards_cab_a = -1.0
        self.antenna = Antenna(
            course,
            balises,
            lineside,
            None,
            self.odometer,
            outbox,
            unit.pass_balise,
            in_rear_m=course.length_m - ANTENNA_TO_FRONT_M,
            record=self._record_balise,
        )
        self.has_called = False
        """It has called an RBC. That call is still open, so it cannot begin a mission."""
        self._is_left_behind = False
        self._outbox = outbox
        self._group = ""

    def sleep(self) -> None:
        """The leading cab controls this vehicle remotely (4.6.3 [14])."""
        self.unit.set_inputs(TrainInputs(sleeping=True))

    def follow_the_leader(self, level: Level) -> None:
        """A second driver, who faces the way that the train goes, selects NL (4.6.3 [46])."""
        self.unit.set_inputs(TrainInputs(cab=Cab.B, non_leading=True))
        for action in (EnterDriverId("2"), EnterLevel(level), Button.NON_LEADING):
            self.unit.act(action)

    def leave_behind(self) -> None:
        """The train has come apart, and the simulation follows only its front."""
        self._is_left_behind = True

    def cycle(self, now_ms: int) -> None:
        """The caller has moved its odometer and the course."""
        unit = self.unit
        unit.cycle(now_ms, self.odometer.reading)
        if unit.display.acknowledgement is not None:
            unit.act(Button.ACKNOWLEDGE)
        for happening in unit.happenings:
            if happening.kind in _RECORDED:
                changed = {happening.kind.value: happening.subject}
                self._outbox.record("rear_unit", cause=happening.cause, **changed)
        self.has_called |= bool(unit.radio_requests)
        unit.happenings.clear()
        unit.radio_requests.clear()
        unit.juridical_records.clear()

    def _record_balise(self, group: str, _data: bytes, _bits: int, _offset_m: float) -> None:
        if group != self._group and not self._is_left_behind:
            self._group = group
            self._outbox.record("rear_unit", cause=f"it read balise group {group}", group=group)
