"""When a train that ran unhindered would have had to brake for an end of authority."""

from bisect import bisect_left
from math import inf
from typing import Final

from etcsim.baselines import BASELINES
from etcsim.braking.deceleration import brakes_of
from etcsim.braking.outlook import Outlook
from etcsim.braking.reaction import Timings
from etcsim.braking.terrain import Terrain
from etcsim.braking.track import Authority, TrackData
from etcsim.language.national_names import national_values_from
from etcsim.railway.plan import Plan, TimetabledTrain
from etcsim.scenario.braking_data import braking_data
from etcsim.views.ways import Way

GRACE_S: Final = 5.0
"""The least T_indication (3.13.9.3.6.2): a train that is less than so much running beyond the
indication is still within the permitted speed. Its driver has lost under a second by then."""
_CONFIDENCE: Final = 0.02
"""Of the speed, and of the distance since a balise group: what a train's odometer declares."""
_AT_GROUP_M: Final = 2.0
"""The confidence interval at a group: its Q_LOCACC, and the error in finding a balise."""


class Indication:
    """The on-board's own curves (SUBSET-026 3.13.9.3.6), against the motion of one mission."""

    def __init__(self, plan: Plan, train: TimetabledTrain, way: Way) -> None:
        self._way = way
        self._groups_m = [at_m for at_m, _, _ in plan.group_marks.on_path(way.path)]
        scenario = plan.scenario
        brakes = brakes_of(
            braking_data(train.stock),
            national_values_from(plan.national_values.model_dump()),
            baseline=BASELINES[scenario.trains[train.entry].baseline or scenario.baseline],
        )
        self._track = TrackData()
        gradients = [
            (offset_m + along_m, permille if stretch.up else -permille)
            for offset_m, stretch in way.path
            for along_m, permille in plan.network.gradients_permille.on_stretch(stretch)
        ]
        self._track.gradients = [(-inf, gradients[0][1]), *gradients[1:]]
        self._track.gradients_end_m = inf
        self._terrain = Terrain(brakes, self._track)
        self._timings = Timings(brakes)

    def doubt_m(self, front_m: float) -> float:
        """By how much the train's safe front and rear lie beyond its true ones."""
        passed = bisect_left(self._groups_m, front_m)
        run_m = front_m - self._groups_m[passed - 1] if passed else 0.0
        return _AT_GROUP_M + _CONFIDENCE * run_m

    def needs_s(self, end_m: float, danger_m: float, from_s: float) -> float | None:
        """When, from a time on, the train must have an authority beyond that end; None: never."""
        self._track.authority = Authority(end_m, danger_m)
        outlook = Outlook(self._terrain, self._timings, -inf, -inf)
        outlook.admit()
        way, left_before_m = self._way, None
        times_s, speeds_ms = way.t_s, way.speed_ms
        for index in range(max(bisect_left(times_s, from_s) - 1, 0), len(times_s)):
            front_m, speed_ms = way.front_m[index], speeds_ms[index]
            if not speed_ms:
                left_before_m = None
                continue
            gain_ms2 = speed_ms - speeds_ms[index - 1] if index else 0.0
            self._timings.measured.anticipate(speed_ms, _CONFIDENCE * speed_ms, gain_ms2)
            safe_m = front_m + self.doubt_m(front_m)
            left_m = GRACE_S * speed_ms + min(
                end.indication_m(end.reaction) - (front_m if end.by_estimate else safe_m)
                for end in outlook.targets
            )
            if left_m <= 0:
                share = left_before_m / (left_before_m - left_m) if left_before_m else 0.0
                return max(times_s[max(index - 1, 0)] + share, from_s)
            left_before_m = left_m
        return None
