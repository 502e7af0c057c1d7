"""Speed and distance monitoring, as the on-board kernel uses it (SUBSET-026 3.13)."""

from collections.abc import Iterable
from math import inf

from etcsim.baselines import SRS_3_4_0, Baseline
from etcsim.braking.ceiling import Ceiling
from etcsim.braking.cycle import Cycle, Motion
from etcsim.braking.deceleration import brakes_of
from etcsim.braking.indication_cycle import IndicationCycle
from etcsim.braking.outlook import Outlook
from etcsim.braking.reaction import Timings
from etcsim.braking.supervision import (
    CEILING_MONITORING,
    NORMAL_STATUS,
    Supervision,
)
from etcsim.braking.target import Target, TargetKind
from etcsim.braking.terrain import Terrain
from etcsim.braking.track import (
    Authority,
    BrakeInhibition,
    BrakingDistanceLimit,
    Restriction,
    TrackData,
)
from etcsim.braking.train import BrakingData, SpecialBrake
from etcsim.language.national import NationalValues


class SpeedMonitor:
    """Supervises one train. Setters only note a change; the next cycle builds what it needs."""

    def __init__(
        self, train: BrakingData, national: NationalValues, baseline: Baseline = SRS_3_4_0
    ) -> None:
        self._given = train, national, int(SpecialBrake.ALL)
        self._brakes = brakes_of(train, national, int(SpecialBrake.ALL), baseline)
        self._timings = Timings(self._brakes)
        self._track = TrackData()
        self._terrain: Terrain | None = None
        self._outlook: Outlook | None = None
        self._targets_updated = True
        self._shown = Supervision()
        self._motion = Motion()
        self._ceiling = Ceiling()
        self._cycle: Cycle = (
            Cycle(self._shown, self._motion, self._ceiling)
            if baseline.pre_indication_s
            else IndicationCycle(self._shown, self._motion, self._ceiling)
        )
        self._quiet_until_m = -inf
        """Up to here, a train within the MRSP leaves everything as it is."""
        self._settled = False
        """Whether the same measurements would give the same outcome again."""

    def set_train(self, train: BrakingData) -> None:
        self._set_brakes(train, self._given[1], self._given[2])

    def set_national_values(self, national: NationalValues) -> None:
        self._set_brakes(self._given[0], national, self._given[2])

    def set_active_brakes(self, active: SpecialBrake) -> None:
        """The status of the special brakes at the train interface (3.13.2.2.6.2)."""
        self._set_brakes(self._given[0], self._given[1], int(active))

    def set_restrictions(self, restrictions: Iterable[Restriction]) -> None:
        """Every speed restriction but the maximum train speed, in any order."""
        given = list(restrictions)
        if given != self._track.restrictions:
            self._track.restrictions = given
            self._invalidate_terrain()

    def set_braking_distance_limits(self, limits: Iterable[BrakingDistanceLimit]) -> None:
        given = list(limits)
        if given != self._track.braking_distance_limits:
            self._track.braking_distance_limits = given
            self._invalidate_terrain()

    def set_gradients(self, gradients: Iterable[tuple[float, float]], end_m: float) -> None:
        """The gradient profile: (from this location, per mille uphill), in rising order."""
        given = list(gradients)
        if given != self._track.gradients or (given and end_m != self._track.gradients_end_m):
            self._track.gradients, self._track.gradients_end_m = given, end_m
            self._invalidate_terrain()

    def set_default_gradient(self, permille: float | None) -> None:
        """The default gradient for temporary speed restrictions (3.13.4.1.3)."""
        if permille != self._track.default_gradient_permille:
            self._track.default_gradient_permille = permille
            self._invalidate_terrain()

    def set_adhesion(
        self, reduced: Iterable[tuple[float, float]], slippery_by_driver: bool = False
    ) -> None:
        """Start and end of each area of reduced adhesion, and the driver's choice (3.13.5)."""
        given, track = list(reduced), self._track
        if given != track.reduced_adhesion or slippery_by_driver != track.slippery_by_driver:
            track.reduced_adhesion, track.slippery_by_driver = given, slippery_by_driver
            self._invalidate_terrain()

    def set_inhibitions(self, inhibitions: Iterable[BrakeInhibition]) -> None:
        given = list(inhibitions)
        if given != self._track.inhibitions:
            self._track.inhibitions = given
            self._invalidate_terrain()

    def set_authority(self, authority: Authority | None) -> None:
        if authority != self._track.authority:
            self._track.authority = authority
            self._invalidate()

    def set_staff_responsible_end(self, location_m: float | None) -> None:
        if location_m != self._track.staff_responsible_end_m:
            self._track.staff_responsible_end_m = location_m
            self._invalidate()

    def set_reference(self, location_m: float, accuracy_m: float) -> None:
        """The reference balise group, on which a calculated release speed rests (3.13.9.4.8.2)."""
        self._track.reference_m, self._track.reference_accuracy_m = location_m, accuracy_m
        self._settled = False
        if self._outlook is not None and self._outlook.release is not None:
            self._outlook.release.invalidate()
            self._quiet_until_m = -inf

    def sense_brake_pressure(self, now_ms: int, pipe_kpa: float) -> None:
        """The service brake feedback; to be given in every cycle, if the train has any."""
        self._cycle.feedback.sense(now_ms, pipe_kpa)
        self._settled = False

    def reset(self) -> None:
        """Monitoring has stopped: withdraw all commands, and start afresh in the next cycle."""
        self._cycle.reset()
        self._invalidate()

    def supervise(
        self,
        estimated_m: float,
        max_safe_m: float,
        min_safe_m: float,
        speed_ms: float,
        under_reading_ms: float,
        acceleration_ms2: float,
    ) -> Supervision:
        """One cycle, for the three locations of the front end. A speed of 0 is standstill."""
        ceiling, motion = self._ceiling, self._motion
        if (
            ceiling.max_safe_from_m <= max_safe_m < self._quiet_until_m
            and ceiling.min_safe_from_m <= min_safe_m < ceiling.min_safe_to_m
            and speed_ms <= ceiling.speed_ms
        ):
            return self._shown
        unmoved = (
            max_safe_m == motion.max_safe_m
            and estimated_m == motion.estimated_m
            and min_safe_m == motion.min_safe_m
            and speed_ms == motion.speed_ms
            and under_reading_ms == motion.under_reading_ms
            and acceleration_ms2 == motion.acceleration_ms2
        )
        if not (unmoved and self._settled):
            motion.estimated_m = estimated_m
            motion.max_safe_m = max_safe_m
            motion.min_safe_m = min_safe_m
            motion.speed_ms = speed_ms
            motion.under_reading_ms = under_reading_ms
            motion.acceleration_ms2 = acceleration_ms2
            self._run_cycle()
        return self._shown

    def mrsp(self) -> list[tuple[float, float]]:
        """The MRSP as (from this location, speed); the first element is from minus infinity."""
        mrsp = self._current_outlook().mrsp
        return [(start_m, mrsp.speeds_ms[n]) for n, start_m in enumerate(mrsp.starts_m)]

    def pre_indication_location_m(self) -> float:
        """Where the estimated front end meets the pre-indication of the authority's end.

        In SRS 3.6.0, the perturbation location.
        """
        margin_m = self._position_margin_m()
        return min(
            [e.pre_indication_m - (0.0 if e.by_estimate else margin_m) for e in self._ends()],
            default=inf,
        )

    def permitted_location_m(self, speed_ms: float) -> float:
        """Where the estimated front end meets the P limit of the authority (3.13.9.3.5.12)."""
        location_m = inf
        for end in self._ends():
            reaction = self._timings.assumed.for_target(end.by_estimate, end.speed_ms)
            if self._brakes.baseline.measures_approach_to_crossing:
                motion = self._motion
                reaction.anticipate(speed_ms, motion.under_reading_ms, motion.acceleration_ms2)
            else:
                reaction.predict(speed_ms)
            margin_m = 0.0 if end.by_estimate else self._position_margin_m()
            location_m = min(location_m, end.permitted_m(reaction) - margin_m)
        return location_m

    def _run_cycle(self) -> None:
        ceiling, shown = self._ceiling, self._shown
        min_safe_m, max_safe_m = self._motion.min_safe_m, self._motion.max_safe_m
        if max_safe_m < ceiling.max_safe_from_m:
            self._invalidate()  # a relocation may bring back a target that had been passed
        outlook = self._current_outlook()
        if self._targets_updated and outlook.mrsp.element_at(max_safe_m) != outlook.front_element:
            self._invalidate()  # it was built between cycles, for another position
            outlook = self._current_outlook()
        updated, self._targets_updated = self._targets_updated, False
        if (
            updated
            or max_safe_m >= ceiling.max_safe_to_m
            or not ceiling.min_safe_from_m <= min_safe_m < ceiling.min_safe_to_m
        ):
            ceiling.locate(outlook.mrsp, min_safe_m, max_safe_m)
            shown.mrsp_speed_ms = ceiling.speed_ms
            if outlook.drop_passed(max_safe_m):
                self._cycle.pass_target()
                updated = True
        revision = shown.revision
        self._cycle.run(outlook, updated)
        self._settled = not updated and revision == shown.revision
        if not self._settled:
            shown.problem = outlook.problem()
        self._quiet_until_m = -inf
        if shown.monitoring is CEILING_MONITORING and shown.status is NORMAL_STATUS:
            self._quiet_until_m = min(ceiling.max_safe_to_m, self._cycle.quiet_until_m(outlook))

    def _current_outlook(self) -> Outlook:
        if self._outlook is None:
            if self._terrain is None:
                self._terrain = Terrain(self._brakes, self._track)
            rear_m, front_m = self._motion.min_safe_m, self._motion.max_safe_m
            self._outlook = Outlook(self._terrain, self._timings, rear_m, front_m)
        return self._outlook

    def _ends(self) -> list[Target]:
        """The EOA and the SvL, or the LOA."""
        outlook = self._current_outlook()
        if outlook.authority is not None and outlook.next_m <= outlook.authority.end_m:
            outlook.admit_up_to(outlook.authority.end_m)
            self._quiet_until_m, self._settled = -inf, False
        limit = TargetKind.LIMIT_OF_AUTHORITY
        return [each for each in outlook.targets if each.ends_authority or each.kind is limit]

    def _position_margin_m(self) -> float:
        motion = self._motion
        return motion.max_safe_m - motion.estimated_m if motion.estimated_m > -inf else 0.0

    def _set_brakes(self, train: BrakingData, national: NationalValues, active: int) -> None:
        given_train, given_national, given_active = self._given
        if train is given_train and national is given_national and active == given_active:
            return
        self._given = train, national, active
        brakes = brakes_of(train, national, active, self._brakes.baseline)
        if brakes is not self._brakes:
            self._brakes = brakes
            self._timings = Timings(brakes)
            self._invalidate_terrain()

    def _invalidate_terrain(self) -> None:
        self._terrain = None
        self._invalidate()

    def _invalidate(self) -> None:
        self._outlook = None
        self._targets_updated = True
        self._quiet_until_m = -inf
        self._settled = False
