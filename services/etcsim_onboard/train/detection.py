"""Tells the interlocking which detection sections a train's axles enter and leave."""

from functools import partial

from etcsim.federation.topology import INTERLOCKING
from etcsim.railway.along import Profile
from etcsim.railway.geometry import Stretch
from etcsim.railway.trackside import Section
from etcsim_onboard.train.course import Course
from etcsim_onboard.train.outbox import TrainOutbox


class Occupation:
    """The sections under one train. It outlasts a change of ends, which no detector notices."""

    def __init__(
        self, sections: Profile[Section], outbox: TrainOutbox, *, is_parted: bool = False
    ) -> None:
        self._is_parted = is_parted
        self._sections = sections
        self._outbox = outbox
        self._visits: dict[str, int] = {}
        """How often each occupied section lies under the train; a tight loop may make that 2."""
        self._surveyed = ""
        self._ends: list[tuple[float, str]] = []
        """Where the sections end that the rear has yet to leave."""

    def follow(self, course: Course) -> None:
        """Watch a course that is about to be placed. Call `settle` once it has been."""
        self._visits = dict.fromkeys(self._visits, 0)
        self._surveyed, self._ends = "", []
        course.add_surveyor(partial(self._survey, course))

    def shorten(self, course: Course) -> None:
        """The train has lost its rear, and so leaves each section sooner."""
        for end in self._ends:
            self._await_rear(course, end)

    def settle(self) -> None:
        """Clear the sections that the train no longer covers."""
        for section in [section for section, visits in self._visits.items() if not visits]:
            del self._visits[section]
            self._report(section, entering=False)

    def clear(self) -> None:
        """The train has gone from the network."""
        self._visits = dict.fromkeys(self._visits, 0)
        self.settle()

    def _survey(self, course: Course, offset_m: float, stretch: Stretch) -> None:
        for along_m, section in self._sections.on_stretch(stretch):
            if section.id == self._surveyed:
                continue
            boundary_m = offset_m + along_m
            course.at(boundary_m, partial(self._enter, section.id))
            if self._surveyed:
                self._ends.append((boundary_m, self._surveyed))
                self._await_rear(course, self._ends[-1])
            self._surveyed = section.id

    def _await_rear(self, course: Course, end: tuple[float, str]) -> None:
        course.at(end[0] + course.length_m - course.parted_m, partial(self._leave, end))

    def _enter(self, section: str, _offset_m: float) -> None:
        if section not in self._visits:
            self._report(section, entering=True)
        self._visits[section] = self._visits.get(section, 0) + 1

    def _leave(self, end: tuple[float, str], _offset_m: float) -> None:
        if end in self._ends:
            self._ends.remove(end)
            self._visits[end[1]] -= 1
            self.settle()

    def _report(self, section: str, *, entering: bool) -> None:
        axles = self._outbox.open(INTERLOCKING).axles
        axles.section, axles.entering, axles.parted = section, entering, self._is_parted
