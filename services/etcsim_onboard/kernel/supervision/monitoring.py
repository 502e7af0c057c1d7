"""Gives speed and distance monitoring what the mode calls for (SUBSET-026 4.5.2, 3.13.10.2)."""

import math
from dataclasses import replace
from typing import Final

from etcsim.braking.margins import warning_margin_ms
from etcsim.braking.monitor import SpeedMonitor
from etcsim.braking.supervision import CEILING_MONITORING, Supervision
from etcsim.braking.supervision import Status as SupervisionStatus
from etcsim.braking.track import Authority
from etcsim.braking.train import BrakeModel, BrakePosition, BrakingData, EmergencyStep, GammaBrakes
from etcsim.language.states import Level, Mode
from etcsim.ports import Planning
from etcsim.units import KMH
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.stored.level_crossings import LevelCrossings
from etcsim_onboard.kernel.supervision.limits import LimitsInForce
from etcsim_onboard.kernel.tables import functions

_ANY_TRAIN: Final = BrakingData(
    0.0,
    600 * KMH,
    BrakePosition.PASSENGER_P,
    GammaBrakes((BrakeModel((EmergencyStep(0.0, 0.5),), ((0.0, 0.5),), 5.0, 5.0),)),
)
"""Shunting needs no train data (SUBSET-026 4.4.8.1.2): it has a ceiling, and no curve."""


class SpeedSupervision:
    def __init__(
        self,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        modes: Modes,
        limits: LimitsInForce,
        crossings: LevelCrossings,
    ) -> None:
        self._status = status
        self._position = position
        self._storage = storage
        self._modes = modes
        self._limits = limits
        self._crossings = crossings
        self._monitor = SpeedMonitor(_ANY_TRAIN, status.national, status.baseline)
        self._virtual: dict[float, SpeedMonitor] = {}
        self._idle = Supervision()
        self._fed = -1
        self._fed_level = status.level
        self._reference = (math.nan, math.nan)
        self._authority: Authority | None = None
        self._seen_revision = -1
        self._seen_ceiling_ms = -1.0
        self._pre_indication_m: float | None = None
        self._planning: Planning | None = None
        self.active = False
        self.supervision = self._idle
        self.brake_pressure_kpa = -1.0
        """Negative until the train interface has given one."""

    def review(self) -> None:
        status, position = self._status, self._position
        active = status.mode in functions.SPEED_MONITORING
        if self.active and not active:
            self._monitor.reset()
            self.supervision, self._authority, self._planning = self._idle, None, None
        self.active = active
        if not active:
            return
        if self._fed != self._storage.revision or self._fed_level is not status.level:
            self._fed, self._fed_level = self._storage.revision, status.level
            self._authority = self._limits.authority()
            self._feed(self._monitor)
            self._limits.feed_speeds(self._monitor)
            self._monitor.set_authority(self._authority)
            self._pre_indication_m = self._planning = None
            self._virtual.clear()
        if position.lrbg is not None:
            reference = position.lrbg.location_m, position.accuracy_m
            if reference != self._reference:
                self._reference, self._pre_indication_m = reference, None
                self._monitor.set_reference(reference[0], reference[1])
        if self._authority is not None:
            self._supervise_the_end(self._authority.end_m)

    def _new_monitor(self) -> SpeedMonitor:
        return SpeedMonitor(_ANY_TRAIN, self._status.national, self._status.baseline)

    def _feed(self, monitor: SpeedMonitor) -> None:
        status, antenna_m = self._status, self._position.antenna_to_front_m
        train = (
            _ANY_TRAIN if status.train is None or status.mode is Mode.SH else status.train.braking
        )
        if train.antenna_to_front_m != antenna_m:
            train = replace(train, antenna_to_front_m=antenna_m)
        monitor.set_train(train)
        monitor.set_national_values(status.national)
        monitor.set_active_brakes(status.inputs.special_brakes)
        self._limits.feed_track(monitor)

    def _supervise_the_end(self, end_m: float) -> None:
        """SUBSET-026 3.13.10.2.6, 3.13.10.2.7"""
        if self._status.level is Level.ONE:
            if self._position.min_antenna_passed(end_m):
                self._modes.hold(12)
        elif self._status.in_radio_level and self._position.min_front_passed(end_m):
            self._modes.hold(16)

    def supervise(self, now_ms: int) -> bool:
        """The work of every cycle. True if more than a displayed figure has changed."""
        position = self._position
        if self.brake_pressure_kpa >= 0.0:
            self._monitor.sense_brake_pressure(now_ms, self.brake_pressure_kpa)
        shown = self.supervision = self._monitor.supervise(
            position.front_m,
            position.max_front_m,
            position.min_front_m,
            position.speed_ms,
            position.speed_accuracy_ms,
            position.acceleration_ms2,
        )
        if shown.revision == self._seen_revision and shown.mrsp_speed_ms == self._seen_ceiling_ms:
            return False
        self._seen_revision, self._seen_ceiling_ms = shown.revision, shown.mrsp_speed_ms
        return True

    def request_location_m(self, seconds: float) -> float:
        """So long before the pre-indication or perturbation, at the warning speed (3.8.2.3 a)."""
        if self._authority is None:
            return math.inf
        if self._pre_indication_m is None:
            self._pre_indication_m = self._monitor.pre_indication_location_m()
        ceiling_ms = self.supervision.mrsp_speed_ms
        location_m = min(self._pre_indication_m, self._authority.end_m)
        return location_m - seconds * (ceiling_ms + warning_margin_ms(ceiling_ms))

    def approach_crossings(self) -> None:
        authority, shown = self._authority, self.supervision
        if authority is None or self._crossings.is_empty:
            return
        target_m = None if shown.monitoring is CEILING_MONITORING else shown.target_distance_m
        if self._crossings.approach(authority.end_m, target_m, self._monitor.permitted_location_m):
            self.review()

    def permitted_for_stop_m(self, foot_m: float, speed_ms: float) -> float:
        """The permitted limit of a service brake curve that is not supervised (5.18.8.3)."""
        if foot_m not in self._virtual:
            monitor = self._virtual[foot_m] = self._new_monitor()
            self._feed(monitor)
            monitor.set_national_values(replace(self._status.national, guidance_curve=False))
            monitor.set_authority(Authority(foot_m, math.inf))
        return self._virtual[foot_m].permitted_location_m(speed_ms)

    def is_in_rear_of_indication(self, authority: Authority) -> bool:
        """For an authority that is only proposed (SUBSET-026 3.8.6.1 b)."""
        position, trial = self._position, self._new_monitor()
        self._feed(trial)
        trial.set_authority(authority)
        shown = trial.supervise(
            position.front_m,
            position.max_front_m,
            position.min_front_m,
            position.speed_ms,
            position.speed_accuracy_ms,
            position.acceleration_ms2,
        )
        within = (
            position.front_m <= authority.end_m and position.max_front_m <= authority.supervised_m
        )
        return within and (position.standstill or shown.status is SupervisionStatus.NORMAL)

    @property
    def planning(self) -> Planning:
        if self._planning is None:
            self._planning = self._plan() if self.active else Planning()
        return self._planning

    def _plan(self) -> Planning:
        """SUBSET-026 3.15.10"""
        authority = self._authority
        if self._status.mode is Mode.RV:
            return Planning(end_m=self._limits.reversing_end_m)  # SUBSET-026 4.4.18.1.5
        end_m = self._limits.distance_end_m if authority is None else authority.end_m
        return Planning(
            tuple(step for step in self._monitor.mrsp() if step[0] <= end_m),
            tuple(step for step in self._limits.gradients if step[0] <= end_m),
            end_m,
            0.0 if authority is None else authority.target_speed_ms,
        )
