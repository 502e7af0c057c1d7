"""Triggers and revokes commands and statuses (SUBSET-026 3.13.10.2 to 3.13.10.6)."""

from etcsim.braking.deceleration import BrakePerformance
from etcsim.braking.supervision import (
    INDICATION_STATUS,
    INTERVENTION_STATUS,
    NORMAL_STATUS,
    OVERSPEED_STATUS,
    WARNING_STATUS,
    Status,
    Supervision,
)
from etcsim.braking.target import EBI, INDICATION, NO_LIMIT, PERMITTED, SBI, WARNING


class Commands:
    """Holds each command and status from its trigger until its revocation.

    The methods take the highest limit exceeded, and say whether a brake has just been commanded.
    """

    def __init__(self, shown: Supervision) -> None:
        self._shown = shown
        self._status = NORMAL_STATUS
        self._cut_off = False
        self._service = False
        self._emergency = False
        self._emergency_for_service = False  # 3.13.10.2.3

    def reset(self) -> None:
        self._cut_off = self._service = self._emergency = self._emergency_for_service = False
        self._settle(NORMAL_STATUS)

    def in_ceiling_monitoring(self, brakes: BrakePerformance, limit: int, standstill: bool) -> bool:
        """Tables 5 to 7, and 3.13.10.6.3."""
        self._cut_off = False
        if limit == NO_LIMIT:
            self._revoke(brakes, standstill)
            return self._settle(NORMAL_STATUS)
        if limit >= SBI:
            self._trigger_service(brakes.train.service_brake_command)
        if limit == EBI:
            self._emergency = True
        return self._settle(self._raised(limit))

    def in_target_monitoring(
        self,
        brakes: BrakePerformance,
        ceiling: int,
        target: int,
        standstill: bool,
        keep_indication: bool,
    ) -> bool:
        """Tables 8 to 12. `ceiling` and `target` are the limits exceeded of either kind."""
        limit = ceiling if ceiling > target else target
        if limit <= INDICATION:
            self._cut_off = False
            self._revoke(brakes, standstill)
            if limit == INDICATION or (keep_indication and self._status is INDICATION_STATUS):
                return self._settle(INDICATION_STATUS)
            return self._settle(NORMAL_STATUS)
        # Far above the MRSP, the tables give only the stronger commands.
        if limit >= WARNING and ceiling <= WARNING:
            self._cut_off = brakes.train.traction_cut_off_command
        if limit >= SBI and ceiling <= SBI:
            self._trigger_service(brakes.service_available)
        if limit == EBI:
            self._emergency = True
        return self._settle(self._raised(limit))

    def in_release_monitoring(self, too_fast: bool, standstill: bool, from_target: bool) -> bool:
        """Tables 13 to 15, 3.13.10.6.3 and 3.13.10.6.4."""
        self._cut_off = False
        if from_target or standstill:
            self._service = self._emergency_for_service = False
        self._emergency = too_fast or (self._emergency and not standstill)
        return self._settle(INDICATION_STATUS)

    def _trigger_service(self, available: bool) -> None:
        if available:
            self._service = True
        else:
            self._emergency_for_service = True

    def _revoke(self, brakes: BrakePerformance, standstill: bool) -> None:
        """The permitted speed is no longer exceeded (3.13.10.2.4, 3.13.2.3.7.2)."""
        self._service = self._emergency_for_service = False
        if standstill or brakes.releases_emergency_early:
            self._emergency = False

    def _raised(self, limit: int) -> Status:
        """While the permitted speed is exceeded, the status never falls."""
        status = OVERSPEED_STATUS if limit == PERMITTED else WARNING_STATUS
        return status if status > self._status else self._status

    def _settle(self, status: Status) -> bool:
        emergency = self._emergency or self._emergency_for_service
        if emergency or self._service:  # 3.13.10.2.5
            status = INTERVENTION_STATUS
        self._status = status
        shown = self._shown
        if (
            status is shown.status
            and emergency is shown.emergency_brake
            and self._service is shown.service_brake
            and self._cut_off is shown.traction_cut_off
        ):
            return False
        commanded = (emergency and not shown.emergency_brake) or (
            self._service and not shown.service_brake
        )
        shown.status = status
        shown.emergency_brake = emergency
        shown.service_brake = self._service
        shown.traction_cut_off = self._cut_off
        shown.revision += 1
        return commanded
