"""The pull of gravity on a train whose mass is spread evenly over its length."""

from functools import partial

from etcsim.railway.along import Profile
from etcsim.railway.geometry import Stretch
from etcsim_onboard.train.course import Course


class Slope:
    """The mean gradient under a train, which is linear in its offset between two milestones."""

    def __init__(self, course: Course, gradients_permille: Profile[float]) -> None:
        self._course = course
        self._gradients_permille = gradients_permille
        self._surveyed_permille = 0.0
        self._permille_at_zero = 0.0
        self._permille_per_m = 0.0
        course.add_surveyor(self._survey)

    def permille(self) -> float:
        """Positive is uphill. Outside the line's end, the track is level."""
        return self._permille_at_zero + self._permille_per_m * self._course.front_m

    def _survey(self, offset_m: float, stretch: Stretch) -> None:
        length_m = self._course.length_m
        for along_m, rising in self._gradients_permille.on_stretch(stretch):
            permille = rising if stretch.up else -rising
            change = (permille - self._surveyed_permille) / length_m
            self._surveyed_permille = permille
            if change:
                self._course.at(offset_m + along_m, partial(self._bend, change))
                self._course.at(offset_m + along_m + length_m, partial(self._bend, -change))

    def _bend(self, permille_per_m: float, offset_m: float) -> None:
        self._permille_per_m += permille_per_m
        self._permille_at_zero -= permille_per_m * offset_m
