"""Radio messages from train to track (SUBSET-026 8.6)."""

from dataclasses import dataclass
from enum import IntEnum, IntFlag

from etcsim.language.packets import PositionReport, TrainData, TrainPacket
from etcsim.language.states import GroupId


@dataclass(frozen=True, slots=True, kw_only=True)
class TrainMessage:
    """The header (SUBSET-026 8.4.4.7), and the optional packets that the message may carry.

    Time stamps travel in steps of 10 ms.
    """

    time_ms: int
    engine: int
    packets: tuple[TrainPacket, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class LocatedMessage(TrainMessage):
    """A message with a position report: all but those of SUBSET-026 8.4.4.7.2."""

    position: PositionReport


@dataclass(frozen=True, slots=True)
class ValidatedTrainData(LocatedMessage):
    """Message 129"""

    train: TrainData


@dataclass(frozen=True, slots=True)
class ShuntingRequest(LocatedMessage):
    """Message 130"""


class RequestReason(IntFlag):
    """Why a train asks for an authority (SUBSET-026 7.5.1.118.3)."""

    NONE = 0
    START = 1
    APPROACHING_END = 2
    TIMER = 4
    TRACK_DESCRIPTION_DELETED = 8
    TRACK_AHEAD_FREE = 16


@dataclass(frozen=True, slots=True)
class AuthorityRequest(LocatedMessage):
    """Message 132"""

    reasons: RequestReason


@dataclass(frozen=True, slots=True)
class TrainPositionReport(LocatedMessage):
    """Message 136"""


@dataclass(frozen=True, slots=True)
class ShorteningGranted(LocatedMessage):
    """Message 137, with the time stamp of the request."""

    answers_ms: int


@dataclass(frozen=True, slots=True)
class ShorteningRejected(LocatedMessage):
    """Message 138, with the time stamp of the request."""

    answers_ms: int


@dataclass(frozen=True, slots=True)
class Acknowledgement(TrainMessage):
    """Message 146, with the time stamp of the message that asked for it."""

    answers_ms: int


class EmergencyOutcome(IntEnum):
    """What a train made of an emergency stop (SUBSET-026 7.5.1.107)."""

    ACCEPTED_WITH_NEW_END = 0
    ACCEPTED_WITH_SAME_END = 1
    UNCONDITIONAL_ACCEPTED = 2
    REJECTED = 3


@dataclass(frozen=True, slots=True)
class EmergencyStopAcknowledgement(LocatedMessage):
    """Message 147"""

    identity: int
    outcome: EmergencyOutcome


@dataclass(frozen=True, slots=True)
class TrackAheadFreeGranted(LocatedMessage):
    """Message 149"""


@dataclass(frozen=True, slots=True)
class EndOfMission(LocatedMessage):
    """Message 150"""


@dataclass(frozen=True, slots=True)
class InfillRequest(LocatedMessage):
    """Message 153: start or end radio infill for a main signal."""

    main_signal_group: GroupId
    entering: bool


@dataclass(frozen=True, slots=True)
class NoCompatibleVersion(TrainMessage):
    """Message 154"""


@dataclass(frozen=True, slots=True)
class SessionInitiation(TrainMessage):
    """Message 155"""


@dataclass(frozen=True, slots=True)
class SessionTermination(TrainMessage):
    """Message 156"""


class PositionStatus(IntEnum):
    """SUBSET-026 7.5.1.134"""

    INVALID = 0
    VALID = 1
    UNKNOWN = 2


@dataclass(frozen=True, slots=True)
class StartPositionReport(LocatedMessage):
    """Message 157: the position at Start of Mission."""

    status: PositionStatus


@dataclass(frozen=True, slots=True)
class TextAcknowledgement(LocatedMessage):
    """Message 158"""

    identity: int


@dataclass(frozen=True, slots=True)
class SessionEstablished(TrainMessage):
    """Message 159. It carries `TelephoneNumbers` or, from version 2.1, `SupportedVersions`."""
