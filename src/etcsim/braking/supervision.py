"""What speed and distance monitoring commands and displays (SUBSET-026 3.13.10)."""

from collections.abc import Callable
from enum import IntEnum
from typing import Final


class Monitoring(IntEnum):
    """The type of monitoring, numbered as M_SDMTYPE (SUBSET-027 3.1.0, 4.2.4.20).

    PRE_INDICATION is the first part of target speed monitoring (SUBSET-026 3.13.10.4.11).
    SRS 3.6.0 has none.
    """

    CEILING = 0
    PRE_INDICATION = 1
    TARGET = 2
    RELEASE = 3


class Status(IntEnum):
    """The supervision status, numbered as M_SDMSUPSTAT (SUBSET-027 4.2.4.20)."""

    NORMAL = 0
    INDICATION = 1
    OVERSPEED = 2
    WARNING = 3
    INTERVENTION = 4


# Looking a member up on its enum is slow enough to show in a cycle.
CEILING_MONITORING: Final = Monitoring.CEILING
PRE_INDICATION_MONITORING: Final = Monitoring.PRE_INDICATION
TARGET_MONITORING: Final = Monitoring.TARGET
RELEASE_MONITORING: Final = Monitoring.RELEASE
NORMAL_STATUS: Final = Status.NORMAL
INDICATION_STATUS: Final = Status.INDICATION
OVERSPEED_STATUS: Final = Status.OVERSPEED
WARNING_STATUS: Final = Status.WARNING
INTERVENTION_STATUS: Final = Status.INTERVENTION


class Supervision:
    """The outcome of a cycle. A monitor has one, and overwrites it. None is "not displayed"."""

    def __init__(self) -> None:
        self.monitoring = Monitoring.CEILING
        self.status = Status.NORMAL

        self.traction_cut_off = False
        self.service_brake = False
        self.emergency_brake = False
        self.cause = ""
        """Why the latest brake command was given, in railway words."""
        self.clause = ""

        self.mrsp_speed_ms = 0.0
        self.permitted_speed_ms = 0.0
        self.warning_speed_ms: float | None = None
        self.intervention_speed_ms: float | None = None
        """The SBI speed. It and the warning speed are displayed from the overspeed status up."""
        self.limit_speeds_ms: Callable[[], tuple[float, float]] | None = None
        """Works those two out in any status, for a recording."""
        self.target_speed_ms: float | None = None
        self.target_distance_m: float | None = None
        self.release_speed_ms: float | None = None

        self.indication_distance_m: float | None = None
        """To the first indication location. This and the next two are for SRS 3.6.0 only."""
        self.time_to_indication_s: float | None = None
        self.announcements = 0
        """Rises with each new displayed target, and when the time to indication appears."""

        self.revision = 0
        """Rises when the monitoring, the status, a command or the displayed target changes."""
        self.problem = ""
        """Set while a gradient ahead cancels a brake, so that the curves stop short of it."""
