"""Gathers, from the parts that store them, the limits that hold in the mode (SUBSET-026 4.5.2)."""

import math
from dataclasses import replace

from etcsim.braking.monitor import SpeedMonitor
from etcsim.braking.track import Authority, Restriction, RestrictionKind
from etcsim.language.states import Level, Mode
from etcsim_onboard.kernel.procedures.authorisation import Authorisation
from etcsim_onboard.kernel.procedures.mode_profile import OrderedModes
from etcsim_onboard.kernel.procedures.override import Override
from etcsim_onboard.kernel.procedures.reversing import Reversing
from etcsim_onboard.kernel.procedures.staff_responsible import StaffResponsibleLimits
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.stored.authority import StoredAuthority
from etcsim_onboard.kernel.stored.level_crossings import LevelCrossings
from etcsim_onboard.kernel.stored.suitability import SuitabilityCheck
from etcsim_onboard.kernel.stored.temporary_restrictions import TemporaryRestrictions
from etcsim_onboard.kernel.stored.track import TrackDescription
from etcsim_onboard.kernel.stored.track_conditions import StoredTrackConditions
from etcsim_onboard.kernel.tables import functions


class LimitsInForce:
    def __init__(
        self,
        status: UnitStatus,
        authority: StoredAuthority,
        authorisation: Authorisation,
        track: TrackDescription,
        temporary: TemporaryRestrictions,
        conditions: StoredTrackConditions,
        crossings: LevelCrossings,
        suitability: SuitabilityCheck,
        profile: OrderedModes,
        staff_responsible: StaffResponsibleLimits,
        override: Override,
        reversing: Reversing,
    ) -> None:
        self._status = status
        self._authority = authority
        self._authorisation = authorisation
        self._track = track
        self._temporary = temporary
        self._conditions = conditions
        self._crossings = crossings
        self._suitability = suitability
        self._profile = profile
        self._staff_responsible = staff_responsible
        self._override = override
        self._reversing = reversing

    def authority(self) -> Authority | None:
        """With any nearer place that stands in for its end (SUBSET-026 5.9.3.5, 5.16.1.1)."""
        grant, status = self._authority.grant, self._status
        if grant is None or status.mode not in functions.WITH_AUTHORITY:
            return None
        authority = grant.for_braking(status.level is Level.ONE)
        unsuitable = [(at_m, True) for at_m in self._suitability.stops_m]
        for at_m, supervised in self._profile.stops + self._crossings.stops + unsuitable:
            if at_m <= authority.end_m:
                authority = replace(authority, end_m=at_m, target_speed_ms=0.0, release_speed=None)
            if supervised and at_m < authority.supervised_m:
                authority = replace(authority, supervised_m=at_m, release_speed=None)
        return authority

    @property
    def distance_end_m(self) -> float:
        return self._staff_responsible.end_m if self._status.mode is Mode.SR else math.inf

    @property
    def reversing_end_m(self) -> float:
        return self._reversing.end_m

    @property
    def gradients(self) -> list[tuple[float, float]]:
        return self._track.gradients()[0]

    def feed_track(self, monitor: SpeedMonitor) -> None:
        """What braking curves rest on."""
        track = self._track
        monitor.set_gradients(*track.gradients())
        monitor.set_default_gradient(self._temporary.default_gradient_permille)
        monitor.set_adhesion(track.slippery_areas(), track.slippery_by_driver)
        monitor.set_inhibitions(self._conditions.inhibitions)

    def feed_speeds(self, monitor: SpeedMonitor) -> None:
        status, end_m = self._status, self.distance_end_m
        restrictions: list[Restriction] = []
        described = status.mode in functions.WITH_AUTHORITY
        if described and status.train is not None:
            restrictions += self._track.restrictions(status.train)
            restrictions += self._authorisation.restrictions + self._crossings.restrictions
        if status.mode in functions.TEMPORARY_RESTRICTIONS:
            restrictions += self._temporary.restrictions
        if status.mode is not Mode.FS:
            restrictions.append(_everywhere(self._mode_speed_ms(), RestrictionKind.MODE))
        if self._override.active:
            speed_ms = status.national.override_speed_ms
            restrictions.append(_everywhere(speed_ms, RestrictionKind.OVERRIDE))
        monitor.set_restrictions(restrictions)
        monitor.set_braking_distance_limits(
            self._track.braking_distance_limits() if described else []
        )
        monitor.set_staff_responsible_end(None if end_m == math.inf else end_m)

    def _mode_speed_ms(self) -> float:
        """SUBSET-026 3.11.7"""
        mode = self._status.mode
        if mode is Mode.SR:
            return self._staff_responsible.speed_ms
        if mode is Mode.UN:
            return self._status.national.unfitted_speed_ms
        return self._reversing.speed_ms if mode is Mode.RV else self._profile.speed_ms(mode)


def _everywhere(speed_ms: float, kind: RestrictionKind) -> Restriction:
    return Restriction(-math.inf, math.inf, speed_ms, kind)
