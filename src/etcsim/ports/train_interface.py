"""The signals between the unit and the vehicle (SUBSET-034)."""

from dataclasses import dataclass
from enum import Enum
from typing import TYPE_CHECKING

from etcsim.braking.train import SpecialBrake

if TYPE_CHECKING:
    from etcsim.juridical.events import ConditionAhead


class Cab(Enum):
    """The cab whose desk is open (SUBSET-034 2.5.1)."""

    NONE = "none"
    A = "a"
    B = "b"


class Controller(Enum):
    """The direction controller, as seen from the active cab (SUBSET-034 2.5.2)."""

    FORWARD = "forward"
    NEUTRAL = "neutral"
    BACKWARD = "backward"


class Integrity(Enum):
    """What the train's integrity monitor says, for as long as it says so (SUBSET-026 3.6.5.2)."""

    UNKNOWN = "unknown"
    CONFIRMED = "confirmed"
    LOST = "lost"


@dataclass(frozen=True)
class TrainInputs:
    """The state of every input. Hand over a new one when any of them changes."""

    powered: bool = True
    cab: Cab = Cab.NONE
    controller: Controller = Controller.NEUTRAL
    sleeping: bool = False
    passive_shunting: bool = False
    non_leading: bool = False
    integrity: Integrity = Integrity.UNKNOWN
    special_brakes: SpecialBrake = SpecialBrake.ALL
    """The special brakes that are in working order."""
    service_brake_failed: bool = False
    """The service brake does not apply when it is commanded (SUBSET-026 3.14.1.2)."""
    national_trip: bool = False
    """A national system reports that its trip procedure is under way (SUBSET-026 4.6.3 [35])."""
    failed: bool = False
    """The unit has a fault that affects safety (SUBSET-026 4.6.3 [13])."""


class TrainCommands:
    """The state of every output. A unit has one, and overwrites it."""

    def __init__(self) -> None:
        self.service_brake = False
        self.emergency_brake = True
        self.traction_cut_off = False
        self.isolated = False
        self.track_conditions: tuple[ConditionAhead, ...] = ()
        """From a unit of SRS 3.6.0 (SUBSET-026 5.20)."""
