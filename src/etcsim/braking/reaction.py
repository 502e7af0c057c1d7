"""What happens between a supervision limit and its curve (SUBSET-026 3.13.9.3.2, 3.13.9.3.3)."""

from typing import Final

from etcsim.braking.deceleration import BrakePerformance
from etcsim.braking.margins import DRIVER_TIME_S, WARNING_TIME_S, speed_inaccuracy_ms

_COASTING_ACCELERATION_MOST_MS2: Final = 0.4
_INDICATION_LEAST_S: Final = 5.0
_SBI2_LOCKED_S: Final = 2.0


class Reaction:
    """The delays that one class of target allows for, and how far the train gets during them.

    The EOA is the case with no emergency brake: its only delay is that of the service brake.
    """

    def __init__(self, brakes: BrakePerformance, emergency: bool, stopping: bool) -> None:
        train = brakes.train
        self._emergency = emergency
        self._compensated = emergency and brakes.compensates_inaccuracy
        self._cut_off_s = train.traction_cut_off_s if emergency else 0.0
        self._cut_off_at_warning = train.traction_cut_off_command
        self._feedback = brakes.feedback_available
        self._service_available = brakes.service_available
        self._emergency_build_up_s = brakes.safe_build_up_s(stopping) if emergency else 0.0
        self._service_build_up_s = brakes.service_build_up_s(stopping)

        self.indication_s = _INDICATION_LEAST_S
        """T_indication (3.13.9.3.6.2, 3.13.9.3.6.4)."""
        if not self._feedback:
            self.indication_s = max(0.8 * self._service_build_up_s, _INDICATION_LEAST_S)
        self.indication_s += brakes.baseline.indication_extra_s
        self.service_s = 0.0
        """T_bs1 or T_bs2."""
        self.traction_s = 0.0
        self.coasting_s = 0.0
        """T_berem."""
        self._set_service_time(self._service_build_up_s)

        self.speed_ms = 0.0
        self.gain_ms = 0.0
        """V_delta0 + V_delta1 + V_delta2."""
        self.build_up_m = 0.0
        """D_bec, as long as the speed is not below that of the target."""
        self.sbi_lead_m = 0.0
        """From the SBI to the curve."""

    def apply_feedback(self, share: float) -> None:
        """Take the share of T_bs that the service brake has yet to build up (A.3.10.4)."""
        time_s = self._service_build_up_s * share
        if self._emergency and self._feedback:
            time_s = max(time_s, _SBI2_LOCKED_S)
        self._set_service_time(time_s)

    def anticipate(self, speed_ms: float, under_reading_ms: float, acceleration_ms2: float) -> None:
        """Follow the train through the delays, from its measured motion (3.13.9.3.2.10)."""
        gain_ms = under_reading_ms if self._compensated else 0.0
        build_up_m = (speed_ms + gain_ms) * (self.traction_s + self.coasting_s)
        if acceleration_ms2 > 0:
            powered_ms = acceleration_ms2 * self.traction_s
            coasting_ms = self.coasting_s * (
                acceleration_ms2
                if acceleration_ms2 < _COASTING_ACCELERATION_MOST_MS2
                else _COASTING_ACCELERATION_MOST_MS2
            )
            build_up_m += powered_ms / 2 * self.traction_s
            build_up_m += (powered_ms + coasting_ms / 2) * self.coasting_s
            gain_ms += powered_ms + coasting_ms
        self.speed_ms = speed_ms
        self.gain_ms = gain_ms
        self.build_up_m = build_up_m
        self.sbi_lead_m = build_up_m + speed_ms * self.service_s

    def predict(self, speed_ms: float) -> None:
        """As `anticipate`, for the locations that must not depend on measurements (3.13.9.5.3)."""
        self.anticipate(speed_ms, speed_inaccuracy_ms(speed_ms), 0.0)

    def longest_s(self) -> float:
        """No less than the time from the indication limit to the curve, whatever the feedback."""
        return (
            max(self._emergency_build_up_s, self._cut_off_s)
            + max(self._service_build_up_s, _SBI2_LOCKED_S)
            + DRIVER_TIME_S
            + self.indication_s
        )

    def _set_service_time(self, time_s: float) -> None:
        """SUBSET-026 3.13.9.3.3.5, 3.13.9.3.2.3 and 3.13.9.3.2.6"""
        self.service_s = time_s if self._service_available else 0.0
        self.traction_s = self._cut_off_s
        if self._cut_off_at_warning:
            self.traction_s = max(self._cut_off_s - WARNING_TIME_S - self.service_s, 0.0)
        self.coasting_s = max(self._emergency_build_up_s - self.traction_s, 0.0)


class Reactions:
    """A reaction for each class of target."""

    def __init__(self, brakes: BrakePerformance) -> None:
        self.end_of_authority = Reaction(brakes, emergency=False, stopping=True)
        self.stop = Reaction(brakes, emergency=True, stopping=True)
        self.slow = Reaction(brakes, emergency=True, stopping=False)
        self.longest_s = self.slow.longest_s()
        self.most_gain_ms = 0.0

    def for_target(self, by_estimate: bool, speed_ms: float) -> Reaction:
        if by_estimate:
            return self.end_of_authority
        return self.slow if speed_ms > 0 else self.stop

    def anticipate(self, speed_ms: float, under_reading_ms: float, acceleration_ms2: float) -> None:
        self.end_of_authority.anticipate(speed_ms, 0.0, 0.0)
        self.stop.anticipate(speed_ms, under_reading_ms, acceleration_ms2)
        self.slow.anticipate(speed_ms, under_reading_ms, acceleration_ms2)
        stop_ms, slow_ms = self.stop.gain_ms, self.slow.gain_ms
        self.most_gain_ms = stop_ms if stop_ms > slow_ms else slow_ms

    def apply_feedback(self, share: float) -> None:
        self.end_of_authority.apply_feedback(share)
        self.stop.apply_feedback(share)
        self.slow.apply_feedback(share)


class Timings:
    """The reactions that one monitor works with."""

    def __init__(self, brakes: BrakePerformance) -> None:
        self.measured = Reactions(brakes)
        """For the train's present motion."""
        self.assumed = Reactions(brakes)
        """For the release speed and the target distance: assumed motion, but with feedback."""
        self.predicted = Reactions(brakes)
        """For the locations that must be predictable: assumed motion, and no feedback."""
        self.share = 1.0
        self.apply_feedback(1.0)

    def apply_feedback(self, share: float) -> None:
        self.share = share
        self.measured.apply_feedback(share)
        self.assumed.apply_feedback(share)
