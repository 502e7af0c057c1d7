"""The unit's account of why it did what it did. No real interface carries this."""

from dataclasses import dataclass
from enum import Enum


class HappeningKind(Enum):
    MODE = "mode"
    LEVEL = "level"
    TRIP = "trip"
    EMERGENCY_BRAKE = "emergency_brake"
    """The start of a command, that of a trip included, but not that of No Power."""
    SERVICE_BRAKE = "service_brake"
    REJECTED = "rejected"
    """Information from the trackside, or an action of the driver's."""
    AUTHORITY = "authority"
    """The unit itself shortened the authority."""
    RADIO = "radio"
    TEXT = "text"
    FAULT = "fault"


@dataclass(frozen=True)
class Happening:
    time_ms: int
    kind: HappeningKind
    cause: str
    """In railway words."""
    clause: str = ""
    """Such as "SUBSET-026 4.6.3 [16]"."""
    subject: str = ""
    """The new mode ("FS") or level ("2"), the text, or what was rejected."""
