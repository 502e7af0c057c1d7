"""A supervised target and its braking to target limits (SUBSET-026 3.13.8.2, 3.13.9.3)."""

from enum import Enum
from math import inf
from typing import Final

from etcsim.braking.curve import Curve
from etcsim.braking.margins import (
    DRIVER_TIME_S,
    WARNING_TIME_S,
    ebi_margin_ms,
    sbi_margin_ms,
    warning_margin_ms,
)
from etcsim.braking.reaction import Reaction

# The highest supervision limit that a train exceeds.
NO_LIMIT: Final = 0
INDICATION: Final = 1
PERMITTED: Final = 2
WARNING: Final = 3
SBI: Final = 4
EBI: Final = 5


class TargetKind(Enum):
    """SUBSET-026 3.13.8.2.1, each with its name in messages."""

    SPEED_DECREASE = "speed decrease"
    TEMPORARY_RESTRICTION = "temporary speed restriction"
    LIMIT_OF_AUTHORITY = "limit of authority"
    END_OF_AUTHORITY = "end of authority"
    SUPERVISED_LOCATION = "supervised location"
    STAFF_RESPONSIBLE_END = "end of the Staff Responsible distance"


class Target:
    """A location to be reached at no more than a speed.

    Each limit is for the motion that the given reaction last anticipated. The limits of the EOA
    apply to the estimated front end, and all others to the max safe front end.
    """

    def __init__(
        self, kind: TargetKind, location_m: float, speed_ms: float, curve: Curve, reaction: Reaction
    ) -> None:
        self.kind = kind
        self.location_m = location_m
        self.speed_ms = speed_ms
        self.curve = curve
        self.guidance: Curve | None = None
        self.reaction = reaction
        """The reaction that follows the train's measured motion."""
        self.by_estimate = kind is TargetKind.END_OF_AUTHORITY
        self.ends_authority = self.by_estimate or kind is TargetKind.SUPERVISED_LOCATION
        self.passable = kind in (TargetKind.SPEED_DECREASE, TargetKind.TEMPORARY_RESTRICTION)
        self.pre_indication_m = inf
        self.mrsp_indication_m = inf
        """Where the indication limit meets the MRSP."""

        self._supervised_above_ms = speed_ms
        self._warning_above_ms = speed_ms + warning_margin_ms(speed_ms) if speed_ms else 0.0
        self._sbi_above_ms = speed_ms + sbi_margin_ms(speed_ms) if speed_ms else 0.0
        self._ebi_above_ms = speed_ms + ebi_margin_ms(speed_ms) if speed_ms else 0.0
        self.least_sbi_ms = 0.0 if self.by_estimate else speed_ms + sbi_margin_ms(speed_ms)

    def release_at(self, speed_ms: float) -> None:
        """Up to the release speed, no limit of the EOA or the SvL counts."""
        self._supervised_above_ms = self._warning_above_ms = speed_ms
        self.least_sbi_ms = speed_ms if self.by_estimate else max(speed_ms, sbi_margin_ms(0.0))

    def ebi_m(self, reaction: Reaction) -> float:
        """SUBSET-026 3.13.9.3.2.12"""
        return self.curve.location_m(reaction.speed_ms + reaction.gain_ms) - reaction.build_up_m

    def sbi_m(self, reaction: Reaction) -> float:
        """SBI1 or SBI2 (SUBSET-026 3.13.9.3.3.1, 3.13.9.3.3.2)."""
        return self.curve.location_m(reaction.speed_ms + reaction.gain_ms) - reaction.sbi_lead_m

    def warning_m(self, reaction: Reaction) -> float:
        """SUBSET-026 3.13.9.3.4.1"""
        return self.sbi_m(reaction) - reaction.speed_ms * WARNING_TIME_S

    def permitted_m(self, reaction: Reaction) -> float:
        """SUBSET-026 3.13.9.3.5.1, 3.13.9.3.5.4"""
        return self._permitted_before_m(self.sbi_m(reaction), reaction.speed_ms)

    def indication_m(self, reaction: Reaction) -> float:
        """SUBSET-026 3.13.9.3.6.1"""
        return self.permitted_m(reaction) - reaction.speed_ms * reaction.indication_s

    def permitted_at_target_speed_m(self, reaction: Reaction) -> float:
        """The foot of the GUI, and the origin of the target distance (SUBSET-026 3.13.9.3.5.10)."""
        reaction.predict(self.speed_ms)
        return self.sbi_m(reaction) - self.speed_ms * DRIVER_TIME_S

    def passed_limit(self, front_m: float) -> int:
        """The highest limit whose location, for its present speed, the train has passed."""
        reaction = self.reaction
        speed_ms = reaction.speed_ms
        sbi_m = self.sbi_m(reaction)
        permitted_m = self._permitted_before_m(sbi_m, speed_ms)
        if front_m <= permitted_m:
            indicated = front_m > permitted_m - speed_ms * reaction.indication_s
            return INDICATION if indicated else NO_LIMIT
        if front_m <= sbi_m:
            return WARNING if front_m > sbi_m - speed_ms * WARNING_TIME_S else PERMITTED
        ebi_m = sbi_m + speed_ms * reaction.service_s
        return SBI if self.by_estimate or front_m <= ebi_m else EBI

    def supervised_limit(self) -> int:
        """The highest limit that counts at the present speed (3.13.10.4.10, Tables 8 and 9)."""
        speed_ms = self.reaction.speed_ms
        if speed_ms <= self._supervised_above_ms:
            return NO_LIMIT
        if speed_ms <= self._warning_above_ms:
            return PERMITTED
        if speed_ms <= self._sbi_above_ms:
            return WARNING
        return SBI if speed_ms <= self._ebi_above_ms else EBI

    def permitted_speed_ms(self, front_m: float) -> float:
        """V_P for the display (SUBSET-026 3.13.9.3.5.5 to 3.13.9.3.5.8)."""
        reaction = self.reaction
        ahead_m = front_m + reaction.sbi_lead_m + reaction.speed_ms * DRIVER_TIME_S
        speed_ms = self.curve.speed_ms(ahead_m) - reaction.gain_ms
        if self.guidance is not None:
            speed_ms = min(speed_ms, self.guidance.speed_ms(front_m))
        return speed_ms if speed_ms > self.speed_ms else self.speed_ms

    def sbi_speed_ms(self, front_m: float) -> float:
        """V_SBI for the display (SUBSET-026 3.13.9.3.3.7, 3.13.9.3.3.8, 3.13.10.4.4)."""
        reaction = self.reaction
        speed_ms = self.curve.speed_ms(front_m + reaction.sbi_lead_m) - reaction.gain_ms
        return speed_ms if speed_ms > self.least_sbi_ms else self.least_sbi_ms

    def warning_speed_ms(self, front_m: float) -> float:
        """The speed at the warning limit, found in the same way as V_SBI."""
        reaction = self.reaction
        ahead_m = front_m + reaction.sbi_lead_m + reaction.speed_ms * WARNING_TIME_S
        speed_ms = self.curve.speed_ms(ahead_m) - reaction.gain_ms
        return speed_ms if speed_ms > self._warning_above_ms else self._warning_above_ms

    def _permitted_before_m(self, sbi_m: float, speed_ms: float) -> float:
        location_m = sbi_m - speed_ms * DRIVER_TIME_S
        if self.guidance is None:
            return location_m
        return min(location_m, self.guidance.location_m(speed_ms))
