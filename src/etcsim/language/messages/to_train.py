"""Radio messages from track to train (SUBSET-026 8.7)."""

from dataclasses import dataclass, field
from typing import Final

from etcsim.language.packets import LevelOneAuthority, RadioAuthority, TrackPacket
from etcsim.language.states import Direction, GroupId, Validity, Version

UNKNOWN_TIME_MS: Final = 0xFFFFFFFF * 10
"""The time stamp "unknown" (SUBSET-026 7.5.1.154)."""


@dataclass(frozen=True, slots=True, kw_only=True)
class TrackMessage:
    """The header (SUBSET-026 8.4.4.6), and the optional packets that the message may carry.

    Time stamps are on the train's clock, and travel in steps of 10 ms. An unknown LRBG is None.
    """

    time_ms: int
    lrbg: GroupId | None = None
    acknowledge: bool = False
    packets: tuple[TrackPacket, ...] = ()


@dataclass(frozen=True, slots=True)
class StaffResponsibleAuthorisation(TrackMessage):
    """Message 2. The distance may be infinite."""

    distance_m: float


@dataclass(frozen=True, slots=True)
class MovementAuthority(TrackMessage):
    """Message 3 or, with a shift, message 33.

    All its locations are then measured from `shift_m` beyond the LRBG, in the LRBG's nominal
    direction (SUBSET-026 7.5.1.22).
    """

    authority: RadioAuthority
    shift_m: float | None = None


@dataclass(frozen=True, slots=True)
class TripExitRecognised(TrackMessage):
    """Message 6"""


@dataclass(frozen=True, slots=True)
class TrainDataAcknowledgement(TrackMessage):
    """Message 8, with the time stamp of the train data."""

    answers_ms: int


@dataclass(frozen=True, slots=True)
class ShorteningRequest(TrackMessage):
    """Message 9"""

    authority: RadioAuthority


@dataclass(frozen=True, slots=True)
class ConditionalEmergencyStop(TrackMessage):
    """Message 15. The stop is `at_m` from a reference `shift_m` beyond the LRBG (nominally)."""

    identity: int
    at_m: float
    validity: Validity = Validity.NOMINAL
    shift_m: float = 0.0


@dataclass(frozen=True, slots=True)
class UnconditionalEmergencyStop(TrackMessage):
    """Message 16"""

    identity: int


@dataclass(frozen=True, slots=True)
class EmergencyStopRevocation(TrackMessage):
    """Message 18"""

    identity: int


@dataclass(frozen=True, slots=True)
class GeneralMessage(TrackMessage):
    """Message 24"""


@dataclass(frozen=True, slots=True)
class ShuntingRefused(TrackMessage):
    """Message 27, with the time stamp of the request."""

    answers_ms: int


@dataclass(frozen=True, slots=True)
class ShuntingAuthorised(TrackMessage):
    """Message 28, with the time stamp of the request."""

    answers_ms: int


@dataclass(frozen=True, slots=True)
class SystemVersion(TrackMessage):
    """Message 32"""

    version: Version


@dataclass(frozen=True, slots=True)
class TrackAheadFreeRequest(TrackMessage):
    """Message 34: where the question is shown, from a reference `shift_m` beyond the LRBG."""

    start_m: float
    end_m: float
    validity: Validity = Validity.NOMINAL
    shift_m: float = 0.0


@dataclass(frozen=True, slots=True)
class InfillAuthority(TrackMessage):
    """Message 37. Its locations are measured from the group `reference`."""

    reference: GroupId
    authority: LevelOneAuthority


@dataclass(frozen=True, slots=True)
class SessionInitiationByRbc(TrackMessage):
    """Message 38"""

    time_ms: int = field(default=UNKNOWN_TIME_MS, kw_only=True)


@dataclass(frozen=True, slots=True)
class TerminationAcknowledgement(TrackMessage):
    """Message 39"""


@dataclass(frozen=True, slots=True)
class TrainRejected(TrackMessage):
    """Message 40"""


@dataclass(frozen=True, slots=True)
class TrainAccepted(TrackMessage):
    """Message 41"""


@dataclass(frozen=True, slots=True)
class StartPositionConfirmed(TrackMessage):
    """Message 43"""


@dataclass(frozen=True, slots=True)
class CoordinateAssignment(TrackMessage):
    """Message 45: the direction in which the train passed the single balise that is its LRBG."""

    passed: Direction
