"""An on-board unit at the rear of a train, or on a portion of it (SUBSET-026 4.4.6, 4.4.15).

It has an antenna and an odometer of its own, so it keeps its position. When the train changes ends,
or its portion is split off, it leads, and begins its mission from there. Until then it has no radio
and no hold on the brakes.
"""

from typing import Final, NamedTuple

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
from etcsim.railway.geometry import Path
from etcsim.railway.trackside import Balise
from etcsim_onboard.train.antenna import ANTENNA_TO_FRONT_M, Antenna
from etcsim_onboard.train.course import Course
from etcsim_onboard.train.lineside import Lineside
from etcsim_onboard.train.odometer import Odometer
from etcsim_onboard.train.outbox import TrainOutbox

_RECORDED: Final = (HappeningKind.MODE, HappeningKind.LEVEL)


class KeptUnit(NamedTuple):
    """A unit that goes from one mission to another, with the odometer behind its position."""

    unit: OnboardUnit
    odometer: Odometer


class Portion(NamedTuple):
    """Vehicles that pass from one train to another."""

    body: Path
    unit: KeptUnit | None
    """The one at their front, unless that must begin afresh."""


class RearUnit:
    """At the rear, its cab A is the train's last, so to the unit the train runs backwards."""

    def __init__(
        self,
        kept: KeptUnit,
        course: Course,
        balises: Marks[Balise],
        lineside: Lineside,
        outbox: TrainOutbox,
        portion: str = "",
        behind_m: float = 0.0,
    ) -> None:
        """With `portion`, it is at the front of that, so far behind the train's, facing ahead."""
        self.unit, self.odometer = unit, _ = kept
        self.odometer.towards_cab_a = 1.0 if portion else -1.0
        self._whose = {"portion": portion} if portion else {}
        self.antenna = Antenna(
            course,
            balises,
            lineside,
            None,
            self.odometer,
            outbox,
            unit.pass_balise,
            in_rear_m=behind_m + ANTENNA_TO_FRONT_M
            if portion
            else course.length_m - ANTENNA_TO_FRONT_M,
            record=self._record_balise,
        )
        self._has_called = False
        self._is_left_behind = False
        self._outbox = outbox
        self._group = ""

    def kept(self) -> KeptUnit | None:
        """None if it has called an RBC. That call is still open, so it cannot begin a mission."""
        return None if self._has_called else KeptUnit(self.unit, self.odometer)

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
                self._outbox.record("rear_unit", cause=happening.cause, **changed, **self._whose)
        self._has_called |= bool(unit.radio_requests)
        unit.happenings.clear()
        unit.radio_requests.clear()
        unit.juridical_records.clear()

    def _record_balise(self, group: str, _data: bytes, _bits: int, _offset_m: float) -> None:
        if group != self._group and not self._is_left_behind:
            self._group = group
            cause = f"it read balise group {group}"
            self._outbox.record("rear_unit", cause=cause, group=group, **self._whose)
