"""The balise antenna, which reads the telegram in force at the instant that it crosses a balise."""

from collections.abc import Callable
from functools import partial
from typing import Final

from etcsim.ports import BalisePassage
from etcsim.railway.along import Marks
from etcsim.railway.geometry import Stretch
from etcsim.railway.trackside import Balise
from etcsim.scenario.model.faults import MissingBalise
from etcsim_onboard.train.course import Course
from etcsim_onboard.train.lineside import Displaced, Lineside, Spell
from etcsim_onboard.train.odometer import Odometer
from etcsim_onboard.train.outbox import TrainOutbox
from etcsim_onboard.train.vehicle import CYCLE_MS

ANTENNA_TO_FRONT_M: Final = 3.0

AirGap = Callable[[bytes, int], bytes | None]
"""Carries so many user bits from a balise to the antenna. None: they could not be decoded."""


class Antenna:
    """Finds the balises on a course, and hands their passages to the on-board unit."""

    def __init__(
        self,
        course: Course,
        balises: Marks[Balise],
        lineside: Lineside,
        air_gap: AirGap | None,
        odometer: Odometer,
        outbox: TrainOutbox,
        deliver: Callable[[BalisePassage], None],
        *,
        in_rear_m: float = ANTENNA_TO_FRONT_M,
        record: Callable[[str, bytes, int, float], None] | None = None,
    ) -> None:
        """It is `in_rear_m` behind the train's front end."""
        self._in_rear_m = in_rear_m
        self._record: Callable[[str, bytes, int, float], None] = record or outbox.record_balise
        self._course = course
        self._balises = balises
        self._lineside = lineside
        self._air_gap = air_gap
        self._odometer = odometer
        self._outbox = outbox
        self._deliver = deliver
        self._surveyed: Stretch | None = None
        course.add_surveyor(self._survey)

    def look_out_for(self, moved: Marks[Displaced]) -> None:
        """Find balises that have been moved onto the part of the course that is already laid."""
        before: Stretch | None = None
        for offset_m, stretch in self._course.pieces():
            for along_m, each in moved.on_stretch(stretch):
                if along_m > 0 or not _continues(before, stretch):
                    self._expect(offset_m + along_m, each.balise, each.spell, self._course.front_m)
            before = stretch

    def _survey(self, offset_m: float, stretch: Stretch) -> None:
        continues = _continues(self._surveyed, stretch)
        self._surveyed = stretch
        for along_m, balise in self._balises.on_stretch(stretch):
            if along_m > 0 or not continues:
                self._expect(offset_m + along_m, balise, None, 0.0)
        for along_m, each in self._lineside.displaced.on_stretch(stretch):
            if along_m > 0 or not continues:
                self._expect(offset_m + along_m, each.balise, each.spell, 0.0)

    def _expect(
        self, at_m: float, balise: Balise, displacement: Spell | None, from_m: float
    ) -> None:
        """Read a balise when it is crossed, unless the front is then short of `from_m`."""
        crossed_m = at_m + self._in_rear_m
        if crossed_m >= from_m:
            self._course.at(crossed_m, partial(self._cross, balise, displacement))

    def _cross(self, balise: Balise, displacement: Spell | None, at_m: float) -> None:
        behind_m = self._course.front_m - at_m
        time_ms = self._outbox.now_ms - int(CYCLE_MS * behind_m / self._course.last_step_m)
        sent = self._lineside.telegram_at(balise, time_ms)
        faults = self._lineside.faults_at(balise, time_ms)
        if (
            sent is None
            or displacement is not self._lineside.displacement_at(balise, time_ms)
            or any(isinstance(fault, MissingBalise) for fault in faults)
        ):
            return
        data = None if faults else sent.data
        if data is not None and self._air_gap is not None:
            data = self._air_gap(data, sent.bits)
        self._deliver(self._odometer.stamp(data, time_ms, behind_m))
        if data is not None:
            self._record(balise.group.id, sent.data, sent.bits, at_m - self._in_rear_m)


def _continues(before: Stretch | None, stretch: Stretch) -> bool:
    """A balise where two pieces of one track meet has been found with the first."""
    return before is not None and before.end == stretch.start
